//! VHD, to and from qemu-img.

use crate::specimens::*;
use crate::support::disks::*;
use crate::support::mutation::{mutate_bytes, survive};
use crate::support::sources::Metered;
use crate::support::tools::Workshop;
use diskloupe::Disk;
use std::rc::Rc;

fn qemu(arguments: &str, input: &[u8]) -> Vec<u8> {
    let shop = Workshop::new();
    shop.write("in", input);
    shop.run_line(&format!("qemu-img convert {arguments} in out"));
    shop.read("out")
}

fn vhd(kind: &str, disk: &[u8]) -> Vec<u8> {
    qemu(&format!("-f raw -O vpc -o subformat={kind},force_size=on"), disk)
}

#[test]
fn both_kinds_are_read_and_saved_as_they_came() {
    let hdf = plain("amiga-rdb", Some(9 << 20));
    for (kind, code) in [("fixed", 2), ("dynamic", 3)] {
        let file = vhd(kind, &hdf);
        assert_holds(&file, &hdf);
        let mut disk = open(&file);
        disk.edit(1, &add("new", &noise(3 << 20))).unwrap();
        let edited = saved(&disk);
        assert_eq!(
            (edited[edited.len() - 512 + 63], disk.info().unwrap().save_notice),
            (code, None)
        );
        assert!(qemu("-f vpc -O raw", &edited) == unwrapped(&disk));
    }
}

#[test]
fn qemu_reads_what_a_disk_is_saved_as() {
    let disk = create(&recipe("amiga-rdb", "dos3", Some(21 << 20)));
    for (key, most) in [("vhd", 22 << 20), ("vhd-dynamic", 7 << 20)] {
        let file = bytes_of(&*disk.save_as(key).unwrap());
        assert!(file.len() < most && qemu("-f vpc -O raw", &file) == unwrapped(&disk), "{key}");
    }
}

#[test]
fn a_dynamic_file_is_read_only_where_it_is_needed() {
    let file = Metered::new(Rc::new(vhd("dynamic", &plain("amiga-rdb", Some(9 << 20)))));
    assert_eq!(paths(&Disk::open(file.clone(), "", clock()).unwrap(), 1), ["FILE"]);
    assert!(file.bytes_read.get() < 1 << 20);
}

#[test]
fn the_blocks_that_a_truncated_file_lacks_are_flaws() {
    let file = vhd("dynamic", &plain("amiga-rdb", Some(9 << 20)));
    assert_damage(&file[..file.len() - 4096], "the VHD file is truncated");
}

#[test]
fn a_mutated_file_never_panics() {
    let file = vhd("dynamic", &plain("amiga-dd", None));
    survive(&file, 1, 200, &[], |bytes, rng| {
        mutate_bytes(bytes, &[16..24, 48..64, 528..548, 1536..1540], rng);
        for (part, field) in [(0..512, 64), (512..1536, 548)] {
            poke_longs(bytes, field, &[0]);
            let sum: usize = bytes[part].iter().map(|&it| usize::from(it)).sum();
            poke_longs(bytes, field, &[!sum]);
        }
    });
}
