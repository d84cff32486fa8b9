//! Visits a whole tree, within bounds that no disk can break.

use super::Disk;
use super::browse::Found;
use super::seen::Seen;
use super::volume::Volume;
use crate::model::{DEEPEST, Entry, EntryKind, Finding, Findings, Result, join_path};
use std::ops::Range;

pub(super) const WHOLE_WALK: u64 = 1 << 48;

/// One entry that a walk has reached.
#[non_exhaustive]
pub struct Visit<'a> {
    /// Its path from the volume's root.
    pub path: &'a str,
    /// How many folders of the walk lie above it.
    pub depth: usize,
    /// The entry.
    pub entry: &'a Entry,
    /// About how much of the [`WHOLE_WALK`] is done at its start and at its end.
    pub(super) progress: Range<u64>,
}

pub(super) type Visitor<'a> = dyn FnMut(&Visit) -> Result<()> + 'a;

impl Disk {
    /// Visits all that is below a folder, or the one file at `path`. Each folder comes right before
    /// its entries, and links are not followed. Gives the damage that was met on the way.
    pub fn walk(&self, volume: u32, path: &str, visit: &mut Visitor) -> Result<Vec<Finding>> {
        let volume = self.volume(volume)?;
        let (tops, mut damage) = volume.contents(path)?;
        damage.extend(volume.walk(tops, visit)?);
        Ok(damage)
    }
}

/// Entries with their paths.
pub(super) type Tops = Vec<(String, Entry)>;

impl Volume {
    /// What is in the folder at `path`, or else the entry there.
    pub(super) fn contents(&self, path: &str) -> Result<(Tops, Vec<Finding>)> {
        let found = Found::at(self.fs()?, path)?;
        if !found.entry.opens_as_folder() {
            return Ok((vec![(found.path(), found.entry)], Vec::new()));
        }
        let folder = Found::folder_at(self.fs()?, path)?;
        let listing = self.list(&folder.entry, folder.path())?;
        Ok((with_paths(listing.entries, &listing.path), listing.damage))
    }

    pub(super) fn walk(&self, tops: Tops, visit: &mut Visitor) -> Result<Vec<Finding>> {
        let mut stack = Vec::new();
        stack_up(&mut stack, tops, 0, 0..WHOLE_WALK);
        let (mut findings, mut seen) = (Findings::default(), Seen::default());
        while let Some((depth, share, path, entry)) = stack.pop() {
            let end = if entry.kind == EntryKind::Dir { share.start } else { share.end };
            visit(&Visit { path: &path, depth, entry: &entry, progress: share.start..end })?;
            if entry.kind != EntryKind::Dir {
                continue;
            }
            let fault = if !seen.open(self.number, &entry) {
                "the folder is inside itself, or in two places"
            } else if depth >= DEEPEST {
                "the folder is nested too deep to be opened"
            } else if seen.is_endless() {
                "the folders list the same entries over and over"
            } else {
                let listing = self.list(&entry, path)?;
                findings.extend(listing.damage);
                listing.entries.iter().for_each(|it| _ = seen.insert(self.number, it));
                stack_up(&mut stack, with_paths(listing.entries, &listing.path), depth + 1, share);
                continue;
            };
            let start = self.region.offset;
            findings.push(Finding { path: Some(path), ..Finding::damage(start..start, fault) });
        }
        Ok(self.adopt(findings.into_vec()))
    }
}

fn with_paths(entries: Vec<Entry>, folder: &str) -> Tops {
    entries.into_iter().map(|it| (join_path(folder, &it.name), it)).collect()
}

/// Divides a share of the walk among the entries by a guess at their work. Adding up the real
/// sizes first would read every folder twice.
fn stack_up(
    stack: &mut Vec<(usize, Range<u64>, String, Entry)>,
    entries: Tops,
    depth: usize,
    share: Range<u64>,
) {
    let kibibytes = |entry: &Entry| entry.size.map_or(1024, |size| 4 + (size >> 10).min(1 << 22));
    let total: u64 = entries.iter().map(|(_, entry)| kibibytes(entry)).sum();
    let (unit, mut end) = ((share.end - share.start) / total.max(1), share.end);
    stack.extend(entries.into_iter().rev().map(|(path, entry)| {
        let own = end - unit * kibibytes(&entry)..end;
        end = own.start;
        (depth, own, path, entry)
    }));
}
