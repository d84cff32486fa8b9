//! Puts files in.

use super::browse::Found;
use super::editor::Editor;
use super::naming::{Suggested, exists_in};
use crate::host::{self, Body, HostFile, Item};
use crate::model::{Entry, EntryKind, Error, Obstacle, ObstacleKind, Result, composed, counted};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};

/// What to do with an item that met an [`Obstacle`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Decision {
    /// Replace the file that has its name.
    Replace,
    /// Leave it out.
    Skip,
    /// Add it under this name.
    Rename(String),
    /// Add it under this name, even if that is [`ObstacleKind::Confusable`].
    GoAhead(String),
}

/// How far an add has come.
struct Adding<'a> {
    decisions: &'a BTreeMap<String, Decision>,
    obstacles: Vec<Obstacle>,
    /// The files that this add wrote, which it never offers to replace.
    written: HashSet<u64>,
    added: u64,
    total: u64,
}

impl Editor<'_> {
    /// Adds what it can, so that each item meets the ones before it under the volume's own rule
    /// for names. If any meets an obstacle, the error takes all of them back.
    pub(super) fn add(
        &mut self,
        folder: &str,
        files: &[HostFile],
        decisions: &BTreeMap<String, Decision>,
    ) -> Result<String> {
        let folder = Found::folder_at(self.fs, folder)?.entry;
        let volume = self.fs.summary();
        let items =
            host::import(files, (volume.machine, volume.charset), &mut self.notices, self.job)?;
        let total = files.len() as u64;
        let mut adding =
            Adding { decisions, obstacles: Vec::new(), written: HashSet::new(), added: 0, total };
        match self.add_items(&folder, &items, &mut adding) {
            // Skipping or replacing may yet make room.
            Ok(()) | Err(Error::Full { .. }) if !adding.obstacles.is_empty() => {
                Err(Error::Obstacles(adding.obstacles))
            }
            Err(Error::Full { name, needed, unit, volume, free, .. }) => {
                Err(Error::Full { name, needed, unit, volume, free, earlier: adding.added })
            }
            Err(error) => Err(error),
            Ok(()) => Ok(match items.as_slice() {
                [only] => format!("Add {}", only.name),
                _ => format!("Add {}", counted(adding.added, "item")),
            }),
        }
    }

    fn add_items(&mut self, folder: &Entry, items: &[Item], adding: &mut Adding) -> Result<()> {
        let first_obstacle = adding.obstacles.len();
        let mut blocked = Vec::new();
        for item in items {
            self.job.step(adding.added.min(adding.total), adding.total)?;
            let decision = adding.decisions.get(&item.key);
            let name = match decision {
                Some(Decision::Skip) => continue,
                Some(Decision::Rename(name) | Decision::GoAhead(name)) => composed(name),
                _ => item.name.clone(),
            };
            if let Some(fault) = self.add_item(folder, item, &name, decision, adding)? {
                blocked.push((item, name, fault));
            }
        }
        // Names are suggested last, so that none is taken by a later item or suggested twice.
        let (mut suggested, mut obstacles) = (Suggested::default(), Vec::new());
        for (item, name, fault) in blocked {
            let obstacle = self.obstacle(folder, &name, fault, &mut suggested)?;
            obstacles.push(Obstacle { item: item.key.clone(), ..obstacle });
        }
        adding.obstacles.splice(first_obstacle..first_obstacle, obstacles);
        Ok(())
    }

    /// Gives what stood in the way, if anything did.
    fn add_item(
        &mut self,
        folder: &Entry,
        item: &Item,
        name: &str,
        decision: Option<&Decision>,
        adding: &mut Adding,
    ) -> Result<Option<(ObstacleKind, String)>> {
        let existing = self.fs.find(folder, name)?;
        if let (None, Some(fault)) = (&existing, self.writer.name_fault(name)) {
            return Ok(Some((ObstacleKind::Unfit, fault)));
        }
        let go_ahead = self.go_ahead || matches!(decision, Some(Decision::GoAhead(_)));
        if existing.is_none()
            && !go_ahead
            && let Some(fault) = self.writer.confusion(folder, name, None)?
        {
            return Ok(Some((ObstacleKind::Confusable, fault)));
        }
        let is_folder = existing.as_ref().map(|existing| existing.kind == EntryKind::Dir);
        let written = match (&item.body, existing) {
            (Body::Folder(items), None) => {
                let made = self.writer.create(folder, name, None, &item.metadata)?;
                adding.added += 1;
                return self.add_items(&made, items, adding).map(|()| None);
            }
            (Body::Folder(items), Some(existing)) if is_folder == Some(true) => {
                return self.add_items(&existing, items, adding).map(|()| None);
            }
            (_, Some(existing)) if adding.written.contains(&existing.node.id) => {
                let fault = format!(
                    "is the same name here as \"{}\", another of the added files",
                    existing.name
                );
                return Ok(Some((ObstacleKind::Taken, fault)));
            }
            (Body::File(forks), None) => {
                self.writer.create(folder, name, Some(forks), &item.metadata)?
            }
            (Body::File(forks), Some(existing)) if is_folder == Some(false) => {
                if decision != Some(&Decision::Replace) {
                    return Ok(Some((ObstacleKind::Replaceable, exists_in(folder))));
                } else if existing.kind == EntryKind::File {
                    self.writer.replace(&existing, forks, &item.metadata)?;
                    existing
                } else {
                    self.writer.remove(&existing)?;
                    self.writer.create(folder, name, Some(forks), &item.metadata)?
                }
            }
            (_, Some(existing)) => {
                let what = match existing.kind {
                    EntryKind::Dir => "a folder",
                    EntryKind::File => "a file",
                    EntryKind::HardLink | EntryKind::SoftLink => "a link",
                };
                return Ok(Some((
                    ObstacleKind::Taken,
                    format!("{}, as {what}", exists_in(folder)),
                )));
            }
        };
        adding.written.insert(written.node.id);
        adding.added += 1;
        Ok(None)
    }
}
