//! A small DMS encoder that has the four simplest modes.

use super::bytes::{poke, word};
use std::ops::Range;

pub const CYLINDER: usize = 11 * 1024;

pub fn crc(bytes: &[u8]) -> usize {
    crc::Crc::<u16>::new(&crc::CRC_16_ARC).checksum(bytes).into()
}

fn runs(data: &[u8]) -> Vec<u8> {
    let encode = |run: &[u8]| match run {
        [0x90] => vec![0x90, 0],
        &[byte] => vec![byte],
        _ => [&[0x90, 0xFF, run[0]][..], &word(run.len())].concat(),
    };
    data.chunk_by(|a, b| a == b).flat_map(encode).collect()
}

/// In the quick and medium modes, a set bit announces a plain byte.
fn literals(data: &[u8]) -> Vec<u8> {
    let bits =
        data.iter().flat_map(|&it| (0..9).rev().map(move |bit| (0x100 | u16::from(it)) >> bit & 1));
    let bits: Vec<_> = bits.chain([0; 32]).collect();
    bits.chunks_exact(8).map(|it| it.iter().fold(0, |all, &bit| all << 1 | bit as u8)).collect()
}

pub fn dms(disk: &[u8], mode: u8, cylinders: Range<usize>, password: Option<&str>) -> Vec<u8> {
    let mut file = vec![0; 56];
    poke(&mut file, 0, b"DMS!");
    file[11] = if password.is_some() { 2 } else { 0 };
    let sum = word(crc(&file[4..54]));
    poke(&mut file, 54, &sum);
    let mut key = password.map(|it| crc(it.as_bytes()) as u16);
    for number in cylinders {
        let data = disk.chunks(disk.len() / 80).nth(number).unwrap();
        let middle = if mode == 0 { data.to_vec() } else { runs(data) };
        let mut packed = if mode < 2 { middle.clone() } else { literals(&middle) };
        if let Some(key) = &mut key {
            for byte in &mut packed {
                *byte ^= *key as u8;
                *key = (*key >> 1).wrapping_add((*byte).into());
            }
        }
        let sum = data.iter().map(|&it| usize::from(it)).sum();
        let words = [
            0x5452,
            number,
            0,
            packed.len(),
            middle.len(),
            data.len(),
            mode.into(),
            sum,
            crc(&packed),
        ];
        let header = words.map(word).concat();
        file.extend([&header[..], &word(crc(&header)), &packed].concat());
    }
    file
}
