//! New Macintosh disks.

use super::{Kind, Maker, Order, Recipe};
use crate::fs::hfs;
use crate::io::Window;
use crate::macintosh::names;
use crate::model::{Charset, Choice, Error, Result};
use crate::partition::apm;

const MIB: u64 = 1 << 20;
const JAPANESE: &str = "hfs-japanese";

pub(super) fn makers() -> Vec<Maker> {
    let volume = Kind {
        key: "mac-volume".into(),
        label: "Macintosh volume".into(),
        description:
            "One HFS volume without a partition map, for floppies (800K or 1440K) and for \
                      Mini vMac, Basilisk II and SheepShaver. Systems before 7.5 reach only 2 GiB."
                .into(),
        extension: "dsk".into(),
        sizes: 400 << 10..=128 << 30,
        default_size: 1440 << 10,
        file_systems: vec![
            Choice::new("hfs", "HFS"),
            Choice::new(JAPANESE, "HFS, with Japanese names"),
        ],
        block_sizes: Vec::new(),
        default_name: "Untitled".into(),
        partition_names: Vec::new(),
    };
    let device = Kind {
        key: "mac-apm".into(),
        label: "Macintosh hard disk".into(),
        description:
            "A whole device with an Apple Partition Map, for SCSI emulators. A real Macintosh \
                      also needs a driver on it, and Diskloupe ships none of Apple's code."
                .into(),
        extension: "hda".into(),
        sizes: 2 * MIB..=128 << 30,
        default_size: 100 * MIB,
        partition_names: (1..=8).map(|number| format!("Disk {number}")).collect(),
        ..volume.clone()
    };
    let round = |size: u64, _: &Recipe| size.next_multiple_of(512);
    vec![
        Maker { kind: volume, round, format: bare },
        Maker { kind: device, round, format: partitioned },
    ]
}

fn charset(order: &Order) -> Charset {
    if order.file_system == JAPANESE { Charset::MacJapanese } else { Charset::MacRoman }
}

fn bare(disk: &Window, order: &Order) -> Result<()> {
    hfs::format(disk, &order.name, charset(order), order.now)
}

fn partitioned(disk: &Window, order: &Order) -> Result<()> {
    let placed = order.recipe.place_partitions("MacOS", apm::FIRST_PARTITION..disk.size(), 512)?;
    if placed.len() > apm::MOST_PARTITIONS {
        return Err(Error::Invalid(format!(
            "a new disk has at most {} partitions",
            apm::MOST_PARTITIONS
        )));
    }
    let mut partitions = Vec::new();
    for (index, (name, bytes)) in placed.into_iter().enumerate() {
        let volume = disk.part(bytes.start, bytes.end - bytes.start);
        hfs::format(&volume, order.volume_name(index, &name), charset(order), order.now)?;
        let fitted = names::fit(Charset::MacRoman, &name, "", 31);
        partitions.push((Charset::MacRoman.encode(&fitted).unwrap_or_default(), bytes));
    }
    apm::write(disk, &partitions)
}
