//! Deleted files. Deleting wipes a file's chain and the first byte of its name, so where its
//! clusters were has to be guessed: from its first one on, in those that are free.

use super::entry::{DirEntry, LABEL, Slot, Use};
use super::fat::{Cluster, Link};
use super::volume::Volume;
use crate::fs::messages;
use crate::io::{Rope, clamp};
use crate::model::{Arrange, Confidence, DEEPEST, DeletedFile, Findings, Job, Result, join_path};
use std::collections::HashSet;
use std::ops::Range;

/// The name with a stand-in for its lost first character.
pub(super) fn former_name(slot: &Slot) -> String {
    let mut name = slot.name();
    if slot.usage() != Use::Deleted {
        return name.text();
    }
    // If that was a character of two bytes, its second one makes no sense alone.
    let lost = 1 + usize::from(name.stem.get(1).is_some_and(|&byte| byte >= 0x80));
    name.stem.splice(..lost.min(name.stem.len()), *b"_");
    name.text()
}

/// What two or more of these ranges cover, in order.
fn shared(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.arrange(|it| it.start);
    let (mut shared, mut reach) = (Vec::<Range<usize>>::new(), 0);
    for range in ranges {
        let both = range.start.max(shared.last().map_or(0, |it| it.end))..range.end.min(reach);
        shared.extend((!both.is_empty()).then_some(both));
        reach = reach.max(range.end);
    }
    shared
}

impl Volume {
    /// The likeliest clusters of a deleted file, and whether there are enough and the first is free.
    pub(super) fn former_clusters(&self, slot: &Slot) -> Result<(Vec<Cluster>, bool)> {
        let (fat, needed) = (self.fat()?.borrow(), clamp(self.clusters_for(slot.size())));
        let free = fat.free_from(slot.first().max(Cluster::FIRST));
        let clusters: Vec<_> = free.take(needed).collect();
        let whole =
            clusters.len() == needed && clusters.first().is_none_or(|&first| first == slot.first());
        Ok((clusters, whole))
    }

    pub(super) fn deleted_slot(&self, id: u64) -> Result<Slot> {
        let slot = self
            .slot_at(id)
            .ok()
            .filter(|it| it.0.offset == id && !it.is_folder() && it.usage() != Use::Label);
        slot.ok_or_else(|| messages::no_deleted_file(id))
    }

    pub(super) fn deleted_files(&self, job: Job) -> Result<Vec<DeletedFile>> {
        let ignored = &mut Findings::default();
        let (mut found, mut visited) = (Vec::new(), HashSet::new());
        let mut folders =
            vec![(String::new(), 0, false, self.slots([self.shape.root()], ignored)?)];
        let mut listed = HashSet::new();
        while let Some((path, depth, is_gone, slots)) = folders.pop() {
            job.step(visited.len() as u64, 0)?;
            for slot in
                slots.used.iter().filter(|it| it.dots() == 0 && it.attributes() & LABEL == 0)
            {
                let deleted = slot.usage() == Use::Deleted;
                let name = former_name(slot);
                if !slot.is_folder() {
                    found.extend((deleted || is_gone).then(|| (slot.clone(), name, path.clone())));
                    continue;
                }
                if visited.contains(&slot.first()) {
                    continue;
                }
                job.step(visited.len() as u64, 0)?;
                let fat = self.fat()?.borrow();
                let mut inside = match deleted || is_gone {
                    false => {
                        self.slots_in(&fat.chain(slot, self.most_folder_clusters()), ignored)?
                    }
                    true if slot.first() < Cluster::FIRST
                        || fat.get(slot.first()) != Link::Free =>
                    {
                        continue;
                    }
                    true => self.slots([self.shape.cluster(slot.first())], ignored)?,
                };
                if inside
                    .used
                    .first()
                    .is_some_and(|it| it.dots() == 1 && it.first() == slot.first())
                    && depth < DEEPEST
                    && visited.insert(slot.first())
                {
                    // Cross-linked folders share their slots.
                    inside.used.retain(|it| listed.insert(it.0.offset));
                    folders.push((join_path(&path, &name), depth + 1, deleted || is_gone, inside));
                }
            }
        }
        // A file is a range of the free clusters, so its size costs neither memory nor time.
        let fat = self.fat()?.borrow();
        let free: Vec<_> = fat.free_from(Cluster::FIRST).collect();
        let place = |slot: &Slot| {
            let needed = clamp(self.clusters_for(slot.size()));
            let start = if needed == 0 { 0 } else { free.binary_search(&slot.first()).ok()? };
            (needed <= free.len() - start).then(|| start..start + needed)
        };
        let shared = shared(found.iter().filter_map(|it| place(&it.0)).collect());
        let is_shared = |own: &Range<usize>| {
            shared
                .get(shared.partition_point(|it| it.end <= own.start))
                .is_some_and(|it| it.start < own.end)
        };
        let describe = |(slot, name, folder): (Slot, String, String)| {
            let place = place(&slot);
            let clusters = place.clone().and_then(|it| free.get(it)).unwrap_or_default();
            let span = clusters
                .first()
                .zip(clusters.last())
                .map(|(first, last)| usize::from(last.0 - first.0) + 1);
            let (confidence, reason) = match () {
                () if place.is_none() => (
                    Confidence::Overwritten,
                    "Another file has its first cluster now, or it was only moved.",
                ),
                () if clusters.is_empty() => (Confidence::Certain, "It was empty."),
                () if place.as_ref().is_some_and(is_shared) => {
                    (Confidence::Doubtful, "Another deleted file may have used the same clusters.")
                }
                () if span > Some(clusters.len()) => (
                    Confidence::Doubtful,
                    "Other files lie in its way, so it was in pieces or is partly overwritten.",
                ),
                () => (
                    Confidence::Likely,
                    "The clusters from its first one on are free. It is right if it was in one piece.",
                ),
            };
            let modified = slot.0.get(DirEntry::MODIFIED);
            DeletedFile {
                id: slot.0.offset,
                name,
                folder: Some(folder),
                size: slot.size(),
                modified,
                confidence,
                reason: reason.into(),
            }
        };
        Ok(found.into_iter().map(describe).collect())
    }

    /// Where the first cluster is taken, the clusters in a row are the best that is left.
    pub(super) fn remains_of(&self, id: u64) -> Result<Rope> {
        let slot = self.deleted_slot(id)?;
        let (mut clusters, whole) = self.former_clusters(&slot)?;
        if !whole {
            clusters = self
                .fat()?
                .borrow()
                .clusters_from(slot.first().max(Cluster::FIRST))
                .take(clamp(self.clusters_for(slot.size())))
                .collect();
        }
        let places: Vec<_> = self.stretches(&clusters).map(|it| self.on_disk(&it)).collect();
        self.window.gather(&places, slot.size())
    }
}
