//! Bit planes: a picture stored as one bitmap for each bit of its pixels.

use crate::preview::picture::bit;

/// Rows are padded to whole words.
pub(super) fn row_bytes(width: u16) -> usize {
    usize::from(width).div_ceil(16) * 2
}

/// The values of a row of pixels, from that row of up to 32 planes, lowest first.
pub(super) fn merge<'a>(rows: impl Iterator<Item = &'a [u8]>, width: u16) -> Vec<u32> {
    let mut values = vec![0; width.into()];
    for (plane, row) in (0..32).zip(rows) {
        for (x, value) in values.iter_mut().enumerate() {
            *value |= u32::from(bit(row, x)) << plane;
        }
    }
    values
}
