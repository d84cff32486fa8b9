//! Spares a slow source the many small reads that a file system makes.

use super::source::{require_range, scratch};
use super::{Backing, Source, clamp};
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::rc::Rc;

/// Small enough that a folder whose entries are scattered over a disk is cheap to list.
const LARGEST_CHUNK: u64 = 16 << 10;
/// Read-ahead doubles up to this many chunks while the reads keep moving forward.
const MOST_AHEAD: u64 = 16;
const CHUNKS_PER_GENERATION: usize = 1024;
/// A region of this many chunks is read whole once its misses have cost as much as that would.
const REGION: u64 = 256;
/// Work that filled one region tends to go on in the next, so a neighbour is given so many misses.
/// One that was read before is not, or jumping about would read a region each time.
const HEAD_START: u64 = 4;
const MOST_REGIONS: usize = 1024;
/// Until this much was read, nothing is read by regions. So a first look at a disk stays cheap.
const FIRST_LOOK: u64 = 2 << 20;

pub(crate) struct Cache {
    source: Rc<dyn Source>,
    read_cost: u64,
    chunk_size: u64,
    state: RefCell<State>,
}

/// A chunk that is used moves to `young`. When that is full it replaces `old`, whose chunks go.
#[derive(Default)]
struct State {
    young: HashMap<u64, Rc<[u8]>>,
    old: HashMap<u64, Rc<[u8]>>,
    /// How often each region has missed since it was last read whole, and whether it ever was.
    misses: HashMap<u64, (u64, bool)>,
    buffer: Vec<u8>,
    total_read: u64,
    next: u64,
    ahead: u64,
}

impl State {
    fn keep(&mut self, index: u64, chunk: Rc<[u8]>) {
        if self.young.len() >= CHUNKS_PER_GENERATION {
            self.old = std::mem::take(&mut self.young);
        }
        self.young.insert(index, chunk);
    }
}

impl Cache {
    pub(crate) fn new(source: Rc<dyn Source>) -> Self {
        let read_cost = source.read_cost().max(512);
        let chunk_size = read_cost.min(LARGEST_CHUNK);
        Self { source, read_cost, chunk_size, state: RefCell::default() }
    }

    /// The chunk with this index. The caller will want `count` in a row.
    fn chunk(&self, index: u64, count: u64) -> io::Result<Rc<[u8]>> {
        let state = &mut *self.state.borrow_mut();
        if let Some(chunk) = state.young.get(&index) {
            return Ok(chunk.clone());
        }
        if let Some(chunk) = state.old.remove(&index) {
            state.keep(index, chunk.clone());
            return Ok(chunk);
        }
        let indexes = self.worth_reading(state, index, count);
        let (start, end) = (indexes.start * self.chunk_size, indexes.end * self.chunk_size);
        let (mut buffer, length) =
            (std::mem::take(&mut state.buffer), end.min(self.size()) - start);
        let bytes = scratch(&mut buffer, clamp(length));
        self.source.read_at(start, bytes)?;
        (state.next, state.total_read) = (indexes.end, state.total_read + length);
        let mut wanted = None;
        for (at, chunk) in indexes.zip(bytes.chunks(clamp(self.chunk_size)).map(Rc::<[u8]>::from)) {
            wanted = wanted.or_else(|| (at == index).then(|| chunk.clone()));
            state.keep(at, chunk);
        }
        state.buffer = buffer;
        Ok(wanted.ok_or(io::ErrorKind::UnexpectedEof)?)
    }

    /// The chunks to read, now that the one at `index` has missed.
    fn worth_reading(&self, state: &mut State, index: u64, count: u64) -> Range<u64> {
        let region = index / REGION;
        if state.misses.len() > MOST_REGIONS {
            state.misses.clear();
        }
        let (misses, was_read) = state.misses.entry(region).or_default();
        *misses += 1;
        let is_hot = misses.saturating_mul(self.read_cost) > REGION * self.chunk_size;
        if is_hot && state.total_read > FIRST_LOOK {
            (*misses, *was_read) = (0, true);
            for neighbour in [region.saturating_sub(1), region + 1] {
                if let (misses, false) = state.misses.entry(neighbour).or_default() {
                    *misses += HEAD_START;
                }
            }
            return region * REGION..(region + 1) * REGION;
        }
        state.ahead = if index == state.next { (state.ahead * 2).clamp(1, MOST_AHEAD) } else { 1 };
        index..index + state.ahead.max(count)
    }
}

impl Source for Cache {
    fn size(&self) -> u64 {
        self.source.size()
    }

    fn read_at(&self, mut offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
        let end = offset.saturating_add(buffer.len() as u64);
        require_range(self.size(), offset, buffer.len() as u64)?;
        // Such a read repays its cost, and is a file's contents, which are seldom wanted twice.
        if buffer.len() as u64 / 2 >= self.read_cost {
            return self.source.read_at(offset, buffer);
        }
        while !buffer.is_empty() {
            let index = offset / self.chunk_size;
            let chunk = self.chunk(index, end.div_ceil(self.chunk_size) - index)?;
            let (_, available) = chunk.split_at(clamp(offset % self.chunk_size));
            let (part, rest) = buffer.split_at_mut(available.len().min(buffer.len()));
            part.copy_from_slice(available.split_at(part.len()).0);
            offset += part.len() as u64;
            buffer = rest;
        }
        Ok(())
    }

    fn backing(&self, offset: u64) -> Backing<'_> {
        Backing::Other { source: &*self.source, offset, length: self.size().saturating_sub(offset) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Each byte tells its own offset apart from its neighbours'.
    struct Counting {
        cost: u64,
        reads: RefCell<Vec<usize>>,
    }

    const SIZE: u64 = (40 << 20) + 123;

    fn byte_at(offset: u64) -> u8 {
        (offset % 251).try_into().unwrap()
    }

    impl Source for Counting {
        fn size(&self) -> u64 {
            SIZE
        }

        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
            require_range(SIZE, offset, buffer.len() as u64)?;
            self.reads.borrow_mut().push(buffer.len());
            buffer.iter_mut().zip(offset..).for_each(|(byte, at)| *byte = byte_at(at));
            Ok(())
        }

        fn read_cost(&self) -> u64 {
            self.cost
        }
    }

    fn read(cost: u64, ranges: impl IntoIterator<Item = (u64, usize)>) -> Vec<usize> {
        let source = Rc::new(Counting { cost, reads: RefCell::default() });
        let cache = Cache::new(source.clone());
        for (offset, length) in ranges {
            let mut bytes = vec![0; length.min(clamp(SIZE - offset))];
            cache.read_at(offset, &mut bytes).unwrap();
            assert!(bytes.iter().zip(offset..).all(|(&byte, at)| byte == byte_at(at)));
        }
        source.reads.take()
    }

    #[test]
    fn dense_reads_of_a_costly_source_become_a_few_large_ones() {
        let backwards = || (0..1000).rev().map(|number| (number * 40_000, 512));
        let (costly, cheap) = (read(1 << 20, backwards()), read(1024, backwards()));
        assert!(costly.len() < 150, "{}", costly.len());
        assert!(costly.iter().take(100).all(|&length| length <= 32 << 10));
        assert!(cheap.iter().sum::<usize>() <= 1000 * 2048);
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(24))]
        #[test]
        fn any_reads_give_the_sources_bytes(
            cost in prop::sample::select(vec![0, 3000, 64 << 10, 512 << 10]),
            ranges in prop::collection::vec((SIZE - (9 << 20)..SIZE, 0..200_000usize), 1..80),
        ) {
            read(cost, ranges);
        }
    }
}
