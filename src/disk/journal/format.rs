//! The bytes of a journal. Users have them stored, so every later release must read this version.
//!
//! Every number has 64 bits, the highest byte first.
//!
//! ```text
//! journal = part+
//! part    = "DLJOURNL" version step* END fingerprint crc32-of-the-part-so-far
//! step    = STEP disk-size label-length label-in-utf-8 write*
//! write   = WRITE offset piece*
//! piece   = ZEROS length | BYTES length bytes | FROM_FILE length offset-in-the-opened-file
//! ```

use crate::io::{Backing, Rope, Sink, Source, clamp, copy};
use crate::model::{Error, Result, size_label};
use crc::{CRC_32_ISO_HDLC, Crc};
use std::io;
use std::rc::Rc;

const MAGIC: &[u8] = b"DLJOURNL";
const VERSION: u64 = 1;
const LARGEST: u64 = 32 << 20;
const LARGEST_DISK: u64 = 1 << 48;
const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

const END: u64 = 0;
const STEP: u64 = 1;
const WRITE: u64 = 2;
const ZEROS: u64 = 3;
const BYTES: u64 = 4;
const FROM_FILE: u64 = 5;

pub(super) struct Step {
    pub(super) label: String,
    /// The size of the disk afterwards.
    pub(super) size: u64,
    pub(super) writes: Vec<(u64, Rope)>,
}

struct Encoder<'a> {
    bytes: Vec<u8>,
    file: &'a dyn Source,
}

impl Encoder<'_> {
    fn put(&mut self, numbers: &[u64], bytes: &[u8]) -> io::Result<()> {
        self.bytes.extend(numbers.iter().flat_map(|number| number.to_be_bytes()));
        self.bytes.extend_from_slice(bytes);
        let refusal = || {
            Error::Invalid(format!(
                "an edit of more than {} is too large to keep",
                size_label(LARGEST)
            ))
        };
        if self.bytes.len() as u64 <= LARGEST { Ok(()) } else { Err(io::Error::other(refusal())) }
    }
}

impl Sink for Encoder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.put(&[BYTES, bytes.len() as u64], bytes)
    }

    fn zeros(&mut self, length: u64) -> io::Result<()> {
        self.put(&[ZEROS, length], &[])
    }

    fn link(&mut self, source: &dyn Source, offset: u64, length: u64) -> io::Result<bool> {
        if !std::ptr::addr_eq(source, self.file) {
            return Ok(false);
        }
        self.put(&[FROM_FILE, length, offset], &[]).map(|()| true)
    }
}

/// A rope that is never read, so that its size in a journal is known at no cost.
struct Outline(Rope);

impl Source for Outline {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, _: u64, _: &mut [u8]) -> io::Result<()> {
        Ok(())
    }

    fn backing(&self, offset: u64) -> Backing<'_> {
        self.0.backing(offset)
    }
}

/// Writes one part. Steps that are too large are refused before anything is read.
pub(super) fn write(
    steps: &[Step],
    file: &dyn Source,
    fingerprint: impl Fn() -> Result<u64>,
) -> Result<Vec<u8>> {
    let mut encoder = Encoder { bytes: Vec::new(), file };
    for (_, rope) in steps.iter().flat_map(|step| &step.writes) {
        copy(&Outline(rope.clone()), &mut encoder)?;
    }
    encoder.bytes.clear();
    encoder.put(&[], MAGIC)?;
    encoder.put(&[VERSION], &[])?;
    for Step { label, size, writes } in steps {
        encoder.put(&[STEP, *size, label.len() as u64], label.as_bytes())?;
        for (start, rope) in writes {
            encoder.put(&[WRITE, *start], &[])?;
            copy(rope, &mut encoder)?;
        }
    }
    encoder.put(&[END, fingerprint()?], &[])?;
    encoder.put(&[CRC.checksum(&encoder.bytes).into()], &[])?;
    Ok(encoder.bytes)
}

/// Takes the first part off a journal, and gives its steps and their fingerprint.
pub(super) fn read(rest: &mut &[u8], file: &Rc<dyn Source>) -> Result<(Vec<Step>, u64)> {
    let (whole, damaged) = (*rest, || Error::Invalid("the stored edits are damaged".into()));
    *rest = rest.strip_prefix(MAGIC).ok_or_else(damaged)?;
    if number(rest).ok_or_else(damaged)? != VERSION {
        return Err(Error::Invalid("the edits were stored by a later version of Diskloupe".into()));
    }
    let part = steps(rest, file).ok_or_else(damaged)?;
    let (guarded, _) = whole.split_at(whole.len() - rest.len());
    if number(rest) == Some(CRC.checksum(guarded).into()) { Ok(part) } else { Err(damaged()) }
}

fn number(rest: &mut &[u8]) -> Option<u64> {
    Some(u64::from_be_bytes(rest.split_off(..8)?.try_into().ok()?))
}

fn steps(rest: &mut &[u8], file: &Rc<dyn Source>) -> Option<(Vec<Step>, u64)> {
    let mut steps: Vec<Step> = Vec::new();
    loop {
        match (number(rest)?, number(rest)?) {
            (END, fingerprint) => return Some((steps, fingerprint)),
            (_, LARGEST_DISK..) => return None,
            (STEP, size) => {
                let length = clamp(number(rest)?);
                steps.push(Step {
                    label: str::from_utf8(rest.split_off(..length)?).ok()?.into(),
                    size,
                    writes: Vec::new(),
                });
            }
            (WRITE, start) => steps.last_mut()?.writes.push((start, Rope::default())),
            (kind, length) => {
                let Step { size, writes, .. } = steps.last_mut()?;
                let (_, rope) = writes
                    .last_mut()
                    .filter(|(start, rope)| start + rope.size() + length <= *size)?;
                match kind {
                    ZEROS => rope.push_zeros(length),
                    BYTES => rope.push_sparse(rest.split_off(..clamp(length))?),
                    FROM_FILE => {
                        let last = file.size().checked_sub(length)?;
                        rope.push(file.clone(), number(rest).filter(|&it| it <= last)?, length)
                    }
                    _ => return None,
                }
            }
        }
    }
}
