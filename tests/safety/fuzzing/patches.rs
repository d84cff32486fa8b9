//! Reads any bytes as changes to a sound file, aimed at its structures.

use std::ops::Range;

/// A patch is three bytes for its place, one for its manner, and four for a value.
pub const PATCH: usize = 8;
const SECTOR: usize = 512;
/// So many of a sector's words count as places, lest a bitmap or a file's data take all the aim.
const MOST_IN_A_SECTOR: usize = 96;

/// Given the sound file, makes the checksums right that guard a changed offset.
pub type Mend = fn(sound: &[u8], changed: &mut [u8], offset: usize);

pub struct Specimen {
    bytes: Vec<u8>,
    places: Vec<usize>,
    mend: Mend,
}

impl Specimen {
    /// Its structures are wherever it has more than filler.
    pub fn new(bytes: Vec<u8>) -> Self {
        let mut places = Vec::new();
        for (start, sector) in (0..).step_by(SECTOR).zip(bytes.chunks(SECTOR)) {
            if sector[1..] != sector[..sector.len() - 1] {
                let words = (start..).step_by(2).zip(sector.chunks(2));
                let used: Vec<_> =
                    words.filter(|it| !matches!(it.1, [0, 0] | [0xFF, 0xFF])).collect();
                let step = used.len().div_ceil(MOST_IN_A_SECTOR).max(1);
                places.extend(used.iter().step_by(step * step).map(|it| it.0));
            }
        }
        Self { bytes, places, mend: |_, _, _| () }
    }

    /// Its structures are in these ranges.
    pub fn within(bytes: Vec<u8>, ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        let places = ranges.into_iter().flatten().step_by(2).collect();
        Self { bytes, places, mend: |_, _, _| () }
    }

    pub fn mended_by(self, mend: Mend) -> Self {
        Self { mend, ..self }
    }

    pub fn patched(&self, patches: &[u8]) -> Vec<u8> {
        let (mut bytes, mut length) = (self.bytes.clone(), self.bytes.len());
        for &[high, low, nudge, manner, a, b, c, d] in patches.as_chunks::<PATCH>().0 {
            let place = |high, low| {
                self.places[usize::from(u16::from_be_bytes([high, low])) % self.places.len()]
            };
            // Fields that are zero in the specimen lie near those that are not.
            let aim = match nudge {
                0..128 => place(high, low),
                128..224 => (place(high, low) + usize::from(nudge % 32)).saturating_sub(16),
                _ => (place(high, low) + usize::from(nudge % 32) * 4) % bytes.len(),
            };
            let width = [1, 2, 4, 4, 4, 2, 1, 8][usize::from(manner % 8)].min(bytes.len());
            let offset = (aim - aim % width.min(if nudge % 2 == 0 { 4 } else { 2 }))
                .min(bytes.len() - width);
            let other = (place(a, b) & !(width.min(4) - 1)).min(bytes.len() - width);
            let number = |at: usize| {
                bytes[at..][..width].iter().fold(0, |all, &it| all << 8 | u64::from(it))
            };
            let (old, highest) = (number(offset), 1u64 << (8 * width - 1));
            let new = match manner / 8 % 16 {
                0 | 1 => u64::from(u32::from_be_bytes([a, b, c, d])),
                2..=4 => old.wrapping_add((d % 9).into()).wrapping_sub(4),
                5 | 6 => old ^ 1 << (usize::from(d) % (8 * width)),
                7..=9 => {
                    [0, 0, highest, highest >> 1][usize::from(c % 4)].wrapping_sub((d % 3).into())
                }
                10 => (d % 16).into(),
                // Another field's value makes circles, and blocks with two owners.
                11 | 12 => number(other),
                13 => (place(a, b) / SECTOR) as u64,
                14 => old.swap_bytes().wrapping_add(u64::from(d) << (64 - 8 * width)).swap_bytes(),
                _ => {
                    let (from, to) = (other - other % SECTOR, offset - offset % SECTOR);
                    match d % 4 {
                        0 => length = offset,
                        1 => length = bytes.len().saturating_sub(usize::from(c) << (a % 13)),
                        _ => {
                            let count = SECTOR.min(bytes.len() - from.max(to));
                            bytes.copy_within(from..from + count, to);
                        }
                    }
                    continue;
                }
            };
            bytes[offset..][..width].copy_from_slice(&new.to_be_bytes()[8 - width..]);
            if manner < 128 || c % 4 > 0 {
                (self.mend)(&self.bytes, &mut bytes, offset);
            }
        }
        bytes.truncate(length);
        bytes
    }
}
