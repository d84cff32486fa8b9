//! HFS+ and HFSX.

use crate::specimens::*;
use crate::support::builders::hfs_plus::*;
use crate::support::disks::*;
use diskloupe::{EntryKind, Error, Fork};

fn in_map(volume: &[u8]) -> Vec<u8> {
    let mut device = plain("mac-apm", Some(2 << 20));
    let info = open(&device).info().unwrap();
    poke(
        &mut device,
        info.regions.iter().find(|it| it.volume.is_some()).unwrap().offset as usize,
        volume,
    );
    device
}

/// Where the record of the file with this ID starts.
fn record(bytes: &[u8], id: u8) -> usize {
    bytes.windows(12).position(|it| it == [0, 2, 0, 0x20, 0, 0, 0, 0, 0, 0, 0, id]).unwrap()
}

#[test]
fn it_is_read_bare_in_a_map_and_in_a_wrapper_and_never_edited() {
    let bare = volume(false);
    for image in [in_map(&bare), in_wrapper(&bare), in_map(&in_wrapper(&bare)), bare] {
        let mut disk = open(&image);
        assert_eq!(disk.info().unwrap().volumes[0].name, "Macintosh HD");
        assert_eq!(read(&disk, 1, "Scattered"), noise(SCATTERED_SIZE));
        assert_eq!(damage(&disk), []);
        assert!(!field_names(&disk).contains(&"unexplained".into()));
        assert!(matches!(disk.edit(1, &add("new", b"")), Err(Error::ReadOnly { .. })));
    }
}

#[test]
fn a_file_has_both_forks_and_a_composed_name() {
    let disk = open(&volume(false));
    let file = disk.entry(1, "Café 1:2/Forks").unwrap();
    let fork = |fork| bytes_of(&*disk.content(1, &file, fork).unwrap().bytes);
    assert_eq!([fork(Fork::Data), fork(Fork::Resource)], [&b"data"[..], b"resource"]);
    assert_eq!(
        (file.file_type.as_deref(), file.modified),
        (Some("TEXT"), "1904-01-02T00:00:00".parse().ok())
    );
}

#[test]
fn only_hfsx_tells_names_apart_by_case() {
    assert!(open(&volume(false)).entry(1, "SCATTERED").is_ok());
    assert!(matches!(open(&volume(true)).entry(1, "SCATTERED"), Err(Error::NotFound { .. })));
}

#[test]
fn links_lead_to_their_originals() {
    let disk = open(&volume(false));
    assert_eq!([read(&disk, 1, "One"), read(&disk, 1, "Two")], [b"shared"; 2]);
    assert_eq!(disk.list(1, "Shortcut").unwrap().entries[0].name, "Within");
    let soft = disk.entry(1, "Soft").unwrap();
    assert_eq!((soft.kind, soft.target.as_deref()), (EntryKind::SoftLink, Some("Scattered")));
    assert!(!paths(&disk, 1).iter().any(|it| it.contains("iNode")));
}

#[test]
fn a_compressed_file_is_not_passed_off_as_its_data_fork() {
    let mut bytes = volume(false);
    let flags = record(&bytes, 21) + 41;
    bytes[flags] = 0x20;
    assert!(damage_in(&open(&bytes), "Scattered")[0].message.contains("compressed"));
}

#[test]
fn the_check_finds_each_broken_rule() {
    let sound = volume(false);
    for (offset, value, words) in [
        (record(&sound, 20) + 104, 5000, "outside the volume"),
        (record(&sound, 20) + 104, 41, "two owners"),
        (record(&sound, 20) + 104, 100, "marked as free"),
        (record(&sound, 23) + 44, 78, "original is lost"),
        (34 * BLOCK + 14 + 8, 9, "lost extents"),
        (CATALOG * BLOCK + 20, 3, "number of its records"),
        (CATALOG * BLOCK + 3 * NODE, 2, "round in a circle"),
        (CATALOG * BLOCK + 2 * NODE + 14 + 32 + 4, 1, "number of its entries"),
    ] {
        let mut bytes = sound.clone();
        poke_longs(&mut bytes, offset, &[value]);
        assert_damage(&bytes, words);
    }
}

#[test]
fn a_mutated_volume_never_panics() {
    let nodes = (EXTENTS * BLOCK..CATALOG * BLOCK + 8 * NODE).step_by(NODE).chain([34 * BLOCK]);
    let parts = nodes.flat_map(|it| [it..it + 60, it..it + 800, it + NODE - 14..it + NODE]);
    mutate(&volume(false), 1500, &parts.chain([1024..1080, 1136..1330]).collect::<Vec<_>>());
    mutate(&in_wrapper(&volume(false)), 100, &[1044..1054, 1148..1154]);
}
