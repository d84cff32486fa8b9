//! Files, folders and links.

use super::{Finding, Timestamp};
use crate::io::Source;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What an [`Entry`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EntryKind {
    /// A file.
    File,
    /// A folder.
    Dir,
    /// A second name for a file or folder on the same volume.
    HardLink,
    /// A stored path, which may lead anywhere or nowhere.
    SoftLink,
}

/// How many folders deep a walk goes, or a path is traced, since a damaged disk can nest without
/// end. No real disk comes near this, and no host could store the paths.
pub(crate) const DEEPEST: usize = 256;

/// How a file system finds an entry again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Node {
    /// Unique on the volume. Zero is no entry.
    pub(crate) id: u64,
    /// The id of its folder, where the id alone does not lead to it.
    pub(crate) parent: u64,
    /// Its name as it is stored, where the id alone does not lead to it.
    pub(crate) name: Vec<u8>,
}

/// One row of a folder. It stands for its file until the next edit, and only in the process that
/// listed it: a copy made through serde keeps the public fields alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The name as text. It never holds a `/`, and as part of a path it finds this entry again.
    /// It may hold control characters: see [`printable`](crate::printable).
    pub name: String,
    /// What it is.
    pub kind: EntryKind,
    /// The length of its data. Only entries whose content can be read have one.
    pub size: Option<u64>,
    /// The length of its resource fork.
    pub resource_size: Option<u64>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
    /// Its flags in the machine's own shorthand, such as `----rwed`.
    pub flags: String,
    /// Its comment, unless that is empty.
    pub comment: Option<String>,
    /// A Macintosh file's type code.
    pub file_type: Option<String>,
    /// A Macintosh file's creator code.
    pub creator: Option<String>,
    /// For a hard link, the original's path from the root. For a soft link, the stored text.
    pub target: Option<String>,
    #[serde(skip)]
    pub(crate) node: Node,
}

impl Entry {
    pub(crate) fn new(name: String, kind: EntryKind, node: Node) -> Self {
        Self {
            name,
            kind,
            size: None,
            resource_size: None,
            modified: None,
            flags: String::new(),
            comment: None,
            file_type: None,
            creator: None,
            target: None,
            node,
        }
    }

    /// Whether it can be listed: a folder, or a hard link to one.
    pub fn opens_as_folder(&self) -> bool {
        match self.kind {
            EntryKind::Dir => true,
            EntryKind::HardLink => self.size.is_none() && self.target.is_some(),
            EntryKind::File | EntryKind::SoftLink => false,
        }
    }
}

/// What could be read of a folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Listing {
    /// The folder's path, as the volume spells it and with hard links followed.
    pub path: String,
    /// Its entries, by name.
    pub entries: Vec<Entry>,
    /// The damage met on the way. With any, entries may be missing.
    pub damage: Vec<Finding>,
}

/// One of the two parts of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fork {
    /// The content, on every machine.
    Data,
    /// The second part of a Macintosh file. Other files have an empty one.
    Resource,
}

/// What could be read of a fork.
#[non_exhaustive]
pub struct Content {
    /// The bytes, read on demand. Later edits do not change them.
    pub bytes: Rc<dyn Source>,
    /// The damage met on the way. With any, the bytes may be wrong or too few.
    pub damage: Vec<Finding>,
}
