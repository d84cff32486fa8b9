//! Disks and wrappers as plain bytes, built without the library's field tables.

use crate::support::disks::*;
use diskloupe::{Disk, Edit, Error, Obstacle, Recipe};

/// Places on a 2HD floppy.
pub const FAT: usize = 0x400;
pub const SECOND_FAT: usize = 0xC00;
pub const ROOT: usize = 0x1400;
pub const TRACK: usize = 8192;

pub fn cluster(number: usize) -> usize {
    0x2C00 + (number - 2) * 1024
}

pub fn slot(index: usize) -> usize {
    ROOT + 32 * index
}

pub fn put(bytes: &mut [u8], offset: usize, value: &[u8]) {
    bytes[offset..offset + value.len()].copy_from_slice(value);
}

/// Sets an entry of a 2HD floppy's first FAT.
pub fn link(bytes: &mut [u8], number: usize, value: u16) {
    let at = FAT + number * 3 / 2;
    let old = u16::from_le_bytes([bytes[at], bytes[at + 1]]);
    let new =
        if number.is_multiple_of(2) { old & 0xF000 | value } else { old & 0x000F | value << 4 };
    put(bytes, at, &new.to_le_bytes());
}

/// Without a label, so that its first file has the first slot.
pub fn floppy() -> Disk {
    let mut recipe = Recipe::new("x68000-2hd");
    recipe.name = Some(String::new());
    create(&recipe)
}

pub fn edited(mut disk: Disk, edits: &[Edit]) -> Disk {
    edits.iter().for_each(|edit| drop(disk.edit(1, edit).unwrap()));
    disk
}

/// Slot 0 is A.BIN in clusters 2 to 4, slot 1 is B.BIN in 5 and 6, and slot 2 is DIR in 7.
pub fn specimen() -> Vec<u8> {
    let edits = [add("A.BIN", &noise(3000)), add("B.BIN", &noise(2000)), add("DIR/C.TXT", b"c")];
    saved(&edited(floppy(), &edits))
}

pub fn hard_disk(
    kind: &str,
    mebibytes: u64,
    block_size: Option<u32>,
    partitions: &[&str],
) -> Recipe {
    let mut recipe = recipe(kind, "human68k", Some(mebibytes << 20));
    recipe.block_size = block_size;
    recipe.partitions = partitions.iter().map(|plan| plan.parse().unwrap()).collect();
    recipe
}

pub fn obstacles(disk: &mut Disk, edit: &Edit) -> Vec<Obstacle> {
    match disk.edit(1, edit) {
        Err(Error::Obstacles(obstacles)) => obstacles,
        other => panic!("no obstacles, but {other:?}"),
    }
}

pub fn dim(kind: u8, disk: &[u8], track_size: usize, keep: impl Fn(usize) -> bool) -> Vec<u8> {
    let mut file = vec![0; 256];
    file[0] = kind;
    put(&mut file, 0xAB, b"DIFC HEADER  ");
    put(&mut file, 0xC2, b"a comment");
    for (number, track) in disk.chunks(track_size).enumerate().filter(|(it, _)| keep(*it)) {
        file[1 + number] = 1;
        file.extend(track);
    }
    file
}

/// Stores each track's sectors backwards. `adjust` gets the track and a sector's header, and says
/// whether to keep the sector.
pub fn d88(
    name: &str,
    disk: &[u8],
    (count, size): (usize, usize),
    adjust: impl Fn(usize, &mut [u8; 16]) -> bool,
) -> Vec<u8> {
    let mut file = vec![0; 688];
    put(&mut file, 0, name.as_bytes());
    file[0x1B] = 0x20;
    for (number, track) in disk.chunks(count * size).enumerate() {
        let start = file.len() as u32;
        put(&mut file, 0x20 + 4 * number, &start.to_le_bytes());
        for (index, data) in track.chunks(size).enumerate().rev() {
            let mut header = [0; 16];
            let code = (size / 128).ilog2() as usize;
            put(
                &mut header,
                0,
                &[number / 2, number % 2, index + 1, code, count].map(|it| it as u8),
            );
            put(&mut header, 14, &(size as u16).to_le_bytes());
            if adjust(number, &mut header) {
                file.extend(header.iter().chain(data));
            }
        }
    }
    let length = file.len() as u32;
    put(&mut file, 0x1C, &length.to_le_bytes());
    file
}

pub fn plain_d88(name: &str, disk: &[u8]) -> Vec<u8> {
    d88(name, disk, (8, 1024), |_, _| true)
}
