//! The records of the catalog, a tree of all files and folders by parent and name.

use super::extent::{Extents, ForkId};
use super::order;
use crate::layout::{Bytes, Counted, Field, U8, U16, U32, at, structure};
use crate::macintosh::MacDate;
use crate::model::Fork;
use std::cmp::Ordering;

/// The parent that the root names.
pub(super) const ABOVE_ROOT: u32 = 1;
pub(super) const ROOT: u32 = 2;
pub(super) const FIRST_USER_ID: u32 = 16;
pub(super) const LONGEST_NAME: usize = 31;

pub(super) const LOCKED: u8 = 0x01;
pub(super) const HAS_THREAD: u8 = 0x02;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Folder = 1,
    File = 2,
    FolderThread = 3,
    FileThread = 4,
}

impl Kind {
    /// Apple's checker insists on these lengths, even for a thread with a short name.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Folder => 70,
            Self::File => 102,
            Self::FolderThread | Self::FileThread => 46,
        }
    }

    pub(super) fn is_thread(self) -> bool {
        matches!(self, Self::FolderThread | Self::FileThread)
    }
}

structure! {
    /// What the catalog is sorted by.
    Key {
        /// The length of the rest of the key. In an index node it is always 37.
        LENGTH: U8 = at(0),
        /// Not used.
        SPARE: U8 = at(1),
        /// The ID of the folder that the entry is in. A thread has the entry's own ID here.
        PARENT: U32 = at(2).points_to("folder"),
        /// The entry's name. A thread has none, so it comes before the folder's entries.
        NAME: Counted = at(6).bytes(32),
    }

    /// How every record begins.
    Head {
        /// What the record describes.
        KIND: U8 = at(0).one_of(&[(1, "folder"), (2, "file"), (3, "folder thread"), (4, "file thread")]),
        /// Not used.
        SPARE: U8 = at(1),
    }

    /// Describes a folder.
    FolderRecord {
        /// Not used by classic Mac OS.
        FLAGS: U16 = at(2).hex(),
        /// How many files and folders are directly in it.
        VALENCE: U16 = at(4),
        /// The folder's ID, which its entries name as their parent.
        ID: U32 = at(6).points_to("thread"),
        /// When the folder was made.
        CREATED: MacDate = at(10),
        /// When an entry was last added or removed.
        MODIFIED: MacDate = at(14),
        /// When the folder was last backed up.
        BACKED_UP: MacDate = at(18),
        /// The place of its window and its icon, and its Finder flags.
        FINDER_INFO: Bytes = at(22).bytes(16),
        /// More for the Finder, such as where its window is scrolled to.
        MORE_FINDER_INFO: Bytes = at(38).bytes(16),
        /// Not used.
        RESERVED: Bytes = at(54).bytes(16),
    }

    /// Describes a file.
    FileRecord {
        /// The file's state.
        FLAGS: U8 = at(2).flags(&[(LOCKED as i64, "locked"), (HAS_THREAD as i64, "has a thread"), (0x80, "in use")]),
        /// Always 0.
        VERSION: U8 = at(3),
        /// The file's type and creator, its Finder flags, and the place of its icon.
        FINDER_INFO: Bytes = at(4).bytes(16),
        /// The file's ID, which aliases and the extents tree know it by.
        ID: U32 = at(20),
        /// Left over from MFS, and always 0.
        DATA_START: U16 = at(24),
        /// The length of the data fork.
        DATA_LENGTH: U32 = at(26),
        /// The bytes in the blocks that the data fork has.
        DATA_ALLOCATED: U32 = at(30),
        /// Left over from MFS, and always 0.
        RESOURCE_START: U16 = at(34),
        /// The length of the resource fork.
        RESOURCE_LENGTH: U32 = at(36),
        /// The bytes in the blocks that the resource fork has.
        RESOURCE_ALLOCATED: U32 = at(40),
        /// When the file was made.
        CREATED: MacDate = at(44),
        /// When the file last changed.
        MODIFIED: MacDate = at(48),
        /// When the file was last backed up.
        BACKED_UP: MacDate = at(52),
        /// More for the Finder, such as the script of the name.
        MORE_FINDER_INFO: Bytes = at(56).bytes(16),
        /// How many bytes the file grows by, or 0 for the volume's usual amount.
        CLUMP_SIZE: U16 = at(72),
        /// The first three pieces of the data fork.
        DATA_EXTENTS: Extents = at(74).points_to("allocation block"),
        /// The first three pieces of the resource fork.
        RESOURCE_EXTENTS: Extents = at(86).points_to("allocation block"),
        /// Always 0.
        RESERVED: U32 = at(98),
    }

    /// Leads from an ID back to the entry's own record, and so from a folder up to its parent.
    ThreadRecord {
        /// Not used.
        RESERVED: Bytes = at(2).bytes(8),
        /// The ID of the folder that the entry is in.
        PARENT: U32 = at(10).points_to("folder"),
        /// The entry's name.
        NAME: Counted = at(14).bytes(32),
    }
}

/// The fields of a file record that describe one fork.
pub(super) struct ForkFields {
    code: u8,
    pub(super) length: Field<U32>,
    pub(super) allocated: Field<U32>,
    pub(super) extents: Field<Extents>,
}

impl ForkFields {
    pub(super) fn of(fork: Fork) -> Self {
        match fork {
            Fork::Data => Self {
                code: 0x00,
                length: FileRecord::DATA_LENGTH,
                allocated: FileRecord::DATA_ALLOCATED,
                extents: FileRecord::DATA_EXTENTS,
            },
            Fork::Resource => Self {
                code: 0xFF,
                length: FileRecord::RESOURCE_LENGTH,
                allocated: FileRecord::RESOURCE_ALLOCATED,
                extents: FileRecord::RESOURCE_EXTENTS,
            },
        }
    }

    pub(super) fn id(&self, file: u32) -> ForkId {
        ForkId { file, fork: self.code }
    }
}

pub(super) fn key(parent: u32, name: &[u8]) -> Vec<u8> {
    let mut key = vec![0; 7 + name.len().min(LONGEST_NAME)];
    let length = u8::try_from(key.len() - 1).unwrap_or(0);
    Key::LENGTH.set(&mut key, length);
    Key::PARENT.set(&mut key, parent);
    Key::NAME.set(&mut key, name.to_vec());
    key
}

pub(super) fn name_in(key: &[u8]) -> &[u8] {
    let Some((&length, name)) = Key::NAME.raw(key).split_first() else { return &[] };
    name.get(..length.into()).unwrap_or(name)
}

pub(super) fn compare(a: &[u8], b: &[u8]) -> Ordering {
    Key::PARENT.get(a).cmp(&Key::PARENT.get(b)).then_with(|| order::compare(name_in(a), name_in(b)))
}

pub(super) fn is_name_cut(record: &[u8]) -> bool {
    let name = Key::NAME.raw(super::btree::split(record).0);
    name.split_first().is_some_and(|(&length, name)| usize::from(length) > name.len())
}
