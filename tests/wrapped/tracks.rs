//! Extended ADF and HFE.

use crate::specimens::*;
use crate::support::builders::tracks::*;
use crate::support::disks::*;
use crate::support::tools::Workshop;

/// The same track, read from another bit on.
fn rotated(raw: &[u8], bits: usize) -> Vec<u8> {
    let byte = |index: usize| u16::from(raw[(index + bits / 8) % raw.len()]);
    (0..raw.len()).map(|it| ((byte(it) << 8 | byte(it + 1)) >> (8 - bits % 8)) as u8).collect()
}

#[test]
fn raw_tracks_decode_at_any_bit_and_across_their_end() {
    for kind in ["amiga-dd", "amiga-hd"] {
        let adf = plain(kind, None);
        let tracks: Vec<_> =
            (0..).zip(encoded(&adf)).map(|(it, raw)| rotated(&raw, it * 631)).collect();
        assert_holds(&extended(&tracks), &adf);
        assert_holds(&hfe(b"HXCPICFE", &tracks), &adf);
    }
}

#[test]
fn floptool_reads_the_same_disk_from_an_hfe() {
    let (shop, adf) = (Workshop::new(), plain("amiga-dd", None));
    // floptool loses a sector that ends close to the end of the track, so the gap goes there.
    let tracks: Vec<_> =
        encoded(&adf).iter().map(|raw| [&raw[700..], &raw[..532]].concat()).collect();
    shop.write("a.hfe", &hfe(b"HXCPICFE", &tracks));
    shop.run_line("floptool flopconvert hfe adf a.hfe a.adf");
    assert_holds(&shop.read("a.hfe"), &shop.read("a.adf"));
}

#[test]
fn the_commands_of_hfe_version_3_are_no_part_of_the_track() {
    let adf = plain("amiga-dd", None);
    let with_commands = |raw: Vec<u8>| {
        let halves = [0xF3, 4, raw[2000] >> 4, 0xF3, 4, raw[2000] & 15];
        [&[0xF1], &raw[..2000], &[0xF0, 0xF2, 72], &halves, &raw[2001..]].concat()
    };
    let tracks: Vec<_> = encoded(&adf).into_iter().map(with_commands).collect();
    assert_holds(&hfe(b"HXCHFEV3", &tracks), &adf);
}

#[test]
fn the_old_extended_adf_keeps_a_raw_track_without_its_first_sync_word() {
    let adf = plain("amiga-dd", None);
    let raw = &encoded(&adf)[0][706..];
    let rows = [[0x4489, raw.len()]].into_iter().chain([[0, TRACK]; 159]);
    let table: Vec<_> = rows.flatten().flat_map(word).collect();
    assert_holds(&[b"UAE--ADF", &table[..], raw, &adf[TRACK..]].concat(), &adf);
}

#[test]
fn missing_and_bad_sectors_are_flaws() {
    let adf = plain("amiga-dd", None);
    let mut tracks: Vec<_> = adf.chunks(TRACK).map(Vec::from).collect();
    tracks[3] = vec![0xAA; 12_000];
    tracks[5] = encoded(&adf).swap_remove(5);
    tracks[5][700 + 2 * 1088 + 300] ^= 1;
    let disk = open(&extended(&tracks));
    assert_eq!(flaws(&disk), [33 * 512..44 * 512, 57 * 512..58 * 512]);
    assert_eq!(read(&disk, 1, "FILE"), noise(FILE_SIZE));
    assert_refused(
        &hfe(b"HXCPICFE", &vec![vec![0xAA; 12_000]; 160]),
        "none of its tracks has Amiga sectors",
    );
}

#[test]
fn mutated_tracks_never_panic() {
    let tracks = &encoded(&plain("amiga-dd", None))[..4];
    mutate(&extended(tracks), 100, &[8..60, 700..900]);
    mutate(&hfe(b"HXCHFEV3", tracks), 100, &[8..20, 512..528, 1024..4000]);
}
