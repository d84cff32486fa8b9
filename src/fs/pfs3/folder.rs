//! Folders, their entries, and links.

use super::structures::{
    Anode, EXTRA_FIELDS, Extra, FILE, FILE_LINK, FOLDER, FOLDER_LINK, FolderBlock, FolderEntry,
    LARGE_FILES, ROLLOVER, SOFT_LINK,
};
use super::volume::Volume;
use crate::io::{Rope, Source, read_prefix};
use crate::layout::{Codec, Counted, Stored, U16};
use crate::model::{
    DEEPEST, Entry, EntryKind, Finding, Findings, Node, Protection, Result, latin1,
};
use std::collections::HashSet;
use std::rc::Rc;

pub(super) const ROOT_ANODE: u32 = 5;
const ENTRIES_START: usize = 20;
pub(super) const NAME_START: usize = 18;
const EXTRA_WORDS: usize = 11;
const LONGEST_TARGET: usize = 1024;

pub(super) fn display(name: &[u8]) -> String {
    latin1(name).replace('/', "∕")
}

/// Where an entry's comment starts.
pub(super) fn name_end(entry: &[u8]) -> usize {
    NAME_START + FolderEntry::NAME.raw(entry).first().map_or(0, |&length| usize::from(length))
}

pub(super) fn comment(entry: &Stored) -> Vec<u8> {
    Counted::read(entry.bytes.get(name_end(&entry.bytes)..).unwrap_or_default())
}

pub(super) fn entries(block: &Stored, findings: &mut Findings) -> Vec<Stored> {
    let (mut entries, mut start) = (Vec::new(), ENTRIES_START);
    while let Some(&length @ 1..) = block.bytes.get(start) {
        let offset = block.offset + start as u64;
        let bytes = block.bytes.get(start..start + usize::from(length));
        let Some(bytes) = bytes.filter(|it| (NAME_START + 1..it.len()).contains(&name_end(it)))
        else {
            let message = "a folder entry has no name, or does not fit its length or its block";
            findings.push(Finding::damage(offset..offset + 1, message));
            break;
        };
        entries.push(Stored { offset, bytes: bytes.into() });
        start += bytes.len();
    }
    entries
}

impl Volume {
    pub(super) fn folder_blocks(
        &self,
        folder: u32,
        findings: &mut Findings,
    ) -> Result<Vec<Stored>> {
        let (mut blocks, mut seen) = (Vec::new(), HashSet::new());
        for anode in self.chain(folder, findings)? {
            let Some(block) = findings.absorb(self.block(anode.get(Anode::START), "DB"))? else {
                continue;
            };
            if block.get(FolderBlock::FOLDER) == folder && seen.insert(block.offset) {
                blocks.push(block);
            } else {
                let message = "the block belongs to another folder, or is listed twice";
                findings.push(Finding::damage(block.place(FolderBlock::FOLDER), message));
            }
        }
        Ok(blocks)
    }

    pub(super) fn children(&self, folder: u32, findings: &mut Findings) -> Result<Vec<Stored>> {
        let blocks = self.folder_blocks(folder, findings)?;
        Ok(blocks.iter().flat_map(|block| entries(block, findings)).collect())
    }

    /// The last word of an entry has a bit for each word that is stored, going back from there.
    pub(super) fn extra(&self, entry: &Stored) -> Vec<u8> {
        let mut words = entry.bytes.rchunks_exact(2).map(U16::read);
        let mask = words.next().filter(|_| self.has(EXTRA_FIELDS)).unwrap_or(0);
        let word = |bit| if mask >> bit & 1 == 0 { 0 } else { words.next().unwrap_or(0) };
        (0..EXTRA_WORDS).map(word).flat_map(u16::to_be_bytes).collect()
    }

    pub(super) fn protection(&self, entry: &Stored) -> Protection {
        let owner = u32::from(entry.get(FolderEntry::PROTECTION));
        Protection(Extra::PROTECTION.get(&self.extra(entry)) | owner)
    }

    /// The bytes that a file's sectors hold.
    pub(super) fn stored_size(&self, file: &Stored) -> u64 {
        let high = if self.has(LARGE_FILES) { Extra::SIZE_HIGH.get(&self.extra(file)) } else { 0 };
        u64::from(high) << 32 | u64::from(file.get(FolderEntry::SIZE))
    }

    fn size(&self, file: &Stored) -> u64 {
        match file.get(FolderEntry::KIND) {
            ROLLOVER => {
                self.stored_size(file).min(Extra::ROLLOVER_SIZE.get(&self.extra(file)).into())
            }
            _ => self.stored_size(file),
        }
    }

    pub(super) fn contents(&self, file: &Stored, findings: &mut Findings) -> Result<Rope> {
        let (runs, size) =
            (self.runs(file.get(FolderEntry::ANODE), findings)?, self.stored_size(file));
        let rope = self.window.gather(&runs, size)?;
        if rope.size() < size {
            let message = "the file has lost sectors, or the image is truncated";
            let fault = Finding::damage(file.place(FolderEntry::SIZE), message);
            findings.push(fault.values(size, rope.size()));
            return Ok(rope);
        }
        if file.get(FolderEntry::KIND) != ROLLOVER {
            return Ok(rope);
        }
        // A rollover file is a ring, in which new bytes take the place of the oldest.
        let ring: Rc<dyn Source> = Rc::new(rope);
        let twice: Rc<dyn Source> = Rc::new(Rope::joined([ring.clone(), ring]));
        let start = size.min(Extra::ROLLOVER_START.get(&self.extra(file)).into());
        Ok(Rope::part(&twice, start..start + self.size(file)))
    }

    fn child_with(&self, folder: u32, anode: u32) -> Result<Option<Stored>> {
        let mut children = self.children(folder, &mut Findings::default())?.into_iter();
        Ok(children.find(|child| child.get(FolderEntry::ANODE) == anode))
    }

    /// The entry that a hard link stands for and the anode of its folder, or nothing if it is none.
    pub(super) fn original(&self, link: &Stored) -> Result<Option<(Stored, u32)>> {
        let kinds: &[u8] = match link.get(FolderEntry::KIND) {
            FILE_LINK => &[FILE, ROLLOVER],
            FOLDER_LINK => &[FOLDER],
            _ => return Ok(None),
        };
        let folder = self.anode(link.get(FolderEntry::ANODE))?.get(Anode::LENGTH);
        let original = self.child_with(folder, Extra::LINK.get(&self.extra(link)))?;
        let lost =
            || Finding::damage(link.place(FolderEntry::ANODE), "the link's original is lost");
        let original = original.filter(|it| kinds.contains(&it.get(FolderEntry::KIND)));
        Ok(Some((original.ok_or_else(lost)?, folder)))
    }

    fn path(&self, entry: &Stored, mut folder: u32) -> Result<String> {
        let mut path = display(&entry.get(FolderEntry::NAME));
        for _ in 0..DEEPEST {
            if folder == ROOT_ANODE {
                return Ok(path);
            }
            let parent =
                self.block(self.anode(folder)?.get(Anode::START), "DB")?.get(FolderBlock::PARENT);
            let Some(own) = self.child_with(parent, folder)? else { break };
            (path, folder) = (format!("{}/{path}", display(&own.get(FolderEntry::NAME))), parent);
        }
        let message = "the folders above a link's original do not lead to the top";
        Err(Finding::damage(entry.place(FolderEntry::ANODE), message).into())
    }

    /// An entry's id is its anode, and in the place of a parent it has its offset on the disk.
    pub(super) fn entry(&self, stored: &Stored, findings: &mut Findings) -> Result<Entry> {
        let id = stored.get(FolderEntry::ANODE).into();
        let node = Node { id, parent: stored.offset, name: Vec::new() };
        let mut entry = Entry::new(display(&stored.get(FolderEntry::NAME)), EntryKind::File, node);
        entry.modified = Some(stored.get(FolderEntry::MODIFIED));
        entry.flags = self.protection(stored).to_string();
        entry.comment = Some(latin1(&comment(stored))).filter(|it| !it.is_empty());
        match stored.get(FolderEntry::KIND) {
            FOLDER => entry.kind = EntryKind::Dir,
            FILE | ROLLOVER => entry.size = Some(self.size(stored)),
            SOFT_LINK => {
                let runs = self.runs(stored.get(FolderEntry::ANODE), findings)?;
                let text = read_prefix(&self.window.gather(&runs, u64::MAX)?, LONGEST_TARGET)?;
                entry.kind = EntryKind::SoftLink;
                entry.target = text.split(|&byte| byte == 0).next().map(latin1);
            }
            FILE_LINK | FOLDER_LINK => {
                entry.kind = EntryKind::HardLink;
                if let Some((original, folder)) = findings.absorb(self.original(stored))?.flatten()
                {
                    entry.target = findings.absorb(self.path(&original, folder))?;
                    let is_file = original.get(FolderEntry::KIND) != FOLDER;
                    entry.size = is_file.then(|| self.size(&original));
                }
            }
            kind => {
                let message = format!("\"{}\" is of the unknown kind {kind}", entry.name);
                findings.push(Finding::damage(stored.place(FolderEntry::KIND), message));
                entry.size = Some(self.size(stored));
            }
        }
        Ok(entry)
    }

    /// The stored form of an entry other than the root.
    pub(super) fn stored(&self, entry: &Entry) -> Result<Stored> {
        let offset = entry.node.parent;
        let length = self.window.stored_at(offset..offset + 1)?.get(FolderEntry::LENGTH);
        self.window.stored_at(offset..offset + u64::from(length))
    }

    /// The same, but for a hard link that of its original.
    pub(super) fn resolved(&self, entry: &Entry) -> Result<Stored> {
        let stored = self.stored(entry)?;
        Ok(self.original(&stored)?.map_or(stored, |original| original.0))
    }
}
