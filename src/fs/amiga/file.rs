//! Files: a header and its extension blocks list the data blocks.

use super::block::{self, Block, DATA, EXTENSION, Head, Loaded};
use super::header::{Header, Member};
use super::volume::{Volume, bad_pointer};
use crate::io::Rope;
use crate::layout::{Array, Bytes, U32, at, from_end, structure};
use crate::model::{Finding, Findings, Result, Severity, counted};
use std::collections::HashSet;

structure! {
    /// What a file's header and its extension blocks have.
    BlockList {
        /// How many data blocks this block lists.
        COUNT: U32 = at(8),
        /// Not used.
        SPARE_SIZE: U32 = at(12),
        /// In a header, the file's first data block. OFS follows the chain that starts there.
        FIRST_DATA: Block = at(16).points_to("data block"),
        /// The data blocks, filled in from the end: the last slot holds the first of them.
        DATA_BLOCKS: Array<Block> = at(24).until_last(200).points_to("data block"),
        /// The block that carries the list on.
        EXTENSION: Block = from_end(8).points_to("extension block"),
    }

    /// The rest of an extension block.
    Extension {
        /// Not used. A header keeps its name and date here.
        SPARE: Bytes = from_end(200).until_last(12),
        /// The header of the file that this block belongs to.
        OWNER: Block = from_end(12).points_to("header block"),
    }

    /// A data block of the Old File System, which says whose it is. FFS stores bare data.
    OldData {
        /// The header of the file that this block belongs to.
        OWNER: Block = at(4).points_to("header block"),
        /// Which block of the file this is, counting from 1.
        SEQUENCE: U32 = at(8),
        /// How many bytes of data the block holds.
        LENGTH: U32 = at(12),
        /// The file's next data block.
        NEXT: Block = at(16).points_to("data block"),
        /// A piece of the file.
        DATA: Bytes = at(24).until_last(0),
    }
}

pub(super) fn looks_like_old_data(bytes: &[u8]) -> bool {
    Head::TYPE.get(bytes) == DATA && block::is_sealed(bytes)
}

/// The blocks of a file, besides its header.
#[derive(Default)]
pub(super) struct FileBlocks {
    /// In order, with [`Block::NONE`] for each pointer that leads nowhere.
    pub(super) data: Vec<Block>,
    pub(super) extensions: Vec<Block>,
}

impl FileBlocks {
    pub(super) fn all(&self) -> impl Iterator<Item = Block> {
        self.data.iter().chain(&self.extensions).copied()
    }
}

/// Each stretch of consecutive blocks, as its first block and their number.
pub(super) fn runs(blocks: &[Block]) -> impl Iterator<Item = (Block, u64)> {
    let consecutive = |a: &Block, b: &Block| *a != Block::NONE && a.0.checked_add(1) == Some(b.0);
    blocks.chunk_by(consecutive).filter_map(|run| Some((*run.first()?, run.len() as u64)))
}

impl Volume {
    /// The bytes of a file that each data block holds.
    pub(super) fn payload(&self) -> u64 {
        let size = self.shape.block_size;
        (if self.dos_type.is_fast() { size } else { OldData::DATA.range(size).len() }) as u64
    }

    pub(super) fn file_blocks(
        &self,
        header: &Header,
        findings: &mut Findings,
    ) -> Result<FileBlocks> {
        let (mut blocks, mut visited) = (FileBlocks::default(), HashSet::new());
        let mut extension: Option<Loaded> = None;
        loop {
            let list = extension.as_ref().unwrap_or(header);
            self.read_list(list, &mut blocks.data, findings);
            let Some(next) = list.get(BlockList::EXTENSION).some() else { return Ok(blocks) };
            if !visited.insert(next) || blocks.data.len() as u64 > self.shape.blocks.into() {
                findings.push(bad_pointer(list, BlockList::EXTENSION, "makes the file endless"));
                return Ok(blocks);
            }
            let found = self.follow(list, BlockList::EXTENSION, (EXTENSION, "extension"), findings);
            let Some(found) = findings.absorb(found)? else { return Ok(blocks) };
            let wrong = "belongs to another file";
            findings.extend(found.mismatch(
                Extension::OWNER,
                header.number,
                Severity::Damage,
                wrong,
            ));
            blocks.extensions.push(next);
            extension = Some(found);
        }
    }

    pub(super) fn read_list(&self, list: &Loaded, data: &mut Vec<Block>, findings: &mut Findings) {
        let (slots, count) = (self.shape.slots(), list.get(BlockList::COUNT) as usize);
        let pointers = (0..slots).rev().map(|slot| list.slot(BlockList::DATA_BLOCKS, slot));
        if count > slots {
            let message = format!("block {} lists more data blocks than fit into it", list.number);
            let fault = Finding::damage(list.place(BlockList::COUNT), message);
            findings.push(fault.values(format!("at most {slots}"), count));
        }
        let mut first_fault = None;
        for pointer in pointers.take(count) {
            match self.unreachable(list.get(pointer)) {
                None => data.push(list.get(pointer)),
                Some(fault) => {
                    first_fault.get_or_insert_with(|| bad_pointer(list, pointer, fault));
                    data.push(Block::NONE);
                }
            }
        }
        findings.extend(first_fault);
    }

    /// As much of a file as can be found. A block that is lost from its middle reads as zeros.
    pub(super) fn contents(&self, header: &Header, findings: &mut Findings) -> Result<Rope> {
        let mut blocks = self.file_blocks(header, findings)?.data;
        self.contents_of(header, &mut blocks, findings)
    }

    /// The same from a list of data blocks, in which it leaves those that it used.
    pub(super) fn contents_of(
        &self,
        header: &Header,
        blocks: &mut Vec<Block>,
        findings: &mut Findings,
    ) -> Result<Rope> {
        let payload = self.verify_data(header, blocks, findings)?;
        let block_size = self.shape.block_size as u64;
        let (mut rope, mut left) = (Rope::default(), u64::from(header.get(Member::SIZE)));
        let mut append = |first: Block, count: u64| {
            let length = left.min(count * payload);
            left -= length;
            match first.some() {
                Some(first) => {
                    let start = self.shape.offset_of(first) + block_size - payload;
                    self.window.append_to(&mut rope, start, length)
                }
                None => {
                    rope.push_zeros(length);
                    Ok(())
                }
            }
        };
        if payload == block_size {
            runs(blocks).try_for_each(|(first, count)| append(first, count))?;
        } else {
            blocks.iter().try_for_each(|&block| append(block, 1))?;
        }
        Ok(rope)
    }

    /// Holds the data blocks against the file's size, and on OFS against what they say of
    /// themselves. Leaves in `blocks` those that are worth reading, and gives their payload.
    pub(super) fn verify_data(
        &self,
        header: &Header,
        blocks: &mut Vec<Block>,
        findings: &mut Findings,
    ) -> Result<u64> {
        let size = u64::from(header.get(Member::SIZE));
        let mut payload = self.payload();
        if self.lacks_data_headers(header, blocks)? {
            let message = "the file's blocks have no headers, as if FFS had written it";
            findings.push(Finding::oddity(header.place(BlockList::FIRST_DATA), message));
            payload = self.shape.block_size as u64;
        }
        let (needed, listed) = (size.div_ceil(payload), blocks.len() as u64);
        if needed != listed {
            let severity = if listed < needed { Severity::Damage } else { Severity::Oddity };
            let message =
                format!("the number of data blocks does not suit {}", counted(size, "byte"));
            let finding = Finding::damage(header.place(Member::SIZE), message);
            findings.push(finding.values(needed, listed).graded(severity));
        }
        blocks.truncate(crate::io::clamp(needed));
        if payload < self.shape.block_size as u64 {
            self.verify_old_data(header, blocks, findings)?;
        }
        while blocks.last() == Some(&Block::NONE) {
            blocks.pop();
        }
        Ok(payload)
    }

    fn lacks_data_headers(&self, header: &Header, blocks: &[Block]) -> Result<bool> {
        let size = u64::from(header.get(Member::SIZE));
        let suits = |payload| size.div_ceil(payload) == blocks.len() as u64;
        // A bad track wipes every block of a small file, which must not pass for its contents. So
        // the blocks must be too few to hold the file with headers, and all must lack one.
        if suits(self.payload()) || !suits(self.shape.block_size as u64) {
            return Ok(false);
        }
        for block in blocks {
            let Some(block) = block.some() else { return Ok(false) };
            let block = self.load(block)?;
            if block.get(Head::TYPE) == DATA || block.get(OldData::OWNER) == header.number {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where the lists have lost a block, the chain through the data blocks may still have it.
    fn verify_old_data(
        &self,
        header: &Header,
        blocks: &mut Vec<Block>,
        findings: &mut Findings,
    ) -> Result<()> {
        let (size, payload) = (u64::from(header.get(Member::SIZE)), self.payload());
        let mut chained = (header.get(BlockList::FIRST_DATA), header.place(BlockList::FIRST_DATA));
        let mut first_fault = None;
        for (index, sequence) in (0..crate::io::clamp(size.div_ceil(payload))).zip(1u32..) {
            let listed = blocks.get(index).and_then(|block| block.some());
            let number = listed.unwrap_or(chained.0);
            let block =
                self.unreachable(number).is_none().then(|| self.load(number)).transpose()?;
            let is_ours = |block: &Loaded| {
                (block.get(OldData::OWNER), block.get(OldData::SEQUENCE))
                    == (header.number, sequence)
            };
            let Some(block) = block.filter(|block| listed.is_some() || is_ours(block)) else {
                if index >= blocks.len() {
                    break;
                }
                chained.0 = Block::NONE;
                continue;
            };
            match blocks.get_mut(index) {
                Some(slot) => *slot = number,
                None => blocks.push(number),
            }
            let left = size - index as u64 * payload;
            let length = u32::try_from(left.min(payload)).unwrap_or(0);
            let damage = Severity::Damage;
            let faults = [
                block.mismatch(Head::TYPE, DATA, damage, "is no data block"),
                block.checksum_fault(Head::CHECKSUM, "data"),
                block.mismatch(OldData::OWNER, header.number, damage, "belongs to another file"),
                block.mismatch(OldData::SEQUENCE, sequence, damage, "is out of sequence"),
                (chained.0 != number).then(|| {
                    let message = "the chain of data blocks departs from their list";
                    Finding::damage(chained.1.clone(), message).values(number, chained.0)
                }),
                block.mismatch(OldData::LENGTH, length, damage, "has the wrong length"),
            ];
            first_fault = first_fault.or_else(|| faults.into_iter().flatten().next());
            chained = (block.get(OldData::NEXT), block.place(OldData::NEXT));
        }
        findings.extend(first_fault);
        Ok(())
    }
}
