//! Header blocks. Each file, folder and link has one, which holds its name.

use super::block::{Block, Loaded};
use super::date::Stamp;
use super::name;
use super::root::Root;
use crate::layout::{
    Array, Bytes, CString, Codec, Counted, Field, I32, U16, U32, at, from_end, structure,
};
use crate::model::{Protection, Timestamp};
use std::ops::{Deref, DerefMut};

/// What a header stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Root = 1,
    Folder = 2,
    SoftLink = 3,
    FolderLink = 4,
    File = -3,
    FileLink = -4,
}

impl Kind {
    pub(super) fn from_code(code: i32) -> Option<Self> {
        [Self::Root, Self::Folder, Self::SoftLink, Self::FolderLink, Self::File, Self::FileLink]
            .into_iter()
            .find(|&kind| kind as i32 == code)
    }

    /// Whether it has a hash table, as the root has too.
    pub(super) fn is_folder(self) -> bool {
        matches!(self, Self::Root | Self::Folder)
    }

    /// For a hard link, the kind of entry that it must lead to.
    pub(super) fn linked(self) -> Option<Self> {
        match self {
            Self::FileLink => Some(Self::File),
            Self::FolderLink => Some(Self::Folder),
            _ => None,
        }
    }
}

structure! {
    /// How every header and extension block ends.
    Tail {
        /// Says what the header stands for.
        KIND: I32 = from_end(4).one_of(&[
            (1, "root"),
            (2, "folder"),
            (3, "soft link"),
            (4, "hard link to a folder"),
            (-3, "file"),
            (-4, "hard link to a file"),
        ]),
    }

    /// What every header but the root has.
    Member {
        /// Not used.
        SPARE: U32 = from_end(200),
        /// The owner, on multi-user and networked systems.
        USER: U16 = from_end(196),
        /// The owner's group, on multi-user and networked systems.
        GROUP: U16 = from_end(194),
        /// What may be done with the entry. The four lowest bits forbid, so 0 allows everything.
        PROTECTION: U32 = from_end(192).flags(&[
            (0x01, "cannot be deleted"),
            (0x02, "cannot be run"),
            (0x04, "cannot be written"),
            (0x08, "cannot be read"),
            (0x10, "archived"),
            (0x20, "pure"),
            (0x40, "script"),
            (0x80, "hold"),
            (0x0F00, "rights for the group"),
            (0xF000, "rights for others"),
        ]),
        /// A file's length in bytes, and otherwise 0.
        SIZE: U32 = from_end(188),
        /// In a hard link, the file or folder that it stands for.
        ORIGINAL: Block = from_end(44).points_to("header block"),
        /// The next of the hard links to the same file or folder, from the newest to the oldest.
        NEXT_LINK: Block = from_end(40).points_to("header block"),
        /// Not used.
        SPARE_LINKS: Bytes = from_end(36).bytes(20),
        /// The next entry of the folder whose name has the same hash slot.
        NEXT_IN_CHAIN: Block = from_end(16).points_to("header block"),
        /// The folder that the entry is in.
        PARENT: Block = from_end(12).points_to("header block"),
    }

    /// Name, comment and date on DOS0 to DOS5.
    ClassicNames {
        /// A note of up to 79 characters.
        COMMENT: Counted = from_end(184).bytes(80),
        /// Not used.
        SPARE_COMMENT: Bytes = from_end(104).bytes(12),
        /// When the entry last changed.
        MODIFIED: Stamp = from_end(92),
        /// The name, of up to 30 characters.
        NAME: Counted = from_end(80).bytes(31),
        /// Not used.
        SPARE_NAME: Bytes = from_end(49).bytes(5),
    }

    /// Name, comment and date on DOS6 and DOS7.
    LongNames {
        /// The name, of up to 107 characters, and right after it the comment if that fits.
        NAME_AND_COMMENT: NameAndComment = from_end(184),
        /// The block with the comment, when that does not fit behind the name.
        COMMENT_BLOCK: Block = from_end(72).points_to("comment block"),
        /// Not used.
        SPARE_COMMENT: Bytes = from_end(68).bytes(8),
        /// When the entry last changed.
        MODIFIED: Stamp = from_end(60),
        /// Not used.
        SPARE_DATE: U32 = from_end(48),
    }

    /// What the root and every other folder have.
    Folder {
        /// The hash table. A name's hash picks a slot, which leads to the first entry of a chain.
        SLOTS: Array<Block> = at(24).until_last(200).points_to("header block"),
        /// On DOS4 and DOS5, the first block of a summary that makes listing the folder fast.
        CACHE: Block = from_end(8).points_to("directory cache block"),
    }

    /// Where a file's header counts its blocks, other headers have nothing.
    NoList {
        /// Not used.
        SPARE_COUNTS: Bytes = at(8).bytes(12),
    }

    /// What a link has no use for.
    LinkSpare {
        /// Not used. A folder has its hash table here, and a file its list of blocks.
        SPARE_TABLE: Bytes = at(24).until_last(200),
        /// Not used.
        SPARE_EXTENSION: U32 = from_end(8),
    }

    /// What a soft link has.
    SoftLink {
        /// The path that the link stands for.
        TARGET: CString = at(24).until_last(200),
    }

    /// Holds a comment that does not fit into its header, on DOS6 and DOS7.
    CommentBlock {
        /// The header that the comment belongs to.
        OWNER: Block = at(8).points_to("header block"),
        /// Not used.
        SPARE: Bytes = at(12).bytes(8),
        /// A note of up to 79 characters.
        COMMENT: Counted = at(24).bytes(80),
        /// Not used.
        SPARE_REST: Bytes = at(104).until_last(0),
    }
}

/// Two texts back to back, each after its length.
pub(crate) enum NameAndComment {}

impl NameAndComment {
    pub(super) fn fits(name: &[u8], comment: &[u8]) -> bool {
        name.len() + comment.len() + 2 <= Self::SIZE
    }
}

impl Codec for NameAndComment {
    type Value = (Vec<u8>, Vec<u8>);
    const SIZE: usize = 112;

    fn read(bytes: &[u8]) -> Self::Value {
        let name = Counted::read(bytes);
        let comment = Counted::read(bytes.get(name.len() + 1..).unwrap_or_default());
        (name, comment)
    }

    fn write(bytes: &mut [u8], (name, comment): Self::Value) {
        let after_name = name.len() + 1;
        Counted::write(bytes, name);
        Counted::write(bytes.get_mut(after_name..).unwrap_or_default(), comment);
    }

    fn show(bytes: &[u8]) -> String {
        let comment = bytes.get(Counted::read(bytes).len() + 1..).unwrap_or_default();
        format!("{}, {}", Counted::show(bytes), Counted::show(comment))
    }
}

/// A header block in memory, which knows where its variant keeps the name and the date.
#[derive(Clone)]
pub(super) struct Header {
    pub(super) block: Loaded,
    pub(super) kind: Kind,
    pub(super) long_names: bool,
}

impl Deref for Header {
    type Target = Loaded;

    fn deref(&self) -> &Loaded {
        &self.block
    }
}

impl DerefMut for Header {
    fn deref_mut(&mut self) -> &mut Loaded {
        &mut self.block
    }
}

impl Header {
    pub(super) fn name(&self) -> Vec<u8> {
        match self.kind {
            Kind::Root => self.get(Root::NAME),
            _ if self.long_names => self.get(LongNames::NAME_AND_COMMENT).0,
            _ => self.get(ClassicNames::NAME),
        }
    }

    pub(super) fn shown_name(&self) -> String {
        name::display(&self.name())
    }

    /// The comment, unless it has a block of its own.
    pub(super) fn inline_comment(&self) -> Vec<u8> {
        match self.kind {
            Kind::Root => Vec::new(),
            _ if self.long_names => self.get(LongNames::NAME_AND_COMMENT).1,
            _ => self.get(ClassicNames::COMMENT),
        }
    }

    pub(super) fn comment_block(&self) -> Option<Block> {
        let has_field = self.long_names && self.kind != Kind::Root;
        self.get(LongNames::COMMENT_BLOCK).some().filter(|_| has_field)
    }

    pub(super) fn date_field(&self) -> Field<Stamp> {
        match self.kind {
            Kind::Root => Root::MODIFIED,
            _ if self.long_names => LongNames::MODIFIED,
            _ => ClassicNames::MODIFIED,
        }
    }

    pub(super) fn date(&self) -> Option<Timestamp> {
        self.get(self.date_field()).timestamp()
    }

    pub(super) fn set_date(&mut self, date: Stamp) {
        let field = self.date_field();
        self.set(field, date);
    }

    pub(super) fn protection(&self) -> Protection {
        Protection(if self.kind == Kind::Root { 0 } else { self.get(Member::PROTECTION) })
    }

    /// Where the name lies on the disk.
    pub(super) fn name_place(&self) -> std::ops::Range<u64> {
        if self.long_names && self.kind != Kind::Root {
            self.place(LongNames::NAME_AND_COMMENT)
        } else {
            self.place(ClassicNames::NAME)
        }
    }
}
