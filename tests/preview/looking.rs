//! Puts a file on a disk and looks at it.

use crate::support::disks::{add, create, recipe};
use crate::support::mutation::mutate_bytes;
use diskloupe::{Disk, Fork, Picture, Preview};
use fastrand::Rng;

pub fn amiga() -> Disk {
    create(&recipe("amiga-hardfile", "dos3", Some(16 << 20)))
}

fn look_on(disk: &mut Disk, file: &[u8]) -> Preview {
    disk.edit(1, &add("file", file)).unwrap();
    let content = disk.content(1, &disk.entry(1, "file").unwrap(), Fork::Data).unwrap();
    let preview = disk.preview(1, &content).unwrap();
    disk.undo();
    preview
}

pub fn look(file: &[u8]) -> Preview {
    look_on(&mut amiga(), file)
}

/// What is said about a file that must give pictures, the pictures, and the notes.
#[track_caller]
pub fn pictures(file: &[u8]) -> (String, Vec<Picture>, Vec<String>) {
    match look(file) {
        Preview::Pictures { about, pictures, notes } => (about, pictures, notes),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
pub fn assert_reason(file: &[u8], words: &str) {
    match look(file) {
        Preview::Unshown { reason } => assert!(reason.contains(words), "{reason}"),
        _ => panic!("it is shown, in spite of \"{words}\""),
    }
}

pub fn pixels(picture: &Picture) -> &[[u8; 4]] {
    picture.rgba.as_chunks().0
}

/// Copies of a file with random faults, some of them cut short.
pub fn mutants(sound: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let rounds = std::env::var("DISKLOUPE_MUTATIONS").map_or(400, |it| it.parse().unwrap());
    (0..rounds).map(|round| {
        let (mut bytes, mut rng, end) = (sound.to_vec(), Rng::with_seed(round), sound.len());
        let places = [0..end.min(128), 0..end, end.saturating_sub(64)..end];
        (0..rng.u8(1..5)).for_each(|_| mutate_bytes(&mut bytes, &places, &mut rng));
        if round % 4 == 0 {
            bytes.truncate(rng.usize(..end));
        }
        bytes
    })
}

/// No fault may cause a panic, a picture that the page cannot draw, or more than ByteRun1 could
/// make of the file's bytes.
pub fn survive(sound: &[u8]) {
    let mut disk = amiga();
    for file in mutants(sound) {
        match look_on(&mut disk, &file) {
            Preview::Pictures { pictures, .. } => {
                for it in pictures {
                    assert_eq!(pixels(&it).len(), usize::from(it.width) * usize::from(it.height));
                    assert!((1..=file.len() * 1024).contains(&pixels(&it).len()));
                    assert!(it.aspect.0 > 0 && it.aspect.1 > 0);
                }
            }
            Preview::Sound { wav: bytes, .. } | Preview::Packed { bytes, .. } => {
                assert!(bytes.len() <= file.len() * 64);
            }
            _ => {}
        }
    }
}
