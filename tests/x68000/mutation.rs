//! Random faults in the structures.

use crate::raw::*;
use crate::support::disks::*;
use crate::support::mutation::{mutate_bytes, survive};
use std::ops::Range;

fn run(sound: &[u8], seed: u64, places: &[Range<usize>]) {
    let edits = [
        add("DIR/NEW", &noise(3000)),
        replace("A.BIN", b"other"),
        rename("A.BIN", "RENAMED"),
        add("TO/X", b"x"),
        move_to("DIR", "TO"),
        delete("B.BIN"),
        delete("TO"),
    ];
    let edited = survive(sound, seed, 300, &edits, |bytes, rng| mutate_bytes(bytes, places, rng));
    assert!(edited > 0, "every mutation was fatal, so no edit was tried");
}

#[test]
fn a_mutated_floppy_is_either_refused_or_edited_without_damage() {
    run(&specimen(), 1, &[0..0x20, FAT..FAT + 16, ROOT..slot(4), cluster(7)..cluster(7) + 128]);
}

#[test]
fn a_mutated_container_is_either_refused_or_edited_without_damage() {
    run(&dim(0, &specimen(), TRACK, |it| it < 4), 2, &[0..8, 0xF8..0x100]);
    run(&plain_d88("", &specimen()), 3, &[0x1A..0x40, 0x280..704, 1728..1744, 9008..9024]);
}

#[test]
fn a_mutated_hard_disk_is_either_refused_or_edited_without_damage() {
    for (kind, size, table, start) in
        [("x68000-scsi", 1, 0x800, 0x8000), ("x68000-sasi", 10, 0x400, 0x2100)]
    {
        let disk = create(&hard_disk(kind, size, None, &["A:200K", "B:100K"]));
        let bytes = saved(&edited(disk, &[add("A.BIN", &noise(3000)), add("DIR/C", b"c")]));
        run(&bytes[..1 << 19], size + 4, &[0..16, table..table + 48, start..start + 0x26]);
    }
}
