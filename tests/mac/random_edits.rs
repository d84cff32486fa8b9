//! Random edits against a model, with machfs and hfsutils reading the results.

use crate::peers::assert_agreed;
use crate::raw::volume;
use crate::support::disks::{clock, create, recipe};
use crate::support::model::Model;
use crate::support::random_edits::{self, Format};
use diskloupe::{Disk, Property, Source, Timestamp, Value};
use fastrand::Rng;
use std::cell::Cell;
use std::rc::Rc;

struct Hfs {
    volume: u32,
    results: Cell<u32>,
}

fn text(rng: &mut Rng, letters: &str, length: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

impl Format for Hfs {
    fn name(&self, rng: &mut Rng) -> String {
        match rng.u8(..4) {
            0 => text(rng, "aAéÉÁ`", 2),
            1 => text(rng, "abcXYZ019", 3),
            _ => {
                let length = [31, rng.usize(1..=31)][rng.usize(..2)];
                text(rng, "abcXYZ019 -_:#éÉüÜ“™ß", length)
            }
        }
    }

    fn unfit_name(&self, rng: &mut Rng) -> String {
        rng.choice([&"n".repeat(32), "日本語", "Dvořák"]).unwrap().into()
    }

    fn fold(&self, name: &str) -> String {
        name.to_lowercase()
    }

    fn date(&self, rng: &mut Rng) -> Timestamp {
        Timestamp::from_local_millis((i64::from(rng.u32(..)) - 2_082_844_800) * 1000)
    }

    fn value(&self, rng: &mut Rng, property: &Property) -> Value {
        let mut value = property.value.clone();
        match &mut value {
            // machfs would try to follow an alias.
            Value::Flags(flags) => {
                flags.iter_mut().for_each(|it| it.on = it.label != "Alias" && rng.bool())
            }
            Value::Text(code) => *code = text(rng, "TEXtƒ !", 4),
            _ => value = Value::Date(Some(self.date(rng))),
        }
        value
    }

    fn overhead(&self, disk: &Disk) -> u64 {
        let fields = disk.records(Some(self.volume)).unwrap().into_iter().flat_map(|it| it.fields);
        let sizes =
            fields.filter(|it| ["catalog size", "extents size"].contains(&it.name.as_str()));
        sizes.map(|it| it.value.parse::<u64>().unwrap()).sum()
    }

    /// The outside programs are slow to start, so they see every sixth result.
    fn verify(&self, image: Rc<dyn Source>, _: &Model) {
        if self.results.replace(self.results.get() + 1).is_multiple_of(6) {
            assert_agreed(&Disk::open(image, "saved", clock()).unwrap(), self.volume);
        }
    }
}

/// `DISKLOUPE_SEED` picks other edits than the usual ones.
fn run(disk: Disk, volume: u32, seed: u64, steps: usize) {
    let base: u64 = std::env::var("DISKLOUPE_SEED").map_or(0, |seed| seed.parse().unwrap());
    random_edits::run(
        disk,
        volume,
        &Hfs { volume, results: Cell::new(0) },
        (base << 24) + seed,
        steps,
    );
}

#[test]
fn floppies_follow_the_model() {
    run(volume(800 << 10), 1, 1, 200);
    run(volume(1440 << 10), 1, 2, 100);
}

#[test]
fn blocks_of_three_sectors_follow_the_model() {
    let disk = volume(65 << 20);
    assert_eq!(disk.info().unwrap().volumes[0].block_size, Some(1536));
    let format = Hfs { volume: 1, results: Cell::new(0) };
    random_edits::Trial::new(disk, 1, &format, 3).edit_at_random(24);
}

#[test]
fn a_partition_between_two_others_follows_the_model() {
    let mut recipe = recipe("mac-apm", "hfs", Some(5 << 20));
    recipe.partitions = ["A:1M", "B:1M", "C:rest"].map(|it| it.parse().unwrap()).into();
    run(create(&recipe), 2, 4, 80);
}
