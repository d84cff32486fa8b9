//! Writes a new table.

use super::blocks::{self, BOOTABLE, END, Head, Listed, Partition, RigidDisk};
use crate::io::Window;
use crate::model::Result;
use std::ops::Range;

const SECTOR: u32 = 512;
const SUMMED_LONGS: u32 = 64;
/// AmigaOS 3.1 and its tools fail on drives with more.
pub(super) const MOST_CYLINDERS: u64 = 65_535;
/// The table gets this much room, so that file system handlers can be added later.
const TABLE_BYTES: u64 = 512 << 10;

/// A made-up shape for a drive. Cylinders are powers of two in size, so round sizes fit exactly.
#[derive(Clone, Copy)]
pub(crate) struct Geometry {
    cylinders: u32,
    heads: u32,
    sectors: u32,
}

pub(crate) struct NewPartition {
    pub(crate) name: Vec<u8>,
    pub(crate) bytes: Range<u64>,
    pub(crate) dos_type: [u8; 4],
    pub(crate) block_size: u32,
}

impl Geometry {
    pub(crate) fn for_size(size: u64) -> Self {
        let mut geometry = Self { cylinders: 0, heads: 1, sectors: 64 };
        while size / geometry.cylinder_bytes() > MOST_CYLINDERS {
            if geometry.heads < 16 {
                geometry.heads *= 2;
            } else {
                geometry.sectors *= 2;
            }
        }
        Self { cylinders: geometry.cylinder_at(size), ..geometry }
    }

    /// For a drive that ends with a volume of this length, which must be whole cylinders.
    pub(crate) fn around(length: u64) -> Self {
        let divides =
            |sectors: &u32| (length / u64::from(SECTOR)).is_multiple_of((*sectors).into());
        let is_enough =
            |&sectors: &u32| (length + TABLE_BYTES) / u64::from(sectors * SECTOR) < MOST_CYLINDERS;
        let usual = (32..1 << 16).filter(divides).find(is_enough);
        let cylinder = usual.or_else(|| (1..1 << 16).rfind(divides)).unwrap_or(1);
        let heads = (1..=255)
            .find(|&heads| cylinder.is_multiple_of(heads) && cylinder / heads <= 255)
            .unwrap_or(1);
        let geometry = Self { cylinders: 0, heads, sectors: cylinder / heads };
        Self { cylinders: geometry.cylinder_at(geometry.usable().start + length), ..geometry }
    }

    pub(crate) fn cylinder_bytes(self) -> u64 {
        u64::from(self.heads) * u64::from(self.sectors) * u64::from(SECTOR)
    }

    /// The bytes that partitions may use.
    pub(crate) fn usable(self) -> Range<u64> {
        let cylinder = self.cylinder_bytes();
        TABLE_BYTES.next_multiple_of(cylinder)..u64::from(self.cylinders) * cylinder
    }

    fn cylinder_at(self, offset: u64) -> u32 {
        u32::try_from(offset / self.cylinder_bytes()).unwrap_or(u32::MAX)
    }
}

/// Writes the RDSK block at block 0, and the partitions behind it. The first one is bootable.
pub(crate) fn write(disk: &Window, geometry: Geometry, partitions: &[NewPartition]) -> Result<()> {
    let last = u32::try_from(partitions.len()).unwrap_or(END);
    let after = |block: u32| if block < last { block + 1 } else { END };

    let mut rigid = rigid_disk(geometry);
    RigidDisk::PARTITION_LIST.set(&mut rigid, after(0));
    RigidDisk::HIGHEST_USED_BLOCK.set(&mut rigid, last);
    disk.write(0, sealed(*b"RDSK", rigid))?;

    for (number, partition) in (1..).zip(partitions) {
        let mut block = partition_block(geometry, partition);
        Listed::NEXT.set(&mut block, after(number));
        Partition::FLAGS.set(&mut block, if number == 1 { BOOTABLE } else { 0 });
        disk.write((number * SECTOR).into(), sealed(*b"PART", block))?;
    }
    Ok(())
}

fn rigid_disk(geometry: Geometry) -> Vec<u8> {
    let mut block = vec![0; SECTOR as usize];
    let cylinder_blocks = geometry.heads * geometry.sectors;
    let low_cylinder = geometry.cylinder_at(geometry.usable().start);
    for (field, value) in [
        (RigidDisk::BLOCK_BYTES, SECTOR),
        // No "last drive" flag, which would hide the drives after it on the same bus.
        (RigidDisk::FLAGS, 0x12),
        (RigidDisk::CYLINDERS, geometry.cylinders),
        (RigidDisk::SECTORS, geometry.sectors),
        (RigidDisk::HEADS, geometry.heads),
        (RigidDisk::INTERLEAVE, 1),
        (RigidDisk::PARKING_CYLINDER, geometry.cylinders),
        (RigidDisk::WRITE_PRECOMPENSATION, geometry.cylinders),
        (RigidDisk::REDUCED_WRITE, geometry.cylinders),
        (RigidDisk::STEP_RATE, 3),
        (RigidDisk::LAST_TABLE_BLOCK, low_cylinder * cylinder_blocks - 1),
        (RigidDisk::LOW_CYLINDER, low_cylinder),
        (RigidDisk::HIGH_CYLINDER, geometry.cylinders.saturating_sub(1)),
        (RigidDisk::CYLINDER_BLOCKS, cylinder_blocks),
    ] {
        field.set(&mut block, value);
    }
    for list in [RigidDisk::BAD_BLOCK_LIST, RigidDisk::FILE_SYSTEM_LIST, RigidDisk::DRIVE_INIT] {
        list.set(&mut block, END);
    }
    RigidDisk::SPARE_LISTS.raw_mut(&mut block).fill(0xFF);
    RigidDisk::DISK_VENDOR.set(&mut block, b"DSKLOUPE".to_vec());
    RigidDisk::DISK_PRODUCT.set(&mut block, b"Disk image".to_vec());
    RigidDisk::DISK_REVISION.set(&mut block, b"1.0".to_vec());
    block
}

fn partition_block(geometry: Geometry, partition: &NewPartition) -> Vec<u8> {
    let mut block = vec![0; SECTOR as usize];
    Partition::DRIVE_NAME.set(&mut block, partition.name.clone());
    Partition::DOS_TYPE.set(&mut block, partition.dos_type);
    describe_partition(&mut block, (geometry.heads, geometry.sectors), SECTOR, &partition.bytes);
    Partition::SECTORS_PER_BLOCK.set(&mut block, partition.block_size / SECTOR);
    block
}

/// Fills in where a partition lies, which must be whole cylinders, and the usual settings.
pub(super) fn describe_partition(
    block: &mut [u8],
    (heads, sectors): (u32, u32),
    sector_size: u32,
    bytes: &Range<u64>,
) {
    let cylinder = (u64::from(heads) * u64::from(sectors) * u64::from(sector_size)).max(1);
    let cylinder_at = |offset: u64| u32::try_from(offset / cylinder).unwrap_or(u32::MAX);
    for (field, value) in [
        (Partition::TABLE_SIZE, 16),
        (Partition::SECTOR_LONGS, sector_size / 4),
        (Partition::SURFACES, heads),
        (Partition::SECTORS_PER_TRACK, sectors),
        (Partition::RESERVED_BLOCKS, 2),
        (Partition::LOW_CYLINDER, cylinder_at(bytes.start)),
        (Partition::HIGH_CYLINDER, cylinder_at(bytes.end.saturating_sub(1))),
        (Partition::BUFFERS, 30),
        // 255 sectors: the most that the IDE driver in the ROM transfers without corrupting data.
        (Partition::MAX_TRANSFER, 0x1FE00),
        (Partition::MASK, 0x7FFF_FFFE),
    ] {
        field.set(block, value);
    }
}

fn sealed(id: [u8; 4], mut block: Vec<u8>) -> Vec<u8> {
    Head::ID.set(&mut block, id);
    Head::SUMMED_LONGS.set(&mut block, SUMMED_LONGS);
    Head::HOST_ID.set(&mut block, 7);
    let checksum = blocks::checksum(blocks::summed(&block).unwrap_or_default());
    Head::CHECKSUM.set(&mut block, checksum);
    block
}
