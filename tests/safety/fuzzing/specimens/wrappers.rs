//! Files that wrap a disk.

use super::super::checksums;
use super::super::patches::Specimen;
use crate::support::builders::bytes::{poke, word};
use crate::support::builders::dart::dart;
use crate::support::builders::dms::{CYLINDER, dms};
use crate::support::builders::mac::{macbinary, mfs};
use crate::support::builders::pfs3::Pfs3;
use crate::support::builders::tracks::{TRACK, encoded_track, extended, hfe};
use crate::support::builders::udif::{ADC, BZIP2, RAW, ZLIB, udif};
use crate::support::builders::zip::zip;
use crate::support::disks::*;
use diskloupe::{Disk, Recipe};

fn floppy(kind: &str) -> Disk {
    let mut recipe = Recipe::new(kind);
    recipe.size = (kind == "mac-volume").then_some(800 << 10);
    let mut disk = create(&recipe);
    disk.edit(1, &add("FILE", b"data")).unwrap();
    disk
}

fn saved_as(disk: &Disk, key: &str) -> Vec<u8> {
    bytes_of(&*disk.save_as(key).unwrap())
}

/// Its structures are at its start and at its end.
fn ends(file: Vec<u8>, first: usize, last: usize) -> Specimen {
    let ranges = [0..first, file.len() - last..file.len()];
    Specimen::within(file, ranges)
}

/// Noise reaches the matches and trees that the encoder does not write.
fn dms_of_noise(mode: u8) -> Specimen {
    let mut file = dms(&noise(80 * CYLINDER), 0, 0..1, None);
    // Short codes make the tables of the heavy modes plausible.
    file[76..140].iter_mut().for_each(|byte| *byte &= 0x11);
    poke(&mut file, 68, &[7, mode]);
    checksums::dms(&[], &mut file, 0);
    Specimen::within(file, [62..70, 76..300]).mended_by(checksums::dms)
}

pub fn amiga() -> Vec<Specimen> {
    let adf = saved(&floppy("amiga-dd"));
    let raw: Vec<_> =
        (0..2).zip(adf.chunks(TRACK)).map(|(it, data)| encoded_track(it, data)).collect();
    let old = [
        &b"UAE--ADF"[..],
        &word(0x4489),
        &word(raw[0].len() - 706),
        &word(0),
        &word(TRACK),
        &[0; 158 * 4],
        &raw[0][706..],
        &adf[..TRACK],
    ];
    let commands: Vec<_> =
        raw.iter().map(|it| [&[0xF1, 0xF2, 72, 0xF3, 4, 0, 0xF0], &it[..]].concat()).collect();
    let mut all = vec![
        Specimen::within(
            extended(&[raw[0].clone(), adf[..TRACK].into()]),
            [8..36, 8..36, 736..810],
        ),
        Specimen::within(old.concat(), [8..24, 648..720]),
        Specimen::within(hfe(b"HXCPICFE", &raw), [8..26, 512..520]),
        Specimen::within(hfe(b"HXCHFEV3", &commands), [8..26, 512..520, 1024..1040]),
    ];
    let packed =
        [1, 2, 3, 5, 6].into_iter().map(|mode| Specimen::new(dms(&adf, mode, 39..42, None)));
    all.extend(packed.map(|it| it.mended_by(checksums::dms)));
    all.extend((4..7).map(dms_of_noise));
    all
}

pub fn mac() -> Vec<Specimen> {
    let disk = floppy("mac-volume");
    let (plain, diskcopy) = (saved(&disk), saved_as(&disk, "diskcopy"));
    let small = &plain[..120 << 10];
    let mut all: Vec<_> = [(RAW, false), (ADC, false), (ZLIB, true), (BZIP2, false)]
        .map(|(kind, in_xml)| ends(udif(small, kind, in_xml), 100, 1000))
        .into();
    all.extend([
        ends(dart(&plain, 0), 300, 0),
        ends(dart(&mfs(), 1), 300, 0),
        ends(macbinary(b"Disk", b"dImgdCpy", &diskcopy, b"fork"), 212, 0),
        ends(diskcopy, 84, 0),
    ]);
    all
}

pub fn other() -> Vec<Specimen> {
    let (x68000, drive) =
        (floppy("x68000-2hd"), create(&recipe("amiga-rdb", "dos3", Some(3 << 20))));
    let small = Pfs3::new(1024, false, false).bytes;
    let (gzip, d88) = (saved_as(&open(&small), "gzip"), saved_as(&x68000, "d88"));
    let sectors = (0..10).map(|it| 0x2B0 + it * 1040..0x2C0 + it * 1040);
    vec![
        ends(
            zip(&[("a", &gzip), ("b", b"text"), ("c", &zip(&[("d", &gzip)], None))], None),
            60,
            260,
        ),
        ends(zip(&[("a", &small)], None), 60, 120),
        ends(gzip, 100, 12),
        ends(saved_as(&drive, "vhd"), 0, 512).mended_by(checksums::vhd),
        Specimen::within(saved_as(&drive, "vhd-dynamic"), [8..68, 520..552, 1536..1544])
            .mended_by(checksums::vhd),
        Specimen::within(saved_as(&x68000, "dim"), [0..12, 0x98..0xC0, 0xFC..0x100]),
        Specimen::within([&d88[..], &d88].concat(), sectors.chain([0x1A..0x40, 0x280..0x2B0])),
    ]
}
