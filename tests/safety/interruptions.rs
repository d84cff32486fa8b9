//! Each kind of edit is stopped at each of its reads, and at each of its reports of progress.

use crate::support::disks::*;
use diskloupe::{Disk, Edit, Environment, HostFile, Recipe, Request, Source, Target, Timestamp};
use std::cell::Cell;
use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;

/// Lets so many reads and reports through, and fails the next one.
#[derive(Default)]
struct Fuse(Cell<Option<u32>>);

impl Fuse {
    fn blows(&self) -> bool {
        self.0.replace(self.0.get().and_then(|left| left.checked_sub(1))) == Some(0)
    }
}

impl Environment for Fuse {
    fn now(&self) -> Timestamp {
        clock().now()
    }

    fn progress(&self, _: &str, _: u64, _: u64) -> ControlFlow<()> {
        if self.blows() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

struct Failing(Vec<u8>, Rc<Fuse>);

impl Source for Failing {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        if self.1.blows() {
            Err(io::Error::other("the drive fails"))
        } else {
            self.0.read_at(offset, buffer)
        }
    }
}

/// The work either fails and changes nothing, so that it can be tried again, or has its full result.
fn interrupt(
    image: &[u8],
    name: &str,
    work: impl Fn(&mut Disk, &Rc<Fuse>) -> diskloupe::Result<()>,
) -> u32 {
    let mut whole = open(image);
    work(&mut whole, &Rc::default()).unwrap();
    let expected = saved(&whole);
    for count in 0.. {
        let fuse = Rc::new(Fuse::default());
        let mut disk =
            Disk::open(Rc::new(Failing(image.to_vec(), fuse.clone())), "", fuse.clone()).unwrap();
        fuse.0.set(Some(count));
        let result = work(&mut disk, &fuse);
        let is_spent = fuse.0.take().is_none();
        if result.is_err() {
            assert!(disk.history().done.is_empty() && saved(&disk) == image, "{name}, {count}");
            work(&mut disk, &fuse).unwrap_or_else(|error| panic!("{name}, {count}: {error}"));
        }
        assert!(saved(&disk) == expected, "{name}, {count}");
        if !is_spent {
            return count;
        }
    }
    unreachable!()
}

fn specimen(kind: &str) -> Vec<u8> {
    let mut recipe = Recipe::new(kind);
    (recipe.size, recipe.partitions) = (Some(3 << 20), vec!["One:1M".parse().unwrap()]);
    let mut disk = create(&recipe);
    for edit in [
        add("DIR/A", &noise(90_000)),
        add("B", &noise(70_000)),
        add("C", &noise(9000)),
        delete("C"),
    ] {
        disk.edit(1, &edit).unwrap();
    }
    saved(&disk)
}

#[test]
fn an_edit_happens_whole_or_not_at_all() {
    for kind in ["amiga-rdb", "mac-apm", "x68000-scsi"] {
        let image = specimen(kind);
        let folder = Edit::MakeFolder { parent: "DIR".into(), name: "NEW".into() };
        let restore = open(&image).deleted(1).unwrap().map(Edit::Restore);
        let edits = [
            replace("B", b"b"),
            folder,
            rename("B", "D"),
            move_to("B", "DIR"),
            delete("DIR"),
            set_text("", "name", "NAME"),
        ];
        for (index, edit) in edits.into_iter().chain(restore).enumerate() {
            assert!(
                interrupt(&image, &format!("{kind} {index}"), |disk, _| disk
                    .edit(1, &edit)
                    .map(drop))
                    > 0
            );
        }
        let adding = |disk: &mut Disk, fuse: &Rc<Fuse>| {
            let file = HostFile::file(
                vec!["NEW".into()],
                Rc::new(Failing(noise(50_000), fuse.clone())),
                None,
            );
            disk.edit(1, &Edit::add("", vec![file])).map(drop)
        };
        assert!(interrupt(&image, kind, adding) > 0);
        for (target, key) in [
            (Target::Disk, "add"),
            (Target::Disk, "grow"),
            (Target::Volume(1), "format"),
            (Target::Volume(1), "delete"),
        ] {
            interrupt(&image, &format!("{kind} {key}"), |disk, _| {
                disk.operate(&Request::new(target, key, [])).map(drop)
            });
        }
    }
}

#[test]
fn so_does_a_repair() {
    for (kind, name, offset) in [
        ("amiga-rdb", &b"\x03DIR"[..], 70),
        ("mac-apm", b"\x03DIR", 9),
        ("x68000-scsi", b"DIR     ", 26),
    ] {
        let mut image = specimen(kind);
        let start = image.windows(name.len()).position(|it| it == name).unwrap();
        image[start + offset] ^= 0x10;
        assert!(!damage(&open(&image)).is_empty(), "{kind}");
        assert!(interrupt(&image, kind, |disk, _| disk.repair(None).map(drop)) > 0);
    }
}
