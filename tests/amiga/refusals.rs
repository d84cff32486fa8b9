//! Work that cannot be done says why, and changes nothing.

use crate::raw::{floppy, with_files};
use crate::rdb::partitioned;
use crate::support::disks::*;
use diskloupe::{Disk, Edit, Environment, Error, ObstacleKind, Recipe, Timestamp};
use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

fn refused(disk: &mut Disk, edit: &Edit) -> Error {
    let before = (saved(disk), paths(disk, 1), free(disk, 1), disk.history());
    let error = disk.edit(1, edit).unwrap_err();
    assert!(before == (saved(disk), paths(disk, 1), free(disk, 1), disk.history()));
    error
}

#[test]
fn a_file_fits_up_to_the_last_block_and_no_further() {
    // Of the 1756 free blocks, one is the header and 24 are extensions.
    for (dos, payload) in [(0, 488), (1, 512)] {
        let mut disk = floppy(dos);
        let error = refused(&mut disk, &add("Überlänge.txt", &noise(1731 * payload + 1)));
        assert_eq!(
            error.to_string(),
            "\"Überlänge.txt\" needs 1757 blocks and Empty has 1756 free"
        );
        assert_eq!(free(&with_files(disk, &[("fits", 1731 * payload)]), 1), 0);
    }
}

#[test]
fn a_file_that_does_not_fit_takes_the_earlier_ones_back_with_it() {
    let files = vec![host_file("a", b"fits"), host_file("b", &noise(900_000))];
    let message = refused(&mut floppy(1), &Edit::add("", files)).to_string();
    assert!(message.starts_with("\"b\" needs") && message.ends_with("nothing was added"));
}

#[test]
fn a_replacement_may_use_the_room_of_the_old_file_and_keeps_it_if_that_is_too_little() {
    let mut disk = with_files(floppy(0), &[("file", 800_000)]);
    assert!(matches!(refused(&mut disk, &replace("file", &noise(900_000))), Error::Full { .. }));
    disk.edit(1, &replace("file", &noise(810_000))).unwrap();
    assert!(read(&disk, 1, "file") == noise(810_000));
}

#[test]
fn an_unfit_name_is_given_with_the_limit_and_a_name_that_fits() {
    let (classic, long) = ("n".repeat(27) + ".txt", "n".repeat(108));
    for (dos, name, words, suggestion) in [
        (3, &*classic, "31 characters, and the limit on this volume is 30", &classic[1..]),
        (7, &long, "108 characters, and the limit on this volume is 107", &long[1..]),
        (1, "Dvořák", "the character \"ř\"", "Dvorák"),
        (1, "a:b", "has a \":\"", "a_b_2"),
    ] {
        let mut disk = with_files(floppy(dos), &[("a_b", 0)]);
        let folder = Edit::MakeFolder { parent: String::new(), name: name.into() };
        for edit in [add(name, b""), rename("a_b", name), folder] {
            let Error::Obstacles(obstacles) = refused(&mut disk, &edit) else { panic!("{name}") };
            let [only] = &obstacles[..] else { panic!("{obstacles:?}") };
            assert!(only.message.contains(name) && only.message.contains(words), "{only:?}");
            assert_eq!((only.kind, &*only.suggestion), (ObstacleKind::Unfit, suggestion));
        }
        disk.edit(1, &add(suggestion, b"")).unwrap();
    }
}

#[test]
fn a_comment_or_volume_name_that_does_not_fit_is_refused() {
    let mut disk = with_files(floppy(7), &[("file", 0)]);
    for (edit, words) in [
        (set_text("file", "comment", &"c".repeat(80)), "the limit is 79"),
        (set_text("file", "comment", "€"), "Latin-1 lacks"),
        (set_text("", "name", &"v".repeat(31)), "is 30"),
        (delete(""), "root cannot be"),
    ] {
        assert!(refused(&mut disk, &edit).to_string().contains(words), "{words}");
    }
}

#[test]
fn a_recipe_that_cannot_be_followed_says_why() {
    let altered = |kind, change: fn(&mut Recipe)| {
        let mut recipe = Recipe::new(kind);
        change(&mut recipe);
        recipe
    };
    for (recipe, words) in [
        (Recipe::new("amiga"), "not one of amiga-dd"),
        (recipe("amiga-dd", "dos8", None), "\"dos8\" is not one of dos0"),
        (recipe("amiga-dd", "dos0", Some(1 << 20)), "always has 880 KiB"),
        (recipe("amiga-hardfile", "dos0", Some(1000)), "from 1 MiB"),
        (altered("amiga-hardfile", |it| it.block_size = Some(600)), "not one of 512"),
        (altered("amiga-dd", |it| it.name = Some("a:b".into())), "\"a_b\" would fit"),
        (partitioned(8 << 20, &["A:rest", "B:1M"]), "A cannot take the rest"),
        (partitioned(8 << 20, &["A:4M", "B:4M"]), "B needs 4 MiB and the disk has 3.5 MiB left"),
        (partitioned(8 << 20, &["A:0", "B:rest"]), "A would have no room"),
        (partitioned(8 << 20, &["dh0:1M", "DH0:1M"]), "two partitions are called DH0"),
    ] {
        let message = Disk::create(&recipe, clock()).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}

/// Lets this many reports of progress pass, and cancels at the next.
struct Patience(Cell<u32>);

impl Environment for Patience {
    fn now(&self) -> Timestamp {
        clock().now()
    }

    fn progress(&self, _: &str, _: u64, _: u64) -> ControlFlow<()> {
        let Some(left) = self.0.get().checked_sub(1) else { return ControlFlow::Break(()) };
        self.0.set(left);
        ControlFlow::Continue(())
    }
}

#[test]
fn an_edit_that_is_cancelled_at_any_point_leaves_no_trace() {
    let image = Rc::new(saved(&with_files(floppy(5), &[("a/b/c", 900), ("a/d", 1), ("e", 1)])));
    let files = ["new/one", "new/two", "three"].map(|path| host_file(path, b"data"));
    for edit in [Edit::add("a", files.into()), delete("a"), move_to("e", "a")] {
        let mut undisturbed = open(&image);
        undisturbed.edit(1, &edit).unwrap();
        let cancelled = (0..).take_while(|&reports| {
            let patience = Rc::new(Patience(Cell::new(reports)));
            let mut disk = Disk::open(image.clone(), "image", patience.clone()).unwrap();
            let Err(error) = disk.edit(1, &edit) else { return false };
            assert!(matches!(error, Error::Cancelled) && saved(&disk) == *image);
            patience.0.set(u32::MAX);
            disk.edit(1, &edit).unwrap();
            assert!(saved(&disk) == saved(&undisturbed));
            true
        });
        // The check before the edit reports once for each of the five entries.
        assert!(cancelled.count() > 5);
    }
}
