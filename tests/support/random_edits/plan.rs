//! Thinks up edits, and works out from the model alone what each should do.

use super::super::model::{Item, MODIFIED, Model, is_within, join, split};
use super::Format;
use diskloupe::{Decision, Disk, Edit, HostFile, Value};
use fastrand::Rng;
use std::rc::Rc;

pub struct Plan {
    pub label: String,
    pub edit: Edit,
    /// The model afterwards, or nothing if the edit must be refused.
    pub outcome: Option<Model>,
    /// The contents that it adds.
    pub bytes: u64,
}

impl Plan {
    pub fn new(label: String, edit: Edit, outcome: Option<Model>) -> Self {
        Self { label, edit, outcome, bytes: 0 }
    }
}

pub struct Planner<'a> {
    pub disk: &'a Disk,
    pub volume: u32,
    pub format: &'a dyn Format,
    pub rng: &'a mut Rng,
    pub block_size: usize,
    pub model: Model,
}

impl Planner<'_> {
    pub fn any(mut self) -> Plan {
        let folder = self.rng.choice(self.model.folders()).unwrap();
        let (name, size) = (self.format.name(self.rng), self.size());
        let path = self.rng.choice(self.model.0.keys()).cloned();
        match (self.rng.u8(..20), path) {
            (0..2, Some(path)) => self.rename(&path, split(&path).0, &name),
            (2, Some(path)) => self.rename(&path, &folder, &name),
            (3..5, Some(path)) => self.rename(&path, &folder, split(&path).1),
            (5..7, Some(path)) => self.delete(path),
            (7..11, Some(path)) => self.set(path),
            (11..13, Some(path)) => self.add(split(&path).0, split(&path).1, size),
            (13, _) => self.add_unfit(&folder, size),
            (14, _) => self.make_folder(folder, name),
            (15..17, _) => self.add_folder(&folder),
            _ => self.add(&folder, &name, size),
        }
    }

    pub fn filler(mut self, folder: &str, size: usize) -> Plan {
        let name = self.free_name(folder);
        self.add(folder, &name, size)
    }

    /// Mostly small, and often within a byte of a whole number of blocks.
    fn size(&mut self) -> usize {
        match self.rng.u8(..10) {
            0 => 0,
            1 => self.rng.usize(..100_000),
            2..5 => self.block_size * self.rng.usize(1..4) + self.rng.usize(..3) - 1,
            _ => self.rng.usize(..3 * self.block_size),
        }
    }

    /// The path of the entry that has this name.
    fn holder(&self, folder: &str, name: &str) -> Option<String> {
        let folded = self.format.fold(name);
        self.model.children(folder).find(|it| self.format.fold(split(it).1) == folded).cloned()
    }

    fn free_name(&mut self, folder: &str) -> String {
        loop {
            let name = self.format.name(self.rng);
            if self.holder(folder, &name).is_none() {
                return name;
            }
        }
    }

    fn new_file(&mut self, names: &[&str], size: usize) -> (HostFile, Item) {
        let mut data = vec![0; size];
        self.rng.fill(&mut data);
        let (data, date) = (Rc::new(data), self.format.date(self.rng));
        let mut properties = self.format.first_properties();
        properties.insert(MODIFIED.into(), Value::Date(Some(date)));
        let names = names.iter().map(|&name| name.into()).collect();
        (HostFile::file(names, data.clone(), Some(date)), Item { data: Some(data), properties })
    }

    fn new_folder(&mut self, path: &str) {
        self.model.insert(path, Item { data: None, properties: self.format.first_properties() });
    }

    fn add(mut self, folder: &str, name: &str, size: usize) -> Plan {
        let (file, mut item) = self.new_file(&[name], size);
        let replace = self.rng.u8(..4) > 0;
        let path = self.holder(folder, name).unwrap_or_else(|| join(folder, name));
        let mut allowed = true;
        if let Some(old) = self.model.0.get(&path) {
            allowed = replace && old.data.is_some();
            let date = item.properties.remove_entry(MODIFIED);
            item.properties = old.properties.clone().into_iter().chain(date).collect();
            self.format.replaced(&mut item);
        }
        self.model.insert(&path, item);
        let decisions = replace.then(|| (name.into(), Decision::Replace)).into_iter().collect();
        let edit = Edit::Add { folder: folder.into(), files: vec![file], decisions };
        let label = format!("add {path:?} of {size} bytes, replace: {replace}");
        Plan { bytes: size as u64, ..Plan::new(label, edit, allowed.then_some(self.model)) }
    }

    /// The file that fits must not stay behind.
    fn add_unfit(mut self, folder: &str, size: usize) -> Plan {
        let names = [self.free_name(folder), self.format.unfit_name(self.rng)];
        let files = names.iter().map(|name| self.new_file(&[name], size).0).collect();
        let label = format!("add {names:?} to {folder:?}");
        Plan { bytes: size as u64, ..Plan::new(label, Edit::add(folder, files), None) }
    }

    fn add_folder(mut self, parent: &str) -> Plan {
        let top = self.free_name(parent);
        let (folder, mut files, mut bytes) = (join(parent, &top), Vec::new(), 0);
        self.new_folder(&folder);
        for _ in 0..self.rng.usize(1..10) {
            let (name, size) = (self.free_name(&folder), self.size());
            let (file, item) = self.new_file(&[&top, &name], size);
            self.model.insert(&join(&folder, &name), item);
            files.push(file);
            bytes += size as u64;
        }
        let label = format!("add {folder:?} with {} files", files.len());
        Plan { bytes, ..Plan::new(label, Edit::add(parent, files), Some(self.model)) }
    }

    fn make_folder(mut self, parent: String, name: String) -> Plan {
        let (path, allowed) = (join(&parent, &name), self.holder(&parent, &name).is_none());
        self.new_folder(&path);
        let edit = Edit::MakeFolder { parent, name };
        Plan::new(format!("make {path:?}"), edit, allowed.then_some(self.model))
    }

    fn rename(mut self, path: &str, folder: &str, name: &str) -> Plan {
        let allowed =
            !is_within(folder, path) && self.holder(folder, name).is_none_or(|it| it == path);
        let to = join(folder, name);
        if to != path {
            self.model.rename(path, &to);
        }
        let edit = if name == split(path).1 {
            Edit::Move { paths: vec![path.into()], folder: folder.into() }
        } else {
            let folder = (folder != split(path).0).then(|| folder.into());
            Edit::Rename { path: path.into(), folder, name: name.into() }
        };
        Plan::new(format!("rename {path:?} to {to:?}"), edit, allowed.then_some(self.model))
    }

    fn delete(mut self, path: String) -> Plan {
        let recursive = self.rng.bool();
        let allowed = self.model.remove(&path).len() == 1 || recursive;
        let label = format!("delete {path:?}, recursive: {recursive}");
        let edit = Edit::Delete { paths: vec![path], recursive };
        Plan::new(label, edit, allowed.then_some(self.model))
    }

    fn set(mut self, path: String) -> Plan {
        let entry = self.disk.entry(self.volume, &path).unwrap();
        let mut values = Vec::new();
        for property in self.disk.properties(self.volume, &entry).unwrap() {
            let Some(key) = property.key.clone().filter(|_| self.rng.u8(..3) > 0) else { continue };
            let value = match key.as_str() {
                MODIFIED => Value::Date(Some(self.format.date(self.rng))),
                _ => self.format.value(self.rng, &property),
            };
            values.push((key, value));
        }
        self.model.0.get_mut(&path).unwrap().properties.extend(values.clone());
        let label = format!("set {values:?} of {path:?}");
        Plan::new(label, Edit::Set { path, values }, Some(self.model))
    }
}
