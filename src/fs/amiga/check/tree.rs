//! Walks every folder and file, and notes which blocks they use.

use super::cache;
use super::links::Links;
use crate::fs::amiga::bitmap::BlockSet;
use crate::fs::amiga::block::{Block, COMMENT};
use crate::fs::amiga::file::BlockList;
use crate::fs::amiga::header::{CommentBlock, Header, Kind, LongNames, Member};
use crate::fs::amiga::name;
use crate::fs::amiga::volume::Volume;
use crate::model::{Finding, Findings, Job, Result, Severity};
use std::collections::HashSet;

/// A folder that the walk has met. Paths are put together only for findings.
struct Met {
    block: Block,
    name: String,
    parent: usize,
}

struct Walk<'a> {
    volume: &'a Volume,
    used: BlockSet,
    count: u64,
    links: Links,
    unsorted: bool,
}

/// The blocks of the root and of all that is below it. The bitmap's own are not among them.
pub(in crate::fs::amiga) fn blocks_in_use(
    volume: &Volume,
    findings: &mut Findings,
    job: Job,
) -> Result<BlockSet> {
    let mut walk = Walk {
        volume,
        used: volume.empty_set()?,
        count: 0,
        links: Links::default(),
        unsorted: false,
    };
    walk.used.set(volume.shape.root, true);
    let total =
        u64::from(volume.shape.blocks).saturating_sub(volume.free_blocks(u64::MAX)?.unwrap_or(0));
    let mut folders = vec![Met { block: volume.shape.root, name: String::new(), parent: 0 }];
    let mut current = 0;
    while let Some(folder) = folders.get(current) {
        let folder = volume.header(folder.block)?;
        let children =
            findings.about(|| path(&folders, current, None), |it| walk.folder(&folder, it))?;
        for (slot, header) in children {
            job.step(walk.count.min(total), total)?;
            let name = header.shown_name();
            let place = || path(&folders, current, Some(&name));
            let is_new = findings.about(place, |it| walk.entry(&folder, slot, &header, it))?;
            if is_new && header.kind == Kind::Folder {
                folders.push(Met { block: header.number, name, parent: current });
            }
        }
        current += 1;
    }
    walk.links.check(findings);
    Ok(walk.used)
}

fn path(folders: &[Met], mut index: usize, name: Option<&str>) -> String {
    let mut names: Vec<&str> = name.into_iter().collect();
    while let Some(folder) = folders.get(index).filter(|_| index > 0) {
        names.push(&folder.name);
        index = folder.parent;
    }
    names.reverse();
    names.join("/")
}

impl Walk<'_> {
    /// Marks blocks as used, and says whether all of them were still free.
    fn claim(&mut self, blocks: impl IntoIterator<Item = Block>, findings: &mut Findings) -> bool {
        let mut shared = None;
        for block in blocks.into_iter().filter(|&block| self.volume.unreachable(block).is_none()) {
            self.count += 1;
            if !self.used.set(block, true) {
                shared.get_or_insert(block);
            }
        }
        findings.extend(shared.map(|block| {
            Finding::damage(self.volume.place_of(block, 1), format!("block {block} is used twice"))
        }));
        shared.is_none()
    }

    fn folder(&mut self, folder: &Header, findings: &mut Findings) -> Result<Vec<(usize, Header)>> {
        let children = self.volume.children(folder, findings)?;
        let mut names = HashSet::new();
        for (_, header) in &children {
            if !names.insert(name::fold(&header.name(), self.volume.dos_type)) {
                let message = format!("two entries are called \"{}\"", header.shown_name());
                findings.push(Finding::damage(header.name_place(), message));
            }
        }
        let descending = children
            .iter()
            .zip(children.iter().skip(1))
            .find(|(a, b)| a.0 == b.0 && a.1.number > b.1.number);
        if let Some(((_, header), _)) =
            descending.filter(|_| self.volume.dos_type.is_fast() && !self.unsorted)
        {
            self.unsorted = true;
            let message =
                "hash chains are not in the order of their blocks, as the Amiga's FFS keeps them";
            findings.push(Finding::oddity(header.place(Member::NEXT_IN_CHAIN), message));
        }
        if self.volume.dos_type.has_cache() {
            let blocks = self.volume.cache_blocks(folder, findings)?;
            self.claim(blocks.iter().map(|block| block.number), findings);
            cache::check(self.volume, folder, &blocks, &children, findings)?;
        }
        Ok(children)
    }

    /// Says whether this is the first time that the entry is met.
    fn entry(
        &mut self,
        folder: &Header,
        slot: usize,
        header: &Header,
        findings: &mut Findings,
    ) -> Result<bool> {
        if !self.claim([header.number], findings) {
            return Ok(false);
        }
        findings.extend(header.mismatch(
            Member::PARENT,
            folder.number,
            Severity::Damage,
            "names the wrong parent",
        ));
        findings.extend(self.name_fault(slot, header));
        if let Some(number) = header.comment_block() {
            let block = self.volume.follow(
                header,
                LongNames::COMMENT_BLOCK,
                (COMMENT, "comment"),
                findings,
            );
            if let Some(block) = findings.absorb(block)? {
                self.claim([number], findings);
                let wrong = "is the comment of another entry";
                findings.extend(block.mismatch(
                    CommentBlock::OWNER,
                    header.number,
                    Severity::Damage,
                    wrong,
                ));
            }
        }
        self.links.note(header);
        if header.kind == Kind::File {
            self.file(header, findings)?;
        }
        Ok(true)
    }

    fn name_fault(&self, slot: usize, header: &Header) -> Option<Finding> {
        let name = header.name();
        let (_, right_slot) = self.volume.hash(&name);
        if name.is_empty() {
            Some(Finding::damage(header.name_place(), "the entry has no name"))
        } else if right_slot != slot {
            let message =
                "the entry is in the wrong hash slot, so an Amiga lists it but cannot open it";
            Some(Finding::damage(header.name_place(), message).values(right_slot, slot))
        } else {
            let message = "the name has a \"/\" or \":\", so no Amiga path can reach it";
            name.iter()
                .any(|byte| b"/:".contains(byte))
                .then(|| Finding::oddity(header.name_place(), message))
        }
    }

    fn file(&mut self, header: &Header, findings: &mut Findings) -> Result<()> {
        let mut blocks = self.volume.file_blocks(header, findings)?;
        let alone = self.claim(blocks.all(), findings);
        if let (true, Some(&first)) = (self.volume.dos_type.is_fast(), blocks.data.first()) {
            let wrong = "misstates the file's first data block";
            findings.extend(header.mismatch(BlockList::FIRST_DATA, first, Severity::Oddity, wrong));
        }
        // Reading shared blocks once for each file would let a small disk take very long.
        if alone {
            self.volume.verify_data(header, &mut blocks.data, findings)?;
        }
        Ok(())
    }
}
