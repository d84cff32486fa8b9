//! Partition tables.

use super::super::checksums;
use super::super::patches::Specimen;
use crate::support::builders::bytes::{poke, poke_longs};
use crate::support::builders::drives::{handler, request, with_mac_driver, with_x68000_code};
use crate::support::builders::hfs_plus;
use crate::support::builders::pc_tables::{in_gpt, in_mbr, seal_gpt};
use crate::support::disks::*;
use diskloupe::{Disk, Recipe, Target};

fn drive(kind: &str, mebibytes: u64, partitions: &[&str]) -> Disk {
    let mut recipe = Recipe::new(kind);
    recipe.size = Some(mebibytes << 20);
    recipe.partitions = partitions.iter().map(|it| it.parse().unwrap()).collect();
    let mut disk = create(&recipe);
    disk.edit(1, &add("FILE", b"data")).unwrap();
    disk
}

/// Has a file system handler, and a list of bad blocks.
fn rigid() -> Vec<u8> {
    let mut disk = drive("amiga-rdb", 1, &["DH0:128K", "DH1:128K"]);
    disk.operate(&request(Target::Disk, "add-handler dos-type=PFS3", Some(&handler("1.2", 700))))
        .unwrap();
    let mut bytes = saved(&disk);
    poke(&mut bytes, 8 * 512, b"BADB");
    poke_longs(&mut bytes, 8 * 512 + 4, &[6, 0, 7, 0xFFFF_FFFF]);
    poke_longs(&mut bytes, 24, &[8]);
    let sound = bytes.clone();
    [0, 8 * 512].into_iter().for_each(|block| checksums::amiga(&sound, &mut bytes, block));
    bytes
}

pub fn all() -> Vec<Specimen> {
    let (rigid, plus) = (rigid(), hfs_plus::volume(false));
    let lists = |start: usize| {
        let tops = (3..6).chain([8]).map(move |it| start + it * 512..start + it * 512 + 80);
        (0..3).map(move |it| start + it * 512..start + it * 512 + 208).chain(tops)
    };
    let swapped = rigid.chunks(2).flat_map(|it| [it[1], it[0]]).collect();
    let map = (1..5).flat_map(|it| [it * 512..it * 512 + 20, it * 512 + 48..it * 512 + 124]);
    let x68000 =
        |kind, mebibytes| with_x68000_code(&drive(kind, mebibytes, &["A:200K", "B:100K"]), kind);
    vec![
        Specimen::within(in_mbr(0x76, &rigid), lists(4096).take(2).chain([446..512, 446..480]))
            .mended_by(checksums::amiga),
        Specimen::within(rigid, lists(0)).mended_by(checksums::amiga),
        Specimen::within(swapped, lists(0)),
        Specimen::within(
            with_mac_driver(&drive("mac-apm", 3, &["One:800K"])),
            map.chain([0..28, 0..28]),
        ),
        Specimen::within(x68000("x68000-scsi", 1), [0..16, 0x800..0x840, 0x8000..0x8026]),
        Specimen::within(x68000("x68000-sasi", 10), [0x400..0x440, 0x2100..0x2126]),
        Specimen::within(in_gpt(&plus), [446..462, 512..604, 1024..1090])
            .mended_by(|_, bytes, _| seal_gpt(bytes)),
        Specimen::within(in_mbr(0xAF, &plus), [446..478, 508..512]),
    ]
}
