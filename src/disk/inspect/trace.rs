//! Records how a path is looked up. It is the real lookup, with a log of its reads switched on.

use super::BlockView;
use crate::disk::Disk;
use crate::disk::browse::Found;
use crate::disk::volume::Volume;
use crate::io::{Event, Window};
use crate::layout::DecodedField;
use crate::model::{Purpose, Result};
use serde::{Deserialize, Serialize};

const MOST_STEPS: usize = 200;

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
                disk.note(|| "Read the partition table, to find where the volume starts.".into());
                crate::partition::read(&disk)?;
            }
            disk.note(|| {
                "Mount the volume: recognise its file system, and read what describes it.".into()
            });
            let fresh = Volume::new(volume, &disk, &region);
            let entry = Found::at(fresh.fs()?, path)?.entry;
            if entry.size.is_some() {
                disk.note(|| "Find out where the file's contents lie.".into());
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

        let (mut steps, mut views, mut pending) = (Vec::new(), Vec::<BlockView>::new(), None);
        for event in events {
            let offset = match event {
                // A note that led to no read has nothing to show.
                Event::Note(note) => {
                    pending = Some(note);
                    continue;
                }
                Event::Read(_) if steps.len() == MOST_STEPS => break,
                Event::Read(offset) => offset,
            };
            let holds = |view: &BlockView, offset| {
                (view.offset..view.offset + view.bytes.len() as u64).contains(&offset)
            };
            // A block is shown again only when the lookup has something new to do there.
            let recent = if pending.is_none() { &views[..] } else { &[] };
            if recent.iter().any(|view| holds(view, offset))
                || !self.is_on_the_way(volume, offset)?
            {
                continue;
            }
            let view = self.inspect(offset)?;
            let mut pointers =
                views.iter().rev().filter(|it| it.offset != view.offset).flat_map(|it| &it.fields);
            let via = pointers.find(|it| it.target.is_some_and(|target| holds(&view, target)));
            steps.push(LookupStep {
                offset: view.offset,
                length: view.bytes.len() as u64,
                title: view.title.clone(),
                path: view.owner.path.clone(),
                purpose: view.owner.purpose,
                note: pending.take().unwrap_or_default(),
                via: via.filter(|_| !views.iter().any(|it| it.offset == view.offset)).cloned(),
            });
            views.push(view);
        }
        Ok(steps)
    }

    /// Recognising a disk also peeks at the places where other formats would be.
    fn is_on_the_way(&self, volume: u32, offset: u64) -> Result<bool> {
        let stretch = self.stretch_so_far(offset)?;
        Ok(match stretch.volume {
            Some(other) => {
                other.number == volume && self.stretch(offset)?.purpose <= Purpose::Resource
            }
            None => {
                stretch.purpose == Purpose::Table
                    && self.layout.records.iter().any(|record| record.offset == offset)
            }
        })
    }
}
