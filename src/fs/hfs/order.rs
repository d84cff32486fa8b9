//! The order of names in the catalog. Two names of equal rank are the same name.

use std::cmp::Ordering;

/// MacRoman from the lowest rank to the highest, as runs of bytes. A run that is marked `true` is a
/// single byte with the same rank as the one before it.
const RUNS: &[(u8, u8, bool)] = &{
    const fn run(first: u8, last: u8) -> (u8, u8, bool) {
        (first, last, false)
    }
    const fn one(byte: u8) -> (u8, u8, bool) {
        (byte, byte, false)
    }
    const fn same(byte: u8) -> (u8, u8, bool) {
        (byte, byte, true)
    }
    #[rustfmt::skip]
    let runs = [
        run(0x00, 0x20), same(0xCA), run(0x21, 0x22), run(0xD2, 0xD3), run(0xC7, 0xC8),
        run(0x23, 0x27), run(0xD4, 0xD5), run(0x28, 0x41),
        // The backquote really does sort among the accented A's.
        one(0x88), same(0xCB), one(0x80), same(0x8A), one(0x8B), same(0xCC), one(0x81), same(0x8C),
        one(0xAE), same(0xBE), one(0x60), one(0x87), one(0x89), one(0xBB),
        run(0x42, 0x43), one(0x82), same(0x8D),
        run(0x44, 0x45), one(0x83), same(0x8E), run(0x8F, 0x91),
        run(0x46, 0x49), run(0x92, 0x95),
        run(0x4A, 0x4E), one(0x84), same(0x96),
        one(0x4F), one(0x85), same(0x9A), one(0x9B), same(0xCD), one(0xAF), same(0xBF),
        one(0xCE), same(0xCF), run(0x97, 0x99), one(0xBC),
        run(0x50, 0x53), one(0xA7),
        run(0x54, 0x55), one(0x86), same(0x9F), run(0x9C, 0x9E),
        run(0x56, 0x59), one(0xD8), run(0x5A, 0x5F), run(0x7B, 0x7F),
        run(0xA0, 0xA6), run(0xA8, 0xAD), run(0xB0, 0xBA), one(0xBD), run(0xC0, 0xC6), one(0xC9),
        run(0xD0, 0xD1), run(0xD6, 0xD7), run(0xD9, 0xFF),
    ];
    runs
};

#[allow(clippy::indexing_slicing, reason = "evaluated while compiling")]
static RANKS: [u8; 256] = {
    let (mut ranks, mut rank, mut index) = ([0; 256], u8::MAX, 0);
    while index < RUNS.len() {
        let (first, last, same) = RUNS[index];
        let mut step = 0;
        while step <= last - first {
            rank = rank.wrapping_add(!same as u8);
            ranks[(first + step) as usize] = rank;
            ranks[(first + step).to_ascii_lowercase() as usize] = rank;
            step += 1;
        }
        index += 1;
    }
    ranks
};

pub(super) fn compare(a: &[u8], b: &[u8]) -> Ordering {
    let rank = |&byte: &u8| RANKS.get(usize::from(byte));
    a.iter().map(rank).cmp(b.iter().map(rank))
}

/// What is equal for two names that are the same name.
pub(super) fn ranks(name: &[u8]) -> Vec<u8> {
    name.iter().filter_map(|&byte| RANKS.get(usize::from(byte))).copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Charset;

    fn order(a: &str, b: &str) -> Ordering {
        compare(&Charset::MacRoman.encode(a).unwrap(), &Charset::MacRoman.encode(b).unwrap())
    }

    #[test]
    fn only_the_zero_byte_has_the_lowest_rank() {
        assert_eq!(RANKS.iter().filter(|&&rank| rank == 0).count(), 1);
    }

    #[test]
    fn case_and_the_no_break_space_make_no_difference() {
        assert_eq!(order("Été à Zürich", "éTÉ\u{A0}À zÜRICH"), Ordering::Equal);
    }

    #[test]
    fn late_accented_capitals_do_not_fold_and_the_backquote_is_an_a() {
        for pair in ["a", "Æ", "`", "á", "B", "ba", "z", "_", "Á"].windows(2) {
            assert_eq!(order(pair[0], pair[1]), Ordering::Less, "{pair:?}");
        }
    }
}
