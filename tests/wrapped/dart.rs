//! DART, from small encoders for its two methods.

use crate::specimens::*;
use crate::support::builders::dart::dart;
use crate::support::disks::*;

#[test]
fn both_methods_give_the_disk_without_its_tags() {
    for (size, method) in [(800 << 10, 0), (1440 << 10, 0), (800 << 10, 1)] {
        let disk = plain("mac-volume", Some(size));
        assert_holds(&dart(&disk, method), &disk);
    }
}

#[test]
fn the_chunks_that_a_truncated_file_lacks_are_flaws() {
    let file = dart(&plain("mac-volume", Some(800 << 10)), 0);
    let disk = open(&file[..file.len() - 1]);
    assert_eq!(flaws(&disk).pop(), Some(39 * 20_480..40 * 20_480));
    assert_eq!(read(&disk, 1, "FILE"), noise(FILE_SIZE));
}

#[test]
fn a_mutated_file_never_panics() {
    for method in [0, 1] {
        mutate(&dart(&plain("mac-volume", Some(800 << 10)), method), 60, &[0..84, 84..600]);
    }
}
