//! Tells the inspector what each sector is.

use super::btree::{self, Tree};
use super::catalog::{self, FileRecord, FolderRecord, Head, Key, Kind, ROOT, ThreadRecord};
use super::extent::{Extent, ExtentRecord, ForkId};
use super::item::Item;
use super::mdb::{self, Mdb};
use super::volume::{Volume, id_of};
use crate::fs::Anatomy;
use crate::layout::{DecodedField, Record, Structure};
use crate::macintosh::{self, BootBlocks, FinderFields, names};
use crate::model::{Claim, Diagram, Entry, Findings, Fork, Grid, Purpose, Result, coalesce};
use std::ops::{ControlFlow, Range};

const BOOT: &str = "Boot blocks";
const MASTER: &str = "Master directory block";
const SPARE: &str = "Spare master directory block";
const BITMAP: &str = "Volume bitmap";
const CATALOG: &str = "Catalog node";
const OVERFLOW: &str = "Extents tree node";

impl Volume {
    fn stretches(&self, extents: &[Extent]) -> Vec<Range<u64>> {
        let inside = extents.iter().take_while(|it| it.blocks().end <= self.area.blocks.into());
        inside.map(|extent| self.area.place_of(extent.blocks())).collect()
    }

    fn own_claims(&self) -> Result<Vec<Claim>> {
        let window = &self.area.window;
        let at = |offset: u64, length: u64, purpose, what| {
            Claim::new(window.absolute(offset)..window.absolute(offset + length), purpose, what)
        };
        let bitmap = u64::from(self.area.blocks).div_ceil(4096) * 512;
        let mut claims = vec![
            at(0, mdb::OFFSET, Purpose::Boot, BOOT),
            at(mdb::OFFSET, 512, Purpose::Volume, MASTER),
            at(self.bitmap_offset(), bitmap, Purpose::Allocation, BITMAP),
        ];
        claims
            .extend(self.spare_mdb_offset().map(|offset| at(offset, 512, Purpose::Volume, SPARE)));
        claims.extend(Claim::pieces(
            self.stretches(&self.overflow.borrow().extents),
            Purpose::Index,
            OVERFLOW,
            0,
        ));
        claims.extend(Claim::pieces(
            self.stretches(&self.catalog.borrow().extents),
            Purpose::Folder,
            CATALOG,
            0,
        ));
        let scanned = self.overflow.borrow().scan(&ForkId::BAD_BLOCKS.key(0), |record, _| {
            if ForkId::of(record) != ForkId::BAD_BLOCKS {
                return ControlFlow::Break(());
            }
            claims.extend(Claim::pieces(
                self.stretches(&ExtentRecord::EXTENTS.get(record)),
                Purpose::Reserved,
                "Bad block",
                0,
            ));
            ControlFlow::Continue(())
        });
        Findings::default().absorb(scanned)?;
        Ok(claims)
    }

    fn tree_of(&self, claim: &Claim) -> std::cell::Ref<'_, Tree> {
        if claim.what == OVERFLOW { self.overflow.borrow() } else { self.catalog.borrow() }
    }

    fn catalog_key_label(&self, key: &[u8]) -> String {
        match catalog::name_in(key) {
            [] => format!("{}: thread", Key::PARENT.get(key)),
            name => format!("{}: {}", Key::PARENT.get(key), names::display(self.charset, name)),
        }
    }

    /// A catalog record's key, and in a leaf its data.
    fn catalog_records(&self, record: &[u8], offset: u64, is_leaf: bool) -> Vec<Record> {
        let (key, data) = btree::split(record);
        let item = Item::parse(record, offset).filter(|_| is_leaf);
        let shown = |name: &[u8]| format!("\"{}\"", names::display(self.charset, name));
        let title = match &item {
            Some(item) if item.kind.is_thread() => format!("Thread of ID {}", item.parent),
            Some(item) => {
                format!("{} {}", if item.is_file() { "File" } else { "Folder" }, shown(&item.name))
            }
            None => format!("Key {}", self.catalog_key_label(key)),
        };
        let mut records = vec![Record::decode(
            &title,
            offset,
            record.split_at(record.len() - data.len()).0,
            &[Key::FIELDS],
        )];
        let rename = |records: &mut Vec<Record>, name: &[u8]| {
            let fields = records.last_mut().into_iter().flat_map(|record| &mut record.fields);
            fields.filter(|field| field.name == "name").for_each(|field| field.value = shown(name));
        };
        rename(&mut records, catalog::name_in(key));
        let Some(item) = item else { return records };
        let own = match item.kind {
            Kind::Folder => FolderRecord::FIELDS,
            Kind::File => FileRecord::FIELDS,
            Kind::FolderThread | Kind::FileThread => ThreadRecord::FIELDS,
        };
        records.push(item.data.record(&title, &[Head::FIELDS, own]));
        if item.kind.is_thread() {
            rename(&mut records, &item.data.get(ThreadRecord::NAME));
        } else if item.is_file() {
            let (start, bytes) = (
                item.data.place(FileRecord::FINDER_INFO).start,
                FileRecord::FINDER_INFO.raw(&item.data.bytes),
            );
            records.push(Record::decode(&title, start, bytes, &[FinderFields::FIELDS]));
        }
        records
    }

    fn bitmap_record(&self, claim: &Claim, unit: &Range<u64>) -> Result<Record> {
        let sector = self.area.window.stored_at(unit.clone())?;
        let field = |(offset, bytes): (u64, &[u8])| {
            let first = claim.position_of(offset) * 8;
            let used: u32 = bytes.iter().map(|byte| byte.count_ones()).sum();
            let value = format!("{} ({used} used)", crate::layout::Form::Hex.text(bytes));
            let meaning = "A bit for each allocation block, highest bit first. 1 means used.";
            DecodedField::new(
                BITMAP,
                format!("blocks {first}–{}", first + 31),
                offset..offset + 4,
                value,
                meaning,
            )
        };
        let words = unit.clone().step_by(4).zip(sector.bytes.chunks_exact(4));
        let mut fields = vec![DecodedField::new(
            BITMAP,
            "unused",
            unit.clone(),
            String::new(),
            "The volume has no blocks for these bits to stand for.",
        )];
        fields.extend(
            words
                .take_while(|(offset, _)| claim.position_of(*offset) * 8 < self.area.blocks.into())
                .map(field),
        );
        Ok(Record::of(BITMAP, fields))
    }
}

impl Anatomy for Volume {
    fn grid(&self) -> Grid {
        let (blocks, floppy) = (
            self.area.place_of(0..self.area.blocks.into()),
            macintosh::floppy_of_size(self.area.window.size()),
        );
        Grid { unit: 512, noun: "allocation block", blocks, first_number: 0, floppy }
    }

    fn claims(&self, entry: &Entry) -> Result<Vec<Claim>> {
        if id_of(entry) == ROOT {
            return self.own_claims();
        }
        let item = self.item_of(entry)?;
        let mut claims =
            vec![Claim::borrowed(item.key_offset..item.data.range().end, "Catalog record")];
        let forks = [
            (Fork::Data, Purpose::Data, "Data fork", entry.size),
            (Fork::Resource, Purpose::Resource, "Resource fork", entry.resource_size),
        ];
        for (fork, purpose, what, length) in forks.into_iter().filter(|_| item.is_file()) {
            let extents = self.fork_extents(&item, fork, &mut Findings::default())?;
            claims.extend(Claim::pieces(
                self.stretches(&extents),
                purpose,
                what,
                length.unwrap_or(0),
            ));
        }
        Ok(claims)
    }

    fn marked_free(&self) -> Result<Vec<Range<u64>>> {
        let bitmap = self.read_bitmap()?;
        let free = (0..u32::from(self.area.blocks)).filter(|&block| !bitmap.is_used(block));
        Ok(coalesce(free.map(|block| self.area.place_of(block..block + 1))))
    }

    fn explain(&self, claim: &Claim, unit: Range<u64>) -> Result<Vec<Record>> {
        let window = &self.area.window;
        let node = u32::try_from(claim.position_of(unit.start) / 512).unwrap_or(u32::MAX);
        Ok(match claim.what {
            BOOT => vec![window.stored(0, 1024)?.record(BOOT, &[BootBlocks::FIELDS])],
            MASTER | SPARE => vec![window.stored_at(unit)?.record(claim.what, &[Mdb::FIELDS])],
            BITMAP => vec![self.bitmap_record(claim, &unit)?],
            CATALOG => self.tree_of(claim).explain(node, |record, offset, is_leaf| {
                self.catalog_records(record, offset, is_leaf)
            })?,
            OVERFLOW => self.tree_of(claim).explain(node, |record, offset, is_leaf| {
                let title = format!(
                    "Pieces of ID {} after {} blocks",
                    ForkId::of(record).file,
                    ExtentRecord::BLOCKS_BEFORE.get(record)
                );
                vec![Record::decode(
                    title,
                    offset,
                    if is_leaf { record } else { btree::split(record).0 },
                    &[ExtentRecord::FIELDS],
                )]
            })?,
            _ => Vec::new(),
        })
    }

    fn target(&self, kind: &str, number: i64, claim: &Claim) -> Result<Option<u64>> {
        let Ok(number) = u32::try_from(number) else { return Ok(None) };
        Ok(match kind {
            "allocation block" => {
                (number < self.area.blocks.into()).then(|| self.area.place_of(number..number).start)
            }
            "sector" => Some(self.area.window.absolute(u64::from(number) * 512)),
            "folder" => Some(self.folder(number)?.key_offset),
            "thread" => self.item(number, &[])?.map(|thread| thread.key_offset),
            _ if number == 0 => None,
            _ => Some(self.tree_of(claim).offset_of(number)?),
        })
    }

    fn diagrams(&self, entry: &Entry) -> Result<Vec<Diagram>> {
        let key = catalog::key(u32::try_from(entry.node.parent).unwrap_or(0), &entry.node.name);
        Ok(vec![self.catalog.borrow().diagram(&key, |key| self.catalog_key_label(key))?])
    }
}
