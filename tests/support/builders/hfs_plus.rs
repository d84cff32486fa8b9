//! Lays an HFS+ volume out by hand.

use super::bytes::{poke, poke_longs, word};
use crate::support::disks::noise;

pub const BLOCK: usize = 1024;
pub const BLOCKS: usize = 128;
pub const BITMAP: usize = 2;
pub const EXTENTS: usize = 4;
pub const CATALOG: usize = 8;
pub const NODE: usize = 2048;
pub const SCATTERED_SIZE: usize = 10 * BLOCK - 7;
const CATALOG_BLOCKS: usize = 24;

type Row = (Vec<u8>, Vec<u8>);

fn name(text: &str) -> Vec<u8> {
    let units = text.encode_utf16().flat_map(u16::to_be_bytes);
    word(text.encode_utf16().count()).into_iter().chain(units).collect()
}

fn key(parent: usize, text: &str) -> Vec<u8> {
    [&word(4 + name(text).len())[..], &(parent as u32).to_be_bytes(), &name(text)].concat()
}

fn folder(parent: usize, text: &str, id: usize, entries: usize) -> [Row; 2] {
    let mut data = vec![0; 88];
    poke_longs(&mut data, 0, &[1 << 16, entries, id]);
    let thread = [&[0, 3, 0, 0][..], &(parent as u32).to_be_bytes(), &name(text)].concat();
    [(key(parent, text), data), (key(id, ""), thread)]
}

/// Each fork is its length, and then the starts and lengths of its extents.
fn file(parent: usize, text: &str, id: usize, codes: &[u8], forks: [&[usize]; 2]) -> Row {
    let mut data = vec![0; 248];
    poke_longs(&mut data, 0, &[2 << 16 | 0x20, 0, id, 0, 86_400]);
    poke_longs(&mut data, 44, &[77]);
    poke(&mut data, 48, codes);
    for (start, fork) in [88, 168].into_iter().zip(forks).filter(|it| !it.1.is_empty()) {
        poke_longs(&mut data, start + 4, &[fork[0], 0, fork[0].div_ceil(BLOCK)]);
        poke_longs(&mut data, start + 16, &fork[1..]);
    }
    (key(parent, text), data)
}

fn node(next: usize, kind: u8, height: u8, records: &[Vec<u8>]) -> Vec<u8> {
    let (mut node, mut start) = (vec![0; NODE], 14);
    poke_longs(&mut node, 0, &[next]);
    poke(&mut node, 8, &[[kind, height], word(records.len())].concat());
    for (index, record) in records.iter().chain([&Vec::new()]).enumerate() {
        poke(&mut node, start, record);
        poke(&mut node, NODE - 2 - index * 2, &word(start));
        start += record.len();
    }
    node
}

/// The header, an index node, and leaves of three rows.
fn tree(rows: &[Row], comparison: u8) -> Vec<u8> {
    let leaves: Vec<_> = (2usize..).zip(rows.chunks(3)).collect();
    let last = leaves.len() + 1;
    let mut header = vec![0; 106];
    poke_longs(&mut header, 2, &[1, rows.len(), 2, last, NODE << 16 | 516, last + 1]);
    (header[1], header[37], header[41]) = (2, comparison, 6);
    let branches = leaves
        .iter()
        .map(|(number, rows)| [&rows[0].0[..], &(*number as u32).to_be_bytes()].concat());
    let mut nodes = node(0, 1, 0, &[header, vec![0; 128], vec![0xFF; 64]]);
    nodes.extend(node(0, 0, 2, &branches.collect::<Vec<_>>()));
    for (number, rows) in leaves {
        let records: Vec<_> = rows.iter().map(|row| [&row.0[..], &row.1].concat()).collect();
        nodes.extend(node(if number == last { 0 } else { number + 1 }, 0xFF, 1, &records));
    }
    nodes
}

fn catalog(scattered: &[usize]) -> Vec<Row> {
    let mut rows = [
        folder(1, "Macintosh HD", 2, 8),
        folder(2, "Cafe\u{301} 1/2", 16, 1),
        folder(2, "\0\0\0\0HFS+ Private Data", 17, 1),
        folder(2, ".HFS+ Private Directory Data\r", 18, 1),
        folder(18, "dir_77", 19, 1),
    ]
    .concat();
    rows.extend([
        file(16, "Forks", 20, b"TEXTttxt", [&[4, 40, 1], &[8, 41, 1]]),
        file(2, "Scattered", 21, b"", [&[&[SCATTERED_SIZE], scattered].concat(), &[]]),
        file(2, "Soft", 22, b"slnkrhap", [&[9, 42, 1], &[]]),
        file(2, "One", 23, b"hlnkhfs+", [&[], &[]]),
        file(2, "Two", 24, b"hlnkhfs+", [&[], &[]]),
        file(17, "iNode77", 25, b"", [&[6, 43, 1], &[]]),
        file(2, "Shortcut", 26, b"fdrpMACS", [&[], &[]]),
        file(19, "Within", 27, b"", [&[], &[]]),
    ]);
    rows.sort_by_key(|row| (row.0[2..6].to_vec(), row.0[8..].to_vec()));
    rows
}

pub fn volume(is_hfsx: bool) -> Vec<u8> {
    let mut bytes = vec![0; BLOCKS * BLOCK];
    let extents: Vec<_> = (0..10).flat_map(|piece| [70 - 2 * piece, 1]).collect();
    for (extent, data) in extents.chunks(2).zip(noise(SCATTERED_SIZE).chunks(BLOCK)) {
        poke(&mut bytes, extent[0] * BLOCK, data);
    }
    for (block, text) in (40..).zip(["data", "resource", "Scattered", "shared"]) {
        poke(&mut bytes, block * BLOCK, text.as_bytes());
    }
    let mut more = (vec![0; 12], vec![0; 64]);
    poke_longs(&mut more.0, 0, &[10 << 16, 21, 8]);
    poke_longs(&mut more.1, 0, &extents[16..]);
    // The extents tree has one node in each of two places.
    let overflow = tree(&[more], 0);
    poke(&mut bytes, EXTENTS * BLOCK, &overflow[..2 * NODE]);
    poke(&mut bytes, 34 * BLOCK, &overflow[2 * NODE..]);
    poke(&mut bytes, CATALOG * BLOCK, &tree(&catalog(&extents[..16]), 0xBC));
    poke(&mut bytes, BITMAP * BLOCK, &[[0xFF; 10], [0, 0, 0, 0, 0, 1, 0, 0, 0, 0]].concat());

    let mut header = vec![0; 512];
    poke(&mut header, 0, if is_hfsx { b"HX\0\x05\0\0\x01\0" } else { b"H+\0\x04\0\0\x01\0" });
    poke_longs(&mut header, 32, &[8, 4, BLOCK, BLOCKS, 47]);
    poke_longs(&mut header, 116, &[BLOCK, 0, 1, BITMAP, 1]);
    poke_longs(&mut header, 196, &[6 * BLOCK, 0, 6, EXTENTS, 4, 34, 2]);
    poke_longs(
        &mut header,
        276,
        &[CATALOG_BLOCKS * BLOCK, 0, CATALOG_BLOCKS, CATALOG, CATALOG_BLOCKS],
    );
    poke(&mut bytes, 1024, &header);
    poke(&mut bytes, BLOCKS * BLOCK - 1024, &header);
    bytes
}

pub fn in_wrapper(volume: &[u8]) -> Vec<u8> {
    let mut wrapper = vec![0; 5 * 512 + 2 * 4096];
    poke(&mut wrapper, 1024, b"BD");
    poke_longs(&mut wrapper, 1024 + 0x14, &[4096, 0, 5 << 16]);
    poke(&mut wrapper, 1024 + 0x7C, &[*b"H+", word(2), word(volume.len() / 4096)].concat());
    [&wrapper, volume, &[0; 1024]].concat()
}
