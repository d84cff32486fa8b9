//! What a front end is told about a disk without reading its messages.

use crate::support::disks::*;
use diskloupe::{Recipe, Request, Target};

#[test]
fn a_disk_is_blank_until_it_is_initialised() {
    let mut disk = open(&vec![0; 4 << 20]);
    assert!(disk.is_blank());
    disk.operate(&Request::new(Target::Disk, "initialise", [])).unwrap();
    assert!(!disk.is_blank());
    disk.undo();
    assert!(disk.is_blank());
}

#[test]
fn damage_that_mounting_meets_is_known_without_a_check() {
    let image = |kind| saved(&create(&Recipe::new(kind)));
    let (mut amiga, mut mac, mut x68000) =
        (image("amiga-dd"), image("mac-volume"), image("x68000-2hd"));
    amiga[880 * 512 + 20] ^= 1;
    mac[1024..1536].fill(0);
    x68000.truncate(600 << 10);
    for (index, image) in [amiga, mac, x68000].iter().enumerate() {
        assert!(open(image).info().unwrap().volumes[0].is_damaged, "{index}");
    }
}
