//! The blocks of a Rigid Disk Block table.

use crate::layout::{Array, Bytes, Codec, Counted, Form, I32, Tag, Text, U16, U32, at, structure};

/// Ends a list. Zero cannot, because block 0 may be part of the table.
pub(super) const END: u32 = u32::MAX;

pub(super) const BOOTABLE: u32 = 1;
pub(super) const NO_MOUNT: u32 = 2;

/// The number of another block of the table.
pub(crate) enum Link {}

impl Codec for Link {
    type Value = u32;
    const SIZE: usize = 4;
    const FORM: Form = Form::Number;

    fn read(bytes: &[u8]) -> u32 {
        U32::read(bytes)
    }

    fn write(bytes: &mut [u8], value: u32) {
        U32::write(bytes, value);
    }

    fn number(bytes: &[u8]) -> Option<i64> {
        Some(Self::read(bytes)).filter(|&block| block != END).map(i64::from)
    }

    fn show(bytes: &[u8]) -> String {
        match Self::read(bytes) {
            END => "none".into(),
            block => format!("block {block}"),
        }
    }
}

structure! {
    /// How every block of the table begins.
    Head {
        /// Says which kind of block this is.
        ID: Tag = at(0),
        /// How many longwords the checksum covers.
        SUMMED_LONGS: U32 = at(4),
        /// Makes the summed longwords add up to zero.
        CHECKSUM: U32 = at(8).hex(),
        /// The SCSI ID of the controller that wrote the block, nearly always 7.
        HOST_ID: U32 = at(12),
    }

    /// What the blocks of a list have in common.
    Listed {
        /// The next block of the same list.
        NEXT: Link = at(16).points_to("block of the same kind"),
    }

    /// Describes the drive, and leads to everything else. It lies in one of the first 16 blocks.
    RigidDisk {
        /// The size of the drive's blocks, in bytes.
        BLOCK_BYTES: U32 = at(16),
        /// Tells the controller when to stop looking for more drives, and what this one can do.
        FLAGS: U32 = at(20).flags(&[
            (0x01, "last drive"),
            (0x02, "last unit of this drive"),
            (0x04, "last SCSI ID"),
            (0x08, "no reselection"),
            (0x10, "drive identity is valid"),
            (0x20, "controller identity is valid"),
            (0x40, "synchronous transfers"),
        ]),
        /// The first block that lists faulty blocks and their replacements.
        BAD_BLOCK_LIST: Link = at(24).points_to("bad block list"),
        /// The block that describes the first partition.
        PARTITION_LIST: Link = at(28).points_to("partition block"),
        /// The first file system handler that is stored on the drive.
        FILE_SYSTEM_LIST: Link = at(32).points_to("file system header"),
        /// The first block of a program that prepares this particular drive.
        DRIVE_INIT: Link = at(36).points_to("load segment"),
        /// Room for more lists, with every bit set.
        SPARE_LISTS: Bytes = at(40).bytes(24),
        /// The number of cylinders on the drive.
        CYLINDERS: U32 = at(64),
        /// The number of blocks on each track.
        SECTORS: U32 = at(68),
        /// The number of tracks in each cylinder.
        HEADS: U32 = at(72),
        /// How far apart consecutive blocks lie on a track.
        INTERLEAVE: U32 = at(76),
        /// The cylinder where the heads rest when the drive is parked.
        PARKING_CYLINDER: U32 = at(80),
        /// Not used.
        SPARE_GEOMETRY: Bytes = at(84).bytes(12),
        /// The cylinder from which very old drives shift the timing of their writes.
        WRITE_PRECOMPENSATION: U32 = at(96),
        /// The cylinder from which very old drives write with less current.
        REDUCED_WRITE: U32 = at(100),
        /// How fast very old drives may step their heads.
        STEP_RATE: U32 = at(104),
        /// Not used.
        SPARE_TIMING: Bytes = at(108).bytes(20),
        /// The first block that is set aside for this table.
        FIRST_TABLE_BLOCK: U32 = at(128),
        /// The last block that is set aside for this table.
        LAST_TABLE_BLOCK: U32 = at(132),
        /// The first cylinder that partitions may use.
        LOW_CYLINDER: U32 = at(136),
        /// The last cylinder that partitions may use.
        HIGH_CYLINDER: U32 = at(140),
        /// The number of usable blocks in each cylinder.
        CYLINDER_BLOCKS: U32 = at(144),
        /// Idle seconds after which the heads are parked, or 0 for never.
        AUTO_PARK_SECONDS: U32 = at(148),
        /// The highest block that the table really uses.
        HIGHEST_USED_BLOCK: U32 = at(152),
        /// Not used.
        SPARE: U32 = at(156),
        /// Who made the drive.
        DISK_VENDOR: Text = at(160).bytes(8),
        /// The drive's model.
        DISK_PRODUCT: Text = at(168).bytes(16),
        /// The drive's version.
        DISK_REVISION: Text = at(184).bytes(4),
        /// Who made the controller.
        CONTROLLER_VENDOR: Text = at(188).bytes(8),
        /// The controller's model.
        CONTROLLER_PRODUCT: Text = at(196).bytes(16),
        /// The controller's version.
        CONTROLLER_REVISION: Text = at(212).bytes(4),
        /// Not used by the Amiga. Windows 9x writes its own mark into the second longword.
        SPARE_IDENTITY: Array<U32> = at(216).bytes(40),
    }

    /// Describes one partition.
    Partition {
        /// What the Amiga does with the partition at start-up.
        FLAGS: U32 = at(20).flags(&[(BOOTABLE as i64, "bootable"), (NO_MOUNT as i64, "not mounted")]),
        /// Not used.
        SPARE: Bytes = at(24).bytes(8),
        /// Passed to the device driver when it is opened for this partition.
        DEVICE_FLAGS: U32 = at(32).hex(),
        /// The device name that the partition asks for, such as DH0.
        DRIVE_NAME: Counted = at(36).bytes(32),
        /// Not used.
        FILLER: Bytes = at(68).bytes(60),
        /// How many of the following longwords, the environment vector, are valid.
        TABLE_SIZE: U32 = at(128),
        /// The size of a sector, in longwords.
        SECTOR_LONGS: U32 = at(132),
        /// Not used, and 0.
        SECTOR_ORIGIN: U32 = at(136),
        /// The number of tracks in each of this partition's cylinders.
        SURFACES: U32 = at(140),
        /// How many sectors make one block of the file system.
        SECTORS_PER_BLOCK: U32 = at(144),
        /// The number of sectors on each track.
        SECTORS_PER_TRACK: U32 = at(148),
        /// Blocks at the start that the file system leaves alone, usually the 2 boot blocks.
        RESERVED_BLOCKS: U32 = at(152),
        /// Blocks at the end that the file system leaves alone.
        RESERVED_END_BLOCKS: U32 = at(156),
        /// How far apart the file system should place consecutive blocks, usually 0.
        INTERLEAVE: U32 = at(160),
        /// The partition's first cylinder.
        LOW_CYLINDER: U32 = at(164),
        /// The partition's last cylinder.
        HIGH_CYLINDER: U32 = at(168),
        /// How many blocks the file system keeps in memory.
        BUFFERS: U32 = at(172),
        /// The kind of memory that those buffers need, or 0 for any.
        BUFFER_MEMORY: U32 = at(176),
        /// The most bytes to ask of the driver at once. Too many corrupt data on many IDE drives.
        MAX_TRANSFER: U32 = at(180).hex(),
        /// The memory addresses that the controller can transfer to directly.
        MASK: U32 = at(184).hex(),
        /// The Amiga starts from the bootable partition with the highest priority. Floppies have 5.
        BOOT_PRIORITY: I32 = at(188),
        /// Chooses the file system handler.
        DOS_TYPE: Tag = at(192),
        /// The speed of a serial handler. It means nothing for a disk.
        BAUD: U32 = at(196),
        /// A setting that is passed on to the handler.
        CONTROL: U32 = at(200),
        /// How many blocks to load and run as boot code, or 0 to start the usual way.
        BOOT_BLOCKS: U32 = at(204),
        /// Room for a longer environment vector.
        SPARE_ENVIRONMENT: Bytes = at(208).bytes(48),
    }

    /// Introduces a file system handler that the Amiga loads from the drive.
    FileSystemHeader {
        /// Not used.
        FLAGS: U32 = at(20).hex(),
        /// Not used.
        SPARE: Bytes = at(24).bytes(8),
        /// Partitions with this DOS type use the handler.
        DOS_TYPE: Tag = at(32),
        /// The handler's version. It is loaded only if it is newer than the one in ROM.
        VERSION: U16 = at(36),
        /// The handler's revision.
        REVISION: U16 = at(38),
        /// Which of the following values replace the defaults of a mounted partition.
        PATCH_FLAGS: U32 = at(40).flags(&[
            (0x001, "node type"),
            (0x002, "task"),
            (0x004, "lock"),
            (0x008, "handler name"),
            (0x010, "stack size"),
            (0x020, "priority"),
            (0x040, "startup"),
            (0x080, "code"),
            (0x100, "global vector"),
        ]),
        /// The type of the device node, 0.
        NODE_TYPE: U32 = at(44),
        /// The handler's running task, which is 0 on disk.
        TASK: U32 = at(48),
        /// Not used for devices.
        LOCK: U32 = at(52),
        /// A file to load the handler from, which is 0 on disk.
        HANDLER_NAME: U32 = at(56),
        /// The stack that the handler's task gets, in bytes.
        STACK_SIZE: U32 = at(60),
        /// The priority of the handler's task.
        PRIORITY: I32 = at(64),
        /// The message that the handler starts with, which is 0 on disk.
        STARTUP: I32 = at(68),
        /// The first block of the handler's code.
        CODE: Link = at(72).points_to("load segment"),
        /// -1 for a handler that is not written in BCPL.
        GLOBAL_VECTOR: I32 = at(76),
        /// Room for more values. Newer tools keep the handler's file name at its end.
        SPARE_VALUES: Bytes = at(80).bytes(176),
    }

    /// One piece of a program that is stored in the table.
    LoadSegment {
        /// Part of an executable file. The last block uses only its summed longwords.
        DATA: Bytes = at(20).until_last(0),
    }

    /// Lists faulty blocks, and the spare blocks that the driver uses in their place.
    BadBlocks {
        /// Not used.
        SPARE: U32 = at(20),
        /// Block numbers in pairs: a faulty block, then its replacement.
        PAIRS: Array<U32> = at(24).until_last(0),
    }
}

/// The part of a block that its checksum covers, if the count is one that can be right.
pub(super) fn summed(block: &[u8]) -> Option<&[u8]> {
    let longs = usize::try_from(Head::SUMMED_LONGS.get(block)).ok().filter(|&longs| longs >= 5)?;
    block.get(..longs.checked_mul(4)?)
}

/// The value that the checksum field should hold.
pub(super) fn checksum(summed: &[u8]) -> u32 {
    summed.chunks_exact(4).map(U32::read).fold(Head::CHECKSUM.get(summed), u32::wrapping_sub)
}
