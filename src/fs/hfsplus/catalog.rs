//! Files, folders and links, as the catalog has them.

use super::structures::{CatalogKey, CatalogRecord, FILE, FOLDER, ForkData, IN_LINK_CHAIN, LOCKED};
use super::tree::Row;
use super::volume::{FORK_SIZE, Volume};
use crate::io::read_prefix;
use crate::layout::Stored;
use crate::macintosh::{FinderInfo, names};
use crate::model::{Entry, EntryKind, Finding, Findings, Fork, Node, Result};
use std::ops::ControlFlow;
use unicode_normalization::UnicodeNormalization;

const ROOT_PARENT: u32 = 1;
pub(super) const ROOT: u32 = 2;
const RECORD_SIZE: usize = 88;
/// The folders in which Mac OS X keeps the originals of hard links.
const PRIVATE_FILES: &str = "\0\0\0\0HFS+ Private Data";
const PRIVATE_FOLDERS: &str = ".HFS+ Private Directory Data\r";
const LONGEST_TARGET: usize = 1024;
/// A damaged length is cut to this, so that sums of lengths cannot overflow.
const LARGEST_FORK: u64 = 1 << 44;
/// Higher than the id of any row.
pub(super) const FOLDER_IDS: u64 = 1 << 48;

impl Row {
    pub(super) fn name(&self) -> String {
        names::swap_separators(self.key.get(CatalogKey::NAME).nfc().collect())
    }

    pub(super) fn catalog_id(&self) -> u32 {
        self.data.get(CatalogRecord::ID)
    }

    pub(super) fn is_file(&self) -> bool {
        self.data.get(CatalogRecord::KIND) == FILE
    }

    pub(super) fn is_folder(&self) -> bool {
        self.data.get(CatalogRecord::KIND) == FOLDER
    }

    pub(super) fn is_locked(&self) -> bool {
        self.data.get(CatalogRecord::FLAGS) & LOCKED != 0
    }

    pub(super) fn finder_info(&self) -> FinderInfo {
        FinderInfo::from_bytes(CatalogRecord::FINDER_INFO.raw(&self.data.bytes))
    }

    pub(super) fn fork(&self, fork: Fork) -> Stored {
        let start = RECORD_SIZE + if fork == Fork::Data { 0 } else { FORK_SIZE };
        self.data.part(start..start + FORK_SIZE)
    }

    fn has_codes(&self, codes: &[u8]) -> bool {
        self.is_file() && self.finder_info().0.starts_with(codes)
    }

    /// The originals of linked files show under their links. Those of folders show where they are.
    fn is_hidden(&self) -> bool {
        self.key.get(CatalogKey::PARENT) == ROOT
            && match self.key.get(CatalogKey::NAME).as_str() {
                PRIVATE_FILES => true,
                PRIVATE_FOLDERS => self.data.get(CatalogRecord::ENTRIES) == 0,
                _ => false,
            }
    }
}

impl Volume {
    fn rows_in(&self, folder: u32, findings: &mut Findings) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        let scanned = self.catalog.scan(
            |key| key.get(CatalogKey::PARENT) < folder,
            |row| {
                if row.key.get(CatalogKey::PARENT) != folder {
                    return Ok(ControlFlow::Break(()));
                }
                let size = RECORD_SIZE + if row.is_file() { 2 * FORK_SIZE } else { 0 };
                match row.data.get(CatalogRecord::KIND) {
                    FILE | FOLDER if row.data.bytes.len() >= size && !row.name().is_empty() => {
                        rows.push(row)
                    }
                    3 | 4 => {}
                    _ => findings
                        .push(Finding::damage(row.data.range(), "a catalog record makes no sense")),
                }
                Ok(ControlFlow::Continue(()))
            },
        );
        findings.absorb(scanned)?;
        Ok(rows)
    }

    pub(super) fn children(&self, folder: &Entry, findings: &mut Findings) -> Result<Vec<Row>> {
        let mut rows =
            self.rows_in(u32::try_from(folder.node.id ^ FOLDER_IDS).unwrap_or(0), findings)?;
        rows.retain(|row| !row.is_hidden());
        Ok(rows)
    }

    pub(super) fn root_row(&self) -> Result<Row> {
        let mut findings = Findings::default();
        match self.rows_in(ROOT_PARENT, &mut findings)?.into_iter().find(Row::is_folder) {
            Some(root) => Ok(root),
            None => {
                findings.require_sound()?;
                Err(self.catalog.fault(self.catalog.header.range(), "has lost the top folder"))
            }
        }
    }

    /// The row that has the contents of a hard link to a file.
    fn original(&self, link: &Row) -> Result<Row> {
        if self.originals.get().is_none() {
            let mut ignored = Findings::default();
            let private =
                self.rows_in(ROOT, &mut ignored)?.into_iter().find(|it| it.name() == PRIVATE_FILES);
            let rows = private.map(|it| self.rows_in(it.catalog_id(), &mut ignored)).transpose()?;
            let files = rows.into_iter().flatten().filter(Row::is_file);
            self.originals.get_or_init(|| files.map(|row| (row.name(), row.id)).collect());
        }
        let name = format!("iNode{}", link.data.get(CatalogRecord::SPECIAL));
        let lost = || {
            Finding::damage(link.data.place(CatalogRecord::SPECIAL), "the link's original is lost")
        };
        self.catalog.row(*self.originals.get().and_then(|all| all.get(&name)).ok_or_else(lost)?)
    }

    /// An entry's id is that of its row, or for a folder comes from its catalog ID. In
    /// the place of a parent it has the row that describes it, which for a link is the original's.
    pub(super) fn entry(&self, own: &Row, findings: &mut Findings) -> Result<Entry> {
        let original = own.has_codes(b"hlnkhfs+").then(|| findings.absorb(self.original(own)));
        let original = original.transpose()?.flatten();
        let row = original.as_ref().unwrap_or(own);
        let id = if row.is_file() { own.id } else { FOLDER_IDS + u64::from(row.catalog_id()) };
        let mut entry =
            Entry::new(own.name(), EntryKind::Dir, Node { id, parent: row.id, name: Vec::new() });
        entry.modified = Some(row.data.get(CatalogRecord::MODIFIED).timestamp());
        if row.has_codes(b"fdrpMACS") && row.data.get(CatalogRecord::FLAGS) & IN_LINK_CHAIN != 0 {
            entry.kind = EntryKind::HardLink;
            entry.target =
                Some(format!("{PRIVATE_FOLDERS}/dir_{}", row.data.get(CatalogRecord::SPECIAL)));
        } else if row.has_codes(b"slnkrhap") {
            let text =
                self.contents(row.catalog_id(), Fork::Data, &row.fork(Fork::Data), findings)?;
            entry.kind = EntryKind::SoftLink;
            entry.target =
                Some(String::from_utf8_lossy(&read_prefix(&text, LONGEST_TARGET)?).into());
        } else if row.is_file() {
            entry.kind = EntryKind::File;
            entry.size = Some(row.fork(Fork::Data).get(ForkData::LENGTH).min(LARGEST_FORK));
            entry.resource_size =
                Some(row.fork(Fork::Resource).get(ForkData::LENGTH).min(LARGEST_FORK));
        }
        row.finder_info().describe(&mut entry, row.is_locked());
        Ok(entry)
    }
}
