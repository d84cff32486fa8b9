//! Says what a file is when no format of ours claims it.

use crate::io::{Window, clamp};
use crate::model::{Error, Result, counted};

/// All of a floppy is looked at. Every larger disk has its structures within this much.
const SAMPLE: u64 = 2 << 20;

/// What people open by mistake, or hoping that it works: an offset, the bytes there, a name.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"PK\x03\x04", "a zip archive; unpack it first"),
    (0, b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    (0, b"Rar!", "a RAR archive; unpack it first"),
    (0, b"\xFD7zXZ", "an xz archive; unpack it first"),
    (0, b"BZh", "a bzip2 archive; unpack it first"),
    (257, b"ustar", "a tar archive; unpack it first"),
    (2, b"-lh", "an LHA archive of files"),
    (0, b"LZX", "an LZX archive of files"),
    (0, b"DMS!", "a DMS archive; convert it to ADF first"),
    (0, b"UAE-1ADF", "an extended ADF, which holds raw tracks"),
    (0, b"UAE--ADF", "an extended ADF, which holds raw tracks"),
    (0, b"HXCPICFE", "an HFE image, which holds raw tracks"),
    (0, b"CAPS", "an IPF image, which holds raw tracks"),
    (0, b"SCP", "a SuperCard Pro image, which holds magnetic flux"),
    (0, b"\0\0\x03\xF3", "an Amiga program"),
    (0, b"\x89PNG", "a PNG picture"),
    (0, b"\xFF\xD8\xFF", "a JPEG picture"),
    (0, b"GIF8", "a GIF picture"),
    (0, b"%PDF", "a PDF document"),
    (0, b"<!DOCTYPE", "a web page, so its download probably failed"),
    (0, b"<!doctype", "a web page, so its download probably failed"),
    (0, b"<html", "a web page, so its download probably failed"),
    (0x8001, b"CD001", "an ISO 9660 CD"),
    (510, b"\x55\xAA", "a PC disk"),
];

pub(super) fn unrecognised(disk: &Window) -> Result<Error> {
    if disk.size() == 0 {
        return Ok(Error::Empty);
    }
    let head = disk.read_up_to(0, 64 << 10)?;
    let matches =
        |offset, magic| head.get(offset..).is_some_and(|rest: &[u8]| rest.starts_with(magic));
    let known = SIGNATURES.iter().find(|&&(offset, magic, _)| matches(offset, magic));
    let reason = match known {
        Some((_, _, name)) => format!("it is {name}"),
        None if disk.size() >= 512 && is_blank(disk)? => return Ok(Error::Blank),
        None if head.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace()) => {
            "it is text".into()
        }
        None if disk.size() < 1024 => {
            format!("it has only {}, so it may be truncated", counted(disk.size(), "byte"))
        }
        None => "it has no partition table or file system of a known kind".into(),
    };
    Ok(Error::Foreign { reason })
}

/// Whether one filler byte is repeated all over the start.
pub(super) fn is_blank(disk: &Window) -> Result<bool> {
    const STEP: u64 = 16 << 10;
    let filler = disk.read_up_to(0, 1)?;
    // A hard disk's start is enough, which keeps a disk full of unused partitions quick to open.
    let end = if disk.size() <= SAMPLE { disk.present() } else { 4 * STEP };
    for offset in (0..end).step_by(clamp(STEP)) {
        if disk.read_up_to(offset, clamp(STEP))?.iter().any(|byte| filler.first() != Some(byte)) {
            return Ok(false);
        }
    }
    Ok(matches!(filler[..], [0x00 | 0xE5 | 0xF6 | 0xFF]))
}
