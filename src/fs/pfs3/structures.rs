//! The structures of PFS3. All but a file's data lies in the reserved area at the volume's start.

use crate::layout::{Array, Bytes, Codec, Counted, Tag, Text, U8, U16, U32, at, structure};
use crate::model::Timestamp;

pub(super) const SPLIT_ANODES: u32 = 0x002;
pub(super) const EXTRA_FIELDS: u32 = 0x004;
pub(super) const HAS_EXTENSION: u32 = 0x020;
pub(super) const SUPER_INDEX: u32 = 0x080;
pub(super) const LARGE_FILES: u32 = 0x800;

pub(super) const FOLDER: u8 = 2;
pub(super) const SOFT_LINK: u8 = 3;
pub(super) const FOLDER_LINK: u8 = 4;
pub(super) const FILE: u8 = 0xFD;
pub(super) const FILE_LINK: u8 = 0xFC;
pub(super) const ROLLOVER: u8 = 0xF0;

/// Days since 1978, minutes, and fiftieths of a second, in 16 bits each.
pub(crate) enum Date {}

impl Codec for Date {
    type Value = Timestamp;
    const SIZE: usize = 6;

    fn read(bytes: &[u8]) -> Timestamp {
        let parts = Array::<U16>::read(bytes).into_iter().zip([86_400_000, 60_000, 20]);
        let millis: i64 = parts.map(|(count, unit)| i64::from(count) * unit).sum();
        Timestamp::from_local_millis(252_460_800_000 + millis)
    }

    fn write(_: &mut [u8], _: Timestamp) {}

    fn show(bytes: &[u8]) -> String {
        Self::read(bytes).label()
    }
}

structure! {
    /// The first two sectors, which only say what the volume is.
    Boot {
        /// "PFS\1", or "PFS\2" if the volume needs a recent handler.
        SIGNATURE: Tag = at(0),
    }

    /// Describes the volume. Writing it anew is what makes a change take effect.
    Root {
        /// The same as in the boot block.
        SIGNATURE: Tag = at(0),
        /// The features that the volume uses.
        OPTIONS: U32 = at(4).flags(&[
            (0x001, "hard disk"), (SPLIT_ANODES as i64, "split anode numbers"),
            (EXTRA_FIELDS as i64, "extra fields"), (0x008, "keeps deleted files"),
            (0x010, "size recorded"), (HAS_EXTENSION as i64, "root extension"),
            (0x040, "updates counted"), (SUPER_INDEX as i64, "super index"),
            (0x100, "long list of deleted files"), (0x200, "exact roving pointer"),
            (0x400, "long names"), (LARGE_FILES as i64, "large files"), (0x1000, "geometry recorded"),
        ]),
        /// Counts the updates of the volume.
        UPDATE: U32 = at(8),
        /// When the volume was formatted.
        CREATED: Date = at(12),
        /// The protection bits of the top folder.
        PROTECTION: U16 = at(18).hex(),
        /// The volume's name.
        NAME: Counted = at(20).bytes(32),
        /// The last sector of the reserved area. The data starts after it.
        LAST_RESERVED: U32 = at(52).points_to("sector"),
        /// The first sector of the reserved area.
        FIRST_RESERVED: U32 = at(56).points_to("sector"),
        /// The number of free blocks in the reserved area.
        RESERVED_FREE: U32 = at(60),
        /// The bytes in each block of the reserved area.
        RESERVED_BLOCK_SIZE: U16 = at(64),
        /// The sectors that this block and the bitmap after it take.
        ROOT_SECTORS: U16 = at(66),
        /// The number of free sectors for data.
        FREE: U32 = at(68),
        /// How many sectors are always kept free.
        ALWAYS_FREE: U32 = at(72),
        /// The longword of the bitmap where the search for free sectors goes on.
        ROVING_POINTER: U32 = at(76),
        /// The list of deleted files, on volumes of early versions.
        DELETED_FILES: U32 = at(80).points_to("list of deleted files"),
        /// The number of sectors in the volume.
        SECTORS: U32 = at(84),
        /// The block that has more about the volume.
        EXTENSION: U32 = at(88).points_to("root extension"),
    }

    /// The rest of the root block, on a volume of up to about 5 GB.
    SmallRoot {
        /// The blocks that list the bitmap's blocks.
        BITMAP_INDEXES: Array<U32> = at(96).bytes(20).points_to("bitmap index"),
        /// The blocks that list the blocks of anodes.
        ANODE_INDEXES: Array<U32> = at(116).bytes(396).points_to("anode index"),
    }

    /// The rest of the root block, on a volume with a super index.
    LargeRoot {
        /// The blocks that list the bitmap's blocks.
        BITMAP_INDEXES: Array<U32> = at(96).bytes(416).points_to("bitmap index"),
    }

    /// What the root block has no room for.
    Extension {
        /// "EX".
        ID: Text = at(0).bytes(2),
        /// More features, of which none is defined.
        OPTIONS: U32 = at(4).hex(),
        /// The update of the volume that wrote this block.
        UPDATE: U32 = at(8),
        /// The version and revision of the handler that formatted the volume.
        VERSION: Array<U16> = at(12).bytes(4),
        /// When the top folder last changed.
        ROOT_MODIFIED: Date = at(16),
        /// When the volume last changed.
        MODIFIED: Date = at(22),
        /// A deletion that was interrupted, and that the handler finishes when it next starts.
        POSTPONED: U32 = at(28).one_of(&[(0, "none"), (1, "free blocks and anodes"), (2, "free blocks"), (3, "free anodes")]),
        /// What that deletion works on.
        POSTPONED_ARGUMENTS: Array<U32> = at(32).bytes(12),
        /// Where the search for a free reserved block goes on.
        RESERVED_ROVING: U32 = at(44),
        /// The bit where the search for free sectors goes on.
        ROVING_BIT: U16 = at(48),
        /// The block of anodes where the search for a free one goes on.
        ANODE_ROVING: U16 = at(50),
        /// The slot that the next deleted file takes.
        DELETED_ROVING: U16 = at(52),
        /// The number of blocks that list deleted files.
        DELETED_BLOCKS: U16 = at(54),
        /// One more than the length of the longest name that is allowed.
        NAME_SIZE: U16 = at(56),
        /// The blocks that list the anode indexes, on a large volume.
        SUPER_INDEXES: Array<U32> = at(64).bytes(64).points_to("super index"),
        /// The user and group that own the folder of deleted files.
        DELETED_OWNER: Array<U16> = at(128).bytes(4),
        /// The protection bits of that folder.
        DELETED_PROTECTION: U32 = at(132).hex(),
        /// When that folder last changed.
        DELETED_MODIFIED: Date = at(136),
        /// The blocks that list deleted files.
        DELETED_FILES: Array<U32> = at(144).bytes(128).points_to("list of deleted files"),
        /// The partition's settings when it was formatted.
        GEOMETRY: Array<U32> = at(272).bytes(68),
    }

    /// The start of the blocks that come in numbered series.
    Head {
        /// Two letters for the kind of block.
        ID: Text = at(0).bytes(2),
        /// The update of the volume that wrote this block.
        UPDATE: U32 = at(4),
        /// Its place among the blocks of its kind, from 0.
        SEQUENCE: U32 = at(8),
    }

    /// Lists the blocks one level down.
    Index {
        /// The first sector of each, or 0 where there is none yet.
        BLOCKS: Array<U32> = at(12).until_last(0).points_to("block"),
    }

    /// Records which blocks are free.
    Bitmap {
        /// A bit for each of 32 blocks, from the highest: 1 if the block is free.
        BITS: Array<U32> = at(12).until_last(0).hex(),
    }

    /// One run of sectors of a file or folder. The anodes of each form a chain.
    Anode {
        /// The number of sectors in the run. For a hard link, the anode of its original's folder.
        LENGTH: U32 = at(0),
        /// The first sector of the run. For a hard link, the anode of its own folder.
        START: U32 = at(4).points_to("sector"),
        /// The anode of the next run, or 0 at the end.
        NEXT: U32 = at(8).points_to("anode"),
    }

    /// Holds some of a folder's entries, one after another.
    FolderBlock {
        /// "DB".
        ID: Text = at(0).bytes(2),
        /// The update of the volume that wrote this block.
        UPDATE: U32 = at(4),
        /// The first anode of the folder that it belongs to.
        FOLDER: U32 = at(12).points_to("anode"),
        /// The first anode of the folder above that one.
        PARENT: U32 = at(16).points_to("anode"),
    }

    /// Describes a file, folder or link. Its comment and extra fields follow the name.
    FolderEntry {
        /// The length of this entry. 0 ends the block's entries.
        LENGTH: U8 = at(0),
        /// What it is.
        KIND: U8 = at(1).one_of(&[
            (FOLDER as i64, "folder"), (SOFT_LINK as i64, "soft link"), (FOLDER_LINK as i64, "hard link to a folder"),
            (FILE as i64, "file"), (FILE_LINK as i64, "hard link to a file"), (ROLLOVER as i64, "rollover file"),
        ]),
        /// Its first anode.
        ANODE: U32 = at(2).points_to("anode"),
        /// The length of the file.
        SIZE: U32 = at(6),
        /// When it last changed.
        MODIFIED: Date = at(10),
        /// The owner's protection bits. The lowest four forbid when they are set.
        PROTECTION: U8 = at(16).hex(),
        /// Its name.
        NAME: Counted = at(17).until_last(0),
    }

    /// An entry's extra fields, once the words that it leaves out are filled in with zeros.
    Extra {
        /// For a hard link, the anode of the original. For an original, that of its first link.
        LINK: U32 = at(0),
        /// The user that owns it.
        USER: U16 = at(4),
        /// The group that owns it.
        GROUP: U16 = at(6),
        /// The protection bits above the lowest eight.
        PROTECTION: U32 = at(8).hex(),
        /// How many bytes a rollover file holds now.
        ROLLOVER_SIZE: U32 = at(12),
        /// Where in its sectors those bytes start.
        ROLLOVER_START: U32 = at(16),
        /// The bits of the file's length above the lowest 32.
        SIZE_HIGH: U16 = at(20),
    }

    /// A deleted file, which can be brought back until its sectors are used again.
    DeletedFile {
        /// Its first anode, or 0 if this slot is empty.
        ANODE: U32 = at(0).points_to("anode"),
        /// Its length.
        SIZE: U32 = at(4),
        /// When it last changed.
        MODIFIED: Date = at(8),
        /// The start of its name.
        NAME: Counted = at(14).bytes(16),
        /// More of the name, or on a volume with large files the upper bits of the length.
        REST: Bytes = at(30).bytes(2),
    }
}
