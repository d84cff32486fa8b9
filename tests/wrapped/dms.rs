//! DMS, from a small encoder that has the four simplest modes.

use crate::specimens::*;
use crate::support::builders::dms::{CYLINDER, crc, dms};
use crate::support::disks::*;
use crate::support::mutation::survive;
use diskloupe::{Disk, Error, OpenOptions};
use std::rc::Rc;

#[test]
fn each_mode_and_density_gives_the_disk() {
    for (kind, mode) in [("amiga-dd", 0), ("amiga-dd", 1), ("amiga-dd", 2), ("amiga-hd", 3)] {
        let adf = plain(kind, None);
        assert_holds(&dms(&adf, mode, 0..80, None), &adf);
    }
}

#[test]
fn a_password_is_asked_for_and_judged() {
    let adf = plain("amiga-dd", None);
    let try_with = |file: &[u8], password: Option<&str>| {
        let mut options = OpenOptions::default();
        options.password = password.map(Into::into);
        Disk::open_with(Rc::new(file.to_vec()), "", &options, clock())
    };
    let locked = dms(&adf, 1, 0..80, Some("secret"));
    assert!(matches!(try_with(&locked, None), Err(Error::PasswordNeeded)));
    assert!(matches!(try_with(&locked, Some("guess")), Err(Error::WrongPassword)));
    assert!(unwrapped(&try_with(&locked, Some("secret")).unwrap()) == adf);
    assert!(unwrapped(&try_with(&dms(&adf, 1, 0..80, None), Some("needless")).unwrap()) == adf);
}

#[test]
fn the_absent_cylinders_of_a_partial_archive_are_flaws_and_the_rest_keeps_its_place() {
    let adf = plain("amiga-dd", None);
    let disk = open(&dms(&adf, 1, 40..50, None));
    let at = |cylinder| (cylinder * CYLINDER) as u64;
    assert_eq!(flaws(&disk), [0..at(40), at(50)..at(80)]);
    assert!(unwrapped(&disk)[40 * CYLINDER..50 * CYLINDER] == adf[40 * CYLINDER..50 * CYLINDER]);
}

#[test]
fn a_file_on_a_bad_cylinder_says_so_and_the_disk_is_read_only() {
    let mut file = dms(&plain("amiga-dd", None), 0, 0..80, None);
    file[56 + 41 * (20 + CYLINDER) + 500] ^= 1;
    let mut disk = open(&file);
    assert!(damage_in(&disk, "FILE")[0].message.contains("wrong checksum for 22 sectors"));
    assert!(matches!(disk.edit(1, &add("new", b"")), Err(Error::ReadOnly { .. })));
}

#[test]
fn an_edited_archive_is_saved_as_an_adf() {
    let file = dms(&plain("amiga-dd", None), 1, 0..80, None);
    let mut disk = Disk::open(Rc::new(file), "Game 1.2.dms", clock()).unwrap();
    assert!(disk.info().unwrap().save_notice.unwrap().contains("as a plain image"));
    disk.edit(1, &add("new", b"")).unwrap();
    assert_eq!(disk.save_name().unwrap(), "Game 1.2.adf");
    assert!(saved(&disk) == unwrapped(&disk));
}

#[test]
fn noise_in_any_mode_never_panics() {
    let file = dms(&plain("amiga-dd", None), 1, 0..80, None);
    mutate(&file, 50, &[0..200, 0..file.len()]);
    survive(&dms(&noise(80 * CYLINDER), 0, 0..1, None), 3, 400, &[], |bytes, rng| {
        rng.fill(&mut bytes[76..]);
        // Short codes make the tables of the heavy modes plausible more often.
        bytes[76..140].iter_mut().for_each(|byte| *byte &= rng.u8(..) & rng.u8(..));
        poke(
            bytes,
            64,
            &[&word(rng.usize(..32_000))[..], &word(CYLINDER), &[rng.u8(..8), rng.u8(..8)]]
                .concat(),
        );
        let sum = word(crc(&bytes[56..74]));
        poke(bytes, 74, &sum);
    });
}
