//! DIM and D88.

use crate::raw::*;
use crate::support::disks::*;
use diskloupe::{Disk, Error, Fork, Severity};

fn with_new_file(image: &[u8]) -> Vec<u8> {
    saved(&edited(open(image), &[add("NEW.BIN", &noise(50_000))]))
}

fn member(file: &[u8], number: u32) -> diskloupe::Result<Disk> {
    open_member(file, "set.d88", number)
}

#[test]
fn a_dim_is_saved_with_every_track_and_its_comment() {
    let (disk, expected) = (specimen(), dim(0, &with_new_file(&specimen()), TRACK, |_| true));
    let mut unflagged = dim(0, &disk, TRACK, |_| true);
    unflagged[2..100].fill(0);
    for file in [dim(0, &disk, TRACK, |_| true), dim(0, &disk, TRACK, |it| it < 3), unflagged] {
        assert_eq!(read(&open(&file), 1, "A.BIN"), noise(3000));
        assert!(saved(&open(&file)) == file);
        assert!(with_new_file(&file) == expected);
    }
}

#[test]
fn a_track_that_a_dim_leaves_out_reads_as_freshly_formatted() {
    let data = [vec![0xE5; 30_000], noise(9000)].concat();
    let disk = saved(&edited(floppy(), &[add("A", &data)]));
    assert_eq!(read(&open(&dim(0, &disk, TRACK, |it| it != 3)), 1, "A"), data);
}

#[test]
fn a_truncated_dim_is_damaged_and_an_unknown_kind_is_named() {
    let mut file = dim(0, &specimen(), TRACK, |_| true);
    file.truncate(256 + 10 * TRACK + 5);
    assert_finding(&open(&file), Severity::Damage, (10 * TRACK, 144 * TRACK), "truncated");
    assert_eq!(read(&open(&file), 1, "B.BIN"), noise(2000));
    file[0] = 17;
    assert!(refusal(&file).contains("type 17"));
}

#[test]
fn a_d88_is_edited_in_place_whatever_its_sectors_say_of_their_length() {
    for length in [1024u16, 0, 1040] {
        let wrap = |disk: &[u8]| {
            d88("ONE", disk, (8, 1024), |_, header| {
                put(header, 14, &length.to_le_bytes());
                true
            })
        };
        assert!(with_new_file(&wrap(&specimen())) == wrap(&with_new_file(&specimen())), "{length}");
    }
}

#[test]
fn each_disk_of_a_d88_is_edited_with_the_others_untouched() {
    let parts = |second: &[u8]| {
        [
            plain_d88("GAME", &noise(154 * TRACK)),
            plain_d88("DATA", second),
            plain_d88("", &specimen()),
        ]
        .concat()
    };
    let file = parts(&specimen());
    assert_eq!(open(&file).info().unwrap().members, ["GAME", "DATA", ""]);
    assert!(open(&file).first_volume().is_err());
    let second = edited(member(&file, 2).unwrap(), &[add("NEW.BIN", &noise(50_000))]);
    assert!(saved(&second) == parts(&with_new_file(&specimen())));
    for (file, number, count) in [(&file, 4, 3), (&file, 0, 3), (&specimen(), 2, 1)] {
        assert!(
            matches!(member(file, number), Err(Error::NoSuchMember { count: it, .. }) if it == count)
        );
    }
}

#[test]
fn going_to_another_disk_keeps_saved_edits_and_drops_unsaved_ones() {
    let file = plain_d88("", &saved(&floppy())).repeat(2);
    let mut first = edited(open(&file), &[add("SAVED", b"1")]);
    first.mark_saved();
    let second = edited(first, &[add("UNSAVED", b"2")]).other_member(2, None).unwrap();
    let file = saved(&edited(second, &[add("OTHER", b"3")]));
    assert_eq!([1, 2].map(|it| paths(&member(&file, it).unwrap(), 1)), [["SAVED"], ["OTHER"]]);
}

#[test]
fn a_missing_or_bad_sector_is_reported_with_the_file_that_it_hits() {
    for (keep, words) in [(false, "is missing"), (true, "with an error")] {
        let mut disk = open(&d88("", &specimen(), (8, 1024), |track, header| {
            let hit = (track, header[2]) == (1, 5);
            header[8] = if hit { 0xB0 } else { 0 };
            keep || !hit
        }));
        assert_finding(&disk, Severity::Damage, (cluster(3), 1024), words);
        let content = disk.content(1, &disk.entry(1, "A.BIN").unwrap(), Fork::Data).unwrap();
        assert!(content.damage[0].message.contains("sector 5 of cylinder 0, side 1"));
        assert_eq!(read(&disk, 1, "B.BIN"), noise(2000));
        assert!(matches!(disk.edit(1, &add("X", b"")), Err(Error::ReadOnly { .. })));
    }
}
