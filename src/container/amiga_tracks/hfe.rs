//! HFE, the raw tracks that the HxC and Gotek floppy emulators play.

use super::{Floppy, MOST_TRACKS, NO_SECTORS};
use crate::container::{Request, Unwrapped, refusal};
use crate::io::{Source, read_prefix, read_up_to};
use crate::layout::{Text, U8, U16Le, at, structure};
use crate::model::Result;
use std::rc::Rc;

const NAME: &str = "HFE";
pub(in crate::container) const MAGIC: &[u8] = b"HXCPICFE";
pub(in crate::container) const MAGIC_3: &[u8] = b"HXCHFEV3";
/// The two sides take turns, with this many bytes each.
const TURN: usize = 256;

/// MFM never has two ones in a row, which leaves these bytes free to be commands in version 3.
const NOTHING: u8 = 0xF0;
const INDEX: u8 = 0xF1;
const BIT_RATE: u8 = 0xF2;
const SKIP_BITS: u8 = 0xF3;

structure! {
    /// The start of an HFE file.
    Header {
        /// "HXCPICFE", or "HXCHFEV3" if the tracks may hold commands.
        SIGNATURE: Text = at(0).bytes(8),
        /// The number of cylinders.
        CYLINDERS: U8 = at(9),
        /// The number of sides.
        SIDES: U8 = at(10),
        /// Thousands of data bits in a second.
        BIT_RATE: U16Le = at(12),
        /// Where the list of cylinders starts, in units of 512 bytes.
        TABLE: U16Le = at(18),
    }

    /// Says where a cylinder is.
    Cylinder {
        /// Where it starts, in units of 512 bytes.
        START: U16Le = at(0),
        /// The bytes of both sides together.
        LENGTH: U16Le = at(2),
    }
}

pub(in crate::container) fn open(
    file: &Rc<dyn Source>,
    request: Request,
) -> Result<Option<Unwrapped>> {
    let header = read_prefix(&**file, 20)?;
    if !header.starts_with(MAGIC) && !header.starts_with(MAGIC_3) {
        return Ok(None);
    }
    let count = usize::from(Header::CYLINDERS.get(&header)).min(MOST_TRACKS / 2);
    let table = read_up_to(&**file, u64::from(Header::TABLE.get(&header)) * 512, count * 4)?;
    if table.is_empty() {
        return Err(refusal(NAME, "it is truncated, or lists no tracks"));
    }
    let mut floppy = Floppy::default();
    for (cylinder, row) in table.chunks_exact(4).enumerate() {
        request.job.step(cylinder as u64, count as u64)?;
        let length = usize::from(Cylinder::LENGTH.get(row));
        let start = u64::from(Cylinder::START.get(row)) * 512;
        let both = read_up_to(&**file, start, length.next_multiple_of(2 * TURN))?;
        for side in 0..usize::from(Header::SIDES.get(&header)).min(2) {
            let own = both.chunks(TURN).skip(side).step_by(2).flatten().take(length / 2);
            let own = own.map(|byte| byte.reverse_bits());
            let (raw, bits) = match header.starts_with(MAGIC_3) {
                true => without_commands(own),
                false => (own.collect(), usize::MAX),
            };
            floppy.put_raw(cylinder * 2 + side, &raw, bits);
        }
    }
    floppy.finish(NAME, NO_SECTORS).map(Some)
}

/// The track, and its length in bits.
fn without_commands(mut bytes: impl Iterator<Item = u8>) -> (Vec<u8>, usize) {
    let (mut bits, mut skipped) = (Vec::new(), 0);
    while let Some(byte) = bytes.next() {
        match byte {
            NOTHING | INDEX => {}
            BIT_RATE => drop(bytes.next()),
            SKIP_BITS => skipped = bytes.next().unwrap_or(0),
            _ => bits.extend((std::mem::take(&mut skipped)..8).map(|bit| byte >> (7 - bit) & 1)),
        }
    }
    let pack = |bits: &[u8]| bits.iter().fold(0u8, |all, bit| all << 1 | bit) << (8 - bits.len());
    (bits.chunks(8).map(pack).collect(), bits.len())
}
