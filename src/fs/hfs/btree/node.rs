//! One node of a B-tree.

use crate::layout::{Bytes, Codec, Stored, U8, U16, U32, at, structure};
use crate::macintosh::btree::Descriptor;
use std::ops::Range;

pub(in crate::fs::hfs) const SIZE: usize = 512;
const DESCRIPTOR: usize = 14;

structure! {
    /// The rest of the header record.
    HeaderEnd {
        /// Not used.
        RESERVED: Bytes = at(44).bytes(76),
    }
}

/// A record's key with its length byte, and its data, which starts at the next even offset.
pub(in crate::fs::hfs) fn split(record: &[u8]) -> (&[u8], &[u8]) {
    let length = usize::from(U8::read(record)) + 1;
    (
        record.get(..length).unwrap_or(record),
        record.get(length.next_multiple_of(2)..).unwrap_or_default(),
    )
}

pub(super) fn join(key: &[u8], data: &[u8]) -> Vec<u8> {
    let mut record = key.to_vec();
    record.resize(key.len().next_multiple_of(2), 0);
    record.extend(data);
    record
}

/// Whether these records fit into one node, together with their offsets.
pub(super) fn fit(records: &[Vec<u8>]) -> bool {
    DESCRIPTOR + 2 + records.iter().map(|record| record.len() + 2).sum::<usize>() <= SIZE
}

#[derive(Clone)]
pub(in crate::fs::hfs) struct Node {
    pub(in crate::fs::hfs) number: u32,
    pub(in crate::fs::hfs) stored: Stored,
}

impl Node {
    pub(super) fn blank(number: u32, kind: u8, height: u8) -> Self {
        let mut stored = Stored { offset: 0, bytes: vec![0; SIZE] };
        stored.set(Descriptor::KIND, kind);
        stored.set(Descriptor::HEIGHT, height);
        Self { number, stored }
    }

    pub(super) fn len(&self) -> usize {
        self.stored.get(Descriptor::RECORDS).into()
    }

    pub(super) fn next(&self) -> u32 {
        self.stored.get(Descriptor::NEXT)
    }

    fn start(&self, index: usize) -> usize {
        U16::read(self.stored.bytes.get(SIZE.saturating_sub(2 * index + 2)..).unwrap_or_default())
            .into()
    }

    /// Whether the records lie in order between the descriptor and the offsets.
    pub(super) fn is_well_formed(&self) -> bool {
        self.start(0) == DESCRIPTOR
            && self.start(self.len()) + 2 * self.len() + 2 <= SIZE
            && (0..self.len()).all(|index| self.start(index) < self.start(index + 1))
    }

    pub(super) fn range(&self, index: usize) -> Range<usize> {
        self.start(index)..self.start(index + 1)
    }

    pub(super) fn record(&self, index: usize) -> &[u8] {
        self.stored.bytes.get(self.range(index)).filter(|_| index < self.len()).unwrap_or_default()
    }

    pub(super) fn key(&self, index: usize) -> &[u8] {
        split(self.record(index)).0
    }

    /// The node that a record of an index node leads to.
    pub(super) fn child(&self, index: usize) -> u32 {
        U32::read(split(self.record(index)).1)
    }

    /// Where a record lies on the disk.
    pub(super) fn place(&self, index: usize) -> Range<u64> {
        let range = self.range(index);
        self.stored.offset + range.start as u64..self.stored.offset + range.end as u64
    }

    pub(super) fn records(&self) -> Vec<Vec<u8>> {
        (0..self.len()).map(|index| self.record(index).to_vec()).collect()
    }

    /// The records must [`fit`].
    pub(super) fn set_records(&mut self, records: &[Vec<u8>]) {
        let bytes = &mut self.stored.bytes;
        bytes.truncate(DESCRIPTOR);
        let mut starts = Vec::with_capacity(records.len() + 1);
        for record in records {
            starts.push(bytes.len());
            bytes.extend(record);
        }
        starts.push(bytes.len());
        bytes.resize(SIZE.saturating_sub(2 * starts.len()), 0);
        bytes.extend(
            starts.iter().rev().flat_map(|&start| u16::try_from(start).unwrap_or(0).to_be_bytes()),
        );
        self.stored.set(Descriptor::RECORDS, u16::try_from(records.len()).unwrap_or(0));
    }
}
