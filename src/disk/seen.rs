//! Bounds a walk by what is really on the disk. Its size is no bound, since a small wrapper can
//! claim terabytes.

use crate::model::Entry;
use std::collections::HashSet;

/// Cross-linked folders list the same entries over and over. A few such folders are still read.
const MOST_REPEATS: u32 = 100_000;

/// The entries that a walk has listed, and the folders that it has opened.
#[derive(Default)]
pub(super) struct Seen {
    entries: HashSet<(u32, u64)>,
    opened: HashSet<(u32, u64)>,
    repeats: u32,
}

impl Seen {
    /// Says whether the entry is new.
    pub(super) fn insert(&mut self, volume: u32, entry: &Entry) -> bool {
        let is_new = self.entries.insert((volume, entry.node.id));
        self.repeats = self.repeats.saturating_add((!is_new).into());
        is_new
    }

    /// Says whether the folder is opened for the first time. A walk that shows each place where a
    /// folder is listed opens it in the first that it visits, which need not be the first listed.
    pub(super) fn open(&mut self, volume: u32, folder: &Entry) -> bool {
        self.opened.insert((volume, folder.node.id))
    }

    /// Whether to open no more folders.
    pub(super) fn is_endless(&self) -> bool {
        self.repeats > MOST_REPEATS
    }
}
