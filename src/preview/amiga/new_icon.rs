//! NewIcons, which keep their images as text among an icon's tool types.

use crate::preview::picture::{self, CLEAR, look_up};
use crate::preview::{Decoded, Picture};

const PREFIXES: [&[u8]; 2] = [b"IM1=", b"IM2="];
/// The start of the line that warns users off the images.
const WARNING: &[u8] = b"*** DON'T EDIT";
/// Numbers in the header count from this character.
const ZERO: u8 = b'!';

/// The tool types that are meant for people.
pub(super) fn settings<'a>(tool_types: &[&'a [u8]]) -> impl Iterator<Item = &'a [u8]> {
    tool_types.iter().copied().filter(|line| {
        let is_image = PREFIXES.iter().any(|prefix| line.starts_with(prefix));
        !is_image && !line.starts_with(WARNING) && !line.trim_ascii().is_empty()
    })
}

pub(super) fn pictures(tool_types: &[&[u8]]) -> Decoded<Vec<Picture>> {
    let mut pictures = Vec::new();
    for prefix in PREFIXES {
        let mut lines = tool_types.iter().filter_map(|line| line.strip_prefix(prefix));
        // Another program's setting may have the same name.
        let Some([kind @ (b'B' | b'C'), width, height, high, low, first @ ..]) = lines.next()
        else {
            break;
        };
        let [width, height, high, low] =
            [width, height, high, low].map(|letter| u16::from(letter.saturating_sub(ZERO)));
        let colours = (high << 6) + low;
        if !(1..=256).contains(&colours) {
            return Err(format!("its NewIcon image claims {colours} colours"));
        }
        let mut lines = std::iter::once(first).chain(lines);
        let mut palette = picture::palette(&values(&mut lines, 8, 3 * usize::from(colours)));
        if let Some(background) = palette.first_mut().filter(|_| *kind == b'B') {
            *background = CLEAR;
        }
        let depth = colours.next_power_of_two().ilog2().max(1);
        let pixels = values(&mut lines, depth, Picture::check_size(width, height)?);
        let pixels = pixels.into_iter().map(|index| look_up(&palette, index)).collect();
        pictures.push(Picture::new(width, height, pixels)?);
    }
    Ok(pictures)
}

/// Up to `count` values of `depth` bits. No value runs on from one line into the next.
fn values<'a>(lines: &mut impl Iterator<Item = &'a [u8]>, depth: u32, count: usize) -> Vec<u8> {
    let mut values = Vec::new();
    while values.len() < count {
        let Some(line) = lines.next() else { break };
        // A character stands for seven bits, or for several times seven zeros.
        let groups = line.iter().flat_map(|&letter| match letter {
            ..0xA0 => std::iter::repeat_n(letter.wrapping_sub(0x20), 1),
            0xA0..=0xD0 => std::iter::repeat_n(letter - 0x51, 1),
            _ => std::iter::repeat_n(0, usize::from(letter - 0xD0)),
        });
        let mut bits = groups.flat_map(|group| (0..7).rev().map(move |bit| group >> bit & 1));
        let read = || (0..depth).try_fold(0, |value: u8, _| Some(value << 1 | bits.next()?));
        values.extend(std::iter::from_fn(read).take(count - values.len()));
    }
    values
}
