//! Visits a whole tree, within bounds that no disk can break.

use super::Disk;
use super::browse::Found;
use super::seen::Seen;
use super::volume::Volume;
use crate::model::{DEEPEST, Entry, EntryKind, Finding, Findings, Result, join_path};
use std::collections::HashSet;

/// One entry that a walk has reached.
#[non_exhaustive]
pub struct Visit<'a> {
    /// Its path from the volume's root.
    pub path: &'a str,
    /// How many folders of the walk lie above it.
    pub depth: usize,
    /// The entry.
    pub entry: &'a Entry,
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
        let tops = listing.entries.into_iter().map(|it| (join_path(&listing.path, &it.name), it));
        Ok((tops.collect(), listing.damage))
    }

    pub(super) fn walk(&self, tops: Tops, visit: &mut Visitor) -> Result<Vec<Finding>> {
        let mut stack: Vec<_> = tops.into_iter().rev().map(|(path, it)| (0, path, it)).collect();
        let (mut findings, mut folders) = (Findings::default(), HashSet::new());
        let mut seen = Seen::default();
        while let Some((depth, path, entry)) = stack.pop() {
            visit(&Visit { path: &path, depth, entry: &entry })?;
            if entry.kind != EntryKind::Dir {
                continue;
            }
            let fault = if !folders.insert(entry.node.id) {
                "the folder is inside itself, or in two places"
            } else if depth >= DEEPEST {
                "the folder is nested too deep to be opened"
            } else if seen.is_endless() {
                "the folders list the same entries over and over"
            } else {
                let listing = self.list(&entry, path)?;
                findings.extend(listing.damage);
                listing.entries.iter().for_each(|it| _ = seen.insert(self.number, it));
                let children = listing.entries.into_iter().rev();
                stack
                    .extend(children.map(|it| (depth + 1, join_path(&listing.path, &it.name), it)));
                continue;
            };
            let start = self.region.offset;
            findings.push(Finding { path: Some(path), ..Finding::damage(start..start, fault) });
        }
        Ok(self.adopt(findings.into_vec()))
    }
}
