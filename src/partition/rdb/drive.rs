//! A whole table in memory, and the ways to change its lists.

use super::blocks::{self, BadBlocks, END, FileSystemHeader, Head, Link, Listed, RigidDisk};
use super::lists::Lists;
use crate::io::{Window, clamp};
use crate::layout::{Field, Stored};
use crate::model::{Error, Findings, Result, counted};
use std::collections::BTreeSet;

pub(super) struct Handler {
    pub(super) header: Stored,
    pub(super) code: Vec<Stored>,
}

pub(super) struct Drive {
    pub(super) disk: Window,
    pub(super) block_size: u64,
    pub(super) rigid: Stored,
    pub(super) partitions: Vec<Stored>,
    pub(super) handlers: Vec<Handler>,
    pub(super) start_up_code: Vec<Stored>,
    pub(super) bad_blocks: Vec<Stored>,
    /// The blocks that the table uses, or that stand in for bad ones.
    used: BTreeSet<u64>,
}

impl Drive {
    pub(super) fn read(disk: &Window) -> Result<Self> {
        let findings = &mut Findings::default();
        let rigid = super::find(disk, findings)?
            .ok_or_else(|| Error::Invalid("the disk has no Rigid Disk Block".into()))?;
        let mut lists = Lists::new(disk, &rigid, findings);
        let partitions = lists.follow(&rigid, RigidDisk::PARTITION_LIST, *b"PART", findings)?;
        let mut handlers = Vec::new();
        for header in lists.follow(&rigid, RigidDisk::FILE_SYSTEM_LIST, *b"FSHD", findings)? {
            handlers.push(Handler {
                code: lists.follow(&header, FileSystemHeader::CODE, *b"LSEG", findings)?,
                header,
            });
        }
        let start_up_code = lists.follow(&rigid, RigidDisk::DRIVE_INIT, *b"LSEG", findings)?;
        let bad_blocks = lists.follow(&rigid, RigidDisk::BAD_BLOCK_LIST, *b"BADB", findings)?;
        let block_size = lists.block_size;
        let mut used: BTreeSet<_> =
            lists.offsets().chain([rigid.offset]).map(|offset| offset / block_size).collect();
        used.extend(
            bad_blocks
                .iter()
                .flat_map(bad_pairs)
                .flat_map(|(bad, good)| [bad, good])
                .map(u64::from),
        );
        Ok(Self {
            disk: disk.clone(),
            block_size,
            rigid,
            partitions,
            handlers,
            start_up_code,
            bad_blocks,
            used,
        })
    }

    pub(super) fn number(&self, block: &Stored) -> u32 {
        u32::try_from(block.offset / self.block_size).unwrap_or(END)
    }

    /// Writes a block with a fresh checksum, and with its usual length if it claims an impossible one.
    pub(super) fn store(&self, mut block: Stored) -> Result<()> {
        if blocks::summed(&block.bytes).is_none() {
            let longs = match &block.get(Head::ID) {
                b"LSEG" => block.bytes.len() / 4,
                b"BADB" => 6,
                _ => 64,
            };
            block.set(Head::SUMMED_LONGS, u32::try_from(longs).unwrap_or(64));
        }
        if let Some(checksum) = blocks::summed(&block.bytes).map(blocks::checksum) {
            block.set(Head::CHECKSUM, checksum);
        }
        self.disk.write(block.offset, block.bytes)
    }

    /// Empty blocks of one kind in the table's own area. `purpose` names them in an error.
    pub(super) fn allocate(
        &mut self,
        id: [u8; 4],
        count: usize,
        purpose: &str,
    ) -> Result<Vec<Stored>> {
        let starts = self
            .partitions
            .iter()
            .filter_map(|it| super::partition::extent(&it.bytes))
            .map(|(start, _)| start);
        let end = (u64::from(self.rigid.get(RigidDisk::LAST_TABLE_BLOCK)) + 1)
            .min(starts.chain([self.disk.size()]).min().unwrap_or(0) / self.block_size);
        // A block before the RDSK block may belong to another system's table.
        let first =
            u64::from(self.rigid.get(RigidDisk::FIRST_TABLE_BLOCK).max(self.number(&self.rigid)));
        let free: Vec<_> =
            (first..end).filter(|block| !self.used.contains(block)).take(count).collect();
        if free.len() < count {
            let needed = counted(count as u64, "block");
            return Err(Error::Invalid(format!(
                "{purpose} needs {needed} in the partition table's area, which has {} free",
                free.len()
            )));
        }
        self.used.extend(&free);
        let highest = free.last().and_then(|&it| u32::try_from(it).ok()).unwrap_or(0);
        self.rigid.set(
            RigidDisk::HIGHEST_USED_BLOCK,
            highest.max(self.rigid.get(RigidDisk::HIGHEST_USED_BLOCK)),
        );
        let blank = |number: u64| {
            let mut block =
                Stored { offset: number * self.block_size, bytes: vec![0; clamp(self.block_size)] };
            block.set(Head::ID, id);
            block.set(Head::SUMMED_LONGS, 64);
            block.set(Head::HOST_ID, self.rigid.get(Head::HOST_ID));
            block.set(Listed::NEXT, END);
            block
        };
        Ok(free.into_iter().map(blank).collect())
    }

    pub(super) fn release(&mut self, block: &Stored) -> Result<()> {
        self.used.remove(&(block.offset / self.block_size));
        self.disk.write_zeros(block.offset, self.block_size)
    }

    /// Writes these blocks as a list, and gives the number of the first.
    pub(super) fn store_list(&self, list: &[Stored]) -> Result<u32> {
        list.iter().rev().try_fold(END, |next, block| {
            let mut block = block.clone();
            block.set(Listed::NEXT, next);
            let number = self.number(&block);
            self.store(block).map(|()| number)
        })
    }

    /// The same for a list that starts in the RDSK block.
    pub(super) fn store_list_at(&mut self, head: Field<Link>, list: &[Stored]) -> Result<()> {
        let first = self.store_list(list)?;
        self.rigid.set(head, first);
        self.store(self.rigid.clone())
    }
}

/// Each faulty block that a block lists, with its replacement.
pub(super) fn bad_pairs(block: &Stored) -> Vec<(u32, u32)> {
    BadBlocks::PAIRS
        .get(blocks::summed(&block.bytes).unwrap_or_default())
        .as_chunks()
        .0
        .iter()
        .map(|&[bad, good]| (bad, good))
        .collect()
}
