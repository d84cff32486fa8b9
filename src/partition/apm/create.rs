//! Writes a new map.

use super::blocks::{DESCRIPTOR, Descriptor, ENTRY, MapEntry};
use crate::io::Window;
use crate::model::Result;
use std::ops::Range;

const MAP: Range<u64> = 512..64 * 512;
/// The blocks between the map and the first partition are left free for drivers.
pub(crate) const FIRST_PARTITION: u64 = 1 << 20;
/// Leaves entries over for the map itself, free space and drivers.
pub(crate) const MOST_PARTITIONS: usize = 32;

const VALID_AND_WRITABLE: u32 = 0x33;
const MOUNTED: u32 = 0x4000_0000;

/// Writes block 0 and a map with these HFS partitions, which follow each other without a gap.
pub(crate) fn write(disk: &Window, partitions: &[(Vec<u8>, Range<u64>)]) -> Result<()> {
    let blocks = |bytes: u64| u32::try_from(bytes / 512).unwrap_or(u32::MAX);
    let mut descriptor = vec![0; 512];
    Descriptor::SIGNATURE.set(&mut descriptor, DESCRIPTOR);
    Descriptor::BLOCK_SIZE.set(&mut descriptor, 512);
    Descriptor::BLOCK_COUNT.set(&mut descriptor, blocks(disk.size()));
    disk.write(0, descriptor)?;

    let end = partitions.last().map_or(FIRST_PARTITION, |(_, bytes)| bytes.end);
    let mut entries = vec![(b"Apple".to_vec(), "Apple_partition_map", MAP, 0x3)];
    entries.push((b"Extra".to_vec(), "Apple_Free", MAP.end..FIRST_PARTITION, 0));
    let volumes = partitions.iter().cloned();
    entries.extend(
        volumes.map(|(name, bytes)| (name, "Apple_HFS", bytes, VALID_AND_WRITABLE | MOUNTED)),
    );
    entries.extend(
        (end < disk.size()).then(|| (b"Extra".to_vec(), "Apple_Free", end..disk.size(), 0)),
    );

    let count = u32::try_from(entries.len()).unwrap_or(0);
    for (offset, (name, kind, bytes, status)) in MAP.step_by(512).zip(entries) {
        let mut entry = vec![0; 512];
        MapEntry::SIGNATURE.set(&mut entry, ENTRY);
        MapEntry::ENTRY_COUNT.set(&mut entry, count);
        MapEntry::FIRST_BLOCK.set(&mut entry, blocks(bytes.start));
        MapEntry::BLOCKS.set(&mut entry, blocks(bytes.end - bytes.start));
        MapEntry::DATA_BLOCKS.set(&mut entry, blocks(bytes.end - bytes.start));
        MapEntry::NAME.set(&mut entry, name);
        MapEntry::TYPE.set(&mut entry, kind.into());
        MapEntry::STATUS.set(&mut entry, status);
        disk.write(offset, entry)?;
    }
    Ok(())
}
