//! Tells the inspector what each sector is.

use super::entry::{DirEntry, END, SLOT, Slot, Use};
use super::fat::{Cluster, Link, Width};
use super::volume::{ROOT_ID, Volume};
use crate::fs::Anatomy;
use crate::layout::{DecodedField, Form, Record, Structure};
use crate::model::{
    Claim, Diagram, DiagramNode, DiagramRow, Entry, Floppy, Grid, Purpose, Result, coalesce,
};
use std::ops::Range;

const BOOT: &str = "Boot record";
const FAT: &str = "File allocation table";
const SECOND_FAT: &str = "Second FAT";
const ROOT: &str = "Root folder";
const FOLDER: &str = "Folder";

fn describe(link: Link) -> String {
    match link {
        Link::Free => "free".into(),
        Link::Next(next) => format!("next is {}", next.0),
        Link::Bad => "bad".into(),
        Link::End => "end of the chain".into(),
    }
}

impl Volume {
    fn chain_of(&self, slot: &Slot) -> Result<Vec<Cluster>> {
        Ok(self.fat()?.borrow().chain(slot, usize::MAX).clusters)
    }

    /// A field for each entry. Two 12-bit entries share a byte, which is shown with the first.
    fn fat_record(&self, unit: &Range<u64>) -> Result<Record> {
        let (fat, twelve) = (self.fat()?.borrow(), self.shape.width() == Width::Twelve);
        let meaning = if twelve {
            "The cluster's successor in its file, in 12 bits. Two entries share three bytes, and the middle one is split between them."
        } else {
            "The cluster's successor in its file, or a mark for free, bad or last."
        };
        let mut fields = vec![DecodedField::new(
            FAT,
            "unused",
            unit.clone(),
            String::new(),
            "The volume has no clusters for these entries to stand for.",
        )];
        fields.extend(self.fat_head()?.fields.into_iter().take(2));
        for cluster in fat.clusters_from(Cluster::FIRST) {
            let place = self.own_bytes(fat.place(cluster), cluster);
            if place.start >= unit.end || place.end <= unit.start {
                continue;
            }
            let link = fat.get(cluster);
            let mut field = DecodedField::new(
                FAT,
                format!("cluster {}", cluster.0),
                place,
                describe(link),
                meaning,
            );
            field.form = match self.shape.width() {
                Width::Twelve => Form::Hex,
                Width::Sixteen => Form::Number,
                Width::SixteenSwapped => Form::LittleEndian,
            };
            fields.push(if let Link::Next(next) = link {
                field.pointing_to("FAT entry", Some(next.0.into()))
            } else {
                field
            });
        }
        Ok(Record::of(FAT, fields))
    }

    /// Of a byte that two 12-bit entries share, the first entry is shown as the owner.
    fn own_bytes(&self, place: Range<u64>, cluster: Cluster) -> Range<u64> {
        let shares_first = self.shape.width() == Width::Twelve && cluster.0 % 2 == 1;
        place.start + u64::from(shares_first)..place.end
    }

    fn slot_records(&self, what: &str, unit: Range<u64>) -> Result<Vec<Record>> {
        let sector = self.window.stored_at(unit)?;
        let meaning = "Room for more entries. A first byte of 0 ends the folder.";
        let mut records = vec![Record::filler(what, sector.range(), "unused", meaning)];
        for slot in sector.rows(0, SLOT).filter(|it| it.bytes.first() != Some(&END)).map(Slot) {
            let mut name = slot.name();
            let kind = match slot.usage() {
                Use::Deleted => {
                    name.stem.splice(..name.stem.len().min(1), *b"?");
                    "Deleted entry"
                }
                Use::LongName => "Piece of a Windows name",
                Use::Label => "Volume label",
                Use::Dot | Use::Member if slot.is_folder() => "Folder",
                Use::Dot | Use::Member => "File",
            };
            records.push(slot.0.record(format!("{kind} \"{}\"", name.text()), &[DirEntry::FIELDS]));
        }
        Ok(records)
    }
}

impl Anatomy for Volume {
    fn grid(&self) -> Grid {
        let unit = u64::from(self.shape.sector_size);
        let start = self.window.absolute(self.shape.data_start());
        let blocks = start..start + u64::from(self.shape.clusters()) * self.shape.cluster_size();
        let floppy = self.floppy.map(|floppy| Floppy::plain(floppy.track_sectors.into(), unit, 1));
        Grid { unit, noun: "cluster", blocks, first_number: Cluster::FIRST.0.into(), floppy }
    }

    fn claims(&self, entry: &Entry) -> Result<Vec<Claim>> {
        if entry.node.id == ROOT_ID {
            let at = |bytes, purpose, what| Claim::new(self.on_disk(&bytes), purpose, what);
            let mut claims = vec![
                at(0..u64::from(self.shape.sector_size), Purpose::Boot, BOOT),
                at(self.shape.fat(0), Purpose::Allocation, FAT),
                at(self.shape.root(), Purpose::Folder, ROOT),
            ];
            claims.extend(
                (self.shape.fats > 1)
                    .then(|| at(self.shape.fat(1), Purpose::Allocation, SECOND_FAT)),
            );
            let fat = self.fat()?.borrow();
            let bad = fat.clusters_from(Cluster::FIRST).filter(|&it| fat.get(it) == Link::Bad);
            claims.extend(Claim::pieces(
                coalesce(bad.map(|it| self.place_of(it))),
                Purpose::Reserved,
                "Bad cluster",
                0,
            ));
            return Ok(claims);
        }
        let slot = self.slot_at(entry.node.id)?;
        let (purpose, what) =
            if slot.is_folder() { (Purpose::Folder, FOLDER) } else { (Purpose::Data, "File data") };
        let stretches = coalesce(self.chain_of(&slot)?.into_iter().map(|it| self.place_of(it)));
        let own = Claim::borrowed(slot.0.range(), "Directory entry");
        Ok(std::iter::once(own)
            .chain(Claim::pieces(stretches, purpose, what, slot.size()))
            .collect())
    }

    fn marked_free(&self) -> Result<Vec<Range<u64>>> {
        let fat = self.fat()?.borrow();
        Ok(coalesce(fat.free_from(Cluster::FIRST).map(|it| self.place_of(it))))
    }

    fn explain(&self, claim: &Claim, unit: Range<u64>) -> Result<Vec<Record>> {
        Ok(match claim.what {
            BOOT => {
                let meaning = "The rest of the code that starts Human68k.";
                let rest = Record::filler(BOOT, unit.clone(), "loader", meaning);
                let mut sector = self.window.stored_at(unit)?;
                sector.bytes.truncate(self.boot.sector.bytes.len());
                vec![rest, super::boot::Boot { sector, form: self.boot.form }.record()]
            }
            FAT => vec![self.fat_record(&unit)?],
            SECOND_FAT => {
                let meaning =
                    "Meant as a spare copy. Human68k never updates it, so it is blank or stale.";
                vec![Record::filler(SECOND_FAT, unit, "stale copy", meaning)]
            }
            ROOT | FOLDER => self.slot_records(claim.what, unit)?,
            _ => Vec::new(),
        })
    }

    fn target(&self, kind: &str, number: i64, _: &Claim) -> Result<Option<u64>> {
        let cluster = u16::try_from(number)
            .ok()
            .filter(|it| (2..2 + self.shape.clusters()).contains(it))
            .map(Cluster);
        let fat = self.fat()?.borrow();
        Ok(cluster.map(|it| {
            if kind == "cluster" {
                self.place_of(it).start
            } else {
                self.own_bytes(fat.place(it), it).start
            }
        }))
    }

    fn diagrams(&self, entry: &Entry) -> Result<Vec<Diagram>> {
        if entry.node.id == ROOT_ID {
            return Ok(Vec::new());
        }
        let slot = self.slot_at(entry.node.id)?;
        let (clusters, fat) = (self.chain_of(&slot)?, self.fat()?.borrow());
        let first = DiagramNode::new(
            entry.name.clone(),
            format!("starts at {}", slot.first().0),
            slot.0.place(DirEntry::FIRST_CLUSTER).start,
            Purpose::Folder,
        );
        let links = clusters.iter().map(|&it| {
            let jumps = matches!(fat.get(it), Link::Next(next) if next.0 != it.0.wrapping_add(1));
            let node = DiagramNode::new(
                format!("Cluster {}", it.0),
                describe(fat.get(it)),
                self.own_bytes(fat.place(it), it).start,
                Purpose::Allocation,
            );
            DiagramNode { highlighted: jumps, ..node }
        });
        let caption = "The entry names the first cluster, and the FAT names the one after each. A highlighted cluster \
                       is followed by one that lies elsewhere: there the file is fragmented.";
        let row = DiagramRow::new("Chain".into(), None, std::iter::once(first).chain(links));
        Ok(vec![Diagram::chains(format!("FAT chain of {}", entry.name), caption, vec![row])])
    }
}
