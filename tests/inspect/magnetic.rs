//! The Amiga's MFM.

use crate::specimens::{filled, sample};
use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::{decode_amiga_track, encode_amiga_track};

fn bits_of(raw: &[u8]) -> Vec<u8> {
    raw.iter().flat_map(|byte| (0..8).rev().map(move |shift| byte >> shift & 1)).collect()
}

/// The sectors of a track in order, which must all be intact.
fn decoded(raw: &[u8], bits: usize, track: u8) -> Vec<u8> {
    let mut sectors = decode_amiga_track(raw, bits);
    sectors.sort_by_key(|sector| sector.number);
    assert!(sectors.iter().all(|sector| sector.intact && sector.track == track));
    sectors.into_iter().flat_map(|sector| sector.data).collect()
}

#[test]
fn a_track_comes_back_from_any_starting_bit() {
    for sectors in [11, 22] {
        let data = noise(sectors * 512);
        let mut bits = bits_of(&encode_amiga_track(81, &data));
        bits.remove(0);
        for turn in [0, 1, 5627, 20, 3, 4001] {
            bits.rotate_left(turn);
            let raw: Vec<_> = bits
                .chunks(8)
                .map(|it| it.iter().fold(0, |byte, bit| byte << 1 | bit) << (8 - it.len()))
                .collect();
            assert!(decoded(&raw, bits.len(), 81) == data, "{sectors} sectors, turned by {turn}");
        }
    }
}

#[test]
fn changes_of_magnetism_are_never_too_close_or_too_far_apart() {
    let bits = bits_of(&encode_amiga_track(0, &noise(11 * 512)));
    let circle = [&bits[..], &bits[..4]].concat();
    assert!(!circle.windows(2).any(|it| it == [1, 1]) && !circle.windows(4).any(|it| it == [0; 4]));
}

#[test]
fn a_flipped_bit_spoils_its_sector_alone() {
    let mut raw = encode_amiga_track(0, &noise(11 * 512));
    raw[700 + 3 * 1088 + 100] ^= 1;
    raw[700 + 5 * 1088 + 9] ^= 1;
    let sectors = decode_amiga_track(&raw, raw.len() * 8);
    assert_eq!(sectors.iter().filter(|it| !it.intact).map(|it| it.number).collect::<Vec<_>>(), [3]);
    assert!(sectors.len() == 10 && sectors.iter().all(|it| it.number != 5));
}

#[test]
fn tracks_from_floptool_decode_and_its_sectors_have_our_bits() {
    let (shop, image) = (Workshop::new(), noise(901_120));
    shop.write("a.adf", &image);
    shop.run_line("floptool flopconvert adf mfm a.adf a.mfm");
    let file = shop.read("a.mfm");
    let long = |offset: usize| u32::from_le_bytes(file[offset..][..4].try_into().unwrap()) as usize;
    for (track, data) in image.chunks(11 * 512).enumerate() {
        let entry = long(15) + 11 * track;
        let raw = &file[long(entry + 7)..][..long(entry + 3)];
        assert!(decoded(raw, raw.len() * 8, track as u8) == data, "track {track}");
        if track == 7 {
            let ours = bits_of(&encode_amiga_track(7, data)[700 + 2 * 1088 + 4..][..1084]);
            assert!(bits_of(raw).windows(ours.len()).any(|it| it == ours));
        }
    }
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
