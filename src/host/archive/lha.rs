//! The files of an LHA or LZH archive.

use super::names::Alphabet;
use super::{Member, require_room};
use crate::io::{Source, clamp, read_prefix};
use crate::layout::{Codec, DosDate};
use crate::model::{Charset, Error, Job, Metadata, Protection, Result, Timestamp, latin1};
use crc::{CRC_16_ARC, Crc};
use delharc::decode::{Decoder, DecoderAny};
use delharc::header::LhaHeader;
use std::rc::Rc;

const NAME: &str = "LHA";
const STEP: usize = 1 << 16;
const MOST_FILES: usize = 100_000;

/// Kinds of extra header.
const FILE_NAME: u8 = 1;
const FOLDER_NAMES: u8 = 2;
const COMMENT: u8 = 0x3F;
const AMIGA_COMMENT: u8 = 0x71;

/// Every header names its method, and has its level at byte 20.
pub(super) fn starts(head: &[u8]) -> bool {
    matches!(head, [_, _, b'-', b'l', b'h' | b'z', _, b'-', ..])
        && head.get(20).is_some_and(|&level| level <= 3)
}

fn refusal(reason: String) -> Error {
    Error::Container { format: NAME, reason }
}

pub(super) fn read(archive: &dyn Source, volume: Charset, job: Job) -> Result<Vec<Member>> {
    require_room(NAME, archive.size())?;
    let bytes = read_prefix(archive, clamp(archive.size()))?;
    let (mut rest, mut files, mut total) = (bytes.as_slice(), Vec::new(), 0u64);
    let damaged = |count: usize| {
        refusal(format!("it is truncated or damaged at its file number {}", count + 1))
    };
    while let Some(header) = LhaHeader::read(&mut rest).map_err(|_| damaged(files.len()))? {
        let packed =
            rest.split_off(..clamp(header.compressed_size)).ok_or_else(|| damaged(files.len()))?;
        total = total.saturating_add(header.original_size);
        require_room(NAME, total)?;
        if files.len() == MOST_FILES {
            return Err(refusal(format!("it lists more than {MOST_FILES} files")));
        }
        files.push((labels(&header), header, packed));
    }
    // The oldest headers do not name their system. Such an archive is taken to be at home.
    let maker = |header: &LhaHeader| match header.os_type {
        b'A' => Some(Charset::Latin1),
        b'm' => Some(Charset::MacRoman),
        b'H' => Some(Charset::ShiftJis),
        0 => Some(volume),
        _ => None,
    };
    let texts: Vec<_> = files.iter().map(|it| &it.0.0[..]).collect();
    let alphabet = Alphabet::guess(&texts, files.first().and_then(|it| maker(&it.1)), volume);
    let mut members = Vec::new();
    for (done, ((path, comment), header, packed)) in (0..).zip(&files) {
        let (path, is_amiga) = (alphabet.decode(path), maker(header) == Some(Charset::Latin1));
        let report = || job.step(done, files.len() as u64);
        let content =
            (!header.is_directory()).then(|| unpack(header, packed, &path, report)).transpose()?;
        let attributes = u32::from(header.msdos_attrs.bits());
        let metadata = Metadata {
            modified: match header.level {
                0 | 1 => DosDate::read(&header.last_modified.to_le_bytes()),
                _ => Some(Timestamp::from_local_millis(i64::from(header.last_modified) * 1000)),
            },
            comment: Some(if is_amiga { latin1(comment) } else { alphabet.decode(comment) })
                .filter(|it| !it.is_empty()),
            // 0x20 alone is what every other system writes.
            protection: (is_amiga && (header.os_type != 0 || attributes != 0x20))
                .then_some(Protection(attributes & 0xFF)),
            ..Metadata::default()
        };
        members.push(Member { path, content, metadata });
    }
    Ok(members)
}

/// The path and the comment. An Amiga puts its comment behind a zero byte in the name.
fn labels(header: &LhaHeader) -> (Vec<u8>, Vec<u8>) {
    let extra = |kind: u8| header.iter_extra().find_map(|it| it.strip_prefix(&[kind]));
    let mut parts = extra(FILE_NAME).unwrap_or(&header.filename).splitn(2, |&byte| byte == 0);
    let folders = extra(FOLDER_NAMES).unwrap_or_default();
    let path =
        [folders.strip_suffix(&[0xFF]).unwrap_or(folders), b"/", parts.next().unwrap_or_default()]
            .concat();
    let comment = parts.next().or(extra(AMIGA_COMMENT)).or(extra(COMMENT)).unwrap_or_default();
    (
        path.into_iter().map(|byte| if byte == 0xFF { b'/' } else { byte }).collect(),
        comment.to_vec(),
    )
}

fn unpack(
    header: &LhaHeader,
    packed: &[u8],
    path: &str,
    report: impl Fn() -> Result<()>,
) -> Result<Rc<dyn Source>> {
    let (mut decoder, path) =
        (DecoderAny::new_from_header(header, packed), path.trim_start_matches('/'));
    if !decoder.is_supported() {
        return Err(refusal(format!(
            "\"{path}\" is compressed with {}, which Diskloupe does not read",
            latin1(&header.compression)
        )));
    }
    let damaged = || refusal(format!("it is damaged, and \"{path}\" does not match its checksum"));
    let (mut bytes, size) = (Vec::new(), clamp(header.original_size));
    while bytes.len() < size {
        report()?;
        let start = bytes.len();
        bytes.resize(size.min(start + STEP), 0);
        decoder.fill_buffer(bytes.get_mut(start..).unwrap_or_default()).map_err(|_| damaged())?;
    }
    if Crc::<u16>::new(&CRC_16_ARC).checksum(&bytes) == header.file_crc {
        Ok(Rc::new(bytes))
    } else {
        Err(damaged())
    }
}
