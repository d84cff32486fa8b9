//! The Amiga's MFM.

use crate::specimens::{filled, sample};
use crate::support::builders::tracks::{TRACK, encoded_track, extended};
use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::{Disk, Recipe};

fn bits_of(raw: &[u8]) -> Vec<u8> {
    raw.iter().flat_map(|byte| (0..8).rev().map(move |shift| byte >> shift & 1)).collect()
}

/// The raw bytes that the inspector shows for a sector.
fn shown(disk: &Disk, track: u64, sector: u64) -> Vec<u8> {
    let view = disk.magnetic((track * 11 + sector) * 512).unwrap().unwrap();
    view.parts.into_iter().flat_map(|part| part.raw).collect()
}

fn full_floppy() -> Disk {
    let mut disk = create(&Recipe::new("amiga-dd"));
    disk.edit(1, &add("Noise", &noise(830_000))).unwrap();
    disk
}

#[test]
fn tracks_from_floptool_decode_and_its_sectors_have_our_bits() {
    let (shop, disk) = (Workshop::new(), full_floppy());
    shop.write("a.adf", &saved(&disk));
    shop.run_line("floptool flopconvert adf mfm a.adf a.mfm");
    let file = shop.read("a.mfm");
    let long = |offset: usize| u32::from_le_bytes(file[offset..][..4].try_into().unwrap()) as usize;
    let entries = (0..160).map(|track| long(15) + 11 * track);
    let tracks: Vec<_> = entries.map(|it| file[long(it + 7)..][..long(it + 3)].to_vec()).collect();
    let decoded = open(&extended(&tracks));
    assert_eq!(decoded.info().unwrap().flaws, []);
    assert!(bytes_of(&*decoded.save_as("plain").unwrap()) == saved(&disk));
    let ours = bits_of(&shown(&disk, 7, 2)[4..]);
    assert!(bits_of(&tracks[7]).windows(ours.len()).any(|it| it == ours));
}

#[test]
fn the_sectors_on_show_make_up_the_track() {
    let disk = full_floppy();
    let sectors: Vec<_> = (0..11).flat_map(|sector| shown(&disk, 81, sector)).collect();
    assert!(encoded_track(81, &saved(&disk)[81 * TRACK..][..TRACK])[700..] == sectors);
}

#[test]
fn only_an_amiga_floppy_has_a_magnetic_view() {
    let disk = sample("amiga");
    let view = disk.magnetic(881 * 512).unwrap().unwrap();
    assert_eq!((view.cylinder, view.head, view.sector), (40, 0, 1));
    assert_eq!(
        (view.parts[1].raw.as_slice(), view.parts.iter().map(|it| it.raw.len()).sum()),
        (&[0x44, 0x89, 0x44, 0x89][..], 1088)
    );
    assert!(filled("amiga-rdb", None, Some(2 << 20)).magnetic(0).unwrap().is_none());
    assert!(filled("mac-volume", None, None).magnetic(0).unwrap().is_none());
}
