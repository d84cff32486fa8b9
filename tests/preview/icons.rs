//! Workbench icons.

use crate::looking::{amiga, assert_reason, bits, form, groups, pictures, pixels, survive};
use crate::support::disks::add;

const RED: [u8; 4] = [0xFF, 0, 0, 0xFF];
const CLEAR: [u8; 4] = [0; 4];

/// A drawer with two images of 4 by 1 pixels: the colours 0 to 3, and the other way round.
fn icon(revision: u8, tool_types: &[&[u8]]) -> Vec<u8> {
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
fn new_icon() -> Vec<u8> {
    let letter = |group: u8| if group < 0x50 { group + 0x20 } else { group + 0x51 };
    let palette = groups(&bits([9, 9, 9, 255, 0, 0].map(|it| (it, 8))), 7).into_iter().map(letter);
    let first: Vec<u8> = b"IM1=B+\"!#".iter().copied().chain(palette).collect();
    let second = [&b"IM1="[..], &[letter(0b110_0000), 0xD1]].concat();
    icon(1, &[b"SIZE=3", b" ", b"*** DON'T EDIT THE FOLLOWING LINES!! ***", &first, &second])
}

/// The same pixels packed, and then plain with the first image's palette.
fn colour_icon() -> Vec<u8> {
    let packed = groups(&bits([(1, 8), (1, 1), (1, 1), (257 - 8, 8), (0, 1)]), 8);
    let first = [&[0, 1, 3, 1, 0, 1, 0, 2, 0, 5], &packed[..], &[9, 9, 9, 255, 0, 0]].concat();
    let second = [[0, 1, 1, 0, 0, 1, 0, 9, 0, 0], [1, 1, 0, 0, 0, 0, 0, 0, 0, 0]].concat();
    let chunks = [("FACE", &[9, 0, 0, 0x11, 0, 5][..]), ("IMAG", &first), ("IMAG", &second)];
    [icon(1, &[]), form("ICON", &chunks)].concat()
}

#[test]
fn an_icon_has_two_images_in_the_colours_of_its_workbench() {
    let (about, images, notes) = pictures(&icon(0, &[b"WINDOW=CON:\xFC"]));
    assert_eq!(about, "Workbench icon of a drawer");
    assert_eq!(notes, ["Default tool: C:More", "WINDOW=CON:ü"]);
    let (blue, orange) = ([0, 0x55, 0xAA, 0xFF], [0xFF, 0x88, 0, 0xFF]);
    assert_eq!([0, 3].map(|x| pixels(&images[0])[x]), [blue, orange]);
    assert_eq!([0, 3].map(|x| pixels(&images[1])[x]), [orange, blue]);
    assert_eq!(images[0].aspect, (1, 2));
    let mut upright = icon(0, &[]);
    upright[139] = 1;
    assert_eq!(pictures(&upright).1[0].aspect, (1, 1));
    assert_eq!(pixels(&pictures(&icon(1, &[])).1[0])[1..3], [[0, 0, 0, 0xFF], [0xFF; 4]]);
}

#[test]
fn images_of_later_styles_take_the_place_of_the_plain_ones() {
    let expected = [vec![RED; 2], vec![CLEAR; 8]].concat();
    let (about, images, notes) = pictures(&new_icon());
    assert_eq!((&*about, &notes[1..]), ("NewIcon of a drawer", &["SIZE=3".to_owned()][..]));
    assert_eq!(pixels(&images[0]), expected);
    let images = pictures(&colour_icon()).1;
    assert_eq!([pixels(&images[0]), pixels(&images[1])], [&expected, &expected]);
}

#[test]
fn a_file_or_drawer_has_the_icon_beside_it() {
    let (mut disk, sound) = (amiga(), icon(1, &[]));
    for (path, data) in [
        ("Work/Tool", &b"tool"[..]),
        ("Work/tool.INFO", &sound),
        ("Work.info", &sound),
        ("Plain", b"plain"),
        ("Broken", b"broken"),
        ("Broken.info", &sound[..100]),
    ] {
        disk.edit(1, &add(path, data)).unwrap();
    }
    let expected = pictures(&sound).1.into_iter().next();
    for path in ["Work", "Work/Tool", "Work.info"] {
        assert_eq!(disk.icon(1, path).unwrap(), expected, "{path}");
    }
    assert_eq!(["Plain", "Broken"].map(|path| disk.icon(1, path).unwrap()), [None, None]);
}

#[test]
fn a_malformed_icon_says_what_is_wrong() {
    let mut file = icon(1, &[]);
    assert_reason(&file[..60], "it ends in its header");
    file[138..142].copy_from_slice(&[7, 0, 7, 0]);
    assert_reason(&file, "it ends in its image");
    assert_reason(&icon(1, &[b"IM1=B~~!#abcdefgh"]), "only 0 of its 8649 pixels");
    [icon(0, &[b"A=1"]), new_icon(), colour_icon()].iter().for_each(|file| survive(file));
}
