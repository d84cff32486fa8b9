//! The structures of HFS+.

use crate::layout::{Array, Bytes, Codec, Tag, Text, U8, U16, U32, U64, at, structure};
use crate::macintosh::MacDate;

pub(super) const UNMOUNTED: u32 = 0x0100;
pub(super) const JOURNALED: u32 = 0x2000;
pub(super) const LOCKED: u16 = 0x01;
pub(super) const IN_LINK_CHAIN: u16 = 0x20;
pub(super) const COMPRESSED: u8 = 0x20;
pub(super) const FOLDER: u16 = 1;
pub(super) const FILE: u16 = 2;
pub(super) const CASE_SENSITIVE: u8 = 0xBC;

/// UTF-16, after a word that gives its length.
pub(crate) enum Name {}

impl Codec for Name {
    type Value = String;

    fn read(bytes: &[u8]) -> String {
        let units = bytes.chunks_exact(2).map(U16::read).skip(1).take(U16::read(bytes).into());
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    fn write(_: &mut [u8], _: String) {}

    fn show(bytes: &[u8]) -> String {
        format!("\"{}\"", crate::model::printable(&Self::read(bytes)))
    }
}

structure! {
    /// The fields of an HFS volume's master directory block that lead to HFS+ inside it.
    Wrapper {
        /// "BD".
        SIGNATURE: Text = at(0).bytes(2),
        /// The size of the wrapper's allocation blocks.
        BLOCK_SIZE: U32 = at(0x14),
        /// The sector where the first of them starts.
        FIRST_BLOCK_SECTOR: U16 = at(0x1C),
        /// "H+" if there is an HFS+ volume inside.
        EMBEDDED_SIGNATURE: Text = at(0x7C).bytes(2),
        /// The block where that volume starts.
        EMBEDDED_START: U16 = at(0x7E),
        /// The number of blocks that it takes.
        EMBEDDED_BLOCKS: U16 = at(0x80),
    }

    /// Describes an HFS+ volume, and leads to the five files that hold its structures.
    Header {
        /// "H+", or "HX" if names may differ by case alone.
        SIGNATURE: Text = at(0).bytes(2),
        /// 4 for HFS+, and 5 for HFSX.
        VERSION: U16 = at(2),
        /// The volume's state.
        ATTRIBUTES: U32 = at(4).flags(&[
            (0x80, "locked by hardware"), (UNMOUNTED as i64, "cleanly unmounted"), (0x200, "has bad blocks"),
            (0x800, "inconsistent"), (0x1000, "IDs reused"), (JOURNALED as i64, "journaled"), (0x8000, "locked by software"),
        ]),
        /// The system that last wrote to it.
        LAST_MOUNTED_BY: Tag = at(8),
        /// The block that says where the journal is.
        JOURNAL_INFO: U32 = at(12).points_to("allocation block"),
        /// When it was formatted, in local time. All other dates are in GMT.
        CREATED: MacDate = at(16),
        /// When it last changed.
        MODIFIED: MacDate = at(20),
        /// When it was last backed up.
        BACKED_UP: MacDate = at(24),
        /// When it was last checked.
        CHECKED: MacDate = at(28),
        /// The number of files.
        FILES: U32 = at(32),
        /// The number of folders, without the top one.
        FOLDERS: U32 = at(36),
        /// The size of an allocation block in bytes.
        BLOCK_SIZE: U32 = at(40),
        /// The number of allocation blocks.
        BLOCKS: U32 = at(44),
        /// The number of free ones.
        FREE_BLOCKS: U32 = at(48),
        /// Where the search for free blocks goes on.
        NEXT_ALLOCATION: U32 = at(52),
        /// How many bytes a growing resource fork is given at a time.
        RESOURCE_CLUMP: U32 = at(56),
        /// How many bytes a growing data fork is given at a time.
        DATA_CLUMP: U32 = at(60),
        /// The ID that the next new file or folder gets.
        NEXT_ID: U32 = at(64),
        /// How often the volume was mounted for writing.
        WRITE_COUNT: U32 = at(68),
        /// A bit for each classic alphabet that a name came from.
        ENCODINGS: Bytes = at(72).bytes(8),
        /// The IDs of the system folders, and in the last two the volume's identity.
        FINDER_INFO: Array<U32> = at(80).bytes(32),
        /// The forks of the bitmap, the extents tree, the catalog, the attributes tree and the startup file.
        FORKS: Bytes = at(112).bytes(400),
    }

    /// Says how long a fork is, and where.
    ForkData {
        /// Its length in bytes.
        LENGTH: U64 = at(0),
        /// How many bytes it is given at a time, or how often it was read.
        CLUMP: U32 = at(8),
        /// The number of blocks that it has.
        BLOCKS: U32 = at(12),
        /// Its first eight extents, each a first block and a number of blocks.
        EXTENTS: Array<U32> = at(16).bytes(64),
    }

    /// What HFS+ adds to a tree's header.
    TreeOptions {
        /// How many bytes the tree is given at a time.
        CLUMP: U32 = at(46),
        /// 0 for the trees of the file system itself.
        TREE_KIND: U8 = at(50),
        /// On HFSX, how names are compared: 0xBC exactly, and 0xCF without regard to case.
        COMPARISON: U8 = at(51).hex(),
        /// How its keys are stored.
        ATTRIBUTES: U32 = at(52).flags(&[(1, "badly closed"), (2, "lengths of 16 bits"), (4, "index keys of any length")]),
    }

    /// What the catalog is sorted by.
    CatalogKey {
        /// The length of the rest of the key.
        KEY_LENGTH: U16 = at(0),
        /// The ID of the entry's folder. For a thread, the entry's own ID.
        PARENT: U32 = at(2),
        /// The entry's name, with accents as characters of their own. Empty for a thread.
        NAME: Name = at(6).until_last(0),
    }

    /// What the extents tree is sorted by.
    ExtentKey {
        /// The length of the rest of the key.
        KEY_LENGTH: U16 = at(0),
        /// Which fork the extents belong to.
        FORK: U8 = at(2).one_of(&[(0, "data"), (0xFF, "resource")]),
        /// The ID of the file.
        FILE: U32 = at(4),
        /// How many blocks of the fork come before these extents.
        FIRST_BLOCK: U32 = at(8),
    }

    /// Eight more extents of a fork.
    MoreExtents {
        /// Each is a first block and a number of blocks.
        EXTENTS: Array<U32> = at(0).bytes(64),
    }

    /// What the attributes tree is sorted by.
    AttributeKey {
        /// The length of the rest of the key.
        KEY_LENGTH: U16 = at(0),
        /// The ID of the file or folder that has the attribute.
        FILE: U32 = at(4),
        /// For more extents of a large attribute, how many blocks come before them.
        FIRST_BLOCK: U32 = at(8),
        /// The attribute's name.
        NAME: Name = at(12).until_last(0),
    }

    /// An extended attribute.
    Attribute {
        /// Where its value is.
        KIND: U32 = at(0).one_of(&[(0x10, "in this record"), (0x20, "in a fork"), (0x30, "in more extents")]),
        /// The value after its length, or the blocks that hold it.
        VALUE: Bytes = at(8).until_last(0),
    }

    /// What follows a key in an index node.
    Branch {
        /// The node whose keys start with this one.
        CHILD: U32 = at(0).points_to("node"),
    }

    /// Describes a file or a folder. A file's two forks follow.
    CatalogRecord {
        /// What it describes.
        KIND: U16 = at(0).one_of(&[(FOLDER as i64, "folder"), (FILE as i64, "file")]),
        /// The entry's state.
        FLAGS: U16 = at(2).flags(&[(LOCKED as i64, "locked"), (2, "has a thread"), (4, "has attributes"), (8, "has an access list"), (0x10, "counts its folders"), (IN_LINK_CHAIN as i64, "part of a hard link")]),
        /// For a folder, the number of its entries.
        ENTRIES: U32 = at(4),
        /// The entry's ID.
        ID: U32 = at(8),
        /// When it was made.
        CREATED: MacDate = at(12),
        /// When its contents last changed.
        MODIFIED: MacDate = at(16),
        /// When this record last changed.
        CHANGED: MacDate = at(20),
        /// When it was last read.
        ACCESSED: MacDate = at(24),
        /// When it was last backed up.
        BACKED_UP: MacDate = at(28),
        /// The user that owns it.
        USER: U32 = at(32),
        /// The group that owns it.
        GROUP: U32 = at(36),
        /// Flags that only the administrator may change.
        ADMINISTRATOR_FLAGS: U8 = at(40).hex(),
        /// Flags that its owner may change.
        OWNER_FLAGS: U8 = at(41).flags(&[(1, "not backed up"), (2, "unchangeable"), (4, "append only"), (COMPRESSED as i64, "compressed")]),
        /// Its Unix kind and permissions.
        MODE: U16 = at(42).hex(),
        /// For a hard link, the number of its original. For an original, how many links it has.
        SPECIAL: U32 = at(44),
        /// What the Finder keeps about it.
        FINDER_INFO: Bytes = at(48).bytes(32),
        /// The classic alphabet that its name came from.
        ENCODING: U32 = at(80),
        /// For a folder, how many of its entries are folders, if its flags say so.
        FOLDERS: U32 = at(84),
    }

    /// Leads from an ID to its entry's key.
    Thread {
        /// What the entry is.
        KIND: U16 = at(0).one_of(&[(3, "folder thread"), (4, "file thread")]),
        /// The ID of the entry's folder.
        PARENT: U32 = at(4),
        /// The entry's name.
        NAME: Name = at(8).until_last(0),
    }
}
