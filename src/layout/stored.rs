//! A structure's bytes, together with the place on the disk that they came from.

use super::{Codec, Field, FieldInfo, Record};
use crate::io::Window;
use crate::model::Result;
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Stored {
    /// Where the bytes start on the disk.
    pub(crate) offset: u64,
    pub(crate) bytes: Vec<u8>,
}

impl Window {
    /// Reads a structure, which must be all there.
    pub(crate) fn stored(&self, offset: u64, length: usize) -> Result<Stored> {
        Ok(Stored { offset: self.absolute(offset), bytes: self.read(offset, length)? })
    }

    /// Reads as much of a structure as there is. The fields that it lacks read as zeros.
    pub(crate) fn stored_up_to(&self, offset: u64, length: usize) -> Result<Stored> {
        Ok(Stored { offset: self.absolute(offset), bytes: self.read_up_to(offset, length)? })
    }

    /// Reads bytes that are given by their place on the disk.
    pub(crate) fn stored_at(&self, bytes: Range<u64>) -> Result<Stored> {
        self.stored(
            bytes.start.saturating_sub(self.absolute(0)),
            crate::io::clamp(bytes.end - bytes.start),
        )
    }
}

impl Stored {
    #[inline]
    pub(crate) fn get<C: Codec>(&self, field: Field<C>) -> C::Value {
        field.get(&self.bytes)
    }

    #[inline]
    pub(crate) fn set<C: Codec>(&mut self, field: Field<C>, value: C::Value) {
        field.set(&mut self.bytes, value);
    }

    /// Where it lies on the disk.
    pub(crate) fn range(&self) -> Range<u64> {
        self.offset..self.offset + self.bytes.len() as u64
    }

    /// As much of a range of its bytes as there is.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let bytes = self.bytes.get(range.start..range.end.min(self.bytes.len()));
        Self { offset: self.offset + range.start as u64, bytes: bytes.unwrap_or_default().into() }
    }

    /// The structures of one size that fill it from `start` on.
    pub(crate) fn rows(&self, start: usize, size: usize) -> impl Iterator<Item = Self> {
        let count = self.bytes.len().saturating_sub(start) / size;
        (start..).step_by(size).take(count).map(move |start| self.part(start..start + size))
    }

    /// Where a field lies on the disk.
    pub(crate) fn place<C: Codec>(&self, field: Field<C>) -> Range<u64> {
        let range = field.range(self.bytes.len());
        self.offset + range.start as u64..self.offset + range.end as u64
    }

    pub(crate) fn record(&self, title: impl Into<String>, tables: &[&[FieldInfo]]) -> Record {
        Record::decode(title, self.offset, &self.bytes, tables)
    }
}
