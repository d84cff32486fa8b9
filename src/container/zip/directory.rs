//! The list of files at the end of a zip archive.

use super::NAME;
use crate::container::refusal;
use crate::io::{Source, clamp, read_up_to};
use crate::layout::{Codec, DosDate, Tag, U8, U16Le, U32Le, U64Le, at, structure};
use crate::model::{Result, Timestamp, latin1};

const END_SIZE: usize = 22;
const LOCATOR_SIZE: usize = 20;
const ROW_SIZE: usize = 46;
const LOCAL_SIZE: usize = 30;
const MOST_FILES: usize = 10_000;
const LONGEST_DIRECTORY: usize = 8 << 20;
const UTF8: u16 = 0x800;
const ENCRYPTED: u16 = 1;
/// The extra field that holds the numbers which 32 bits are too few for.
const WIDE_FIELDS: u16 = 1;

structure! {
    /// The last structure of an archive. Only a comment may follow it.
    End {
        /// "PK", 5, 6.
        SIGNATURE: Tag = at(0),
        /// The number of this file, in an archive that is split into several.
        PART: U16Le = at(4),
        /// The length of the directory.
        LENGTH: U32Le = at(12),
        /// Where the directory starts.
        START: U32Le = at(16),
    }

    /// Stands before the end of a large archive.
    Locator {
        /// "PK", 6, 7.
        SIGNATURE: Tag = at(0),
        /// Where the wide form of the end is.
        WIDE_END: U64Le = at(8),
    }

    /// The end of a large archive.
    WideEnd {
        /// The length of the directory.
        LENGTH: U64Le = at(40),
        /// Where the directory starts.
        START: U64Le = at(48),
    }

    /// One file in the directory. Its name, extra fields and comment follow.
    Row {
        /// "PK", 1, 2.
        SIGNATURE: Tag = at(0),
        /// The kind of system that packed it.
        SYSTEM: U8 = at(5),
        /// How the file is stored.
        FLAGS: U16Le = at(8).flags(&[(ENCRYPTED as i64, "encrypted"), (UTF8 as i64, "named in UTF-8")]),
        /// How it is compressed.
        METHOD: U16Le = at(10).one_of(&[(0, "not at all"), (8, "deflate"), (12, "bzip2")]),
        /// When it last changed, in local time.
        MODIFIED: DosDate = at(12),
        /// Guards its contents.
        CRC: U32Le = at(16).hex(),
        /// Its length in the archive.
        PACKED_SIZE: U32Le = at(20),
        /// Its own length.
        SIZE: U32Le = at(24),
        /// The length of its name.
        NAME_LENGTH: U16Le = at(28),
        /// The length of its extra fields.
        EXTRA_LENGTH: U16Le = at(30),
        /// The length of its comment.
        COMMENT_LENGTH: U16Le = at(32),
        /// Its attributes, in the way of its system.
        ATTRIBUTES: U32Le = at(38),
        /// Where the header before its data is.
        HEADER: U32Le = at(42),
    }

    /// What stands before a file's data.
    LocalHeader {
        /// The length of the name that follows.
        NAME_LENGTH: U16Le = at(26),
        /// The length of the extra fields after the name.
        EXTRA_LENGTH: U16Le = at(28),
    }
}

pub(crate) struct File {
    pub(crate) raw_path: Vec<u8>,
    pub(crate) comment: Vec<u8>,
    pub(crate) is_utf8: bool,
    pub(crate) modified: Option<Timestamp>,
    pub(crate) system: u8,
    pub(crate) attributes: u32,
    pub(super) path: String,
    pub(super) is_encrypted: bool,
    pub(super) method: u16,
    pub(super) crc: u32,
    pub(crate) size: u64,
    packed_size: u64,
    header: u64,
}

impl File {
    /// Where its data lies in the archive.
    pub(super) fn place(&self, archive: &dyn Source) -> Result<std::ops::Range<u64>> {
        let header = read_up_to(archive, self.header, LOCAL_SIZE)?;
        let lengths = [LocalHeader::NAME_LENGTH, LocalHeader::EXTRA_LENGTH];
        let skipped: u64 = lengths.iter().map(|field| u64::from(field.get(&header))).sum();
        let start = self.header.saturating_add(LOCAL_SIZE as u64 + skipped);
        let end = start.saturating_add(self.packed_size);
        if !header.starts_with(super::MAGIC) || end > archive.size() {
            let reason = format!("it is damaged, and \"{}\" is not where it should be", self.path);
            return Err(refusal(NAME, reason));
        }
        Ok(start..end)
    }
}

pub(crate) fn read(archive: &dyn Source) -> Result<Vec<File>> {
    let reach = LOCATOR_SIZE + END_SIZE + usize::from(u16::MAX);
    let tail = read_up_to(archive, archive.size().saturating_sub(reach as u64), reach)?;
    let found = tail.windows(END_SIZE).rposition(|it| it.starts_with(b"PK\x05\x06"));
    let truncated = || refusal(NAME, "the zip archive is truncated, and lacks its list of files");
    let (before, end) = tail.split_at(found.ok_or_else(truncated)?);
    if End::PART.get(end) != 0 {
        return Err(refusal(NAME, "it is one part of a split archive; join the parts first"));
    }
    let (mut start, mut length) = (End::START.get(end).into(), End::LENGTH.get(end).into());
    if let Some(locator) = before.last_chunk::<LOCATOR_SIZE>()
        && locator.starts_with(b"PK\x06\x07")
    {
        let wide = read_up_to(archive, Locator::WIDE_END.get(locator), 56)?;
        (start, length) = (WideEnd::START.get(&wide), WideEnd::LENGTH.get(&wide));
    }
    let directory = read_up_to(archive, start, clamp(length).min(LONGEST_DIRECTORY))?;
    let (mut rest, mut files) = (directory.as_slice(), Vec::new());
    while !rest.is_empty() || files.is_empty() {
        if files.len() == MOST_FILES || clamp(length) > LONGEST_DIRECTORY {
            let reason = format!("it lists more than {MOST_FILES} files; unpack it first");
            return Err(refusal(NAME, reason));
        }
        files.push(next(&mut rest).ok_or_else(|| refusal(NAME, "its list of files is damaged"))?);
    }
    Ok(files)
}

fn next(rest: &mut &[u8]) -> Option<File> {
    let row = rest.split_off(..ROW_SIZE).filter(|it| it.starts_with(b"PK\x01\x02"))?;
    let name = rest.split_off(..usize::from(Row::NAME_LENGTH.get(row)))?;
    let extra = rest.split_off(..usize::from(Row::EXTRA_LENGTH.get(row)))?;
    let comment = rest.split_off(..usize::from(Row::COMMENT_LENGTH.get(row)))?;
    let mut wide = wide_fields(extra).unwrap_or_default().chunks_exact(8).map(U64Le::read);
    let [size, packed_size, header] =
        [Row::SIZE, Row::PACKED_SIZE, Row::HEADER].map(|field| match field.get(row) {
            u32::MAX => wide.next().unwrap_or(u32::MAX.into()),
            narrow => narrow.into(),
        });
    Some(File {
        raw_path: name.to_vec(),
        comment: comment.to_vec(),
        is_utf8: Row::FLAGS.get(row) & UTF8 != 0,
        modified: Row::MODIFIED.get(row),
        system: Row::SYSTEM.get(row),
        attributes: Row::ATTRIBUTES.get(row),
        path: str::from_utf8(name).map_or_else(|_| latin1(name), Into::into),
        is_encrypted: Row::FLAGS.get(row) & ENCRYPTED != 0,
        method: Row::METHOD.get(row),
        crc: Row::CRC.get(row),
        size,
        packed_size,
        header,
    })
}

fn wide_fields(mut extra: &[u8]) -> Option<&[u8]> {
    loop {
        let (kind, length) = (extra.split_off(..2)?, extra.split_off(..2)?);
        let field = extra.split_off(..usize::from(U16Le::read(length)))?;
        if U16Le::read(kind) == WIDE_FIELDS {
            return Some(field);
        }
    }
}
