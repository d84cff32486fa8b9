//! Random edits on every variant, with `amiga-ffs` reading and validating each result.

use crate::peer;
use crate::support::disks::{create, recipe};
use crate::support::model::{Item, MODIFIED, Model, join};
use crate::support::random_edits::{self, Format};
use diskloupe::{Disk, Property, Source, Timestamp, Value};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

const EPOCH_MILLIS: i64 = 252_460_800_000;
const MIB: u64 = 1 << 20;

pub struct Amiga {
    dos: u8,
    bytes: Range<u64>,
    block_size: usize,
}

impl Amiga {
    pub fn of(disk: &Disk, volume: u32, dos: u8, block_size: u32) -> Self {
        let regions = disk.info().unwrap().regions;
        let region = regions.iter().find(|region| region.volume == Some(volume)).unwrap();
        let bytes = region.offset..region.offset + region.length;
        Self { dos, bytes, block_size: block_size as usize }
    }

    fn longest_name(&self) -> usize {
        if self.dos >= 6 { 107 } else { 30 }
    }
}

fn text(rng: &mut Rng, letters: &str, length: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

impl Format for Amiga {
    fn name(&self, rng: &mut Rng) -> String {
        let length = match rng.u8(..4) {
            0 | 1 => return text(rng, "aAéÉ÷×", 2),
            2 => rng.usize(1..=self.longest_name()),
            _ => self.longest_name(),
        };
        text(rng, "abcXYZ019 .-_#?*àÀþÞßÿ", length)
    }

    fn unfit_name(&self, rng: &mut Rng) -> String {
        let too_long = "n".repeat(self.longest_name() + 1);
        rng.choice([&too_long, "DF0:file", "日本語", "bell\u{7}"]).unwrap().into()
    }

    fn fold(&self, name: &str) -> String {
        if self.dos >= 2 { name.to_lowercase() } else { name.to_ascii_lowercase() }
    }

    fn date(&self, rng: &mut Rng) -> Timestamp {
        Timestamp::from_local_millis(EPOCH_MILLIS + 20 * rng.i64(0..100 * 365 * 86_400 * 50))
    }

    fn value(&self, rng: &mut Rng, property: &Property) -> Value {
        let mut value = property.value.clone();
        match &mut value {
            Value::Flags(flags) => flags.iter_mut().for_each(|flag| flag.on = rng.bool()),
            Value::Text(comment) => {
                let length = [0, 3, 4, 79, rng.usize(..80)][rng.usize(..5)];
                *comment = text(rng, "ab :/ü", length);
            }
            other => panic!("an entry has no {other:?} to set"),
        }
        value
    }

    fn first_properties(&self) -> BTreeMap<String, Value> {
        [("comment".into(), Value::Text(String::new()))].into()
    }

    fn replaced(&self, file: &mut Item) {
        if let Some(Value::Flags(flags)) = file.properties.get_mut("protection") {
            flags.iter_mut().find(|flag| flag.label == "Archived").unwrap().on = false;
        }
    }

    fn verify(&self, image: Rc<dyn Source>, model: &Model) {
        let mut volume = peer::validated(image, self.bytes.clone(), self.block_size);
        assert_eq!(volume.variant().dostype().to_be_bytes(), [b'D', b'O', b'S', self.dos]);
        let (mut folders, mut count) = (vec![(String::new(), volume.root_lba())], 0);
        while let Some((folder, block)) = folders.pop() {
            for entry in volume.read_dir(block).unwrap() {
                let path = join(&folder, &latin1(&entry.name));
                let item = &model.0[&path];
                count += 1;
                assert!(entry.hash_chain == 0 || u64::from(entry.hash_chain) > entry.lba, "{path}");
                assert_eq!(entry.protection, protection(item), "{path}");
                let comment = Value::Text(latin1(&volume.comment(&entry).unwrap()));
                assert_eq!(comment, item.properties["comment"], "{path}");
                if let Some(expected) = item.properties.get(MODIFIED) {
                    assert_eq!(&date(entry.date), expected, "{path}");
                }
                assert_eq!(entry.kind.is_directory(), item.data.is_none(), "{path}");
                match &item.data {
                    Some(data) => assert!(volume.read_file(entry.lba).unwrap() == **data, "{path}"),
                    None => folders.push((path, entry.lba)),
                }
            }
        }
        assert_eq!(count, model.0.len());
    }
}

/// The flags run "hsparwed", and the last four are stored inverted.
fn protection(item: &Item) -> u32 {
    let Some(Value::Flags(flags)) = item.properties.get("protection") else { return 0 };
    flags.iter().fold(0, |bits, flag| bits << 1 | u32::from(flag.on)) ^ 0x0F
}

fn date(stamp: amiga_ffs::DateStamp) -> Value {
    let minutes = i64::from(stamp.days) * 1440 + i64::from(stamp.mins);
    let millis = EPOCH_MILLIS + minutes * 60_000 + i64::from(stamp.ticks) * 20;
    Value::Date(Some(Timestamp::from_local_millis(millis)))
}

/// `DISKLOUPE_SEED` picks other edits than the usual ones.
fn run(disk: Disk, volume: u32, dos: u8, block_size: u32, steps: usize) {
    let base: u64 = std::env::var("DISKLOUPE_SEED").map_or(0, |seed| seed.parse().unwrap());
    let seed = (base << 24) + u64::from(block_size) + u64::from(dos);
    let format = Amiga::of(&disk, volume, dos, block_size);
    random_edits::run(disk, volume, &format, seed, steps);
}

fn new_disk(kind: &str, dos: u8, size: u64, block_size: u32) -> diskloupe::Recipe {
    let mut recipe = recipe(kind, &format!("dos{dos}"), Some(size));
    recipe.block_size = Some(block_size);
    recipe
}

#[test]
fn floppies_of_every_dos_type_follow_the_model() {
    for dos in 0..8 {
        run(create(&recipe("amiga-dd", &format!("dos{dos}"), None)), 1, dos, 512, 120);
    }
    run(create(&recipe("amiga-hd", "dos5", None)), 1, 5, 512, 40);
}

#[test]
fn every_block_size_follows_the_model() {
    for (dos, block_size) in [(0, 1024), (7, 1024), (4, 2048), (3, 4096), (6, 8192), (5, 16_384)] {
        let size = (u64::from(block_size) * 256).max(2 * MIB);
        run(create(&new_disk("amiga-hardfile", dos, size, block_size)), 1, dos, block_size, 40);
    }
    for dos in [1, 2] {
        run(create(&new_disk("amiga-hardfile", dos, 6 * MIB, 32_768)), 1, dos, 32_768, 24);
    }
}

#[test]
fn a_hardfile_with_a_bitmap_extension_follows_the_model() {
    run(create(&new_disk("amiga-hardfile", 7, 54 * MIB, 512)), 1, 7, 512, 12);
}

#[test]
fn a_chain_of_bitmap_extensions_is_written_whole() {
    let disk = create(&new_disk("amiga-hardfile", 3, 700 * MIB, 512));
    assert_eq!(peer::assert_sound(&disk).validate().summary.bitmap_blocks, 353 + 3);
}

#[test]
fn a_partition_between_two_others_follows_the_model() {
    let mut recipe = new_disk("amiga-rdb", 5, 4 * MIB, 1024);
    recipe.partitions = ["A:1M", "B:1M", "C:rest"].map(|it| it.parse().unwrap()).into();
    run(create(&recipe), 2, 5, 1024, 40);
}

#[test]
fn volumes_that_amiga_ffs_formatted_over_old_data_follow_the_model() {
    for dos in 0..8 {
        run(peer::made(dos, 512, |_, _| {}), 1, dos, 512, 24);
    }
}
