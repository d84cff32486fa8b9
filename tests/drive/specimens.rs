//! Short ways to work on drives.

pub use crate::support::builders::drives::*;
use crate::support::disks::*;
use diskloupe::{Disk, Request, Target};

pub const FIRST: Target = Target::Volume(1);

#[track_caller]
pub fn operate(disk: &mut Disk, target: Target, line: &str) {
    disk.operate(&request(target, line, None)).unwrap();
}

#[track_caller]
pub fn operate_with(disk: &mut Disk, line: &str, file: &[u8]) {
    disk.operate(&request(Target::Disk, line, Some(file))).unwrap();
}

pub fn export(disk: &Disk, target: Target, line: &str) -> Vec<u8> {
    bytes_of(&*disk.export_part(&request(target, line, None)).unwrap().1)
}

#[track_caller]
pub fn assert_refused(disk: &mut Disk, request: &Request, words: &str) {
    let before = saved(disk);
    let error = disk.operate(request).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
    assert!(saved(disk) == before);
}

pub fn put(bytes: &mut [u8], offset: usize, value: &[u8]) {
    bytes[offset..][..value.len()].copy_from_slice(value);
}

/// Makes the checksum of a block of an Amiga's table right.
pub fn seal(bytes: &mut [u8], block: usize) {
    put(bytes, block * 512 + 8, &[0; 4]);
    let longs =
        bytes[block * 512..][..256].chunks(4).map(|it| u32::from_be_bytes(it.try_into().unwrap()));
    let checksum = longs.fold(0, u32::wrapping_sub);
    put(bytes, block * 512 + 8, &checksum.to_be_bytes());
}
