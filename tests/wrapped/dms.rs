//! DMS, from a small encoder that has every mode but the deep one.

use crate::specimens::*;
use crate::support::builders::dms::{CYLINDER, crc, dms, packed_bits, track};
use crate::support::disks::*;
use crate::support::mutation::survive;
use diskloupe::{Disk, Error, OpenOptions};
use std::rc::Rc;

#[test]
fn each_mode_and_density_gives_the_disk() {
    for (kind, mode) in
        [0, 1, 2, 5, 6].map(|it| ("amiga-dd", it)).into_iter().chain([("amiga-hd", 3)])
    {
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
    for mode in [1, 6] {
        let locked = dms(&adf, mode, 0..80, Some("secret"));
        assert!(matches!(try_with(&locked, None), Err(Error::PasswordNeeded)));
        assert!(matches!(try_with(&locked, Some("guess")), Err(Error::WrongPassword)));
        assert!(unwrapped(&try_with(&locked, Some("secret")).unwrap()) == adf);
    }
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

#[test]
fn a_broken_tree_spoils_only_the_cylinders_that_use_it() {
    const NEW_TREES: usize = 0x200;
    let (adf, only_matches) = (plain("amiga-dd", None), [(0, 9), (300, 9)]);
    let with_lengths = |lengths: &[u16]| {
        let lengths = lengths.iter().map(|&it| (it, 5));
        [(lengths.len() as u16, 9)].into_iter().chain(lengths).chain([(0, 10)]).collect()
    };
    let ever_longer: Vec<_> = (1..=31).chain([31]).collect();
    let cases: [(usize, Vec<(u16, u8)>); 5] = [
        (5, vec![(0, 9), (511, 9), (0, 10)]),
        (5, [only_matches, [(0, 5), (31, 5)]].concat()),
        (5, with_lengths(&[1, 13])),
        (5, with_lengths(&ever_longer)),
        // A sound tree, whose one distance the other heavy mode lacks.
        (6, [only_matches, [(0, 5), (14, 5)]].concat()),
    ];
    for (index, (mode, trees)) in cases.into_iter().enumerate() {
        let ones = [(0xFFFF, 16); 64];
        let (first, second) = (packed_bits(trees.into_iter().chain(ones)), packed_bits(ones));
        let data = noise(CYLINDER);
        let file = [
            dms(&adf, 1, 0..78, None),
            track(0xFFFF, NEW_TREES | mode, &first, 100, &data[..100]),
            track(78, NEW_TREES | mode, &first, CYLINDER, &data),
            track(79, 5, &second, CYLINDER, &data),
        ];
        let spoilt = (78 * CYLINDER) as u64..(80 * CYLINDER) as u64;
        assert_eq!(flaws(&open(&file.concat())), [spoilt], "{index}");
    }
}
