//! What a volume should hold, kept in a plain map.

use super::disks::read;
use diskloupe::{Disk, EntryKind, Value};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The key of the property that holds an entry's date.
pub const MODIFIED: &str = "modified";

#[derive(Clone, PartialEq)]
pub struct Item {
    /// A folder has none.
    pub data: Option<Rc<Vec<u8>>>,
    /// The properties whose values are known, by key.
    pub properties: BTreeMap<String, Value>,
}

/// Every entry below the root, by its path.
#[derive(Clone, Default, PartialEq)]
pub struct Model(pub BTreeMap<String, Item>);

pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.into() } else { format!("{folder}/{name}") }
}

/// A path's folder and name.
pub fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

pub fn is_within(path: &str, top: &str) -> bool {
    path.strip_prefix(top).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Model {
    /// The root among them.
    pub fn folders(&self) -> Vec<String> {
        let folders = self.0.iter().filter(|(_, item)| item.data.is_none());
        folders.map(|(path, _)| path.clone()).chain([String::new()]).collect()
    }

    pub fn children<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a String> {
        self.0.keys().filter(move |path| split(path).0 == folder)
    }

    pub fn insert(&mut self, path: &str, item: Item) {
        self.touch_parent(path);
        self.0.insert(path.into(), item);
    }

    /// Takes out an entry and all that is below it.
    pub fn remove(&mut self, top: &str) -> Vec<(String, Item)> {
        self.touch_parent(top);
        let all = std::mem::take(&mut self.0).into_iter();
        let (removed, kept): (Vec<_>, _) = all.partition(|(path, _)| is_within(path, top));
        self.0.extend(kept);
        removed
    }

    pub fn rename(&mut self, from: &str, to: &str) {
        for (path, item) in self.remove(from) {
            self.0.insert(format!("{to}{}", &path[from.len()..]), item);
        }
        self.touch_parent(to);
    }

    /// Formats differ on whether a folder's date follows its entries, so it is no longer known.
    fn touch_parent(&mut self, path: &str) {
        if let Some(parent) = self.0.get_mut(split(path).0) {
            parent.properties.remove(MODIFIED);
        }
    }

    /// Fails unless the volume holds exactly this, and its check finds nothing at all.
    pub fn assert_matches(&self, disk: &Disk, volume: u32) {
        let mut found = super::disks::paths(disk, volume);
        found.sort();
        assert_eq!(found, self.0.keys().cloned().collect::<Vec<_>>());
        for (path, item) in &self.0 {
            let entry = disk.entry(volume, path).unwrap();
            match &item.data {
                Some(data) => assert!(read(disk, volume, path) == **data, "contents of {path}"),
                None => assert_eq!(entry.kind, EntryKind::Dir, "{path}"),
            }
            let properties = disk.properties(volume, &entry).unwrap();
            for (key, value) in &item.properties {
                let property = properties.iter().find(|it| it.key.as_ref() == Some(key));
                assert_eq!(property.map(|it| &it.value), Some(value), "{key} of {path}");
            }
        }
        assert_eq!(disk.check(Some(volume)).unwrap(), []);
    }
}
