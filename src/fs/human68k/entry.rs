//! The 32 bytes that describe a file, a folder or the volume's label.

use super::fat::Cluster;
use super::name::Name;
use crate::layout::{CString, Codec, DosDate, Stored, Text, U8, U16Le, U32Le, at, structure};
use crate::model::{Charset, Timestamp, latin1, printable};

pub(super) const SLOT: usize = 32;

/// First bytes of a name that have another meaning.
pub(super) const END: u8 = 0;
pub(super) const DELETED: u8 = 0xE5;
const ESCAPED_E5: u8 = 0x05;

pub(super) const SYSTEM: u8 = 0x04;
pub(super) const LABEL: u8 = 0x08;
pub(super) const FOLDER: u8 = 0x10;
pub(super) const ARCHIVE: u8 = 0x20;
/// Marks a piece of a long name that Windows has added.
const LONG_NAME: u8 = 0x0F;

structure! {
    /// One entry of a folder. Its numbers are little-endian, as in MS-DOS.
    DirEntry {
        /// The name's first 8 bytes. 0 first ends the folder, 0xE5 means deleted, 5 stands for 0xE5.
        NAME: ShiftJis<Text> = at(0).bytes(8),
        /// What follows the dot.
        EXTENSION: ShiftJis<Text> = at(8).bytes(3),
        /// What the entry is, and how it may be used.
        ATTRIBUTES: U8 = at(0x0B).flags(&[
            (0x01, "read-only"), (0x02, "hidden"), (0x04, "system"), (0x08, "label"),
            (0x10, "folder"), (0x20, "archive"), (0x40, "link"), (0x80, "executable"),
        ]),
        /// Bytes 9 to 18 of the name, which stock Human68k shows but never compares.
        REST_OF_NAME: ShiftJis<CString> = at(0x0C).bytes(10),
        /// When it was last written, in local time and to two seconds.
        MODIFIED: DosDate = at(0x16),
        /// Where its chain starts in the FAT. An empty file has 0.
        FIRST_CLUSTER: U16Le = at(0x1A).points_to("cluster"),
        /// The length of a file in bytes. A folder has 0.
        SIZE: U32Le = at(0x1C),
    }
}

/// Text that the inspector shows in Japanese. The mark of a deleted entry stays a byte of its own.
pub(crate) struct ShiftJis<C>(std::marker::PhantomData<C>);

impl<C: Codec<Value = Vec<u8>>> Codec for ShiftJis<C> {
    type Value = Vec<u8>;

    fn read(bytes: &[u8]) -> Vec<u8> {
        C::read(bytes)
    }

    fn write(bytes: &mut [u8], value: Vec<u8>) {
        C::write(bytes, value);
    }

    fn show(bytes: &[u8]) -> String {
        let text = C::read(bytes);
        let (mark, rest) = text.split_at(text.starts_with(&[DELETED]).into());
        format!("\"{}\"", printable(&[mark, rest].map(|it| Charset::ShiftJis.decode(it)).concat()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Deleted,
    LongName,
    Label,
    /// "." or "..".
    Dot,
    /// A file or a folder.
    Member,
}

/// A [`DirEntry`] at its place on the disk.
#[derive(Clone)]
pub(super) struct Slot(pub(super) Stored);

impl Slot {
    /// One that has no place yet.
    pub(super) fn new(name: &Name, attributes: u8, date: Timestamp, first: Cluster) -> Self {
        let mut slot = Self(Stored { offset: 0, bytes: vec![0; SLOT] });
        slot.set_name(name);
        slot.0.set(DirEntry::ATTRIBUTES, attributes);
        slot.0.set(DirEntry::MODIFIED, Some(date));
        slot.0.set(DirEntry::FIRST_CLUSTER, first.0);
        slot
    }

    pub(super) fn usage(&self) -> Use {
        match DirEntry::NAME.raw(&self.0.bytes) {
            [DELETED, ..] => Use::Deleted,
            _ if self.attributes() == LONG_NAME => Use::LongName,
            _ if self.attributes() & LABEL != 0 => Use::Label,
            _ if self.dots() > 0 => Use::Dot,
            _ => Use::Member,
        }
    }

    /// 1 for ".", 2 for "..", and otherwise 0.
    pub(super) fn dots(&self) -> usize {
        match self.0.bytes.first_chunk() {
            Some(b".          ") => 1,
            Some(b"..         ") => 2,
            _ => 0,
        }
    }

    pub(super) fn attributes(&self) -> u8 {
        self.0.get(DirEntry::ATTRIBUTES)
    }

    pub(super) fn is_folder(&self) -> bool {
        self.attributes() & FOLDER != 0
    }

    pub(super) fn first(&self) -> Cluster {
        Cluster(self.0.get(DirEntry::FIRST_CLUSTER))
    }

    pub(super) fn size(&self) -> u64 {
        self.0.get(DirEntry::SIZE).into()
    }

    /// A character may straddle the two fields of the stem, so they are joined as bytes.
    pub(super) fn name(&self) -> Name {
        let mut stem = unescaped(self.0.get(DirEntry::NAME));
        // A PC keeps dates in the second field, and they start with a low byte.
        let rest = self.0.get(DirEntry::REST_OF_NAME);
        if stem.len() == 8 && rest.first() > Some(&b' ') {
            stem.extend(Text::read(&rest));
        }
        Name { stem, extension: self.0.get(DirEntry::EXTENSION) }
    }

    /// Unlike a name, a label may hold spaces anywhere, and runs on into the extension.
    pub(super) fn label(&self) -> String {
        let rest = Some(self.0.get(DirEntry::REST_OF_NAME)).filter(|it| it.first() >= Some(&b' '));
        let start = unescaped(DirEntry::NAME.raw(&self.0.bytes).to_vec());
        let whole = [start, rest.unwrap_or_default(), self.0.get(DirEntry::EXTENSION)].concat();
        Charset::ShiftJis.decode(&Text::read(&whole))
    }

    pub(super) fn set_name(&mut self, name: &Name) {
        let (mut start, rest) = (name.stem.clone(), name.stem.get(8..).unwrap_or_default());
        if let Some(first @ &mut DELETED) = start.first_mut() {
            *first = ESCAPED_E5;
        }
        self.0.set(DirEntry::NAME, start);
        self.0.set(DirEntry::REST_OF_NAME, rest.to_vec());
        self.0.set(DirEntry::EXTENSION, name.extension.clone());
    }

    /// The attributes as letters, such as `--a-h-`.
    pub(super) fn letters(&self) -> String {
        let letter = |&(mask, letter, _): &(u8, u8, &str)| {
            if self.attributes() & mask != 0 { letter } else { b'-' }
        };
        latin1(&SWITCHES.each_ref().map(letter))
    }
}

fn unescaped(mut name: Vec<u8>) -> Vec<u8> {
    if let Some(first @ &mut ESCAPED_E5) = name.first_mut() {
        *first = DELETED;
    }
    name
}

/// The attributes that users may set: mask, letter and name.
pub(super) const SWITCHES: [(u8, u8, &str); 6] = [
    (0x80, b'x', "Executable"),
    (0x40, b'l', "Link"),
    (ARCHIVE, b'a', "Archive"),
    (SYSTEM, b's', "System"),
    (0x02, b'h', "Hidden"),
    (0x01, b'r', "Read-only"),
];
