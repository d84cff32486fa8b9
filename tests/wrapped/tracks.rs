//! Extended ADF and HFE.

use crate::specimens::*;
use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::encode_amiga_track;

const TRACK: usize = 11 * 512;

fn encoded(adf: &[u8]) -> Vec<Vec<u8>> {
    (0..160)
        .zip(adf.chunks(adf.len() / 160))
        .map(|(it, data)| encode_amiga_track(it, data))
        .collect()
}

/// The same track, read from another bit on.
fn rotated(raw: &[u8], bits: usize) -> Vec<u8> {
    let byte = |index: usize| u16::from(raw[(index + bits / 8) % raw.len()]);
    (0..raw.len()).map(|it| ((byte(it) << 8 | byte(it + 1)) >> (8 - bits % 8)) as u8).collect()
}

fn extended(tracks: &[Vec<u8>]) -> Vec<u8> {
    let mut file = [&b"UAE-1ADF\0\0"[..], &word(tracks.len())].concat();
    for track in tracks {
        let row = [usize::from(track.len() != TRACK), track.len(), track.len() * 8];
        file.extend(row.iter().flat_map(|&it| (it as u32).to_be_bytes()));
    }
    [file, tracks.concat()].concat()
}

fn hfe(magic: &[u8], tracks: &[Vec<u8>]) -> Vec<u8> {
    let mut file = vec![0xFF; 1024];
    poke(&mut file, 0, &[magic, &[0, 80, 2, 1, 250, 0, 44, 1, 4, 1, 1, 0]].concat());
    for (cylinder, sides) in tracks.chunks(2).enumerate() {
        let row = [file.len() / 512, sides[0].len() * 2].map(|it| (it as u16).to_le_bytes());
        poke(&mut file, 512 + cylinder * 4, &row.concat());
        for turn in sides[0].chunks(256).zip(sides[1].chunks(256)).flat_map(<[_; 2]>::from) {
            file.extend(turn.iter().map(|byte| byte.reverse_bits()));
            file.resize(file.len().next_multiple_of(256), 0);
        }
    }
    file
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
