//! The structures of MFS.

use crate::layout::{Bytes, Counted, U8, U16, U32, at, structure};
use crate::macintosh::MacDate;

pub(super) const OFFSET: u64 = 1024;
pub(super) const INFO_SIZE: usize = 64;
pub(super) const SIGNATURE: u16 = 0xD2D7;
pub(super) const IN_USE: u8 = 0x80;
pub(super) const LOCKED: u8 = 0x01;

structure! {
    /// Describes an MFS volume. The block map follows it, with 12 bits for each block.
    VolumeInfo {
        /// 0xD2D7.
        SIGNATURE: U16 = at(0).hex(),
        /// When the volume was formatted.
        CREATED: MacDate = at(2),
        /// When the volume was last backed up.
        BACKED_UP: MacDate = at(6),
        /// The volume's state.
        ATTRIBUTES: U16 = at(10).flags(&[(0x0080, "locked by hardware"), (0x8000, "locked by software")]),
        /// The number of files.
        FILES: U16 = at(12),
        /// The sector where the directory starts.
        DIRECTORY_START: U16 = at(14),
        /// The directory's length in sectors.
        DIRECTORY_SECTORS: U16 = at(16),
        /// The number of allocation blocks.
        BLOCKS: U16 = at(18),
        /// The size of an allocation block in bytes.
        BLOCK_SIZE: U32 = at(20),
        /// How many bytes a growing file is given at a time.
        CLUMP_SIZE: U32 = at(24),
        /// The sector where the first allocation block starts. That block has the number 2.
        FIRST_BLOCK_SECTOR: U16 = at(28),
        /// The number that the next new file gets.
        NEXT_FILE_NUMBER: U32 = at(30),
        /// The number of free allocation blocks.
        FREE_BLOCKS: U16 = at(34),
        /// The volume's name.
        NAME: Counted = at(36).bytes(28),
    }

    /// Describes one file. MFS has no folders: the Finder only makes believe.
    FileEntry {
        /// The file's state.
        FLAGS: U8 = at(0).flags(&[(IN_USE as i64, "in use"), (LOCKED as i64, "locked")]),
        /// Always 0.
        VERSION: U8 = at(1),
        /// The file's type and creator, its Finder flags, and the place of its icon.
        FINDER_INFO: Bytes = at(2).bytes(16),
        /// The file's number.
        NUMBER: U32 = at(18),
        /// The first block of the data fork, or 0.
        DATA_START: U16 = at(22).points_to("allocation block"),
        /// The length of the data fork.
        DATA_LENGTH: U32 = at(24),
        /// The bytes in the blocks that the data fork has.
        DATA_ALLOCATED: U32 = at(28),
        /// The first block of the resource fork, or 0.
        RESOURCE_START: U16 = at(32).points_to("allocation block"),
        /// The length of the resource fork.
        RESOURCE_LENGTH: U32 = at(34),
        /// The bytes in the blocks that the resource fork has.
        RESOURCE_ALLOCATED: U32 = at(38),
        /// When the file was made.
        CREATED: MacDate = at(42),
        /// When the file last changed.
        MODIFIED: MacDate = at(46),
        /// The file's name, of up to 255 bytes.
        NAME: Counted = at(50).until_last(0),
    }
}
