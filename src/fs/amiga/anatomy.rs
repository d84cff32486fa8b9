//! Tells the inspector what each block is.

use super::bitmap::{BitmapBlock, BitmapExtension};
use super::block::{self, Block, Head, Keyed, Loaded};
use super::boot::{self, Boot};
use super::dircache::{self, CacheBlock, CacheRecord};
use super::file::{BlockList, Extension, OldData, runs};
use super::header::{
    ClassicNames, CommentBlock, Folder, Kind, LinkSpare, LongNames, Member, NoList, SoftLink, Tail,
};
use super::root::{ClassicRoot, LongNameRoot, Root};
use super::volume::Volume;
use super::{diagram, name};
use crate::fs::Anatomy;
use crate::layout::{Bytes, Codec, Counted, DecodedField, FieldInfo, Form, Record, Structure};
use crate::model::{Claim, Diagram, Entry, Findings, Floppy, Grid, Purpose, Result, coalesce};
use std::ops::Range;

const BOOT: &str = "Boot block";
const ROOT: &str = "Root block";
const BITMAP: &str = "Bitmap block";
const BITMAP_EXTENSION: &str = "Bitmap extension block";
const FOLDER: &str = "Folder header";
const FILE: &str = "File header";
const HARD_LINK: &str = "Hard link";
const SOFT_LINK: &str = "Soft link";
const EXTENSION: &str = "File extension block";
const CACHE: &str = "Directory cache block";
const COMMENT: &str = "Comment block";
const OLD_DATA: &str = "OFS data block";

pub(crate) fn floppy_of_size(size: u64) -> Option<Floppy> {
    [11, 22]
        .into_iter()
        .find(|sectors| size == sectors * 160 * 512)
        .map(|sectors| Floppy::plain(sectors, 512, 0))
}

impl Anatomy for Volume {
    fn grid(&self) -> Grid {
        let blocks = self.place_of(Block(0), self.shape.blocks);
        let floppy =
            floppy_of_size(blocks.end - blocks.start).filter(|_| self.shape.block_size == 512);
        Grid { unit: self.shape.block_size as u64, noun: "block", blocks, first_number: 0, floppy }
    }

    fn claims(&self, entry: &Entry) -> Result<Vec<Claim>> {
        let (header, ignored) = (self.header_of(entry)?, &mut Findings::default());
        let one = |block, purpose, what| Claim::new(self.place_of(block, 1), purpose, what);
        let mut claims = vec![match header.kind {
            Kind::Root => one(header.number, Purpose::Volume, ROOT),
            Kind::Folder => one(header.number, Purpose::Folder, FOLDER),
            Kind::File => one(header.number, Purpose::Index, FILE),
            Kind::SoftLink => one(header.number, Purpose::Index, SOFT_LINK),
            Kind::FileLink | Kind::FolderLink => one(header.number, Purpose::Index, HARD_LINK),
        }];
        claims.extend(
            header
                .comment_block()
                .filter(|&it| self.unreachable(it).is_none())
                .map(|it| one(it, Purpose::Index, COMMENT)),
        );
        if self.dos_type.has_cache() && header.kind.is_folder() {
            claims.extend(
                self.cache_blocks(&header, ignored)?
                    .iter()
                    .map(|it| one(it.number, Purpose::Folder, CACHE)),
            );
        }
        if header.kind == Kind::Root {
            let reserved = self.place_of(Block(0), self.shape.reserved);
            let boot_end = reserved.end.min(reserved.start + boot::SIZE as u64);
            claims.push(Claim::new(reserved.start..boot_end, Purpose::Boot, BOOT));
            claims.extend(
                (boot_end < reserved.end).then(|| {
                    Claim::new(boot_end..reserved.end, Purpose::Reserved, "Reserved block")
                }),
            );
            let bitmap = ignored.absorb(self.bitmap_blocks())?.unwrap_or_default();
            claims.extend(Claim::pieces(
                coalesce(bitmap.pages.iter().map(|&it| self.place_of(it, 1))),
                Purpose::Allocation,
                BITMAP,
                0,
            ));
            claims.extend(
                bitmap.extensions.iter().map(|&it| one(it, Purpose::Allocation, BITMAP_EXTENSION)),
            );
        }
        if header.kind == Kind::File {
            let blocks = self.file_blocks(&header, ignored)?;
            claims.extend(blocks.extensions.iter().map(|&it| one(it, Purpose::Index, EXTENSION)));
            let stretches = runs(&blocks.data)
                .map(|(first, count)| self.place_of(first, u32::try_from(count).unwrap_or(0)));
            let what = if self.dos_type.is_fast() { "Data block" } else { OLD_DATA };
            let pieces =
                Claim::pieces(stretches, Purpose::Data, what, header.get(Member::SIZE).into());
            claims.extend(pieces.filter(|piece| piece.bytes.start != self.window.absolute(0)));
        }
        Ok(claims)
    }

    fn marked_free(&self) -> Result<Vec<Range<u64>>> {
        Ok(self
            .free_set()?
            .runs_in(self.mapped_blocks())
            .into_iter()
            .map(|run| self.place_of(Block(run.start), run.end - run.start))
            .collect())
    }

    fn explain(&self, claim: &Claim, unit: Range<u64>) -> Result<Vec<Record>> {
        if claim.what == BOOT {
            return Ok(vec![self.boot_record()?]);
        }
        let block = || self.load(self.block_at(unit.start));
        let names =
            if self.dos_type.has_long_names() { LongNames::FIELDS } else { ClassicNames::FIELDS };
        let member = |own: &[&'static [FieldInfo]]| {
            [&[Keyed::FIELDS, Member::FIELDS, names, Tail::FIELDS], own].concat()
        };
        let tables = match claim.what {
            ROOT => return Ok(vec![self.root_record()?]),
            BITMAP => {
                return Ok(vec![self.bitmap_record(&block()?, claim.position_of(unit.start))]);
            }
            BITMAP_EXTENSION => {
                return Ok(vec![block()?.record(claim.what, &[BitmapExtension::FIELDS])]);
            }
            CACHE => return Ok(cache_records(&block()?)),
            OLD_DATA => return Ok(old_data_records(&block()?)),
            FOLDER => member(&[NoList::FIELDS, Folder::FIELDS]),
            FILE => member(&[BlockList::FIELDS]),
            HARD_LINK | SOFT_LINK => member(&[NoList::FIELDS, LinkSpare::FIELDS]),
            EXTENSION => vec![Keyed::FIELDS, BlockList::FIELDS, Extension::FIELDS, Tail::FIELDS],
            COMMENT => vec![Keyed::FIELDS, CommentBlock::FIELDS],
            _ => return Ok(Vec::new()),
        };
        let block = block()?;
        let target =
            (claim.what == SOFT_LINK).then(|| block.record(claim.what, &[SoftLink::FIELDS]));
        Ok([typed_record(&block, claim.what, &tables)].into_iter().chain(target).collect())
    }

    fn target(&self, _kind: &str, number: i64, _: &Claim) -> Result<Option<u64>> {
        let block =
            u32::try_from(number).ok().map(Block).filter(|&it| self.unreachable(it).is_none());
        Ok(block.map(|block| self.place_of(block, 1).start))
    }

    fn diagrams(&self, entry: &Entry) -> Result<Vec<Diagram>> {
        diagram::of(self, &self.header_of(entry)?)
    }
}

fn typed_record(block: &Loaded, title: &str, tables: &[&[FieldInfo]]) -> Record {
    let record = block.record(title, &[&[Head::FIELDS], tables].concat());
    record.verified(
        block.place(Head::CHECKSUM),
        block::checksum(&block.bytes, Head::CHECKSUM),
        block.get(Head::CHECKSUM),
    )
}

impl Volume {
    /// A boot block without code has no checksum to get right.
    pub(super) fn boot_record(&self) -> Result<Record> {
        let boot = boot::read(&self.window)?;
        let record = boot.record(BOOT, &[Boot::FIELDS]);
        Ok(if boot::has_code(&boot) {
            record.verified(
                boot.place(Boot::CHECKSUM),
                boot::checksum(&boot),
                boot.get(Boot::CHECKSUM),
            )
        } else {
            record
        })
    }

    pub(super) fn root_record(&self) -> Result<Record> {
        let rest =
            if self.dos_type.has_long_names() { LongNameRoot::FIELDS } else { ClassicRoot::FIELDS };
        Ok(typed_record(
            &self.load(self.shape.root)?,
            ROOT,
            &[Root::FIELDS, Folder::FIELDS, rest, Tail::FIELDS],
        ))
    }

    /// Says of each longword which blocks it stands for.
    fn bitmap_record(&self, page: &Loaded, position: u64) -> Record {
        let checksum = block::checksum(&page.bytes, BitmapBlock::CHECKSUM);
        let mut record = page.record(BITMAP, &[BitmapBlock::FIELDS]).verified(
            page.place(BitmapBlock::CHECKSUM),
            checksum,
            page.get(BitmapBlock::CHECKSUM),
        );
        let Some(bits) = record.fields.pop() else { return record };
        let first = u64::from(self.shape.reserved)
            + position / self.shape.block_size as u64 * 32 * self.words_per_page() as u64;
        let words = (first..).step_by(32).zip(page.get(BitmapBlock::BITS));
        for (offset, (first, word)) in bits.bytes().step_by(4).zip(words) {
            let (name, value) = match u64::from(self.shape.blocks).checked_sub(first + 1) {
                Some(more) => (
                    format!("blocks {first}–{}", first + more.min(31)),
                    format!("0x{word:08X} ({} free)", (word << (31 - more.min(31))).count_ones()),
                ),
                None => {
                    let rest = offset..bits.bytes().end;
                    record.fields.push(DecodedField::new(
                        BITMAP,
                        "unused",
                        rest,
                        "no blocks".into(),
                        "The volume has no blocks for these bits to stand for.",
                    ));
                    break;
                }
            };
            record.fields.push(DecodedField {
                form: Form::Number,
                ..DecodedField::new(BITMAP, name, offset..offset + 4, value, &bits.meaning)
            });
        }
        record
    }
}

fn old_data_records(block: &Loaded) -> Vec<Record> {
    let data = block.place(OldData::DATA);
    let slack = data.end.min(data.start + u64::from(block.get(OldData::LENGTH)))..data.end;
    let value = Bytes::show(
        block.bytes.get(crate::io::clamp(slack.start - block.offset)..).unwrap_or_default(),
    );
    let slack =
        DecodedField::new(OLD_DATA, "slack", slack, value, "The rest of the file's last block.");
    vec![typed_record(block, OLD_DATA, &[OldData::FIELDS]), Record::of(OLD_DATA, vec![slack])]
}

fn cache_records(block: &Loaded) -> Vec<Record> {
    let mut records = vec![typed_record(block, CACHE, &[Keyed::FIELDS, CacheBlock::FIELDS])];
    let mut offset = block.place(CacheBlock::RECORDS).start;
    for bytes in dircache::records(block).unwrap_or_default() {
        let name = CacheRecord::NAME.get(&bytes);
        let title = format!("Cache record for \"{}\"", name::display(&name));
        let (named, comment) = bytes.split_at(
            (CacheRecord::NAME.range(bytes.len()).start + 1 + name.len()).min(bytes.len()),
        );
        let mut record = Record::decode(&title, offset, named, &[CacheRecord::FIELDS]);
        let place = offset + named.len() as u64..offset + bytes.len() as u64;
        offset = place.end;
        record.fields.push(DecodedField::new(
            &title,
            "comment",
            place,
            Counted::show(comment),
            "The entry's comment, padded to an even length.",
        ));
        records.push(record);
    }
    records
}
