//! Keeps the edits apart from the image, so that they can outlast the program.

mod format;

use super::Disk;
use crate::io::{Source, Window, clamp, read_up_to};
use crate::model::{Error, Result};
use crc::{CRC_64_XZ, Crc};
use format::Step;
use std::rc::Rc;

/// So much of the start of the disk, and of each range that was written, goes into the fingerprint.
const SAMPLE: u64 = 4096;

impl Disk {
    /// One edit, counted from 0, as bytes: what it wrote, and none of the file that was opened. The
    /// parts of the edits in force, one after another, are a journal for [`Self::replay`].
    ///
    /// The other edits do not add to its cost. This fails if it comes to more than 32 MiB.
    pub fn journal_part(&self, step: usize) -> Result<Vec<u8>> {
        let (size, writes) = self.steps.change(step)?.result();
        let steps = [Step { label: self.steps.label(step).into(), size, writes }];
        format::write(&steps, &*self.file, || self.fingerprint(&steps))
    }

    /// What each edit in a journal did. This fails unless the journal is whole, was made from this
    /// very disk, and the disk has no edits yet.
    pub fn journal_labels(&self, journal: &[u8]) -> Result<Vec<String>> {
        Ok(self.steps_in(journal)?.into_iter().map(|step| step.label).collect())
    }

    /// Makes the edits of a journal again, each as a step of undo.
    pub fn replay(&mut self, journal: &[u8]) -> Result<()> {
        for Step { label, size, writes } in self.steps_in(journal)? {
            if size != self.image.size() {
                self.image.resize(size);
            }
            let disk = Window::whole(&self.image);
            let written = writes.into_iter().try_for_each(|(start, rope)| {
                let length = rope.size();
                disk.write_from(start, &(Rc::new(rope) as _), 0, length)
            });
            self.conclude(written.map(|()| (label, ())), true)?;
        }
        Ok(())
    }

    fn steps_in(&self, mut journal: &[u8]) -> Result<Vec<Step>> {
        if !self.steps.is_at_start() {
            return Err(Error::Invalid("the disk has other edits already; undo them first".into()));
        }
        let mut all = Vec::new();
        while !journal.is_empty() {
            let (steps, fingerprint) = format::read(&mut journal, &self.file)?;
            if self.fingerprint(&steps)? != fingerprint {
                return Err(Error::Invalid(
                    "the edits were made on another image, or it has changed since".into(),
                ));
            }
            all.extend(steps);
        }
        Ok(all)
    }

    /// Covers what the steps build on: the bitmap, the folders and the counts that they overwrite.
    fn fingerprint(&self, steps: &[Step]) -> Result<u64> {
        let (disk, crc) = (&*self.opened, Crc::<u64>::new(&CRC_64_XZ));
        let mut digest = crc.digest();
        digest.update(&[self.file.size(), disk.size()].map(u64::to_be_bytes).concat());
        let written =
            steps.iter().flat_map(|step| &step.writes).map(|(start, rope)| (*start, rope.size()));
        for (start, length) in [(0, SAMPLE)].into_iter().chain(written) {
            digest.update(&read_up_to(disk, start, clamp(length.min(SAMPLE)))?);
        }
        Ok(digest.finalize())
    }
}
