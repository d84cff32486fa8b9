//! The date of MS-DOS, which Human68k, zip and LHA share.

use super::{Codec, U32Le};
use crate::model::Timestamp;

/// A time of day and then a date, each packed into 16 bits.
pub(crate) enum DosDate {}

impl DosDate {
    /// The nearest date that can be stored, but for an odd second.
    pub(crate) fn nearest(date: Timestamp) -> Timestamp {
        let limit = match date.parts().0 {
            ..1980 => Timestamp::from_parts(1980, [1, 1, 0, 0, 0]),
            2108.. => Timestamp::from_parts(2107, [12, 31, 23, 59, 58]),
            _ => None,
        };
        limit.unwrap_or(date)
    }
}

impl Codec for DosDate {
    type Value = Option<Timestamp>;
    const SIZE: usize = 4;

    fn read(bytes: &[u8]) -> Option<Timestamp> {
        let bits = |shift: u32, mask: u8| (U32Le::read(bytes) >> shift).to_le_bytes()[0] & mask;
        let parts = [bits(21, 15), bits(16, 31), bits(11, 31), bits(5, 63), bits(0, 31) * 2];
        Timestamp::from_parts(1980 + i32::from(bits(25, 127)), parts)
    }

    fn write(bytes: &mut [u8], value: Option<Timestamp>) {
        let packed = value.map_or(0, |date| {
            let (year, parts) = Self::nearest(date).parts();
            let [month, day, hour, minute, second] = parts.map(u32::from);
            year.abs_diff(1980) << 25
                | month << 21
                | day << 16
                | hour << 11
                | minute << 5
                | (second / 2)
        });
        U32Le::write(bytes, packed);
    }

    fn show(bytes: &[u8]) -> String {
        Self::read(bytes).map_or("no date".into(), Timestamp::label)
    }
}
