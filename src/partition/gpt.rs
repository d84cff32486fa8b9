//! The GUID partition table, where it holds HFS+, as on the disks of Intel Macs.

use super::{Table, mbr};
use crate::io::{Window, clamp, is_zeros};
use crate::layout::{Bytes, Codec, Structure, Text, U16Le, U32Le, U64Le, at, structure};
use crate::model::{Finding, Machine, Region, Result, Role};

const SECTOR: u64 = 512;
const ENTRY: usize = 128;
const MOST_ENTRIES: u32 = 1024;
/// Past this sector a browser could not count the bytes.
const LAST_SECTOR: u64 = 1 << 43;
const HFS: &[u8] = b"\x00\x53\x46\x48\x00\x00\xAA\x11\xAA\x11\x00\x30\x65\x43\xEC\xAC";

structure! {
    /// The second sector of the disk.
    Header {
        /// "EFI PART".
        SIGNATURE: Text = at(0).bytes(8),
        /// The version of the format.
        VERSION: U32Le = at(8).hex(),
        /// The bytes of this header that its checksum guards.
        LENGTH: U32Le = at(12),
        /// Guards this header.
        CHECKSUM: U32Le = at(16).hex(),
        /// The sector that this header is in.
        OWN_SECTOR: U64Le = at(24),
        /// The sector of its spare copy, at the end of the disk.
        SPARE_SECTOR: U64Le = at(32),
        /// The first sector that a partition may use.
        FIRST_USABLE: U64Le = at(40),
        /// The last sector that a partition may use.
        LAST_USABLE: U64Le = at(48),
        /// Tells this disk from others.
        IDENTITY: Bytes = at(56).bytes(16),
        /// The sector where the entries start.
        ENTRIES_START: U64Le = at(72),
        /// How many entries there is room for.
        ENTRIES: U32Le = at(80),
        /// The length of an entry.
        ENTRY_LENGTH: U32Le = at(84),
        /// Guards the entries.
        ENTRIES_CHECKSUM: U32Le = at(88).hex(),
    }

    /// Describes one partition.
    Slot {
        /// What it holds. Zeros if the entry is not used.
        KIND: Bytes = at(0).bytes(16),
        /// Tells this partition from others.
        IDENTITY: Bytes = at(16).bytes(16),
        /// Its first sector.
        FIRST: U64Le = at(32),
        /// Its last sector.
        LAST: U64Le = at(40),
        /// Flags for the firmware and the system.
        ATTRIBUTES: Bytes = at(48).bytes(8),
        /// Its name, in UTF-16.
        NAME: Bytes = at(56).bytes(72),
    }
}

pub(super) fn read(disk: &Window) -> Result<Option<Table>> {
    let header = disk.stored_up_to(SECTOR, 512)?;
    if header.get(Header::SIGNATURE) != b"EFI PART"
        || clamp(header.get(Header::ENTRY_LENGTH).into()) != ENTRY
    {
        return Ok(None);
    }
    let start = header.get(Header::ENTRIES_START).min(LAST_SECTOR) * SECTOR;
    let count = clamp(header.get(Header::ENTRIES).min(MOST_ENTRIES).into());
    let entries = disk.stored_up_to(start, count * ENTRY)?;
    if !entries.bytes.chunks_exact(ENTRY).any(|slot| slot.starts_with(HFS)) {
        return Ok(None);
    }
    let mut table = mbr::start(disk, "GUID Partition Table", Machine::Macintosh)?;
    table.records.push(header.record("GPT header", &[Header::FIELDS]));
    table.regions.push(Region::new(Role::Table, "GPT", SECTOR, SECTOR));
    table.regions.push(Region::new(Role::Table, "GPT entries", start, entries.bytes.len() as u64));
    let mut crc = flate2::Crc::new();
    crc.update(&entries.bytes);
    let stored = header.get(Header::ENTRIES_CHECKSUM);
    if header.get(Header::ENTRIES) > MOST_ENTRIES {
        let message =
            format!("the table claims more than {MOST_ENTRIES} entries, which is the limit");
        table.findings.push(Finding::damage(header.place(Header::ENTRIES), message));
    } else if crc.sum() != stored {
        let message = "the partition entries do not match their checksum";
        let fault = Finding::damage(header.place(Header::ENTRIES_CHECKSUM), message);
        table.findings.push(fault.checksums(crc.sum(), stored));
    }
    for slot in entries.rows(0, ENTRY) {
        if !is_zeros(Slot::KIND.raw(&slot.bytes)) {
            let region = region(&slot.bytes);
            table.records.push(slot.record(format!("GPT entry {}", region.name), &[Slot::FIELDS]));
            table.regions.push(region);
        }
    }
    let spare = header.get(Header::LAST_USABLE).min(LAST_SECTOR) * SECTOR + SECTOR;
    if spare < disk.size() {
        table.regions.push(Region::new(Role::Table, "Spare GPT", spare, disk.size() - spare));
    }
    Ok(Some(table))
}

fn region(slot: &[u8]) -> Region {
    let name = Slot::NAME.raw(slot).chunks_exact(2).map(U16Le::read).take_while(|&it| it != 0);
    let name = String::from_utf16_lossy(&name.collect::<Vec<_>>());
    let [first, last] = [Slot::FIRST, Slot::LAST].map(|it| it.get(slot).min(LAST_SECTOR));
    let length = (last + 1).saturating_sub(first) * SECTOR;
    let mut region = Region::new(Role::Volume, name, first * SECTOR, length);
    if slot.starts_with(HFS) {
        region.type_name = "Apple_HFS".into();
        region.placement.machine = Some(Machine::Macintosh);
    } else {
        region.placement.fault = Some("it is not a partition for HFS or HFS+".into());
    }
    region
}
