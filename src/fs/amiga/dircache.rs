//! The directory cache of DOS4 and DOS5: a folder's entries, summarised in a few blocks. The hash
//! chains stay the truth.

use super::block::{Block, CACHE, Loaded};
use super::header::{Folder, Header, Kind, Member};
use super::volume::{Volume, bad_pointer};
use crate::layout::{Bytes, Codec, Counted, U8, U16, U32, at, structure};
use crate::model::{Finding, Findings, Result, Severity};
use std::collections::HashSet;

structure! {
    /// One block of a folder's cache.
    CacheBlock {
        /// The folder that is summarised.
        FOLDER: Block = at(8).points_to("header block"),
        /// How many records this block holds.
        COUNT: U32 = at(12),
        /// The next block of the same folder's cache.
        NEXT: Block = at(16).points_to("directory cache block"),
        /// One record for each entry, back to back, and then room for more.
        RECORDS: Bytes = at(24).until_last(0),
    }

    /// A copy of what a listing shows of one entry.
    CacheRecord {
        /// The entry's header.
        HEADER: Block = at(0).points_to("header block"),
        /// A file's length in bytes, and otherwise 0.
        SIZE: U32 = at(4),
        /// The entry's protection bits.
        PROTECTION: U32 = at(8).hex(),
        /// The entry's owner.
        USER: U16 = at(12),
        /// The owner's group.
        GROUP: U16 = at(14),
        /// The day on which the entry last changed, counted from 1978.
        DAYS: U16 = at(16),
        /// The minute of that day.
        MINUTES: U16 = at(18),
        /// The fiftieths of a second within that minute.
        TICKS: U16 = at(20),
        /// The last byte of the header's kind.
        KIND: U8 = at(22).hex(),
        /// The entry's name. Its comment follows.
        NAME: Counted = at(23).until_last(0),
    }
}

/// The record that describes an entry as it is now.
pub(super) fn record_for(header: &Header) -> Vec<u8> {
    let (name, comment) = (header.name(), header.inline_comment());
    let after_name = CacheRecord::NAME.range(usize::MAX).start + 1 + name.len();
    let mut record = vec![0; (after_name + 1 + comment.len()).next_multiple_of(2)];
    let date = header.get(header.date_field());
    // The Amiga leaves a hard link's size at 0, but other tools fill it in, in both places.
    let sized = matches!(header.kind, Kind::File | Kind::FileLink);
    let size = if sized { header.get(Member::SIZE) } else { 0 };
    CacheRecord::HEADER.set(&mut record, header.number);
    CacheRecord::SIZE.set(&mut record, size);
    CacheRecord::PROTECTION.set(&mut record, header.get(Member::PROTECTION));
    for (field, value) in [
        (CacheRecord::USER, header.get(Member::USER).into()),
        (CacheRecord::GROUP, header.get(Member::GROUP).into()),
        (CacheRecord::DAYS, date.days),
        (CacheRecord::MINUTES, date.minutes),
        (CacheRecord::TICKS, date.ticks),
    ] {
        field.set(&mut record, u16::try_from(value).unwrap_or(u16::MAX));
    }
    CacheRecord::KIND.set(&mut record, (header.kind as i8).cast_unsigned());
    CacheRecord::NAME.set(&mut record, name);
    Counted::write(record.get_mut(after_name..).unwrap_or_default(), comment);
    record
}

/// The length of the record that `bytes` start with.
fn record_length(bytes: &[u8]) -> Option<usize> {
    let name = CacheRecord::NAME.range(usize::MAX).start;
    let comment = name + 1 + usize::from(*bytes.get(name)?);
    Some((comment + 1 + usize::from(*bytes.get(comment)?)).next_multiple_of(2))
}

pub(super) fn records(block: &Loaded) -> Result<Vec<Vec<u8>>> {
    let mut rest = CacheBlock::RECORDS.raw(&block.bytes);
    let mut next = |_| {
        let (record, after) = rest.split_at_checked(record_length(rest)?)?;
        rest = after;
        Some(record.to_vec())
    };
    let records: Option<Vec<_>> = (0..block.get(CacheBlock::COUNT)).map(&mut next).collect();
    let message =
        || format!("the records of directory cache block {} run past its end", block.number);
    Ok(records.ok_or_else(|| Finding::damage(block.place(CacheBlock::COUNT), message()))?)
}

/// Puts these records into a block, unless they do not fit.
pub(super) fn set_records(block: &mut Loaded, records: &[Vec<u8>]) -> bool {
    let bytes = records.concat();
    let fits = bytes.len() <= CacheBlock::RECORDS.raw(&block.bytes).len();
    if fits {
        block.set(CacheBlock::COUNT, u32::try_from(records.len()).unwrap_or(0));
        block.set(CacheBlock::RECORDS, bytes);
    }
    fits
}

impl Volume {
    /// A folder's cache blocks, up to the first broken link.
    pub(super) fn cache_blocks(
        &self,
        folder: &Header,
        findings: &mut Findings,
    ) -> Result<Vec<Loaded>> {
        let (mut blocks, mut visited) = (Vec::<Loaded>::new(), HashSet::new());
        loop {
            let (from, pointer) =
                blocks.last().map_or((&folder.block, Folder::CACHE), |it| (it, CacheBlock::NEXT));
            let Some(number) = from.get(pointer).some() else { return Ok(blocks) };
            if !visited.insert(number) {
                findings.push(bad_pointer(from, pointer, "was met before: a loop"));
                return Ok(blocks);
            }
            let block = self.follow(from, pointer, (CACHE, "directory cache"), findings);
            let Some(block) = findings.absorb(block)? else { return Ok(blocks) };
            let wrong = "is the cache of another folder";
            findings.extend(block.mismatch(
                CacheBlock::FOLDER,
                folder.number,
                Severity::Damage,
                wrong,
            ));
            blocks.push(block);
        }
    }
}
