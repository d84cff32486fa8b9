//! Amiga disks as PCs see them, byte-swapped or inside an MBR, and HFS in a GUID partition table.

use crate::specimens::*;
use crate::support::disks::*;
use crate::support::tools::Workshop;

const MIB: usize = 1 << 20;

fn swapped(bytes: &[u8]) -> Vec<u8> {
    bytes.chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect()
}

/// A FAT partition, and then two Amiga disks.
fn card() -> Vec<u8> {
    let hdf = plain("amiga-rdb", Some(2 << 20));
    let mut card = [&vec![0; 2 * MIB][..], &hdf, &hdf].concat();
    for (slot, (kind, start, size)) in
        [(0x0C, 1u32, 1u32), (0x76, 2, 2), (0x76, 4, 2)].into_iter().enumerate()
    {
        let row = [0, kind, start * 2048, size * 2048].map(u32::to_le_bytes);
        poke(&mut card, 446 + slot * 16, &row.concat());
    }
    poke(&mut card, 510, b"\x55\xAA");
    card
}

#[test]
fn a_byte_swapped_dump_is_saved_swapped() {
    let hdf = plain("amiga-rdb", Some(2 << 20));
    assert_holds(&swapped(&hdf), &hdf);
    let mut disk = open(&swapped(&hdf));
    disk.edit(1, &add("odd", b"abc")).unwrap();
    assert_eq!(read(&open(&swapped(&saved(&disk))), 1, "odd"), b"abc");
}

#[test]
fn an_edit_stays_within_its_own_disk_on_a_card() {
    let (card, size) = (card(), 4 * MIB);
    let mut disk = open(&card);
    assert!(disk.info().unwrap().volumes[0].unreadable.as_ref().unwrap().contains("PC partition"));
    assert_eq!((disk.first_volume().unwrap(), damage(&disk)), (2, vec![]));
    disk.edit(3, &add("new", b"new")).unwrap();
    let edited = saved(&disk);
    assert!(edited[..size] == card[..size]);
    assert_eq!(read(&open(&edited[size..]), 1, "new"), b"new");
}

#[test]
fn the_pointers_of_an_inner_table_count_from_its_own_disk() {
    let fields = open(&card()).inspect(4 << 20).unwrap().fields;
    let list = fields.iter().find(|it| it.name == "partition list").unwrap();
    assert_eq!(&card()[list.target.unwrap() as usize..][..4], b"PART");
    assert!(list.target > Some(4 << 20));
}

#[test]
fn a_partition_that_outgrows_its_entry_is_not_edited() {
    let mut card = card();
    poke(&mut card, 446 + 32 + 12, &2048u32.to_le_bytes());
    let error = open(&card).edit(3, &add("new", b"")).unwrap_err();
    assert!(error.to_string().contains("past the end of MBR 3"), "{error}");
}

#[test]
fn a_macintosh_volume_is_found_in_the_tables_of_parted() {
    for label in ["gpt", "msdos"] {
        let shop = Workshop::new();
        shop.write("disk", &vec![0; 3 * MIB]);
        shop.run_line(&format!("parted -s disk mklabel {label} mkpart primary hfs+ 1MiB 2MiB"));
        let mut disk = shop.read("disk");
        poke(&mut disk, MIB, &plain("mac-volume", Some(1 << 20)));
        assert_eq!(
            (read(&open(&disk), 1, "FILE"), damage(&open(&disk))),
            (noise(FILE_SIZE), vec![])
        );
        mutate(&disk, 60, &[446..512, 512..604, 1024..1152]);
    }
}

#[test]
fn a_mutated_card_never_panics() {
    mutate(&card(), 60, &[446..512, 2 * MIB..2 * MIB + 1024]);
}
