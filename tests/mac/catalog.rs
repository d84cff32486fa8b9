//! The two trees as they grow, fragment and shrink.

use crate::peers::assert_agreed;
use crate::raw::{MDB, Raw, floppy, many_files, volume};
use crate::support::disks::*;
use diskloupe::{Disk, Edit, Error};

fn delete_all(disk: &mut Disk, paths: impl Iterator<Item = String>) {
    disk.edit(1, &Edit::Delete { paths: paths.collect(), recursive: true }).unwrap();
}

/// A volume whose free space is single blocks between small files.
fn riddled(mut disk: Disk, holes: usize) -> Disk {
    disk.edit(1, &Edit::add("", many_files("small", 2 * holes, 512))).unwrap();
    disk.edit(1, &add("rest", &noise(free(&disk, 1) as usize))).unwrap();
    let names = disk.list(1, "small").unwrap().entries.into_iter().step_by(2);
    delete_all(&mut disk, names.map(|it| format!("small/{}", it.name)));
    disk
}

#[test]
fn a_catalog_grows_into_map_nodes_and_empties_again() {
    let mut disk = volume(16 << 20);
    let mut rng = fastrand::Rng::with_seed(1);
    // Each batch lands between the names of the others, so nodes split in the middle of the tree.
    let mut files = many_files("big", 7000, 1);
    rng.shuffle(&mut files);
    for batch in files.chunks(1000) {
        disk.edit(1, &Edit::add("", batch.to_vec())).unwrap();
    }
    let raw = Raw::of(&disk);
    assert!(raw.get(raw.node(0) + 36, 4) - raw.get(raw.node(0) + 40, 4) > 2048, "used nodes");
    assert_ne!(raw.get(raw.node(0), 4), 0, "the header leads to a map node");
    assert_ne!(raw.get(raw.extents_header() + 20, 4), 0, "the catalog has more than three pieces");
    assert_eq!(raw.0[MDB + 130..MDB + 162], raw.0[raw.0.len() - 1024 + 130..][..32]);
    assert_agreed(&disk, 1);

    let mut names: Vec<_> = (0..7000).map(|number| format!("big/file {number}")).collect();
    rng.shuffle(&mut names);
    delete_all(&mut disk, names.drain(..6500));
    assert_agreed(&disk, 1);
    disk.edit(1, &delete("big")).unwrap();
    let raw = Raw::of(&disk);
    assert_eq!(
        (raw.get(raw.node(0) + 14, 2), raw.get(raw.node(0) + 20, 4)),
        (1, 2),
        "depth and records"
    );
    assert_eq!(raw.get(MDB + 30, 4), 16 + 4096, "the highest next ID that Apple's checker takes");
    assert_agreed(&disk, 1);
}

#[test]
fn a_fragmented_file_goes_into_the_extents_tree_and_out_again() {
    let mut disk = riddled(volume(1440 << 10), 300);
    let before = free(&disk, 1);
    let records = |disk: &Disk| Raw::of(disk).get(Raw::of(disk).extents_header() + 20, 4);
    let own = records(&disk);
    let file =
        crate::raw::macbinary(b"in pieces", b"TEXTttxt", &noise(200 * 512), &noise(20 * 512 - 1));
    disk.edit(1, &add("file.bin", &file)).unwrap();
    assert!(records(&disk) >= own + 66, "{} records", records(&disk));
    assert_eq!(read(&disk, 1, "in pieces"), noise(200 * 512));
    disk.edit(1, &delete("rest")).unwrap();
    assert_agreed(&disk, 1);
    disk.undo();

    disk.edit(1, &delete("in pieces")).unwrap();
    assert_eq!((records(&disk), free(&disk, 1)), (own, before));
    assert_agreed(&disk, 1);
}

#[test]
fn a_file_in_more_pieces_than_the_extents_tree_can_list_changes_nothing() {
    let mut disk = riddled(floppy(), 550);
    let before = saved(&disk);
    // Marking all its free nodes but one as used stands in for a volume with many such files.
    let mut raw = Raw(before);
    let header = raw.extents_header();
    let spare = raw.get(header + 40, 4) - 1;
    let nodes = raw.get(header + 36, 4);
    (nodes - spare..nodes).for_each(|node| raw.0[header + 248 + node / 8] |= 0x80 >> (node % 8));
    raw.set(header + 40, 4, 1);
    disk = raw.open();
    let error = disk.edit(1, &add("huge", &noise(free(&disk, 1) as usize - 2048))).unwrap_err();
    assert!(
        matches!(error, Error::TreeFull { .. })
            && error.to_string().contains("\"huge\": the extents tree"),
        "{error}"
    );
    assert!(saved(&disk) == raw.0);
}

#[test]
fn a_catalog_that_cannot_grow_changes_nothing() {
    let mut disk = floppy();
    disk.edit(1, &add("all", &noise(free(&disk, 1) as usize))).unwrap();
    let before = saved(&disk);
    let error = disk.edit(1, &Edit::add("", many_files("empty", 100, 0))).unwrap_err().to_string();
    assert!(error.contains("the catalog of Untitled is full"), "{error}");
    assert!(saved(&disk) == before);
    disk.edit(1, &add("one more", b"")).unwrap();
    assert_agreed(&disk, 1);
}

#[test]
fn a_full_volume_names_the_file_and_the_blocks() {
    let mut disk = floppy();
    let error = disk.edit(1, &add("large", &noise(1 << 20))).unwrap_err();
    assert_eq!(error.to_string(), "\"large\" needs 2048 blocks and Untitled has 1569 free");
}

#[test]
fn the_last_block_stays_free_for_the_sake_of_apples_checker() {
    let mut disk = floppy();
    disk.edit(1, &add("all", &noise(free(&disk, 1) as usize))).unwrap();
    let raw = Raw::of(&disk);
    let extent = raw.data("all") + 74;
    assert_eq!(raw.get(extent, 2) + raw.get(extent + 2, 2), raw.get(MDB + 18, 2) - 1);
    assert_eq!((raw.get(MDB + 34, 2), free(&disk, 1)), (1, 0));
}

#[test]
fn large_new_volumes_have_at_most_65535_blocks() {
    for (size, block_size) in
        [(32 << 20, 1024), (512 << 20, 8704), (2 << 30, 33_280), (128 << 30, 2_097_664)]
    {
        let mut disk = volume(size);
        disk.edit(1, &add("a/b", b"c")).unwrap();
        assert_eq!(disk.info().unwrap().volumes[0].block_size, Some(block_size));
        assert_eq!(disk.check(None).unwrap(), []);
    }
}
