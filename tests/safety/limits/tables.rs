//! Partition tables.

use super::{USUAL, assert_found, assert_says};
use crate::support::builders::bytes::{poke, poke_longs};
use crate::support::builders::drives::{drive, handler, mac_donor, request};
use crate::support::builders::hfs_plus;
use crate::support::builders::pc_tables::in_gpt;
use crate::support::capped::capped;
use crate::support::disks::*;
use diskloupe::Target;

#[test]
fn the_lists_of_a_rigid_disk_block() {
    capped(USUAL, || {
        for (field, id, length) in [(24, b"BADB", 129), (36, b"LSEG", 8192)] {
            let mut image = saved(&drive("amiga-rdb"));
            poke_longs(&mut image, field, &[11_000]);
            for block in 11_000..11_000 + length {
                let sum = 5 + u32::from_be_bytes(*id) as usize + block + 1;
                poke(&mut image, block * 512, id);
                poke_longs(&mut image, block * 512 + 4, &[5, sum.wrapping_neg(), 0, block + 1]);
            }
            assert_found(&open(&image), "longer than any real one");
        }
    });
}

#[test]
fn the_entries_of_a_map_or_a_gpt() {
    capped(USUAL, || {
        let mut map = saved(&drive("mac-apm"));
        poke_longs(&mut map, 512 + 4, &[0xFFFF_FFFF]);
        (2..300).for_each(|entry| map.copy_within(512..1024, entry * 512));
        assert_found(&open(&map), "256 is the limit");
        let mut gpt = in_gpt(&hfs_plus::volume(false));
        poke_longs(&mut gpt, 512 + 80, &[0xFFFF_FFFF]);
        assert_found(&open(&gpt), "more than 1024 entries");
    });
}

#[test]
fn the_size_of_a_handler_or_a_driver() {
    capped(USUAL, || {
        let large = handler("1.0", (2 << 20) + 4);
        let add = request(Target::Disk, "add-handler dos-type=PFS3", Some(&large));
        assert_says(drive("amiga-rdb").operate(&add), "up to 2 MiB");

        let (mut donor, mut disk) = (mac_donor(), drive("mac-apm"));
        disk.operate(&request(Target::Disk, "grow size=30M", None)).unwrap();
        donor.resize(20 << 20, 0);
        poke_longs(&mut donor, 18, &[10 << 11]);
        poke_longs(&mut donor, 1024 + 8, &[10 << 11, (4 << 11) + 1]);
        assert_says(
            disk.operate(&request(Target::Disk, "copy-drivers", Some(&donor))),
            "more than 4 MiB",
        );
    });
}

#[test]
fn the_partitions_and_the_size_of_a_drive() {
    capped(USUAL, || {
        for (kind, most, words) in
            [("amiga-rdb", 64, "64 partitions"), ("x68000-scsi", 15, "15 partitions")]
        {
            let mut disk = drive(kind);
            let mut add = || disk.operate(&request(Target::Disk, "add size=64K", None));
            (2..most).for_each(|_| drop(add().unwrap()));
            assert_says(add(), words);
        }
        let grow = |size| request(Target::Disk, &format!("grow size={size}"), None);
        assert_says(drive("x68000-scsi").operate(&grow("17G")), "at most 16 GiB");
        assert_says(drive("mac-apm").operate(&grow("1025G")), "1 TiB");
    });
}

#[test]
fn the_driver_whose_checksum_is_verified() {
    capped(USUAL, || {
        let is_verified = |length| {
            let mut donor = mac_donor();
            donor.resize(20 << 20, 0);
            poke_longs(&mut donor, 1024 + 8, &[8 << 11, 2 << 11]);
            poke_longs(&mut donor, 1024 + 96, &[length]);
            !format!("{:?}", open(&donor).info().unwrap().regions).contains("not verified")
        };
        assert_eq!([1 << 20, (1 << 20) + 1].map(is_verified), [true, false]);
    });
}
