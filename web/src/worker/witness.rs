//! Notices that a file was written in place, which Firefox does not: it reads the new bytes.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hasher};
use std::io;

/// The first reads of an image hold its tables and its volumes' dates, which any write changes.
const MOST_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Witness {
    /// The offset, length and digest of each.
    reads: RefCell<Vec<(u64, usize, u64)>>,
    bytes: Cell<usize>,
}

impl Witness {
    pub fn see(&self, offset: u64, bytes: &[u8]) {
        if bytes.len() <= MOST_BYTES - self.bytes.get() {
            self.bytes.set(self.bytes.get() + bytes.len());
            self.reads.borrow_mut().push((offset, bytes.len(), digest(bytes)));
        }
    }

    /// Whether the reads that it has seen still give the same bytes.
    pub fn confirms(&self, read: impl Fn(u64, &mut [u8]) -> io::Result<()>) -> bool {
        self.reads.borrow().iter().all(|&(offset, length, seen)| {
            let mut bytes = vec![0; length];
            read(offset, &mut bytes).is_ok() && digest(&bytes) == seen
        })
    }
}

fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}
