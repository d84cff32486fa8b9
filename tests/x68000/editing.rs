//! What edits do to the bytes.

use crate::raw::*;
use crate::support::disks::*;
use diskloupe::{Disk, Edit, Fork, HostFile, Preview, Severity, Value};
use std::rc::Rc;

#[test]
fn the_second_fat_is_neither_read_nor_written() {
    let mut bytes = specimen();
    put(&mut bytes, SECOND_FAT, &noise(2048));
    assert_eq!(open(&bytes).check(None).unwrap(), []);
    let disk = edited(open(&bytes), &[delete("B.BIN"), add("NEW", &noise(9000))]);
    assert_eq!(read(&disk, 1, "A.BIN"), noise(3000));
    assert_eq!(saved(&disk)[SECOND_FAT..ROOT], noise(2048));
}

#[test]
fn deleting_changes_one_byte_and_frees_the_chain() {
    let mut expected = specimen();
    expected[slot(1)] = 0xE5;
    [5, 6].into_iter().for_each(|number| link(&mut expected, number, 0));
    assert!(saved(&edited(open(&specimen()), &[delete("B.BIN")])) == expected);
}

#[test]
fn old_entries_behind_the_end_mark_stay_hidden() {
    let mut bytes = saved(&floppy());
    put(&mut bytes, slot(1), b"GHOST      \x20");
    assert_eq!(paths(&edited(open(&bytes), &[add("NEW", b"")]), 1), ["NEW"]);
}

#[test]
fn a_full_root_refuses_entries_but_allows_renaming_and_reuse() {
    let scsi = create(&hard_disk("x68000-scsi", 6, None, &[]));
    for (disk, room) in [(floppy(), 192), (scsi, 511)] {
        let files = (0..room).map(|number| host_file(&format!("F{number}"), b"x")).collect();
        let mut disk = edited(disk, &[Edit::add("", files)]);
        let error = disk.edit(1, &add("MORE", b"")).unwrap_err().to_string();
        assert!(error.contains("root") && error.contains("is full"), "{error}");
        let edits = [rename("F0", "G0"), replace("F1", b"y"), delete("F2"), add("DIR/MORE", b"z")];
        let disk = edited(disk, &edits);
        assert_eq!(paths(&disk, 1).len(), room + 1);
        assert_eq!(disk.check(None).unwrap(), []);
    }
}

#[test]
fn the_system_file_keeps_its_place_in_one_piece() {
    let edits =
        [add("GAP", b"x"), add("WALL", b"x"), delete("GAP"), add("HUMAN.SYS", &noise(3000))];
    let mut disk = edited(floppy(), &edits);
    assert_eq!(disk.entry(1, "HUMAN.SYS").unwrap().flags, "--as--");
    for size in [1000, 5000] {
        disk.edit(1, &replace("HUMAN.SYS", &noise(size))).unwrap();
        assert_eq!(saved(&disk)[cluster(4)..][..size], noise(size));
    }
    disk.edit(1, &add("AFTER", &noise(2000))).unwrap();
    let error = disk.edit(1, &replace("HUMAN.SYS", &noise(6000))).unwrap_err().to_string();
    assert!(error.contains("one piece") && error.contains("6 clusters"), "{error}");
    let scattered = edited(disk, &[delete("HUMAN.SYS"), rename("AFTER", "HUMAN.SYS")]);
    assert_finding(&scattered, Severity::Oddity, (slot(2) + 26, 2), "several pieces");
}

#[test]
fn the_label_is_the_name_of_the_root() {
    let mut disk = floppy();
    for label in ["Human68k_Ver3", "システム ディスク", "1234567 9012345678901", ""] {
        disk.edit(1, &set_text("", "name", label)).unwrap();
        let root = disk.entry(1, "").unwrap();
        assert_eq!(disk.properties(1, &root).unwrap()[0].value, Value::Text(label.into()));
        assert_eq!(paths(&disk, 1), [""; 0]);
    }
    for label in ["1234567890123456789012", "a:b"] {
        assert!(disk.edit(1, &set_text("", "name", label)).is_err(), "{label}");
    }
}

#[test]
fn attributes_and_dates_have_the_bits_of_ms_dos() {
    let disk = open(&specimen());
    let mut value = disk.properties(1, &disk.entry(1, "DIR").unwrap()).unwrap().remove(1).value;
    let Value::Flags(flags) = &mut value else { panic!("{value:?}") };
    flags.iter_mut().for_each(|it| it.on = ["Hidden", "Executable"].contains(&it.label.as_str()));
    let date = Value::Date(Some("2006-12-20 01:35:23".parse().unwrap()));
    let values = vec![("attributes".into(), value), ("modified".into(), date)];
    let bytes = saved(&edited(disk, &[Edit::Set { path: "DIR".into(), values }]));
    assert_eq!(bytes[slot(2) + 11], 0x92);
    assert_eq!(bytes[slot(2) + 22..][..4], [0x6B, 0x0C, 0x94, 0x35]);
}

#[test]
fn a_date_before_1980_is_moved_with_a_notice() {
    let file = HostFile::file(vec!["OLD".into()], Rc::new(Vec::new()), "1970-01-01".parse().ok());
    let mut disk = floppy();
    let notices = disk.edit(1, &Edit::add("", vec![file])).unwrap().notices;
    assert!(notices[0].contains("1980-01-01"), "{notices:?}");
    assert_eq!(disk.entry(1, "OLD").unwrap().modified, "1980-01-01".parse().ok());
}

#[test]
fn the_sample_is_sound_and_its_text_is_shift_jis() {
    let disk = Disk::sample("x68000", clock()).unwrap();
    assert_eq!(disk.check(None).unwrap(), []);
    let content = disk.content(2, &disk.entry(2, "四季/春.txt").unwrap(), Fork::Data).unwrap();
    assert_eq!(bytes_of(&*content.bytes), b"\x8D\xF7\r\n");
    assert_eq!(
        disk.preview(2, &content).unwrap(),
        Preview::Text { text: "桜\n".into(), truncated: false }
    );
}
