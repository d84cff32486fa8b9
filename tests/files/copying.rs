//! From volume to volume, and from WinUAE's folders.

use crate::support::disks::*;
use crate::support::repair::readable;
use diskloupe::{Decision, Disk, Edit, Error, Recipe};

fn empty(kind: &str) -> Disk {
    let mut recipe = Recipe::new(kind);
    recipe.size = Some(40 << 20);
    create(&recipe)
}

#[test]
fn a_copy_to_the_same_machine_keeps_everything() {
    for (sample, kind) in Disk::samples().iter().zip(["amiga-rdb", "mac-apm", "x68000-scsi"]) {
        let (source, mut target) = (Disk::sample(&sample.key, clock()).unwrap(), empty(kind));
        let tops: Vec<_> =
            source.list(1, "").unwrap().entries.into_iter().map(|it| it.name).collect();
        let files = source.copy_out(1, &tops).unwrap().0;
        assert_eq!(target.cannot_travel(1, &files).unwrap(), [""; 0]);
        target.edit(1, &Edit::add("", files)).unwrap();
        assert_eq!(paths(&target, 1), paths(&source, 1));
        for path in paths(&source, 1) {
            let [a, b] = [&source, &target].map(|it| it.entry(1, &path).unwrap());
            assert_eq!(
                (a.modified, a.flags, a.comment, a.file_type, a.resource_size),
                (b.modified, b.flags, b.comment, b.file_type, b.resource_size),
                "{path}"
            );
        }
        assert!(readable(&source).starts_with(&readable(&target)));
    }
}

#[test]
fn a_copy_to_another_machine_says_what_changes_and_outlives_its_source() {
    let (mut amiga, mut x68000) = (empty("amiga-rdb"), empty("x68000-scsi"));
    for edit in [add("Dir/a b", &noise(3000)), set_text("Dir/a b", "comment", "Hello")] {
        amiga.edit(1, &edit).unwrap();
    }
    let files = amiga.copy_out(1, &["dir".into()]).unwrap().0;
    amiga.edit(1, &replace("Dir/a b", &noise(4000))).unwrap();
    assert_eq!(
        x68000.cannot_travel(1, &files).unwrap(),
        ["This volume cannot store the comment of \"Dir/a b\""]
    );
    let Err(Error::Obstacles(obstacles)) = x68000.edit(1, &Edit::add("", files.clone())) else {
        panic!("no obstacle")
    };
    let decisions =
        obstacles.into_iter().map(|it| (it.item, Decision::Rename(it.suggestion))).collect();
    x68000.edit(1, &Edit::Add { folder: String::new(), files, decisions }).unwrap();
    assert_eq!(read(&x68000, 1, "Dir/a_b"), noise(3000));
}

#[test]
fn winuae_gives_names_protection_and_comments() {
    let mut rows = vec![0; 1200];
    for (offset, bytes) in [
        (0, &b"\x01\0\0\0\x40what?"[..]),
        (262, b"__uae___what_"),
        (519, b"Gr\xFC\xDFe"),
        (605, b"gone"),
        (862, b"plain"),
    ] {
        rows[offset..][..bytes.len()].copy_from_slice(bytes);
    }
    let files =
        [("Dir/_UAEFSDB.___", &rows[..]), ("Dir/__uae___what_", b"data"), ("Dir/plain", b"")];
    let mut disk = empty("amiga-rdb");
    disk.edit(1, &Edit::add("", files.map(|(path, data)| host_file(path, data)).into())).unwrap();
    assert_eq!(paths(&disk, 1), ["Dir", "Dir/plain", "Dir/what?"]);
    let entry = disk.entry(1, "Dir/what?").unwrap();
    assert_eq!((entry.flags.as_str(), entry.comment.as_deref()), ("-s--rwed", Some("Grüße")));
}
