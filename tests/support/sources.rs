//! Images that are too large to hold in memory.

use diskloupe::Source;
use std::cell::Cell;
use std::io;
use std::rc::Rc;

/// Counts what is read from a source, and hides which parts of it are zeros, as a file does.
pub struct Metered {
    source: Rc<dyn Source>,
    pub bytes_read: Cell<u64>,
}

impl Metered {
    pub fn new(source: Rc<dyn Source>) -> Rc<Self> {
        Rc::new(Self { source, bytes_read: Cell::new(0) })
    }
}

impl Source for Metered {
    fn size(&self) -> u64 {
        self.source.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.bytes_read.set(self.bytes_read.get() + buffer.len() as u64);
        self.source.read_at(offset, buffer)
    }
}

/// Zeros, but for a few parts at their offsets.
pub struct Sparse {
    size: u64,
    parts: Vec<(u64, Vec<u8>)>,
}

impl Sparse {
    pub fn new(size: u64, parts: impl IntoIterator<Item = (u64, Vec<u8>)>) -> Rc<Self> {
        Rc::new(Self { size, parts: parts.into_iter().collect() })
    }
}

impl Source for Sparse {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        buffer.fill(0);
        for (start, bytes) in &self.parts {
            let from = offset.max(*start);
            let end = (offset + buffer.len() as u64).min(start + bytes.len() as u64);
            if from < end {
                let part = &bytes[(from - start) as usize..(end - start) as usize];
                buffer[(from - offset) as usize..][..part.len()].copy_from_slice(part);
            }
        }
        Ok(())
    }
}

pub fn same_bytes(a: &dyn Source, b: &dyn Source) -> bool {
    const CHUNK: usize = 256 << 10;
    let (mut left, mut right) = (vec![0; CHUNK], vec![0; CHUNK]);
    a.size() == b.size()
        && (0..a.size()).step_by(CHUNK).all(|offset| {
            let length = (a.size() - offset).min(CHUNK as u64) as usize;
            a.read_at(offset, &mut left[..length]).unwrap();
            b.read_at(offset, &mut right[..length]).unwrap();
            left[..length] == right[..length]
        })
}
