//! The structures of a VHD file.

use crate::layout::{Bytes, Field, Tag, Text, U32, U64, at, structure};

pub(super) const FIXED: u32 = 2;
pub(super) const DYNAMIC: u32 = 3;
pub(super) const FOOTER_SIZE: usize = 512;
pub(super) const HEADER_SIZE: usize = 1024;

structure! {
    /// The end of a VHD file. A dynamic one starts with a copy.
    Footer {
        /// "conectix".
        SIGNATURE: Text = at(0).bytes(8),
        /// Bit 1 is always set.
        FEATURES: U32 = at(8).hex(),
        /// The version of the format, 1.0.
        VERSION: U32 = at(12).hex(),
        /// Where the header of a dynamic file is. All ones in a fixed file.
        HEADER: U64 = at(16),
        /// The program that made the file.
        CREATOR: Tag = at(28),
        /// The system that the program ran on.
        CREATOR_SYSTEM: Tag = at(36),
        /// The size that the disk was made with.
        ORIGINAL_SIZE: U64 = at(40),
        /// The size of the disk.
        SIZE: U64 = at(48),
        /// The cylinders, heads and sectors that a PC is told of.
        GEOMETRY: U32 = at(56).hex(),
        /// How the sectors are stored.
        KIND: U32 = at(60).one_of(&[(FIXED as i64, "fixed"), (DYNAMIC as i64, "dynamic"), (4, "differencing")]),
        /// The sum of the other bytes, inverted.
        CHECKSUM: U32 = at(64).hex(),
        /// Tells this disk from others.
        IDENTITY: Bytes = at(68).bytes(16),
    }

    /// Leads to the blocks of a dynamic file.
    Header {
        /// "cxsparse".
        SIGNATURE: Text = at(0).bytes(8),
        /// All ones.
        NEXT: U64 = at(8),
        /// Where the table is that gives each block's first sector in the file.
        TABLE: U64 = at(16),
        /// The version of this header, 1.0.
        VERSION: U32 = at(24).hex(),
        /// The number of blocks in the table.
        BLOCKS: U32 = at(28),
        /// The bytes in a block.
        BLOCK_SIZE: U32 = at(32),
        /// The sum of the other bytes, inverted.
        CHECKSUM: U32 = at(36).hex(),
    }
}

pub(super) fn checksum(bytes: &[u8], field: Field<U32>) -> u32 {
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    !(sum(bytes) - sum(field.raw(bytes)))
}

pub(super) fn seal(bytes: &mut [u8], field: Field<U32>) {
    field.set(bytes, checksum(bytes, field));
}
