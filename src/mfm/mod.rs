//! The Amiga's MFM: how the sectors of a track become changes of magnetism, and back.

mod decode;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use decode::decode_amiga_track;
pub(crate) use view::sector_view;
pub use view::{MfmPart, SectorView};

use crate::layout::{Bytes, Codec, U32, at, structure};

pub(crate) const SECTOR: usize = 512;
const RAW_SECTOR: usize = 1088;
/// Twice 0x4489. It lacks one clock bit, so no data can look like it.
const SYNC: u32 = 0x4489_4489;
/// The data bits of a raw byte. The others are clock bits.
const DATA_BITS: u8 = 0x55;
const FORMAT: u8 = 0xFF;
/// What is left of a revolution after eleven sectors, in raw bytes.
const GAP: usize = 700;

structure! {
    /// One sector as it lies on the track. Every other bit is a clock bit.
    RawSector {
        /// Two zero bytes, which give the drive a steady clock to lock on to.
        LEAD_IN: Bytes = at(0).bytes(4),
        /// 0x4489 twice. It breaks the clock rule, so no data can look like it, and it marks a sector's start.
        SYNC_WORDS: U32 = at(4),
        /// The odd bits of the format, the track, the sector, and the sectors left before the gap.
        INFO_ODD: Bytes = at(8).bytes(4),
        /// The even bits of the same four bytes.
        INFO_EVEN: Bytes = at(12).bytes(4),
        /// The odd bits of 16 bytes that were meant for recovering files, and are always zero.
        LABEL_ODD: Bytes = at(16).bytes(16),
        /// The even bits of the label.
        LABEL_EVEN: Bytes = at(32).bytes(16),
        /// The exclusive or of the data bits of the info and the label, as odd bits and then even.
        HEADER_CHECKSUM: Bytes = at(48).bytes(8),
        /// The exclusive or of the data bits of both halves of the data, as odd bits and then even.
        DATA_CHECKSUM: Bytes = at(56).bytes(8),
        /// Bits 7, 5, 3 and 1 of each of the 512 bytes. Split like this, the blitter can merge them.
        DATA_ODD: Bytes = at(64).bytes(512),
        /// Bits 6, 4, 2 and 0 of each of the 512 bytes.
        DATA_EVEN: Bytes = at(576).bytes(512),
    }
}

const HEADER: std::ops::Range<usize> = 8..48;
const DATA: std::ops::Range<usize> = 64..RAW_SECTOR;

/// All the odd bits and then all the even ones, with room for a clock bit before each.
fn split(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().map(|byte| byte >> 1).chain(bytes.iter().copied()).map(|bits| bits & DATA_BITS)
}

fn merge(odd: &[u8], even: &[u8]) -> Vec<u8> {
    odd.iter().zip(even).map(|(odd, even)| (odd & DATA_BITS) << 1 | even & DATA_BITS).collect()
}

fn checksum(raw: &[u8]) -> u32 {
    raw.chunks_exact(4).map(U32::read).fold(0, |sum, long| sum ^ long) & 0x5555_5555
}

/// Encodes a track of 11 or 22 sectors, with its gap first. `track` is twice the cylinder, plus
/// the side. The bits of the result run from the highest of each byte.
fn encode_amiga_track(track: u8, data: &[u8]) -> Vec<u8> {
    let sectors = u8::try_from(data.len() / SECTOR).unwrap_or(u8::MAX);
    let gap = GAP * usize::from(sectors).div_ceil(11);
    let mut raw = vec![0; gap];
    for (number, data) in (0..sectors).zip(data.chunks_exact(SECTOR)) {
        let header: Vec<_> =
            split(&[FORMAT, track, number, sectors - number]).chain(split(&[0; 16])).collect();
        let data: Vec<_> = split(data).collect();
        raw.extend([0; HEADER.start].iter().chain(&header));
        for guarded in [&header, &data] {
            raw.extend(split(&checksum(guarded).to_be_bytes()));
        }
        raw.extend(data);
    }
    // The track is a circle, so its last bit comes before its first.
    let mut previous = raw.last().copied().unwrap_or(0);
    for (index, byte) in raw.iter_mut().enumerate() {
        // A clock bit is set only between two zeros.
        *byte = match index.checked_sub(gap).map(|index| index % RAW_SECTOR) {
            Some(4 | 6) => 0x44,
            Some(5 | 7) => 0x89,
            _ => *byte | !(*byte << 1 | *byte >> 1 | previous << 7) & !DATA_BITS,
        };
        previous = *byte;
    }
    raw
}
