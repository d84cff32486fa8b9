//! Writes a new table, as FORMAT.X does.

use super::blocks::{
    AUTO_BOOT, Bus, EARLIER_TABLES, ENTRIES, ENTRY_SIZE, MARKER, Marker, SASI, SCSI, SIGNATURE,
    SYSTEM, TABLE_SIZE, TableEntry, TableHead, USABLE,
};
use crate::io::Window;
use crate::model::{Error, Result};
use std::ops::Range;

/// One of the only SASI drives that the machine knows.
#[derive(Clone, Copy)]
pub(crate) struct SasiDrive {
    pub(crate) megabytes: u64,
    pub(crate) size: u64,
    pub(crate) parking_record: u32,
}

impl SasiDrive {
    pub(crate) const SMALL: Self = Self { megabytes: 10, size: 10_441_728, parking_record: 0xAF50 };
    const MEDIUM: Self = Self { megabytes: 20, size: 20_748_288, parking_record: 0x15660 };
    pub(crate) const LARGE: Self =
        Self { megabytes: 40, size: 41_496_576, parking_record: 0x2ACC0 };

    /// The smallest that is sold as having this size.
    pub(crate) fn holding(size: u64) -> Option<Self> {
        [Self::SMALL, Self::MEDIUM, Self::LARGE].into_iter().find(|it| size <= it.megabytes << 20)
    }
}

pub(super) fn count(bytes: u64, unit: u64) -> u32 {
    u32::try_from(bytes / unit).unwrap_or(u32::MAX)
}

pub(super) fn too_many_partitions() -> Error {
    Error::Invalid(format!("an X68000 disk has at most {ENTRIES} partitions"))
}

/// The machine starts from the first partition that a disk gets.
pub(super) fn fill_entry(entry: &mut [u8], bus: &Bus, bytes: &Range<u64>, is_first: bool) {
    TableEntry::SYSTEM.set(entry, SYSTEM.into());
    TableEntry::STATE.set(entry, if is_first { AUTO_BOOT } else { USABLE });
    TableEntry::START.set(entry, count(bytes.start, bus.unit));
    TableEntry::LENGTH.set(entry, count(bytes.end - bytes.start, bus.unit));
}

fn table(bus: &Bus, [used, size, parking]: [u32; 3], partitions: &[Range<u64>]) -> Result<Vec<u8>> {
    if partitions.len() > ENTRIES {
        return Err(too_many_partitions());
    }
    let mut table = vec![0; TABLE_SIZE];
    TableHead::SIGNATURE.set(&mut table, SIGNATURE);
    TableHead::USED_END.set(&mut table, used);
    TableHead::DISK_END.set(&mut table, size);
    TableHead::PARKING.set(&mut table, parking);
    let entries = table.chunks_exact_mut(ENTRY_SIZE).skip(1);
    for (index, (entry, bytes)) in entries.zip(partitions).enumerate() {
        fill_entry(entry, bus, bytes, index == 0);
    }
    Ok(table)
}

pub(super) fn write_marker(disk: &Window, block_size: u16) -> Result<()> {
    let last_block = disk.size().saturating_sub(block_size.into());
    let mut marker = vec![0; 1024];
    Marker::SIGNATURE.set(&mut marker, MARKER.into());
    Marker::BLOCK_SIZE.set(&mut marker, block_size);
    Marker::LAST_BLOCK.set(&mut marker, count(last_block, block_size.into()));
    Marker::LONG_COMMANDS.set(&mut marker, 1);
    Marker::TEXT.set(&mut marker, b"Human68K SCSI-DISK by Keisoku Giken".into());
    disk.write(0, marker)
}

/// The partitions are in the order of their bytes. The menu and the driver are left as they are.
pub(crate) fn write_scsi(disk: &Window, block_size: u16, partitions: &[Range<u64>]) -> Result<()> {
    let last_block = disk.size().saturating_sub(block_size.into());
    write_marker(disk, block_size)?;

    // FORMAT.X adds one partition at a time, and keeps the tables from before.
    let (size, mut tables) = (count(last_block, SCSI.unit), Vec::new());
    for known in (0..=partitions.len()).rev().filter_map(|count| partitions.get(..count)) {
        let used = known.last().map_or(SCSI.first_partition, |last| last.end);
        tables.extend(table(&SCSI, [count(used, SCSI.unit), size, size], known)?);
    }
    tables.resize((1 + EARLIER_TABLES) * TABLE_SIZE, 0);
    disk.write(SCSI.table, tables)
}

pub(crate) fn write_sasi(disk: &Window, parking: u32, partitions: &[Range<u64>]) -> Result<()> {
    let records = count(disk.size(), SASI.unit);
    disk.write(SASI.table, table(&SASI, [records, records, parking], partitions)?)
}
