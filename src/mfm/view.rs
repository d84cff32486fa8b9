//! One sector's raw bits, for the inspector.

use super::{RAW_SECTOR, RawSector, SECTOR, encode_amiga_track, merge};
use crate::io::clamp;
use crate::layout::{Bytes, Codec, Record, Structure, U32};
use serde::{Deserialize, Serialize};

/// A sector as the drive's head meets it. An image stores only the decoded bytes, so this is the
/// track that an Amiga would write for them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SectorView {
    /// Its cylinder.
    pub cylinder: u8,
    /// Its side of the floppy.
    pub head: u8,
    /// Its number on the track.
    pub sector: u8,
    /// How many sectors the track has. They follow its gap, with nothing between them.
    pub sectors: u8,
    /// The length of the gap, in raw bytes.
    pub gap: u32,
    /// Where the track's first sector lies in the image.
    pub track_offset: u64,
    /// The sector's decoded bytes. Byte `n` is split over byte `n` of the last two parts.
    pub data: Vec<u8>,
    /// Its parts, in order.
    pub parts: Vec<MfmPart>,
}

/// One part of a [`SectorView`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MfmPart {
    /// Its name.
    pub name: String,
    /// A sentence on what it is for.
    pub meaning: String,
    /// What it decodes to, together with its other half.
    pub value: String,
    /// Its bits, from the highest of each byte: a clock bit, a data bit, and so on.
    pub raw: Vec<u8>,
}

pub(crate) fn sector_view(track: u8, sector: u8, track_offset: u64, data: &[u8]) -> SectorView {
    let (encoded, sectors) = (encode_amiga_track(track, data), data.len() / SECTOR);
    let (gap, rest) = encoded.split_at(encoded.len().saturating_sub(sectors * RAW_SECTOR));
    let raw = rest.chunks(RAW_SECTOR).nth(sector.into()).unwrap_or_default();
    let sum = |halves: &[u8]| {
        let (odd, even) = halves.split_at(halves.len() / 2);
        format!("0x{:08X}", U32::read(&merge(odd, even)))
    };
    let bytes = data.chunks(SECTOR).nth(sector.into()).unwrap_or_default();
    let info = format!(
        "format 0xFF, track {track}, sector {sector}, {} to the gap",
        sectors.saturating_sub(sector.into())
    );
    let values = [
        "zeros".into(),
        "0x4489 0x4489".into(),
        info.clone(),
        info,
        "zeros".into(),
        "zeros".into(),
        sum(RawSector::HEADER_CHECKSUM.raw(raw)),
        sum(RawSector::DATA_CHECKSUM.raw(raw)),
        Bytes::show(bytes),
        Bytes::show(bytes),
    ];
    let fields = Record::decode("", 0, raw, &[RawSector::FIELDS]).fields.into_iter().zip(values);
    let parts = fields.map(|(field, value)| {
        let raw = raw.iter().copied().skip(clamp(field.offset)).take(clamp(field.length)).collect();
        MfmPart { name: field.name, meaning: field.meaning, value, raw }
    });
    SectorView {
        cylinder: track / 2,
        head: track % 2,
        sector,
        sectors: u8::try_from(sectors).unwrap_or(0),
        gap: u32::try_from(gap.len()).unwrap_or(0),
        track_offset,
        data: bytes.to_vec(),
        parts: parts.collect(),
    }
}
