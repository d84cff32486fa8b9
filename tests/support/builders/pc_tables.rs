//! The partition tables of a PC.

use super::bytes::poke;

/// The one partition starts at sector 8.
pub fn in_mbr(kind: u32, contents: &[u8]) -> Vec<u8> {
    let mut bytes = [&[0; 4096], contents].concat();
    poke(
        &mut bytes,
        446,
        &[0, kind, 8, contents.len() as u32 / 512].map(u32::to_le_bytes).concat(),
    );
    poke(&mut bytes, 510, b"\x55\xAA");
    bytes
}

pub fn in_gpt(volume: &[u8]) -> Vec<u8> {
    const HFS: &[u8] = b"\0SFH\0\0\xAA\x11\xAA\x11\0\x30\x65\x43\xEC\xAC";
    let mut bytes = in_mbr(0xEE, volume);
    poke(&mut bytes, 512, b"EFI PART\0\0\x01\0\x5C");
    poke(&mut bytes, 512 + 48, &(7 + volume.len() as u64 / 512).to_le_bytes());
    poke(&mut bytes, 512 + 72, &[2, 0, 4, 128].map(u32::to_le_bytes).concat());
    poke(&mut bytes, 1024, HFS);
    poke(&mut bytes, 1024 + 32, &[8, 7 + volume.len() as u64 / 512].map(u64::to_le_bytes).concat());
    poke(&mut bytes, 1024 + 56, b"M\0a\0c\0");
    seal_gpt(&mut bytes);
    bytes
}

pub fn seal_gpt(bytes: &mut [u8]) {
    let mut crc = flate2::Crc::new();
    crc.update(&bytes[1024..1536]);
    poke(bytes, 512 + 88, &crc.sum().to_le_bytes());
}
