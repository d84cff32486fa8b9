//! Workbench icons.

use crate::looking::{amiga, assert_reason, pictures, pixels, survive};
use crate::support::builders::icons::*;
use crate::support::disks::add;

const RED: [u8; 4] = [0xFF, 0, 0, 0xFF];
const CLEAR: [u8; 4] = [0; 4];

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
