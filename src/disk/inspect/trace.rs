//! Records how a path is looked up. It is the real lookup, with a log of its reads switched on.

use super::BlockView;
use crate::disk::Disk;
use crate::disk::browse::Found;
use crate::disk::volume::Volume;
use crate::io::{Event, Window};
use crate::layout::{DecodedField, Record};
use crate::model::{Purpose, Result};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

const MOST_STEPS: usize = 200;

const TABLE: &str = "Read the partition table, to find where the volume starts.";
const MOUNT: &str = "Mount the volume: recognise its file system, and read what describes it.";
const LOCATE: &str = "Find out where the file's contents lie.";

/// One block that a lookup read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LookupStep {
    /// Where the block starts.
    pub offset: u64,
    /// Its length in bytes.
    pub length: u64,
    /// What it is.
    pub title: String,
    /// The file or folder that it belongs to.
    pub path: Option<String>,
    /// What its bytes are for.
    pub purpose: Purpose,
    /// What the lookup is doing, in a sentence or two. It may be empty.
    pub note: String,
    /// The pointer, in a block read before, that leads here.
    pub via: Option<DecodedField>,
}

impl Disk {
    /// The blocks that are read to get from nothing to the start of an entry's contents.
    pub fn trace(&self, volume: u32, path: &str) -> Result<Vec<LookupStep>> {
        let (known, disk) = (self.volume(volume)?, Window::whole(&self.image));
        let mut region = known.region.clone();
        region.placement.charset = Some(known.fs()?.summary().charset);
        let (found, events) = self.image.logged(|| -> Result<()> {
            if self.layout.scheme.is_some() {
                disk.note(|| TABLE.into());
                crate::partition::read(&disk)?;
            }
            disk.note(|| MOUNT.into());
            let fresh = Volume::new(volume, &disk, &region);
            let entry = Found::at(fresh.fs()?, path)?.entry;
            if entry.size.is_some() {
                disk.note(|| LOCATE.into());
                let claims = fresh.fs()?.claims(&entry)?;
                disk.note(|| "Read the start of the contents.".into());
                let first = claims
                    .iter()
                    .find(|claim| matches!(claim.purpose, Purpose::Data | Purpose::Resource));
                first.map(|claim| disk.read_up_to(claim.bytes.start, 1)).transpose()?;
            }
            Ok(())
        });
        found?;

        self.narrate(volume, events)
    }

    fn narrate(&self, volume: u32, events: Vec<Event>) -> Result<Vec<LookupStep>> {
        let (mut steps, mut views) = (Vec::new(), Vec::<BlockView>::new());
        // What the lookup is doing, and how many steps it had taken when it began that.
        let (mut stage, mut began) = (String::new(), 0);
        for event in events {
            let offset = match event {
                Event::Note(note) => {
                    (stage, began) = (note, steps.len());
                    continue;
                }
                Event::Read(_) if steps.len() == MOST_STEPS => break,
                Event::Read(offset) => offset,
            };
            let holds = |view: &BlockView, offset| {
                (view.offset..view.offset + view.bytes.len() as u64).contains(&offset)
            };
            // Each search for a name is shown in full, even where it retraces an earlier one.
            let shown = views.get(if stage == LOCATE { 0 } else { began }..).unwrap_or_default();
            if shown.iter().any(|view| holds(view, offset))
                || !self.is_on_the_way(volume, offset, &stage)?
            {
                continue;
            }
            let view = self.inspect(offset)?;
            // A pointer to the block itself says more than one to a record that happens to be in it.
            let via =
                views.iter().rev().filter(|it| it.offset != view.offset).find_map(|earlier| {
                    let leads_here =
                        |it: &&DecodedField| it.target.is_some_and(|it| holds(&view, it));
                    let pointers = earlier.fields.iter().filter(leads_here);
                    // A table's block may hold stale copies behind the table itself.
                    let is_table = earlier.owner.purpose == Purpose::Table;
                    let precedence = |it: &DecodedField| Reverse(is_table.then_some(it.offset));
                    pointers.max_by_key(|it| (it.target == Some(view.offset), precedence(it)))
                });
            let is_return = steps.len() == began && views.iter().any(|it| it.offset == view.offset);
            steps.push(LookupStep {
                offset: view.offset,
                length: view.bytes.len() as u64,
                title: view.title.clone(),
                path: view.owner.path.clone(),
                purpose: view.owner.purpose,
                note: if steps.len() == began { stage.clone() } else { String::new() },
                via: via.filter(|_| !is_return).cloned(),
            });
            views.push(view);
        }
        Ok(steps)
    }

    /// Recognising a disk also peeks at its files, and at the places where other formats would be.
    fn is_on_the_way(&self, volume: u32, offset: u64, stage: &str) -> Result<bool> {
        if stage == TABLE {
            let leads_on =
                |record: &&Record| record.fields.iter().any(|field| field.points_to.is_some());
            let block = offset..offset + 256;
            return Ok(self
                .layout
                .records
                .iter()
                .filter(leads_on)
                .any(|record| block.contains(&record.offset)));
        }
        let stretch = self.stretch(offset)?;
        let is_own = stretch.volume.is_some_and(|it| it.number == volume)
            && stretch.purpose <= Purpose::Resource;
        Ok(is_own && (stage != MOUNT || stretch.path().is_none()))
    }
}
