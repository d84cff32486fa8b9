//! Directory caches, long names and the boot block.

use crate::peer::{self, assert_sound};
use crate::raw::{BLOCK, ROOT, Raw, floppy, with_files};
use crate::support::disks::*;
use diskloupe::{Disk, Edit, Value};

fn cache_blocks(disk: &Disk) -> u64 {
    assert_sound(disk).validate().summary.dircache_blocks
}

#[test]
fn a_directory_cache_grows_and_shrinks_with_its_folder() {
    for dos in [4, 5] {
        let mut disk = floppy(dos);
        let names: Vec<_> = (0..130).map(|number| format!("file-{number:06}")).collect();
        let files = names.iter().map(|name| host_file(name, b"")).collect();
        disk.edit(1, &Edit::add("", files)).unwrap();
        // A record takes 36 bytes, so 13 fit into a block.
        assert_eq!(cache_blocks(&disk), 10);
        disk.edit(1, &set_text(&names[0], "comment", &"c".repeat(79))).unwrap();
        assert_eq!(cache_blocks(&disk), 11);
        for (gone, left) in [(13..26, 10), (0..13, 8), (26..130, 1)] {
            disk.edit(1, &Edit::Delete { paths: names[gone].into(), recursive: false }).unwrap();
            assert_eq!(cache_blocks(&disk), left);
        }
        assert_eq!(free(&disk, 1), free(&floppy(dos), 1));
    }
}

#[test]
fn a_comment_has_its_own_block_only_while_it_does_not_fit_behind_the_name() {
    let (fits, overflows, comment) = ("n".repeat(31), "n".repeat(32), "c".repeat(79));
    for dos in [6, 7] {
        let mut disk = with_files(floppy(dos), &[(&fits, 1)]);
        for (edit, path, blocks) in [
            (set_text(&fits, "comment", &comment), &fits, 0),
            (rename(&fits, &overflows), &overflows, 1),
            (replace(&overflows, b"other"), &overflows, 1),
            (rename(&overflows, &fits), &fits, 0),
        ] {
            disk.edit(1, &edit).unwrap();
            assert_eq!(assert_sound(&disk).validate().summary.comment_blocks, blocks);
            assert_eq!(disk.entry(1, path).unwrap().comment.unwrap(), comment);
        }
    }
}

#[test]
fn a_reused_block_takes_its_place_in_the_middle_of_a_chain() {
    let mut disk = with_files(floppy(1), &[("file_1a", 0), ("gap", 0), ("file_24", 0)]);
    disk.edit(1, &delete("gap")).unwrap();
    let listed = assert_sound(&with_files(disk, &[("file_5u", 0)])).read_dir(ROOT as u64).unwrap();
    let names: Vec<_> = listed.iter().map(|entry| &entry.name[..]).collect();
    assert_eq!(names, [b"file_1a", b"file_5u", b"file_24"]);
}

#[test]
fn files_at_the_edges_of_an_extension_block_are_stored_whole() {
    for (dos, payload) in [(0, 488), (1, 512)] {
        for (size, extensions) in [(72 * payload, 0), (72 * payload + 1, 1), (144 * payload, 1)] {
            let mut volume = assert_sound(&with_files(floppy(dos), &[("file", size)]));
            let header = volume.lookup(ROOT as u64, b"file").unwrap().unwrap().lba;
            assert_eq!(volume.file_chain(header).unwrap().extensions.len(), extensions);
            assert!(volume.read_file(header).unwrap() == noise(size));
        }
    }
}

#[test]
fn what_amiga_ffs_wrote_is_read_and_edited_at_every_block_size() {
    for (dos, block_size) in (0..8).zip([512, 1024, 2048, 4096, 8192, 16_384, 32_768, 512]) {
        let mut disk = peer::made(dos, block_size, |peer, root| {
            let date = amiga_ffs::DateStamp { days: 365, mins: 61, ticks: 100 };
            let metadata = amiga_ffs::Metadata::new().comment(b"gr\xFCn").protection(0x45);
            let folder = peer.create_dir(root, b"\xC4pfel", &metadata).unwrap();
            peer.create_file(folder, b"file", &metadata.date(date), &noise(300_000)).unwrap();
        });
        let entry = disk.entry(1, "Äpfel/FILE").unwrap();
        assert_eq!((&*entry.flags, entry.comment.as_deref()), ("-s--r-e-", Some("grün")));
        assert_eq!(entry.modified.unwrap().to_string(), "1979-01-01T01:01:02");
        disk.edit(1, &move_to("Äpfel/file", "")).unwrap();
        assert_sound(&disk);
        assert!(read(&disk, 1, "file") == noise(300_000));
    }
}

#[test]
fn an_edit_keeps_the_bytes_that_it_does_not_understand() {
    let mut raw = Raw::of(&with_files(floppy(1), &[("file", 10)]));
    let header = raw.header("file");
    let unknown = [(312, 1), (316, 0x0007_0008), (320, 0xABCD_EF00), (412, 2), (480, 3)];
    unknown.iter().for_each(|&(offset, value)| raw.set(header, offset, value));
    let mut disk = raw.open();
    for edit in [rename("file", "b"), replace("b", b"new"), set_text("b", "comment", "c")] {
        disk.edit(1, &edit).unwrap();
    }
    let edited = Raw::of(&disk);
    assert_eq!(unknown.map(|(offset, _)| (offset, edited.get(header, offset))), unknown);
}

#[test]
fn a_volume_takes_a_new_name_and_date() {
    let mut disk = floppy(7);
    let date = Value::Date(Some("1978-01-03 00:05".parse().unwrap()));
    let values = vec![("name".into(), Value::Text("Süd".into())), ("modified".into(), date)];
    disk.edit(1, &Edit::Set { path: String::new(), values }).unwrap();
    let volume = assert_sound(&disk);
    let root = volume.root();
    assert_eq!(
        (&root.name[..], root.dir_altered.days, root.dir_altered.mins),
        (&b"S\xFCd"[..], 2, 5)
    );
}

#[test]
fn installing_a_boot_block_replaces_the_code_and_nothing_else() {
    let mut raw = Raw::of(&with_files(floppy(3), &[("file", 10)]));
    raw.0[4..2 * BLOCK].fill(0xAA);
    let mut disk = raw.open();
    disk.edit(1, &Edit::Act { path: String::new(), key: "install-boot-block".into() }).unwrap();
    let installed = Raw::of(&disk);
    let (boot, rest) = installed.0.split_at(2 * BLOCK);
    assert_eq!(installed.get(0, 4), amiga_ffs::bootblock_checksum(boot) as usize);
    assert!(boot.starts_with(b"DOS\x03") && !boot[12..].contains(&0xAA));
    assert!(rest == &raw.0[2 * BLOCK..]);
}
