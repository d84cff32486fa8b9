//! The PC's Master Boot Record, where it holds Amiga disks, as on a PiStorm's card, or HFS+.

use super::{Read, Table};
use crate::io::{Overlay, Rope, Window};
use crate::layout::{Bytes, Stored, Structure, U8, U16, U32Le, at, structure};
use crate::model::{Finding, Machine, Region, Result, Role};
use std::rc::Rc;

const SECTOR: u64 = 512;
const AMIGA: u8 = 0x76;
/// Amithlon's other type, which some PC systems use for something else.
const MAYBE_AMIGA: u8 = 0x30;
const HFS: u8 = 0xAF;

structure! {
    /// The first sector of a PC disk.
    BootRecord {
        /// The program that a PC starts with.
        CODE: Bytes = at(0).bytes(440),
        /// Tells this disk from others.
        IDENTITY: U32Le = at(440).hex(),
        /// Not used.
        RESERVED: U16 = at(444),
        /// Four entries of 16 bytes.
        ENTRIES: Bytes = at(446).bytes(64),
        /// Always 0x55AA.
        SIGNATURE: U16 = at(510).hex(),
    }

    /// Describes one partition of a PC disk.
    Slot {
        /// 0x80 if a PC starts from it, and otherwise 0.
        STATUS: U8 = at(0).hex(),
        /// Its start as a cylinder, head and sector, which only old PCs go by.
        FIRST_PLACE: Bytes = at(1).bytes(3),
        /// What it holds.
        KIND: U8 = at(4).one_of(&[(0, "nothing"), (0x0B, "FAT32"), (0x0C, "FAT32"), (AMIGA as i64, "an Amiga disk"), (HFS as i64, "HFS+"), (0xEE, "a GUID partition table")]),
        /// Its end as a cylinder, head and sector.
        LAST_PLACE: Bytes = at(5).bytes(3),
        /// Its first sector.
        START: U32Le = at(8),
        /// Its number of sectors.
        SECTORS: U32Le = at(12),
    }
}

fn slots(record: &Stored) -> Vec<Stored> {
    record.rows(BootRecord::ENTRIES.range(512).start, 16).collect()
}

/// Starts a table with the first sector.
pub(super) fn start(disk: &Window, scheme: &'static str, machine: Machine) -> Result<Table> {
    let (mut table, record) = (Table::new(scheme, machine), disk.stored(0, 512)?);
    table.records.push(record.record("Master boot record", &[BootRecord::FIELDS]));
    for (number, slot) in (1..).zip(slots(&record)) {
        table.records.push(slot.record(format!("MBR entry {number}"), &[Slot::FIELDS]));
    }
    table.regions.push(Region::new(Role::Table, "MBR", 0, SECTOR));
    Ok(table)
}

/// `inner` reads the table of an Amiga disk.
pub(super) fn read(disk: &Window, inner: Read) -> Result<Option<Table>> {
    let record = disk.stored_up_to(0, 512)?;
    let slots = slots(&record);
    if record.get(BootRecord::SIGNATURE) != 0x55AA
        || slots.iter().any(|slot| slot.get(Slot::STATUS) & 0x7F != 0)
    {
        return Ok(None);
    }
    let (mut table, mut machine) = (start(disk, "Master Boot Record", Machine::Amiga)?, None);
    for (number, slot) in (1..).zip(slots) {
        let [start, length] =
            [Slot::START, Slot::SECTORS].map(|it| u64::from(slot.get(it)) * SECTOR);
        let kind = slot.get(Slot::KIND);
        if kind == 0 || start == 0 || length == 0 {
            continue;
        }
        let mut region = Region::new(Role::Volume, format!("MBR {number}"), start, length);
        region.type_name = format!("0x{kind:02X}");
        if matches!(kind, AMIGA | MAYBE_AMIGA)
            && let Some(nested) = inner(&as_disk(&disk.part(start, length))?)?
        {
            adopt(&mut table, nested, &region);
            machine = Some(Machine::Amiga);
            continue;
        }
        match kind {
            AMIGA => machine = Some(Machine::Amiga),
            HFS => machine = machine.or(Some(Machine::Macintosh)),
            _ => {
                let fault = format!("it is a PC partition of type {}", region.type_name);
                region.placement.fault = Some(fault + ", which Diskloupe does not read");
            }
        }
        table.regions.push(region);
    }
    Ok(machine.map(|machine| Table { machine, ..table }))
}

/// The same bytes as a disk of their own, whose offsets all count from its start.
fn as_disk(part: &Window) -> Result<Window> {
    let mut rope = Rope::default();
    if part.present() > 0 {
        part.append_to(&mut rope, 0, part.present())?;
    }
    Ok(Window::whole(&Rc::new(Overlay::new(rope))))
}

/// Adds the table of the disk that lies in `outer`.
fn adopt(table: &mut Table, mut nested: Table, outer: &Region) {
    let shift = |offset: u64| offset.saturating_add(outer.offset);
    for record in nested.records.iter_mut().chain(&mut nested.more_records) {
        record.offset = shift(record.offset);
        for field in &mut record.fields {
            let block = field.inner.number.take().and_then(|it| u32::try_from(it).ok());
            let pointed = block.filter(|&it| it != 0 && it != u32::MAX).map(u64::from);
            field.target = field.target.or(pointed.map(|it| it * nested.pointer_unit)).map(shift);
            field.offset = shift(field.offset);
        }
    }
    table.records.append(&mut nested.records);
    table.more_records.append(&mut nested.more_records);
    table.properties.append(&mut nested.properties);
    let findings = nested.findings.into_vec().into_iter();
    table.findings.extend(findings.map(|it| Finding { offset: shift(it.offset), ..it }));
    for mut region in nested.regions {
        if region.bytes().end > outer.length {
            let reason = format!("it reaches past the end of {}, which holds its disk", outer.name);
            region.placement.read_only = Some(reason);
        }
        table.regions.push(Region { offset: shift(region.offset), ..region });
    }
}
