//! The root block: the top folder, in the middle of the volume.

use super::block::{self, Block, HEADER, Head};
use super::date::Stamp;
use super::header::{Folder, Kind, Tail};
use crate::layout::{Array, Bytes, Counted, I32, Tag, U32, at, from_end, structure};

pub(super) const BITMAP_VALID: i32 = -1;

structure! {
    /// The top folder of a volume, which also describes the volume.
    Root {
        /// Not used. Other headers keep their own number here.
        SPARE_KEYS: Bytes = at(4).bytes(8),
        /// The number of slots in the hash table.
        SLOT_COUNT: U32 = at(12),
        /// Not used.
        SPARE: U32 = at(16),
        /// -1 when the bitmap can be trusted. Otherwise the Amiga validates the disk to rebuild it.
        BITMAP_FLAG: I32 = from_end(200),
        /// The first 25 blocks of the bitmap, which records the free blocks.
        BITMAP_BLOCKS: Array<Block> = from_end(196).bytes(100).points_to("bitmap block"),
        /// The first block that lists further bitmap blocks, on volumes over about 50 MB.
        BITMAP_EXTENSION: Block = from_end(96).points_to("bitmap extension block"),
        /// When the top folder last changed.
        MODIFIED: Stamp = from_end(92),
        /// The volume's name, of up to 30 characters.
        NAME: Counted = from_end(80).bytes(31),
        /// Not used.
        SPARE_NAME: Bytes = from_end(49).bytes(5),
        /// When anything on the volume last changed.
        VOLUME_MODIFIED: Stamp = from_end(40),
        /// When the volume was formatted. The Amiga tells disks of the same name apart by it.
        CREATED: Stamp = from_end(28),
        /// Not used: the root is in no folder.
        SPARE_PARENT: U32 = from_end(12),
    }

    /// The rest of the root on DOS0 to DOS5.
    ClassicRoot {
        /// Not used.
        SPARE_COUNT: U32 = from_end(44),
        /// Not used: the root is in no hash chain.
        SPARE_CHAIN: U32 = from_end(16),
    }

    /// The rest of the root on DOS6 and DOS7.
    LongNameRoot {
        /// How many blocks the bitmap marks as used, which saves counting them.
        USED_BLOCKS: U32 = from_end(44),
        /// A copy of the boot block's signature.
        DOS_TYPE: Tag = from_end(16),
    }
}

/// Whether a block has the shape of a root, whatever its checksum says.
pub(super) fn looks_like_one(bytes: &[u8]) -> bool {
    Head::TYPE.get(bytes) == HEADER && Tail::KIND.get(bytes) == Kind::Root as i32
}

pub(super) fn is_sound(bytes: &[u8]) -> bool {
    looks_like_one(bytes) && block::is_sealed(bytes)
}

pub(super) fn has_right_slot_count(bytes: &[u8]) -> bool {
    Root::SLOT_COUNT.get(bytes) as usize == Folder::SLOTS.count(bytes.len())
}
