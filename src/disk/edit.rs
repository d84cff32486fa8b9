//! Changes a volume, one transaction at a time.

use super::browse::Found;
use super::{Decision, Disk};
use crate::fs::{FileSystem, Writer};
use crate::host::HostFile;
use crate::model::{
    Arrange, DeletedFile, Entry, EntryKind, Error, Finding, Findings, Job, Metadata, Result, Value,
    counted,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

/// One change to a volume, and one step of undo.
#[derive(Clone)]
#[non_exhaustive]
pub enum Edit {
    /// Adds host files and folders. A folder that exists already is added to.
    ///
    /// If names are taken or do not fit, nothing changes and [`Error::Obstacles`] lists them all.
    Add {
        /// The folder that they go into.
        folder: String,
        /// The files and folders, together with their sidecars.
        files: Vec<HostFile>,
        /// What to do about earlier obstacles, by [`Obstacle::item`](crate::Obstacle::item).
        decisions: BTreeMap<String, Decision>,
    },
    /// Makes an empty folder.
    MakeFolder {
        /// The folder that it goes into.
        parent: String,
        /// Its name.
        name: String,
    },
    /// Gives an entry another name, and perhaps another folder.
    Rename {
        /// The entry.
        path: String,
        /// The folder that it moves to, if it moves.
        folder: Option<String>,
        /// Its new name.
        name: String,
    },
    /// Moves entries, which keep their names.
    Move {
        /// The entries.
        paths: Vec<String>,
        /// The folder that they move to.
        folder: String,
    },
    /// Deletes entries. A file or folder that has a hard link lives on under the link's name.
    Delete {
        /// The entries.
        paths: Vec<String>,
        /// Whether folders go with all that is in them, or must be empty.
        recursive: bool,
    },
    /// Sets [properties](Disk::properties).
    Set {
        /// The entry, or the root for the volume.
        path: String,
        /// The new values, by [`Property::key`](crate::Property::key).
        values: Vec<(String, Value)>,
    },
    /// Carries out one of the [actions](Disk::actions).
    Act {
        /// The entry, or the root for the volume.
        path: String,
        /// The [`Action::key`](crate::Action::key).
        key: String,
    },
    /// Brings [deleted files](Disk::deleted) back, and the folders that they were in.
    Restore(Vec<DeletedFile>),
    /// Makes an edit even if it gives names that are [confusable](crate::ObstacleKind::Confusable).
    GoAhead(Box<Edit>),
}

impl Edit {
    /// An [`Edit::Add`] with no decisions.
    pub fn add(folder: &str, files: Vec<HostFile>) -> Self {
        Self::Add { folder: folder.into(), files, decisions: BTreeMap::new() }
    }
}

/// What the user should know about work that was done.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// Sentences on what was left out, or could not be kept as it was.
    pub notices: Vec<String>,
    /// The damage that an extraction met. With any, files may be missing or wrong.
    pub damage: Vec<Finding>,
}

impl Disk {
    /// Applies an edit whole, or fails and leaves the disk exactly as it was. A volume is checked
    /// before its first edit, and refuses all edits if it is damaged.
    pub fn edit(&mut self, volume: u32, edit: &Edit) -> Result<Outcome> {
        self.volume(volume)?.require_writable(self.job("Checking"))?;
        let result = self.apply(volume, edit, false);
        Ok(Outcome { notices: self.conclude(result, false)?, damage: Vec::new() })
    }

    fn apply(&self, volume: u32, edit: &Edit, go_ahead: bool) -> Result<(String, Vec<String>)> {
        let fs = self.volume(volume)?.fs()?;
        let job = self.job(if matches!(edit, Edit::Add { .. }) { "Adding" } else { "Editing" });
        let writer = fs.writer(self.environment.now(), job)?;
        let mut editor = Editor { fs, writer, job, go_ahead, notices: Vec::new() };
        let label = match edit {
            Edit::Add { folder, files, decisions } => editor.add(folder, files, decisions)?,
            Edit::MakeFolder { parent, name } => editor.make_folder(parent, name)?,
            Edit::Rename { path, folder, name } => editor.rename(path, folder.as_deref(), name)?,
            Edit::Move { paths, folder } => editor.move_all(paths, folder)?,
            Edit::Delete { paths, recursive } => editor.delete_all(paths, *recursive)?,
            Edit::Set { path, values } => editor.set(path, values)?,
            Edit::Act { path, key } => editor.act(path, key)?,
            Edit::Restore(files) => editor.restore(files)?,
            Edit::GoAhead(edit) => return self.apply(volume, edit, true),
        };
        editor.notices.extend(editor.writer.finish()?);
        Ok((label, editor.notices))
    }
}

/// The rules of editing that are the same on every file system. Each edit gives its own label.
pub(super) struct Editor<'a> {
    pub(super) fs: &'a dyn FileSystem,
    pub(super) writer: Box<dyn Writer + 'a>,
    pub(super) job: Job<'a>,
    /// Whether names that the machine may confuse are let through.
    pub(super) go_ahead: bool,
    pub(super) notices: Vec<String>,
}

impl Editor<'_> {
    fn make_folder(&mut self, parent: &str, name: &str) -> Result<String> {
        let (parent, name) = (Found::folder_at(self.fs, parent)?.entry, composed(name));
        self.require_free(&parent, &name, None)?;
        self.writer.create(&parent, &name, None, &Metadata::default())?;
        Ok(format!("Make the folder {name}"))
    }

    fn rename(&mut self, path: &str, folder: Option<&str>, name: &str) -> Result<String> {
        let (entry, parent) = self.below_root(path)?;
        let folder = match folder {
            Some(folder) => self.destination(&entry, folder)?,
            None => parent.clone(),
        };
        let name = composed(name);
        if name != entry.name || folder.node != parent.node {
            self.require_free(&folder, &name, Some(&entry))?;
            self.writer.rename(&entry, &folder, &name)?;
        }
        Ok(format!("Rename {} to {name}", entry.name))
    }

    fn move_all(&mut self, paths: &[String], folder: &str) -> Result<String> {
        // The way to the folder may run through a link that is about to move.
        let folder = Found::folder_at(self.fs, folder)?.path();
        for (done, path) in (0..).zip(self.outermost(paths)?) {
            self.job.step(done, paths.len() as u64)?;
            let name = Found::at(self.fs, &path)?.entry.name;
            self.rename(&path, Some(&folder), &name)?;
        }
        Ok(format!("Move {}", subject(paths)))
    }

    fn destination(&self, entry: &Entry, folder: &str) -> Result<Entry> {
        let found = Found::folder_at(self.fs, folder)?;
        if found.parents.iter().chain([&found.entry]).any(|above| above.node.id == entry.node.id) {
            return Err(Error::Invalid(format!("\"{}\" cannot be moved into itself", entry.name)));
        }
        Ok(found.entry)
    }

    fn delete_all(&mut self, paths: &[String], recursive: bool) -> Result<String> {
        for path in self.outermost(paths)? {
            // Each entry is looked up only when its turn comes, since deleting an original turns
            // one of its hard links into something else.
            let (entry, parent) = self.below_root(&path)?;
            let mut stack = vec![(parent, entry.name, false)];
            while let Some((folder, name, emptied)) = stack.pop() {
                self.job.step(0, 0)?;
                let entry = self.fs.find(&folder, &name)?;
                let entry = entry.ok_or_else(|| Error::NotFound { path: name.clone() })?;
                let mut findings = Findings::default();
                let children = match entry.kind {
                    EntryKind::Dir if !emptied => self.fs.list(&entry, &mut findings)?,
                    _ => Vec::new(),
                };
                findings.require_sound()?;
                if children.is_empty() {
                    self.writer.remove(&entry)?;
                } else if recursive {
                    stack.push((folder, name, true));
                    stack.extend(children.into_iter().map(|it| (entry.clone(), it.name, false)));
                } else {
                    return Err(Error::NotEmpty { path });
                }
            }
        }
        Ok(format!("Delete {}", subject(paths)))
    }

    fn set(&mut self, path: &str, values: &[(String, Value)]) -> Result<String> {
        let found = Found::at(self.fs, path)?;
        let mut changed = Vec::new();
        for (key, value) in values {
            let properties = self.fs.properties(&found.entry)?;
            let property = properties.iter().find(|property| property.key.as_ref() == Some(key));
            let property = property.ok_or_else(|| unknown(&found.entry, "property", key))?;
            let value = match value {
                Value::Text(text) => &Value::Text(composed(text)),
                other => other,
            };
            if *value != property.value {
                self.writer.set(&found.entry, key, value)?;
                changed.push(property.label.to_lowercase());
            }
        }
        Ok(format!("Set the {} of {}", changed.join(" and "), found.entry.name))
    }

    fn act(&mut self, path: &str, key: &str) -> Result<String> {
        let entry = Found::at(self.fs, path)?.entry;
        let action = self.fs.actions(&entry).into_iter().find(|action| action.key == key);
        let action = action.ok_or_else(|| unknown(&entry, "action", key))?;
        self.writer.act(&entry, key)?;
        Ok(action.label)
    }

    /// The real paths of these entries, less those that lie inside another of them.
    fn outermost(&self, paths: &[String]) -> Result<Vec<String>> {
        let real = paths.iter().map(|path| Ok(Found::at(self.fs, path)?.path() + "/"));
        let mut real = real.collect::<Result<Vec<_>>>()?;
        real.arrange_by(Ord::cmp);
        real.dedup_by(|later, earlier| later.starts_with(earlier.as_str()));
        Ok(real.iter().map(|path| path.trim_end_matches('/').into()).collect())
    }

    /// An entry and its folder.
    fn below_root(&self, path: &str) -> Result<(Entry, Entry)> {
        let mut found = Found::at(self.fs, path)?;
        let refusal = || Error::Invalid("a volume's root cannot be moved or deleted".into());
        Ok((found.entry, found.parents.pop().ok_or_else(refusal)?))
    }
}

pub(super) fn composed(text: &str) -> String {
    text.nfc().collect()
}

fn subject(paths: &[String]) -> String {
    match paths {
        [only] => only.rsplit('/').next().unwrap_or_default().into(),
        _ => counted(paths.len() as u64, "item"),
    }
}

fn unknown(entry: &Entry, what: &str, key: &str) -> Error {
    Error::Invalid(format!("\"{}\" has no {what} \"{key}\" that can be used", entry.name))
}
