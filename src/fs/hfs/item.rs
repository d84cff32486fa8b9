//! One record of the catalog, in memory.

use super::btree;
use super::catalog::{
    FileRecord, FolderRecord, HAS_THREAD, Head, Key, Kind, LOCKED, ThreadRecord, key, name_in,
};
use crate::layout::{Bytes, Field, Stored, U32};
use crate::macintosh::{FinderInfo, MacDate};

#[derive(Clone)]
pub(super) struct Item {
    pub(super) parent: u32,
    pub(super) name: Vec<u8>,
    pub(super) kind: Kind,
    /// Where its key starts on the disk.
    pub(super) key_offset: u64,
    pub(super) data: Stored,
}

impl Item {
    pub(super) fn new(parent: u32, name: Vec<u8>, kind: Kind) -> Self {
        let mut bytes = vec![0; kind.size()];
        Head::KIND.set(&mut bytes, kind as u8);
        Self { parent, name, kind, key_offset: 0, data: Stored { offset: 0, bytes } }
    }

    /// Gives nothing for a record of no known kind, or one too short to use.
    pub(super) fn parse(record: &[u8], offset: u64) -> Option<Self> {
        let (key, data) = btree::split(record);
        let kinds = [Kind::Folder, Kind::File, Kind::FolderThread, Kind::FileThread];
        let kind = kinds.into_iter().find(|&kind| kind as u8 == Head::KIND.get(data))?;
        let name = name_in(key).to_vec();
        let least = if kind.is_thread() {
            ThreadRecord::NAME.range(kind.size()).start + 1
        } else {
            kind.size()
        };
        let data =
            Stored { offset: offset + (record.len() - data.len()) as u64, bytes: data.to_vec() };
        (data.bytes.len() >= least && name.is_empty() == kind.is_thread()).then(|| Self {
            parent: Key::PARENT.get(key),
            name,
            kind,
            key_offset: offset,
            data,
        })
    }

    pub(super) fn key(&self) -> Vec<u8> {
        key(self.parent, &self.name)
    }

    pub(super) fn key_place(&self) -> std::ops::Range<u64> {
        self.key_offset..self.data.offset
    }

    /// The thread that leads to this file or folder.
    pub(super) fn thread(&self) -> Self {
        let mut thread = Self::new(
            self.id(),
            Vec::new(),
            if self.is_file() { Kind::FileThread } else { Kind::FolderThread },
        );
        thread.data.set(ThreadRecord::PARENT, self.parent);
        thread.data.set(ThreadRecord::NAME, self.name.clone());
        thread
    }

    pub(super) fn is_file(&self) -> bool {
        self.kind == Kind::File
    }

    pub(super) fn id(&self) -> u32 {
        self.data.get(self.id_field())
    }

    pub(super) fn set_id(&mut self, id: u32) {
        self.data.set(self.id_field(), id);
    }

    fn id_field(&self) -> Field<U32> {
        if self.is_file() { FileRecord::ID } else { FolderRecord::ID }
    }

    /// Every folder has a thread, and a file only if its flags say so.
    pub(super) fn needs_thread(&self) -> bool {
        !self.is_file() || self.data.get(FileRecord::FLAGS) & HAS_THREAD != 0
    }

    pub(super) fn is_locked(&self) -> bool {
        self.is_file() && self.data.get(FileRecord::FLAGS) & LOCKED != 0
    }

    pub(super) fn set_locked(&mut self, locked: bool) {
        let others = self.data.get(FileRecord::FLAGS) & !LOCKED;
        self.data.set(FileRecord::FLAGS, others | u8::from(locked));
    }

    pub(super) fn created(&self) -> Field<MacDate> {
        if self.is_file() { FileRecord::CREATED } else { FolderRecord::CREATED }
    }

    pub(super) fn modified(&self) -> Field<MacDate> {
        if self.is_file() { FileRecord::MODIFIED } else { FolderRecord::MODIFIED }
    }

    fn finder_fields(&self) -> [Field<Bytes>; 2] {
        if self.is_file() {
            [FileRecord::FINDER_INFO, FileRecord::MORE_FINDER_INFO]
        } else {
            [FolderRecord::FINDER_INFO, FolderRecord::MORE_FINDER_INFO]
        }
    }

    pub(super) fn finder_info(&self) -> FinderInfo {
        FinderInfo::from_bytes(
            &self.finder_fields().map(|field| field.raw(&self.data.bytes)).concat(),
        )
    }

    pub(super) fn set_finder_info(&mut self, info: FinderInfo) {
        for (field, half) in self.finder_fields().into_iter().zip(info.0.chunks(16)) {
            self.data.set(field, half.to_vec());
        }
    }
}
