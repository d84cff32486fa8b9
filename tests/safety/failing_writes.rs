//! Each way of writing a disk or its files out fails at each of its writes.

use crate::interruptions::specimen;
use crate::support::disks::*;
use diskloupe::{
    Destination, Disk, Error, Packaging, Request, Sink, Source, Target, Timestamp, copy,
};
use std::io;

/// Fails one write and takes those after it, so that a failure which is swallowed shows.
#[derive(Default)]
struct Flaky {
    failing: Option<u32>,
    writes: u32,
    bytes: Vec<u8>,
}

impl Sink for Flaky {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writes += 1;
        if self.failing == Some(self.writes) {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.bytes.write(bytes)
    }
}

impl Destination for Flaky {
    fn folder(&mut self, path: &[String], _: Option<Timestamp>) -> io::Result<()> {
        self.write(path.join("/").as_bytes())
    }

    fn file(
        &mut self,
        path: &[String],
        _: Option<Timestamp>,
        content: &dyn Source,
    ) -> io::Result<()> {
        self.folder(path, None).and_then(|()| copy(content, self))
    }

    fn keeps_date(&self, _: Timestamp) -> bool {
        false
    }
}

/// Every failure must be passed on as it is, and the disk must then give the same bytes as before.
fn fail_each(disk: &Disk, name: &str, write: impl Fn(&mut Flaky) -> diskloupe::Result<()>) {
    let (before, mut whole, mut again) = (saved(disk), Flaky::default(), Flaky::default());
    write(&mut whole).unwrap();
    assert!(whole.writes > 0, "{name}");
    for failing in 1..=whole.writes {
        let result = write(&mut Flaky { failing: Some(failing), ..Flaky::default() });
        let is_passed_on =
            matches!(&result, Err(Error::Io(it)) if it.kind() == io::ErrorKind::StorageFull);
        assert!(is_passed_on, "{name}, write {failing}: {result:?}");
    }
    write(&mut again).unwrap();
    assert!(
        again.bytes == whole.bytes && saved(disk) == before && disk.history().unsaved,
        "{name}"
    );
}

fn edited(image: &[u8]) -> Disk {
    let mut disk = open(image);
    disk.edit(1, &add("NEW/FILE", &noise(70_000))).unwrap();
    disk
}

#[test]
fn a_failed_save_is_reported_and_can_be_tried_again() {
    let floppies = ["amiga-dd", "mac-volume", "x68000-2hd"]
        .map(|it| saved(&create(&diskloupe::Recipe::new(it))));
    for image in floppies.into_iter().chain([specimen("amiga-rdb")]) {
        for format in open(&image).info().unwrap().save_formats {
            let disk = edited(&bytes_of(&*open(&image).save_as(&format.key).unwrap()));
            let file = disk.save().unwrap();
            fail_each(&disk, &format.key, |sink| Ok(copy(&*file, sink)?));
        }
    }
}

#[test]
fn so_is_a_failed_export_or_extraction() {
    for kind in ["amiga-rdb", "mac-apm", "x68000-scsi"] {
        let disk = edited(&specimen(kind));
        let export = Request::new(Target::Volume(1), "export", []);
        fail_each(&disk, kind, |sink| Ok(copy(&*disk.export_part(&export)?.1, sink)?));
        let packagings: Vec<(Packaging, _)> = disk.info().unwrap().volumes.remove(0).packagings;
        for (packaging, name) in packagings {
            fail_each(&disk, &name, |folder| disk.extract(1, "", packaging, folder).map(drop));
            fail_each(&disk, &name, |zip| {
                disk.extract_zip(1, &["NEW".into()], packaging, zip).map(drop)
            });
        }
    }
}
