//! The Macintosh File System of the first 400K floppies. It is only read.

mod anatomy;
mod structures;
mod volume;

pub(super) use volume::probe;

use super::{FileSystem, Summary};
use crate::io::Rope;
use crate::layout::{Record, Stored, Structure};
use crate::macintosh::{self, FinderInfo, names};
use crate::model::{
    Entry, EntryKind, Error, Findings, Fork, Job, Machine, Metadata, Node, Property, Result, Value,
};
use std::collections::HashSet;
use structures::{FileEntry, LOCKED, VolumeInfo};
use volume::Volume;

/// A file's id is where its entry lies on the disk, which is never this.
const ROOT: u64 = 1;

fn finder_info(file: &Stored) -> FinderInfo {
    FinderInfo::from_bytes(FileEntry::FINDER_INFO.raw(&file.bytes))
}

fn is_locked(file: &Stored) -> bool {
    file.get(FileEntry::FLAGS) & LOCKED != 0
}

impl Volume {
    fn entry(&self, file: &Stored) -> Entry {
        let name = names::display(self.charset, &file.get(FileEntry::NAME));
        let mut entry =
            Entry::new(name, EntryKind::File, Node { id: file.offset, ..Node::default() });
        entry.size = Some(file.get(FileEntry::DATA_LENGTH).into());
        entry.resource_size = Some(file.get(FileEntry::RESOURCE_LENGTH).into());
        entry.modified = Some(file.get(FileEntry::MODIFIED).timestamp());
        finder_info(file).describe(&mut entry, is_locked(file));
        entry
    }

    fn file(&self, entry: &Entry) -> Result<&Stored> {
        let index = self.files.binary_search_by_key(&entry.node.id, |file| file.offset).ok();
        index
            .and_then(|index| self.files.get(index))
            .ok_or_else(|| Error::NotAFile { path: entry.name.clone() })
    }
}

impl FileSystem for Volume {
    fn summary(&self) -> Summary {
        Summary {
            machine: Machine::Macintosh,
            charset: self.charset,
            charsets: names::CHARSETS,
            name: names::display(self.charset, &self.info.get(VolumeInfo::NAME)),
            format: "MFS".into(),
            block_size: self.block_size(),
            capacity: u64::from(self.info.get(VolumeInfo::BLOCKS)) * self.block_size(),
            read_only: Some(
                "it holds MFS, the first Macintosh file system, which Diskloupe only reads".into(),
            ),
            when_bare: Some(macintosh::BARE_VOLUME),
        }
    }

    fn free_space(&self, _budget: u64) -> Result<Option<u64>> {
        let free = self.info.get(VolumeInfo::FREE_BLOCKS).min(self.info.get(VolumeInfo::BLOCKS));
        Ok(Some(u64::from(free) * self.block_size()))
    }

    fn root(&self) -> Result<Entry> {
        Ok(Entry::new(self.summary().name, EntryKind::Dir, Node { id: ROOT, ..Node::default() }))
    }

    fn list(&self, _root: &Entry, findings: &mut Findings) -> Result<Vec<Entry>> {
        findings.extend(self.findings.iter().cloned());
        Ok(self.files.iter().map(|file| self.entry(file)).collect())
    }

    fn find(&self, _root: &Entry, name: &str) -> Result<Option<Entry>> {
        let entries = || self.files.iter().map(|file| self.entry(file));
        let exact = entries().find(|entry| entry.name == name);
        Ok(exact
            .or_else(|| entries().find(|entry| entry.name.to_lowercase() == name.to_lowercase())))
    }

    fn read(&self, file: &Entry, fork: Fork, findings: &mut Findings) -> Result<Rope> {
        self.fork(self.file(file)?, fork, &mut HashSet::new(), findings)
    }

    fn metadata(&self, entry: &Entry) -> Result<Metadata> {
        let file = self.file(entry)?;
        Ok(Metadata {
            modified: entry.modified,
            created: Some(file.get(FileEntry::CREATED).timestamp()),
            finder: Some(finder_info(file)),
            locked: Some(is_locked(file)),
            ..Metadata::default()
        })
    }

    fn properties(&self, entry: &Entry) -> Result<Vec<Property>> {
        if entry.node.id == ROOT {
            let formatted = Value::Date(Some(self.info.get(VolumeInfo::CREATED).timestamp()));
            return Ok(vec![
                Property::fixed("Formatted", formatted),
                Property::text("Files", self.files.len()),
            ]);
        }
        let (file, created) = (self.file(entry)?, self.metadata(entry)?.created);
        let dates = [
            Property::fixed("Date", Value::Date(entry.modified)),
            Property::fixed("Created", Value::Date(created)),
        ];
        let finder =
            finder_info(file).properties(true).into_iter().map(|it| Property { key: None, ..it });
        Ok(dates.into_iter().chain(finder).collect())
    }

    fn records(&self) -> Result<Vec<Record>> {
        Ok(vec![self.info.record("Volume information", &[VolumeInfo::FIELDS])])
    }

    fn check(&self, findings: &mut Findings, _: Job) -> Result<()> {
        findings.extend(self.findings.iter().cloned());
        let mut visited = HashSet::new();
        for (file, fork) in
            self.files.iter().flat_map(|file| [(file, Fork::Data), (file, Fork::Resource)])
        {
            findings.about(
                || self.entry(file).name,
                |findings| self.fork(file, fork, &mut visited, findings),
            )?;
        }
        Ok(())
    }
}
