//! A small DMS encoder that has every mode but the deep one.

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

/// Numbers with their widths in bits.
pub fn packed_bits(numbers: impl IntoIterator<Item = (u16, u8)>) -> Vec<u8> {
    let bits =
        numbers.into_iter().flat_map(|(it, width)| (0..width).rev().map(move |bit| it >> bit & 1));
    let bits: Vec<_> = bits.chain([0; 32]).collect();
    bits.chunks_exact(8).map(|it| it.iter().fold(0, |all, &bit| all << 1 | bit as u8)).collect()
}

fn literals(data: &[u8], mode: u8) -> Vec<u8> {
    let bytes = data.iter().map(|&it| u16::from(it));
    if mode < 5 {
        // A set bit announces a plain byte.
        return packed_bits(bytes.map(|it| (0x100 | it, 9)));
    }
    // Each byte is its own code, and there is one distance.
    let trees = [(256, 9)].into_iter().chain([(8, 5); 256]).chain([(0, 10)]);
    packed_bits(trees.chain(bytes.map(|it| (it, 8))))
}

/// `packing` is the flags and then the mode.
pub fn track(number: usize, packing: usize, packed: &[u8], middle: usize, data: &[u8]) -> Vec<u8> {
    let sum = data.iter().map(|&it| usize::from(it)).sum();
    let words = [0x5452, number, 0, packed.len(), middle, data.len(), packing, sum, crc(packed)];
    let header = words.map(word).concat();
    [&header[..], &word(crc(&header)), packed].concat()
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
        let mut packed = if mode < 2 { middle.clone() } else { literals(&middle, mode) };
        if let Some(key) = &mut key {
            for byte in &mut packed {
                *byte ^= *key as u8;
                *key = (*key >> 1).wrapping_add((*byte).into());
            }
        }
        let flags = if mode < 5 { 0 } else { 0x600 };
        file.extend(track(number, flags | usize::from(mode), &packed, middle.len(), data));
    }
    file
}
