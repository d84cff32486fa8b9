//! Disks to wrap, and what the tests ask of every format.

pub use crate::support::builders::bytes::{poke, poke_longs, word};
use crate::support::disks::*;
use crate::support::mutation::{mutate_bytes, survive};
use diskloupe::{Disk, Finding, Fork, Recipe};
use std::ops::Range;

pub const FILE_SIZE: usize = 30_000;

/// A plain image with one file, called FILE.
pub fn plain(kind: &str, size: Option<u64>) -> Vec<u8> {
    let mut recipe = Recipe::new(kind);
    recipe.size = size;
    recipe.file_system = kind.starts_with("amiga").then(|| "dos1".into());
    let mut disk = create(&recipe);
    disk.edit(1, &add("FILE", &noise(FILE_SIZE))).unwrap();
    saved(&disk)
}

pub fn unwrapped(disk: &Disk) -> Vec<u8> {
    bytes_of(&*disk.save_as("plain").unwrap())
}

#[track_caller]
pub fn assert_holds(file: &[u8], plain: &[u8]) {
    let disk = open(file);
    assert!(unwrapped(&disk) == plain, "the contents differ");
    assert_eq!(damage(&disk), []);
    assert!(saved(&disk) == file, "saving without an edit changed the file");
}

#[track_caller]
pub fn assert_refused(file: &[u8], words: &str) {
    assert!(refusal(file).contains(words), "{}", refusal(file));
}

/// The bytes of each flaw.
pub fn flaws(disk: &Disk) -> Vec<Range<u64>> {
    disk.info().unwrap().flaws.iter().map(|it| it.offset..it.offset + it.length).collect()
}

pub fn damage_in(disk: &Disk, path: &str) -> Vec<Finding> {
    disk.content(1, &disk.entry(1, path).unwrap(), Fork::Data).unwrap().damage
}

#[track_caller]
pub fn assert_damage(image: &[u8], words: &str) {
    let found = damage(&open(image));
    assert!(found.iter().any(|it| it.message.contains(words)), "no \"{words}\" in {found:#?}");
}

/// Mutates a file within these places, and cuts some of the copies short.
pub fn mutate(file: &[u8], rounds: u64, places: &[Range<usize>]) {
    survive(file, 1, rounds, &[], |bytes, rng| mutate_bytes(bytes, places, rng));
    survive(file, 2, rounds / 10, &[], |bytes, rng| bytes.truncate(rng.usize(..=bytes.len())));
}

/// The names of all the fields of a disk.
pub fn field_names(disk: &Disk) -> Vec<String> {
    let (mut names, mut offset) = (Vec::new(), 0);
    while offset < disk.info().unwrap().size {
        let fields = disk.inspect(offset).unwrap().fields;
        offset = fields.iter().map(|it| it.offset + it.length).max().unwrap();
        names.extend(fields.into_iter().map(|it| it.name));
    }
    names
}
