//! The raw tracks of an Amiga floppy, and the files that hold them.

use super::bytes::{poke, word};
use diskloupe::encode_amiga_track;

pub const TRACK: usize = 11 * 512;

pub fn encoded(adf: &[u8]) -> Vec<Vec<u8>> {
    (0..160)
        .zip(adf.chunks(adf.len() / 160))
        .map(|(it, data)| encode_amiga_track(it, data))
        .collect()
}

pub fn extended(tracks: &[Vec<u8>]) -> Vec<u8> {
    let mut file = [&b"UAE-1ADF\0\0"[..], &word(tracks.len())].concat();
    for track in tracks {
        let row = [usize::from(track.len() != TRACK), track.len(), track.len() * 8];
        file.extend(row.iter().flat_map(|&it| (it as u32).to_be_bytes()));
    }
    [file, tracks.concat()].concat()
}

pub fn hfe(magic: &[u8], tracks: &[Vec<u8>]) -> Vec<u8> {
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
