//! MacPaint documents: one page of black and white, packed row by row.

use crate::layout::{Codec, U32};
use crate::preview::picture::{BLACK, WHITE, bit};
use crate::preview::{Decoded, Format, Picture, Preview, byte_run};

pub(in crate::preview) const FORMAT: Format = Format { name: "MacPaint picture", matches, decode };

const WIDTH: u16 = 576;
const HEIGHT: u16 = 720;
const ROW_BYTES: usize = WIDTH as usize / 8;
/// A version, the patterns and padding.
const HEADER_LENGTH: usize = 512;
const LAST_VERSION: u32 = 3;
/// Other data hardly ever has its runs end with this many rows in turn.
const TELLING_ROWS: usize = 12;
/// Zeros unpack too, at twice a row's length, which no packer would write.
const LONGEST_PACKED_ROW: usize = ROW_BYTES * 3 / 2;

/// The format has no signature, and a file's type is lost on other machines.
fn matches(start: &[u8]) -> bool {
    let Some(mut rest) = start.get(HEADER_LENGTH..) else { return false };
    let is_filler = rest.iter().take(ROW_BYTES).all(|byte| Some(byte) == rest.first());
    let is_row = |_| {
        let before = rest.len();
        row(&mut rest).is_ok() && before - rest.len() <= LONGEST_PACKED_ROW
    };
    U32::read(start) <= LAST_VERSION && !is_filler && (0..TELLING_ROWS).all(is_row)
}

fn row(rest: &mut &[u8]) -> Result<Vec<u8>, &'static str> {
    let mut row = Vec::new();
    match byte_run::unpack(rest, &mut row, ROW_BYTES) {
        false => Err("it ends"),
        true if row.len() > ROW_BYTES => Err("it is damaged"),
        true => Ok(row),
    }
}

fn decode(file: &[u8]) -> Decoded<Preview> {
    let (mut rest, mut pixels) = (file.get(HEADER_LENGTH..).unwrap_or_default(), Vec::new());
    for y in 0..HEIGHT {
        let row =
            row(&mut rest).map_err(|fault| format!("{fault} after {y} of its {HEIGHT} rows"))?;
        pixels.extend((0..WIDTH.into()).map(|x| if bit(&row, x) { BLACK } else { WHITE }));
    }
    Ok(Preview::Pictures {
        about: format!("MacPaint, {WIDTH} × {HEIGHT}"),
        pictures: vec![Picture::new(WIDTH, HEIGHT, pixels)?],
        notes: Vec::new(),
    })
}
