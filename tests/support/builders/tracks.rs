//! The raw tracks of an Amiga floppy, and the files that hold them.

use super::bytes::{poke, word};

pub const TRACK: usize = 11 * 512;

/// The odd bits of some bytes and then the even ones, each in the place of a data bit.
fn halves(bytes: &[u8]) -> Vec<u8> {
    [1, 0].iter().flat_map(|shift| bytes.iter().map(move |byte| byte >> shift & 0x55)).collect()
}

fn checksum(raw: &[u8]) -> Vec<u8> {
    halves(&[0, 1, 2, 3].map(|lane| raw[lane..].iter().step_by(4).fold(0, |sum, it| sum ^ it)))
}

/// Each eleven sectors have a gap of 700 bytes, and the gaps come first.
pub fn encoded_track(track: u8, data: &[u8]) -> Vec<u8> {
    let count = (data.len() / 512) as u8;
    let (mut raw, mut syncs) = (vec![0; 700 * data.len() / TRACK], Vec::new());
    for (number, sector) in (0..count).zip(data.chunks(512)) {
        let header = [halves(&[0xFF, track, number, count - number]), vec![0; 32]].concat();
        let data = halves(sector);
        syncs.push(raw.len() + 4);
        // The data bits of the sync words follow the lead-in.
        raw.extend([0, 0, 0, 0, 0x44, 0x01, 0x44, 0x01]);
        raw.extend([&header[..], &checksum(&header), &checksum(&data), &data].concat());
    }
    let mut last = raw[raw.len() - 1];
    for byte in &mut raw {
        let neighbours = last << 7 | *byte >> 1 | *byte << 1;
        *byte |= !neighbours & 0xAA;
        last = *byte;
    }
    syncs.into_iter().for_each(|offset| poke(&mut raw, offset, &[0x44, 0x89, 0x44, 0x89]));
    raw
}

pub fn encoded(adf: &[u8]) -> Vec<Vec<u8>> {
    (0..160).zip(adf.chunks(adf.len() / 160)).map(|(it, data)| encoded_track(it, data)).collect()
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
