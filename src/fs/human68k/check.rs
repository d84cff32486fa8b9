//! Follows every chain once, and compares what it finds with the FAT.

use super::entry::{DirEntry, SLOT, Slot};
use super::fat::{Chain, Cluster, Fat, runs};
use super::folder::Slots;
use super::volume::Volume;
use crate::model::{DEEPEST, Finding, Findings, Job, Result, counted, join_path};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

struct Checker<'a> {
    volume: &'a Volume,
    fat: &'a Fat,
    /// The path of the entry that each cluster belongs to.
    owners: HashMap<Cluster, Rc<str>>,
    pending: Vec<Folder>,
}

/// A folder that has its clusters, but was not read yet.
struct Folder {
    path: String,
    depth: usize,
    parent: Cluster,
    chain: Chain,
}

/// Says whether any clusters are lost.
pub(super) fn volume(volume: &Volume, findings: &mut Findings, job: Job) -> Result<bool> {
    findings.extend(volume.findings.iter().cloned());
    let fat = &*volume.fat()?.borrow();
    let mut checker = Checker { volume, fat, owners: HashMap::new(), pending: Vec::new() };
    let root = volume.slots([volume.shape.root()], findings)?;
    checker.members("", 0, Cluster::NONE, &root, findings);
    while let Some(Folder { path, depth, parent, chain }) = checker.pending.pop() {
        job.step(checker.owners.len() as u64, volume.shape.clusters().into())?;
        let slots =
            findings.about(|| path.clone(), |findings| volume.slots_in(&chain, findings))?;
        if let Some(&first) = chain.clusters.first() {
            findings
                .about(|| path.clone(), |findings| checker.dots(&slots, [first, parent], findings));
            checker.members(&path, depth, first, &slots, findings);
        }
    }
    Ok(checker.lost_clusters(findings))
}

impl Checker<'_> {
    fn members(
        &mut self,
        path: &str,
        depth: usize,
        folder: Cluster,
        slots: &Slots,
        findings: &mut Findings,
    ) {
        let (mut names, mut compared) = (HashSet::new(), HashMap::new());
        for slot in slots.members() {
            let (name, place) = (slot.name(), slot.0.place(DirEntry::NAME));
            let path = join_path(path, &name.text());
            let mut report =
                |finding| findings.push(Finding { path: Some(path.clone()), ..finding });
            let lookalike = compared.insert(name.compared(), slot);
            if !names.insert(name.bytes()) {
                report(Finding::damage(place.clone(), "the folder has this name twice"));
            } else if let Some(other) = lookalike {
                let message =
                    format!("stock Human68k cannot tell it from \"{}\"", other.name().text());
                report(Finding::oddity(place.clone(), message));
            }
            let chain = self.claim(slot, &path);
            if !slot.is_folder() {
                self.file(slot, &chain, depth == 0).into_iter().for_each(report);
            } else if depth == DEEPEST {
                report(Finding::damage(place, "the folder is nested too deep to be checked"));
            } else {
                self.pending.push(Folder { path, depth: depth + 1, parent: folder, chain });
            }
        }
    }

    fn claim(&mut self, slot: &Slot, path: &str) -> Chain {
        let owner = |cluster| Some(format!("belongs to \"{}\" too", self.owners.get(&cluster)?));
        let (chain, path) = (self.fat.chain_until(slot, usize::MAX, owner), Rc::<str>::from(path));
        self.owners.extend(chain.clusters.iter().map(|&cluster| (cluster, path.clone())));
        chain
    }

    fn file(&self, file: &Slot, chain: &Chain, in_root: bool) -> Option<Finding> {
        let (needed, found) = (self.volume.clusters_for(file.size()), chain.clusters.len() as u64);
        self.volume.shortfall(file, chain).or_else(|| {
            if found > needed {
                let message = "the chain is longer than the file's size needs";
                let oddity = Finding::oddity(file.0.place(DirEntry::SIZE), message);
                return Some(oddity.values(counted(needed, "cluster"), found));
            }
            let scattered = in_root && file.name().is_system() && runs(&chain.clusters).count() > 1;
            let message = "the system file is in several pieces, so the disk may not start";
            scattered.then(|| Finding::oddity(file.0.place(DirEntry::FIRST_CLUSTER), message))
        })
    }

    /// A folder starts with ".", which leads to itself, and "..", which leads to its parent.
    fn dots(&self, slots: &Slots, targets: [Cluster; 2], findings: &mut Findings) {
        let start = self.volume.place_of(targets[0]).start;
        for (index, target) in targets.into_iter().enumerate() {
            let name = ".".repeat(index + 1);
            match slots.used.get(index).filter(|slot| slot.dots() == index + 1) {
                Some(slot) if slot.first() == target => {}
                Some(slot) => {
                    let message = format!("the entry \"{name}\" leads to the wrong folder");
                    let damage = Finding::damage(slot.0.place(DirEntry::FIRST_CLUSTER), message);
                    findings.push(damage.values(target.0, slot.first().0));
                }
                None => {
                    let offset = start + (index * SLOT) as u64;
                    let message = format!("the folder lacks its entry \"{name}\"");
                    findings.push(Finding::damage(offset..offset + SLOT as u64, message));
                }
            }
        }
    }

    /// They only waste space, since no edit touches them.
    fn lost_clusters(&self, findings: &mut Findings) -> bool {
        let lost: Vec<_> = self.fat.used().filter(|it| !self.owners.contains_key(it)).collect();
        for (first, last) in runs(&lost) {
            let message = format!(
                "no file owns {} that the FAT marks as used, from cluster {}",
                counted(u64::from(last.0 - first.0) + 1, "lost cluster"),
                first.0
            );
            findings.push(Finding::oddity(
                self.fat.place(first).start..self.fat.place(last).end,
                message,
            ));
        }
        !lost.is_empty()
    }
}
