//! Macintosh files, and an MFS volume.

use super::bytes::{poke, poke_longs, word};
use crate::support::disks::noise;

/// A MacBinary I file.
pub fn macbinary(name: &[u8], codes: &[u8; 8], data: &[u8], resource: &[u8]) -> Vec<u8> {
    let mut file = vec![0; 128];
    file[1] = name.len() as u8;
    poke(&mut file, 2, name);
    poke(&mut file, 65, codes);
    poke_longs(&mut file, 83, &[data.len(), resource.len(), 0xA000_0000, 0xA100_0001]);
    for fork in [data, resource] {
        file.extend(fork);
        file.resize(file.len().next_multiple_of(128), 0);
    }
    file
}

pub fn apple_double(flags: u8, fork: &[u8]) -> Vec<u8> {
    let entries = [9, 50, 32, 2, 82, fork.len() as u32].map(u32::to_be_bytes).concat();
    let finder = [&b"APPLtest"[..], &[flags], &[0; 23]].concat();
    [&b"\0\x05\x16\x07\0\x02\0\0"[..], &[0; 16], &[0, 2], &entries, &finder, fork].concat()
}

/// One file, whose data fork is in blocks 4 and 2 and whose resource fork is in block 3.
pub fn mfs() -> Vec<u8> {
    let mut bytes = vec![0; 400 << 10];
    for (offset, value) in
        [(0, 0xD2D7), (12, 1), (14, 4), (16, 12), (18, 391), (22, 1024), (28, 16), (34, 388)]
    {
        poke(&mut bytes, 1024 + offset, &word(value));
    }
    poke(&mut bytes, 1024 + 36, b"\x03Old");
    poke(&mut bytes, 1024 + 64, &[0x00, 0x10, 0x01, 0x00, 0x20]);
    // The first sector of the directory is empty, which does not end it.
    let entry = 5 * 512;
    poke(&mut bytes, entry, b"\x80\0TEXTMACA");
    for (offset, value) in [(22, 4), (26, 1500), (32, 3), (36, 10)] {
        poke(&mut bytes, entry + offset, &word(value));
    }
    poke(&mut bytes, entry + 50, b"\x04M\x8Emo");
    poke(&mut bytes, 8192 + 2048, &noise(1500)[..1024]);
    poke(&mut bytes, 8192, &noise(1500)[1024..]);
    poke(&mut bytes, 8192 + 1024, &noise(10));
    bytes
}
