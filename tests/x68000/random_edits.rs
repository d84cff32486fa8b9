//! Random edits on both FATs and every kind of drive, with mtools reading each result.

use crate::raw::{floppy, hard_disk, put};
use crate::support::disks::{bytes_of, create};
use crate::support::model::{Item, Model};
use crate::support::random_edits::{self, Format};
use crate::support::tools::Workshop;
use diskloupe::{Disk, Property, Source, Timestamp, Value};
use fastrand::Rng;
use std::ops::Range;
use std::rc::Rc;

struct Human68k {
    bytes: Range<usize>,
    is_fat16: bool,
    /// Otherwise names are those of MS-DOS, so that mtools can follow paths.
    long_names: bool,
}

fn text(rng: &mut Rng, letters: &str, length: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

impl Human68k {
    /// mtools reads a partition once its BPB and FAT are in the byte order of MS-DOS.
    fn for_mtools(&self, image: &dyn Source) -> Vec<u8> {
        let mut bytes = bytes_of(image)[self.bytes.clone()].to_vec();
        if self.bytes.start > 0 {
            let (fat_sectors, [low, high]) =
                (bytes[0x1D], ((bytes.len() / 1024) as u16).to_le_bytes());
            put(
                &mut bytes,
                0x0B,
                &[0, 4, 1, 1, 0, 2, 0, 2, low, high, 0xF8, fat_sectors, 0, 1, 0, 1, 0, 0, 0, 0, 0],
            );
            bytes[1024] = 0xF8;
            let entries = bytes[1028..][..usize::from(fat_sectors) * 1024 - 4].chunks_mut(2);
            entries.filter(|_| self.is_fat16).for_each(<[u8]>::reverse);
        }
        bytes
    }
}

impl Format for Human68k {
    /// The rest of a name follows from its first 8 bytes, so no two are merely confusable.
    fn name(&self, rng: &mut Rng) -> String {
        let extension = rng.choice(["", ".X", ".TXT"]).unwrap();
        let stem = match (self.long_names, rng.bool()) {
            (false, true) => text(rng, "AB", 2),
            (false, false) => text(rng, "ABCXYZ019_", 8),
            (true, true) => text(rng, "aAアヂ", 2),
            (true, false) => text(rng, "aZｶ", 1) + &text(rng, "表ソ能蕁アヂ", 3) + "の長い名前x",
        };
        stem + extension
    }

    fn unfit_name(&self, rng: &mut Rng) -> String {
        rng.choice(["nineteen_bytes_long", "a.long", "a b", "한글"]).unwrap().into()
    }

    fn fold(&self, name: &str) -> String {
        name.to_ascii_lowercase()
    }

    fn date(&self, rng: &mut Rng) -> Timestamp {
        Timestamp::from_local_millis(315_532_800_000 + 2000 * rng.i64(0..127 * 365 * 43_200))
    }

    fn value(&self, rng: &mut Rng, property: &Property) -> Value {
        let Value::Flags(mut flags) = property.value.clone() else { panic!("{property:?}") };
        flags.iter_mut().for_each(|flag| flag.on = rng.bool());
        Value::Flags(flags)
    }

    fn replaced(&self, file: &mut Item) {
        if let Some(Value::Flags(flags)) = file.properties.get_mut("attributes") {
            flags.iter_mut().find(|flag| flag.label == "Archive").unwrap().on = true;
        }
    }

    fn verify(&self, image: Rc<dyn Source>, model: &Model) {
        if self.long_names || model.0.is_empty() {
            return;
        }
        let shop = Workshop::new();
        shop.write("image", &self.for_mtools(&*image));
        assert_eq!(shop.run_line("mdir -i image -a -b -/ ::").lines().count(), model.0.len());
        std::fs::create_dir(shop.path("out")).unwrap();
        shop.run_line("mcopy -i image -s ::* out");
        for (path, item) in &model.0 {
            match &item.data {
                Some(data) => assert!(shop.read(&format!("out/{path}")) == **data, "{path}"),
                None => assert!(shop.path("out").join(path).is_dir(), "{path}"),
            }
        }
    }
}

/// `DISKLOUPE_SEED` picks other edits than the usual ones.
fn run(make: impl Fn() -> Disk, volume: u32, format: &str, steps: usize) {
    let base: u64 = std::env::var("DISKLOUPE_SEED").map_or(0, |seed| seed.parse().unwrap());
    for long_names in [false, true] {
        let disk = make();
        let info = disk.info().unwrap();
        assert!(info.volumes[volume as usize - 1].format.contains(format));
        let region = info.regions.iter().find(|region| region.volume == Some(volume)).unwrap();
        let bytes = region.offset as usize..(region.offset + region.length) as usize;
        let format = Human68k { bytes, is_fat16: format == "FAT16", long_names };
        random_edits::run(disk, volume, &format, (base << 32) + info.size + region.offset, steps);
    }
}

#[test]
fn a_floppy_follows_the_model() {
    run(floppy, 1, "FAT12", 150);
}

#[test]
fn both_fats_follow_the_model_at_every_scsi_block_size() {
    for block_size in [256, 512, 1024] {
        let first = format!("A:{block_size}K");
        let recipe = hard_disk("x68000-scsi", 6, Some(block_size), &[&first, "B:4200K"]);
        run(|| create(&recipe), 1, "FAT12", 20);
        run(|| create(&recipe), 2, "FAT16", 20);
    }
}

#[test]
fn both_fats_follow_the_model_on_sasi() {
    let recipe = hard_disk("x68000-sasi", 10, None, &["A:1M", "B:5M"]);
    run(|| create(&recipe), 1, "FAT12", 20);
    run(|| create(&recipe), 2, "FAT16", 20);
}
