//! The allocation blocks: the part of a volume that is given out to forks and trees.

use super::extent::{self, Extent};
use super::mdb::Mdb;
use crate::io::{Rope, Window};
use crate::layout::Stored;
use crate::model::Result;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Area {
    pub(super) window: Window,
    /// Where block 0 starts in the volume.
    start: u64,
    pub(super) block_size: u64,
    pub(super) blocks: u16,
}

impl Area {
    pub(super) fn new(window: &Window, mdb: &Stored) -> Self {
        Self {
            window: window.clone(),
            start: u64::from(mdb.get(Mdb::FIRST_BLOCK_SECTOR)) * 512,
            block_size: mdb.get(Mdb::BLOCK_SIZE).into(),
            blocks: mdb.get(Mdb::BLOCKS),
        }
    }

    pub(super) fn offset_of(&self, block: u32) -> u64 {
        self.start + u64::from(block) * self.block_size
    }

    /// Where the last block ends in the volume.
    pub(super) fn end(&self) -> u64 {
        self.offset_of(self.blocks.into())
    }

    /// Where some blocks lie on the disk.
    pub(super) fn place_of(&self, blocks: Range<u32>) -> Range<u64> {
        self.window.absolute(self.offset_of(blocks.start))
            ..self.window.absolute(self.offset_of(blocks.end))
    }

    pub(super) fn bytes_in(&self, extents: &[Extent]) -> u64 {
        u64::from(extent::total(extents)) * self.block_size
    }

    /// Where a byte of a fork lies in the volume.
    pub(super) fn locate(&self, extents: &[Extent], mut offset: u64) -> Option<u64> {
        for extent in extents {
            let length = u64::from(extent.count) * self.block_size;
            if offset < length {
                return Some(self.offset_of(extent.start.into()) + offset);
            }
            offset -= length;
        }
        None
    }

    /// The first `length` bytes of a fork, up to the first block that the image lacks.
    pub(super) fn read(&self, extents: &[Extent], length: u64) -> Result<Rope> {
        let runs: Vec<_> = extents.iter().map(|extent| self.place_of(extent.blocks())).collect();
        self.window.gather(&runs, length)
    }
}
