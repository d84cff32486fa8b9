//! A small LHA archive.

/// An Amiga's archive of 300 A's, with a header of level 1. Each of the three codes of its one block
/// has a single symbol.
pub fn lha(name: &[u8], folders: &[u8]) -> Vec<u8> {
    let block: u64 = (300 << 36 | u64::from(b'A') << 8) << 12;
    let crc = [b'A'; 300].iter().fold(0u16, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte), |crc, _| crc >> 1 ^ ((crc & 1) * 0xA001))
    });
    let extra = [&[2], folders, &[0, 0]].concat();
    let sizes = [8 + extra.len() as u32, 300, 0x1A85_30E4].map(u32::to_le_bytes).concat();
    let header = [
        b"-lh5-",
        &sizes[..],
        &[0x42, 1, name.len() as u8],
        name,
        &crc.to_le_bytes(),
        b"A",
        &(extra.len() as u16).to_le_bytes(),
    ]
    .concat();
    let sum = header.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
    [&[header.len() as u8, sum], &header[..], &extra, &block.to_be_bytes(), &[0]].concat()
}
