//! Vets the Huffman trees of the heavy modes. `xdms` trusts them, and with a broken one it can
//! panic or never end.

/// The symbols of the tree of bytes and lengths.
const CODES: u32 = 510;
/// The tree of distances may list more lengths than it has symbols.
const MOST_DISTANCES: u32 = 20;
/// `xdms` follows a code through a table of 12 bits and then for 16 more.
const LONGEST_CODE: u32 = 28;

/// Bits from the highest of each byte, and zeros after the end.
struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl Bits<'_> {
    fn take(&mut self, count: u32) -> u32 {
        (0..count).fold(0, |number, _| {
            let byte = self.bytes.get(self.position / 8).copied().unwrap_or(0);
            let bit = byte >> (7 - self.position % 8) & 1;
            self.position += 1;
            number << 1 | u32::from(bit)
        })
    }

    /// A tree is a count and so many code lengths, or a count of 0 and its only symbol.
    fn is_tree(&mut self, symbols: u32, most: u32, [count_bits, length_bits]: [u32; 2]) -> bool {
        let count = self.take(count_bits);
        if count == 0 {
            return self.take(count_bits) < symbols;
        }
        let lengths = (0..count).map(|symbol| (symbol, self.take(length_bits)));
        let shares = lengths
            .filter(|&(symbol, length)| symbol < symbols && length > 0)
            .map(|(_, length)| LONGEST_CODE.checked_sub(length).map(|it| 1u64 << it));
        count <= most && shares.sum::<Option<u64>>() == Some(1 << LONGEST_CODE)
    }
}

/// Whether a track's data starts with two trees in which every path ends at a symbol.
pub(super) fn are_whole(bytes: &[u8], distances: u32) -> bool {
    let mut bits = Bits { bytes, position: 0 };
    bits.is_tree(CODES, CODES, [9, 5]) && bits.is_tree(distances, MOST_DISTANCES, [5, 4])
}
