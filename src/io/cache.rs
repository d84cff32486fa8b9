//! Spares a slow source the many small reads that a file system makes.

use super::source::require_range;
use super::{Backing, Source, clamp};
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::rc::Rc;

/// Small enough that a folder whose entries are scattered over a disk is cheap to list.
const CHUNK: u64 = 16 << 10;
/// Read-ahead doubles up to this many chunks while the reads keep moving forward.
const MOST_AHEAD: u64 = 16;
const CHUNKS_PER_GENERATION: usize = 512;
/// Reads of this size are file contents, which are seldom wanted twice.
const BULK: usize = 128 << 10;

pub(crate) struct Cache {
    source: Rc<dyn Source>,
    state: RefCell<State>,
}

/// A chunk that is used moves to `young`. When that is full it replaces `old`, whose chunks go.
#[derive(Default)]
struct State {
    young: HashMap<u64, Rc<[u8]>>,
    old: HashMap<u64, Rc<[u8]>>,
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
        Self { source, state: RefCell::default() }
    }

    fn chunk(&self, index: u64) -> io::Result<Rc<[u8]>> {
        let mut state = self.state.borrow_mut();
        if let Some(chunk) = state.young.get(&index) {
            return Ok(chunk.clone());
        }
        if let Some(chunk) = state.old.remove(&index) {
            state.keep(index, chunk.clone());
            return Ok(chunk);
        }
        state.ahead = if index == state.next { (state.ahead * 2).clamp(1, MOST_AHEAD) } else { 1 };
        let start = index * CHUNK;
        let mut bytes = vec![0; clamp((self.size() - start).min(state.ahead * CHUNK))];
        self.source.read_at(start, &mut bytes)?;
        state.next = index + state.ahead;
        let mut chunks = bytes.chunks(clamp(CHUNK)).map(Rc::<[u8]>::from);
        let wanted = chunks.next().ok_or(io::ErrorKind::UnexpectedEof)?;
        state.keep(index, wanted.clone());
        for (later, chunk) in (index + 1..).zip(chunks) {
            state.keep(later, chunk);
        }
        Ok(wanted)
    }
}

impl Source for Cache {
    fn size(&self) -> u64 {
        self.source.size()
    }

    fn read_at(&self, mut offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
        require_range(self.size(), offset, buffer.len() as u64)?;
        if buffer.len() >= BULK {
            return self.source.read_at(offset, buffer);
        }
        while !buffer.is_empty() {
            let chunk = self.chunk(offset / CHUNK)?;
            let (_, available) = chunk.split_at(clamp(offset % CHUNK));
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
