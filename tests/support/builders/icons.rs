//! Workbench icons of each style.

use super::bytes::{bits, groups};
use super::iff::form;

/// A drawer with two images of 4 by 1 pixels: the colours 0 to 3, and the other way round.
pub fn icon(revision: u8, tool_types: &[&[u8]]) -> Vec<u8> {
    let mut file = vec![0; 78 + 56];
    file[..4].copy_from_slice(b"\xE3\x10\0\x01");
    [25, 29, 53, 57, 69].into_iter().for_each(|pointer| file[pointer] = 1);
    (file[47], file[48]) = (revision, 2);
    for planes in [[0x50, 0, 0x30, 0], [0xA0, 0, 0xC0, 0]] {
        file.extend([0, 0, 0, 0, 0, 4, 0, 1, 0, 2, 0, 0, 0, 1, 3, 0, 0, 0, 0, 0]);
        file.extend(planes);
    }
    let string = |text: &[u8]| [&(text.len() as u32 + 1).to_be_bytes(), text, &[0]].concat();
    file.extend(string(b"C:More"));
    file.extend((4 * tool_types.len() as u32 + 4).to_be_bytes());
    file.extend(tool_types.iter().flat_map(|it| string(it)));
    file.extend(vec![0; 6 * usize::from(revision)]);
    file
}

/// 10 by 1 pixels: two red ones, and eight transparent ones.
pub fn new_icon() -> Vec<u8> {
    let letter = |group: u8| if group < 0x50 { group + 0x20 } else { group + 0x51 };
    let palette = groups(&bits([9, 9, 9, 255, 0, 0].map(|it| (it, 8))), 7).into_iter().map(letter);
    let first: Vec<u8> = b"IM1=B+\"!#".iter().copied().chain(palette).collect();
    let second = [&b"IM1="[..], &[letter(0b110_0000), 0xD1]].concat();
    icon(1, &[b"SIZE=3", b" ", b"*** DON'T EDIT THE FOLLOWING LINES!! ***", &first, &second])
}

/// The same pixels packed, and then plain with the first image's palette.
pub fn colour_icon() -> Vec<u8> {
    let packed = groups(&bits([(1, 8), (1, 1), (1, 1), (257 - 8, 8), (0, 1)]), 8);
    let first = [&[0, 1, 3, 1, 0, 1, 0, 2, 0, 5], &packed[..], &[9, 9, 9, 255, 0, 0]].concat();
    let second = [[0, 1, 1, 0, 0, 1, 0, 9, 0, 0], [1, 1, 0, 0, 0, 0, 0, 0, 0, 0]].concat();
    let chunks = [("FACE", &[9, 0, 0, 0x11, 0, 5][..]), ("IMAG", &first), ("IMAG", &second)];
    [icon(1, &[]), form("ICON", &chunks)].concat()
}
