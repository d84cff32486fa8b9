//! Random faults in the structures. Nothing may panic or hang, and no edit may add damage.

use crate::raw::{Raw, floppy, macbinary, many_files};
use crate::support::disks::*;
use crate::support::mutation::{mutate_bytes, survive};
use diskloupe::{Edit, Packaging};

fn edits() -> Vec<Edit> {
    vec![
        Edit::add("", many_files("dir/new", 12, 700)),
        replace("top", b"other"),
        rename("dir", "renamed"),
        move_to("renamed/file 3", ""),
        set_text("", "name", "Other"),
        delete("renamed"),
    ]
}

#[test]
fn a_mutated_volume_is_either_refused_or_edited_without_damage() {
    let raw = crate::damage::specimen();
    let places = [
        1024..1186,
        1536..1550,
        raw.extents_header()..raw.extents_header() + 512,
        raw.node(0)..raw.node(7),
    ];
    assert!(survive(&raw.0, 1, 2000, &edits(), |bytes, rng| mutate_bytes(bytes, &places, rng)) > 0);
}

#[test]
fn a_mutated_map_wrapper_or_mfs_volume_does_no_harm() {
    let wrapped = macbinary(b"a", b"dImgdCpy", &crate::images::diskcopy(&saved(&floppy())), b"");
    for (image, places) in [
        (crate::maps::device(512).0, [0..32, 512..2048]),
        (crate::images::mfs().0, [1024..1100, 2560..2620]),
        (wrapped, [0..128, 128..212]),
    ] {
        survive(&image, 2, 200, &edits(), |bytes, rng| mutate_bytes(bytes, &places, rng));
    }
}

#[test]
fn a_mutated_host_wrapper_is_added_or_refused() {
    let mut disk = floppy();
    disk.edit(1, &add("x", &macbinary(b"Two", b"APPLtest", &noise(100), &noise(50)))).unwrap();
    let mut zip = Vec::new();
    disk.extract_zip(1, &["Two".into()], Packaging::Sidecar, &mut zip).unwrap();
    let sidecar =
        zip[zip.windows(4).position(|it| it == [0, 5, 0x16, 7]).unwrap()..][..300].to_vec();
    let wrap =
        |packaging| bytes_of(&*disk.extract_file(1, "Two", packaging).unwrap().unwrap().1.bytes);
    let (empty, mut rng) = (Raw::of(&floppy()), fastrand::Rng::with_seed(3));
    for sound in [sidecar, wrap(Packaging::MacBinary), wrap(Packaging::BinHex)] {
        for _ in 0..300 {
            let (mut file, mut disk) = (sound.clone(), empty.open());
            mutate_bytes(&mut file, &[0..60, 0..sound.len()], &mut rng);
            file.truncate(rng.usize(..4 * sound.len()));
            let _ = disk.edit(1, &add("file", &file));
            assert_eq!(disk.check(None).unwrap(), []);
        }
    }
}
