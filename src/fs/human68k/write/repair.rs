//! Repairs a volume: gives each cluster one owner, and a name to every chain that has none.

use super::Editor;
use crate::fs::human68k::boot::Form;
use crate::fs::human68k::entry::{ARCHIVE, DirEntry, FOLDER, SLOT, Slot, Use};
use crate::fs::human68k::fat::{Cluster, Link};
use crate::fs::human68k::name::{self, Name};
use crate::fs::human68k::volume::Volume;
use crate::fs::human68k::{Medium, check, relocate};
use crate::fs::mending::{COPIED, GATHERED, LOST_AND_FOUND, Log, RENAMED, SHORTENED};
use crate::fs::{FileSystem, Writer};
use crate::io::{Rope, Source, clamp};
use crate::model::{CopyNumbers, Error, Findings, Job, Metadata, Result, Timestamp};
use std::collections::HashSet;
use std::rc::Rc;

/// A file whose chain broke off, with the clusters that it keeps.
struct Broken {
    slot: Slot,
    clusters: Vec<Cluster>,
    /// What its chain gives if it is followed through other files, where it runs into one.
    shared: Option<Rope>,
}

struct Mender<'a> {
    editor: Editor<'a>,
    owned: HashSet<Cluster>,
    broken: Vec<Broken>,
    /// Folders that have no first cluster, each with its parent.
    hollow: Vec<(Slot, Cluster)>,
    numbers: CopyNumbers,
    log: Log,
}

pub(in crate::fs::human68k) fn repair(
    volume: &Volume,
    now: Timestamp,
    job: Job,
) -> Result<Vec<String>> {
    let mut findings = Findings::default();
    let has_lost_clusters = check::volume(volume, &mut findings, job)?;
    if findings.first_damage().is_none() && !has_lost_clusters {
        return Ok(Vec::new());
    }
    if volume.window.present() < volume.shape.size() {
        return Err(Error::Invalid(
            "the volume is longer than its image or partition, so only a complete copy would help"
                .into(),
        ));
    }
    let mut mender = Mender {
        editor: Editor::new(volume, now)?,
        owned: HashSet::new(),
        broken: Vec::new(),
        hollow: Vec::new(),
        numbers: CopyNumbers::default(),
        log: Log::default(),
    };
    if volume.boot.form == Form::Scsi && volume.damage().is_some() {
        relocate(&volume.window, Medium::Scsi)?;
        mender.log.say("Make the boot record say where the partition really starts.");
    }
    mender.walk(Vec::new(), Cluster::NONE, job)?;
    let lost = mender.adopt(job)?;
    mender.editor.free = volume.fat()?.borrow().count_free();
    mender.rewrite()?;
    mender.gather(lost)?;
    Box::new(mender.editor).finish()?;
    Ok(mender.log.into_sentences())
}

impl Mender<'_> {
    fn link(&mut self, clusters: &[Cluster]) -> Result<()> {
        let mut fat = self.editor.volume.fat()?.borrow_mut();
        let links = clusters.iter().skip(1).map(|&next| Link::Next(next)).chain([Link::End]);
        clusters.iter().zip(links).for_each(|(&cluster, link)| fat.set(cluster, link));
        self.owned.extend(clusters);
        Ok(())
    }

    /// A chain, up to its first fault. A cluster that it leads to is its own even if marked as free.
    fn follow(&self, first: Cluster) -> Result<(Vec<Cluster>, Option<Cluster>)> {
        let (fat, mut clusters, mut seen) =
            (self.editor.volume.fat()?.borrow(), Vec::new(), HashSet::new());
        let mut next = Some(first);
        while let Some(cluster) = next {
            let inside = cluster >= Cluster::FIRST && fat.clusters_from(cluster).next().is_some();
            if !inside
                || fat.get(cluster) == Link::Bad
                || self.owned.contains(&cluster)
                || !seen.insert(cluster)
            {
                break;
            }
            clusters.push(cluster);
            next = if let Link::Next(next) = fat.get(cluster) { Some(next) } else { None };
        }
        Ok((clusters, next))
    }

    /// Claims all that is below a folder, which for the root has no clusters. Folders go first, so
    /// that no file takes the entries of one for its contents.
    fn walk(&mut self, top: Vec<Cluster>, above: Cluster, job: Job) -> Result<()> {
        let (volume, mut folders, mut files) = (self.editor.volume, vec![(top, above)], Vec::new());
        while let Some((clusters, parent)) = folders.pop() {
            job.step(self.owned.len() as u64, volume.shape.clusters().into())?;
            let own = clusters.first().copied().unwrap_or(Cluster::NONE);
            let mut stretches: Vec<_> =
                clusters.iter().map(|&it| volume.shape.cluster(it)).collect();
            match own {
                Cluster::NONE => stretches.push(volume.shape.root()),
                _ => self.mend_dots(own, parent)?,
            }
            let mut names = HashSet::new();
            for mut slot in volume
                .slots(stretches, &mut Findings::default())?
                .members()
                .cloned()
                .collect::<Vec<_>>()
            {
                self.mend_name(&mut slot, &mut names)?;
                if !slot.is_folder() {
                    files.push(slot);
                    continue;
                }
                let (clusters, faulty, _) = self.claim(&slot)?;
                if faulty {
                    self.log.entry(
                        "End the chain of the folder {} at its last good cluster.",
                        slot.name().text(),
                    );
                }
                if clusters.is_empty() {
                    self.hollow.push((slot, own))
                } else {
                    folders.push((clusters, own))
                }
            }
        }
        for slot in files {
            let (clusters, faulty, shared) = self.claim(&slot)?;
            if faulty || (clusters.len() as u64) < volume.clusters_for(slot.size()) {
                self.broken.push(Broken { slot, clusters, shared });
            }
        }
        Ok(())
    }

    /// Gives an entry the good part of its chain. Also says whether there was a fault, and gives the
    /// contents of a file that runs into another.
    fn claim(&mut self, slot: &Slot) -> Result<(Vec<Cluster>, bool, Option<Rope>)> {
        let (volume, (clusters, obstacle)) = (self.editor.volume, self.follow(slot.first())?);
        let has_dot = |first: &Cluster, index: usize| {
            let start = volume.on_disk(&volume.shape.cluster(*first)).start;
            volume
                .slot_at(start + (index * SLOT) as u64)
                .is_ok_and(|it| it.dots() > 0 || (it.is_folder() && it.first() == *first))
        };
        // Without either dot entry, the cluster more likely holds a file's contents.
        if slot.is_folder() && clusters.first().is_some_and(|it| !has_dot(it, 0) && !has_dot(it, 1))
        {
            return Ok((Vec::new(), true, None));
        }
        let faulty = volume.fat()?.borrow().chain(slot, usize::MAX).fault.is_some()
            || obstacle.is_some_and(|it| it != Cluster::NONE);
        let is_shared = obstacle.is_some_and(|it| self.owned.contains(&it)) && !slot.is_folder();
        let shared =
            is_shared.then(|| volume.contents(slot, &mut Findings::default())).transpose()?;
        self.link(&clusters)?;
        Ok((clusters, faulty, shared))
    }

    /// A real entry in the place of a dot entry stays, and the check goes on reporting it.
    fn mend_dots(&mut self, own: Cluster, parent: Cluster) -> Result<()> {
        let volume = self.editor.volume;
        for (count, target) in [(1, own), (2, parent)] {
            let old = volume.slot_at(
                volume.on_disk(&volume.shape.cluster(own)).start + ((count - 1) * SLOT) as u64,
            )?;
            let is_real = old.dots() == 0
                && old.usage() == Use::Member
                && old.0.bytes.first() != Some(&0)
                && old.first() != target;
            if (old.dots(), old.first()) != (count, target) && !is_real {
                let mut dots = Slot::new(&Name::dots(count), FOLDER, self.editor.now, target);
                dots.0.offset = old.0.offset;
                self.editor.store(&dots)?;
                self.log
                    .entry("Mend the dot entries of the folder in cluster {}.", own.0.to_string());
            }
        }
        Ok(())
    }

    fn mend_name(&mut self, slot: &mut Slot, names: &mut HashSet<Vec<u8>>) -> Result<()> {
        let old = slot.name().text();
        for number in self.numbers.offers() {
            if names.insert(slot.name().bytes()) {
                break;
            } else if number == 2 {
                self.log.entry(RENAMED, old.clone());
            }
            slot.set_name(&super::parse(&name::fit(&old, &format!("_{number}")))?);
            self.editor.store(slot)?;
        }
        Ok(())
    }

    /// Claims the chains that nothing leads to, folders first, since they bring their entries.
    fn adopt(&mut self, job: Job) -> Result<Vec<(Vec<Cluster>, bool)>> {
        let (volume, mut lost) = (self.editor.volume, Vec::new());
        let fat = volume.fat()?.borrow();
        let mut strays: Vec<_> = fat
            .clusters_from(Cluster::FIRST)
            .filter(|it| {
                !matches!(fat.get(*it), Link::Free | Link::Bad) && !self.owned.contains(it)
            })
            .collect();
        let followers: HashSet<_> = strays
            .iter()
            .filter_map(|&it| if let Link::Next(next) = fat.get(it) { Some(next) } else { None })
            .collect();
        drop(fat);
        let parent_of = |it: Cluster| {
            let start = volume.on_disk(&volume.shape.cluster(it)).start;
            let is_folder =
                volume.slot_at(start).is_ok_and(|dot| (dot.dots(), dot.first()) == (1, it));
            volume.slot_at(start + SLOT as u64).ok().filter(|_| is_folder).map(|up| up.first())
        };
        let all: HashSet<_> = strays.iter().copied().collect();
        strays.sort_by_cached_key(|&it| {
            (
                parent_of(it).is_none_or(|parent| all.contains(&parent)),
                parent_of(it).is_none(),
                followers.contains(&it),
            )
        });
        for first in strays {
            let (clusters, is_folder) = (self.follow(first)?.0, parent_of(first));
            if clusters.is_empty() {
                continue;
            }
            self.link(&clusters)?;
            if let Some(parent) = is_folder {
                self.walk(clusters.clone(), parent, job)?;
            }
            lost.push((clusters, is_folder.is_some()));
        }
        // A chain that is just as long as what a broken file lacks is taken for its tail.
        for index in 0..self.broken.len() {
            let Some(Broken { slot, clusters, shared: None }) = self.broken.get(index) else {
                continue;
            };
            let missing = clamp(volume.clusters_for(slot.size())).saturating_sub(clusters.len());
            let fitting: Vec<_> = lost
                .iter()
                .enumerate()
                .filter(|(_, it)| !it.1 && it.0.len() == missing)
                .map(|(at, _)| at)
                .collect();
            if let [only] = fitting[..] {
                let clusters = [clusters.clone(), lost.remove(only).0].concat();
                self.link(&clusters)?;
                self.broken
                    .get_mut(index)
                    .into_iter()
                    .for_each(|it| it.clusters = clusters.clone());
            }
        }
        Ok(lost)
    }

    fn rewrite(&mut self) -> Result<()> {
        for (mut slot, parent) in std::mem::take(&mut self.hollow) {
            self.editor.start_folder(&mut slot, parent, self.editor.now)?;
            self.editor.store(&slot)?;
        }
        for Broken { mut slot, clusters, shared } in std::mem::take(&mut self.broken) {
            let (name, size) = (slot.name().text(), slot.size());
            slot.0.set(DirEntry::FIRST_CLUSTER, clusters.first().unwrap_or(&Cluster::NONE).0);
            let held = clusters.len() as u64 * self.editor.volume.shape.cluster_size();
            if let Some(contents) = shared.filter(|_| held < size) {
                self.editor.release(&slot)?;
                self.editor.write_contents(
                    &mut slot,
                    &(Rc::new(contents) as Rc<dyn Source>),
                    false,
                )?;
                self.log.entry(COPIED, name);
            } else {
                slot.0.set(DirEntry::SIZE, u32::try_from(size.min(held)).unwrap_or(0));
                self.log.entry(
                    if held < size { SHORTENED } else { "Mend the chain of {}, cutting any loop." },
                    name,
                );
            }
            self.editor.store(&slot)?;
        }
        Ok(())
    }

    fn gather(&mut self, lost: Vec<(Vec<Cluster>, bool)>) -> Result<()> {
        let volume = self.editor.volume;
        if lost.is_empty() {
            return Ok(());
        }
        volume.indexes.borrow_mut().clear();
        let root = volume.root()?;
        let home = match volume.find(&root, LOST_AND_FOUND)?.filter(|it| it.size.is_none()) {
            Some(home) => home,
            None => self.editor.create(&root, LOST_AND_FOUND, None, &Metadata::default())?,
        };
        for (clusters, is_folder) in lost {
            let first = clusters.first().copied().unwrap_or(Cluster::NONE);
            let name = if is_folder {
                format!("DIR{:05}", first.0)
            } else {
                format!("C{:05}.CHK", first.0)
            };
            let mut slot = Slot::new(
                &super::parse(&name)?,
                if is_folder { FOLDER } else { ARCHIVE },
                self.editor.now,
                first,
            );
            if is_folder {
                let mut up = volume
                    .slot_at(volume.on_disk(&volume.shape.cluster(first)).start + SLOT as u64)?;
                up.0.set(DirEntry::FIRST_CLUSTER, volume.slot_at(home.node.id)?.first().0);
                self.editor.store(&up)?;
            } else {
                slot.0.set(
                    DirEntry::SIZE,
                    u32::try_from(clusters.len() as u64 * volume.shape.cluster_size())
                        .unwrap_or(u32::MAX),
                );
            }
            slot.0.offset = self.editor.free_slot(&home, &name)?;
            self.editor.link(&home, &slot)?;
            self.log.entry(GATHERED, name);
        }
        Ok(())
    }
}
