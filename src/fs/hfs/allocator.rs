//! Gives out allocation blocks in as few pieces as it can, and takes them back.

use super::bitmap::Bitmap;
use super::extent::Extent;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Allocator {
    pub(super) bitmap: Bitmap,
    /// How many blocks can be given out.
    pub(super) free: u32,
    /// The last block, which never is: Apple's checker cuts off any fork that reaches it.
    last: u32,
    /// The runs of free blocks: their lengths by their starts, and the same by length.
    runs: BTreeMap<u32, u32>,
    by_length: BTreeSet<(u32, u32)>,
}

impl Allocator {
    pub(super) fn new(bitmap: Bitmap, blocks: u16) -> Self {
        let last = u32::from(blocks.saturating_sub(1));
        let mut allocator =
            Self { bitmap, free: 0, last, runs: BTreeMap::new(), by_length: BTreeSet::new() };
        let mut start = 0;
        for block in 0..=last {
            if block == last || allocator.bitmap.is_used(block) {
                allocator.add_run(start, block - start);
                start = block + 1;
            }
        }
        allocator
    }

    /// The free blocks as the volume counts them.
    pub(super) fn unused(&self) -> u32 {
        self.free + u32::from(!self.bitmap.is_used(self.last))
    }

    fn add_run(&mut self, start: u32, length: u32) {
        if length > 0 {
            self.runs.insert(start, length);
            self.by_length.insert((length, start));
            self.free += length;
        }
    }

    fn remove_run(&mut self, start: u32) -> u32 {
        let length = self.runs.remove(&start).unwrap_or(0);
        self.by_length.remove(&(length, start));
        self.free -= length;
        length
    }

    /// Up to `most` blocks of the free run that starts at `start`, if one does.
    pub(super) fn take_at(&mut self, start: u32, most: u32) -> Option<Extent> {
        let length = self.remove_run(start);
        let count = length.min(most);
        self.add_run(start + count, length - count);
        self.bitmap.mark(start..start + count, true);
        Some(Extent { start: start.try_into().ok()?, count: count.try_into().ok()? })
            .filter(|_| count > 0)
    }

    /// Up to `most` blocks in one piece: from the shortest run that is enough, or else the longest.
    pub(super) fn take_piece(&mut self, most: u32) -> Option<Extent> {
        let &(_, start) = self.by_length.range((most, 0)..).next().or(self.by_length.last())?;
        self.take_at(start, most)
    }

    /// Gives fewer blocks only if there are no more.
    pub(super) fn take(&mut self, mut count: u32) -> Vec<Extent> {
        std::iter::from_fn(|| {
            self.take_piece(count).inspect(|piece| count -= u32::from(piece.count))
        })
        .collect()
    }

    pub(super) fn release(&mut self, extent: Extent) {
        let mut blocks = extent.blocks();
        self.bitmap.mark(blocks.clone(), false);
        blocks.end = blocks.end.min(self.last).max(blocks.start);
        blocks.end += self.remove_run(blocks.end);
        if let Some((&before, &length)) = self.runs.range(..blocks.start).next_back()
            && before + length == blocks.start
        {
            blocks.start -= self.remove_run(before);
        }
        self.add_run(blocks.start, blocks.end - blocks.start);
    }
}
