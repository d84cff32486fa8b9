//! A small packer for the format of PowerPacker.

use super::bytes::{bits, groups};

const WIDTHS: [u8; 4] = [9, 10, 11, 11];

/// A number as parts of `width` bits, of which all but the last are as large as can be.
fn count(number: usize, width: u32) -> Vec<(usize, u32)> {
    let most = (1 << width) - 1;
    [vec![(most, width); number / most], vec![(number % most, width)]].concat()
}

pub fn pack(file: &[u8]) -> Vec<u8> {
    let input: Vec<u8> = file.iter().rev().copied().collect();
    let (mut codes, mut done, mut at) = (Vec::new(), 0, 0);
    let literals = |bytes: &[u8]| match bytes.len().checked_sub(1) {
        None => vec![(1, 1)],
        Some(last) => {
            let bytes = bytes.iter().map(|&byte| (byte.into(), 8)).collect();
            [vec![(0, 1)], count(last, 2), bytes].concat()
        }
    };
    while at < input.len() {
        let common =
            |back| (at..input.len()).take_while(|&it| input[it] == input[it - back]).count();
        let best = (1..=at.min(512)).map(|back| (common(back), back)).max_by_key(|it| it.0);
        let Some((length @ 2.., back)) = best else {
            at += 1;
            continue;
        };
        codes.extend(literals(&input[done..at]));
        let kind = (length - 2).min(3);
        codes.push((kind, 2));
        match kind {
            3 if back <= 128 => codes.extend([(0, 1), (back - 1, 7)]),
            3 => codes.extend([(1, 1), (back - 1, WIDTHS[3].into())]),
            _ => codes.push((back - 1, WIDTHS[kind].into())),
        }
        codes.extend(length.checked_sub(5).map(|more| count(more, 3)).unwrap_or_default());
        at += length;
        done = at;
    }
    if done < at {
        codes.extend(literals(&input[done..]));
    }
    let mut stream = bits(codes);
    let unused = stream.len().next_multiple_of(32) - stream.len();
    stream.reverse();
    stream.resize(stream.len() + unused, 0);
    let trailer = ((file.len() << 8 | unused) as u32).to_be_bytes();
    [&b"PP20"[..], &WIDTHS, &groups(&stream, 8), &trailer].concat()
}
