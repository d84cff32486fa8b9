//! IFF pictures: ILBM, its chunky relative PBM, and the first frame of an ANIM.

use super::iff::{self, Form};
use super::planes;
use super::screen::{self, Screen};
use crate::layout::{Codec, U8, U16, U32, at, structure};
use crate::preview::picture::{self, CLEAR, Colour, bit};
use crate::preview::{Decoded, Format, Picture, Preview, byte_run};

pub(in crate::preview) const FORMAT: Format = Format {
    name: "IFF picture",
    matches: |start| matches!(iff::kind(start), Some(b"ILBM" | b"PBM " | b"ANIM")),
    decode,
};

const HEADER_LENGTH: usize = 20;
const MASK_PLANE: u8 = 1;
const TRANSPARENT_COLOUR: u8 = 2;
const FULL_PALETTE: u8 = 0x80;

structure! {
    /// The `BMHD` chunk.
    Header {
        /// The pixels in a row.
        WIDTH: U16 = at(0),
        /// The number of rows.
        HEIGHT: U16 = at(2),
        /// The number of planes, without the mask.
        DEPTH: U8 = at(8),
        /// 1 if a mask follows the planes of each row, and 2 if one colour is transparent.
        MASKING: U8 = at(9),
        /// 1 for ByteRun1.
        COMPRESSION: U8 = at(10),
        /// The top bit says that the palette uses all 8 bits of each component.
        FLAGS: U8 = at(11),
        /// The transparent colour.
        TRANSPARENT: U16 = at(12),
        /// The width of a pixel, relative to its height.
        X_ASPECT: U8 = at(14),
        /// The height of a pixel.
        Y_ASPECT: U8 = at(15),
        /// The width of the screen that it was drawn on.
        PAGE_WIDTH: U16 = at(16),
    }
}

fn decode(file: &[u8]) -> Decoded<Preview> {
    let (name, file) = match iff::kind(file) {
        Some(b"ANIM") => ("First frame of an IFF ANIM", file.get(12..).unwrap_or_default()),
        Some(b"PBM ") => ("IFF PBM", file),
        _ => ("IFF ILBM", file),
    };
    let form = Form::new(file);
    let header = form.require("BMHD", HEADER_LENGTH)?;
    let mode = form.find("CAMG").map(U32::read);
    let screen = Screen::new(Header::DEPTH.get(header), mode, palette(form, header))?;
    let (width, height) = (Header::WIDTH.get(header), Header::HEIGHT.get(header));
    Picture::check_size(width, height)?;

    let pixels = pixels(form, header, &screen, iff::kind(file) == Some(b"PBM "))?;
    let stated = (Header::X_ASPECT.get(header), Header::Y_ASPECT.get(header));
    let aspect = screen::aspect(stated, mode.unwrap_or(0));
    let sliced = ["SHAM", "CTBL", "PCHG"].into_iter().find(|tag| form.find(tag).is_some());
    let note = sliced.map(|tag| {
        format!("The colours may be wrong: a {tag} chunk changes the palette from row to row.")
    });
    Ok(Preview::Pictures {
        about: format!("{name}, {width} × {height}, {}", screen.name()),
        pictures: vec![Picture { aspect, ..Picture::new(width, height, pixels)? }],
        notes: note.into_iter().collect(),
    })
}

/// The first Amigas had 4 bits for each component, which were stored with zeros below them.
fn palette(form: Form, header: &[u8]) -> Vec<Colour> {
    let bytes = form.find("CMAP").unwrap_or_default();
    let bytes = bytes.get(..3 * 256).unwrap_or(bytes);
    if Header::FLAGS.get(header) & FULL_PALETTE != 0 || bytes.iter().any(|byte| byte & 0x0F != 0) {
        return picture::palette(bytes);
    }
    picture::palette(&bytes.iter().map(|byte| byte | byte >> 4).collect::<Vec<_>>())
}

fn pixels(form: Form, header: &[u8], screen: &Screen, is_chunky: bool) -> Decoded<Vec<Colour>> {
    let (width, height) = (Header::WIDTH.get(header), Header::HEIGHT.get(header));
    let (depth, masking) = (usize::from(Header::DEPTH.get(header)), Header::MASKING.get(header));
    let plane_bytes = planes::row_bytes(width);
    let has_mask = masking == MASK_PLANE && !is_chunky;
    let row_bytes = match is_chunky {
        true => usize::from(width).next_multiple_of(2),
        false => plane_bytes * (depth + usize::from(has_mask)),
    };
    // Paint programs name a transparent colour in whole pictures too, where it is the background.
    let is_brush = form.find("GRAB").is_some() || width < Header::PAGE_WIDTH.get(header);
    let transparent = (masking == TRANSPARENT_COLOUR && is_brush && screen.is_indexed())
        .then(|| u32::from(Header::TRANSPARENT.get(header)));

    let (mut body, mut unpacked) = (form.require("BODY", 0)?, Vec::new());
    match Header::COMPRESSION.get(header) {
        0 => {}
        1 => {
            byte_run::unpack(&mut body, &mut unpacked, row_bytes * usize::from(height));
            body = &unpacked;
        }
        other => return Err(format!("its compression is method {other}, and not ByteRun1")),
    }
    let rows = body.chunks_exact(row_bytes).take(height.into());
    if rows.len() < height.into() {
        return Err(format!("it ends after {} of its {height} rows", rows.len()));
    }

    let mut pixels = Vec::new();
    for row in rows {
        let values = match is_chunky {
            true => row.iter().take(width.into()).map(|&byte| byte.into()).collect(),
            false => planes::merge(row.chunks(plane_bytes).take(depth), width),
        };
        let mask = row.get(plane_bytes * depth..).filter(|_| has_mask);
        let mut left = None;
        for (x, value) in values.into_iter().enumerate() {
            let colour = screen.colour(value, left);
            left = Some(colour);
            let is_hidden = transparent == Some(value) || mask.is_some_and(|mask| !bit(mask, x));
            pixels.push(if is_hidden { CLEAR } else { colour });
        }
    }
    Ok(pixels)
}
