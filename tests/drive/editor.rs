//! What the editor does alike on every scheme.

use crate::specimens::*;
use crate::support::disks::*;
use diskloupe::{Disk, Recipe, Role, Source, Target};
use std::rc::Rc;

fn names(disk: &Disk) -> Vec<String> {
    disk.info().unwrap().volumes.into_iter().map(|it| it.name).collect()
}

#[track_caller]
fn reopened(disk: &Disk) -> Disk {
    let again = open(&saved(disk));
    assert_eq!(again.check(None).unwrap(), []);
    assert_eq!(again.info().unwrap().regions, disk.info().unwrap().regions);
    again
}

#[test]
fn a_blank_disk_is_initialised_partitioned_and_formatted_over_old_data() {
    for kind in KINDS {
        let mut old = noise(10_441_728);
        old[..64 << 10].fill(0);
        let mut disk = open(&old);
        operate(&mut disk, Target::Disk, &format!("initialise kind={kind}"));
        operate(&mut disk, Target::Disk, "add size=3M volume-name=First");
        operate(&mut disk, Target::Disk, "add volume-name=Second");
        disk.edit(2, &add("DIR/FILE", &noise(70_000))).unwrap();
        let again = reopened(&disk);
        assert_eq!(names(&again), ["First", "Second"], "{kind}");
        assert_eq!((paths(&again, 1).len(), read(&again, 2, "DIR/FILE")), (0, noise(70_000)));
        assert_refused(&mut disk, &request(Target::Disk, "add", None), "cannot be done here");
        assert_eq!(std::iter::from_fn(|| disk.undo()).count(), 4);
        assert!(saved(&disk) == old);
    }
}

#[test]
fn a_step_names_the_files_that_it_would_destroy() {
    for kind in KINDS {
        let disk = drive(kind);
        let lost = |target, line| disk.losses(&request(target, line, None)).unwrap().files;
        assert_eq!(lost(Target::Volume(2), "delete"), ["Two:DIR/TWO"]);
        assert_eq!(lost(FIRST, "format"), ["One:ONE"]);
        assert_eq!(lost(Target::Disk, "initialise"), ["One:ONE", "Two:DIR/TWO"]);
        assert!(lost(Target::Disk, "add").is_empty());
    }
}

#[test]
fn a_new_partition_fills_a_gap_and_never_overlaps() {
    for kind in KINDS {
        let mut disk = drive(kind);
        let gap = offset_of(&disk, 1) as u64;
        assert_refused(
            &mut disk,
            &request(Target::Disk, "add size=6M", None),
            "largest free stretch",
        );
        operate(&mut disk, FIRST, "delete");
        assert_refused(
            &mut disk,
            &request(Target::Free(gap), "add size=3M", None),
            "largest free stretch",
        );
        operate(&mut disk, Target::Free(gap), "add volume-name=New");
        let again = reopened(&disk);
        assert_eq!(names(&again), ["Two", "New"], "{kind}");
        assert_eq!((offset_of(&again, 2) as u64, read(&again, 1, "DIR/TWO")), (gap, noise(5000)));
    }
}

#[test]
fn renaming_and_formatting_touch_one_partition() {
    for kind in KINDS {
        let mut disk = drive(kind);
        operate(&mut disk, Target::Volume(2), "rename name=Games");
        operate(&mut disk, FIRST, "format volume-name=Fresh");
        let again = reopened(&disk);
        let second = &again.info().unwrap().volumes[1];
        assert_eq!(if kind.starts_with('x') { &second.name } else { &second.partition }, "Games");
        assert_eq!((names(&again)[0].as_str(), paths(&again, 1).len()), ("Fresh", 0));
        assert_eq!(read(&again, 2, "DIR/TWO"), noise(5000));
    }
}

#[test]
fn an_image_grows_and_undo_takes_that_back() {
    for kind in KINDS {
        let mut disk = drive(kind);
        let before = saved(&disk);
        assert_refused(&mut disk, &request(Target::Disk, "grow size=5M", None), "can only grow");
        operate(&mut disk, Target::Disk, "grow size=20M");
        operate(&mut disk, Target::Disk, "add size=12M");
        disk.edit(3, &add("FILE", &noise(11 << 20))).unwrap();
        let after = saved(&reopened(&disk));
        assert_eq!(
            disk.changed_blocks(0).unwrap().blocks[0].offset,
            if kind.ends_with("sasi") { 0x400 } else { 0 }
        );
        assert!(std::iter::from_fn(|| disk.undo()).count() == 3 && saved(&disk) == before);
        assert_eq!(disk.info().unwrap().size, before.len() as u64);
        assert!(std::iter::from_fn(|| disk.redo()).count() == 3 && saved(&disk) == after);
    }
}

#[test]
fn a_partition_is_exported_and_imported_elsewhere() {
    for kind in KINDS {
        let mut disk = drive(kind);
        let volume = export(&disk, Target::Volume(2), "export");
        assert_eq!(read(&open(&volume), 1, "DIR/TWO"), noise(5000), "{kind}");
        operate_with(&mut disk, "import", &volume);
        disk.edit(3, &add("MORE", b"more")).unwrap();
        assert_eq!(paths(&reopened(&disk), 3), ["DIR", "DIR/TWO", "MORE"]);
        let foreign = saved(&drive(if kind == "mac-apm" { "amiga-rdb" } else { "mac-apm" }));
        assert_refused(
            &mut disk,
            &request(Target::Disk, "import", Some(&foreign)),
            "not for this machine",
        );
    }
}

#[test]
fn a_bare_volume_is_wrapped_and_unwrapped_to_the_same_bytes() {
    for (kind, size) in [("amiga-hardfile", 3_300_000), ("mac-volume", 1440 << 10)] {
        let mut recipe = Recipe::new(kind);
        recipe.size = Some(size);
        let mut disk = create(&recipe);
        disk.edit(1, &add("File", &noise(9000))).unwrap();
        let bare = saved(&disk);
        operate(&mut disk, Target::Disk, "wrap");
        let mut whole = reopened(&disk);
        assert!(whole.info().unwrap().regions.iter().any(|it| it.role == Role::Table));
        assert_eq!(read(&whole, 1, "File"), noise(9000));
        let wrapped = saved(&whole);
        operate(&mut whole, FIRST, "unwrap");
        assert!(saved(&whole) == bare);
        assert!(whole.undo().is_some() && whole.redo().is_some() && saved(&whole) == bare);
        whole.undo();
        operate(&mut whole, FIRST, "rename name=Other");
        assert!(saved(&whole)[4096..] == wrapped[4096..]);
    }
}

#[test]
fn wrong_values_are_refused_with_the_reason() {
    for (kind, target, line, words) in [
        ("amiga-rdb", FIRST, "rename name=two", "another partition"),
        ("amiga-rdb", FIRST, "rename name=a:b", "device name"),
        ("amiga-rdb", FIRST, "settings priority=200", "not a number"),
        ("amiga-rdb", FIRST, "settings dos-type=x", "not a DOS type"),
        ("amiga-rdb", FIRST, "settings colour=red", "not one of"),
        ("amiga-rdb", Target::Disk, "grow size=100G", "65,535 cylinders"),
        ("amiga-rdb", Target::Disk, "add-handler", "needs a file"),
        ("mac-apm", FIRST, "settings type=Apple_Free", "delete the partition"),
        ("mac-apm", Target::Disk, "add size=100K", "at least"),
        ("x68000-scsi", Target::Disk, "grow size=17G", "16 GiB"),
        ("x68000-sasi", Target::Disk, "grow size=50M", "10, 20 or 40"),
        ("x68000-scsi", Target::Disk, "initialise kind=x68000-sasi", "exactly"),
    ] {
        assert_refused(&mut drive(kind), &request(target, line, None), words);
    }
    let mut full = drive("x68000-scsi");
    (2..15).for_each(|_| operate(&mut full, Target::Disk, "add size=300K"));
    assert_refused(&mut full, &request(Target::Disk, "add size=300K", None), "at most 15");
}

/// The bytes of a source that are not known to be zeros.
fn stored(source: &Rc<dyn Source>) -> u64 {
    struct Counter(u64);
    impl diskloupe::Sink for Counter {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
            self.0 += bytes.len() as u64;
            Ok(())
        }
        fn zeros(&mut self, _: u64) -> std::io::Result<()> {
            Ok(())
        }
    }
    let mut counter = Counter(0);
    diskloupe::copy(&**source, &mut counter).unwrap();
    counter.0
}

#[test]
fn every_preset_and_a_disk_of_32_gib_are_sound_and_hold_next_to_nothing() {
    let huge = ["amiga-rdb", "mac-apm"].map(|kind| {
        let mut recipe = Recipe::new(kind);
        recipe.size = Some(32 << 30);
        recipe
    });
    for recipe in Disk::presets().into_iter().map(|it| it.recipe).chain(huge) {
        let disk = create(&recipe);
        assert_eq!(disk.check(None).unwrap(), []);
        assert!(stored(&disk.save().unwrap()) < 9 << 20, "{recipe:?}");
    }
}
