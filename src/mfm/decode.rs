//! Finds the sectors in a raw track.

use super::{DATA, FORMAT, HEADER, RAW_SECTOR, RawSector, SYNC, checksum, merge};
use crate::layout::{Codec, U32};

/// A track has 22 at most, but a capture may hold several revolutions.
const MOST_SECTORS: usize = 256;

/// A sector whose header was intact.
pub(crate) struct DecodedSector {
    /// The track that its header names: twice the cylinder, plus the side.
    pub(crate) track: u8,
    /// Its number on the track.
    pub(crate) number: u8,
    /// Its 512 bytes.
    pub(crate) data: Vec<u8>,
    /// Whether they match their checksum.
    pub(crate) intact: bool,
}

/// Decodes a track of `bits` bits, which run from the highest of each byte. A sector may start at
/// any bit, and run across the track's end.
pub(crate) fn decode_amiga_track(raw: &[u8], bits: usize) -> Vec<DecodedSector> {
    let bits = bits.min(raw.len().saturating_mul(8));
    if bits < RAW_SECTOR * 8 {
        return Vec::new();
    }
    let bit = |index: usize| {
        raw.get(index % bits / 8).map_or(0, |byte| byte >> (7 - index % bits % 8) & 1)
    };
    let bytes = |first: usize, count: usize| {
        (0..count)
            .map(move |byte| (0..8).fold(0, |sum, index| sum << 1 | bit(first + byte * 8 + index)))
    };
    let (mut sectors, mut window) = (Vec::new(), 0u32);
    for index in 0..bits + 31 {
        window = window << 1 | u32::from(bit(index));
        if window != SYNC || index < 31 || sectors.len() == MOST_SECTORS {
            continue;
        }
        let mut sector: Vec<u8> = [0; HEADER.start]
            .into_iter()
            .chain(bytes(index + 1, DATA.start - HEADER.start))
            .collect();
        let holds = |sector: &[u8], stored: &[u8], guarded| {
            let (odd, even) = stored.split_at(4);
            U32::read(&merge(odd, even))
                == checksum(sector.get::<std::ops::Range<usize>>(guarded).unwrap_or_default())
        };
        let info = merge(RawSector::INFO_ODD.raw(&sector), RawSector::INFO_EVEN.raw(&sector));
        if let (&[FORMAT, track, number, _], true) =
            (&info[..], holds(&sector, RawSector::HEADER_CHECKSUM.raw(&sector), HEADER))
        {
            sector.extend(bytes(index + 1 + (DATA.start - HEADER.start) * 8, DATA.len()));
            let data = merge(RawSector::DATA_ODD.raw(&sector), RawSector::DATA_EVEN.raw(&sector));
            sectors.push(DecodedSector {
                track,
                number,
                data,
                intact: holds(&sector, RawSector::DATA_CHECKSUM.raw(&sector), DATA),
            });
        }
    }
    sectors
}
