//! What can still be had from a volume that is not sound.

use crate::peer::assert_sound;
use crate::raw::*;
use crate::support::disks::{add, assert_finding, bytes_of, delete, free, noise, paths, read};
use diskloupe::{Fork, Severity};

/// The bytes of a file that must be reported as damaged.
fn salvaged(raw: &Raw, path: &str) -> Vec<u8> {
    let disk = raw.open();
    let content = disk.content(1, &disk.entry(1, path).unwrap(), Fork::Data).unwrap();
    assert_ne!(content.damage, []);
    bytes_of(&*content.bytes)
}

#[test]
fn a_block_lost_from_the_middle_of_a_file_reads_as_zeros() {
    let mut raw = Raw::of(&with_files(floppy(1), &[("file", 1500)]));
    raw.set(raw.header("file"), FIRST_LISTED - 4, 9999);
    let mut expected = noise(1500);
    expected[512..1024].fill(0);
    assert_eq!(salvaged(&raw, "file"), expected);
}

#[test]
fn the_chain_of_old_data_blocks_stands_in_for_a_lost_extension() {
    let mut raw = Raw::of(&with_files(floppy(0), &[("file", 80_000)]));
    raw.block(raw.get(raw.header("file"), EXTENSION)).fill(0);
    assert!(salvaged(&raw, "file") == noise(80_000));
}

#[test]
fn an_entry_in_the_wrong_slot_can_still_be_read() {
    let mut raw = Raw::of(&with_files(floppy(1), &[("file", 600)]));
    raw.set_name(raw.header("file"), "a/b");
    assert_eq!(read(&raw.open(), 1, "a∕b"), noise(600));
}

#[test]
fn a_folder_inside_itself_is_walked_once() {
    let mut raw = Raw::of(&with_files(floppy(1), &[("a/b/file", 1)]));
    let (outer, inner) = (raw.header("a"), raw.header("a/b"));
    raw.set(inner, TABLE, outer);
    assert_eq!(paths(&raw.open(), 1), ["a", "a/b", "a/b/a", "a/b/file"]);
    assert_finding(&raw.open(), Severity::Damage, whole(outer), "used twice");
}

#[test]
fn a_floppy_that_lost_its_boot_block_is_read_but_not_edited() {
    for dos in [0, 1] {
        let mut raw = Raw::of(&with_files(floppy(dos), &[("file", 3000)]));
        raw.0[..1024].copy_from_slice(&noise(1024));
        let mut disk = raw.open();
        assert_eq!(read(&disk, 1, "file"), noise(3000));
        assert_finding(&disk, Severity::Damage, (0, 4), "lost its signature");
        assert!(disk.edit(1, &delete("file")).is_err());
    }
}

#[test]
fn a_bitmap_that_is_marked_invalid_is_rebuilt_by_the_first_edit() {
    for (dos, lose_pointer) in [(0, false), (5, false), (7, true), (4, true)] {
        let mut sound = with_files(floppy(dos), &[("dir/old", 50_000)]);
        let mut raw = Raw::of(&sound);
        raw.block(raw.get(ROOT, FIRST_BITMAP)).fill(0xFF);
        raw.set(ROOT, BITMAP_FLAG, 0);
        if lose_pointer {
            raw.set(ROOT, FIRST_BITMAP, 0);
        }
        let mut disk = raw.open();
        for disk in [&mut disk, &mut sound] {
            disk.edit(1, &add("new", &noise(60_000))).unwrap();
        }
        assert_sound(&disk);
        assert_eq!(free(&disk, 1), free(&sound, 1));
        assert!(read(&disk, 1, "dir/old") == noise(50_000));
    }
}
