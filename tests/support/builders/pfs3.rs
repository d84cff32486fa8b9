//! Lays a PFS3 volume out by hand.

use super::bytes::{poke, poke_longs, word};
use crate::support::disks::noise;

pub const SECTORS: usize = 256;
/// The first sector after the reserved area.
pub const DATA: usize = 98;
pub const LONG_NAME: &str =
    "A name that is far longer than the thirty letters of the old file systems";

/// The reserved blocks, in their order.
#[derive(Clone, Copy)]
pub enum Block {
    Root,
    Extension,
    BitmapIndex,
    Bitmap,
    SuperIndex,
    AnodeIndex,
    Anodes,
    MoreAnodes,
    Top,
    MoreTop,
    Drawer,
}

pub struct Pfs3 {
    pub bytes: Vec<u8>,
    block_size: usize,
    split_anodes: bool,
}

/// `extra` are the words of the extra fields.
fn entry(
    kind: i8,
    anode: usize,
    size: usize,
    name: &str,
    comment: &str,
    extra: &[usize],
) -> Vec<u8> {
    let mut entry = vec![0; 18];
    poke_longs(&mut entry, 2, &[anode, size, 365 << 16 | 61, 100 << 16]);
    entry.pop();
    (entry[1], entry[16]) = (kind as u8, 0x41);
    for text in [name, comment] {
        entry.push(text.chars().count() as u8);
        entry.extend(text.chars().map(|c| c as u8));
    }
    entry.resize(entry.len().next_multiple_of(2), 0);
    entry.extend(extra.iter().rev().filter(|&&it| it != 0).flat_map(|&it| word(it)));
    entry
        .extend(word(extra.iter().enumerate().map(|(bit, &it)| usize::from(it != 0) << bit).sum()));
    entry[0] = entry.len() as u8;
    entry
}

impl Pfs3 {
    pub fn sector(&self, block: Block) -> usize {
        2 + block as usize * self.block_size / 512
    }

    pub fn offset(&self, block: Block) -> usize {
        self.sector(block) * 512
    }

    pub fn anode(&self, slot: usize) -> usize {
        self.offset(Block::Anodes) + 16 + slot * 12
    }

    fn put(&mut self, block: Block, id: &[u8], start: usize, longs: &[usize]) {
        let offset = self.offset(block);
        poke(&mut self.bytes, offset, id);
        poke_longs(&mut self.bytes, offset + start, longs);
    }

    fn folder(&mut self, block: Block, anodes: [usize; 2], entries: &[Vec<u8>]) {
        self.put(block, b"DB", 12, &anodes);
        let offset = self.offset(block) + 20;
        poke(&mut self.bytes, offset, &entries.concat());
    }

    pub fn new(block_size: usize, super_index: bool, split_anodes: bool) -> Self {
        let mut volume = Self { bytes: vec![0; SECTORS * 512], block_size, split_anodes };
        volume.structures(super_index);
        volume.files();
        volume
    }

    fn structures(&mut self, super_index: bool) {
        use Block::*;
        let [extension, bitmap_index, bitmap, supers, index, anodes, more] =
            [Extension, BitmapIndex, Bitmap, SuperIndex, AnodeIndex, Anodes, MoreAnodes]
                .map(|it| self.sector(it));
        let options = 0x435 | usize::from(self.split_anodes) << 1 | usize::from(super_index) << 7;
        poke(&mut self.bytes, 0, b"PFS\x01");
        self.put(Root, b"PFS\x01", 4, &[options]);
        poke(&mut self.bytes, 1024 + 20, b"\x04Work");
        let sizes = (self.block_size << 16) | (self.block_size / 512);
        self.put(
            Root,
            b"",
            52,
            &[
                DATA - 1,
                2,
                0,
                sizes,
                SECTORS - DATA - 32,
                0,
                0,
                0,
                SECTORS,
                extension,
                0,
                bitmap_index,
            ],
        );
        poke(&mut self.bytes, 1536, b"BM");
        self.put(Extension, b"EX", 64, &[if super_index { supers } else { 0 }]);
        match super_index {
            true => self.put(SuperIndex, b"SB", 12, &[index]),
            false => self.put(Root, b"", 116, &[index]),
        }
        self.put(BitmapIndex, b"MI", 12, &[bitmap]);
        self.put(Bitmap, b"BM", 16, &[usize::MAX; 8]);
        self.put(AnodeIndex, b"IB", 12, &[anodes, more]);
    }

    fn files(&mut self) {
        use Block::*;
        let far = 1 + if self.split_anodes { 1 << 16 } else { (self.block_size - 16) / 12 };
        let anodes = [
            [1, self.sector(Top), 6],
            [1, self.sector(MoreTop), 0],
            [1, self.sector(Drawer), 0],
            [2, DATA + 10, far],
            [7, 5, 0],
            [5, 5, 0],
            [1, DATA + 20, 0],
            [1, DATA + 21, 0],
        ];
        self.put(Anodes, b"AB", 16 + 5 * 12, anodes.as_flattened());
        self.put(MoreAnodes, b"AB", 8, &[1, 0, 0, 0, 0, 3, DATA, 0]);
        let data = noise(2500);
        poke(&mut self.bytes, (DATA + 10) * 512, &data[..1024]);
        poke(&mut self.bytes, DATA * 512, &data[1024..]);
        poke(&mut self.bytes, (DATA + 20) * 512, b"Work:Drawer");
        poke(&mut self.bytes, (DATA + 21) * 512, b"newest..oldest,");
        poke(&mut self.bytes, (DATA + 22) * 512 - 4, b"old,");
        self.folder(
            Top,
            [5, 0],
            &[entry(2, 7, 0, "Drawer", "", &[0, 10]), entry(-4, 9, 0, "Hård", "", &[0, 8])],
        );
        self.folder(
            MoreTop,
            [5, 0],
            &[
                entry(4, 10, 0, "Shortcut", "", &[0, 7]),
                entry(3, 11, 11, "Soft", "", &[]),
                entry(-16, 12, 512, "Log", "", &[0, 0, 0, 0, 0, 0, 0, 10, 0, 508]),
            ],
        );
        self.folder(Drawer, [7, 5], &[entry(-3, 8, 2500, LONG_NAME, "A comment", &[0, 9, 3, 4])]);
    }
}
