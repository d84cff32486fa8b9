//! Checks who has which allocation blocks, and holds that against the bitmap.

use crate::fs::hfs::bitmap::Bitmap;
use crate::fs::hfs::catalog::ForkFields;
use crate::fs::hfs::extent::{self, Extent, ExtentRecord, ForkId, KEY_SIZE, PER_RECORD};
use crate::fs::hfs::item::Item;
use crate::fs::hfs::mdb::Mdb;
use crate::fs::hfs::volume::{Volume, short_fork};
use crate::layout::Stored;
use crate::model::{Finding, Findings, Fork, Result, Severity, counted};
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) struct Space<'a> {
    volume: &'a Volume,
    used: Bitmap,
    /// The records of the extents tree that no fork has claimed yet.
    overflow: BTreeMap<ForkId, Vec<Stored>>,
}

impl<'a> Space<'a> {
    pub(super) fn new(volume: &'a Volume, mdb: &Stored, findings: &mut Findings) -> Self {
        let mut space =
            Self { volume, used: Bitmap::empty(volume.area.blocks), overflow: BTreeMap::new() };
        let extents = mdb.get(Mdb::EXTENTS_EXTENTS);
        space.claim(&extents, mdb.place(Mdb::EXTENTS_EXTENTS), findings);
        findings.extend(space.size_fault(
            &extents,
            mdb.get(Mdb::EXTENTS_SIZE),
            mdb.place(Mdb::EXTENTS_SIZE),
        ));
        space
    }

    pub(super) fn note_overflow(&mut self, record: &[u8], offset: u64) {
        self.overflow
            .entry(ForkId::of(record))
            .or_default()
            .push(Stored { offset, bytes: record.to_vec() });
    }

    /// The catalog and the bad blocks.
    pub(super) fn claim_own(&mut self, mdb: &Stored, findings: &mut Findings) {
        let place = mdb.place(Mdb::CATALOG_EXTENTS);
        let extents =
            self.claim_fork(ForkId::CATALOG, mdb.get(Mdb::CATALOG_EXTENTS), place, findings);
        findings.extend(self.size_fault(
            &extents,
            mdb.get(Mdb::CATALOG_SIZE),
            mdb.place(Mdb::CATALOG_SIZE),
        ));
        for record in self.overflow.remove(&ForkId::BAD_BLOCKS).unwrap_or_default() {
            self.claim(
                &record.get(ExtentRecord::EXTENTS),
                record.place(ExtentRecord::EXTENTS),
                findings,
            );
        }
    }

    pub(super) fn claim_file(&mut self, file: &Item, findings: &mut Findings) {
        for fields in [Fork::Data, Fork::Resource].map(ForkFields::of) {
            let data = &file.data;
            let extents = self.claim_fork(
                fields.id(file.id()),
                data.get(fields.extents),
                data.place(fields.extents),
                findings,
            );
            let (length, held) =
                (u64::from(data.get(fields.length)), self.volume.area.bytes_in(&extents));
            if length > held {
                findings.push(short_fork(data.place(fields.length), length, held));
            } else {
                findings.extend(self.size_fault(
                    &extents,
                    data.get(fields.allocated),
                    data.place(fields.allocated),
                ));
            }
        }
    }

    /// A fork may have more blocks than it says, since they are given out in clumps.
    fn size_fault(&self, extents: &[Extent], size: u32, place: Range<u64>) -> Option<Finding> {
        let held = self.volume.area.bytes_in(extents);
        let severity = if held < size.into() { Severity::Damage } else { Severity::Oddity };
        let fault = || Finding::damage(place, "a fork's allocated size is not that of its blocks");
        (held != u64::from(size)).then(|| fault().values(held, size).graded(severity))
    }

    fn claim_fork(
        &mut self,
        fork: ForkId,
        mut extents: Vec<Extent>,
        place: Range<u64>,
        findings: &mut Findings,
    ) -> Vec<Extent> {
        self.claim(&extents, place, findings);
        let mut before = extent::total(&extents);
        for record in self.overflow.remove(&fork).unwrap_or_default() {
            let found = record.get(ExtentRecord::BLOCKS_BEFORE);
            if u32::from(found) != before
                || !extents.len().is_multiple_of(PER_RECORD)
                || record.bytes.len() != KEY_SIZE + 12
            {
                let message = "a record of the extents tree does not follow on from the fork's earlier pieces";
                findings.push(
                    Finding::damage(record.place(ExtentRecord::BLOCKS_BEFORE), message)
                        .values(before, found),
                );
            }
            let more = record.get(ExtentRecord::EXTENTS);
            self.claim(&more, record.place(ExtentRecord::EXTENTS), findings);
            before = before.saturating_add(extent::total(&more));
            extents.extend(more);
        }
        extents
    }

    /// Stops at the first block that is taken, so that no disk can make the work quadratic.
    fn claim(&mut self, extents: &[Extent], place: Range<u64>, findings: &mut Findings) {
        for blocks in extents.iter().map(|extent| extent.blocks()) {
            if blocks.end > self.volume.area.blocks.into() {
                findings.push(Finding::damage(
                    place.clone(),
                    format!("block {} lies outside the volume", blocks.end - 1),
                ));
                continue;
            }
            let shared = blocks.clone().find(|&block| self.used.is_used(block));
            self.used.mark(blocks.start..shared.unwrap_or(blocks.end), true);
            findings.extend(shared.map(|block| {
                Finding::damage(
                    self.volume.area.place_of(block..block + 1),
                    format!("block {block} is used twice"),
                )
            }));
        }
    }

    pub(super) fn check(self, mdb: &Stored, findings: &mut Findings) -> Result<()> {
        for (fork, record) in
            self.overflow.iter().filter_map(|(fork, records)| Some((fork, records.first()?)))
        {
            let message = format!(
                "the extents tree has pieces of the file with the ID {}, which does not exist",
                fork.file
            );
            findings.push(Finding::damage(record.place(ExtentRecord::FILE_ID), message));
        }
        let (bitmap, blocks) = (self.volume.read_bitmap()?, 0..u32::from(self.volume.area.blocks));
        for (used, severity, wrong) in [
            (
                true,
                Severity::Damage,
                "in use but marked as free, so new files would overwrite data",
            ),
            (
                false,
                Severity::Oddity,
                "marked as used without belonging to any file, which only wastes space",
            ),
        ] {
            let is_wrong =
                |block: &u32| self.used.is_used(*block) == used && bitmap.is_used(*block) != used;
            let Some(first) = blocks.clone().find(is_wrong) else { continue };
            let count = blocks.clone().filter(is_wrong).count() as u64;
            let message = format!("{}, from block {first} on: {wrong}", counted(count, "block"));
            findings.push(
                Finding::damage(self.volume.area.place_of(first..first + 1), message)
                    .graded(severity),
            );
        }
        let (free, found) =
            (blocks.filter(|&block| !bitmap.is_used(block)).count(), mdb.get(Mdb::FREE_BLOCKS));
        if free != usize::from(found) {
            let fault = Finding::damage(
                mdb.place(Mdb::FREE_BLOCKS),
                "the volume misstates the number of free blocks",
            );
            findings.push(fault.values(free, found));
        }
        Ok(())
    }
}
