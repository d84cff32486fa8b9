//! PFS3.

use crate::specimens::*;
use crate::support::builders::pfs3::{Block, DATA, LONG_NAME, Pfs3};
use crate::support::disks::*;
use diskloupe::{EntryKind, Error};

fn small() -> Pfs3 {
    Pfs3::new(1024, false, true)
}

#[test]
fn every_layout_gives_the_same_files() {
    let long = format!("Drawer/{LONG_NAME}");
    for (block_size, super_index, split) in
        [(1024, false, false), (1024, false, true), (1024, true, true), (4096, true, true)]
    {
        let disk = open(&Pfs3::new(block_size, super_index, split).bytes);
        assert_eq!(paths(&disk, 1), ["Drawer", &long, "Hård", "Log", "Shortcut", "Soft"]);
        assert_eq!(read(&disk, 1, &long.to_uppercase()), noise(2500));
        assert_eq!(disk.check(None).unwrap(), []);
        assert!(!field_names(&disk).contains(&"unexplained".into()));
    }
}

#[test]
fn an_entry_has_its_date_comment_protection_and_owner() {
    let disk = open(&small().bytes);
    let entry = disk.entry(1, &format!("Drawer/{LONG_NAME}")).unwrap();
    assert_eq!(entry.modified, "1979-01-01T01:01:02".parse().ok());
    assert_eq!((entry.flags.as_str(), entry.comment.as_deref()), ("-s--rwe-", Some("A comment")));
    assert!(format!("{:?}", disk.properties(1, &entry).unwrap()).contains("user 3, group 4"));
}

#[test]
fn links_lead_to_their_originals() {
    let disk = open(&small().bytes);
    let link = |path| disk.entry(1, path).map(|it| (it.kind, it.target.unwrap())).unwrap();
    assert_eq!(link("hÅrd"), (EntryKind::HardLink, format!("Drawer/{LONG_NAME}")));
    assert_eq!(link("Soft"), (EntryKind::SoftLink, "Work:Drawer".into()));
    assert_eq!(read(&disk, 1, "Hård"), read(&disk, 1, &format!("Shortcut/{LONG_NAME}")));
}

#[test]
fn a_rollover_file_starts_at_its_oldest_byte() {
    assert_eq!(read(&open(&small().bytes), 1, "Log"), b"old,newest");
}

#[test]
fn it_is_never_edited() {
    assert!(matches!(open(&small().bytes).edit(1, &add("new", b"")), Err(Error::ReadOnly { .. })));
}

#[test]
fn the_check_finds_each_broken_rule() {
    let volume = small();
    for (offset, value, words) in [
        (volume.anode(8) + 8, 8, "runs in a circle"),
        (volume.anode(8) + 8, 0, "lost sectors"),
        (volume.anode(8) + 4, 5000, "outside the volume's data"),
        (volume.anode(8) + 4, DATA, "two owners"),
        (volume.anode(9), 5, "original is lost"),
        (volume.offset(Block::Bitmap) + 12, usize::MAX, "marked as free"),
        (volume.offset(Block::MoreAnodes) + 8, 7, "out of its order"),
        (volume.offset(Block::Drawer) + 12, 5, "belongs to another folder"),
    ] {
        let mut bytes = volume.bytes.clone();
        poke_longs(&mut bytes, offset, &[value]);
        assert_damage(&bytes, words);
    }
}

#[test]
fn a_mutated_volume_never_panics() {
    for volume in [small(), Pfs3::new(1024, true, true)] {
        let places: Vec<_> = (1..12).map(|block| block * 1024..block * 1024 + 180).collect();
        mutate(&volume.bytes, 1000, &places);
    }
}

#[test]
fn the_sectors_of_the_volume_are_not_called_like_those_of_the_disk() {
    let disk = open(&small().bytes);
    assert_ne!(disk.numbering(Some(1)).unwrap().noun, disk.numbering(None).unwrap().noun);
}
