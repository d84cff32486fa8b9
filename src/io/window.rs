//! The part of an image that one partition table or file system may touch.

use super::extents::Extent;
use super::{Overlay, Rope, Source, clamp};
use crate::model::{Error, Result};
use std::rc::Rc;

/// A range of an image. Offsets count from its start, and nothing outside it can be reached.
/// It may claim more bytes than a truncated image has.
#[derive(Clone)]
pub(crate) struct Window {
    image: Rc<Overlay>,
    start: u64,
    size: u64,
}

impl Window {
    pub(crate) fn whole(image: &Rc<Overlay>) -> Self {
        Self { image: image.clone(), start: 0, size: image.size() }
    }

    pub(crate) fn part(&self, start: u64, size: u64) -> Self {
        Self { image: self.image.clone(), start: self.absolute(start), size }
    }

    /// The size that the window claims.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    /// How many of its bytes the image really holds.
    pub(crate) fn present(&self) -> u64 {
        self.image.size().saturating_sub(self.start).min(self.size)
    }

    /// Turns an offset in the window into one on the disk.
    pub(crate) fn absolute(&self, offset: u64) -> u64 {
        self.start.saturating_add(offset)
    }

    pub(crate) fn holds(&self, offset: u64, length: u64) -> bool {
        offset.checked_add(length).is_some_and(|end| end <= self.present())
    }

    /// Says what a lookup is about to do, for those who watch it.
    pub(crate) fn note(&self, note: impl FnOnce() -> String) {
        self.image.log(|| super::Event::Note(note()));
    }

    fn locate(&self, offset: u64, length: u64) -> Result<u64> {
        if self.holds(offset, length) {
            return Ok(self.absolute(offset));
        }
        Err(Error::OutOfRange {
            needed: self.absolute(offset).saturating_add(length),
            end: self.absolute(self.size).min(self.image.size()),
        })
    }

    pub(crate) fn read(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        let at = self.locate(offset, length as u64)?;
        let mut bytes = vec![0; length];
        self.image.read_at(at, &mut bytes)?;
        Ok(bytes)
    }

    /// Reads as much of a range as there is, which may be nothing.
    pub(crate) fn read_up_to(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        match clamp(self.present().saturating_sub(offset)).min(length) {
            0 => Ok(Vec::new()),
            length => self.read(offset, length),
        }
    }

    /// Adds a range to a rope without reading it. Later edits do not show in the rope.
    pub(crate) fn append_to(&self, rope: &mut Rope, offset: u64, length: u64) -> Result<()> {
        self.image.append_to(rope, self.locate(offset, length)?, length);
        Ok(())
    }

    /// The first `length` bytes of these runs, which are given by their places on the disk. It ends
    /// early where they or the image do.
    pub(crate) fn gather(&self, runs: &[std::ops::Range<u64>], length: u64) -> Result<Rope> {
        let mut rope = Rope::default();
        for run in runs {
            let offset = run.start.saturating_sub(self.start);
            let wanted = (run.end - run.start).min(length - rope.size());
            let held = wanted.min(self.present().saturating_sub(offset));
            if held > 0 {
                self.append_to(&mut rope, offset, held)?;
            }
            if held < run.end - run.start {
                break;
            }
        }
        Ok(rope)
    }

    pub(crate) fn write(&self, offset: u64, bytes: Vec<u8>) -> Result<()> {
        let length = bytes.len() as u64;
        self.put(offset, Extent::of(Rc::new(bytes), 0, length))
    }

    /// Writes a range of another source, which is not read until its bytes are needed. Whatever
    /// lies past the end of the source is written as zeros.
    pub(crate) fn write_from(
        &self,
        offset: u64,
        source: &Rc<dyn Source>,
        start: u64,
        length: u64,
    ) -> Result<()> {
        let available = source.size().saturating_sub(start).min(length);
        self.put(offset, Extent::of(source.clone(), start, available))?;
        self.write_zeros(offset + available, length - available)
    }

    pub(crate) fn write_zeros(&self, offset: u64, length: u64) -> Result<()> {
        self.put(offset, Extent::zeros(length))
    }

    fn put(&self, offset: u64, extent: Extent) -> Result<()> {
        self.image.write(self.locate(offset, extent.length)?, extent);
        Ok(())
    }
}
