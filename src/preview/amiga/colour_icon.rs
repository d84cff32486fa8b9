//! The colour icons of AmigaOS 3.5, or GlowIcons: an IFF form at the end of an icon.

use super::iff::{self, Form};
use crate::layout::{U8, U16, at, structure};
use crate::preview::picture::{self, CLEAR, bit, look_up};
use crate::preview::{Decoded, Picture};

const HEADER_LENGTH: usize = 10;
const HAS_TRANSPARENCY: u8 = 1;
const HAS_PALETTE: u8 = 2;

structure! {
    /// The `FACE` chunk.
    Face {
        /// The pixels in a row, less one.
        LAST_COLUMN: U8 = at(0),
        /// The number of rows, less one.
        LAST_ROW: U8 = at(1),
    }

    /// The start of an `IMAG` chunk. The pixels follow, and then the palette.
    Header {
        /// The transparent colour.
        TRANSPARENT: U8 = at(0),
        /// The number of colours, less one.
        LAST_COLOUR: U8 = at(1),
        /// 1 if a colour is transparent, and 2 if the image has a palette of its own.
        FLAGS: U8 = at(2),
        /// 1 if the pixels are packed.
        PIXELS_PACKED: U8 = at(3),
        /// 1 if the palette is packed.
        PALETTE_PACKED: U8 = at(4),
        /// The bits of a packed pixel.
        DEPTH: U8 = at(5),
        /// The length of the pixels, less one.
        LAST_BYTE: U16 = at(6),
    }
}

/// None, unless these bytes are such a form.
pub(super) fn pictures(bytes: &[u8]) -> Decoded<Vec<Picture>> {
    let (mut pictures, mut palette) = (Vec::new(), Vec::new());
    if iff::kind(bytes) != Some(b"ICON") {
        return Ok(pictures);
    }
    let form = Form::new(bytes);
    let face = form.require("FACE", 2)?;
    let [width, height] = [Face::LAST_COLUMN, Face::LAST_ROW].map(|it| u16::from(it.get(face)) + 1);
    for chunk in form.all("IMAG").take(2) {
        let length = usize::from(Header::LAST_BYTE.get(chunk)) + 1;
        let parts = chunk.get(HEADER_LENGTH..).and_then(|rest| rest.split_at_checked(length));
        let (pixels, colours) = parts.ok_or("its IMAG chunk is cut short")?;
        let flags = Header::FLAGS.get(chunk);
        if flags & HAS_PALETTE != 0 {
            let count = 3 * (usize::from(Header::LAST_COLOUR.get(chunk)) + 1);
            palette =
                picture::palette(&values(colours, Header::PALETTE_PACKED.get(chunk), 8, count));
        }
        let transparent = (flags & HAS_TRANSPARENCY != 0).then(|| Header::TRANSPARENT.get(chunk));
        let colour =
            |index| if Some(index) == transparent { CLEAR } else { look_up(&palette, index) };
        let count = Picture::check_size(width, height)?;
        let depth = Header::DEPTH.get(chunk).clamp(1, 8);
        let pixels = values(pixels, Header::PIXELS_PACKED.get(chunk), depth, count);
        pictures.push(Picture::new(width, height, pixels.into_iter().map(colour).collect())?);
    }
    Ok(pictures)
}

/// Up to `count` values. Packing is ByteRun1 in a stream of bits, with values of `depth` bits.
fn values(bytes: &[u8], packing: u8, depth: u8, count: usize) -> Vec<u8> {
    if packing == 0 {
        return bytes.iter().copied().take(count).collect();
    }
    let mut bits = (0..bytes.len() * 8).map(|index| u8::from(bit(bytes, index)));
    let mut read = |width: u8| (0..width).try_fold(0, |value, _| Some(value << 1 | bits.next()?));
    let mut values = Vec::new();
    while values.len() < count {
        match read(8).map(usize::from) {
            None => break,
            Some(128) => {}
            Some(code @ ..128) => values.extend((0..=code).map_while(|_| read(depth))),
            Some(code) => {
                let Some(value) = read(depth) else { break };
                values.resize(values.len() + 257 - code, value);
            }
        }
    }
    values.truncate(count);
    values
}
