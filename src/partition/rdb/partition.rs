//! Works out where a partition lies from its environment vector.

use super::blocks::{BOOTABLE, NO_MOUNT, Partition};
use crate::layout::{Codec, Field, Stored, Tag, U32};
use crate::model::{Finding, Findings, Machine, Placement, Property, Region, Role, Value, latin1};

/// A vector too short to hold a DOS type means the original file system.
const DEFAULT_DOS_TYPE: [u8; 4] = *b"DOS\0";

pub(super) fn region(block: &Stored, drive_block_size: u64, findings: &mut Findings) -> Region {
    let bytes = &block.bytes;
    let get = |field: Field<U32>| u64::from(field.get(bytes));
    let name = latin1(&Partition::DRIVE_NAME.get(bytes));
    let sector_size = get(Partition::SECTOR_LONGS) * 4;
    if sector_size != drive_block_size {
        let message = format!(
            "{name} and the drive disagree on the sector size, so Linux looks for it elsewhere"
        );
        let oddity = Finding::oddity(block.place(Partition::SECTOR_LONGS), message);
        findings.push(oddity.values(drive_block_size, sector_size));
    }

    let extent = extent(bytes);
    let (offset, length) = extent.unwrap_or_default();
    let mut region = Region::new(Role::Volume, name, offset, length);
    let block_size = sector_size.saturating_mul(get(Partition::SECTORS_PER_BLOCK).max(1));
    region.type_name = Tag::show(&valid(bytes, Partition::DOS_TYPE).unwrap_or(DEFAULT_DOS_TYPE));
    region.properties = settings(bytes, block_size);
    region.placement = Placement {
        machine: Some(Machine::Amiga),
        entry: block.offset,
        block_size: Some(block_size),
        reserved_blocks: Some(Partition::RESERVED_BLOCKS.get(bytes)),
        reserved_end_blocks: Partition::RESERVED_END_BLOCKS.get(bytes),
        ..Placement::default()
    };
    if extent.is_none() {
        let fault =
            format!("the cylinders and geometry of {} describe no part of a disk", region.name);
        findings.push(Finding::damage(block.place(Partition::LOW_CYLINDER), &fault));
        region.placement.fault = Some(fault);
    }
    region
}

/// The offset and length. Each partition has a geometry of its own, whatever the drive's is.
pub(super) fn extent(bytes: &[u8]) -> Option<(u64, u64)> {
    let get = |field: Field<U32>| valid(bytes, field).map(u64::from);
    let cylinder = (get(Partition::SURFACES)? * get(Partition::SECTORS_PER_TRACK)?)
        .checked_mul(get(Partition::SECTOR_LONGS)? * 4)?;
    let start = get(Partition::LOW_CYLINDER)?.checked_mul(cylinder)?;
    let end = (get(Partition::HIGH_CYLINDER)? + 1).checked_mul(cylinder)?;
    // Past 2^53 a browser could not even count the bytes.
    (start < end && end < 1 << 53).then(|| (start, end - start))
}

/// A field of the environment vector, if the vector is long enough to have it.
fn valid<C: Codec>(bytes: &[u8], field: Field<C>) -> Option<C::Value> {
    let vector = Partition::TABLE_SIZE.range(bytes.len()).start;
    let index = field.range(bytes.len()).start.saturating_sub(vector) / 4;
    (index as u64 <= Partition::TABLE_SIZE.get(bytes).into()).then(|| field.get(bytes))
}

fn settings(bytes: &[u8], block_size: u64) -> Vec<Property> {
    let flags = Partition::FLAGS.get(bytes);
    let start_up = [("Bootable", flags & BOOTABLE != 0), ("Automount", flags & NO_MOUNT == 0)];
    let (low, high) = (Partition::LOW_CYLINDER.get(bytes), Partition::HIGH_CYLINDER.get(bytes));
    let hex = |label, field| Some(Property::text(label, format!("0x{:08X}", valid(bytes, field)?)));
    [
        Some(Property::fixed("Start-up", Value::flags(start_up))),
        valid(bytes, Partition::BOOT_PRIORITY).map(|it| Property::text("Boot priority", it)),
        Some(Property::text("Cylinders", format!("{low} to {high}"))),
        Some(Property::fixed("Block size", Value::Size(block_size.min(u32::MAX.into())))),
        valid(bytes, Partition::BUFFERS).map(|it| Property::text("Buffers", it)),
        hex("Max transfer", Partition::MAX_TRANSFER),
        hex("Mask", Partition::MASK),
    ]
    .into_iter()
    .flatten()
    .collect()
}
