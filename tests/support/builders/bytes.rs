//! Puts numbers and bits in their places.

pub fn poke(bytes: &mut [u8], offset: usize, new: &[u8]) {
    bytes[offset..][..new.len()].copy_from_slice(new);
}

/// Writes big-endian longwords.
pub fn poke_longs(bytes: &mut [u8], offset: usize, longs: &[usize]) {
    let new: Vec<_> = longs.iter().flat_map(|&long| (long as u32).to_be_bytes()).collect();
    poke(bytes, offset, &new);
}

pub fn word(number: usize) -> [u8; 2] {
    (number as u16).to_be_bytes()
}

/// Numbers, each of so many bits, one after the other from the highest bit.
pub fn bits(numbers: impl IntoIterator<Item = (usize, u32)>) -> Vec<u8> {
    let spell =
        |(number, width): (usize, u32)| (0..width).rev().map(move |bit| (number >> bit & 1) as u8);
    numbers.into_iter().flat_map(spell).collect()
}

/// Gathers bits into groups of `width`, and pads the last.
pub fn groups(bits: &[u8], width: usize) -> Vec<u8> {
    let gather =
        |bits: &[u8]| bits.iter().fold(0, |all, bit| all << 1 | bit) << (width - bits.len());
    bits.chunks(width).map(gather).collect()
}
