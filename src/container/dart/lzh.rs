//! DART's "best" compression: copies from the last 4 KiB, under a Huffman code that adapts.

/// The bytes, and then the lengths of copies.
const SYMBOLS: usize = 256 + LONGEST_COPY - SHORTEST_COPY + 1;
const SHORTEST_COPY: usize = 3;
const LONGEST_COPY: usize = 60;
const ROOT: usize = 2 * SYMBOLS - 2;

/// How many of the 64 values of a distance's upper six bits have a code of 3 bits, of 4, and so on.
const DISTANCE_CODES: [usize; 6] = [1, 3, 8, 12, 24, 16];

#[derive(Clone, Copy)]
enum Below {
    Symbol(usize),
    /// The index of the first of two neighbours.
    Pair(usize),
}

/// The nodes are kept in the order of their weights. The weights are never halved, as they are in
/// longer streams of this kind, because a chunk has too few symbols to come to that.
struct Tree {
    weights: Vec<u32>,
    below: Vec<Below>,
    /// For each pair of neighbours, the node above it.
    above: Vec<usize>,
}

impl Tree {
    fn new() -> Self {
        let pairs = (0..SYMBOLS - 1).map(|pair| Below::Pair(pair * 2));
        let mut weights = vec![1; SYMBOLS];
        for pair in 0..SYMBOLS - 1 {
            weights.push(weights.iter().skip(pair * 2).take(2).sum());
        }
        let below = (0..SYMBOLS).map(Below::Symbol).chain(pairs).collect();
        Self { weights, below, above: (SYMBOLS..=ROOT).collect() }
    }

    fn symbol(&mut self, bits: &mut impl Iterator<Item = usize>) -> Option<usize> {
        let mut node = ROOT;
        loop {
            match *self.below.get(node)? {
                Below::Pair(first) => node = first + bits.next()?,
                Below::Symbol(symbol) => return self.count(node).map(|()| symbol),
            }
        }
    }

    /// Makes a node and those above it heavier, moving each past the others of its old weight.
    fn count(&mut self, mut node: usize) -> Option<()> {
        loop {
            let weight = *self.weights.get(node)?;
            let last = self.weights.partition_point(|&other| other <= weight).checked_sub(1)?;
            self.below.swap(node, last);
            for moved in [node, last] {
                if let Below::Pair(first) = *self.below.get(moved)? {
                    *self.above.get_mut(first / 2)? = moved;
                }
            }
            *self.weights.get_mut(last)? += 1;
            if last == ROOT {
                return Some(());
            }
            node = *self.above.get(last / 2)?;
        }
    }
}

fn distance(bits: &mut impl Iterator<Item = usize>) -> Option<usize> {
    let mut append =
        |value, count| (0..count).try_fold(value, |all, _| Some(all << 1 | bits.next()?));
    let (mut code, mut passed) = (append(0, 2)?, 0);
    for count in DISTANCE_CODES {
        code = append(code, 1)?;
        if code < count {
            return Some(append(passed + code, 6)? + 1);
        }
        (code, passed) = (code - count, passed + count);
    }
    None
}

pub(super) fn unpack(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut bits =
        packed.iter().flat_map(|byte| (0..8).rev().map(move |bit| usize::from(byte >> bit & 1)));
    let (mut tree, mut bytes) = (Tree::new(), Vec::new());
    while bytes.len() < size {
        let symbol = tree.symbol(&mut bits)?;
        if let Ok(byte) = u8::try_from(symbol) {
            bytes.push(byte);
            continue;
        }
        let distance = distance(&mut bits)?;
        for _ in 0..symbol - 256 + SHORTEST_COPY {
            let earlier = bytes.len().checked_sub(distance).and_then(|index| bytes.get(index));
            bytes.push(earlier.copied().unwrap_or(0));
        }
    }
    bytes.truncate(size);
    Some(bytes)
}
