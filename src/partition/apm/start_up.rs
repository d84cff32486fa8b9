//! What a Macintosh's ROM does with a SCSI drive at power-on.

use super::blocks::{Descriptor, Driver, MapEntry};
use super::drivers::name;
use super::edit::Map;
use crate::model::{Fix, Result, StartUpStep, Target};
use crate::partition::Table;

pub(super) fn steps(map: &Map, table: &Table) -> Result<(Vec<StartUpStep>, Option<u32>)> {
    let (descriptor, donor) = (&map.descriptor, Fix::operation(Target::Disk, "copy-drivers", &[]));
    let described = map.is_described();
    let details = [
        "It starts with \"ER\", and gives the right block size.",
        "It does not describe the drive, so the ROM passes the drive over.",
    ];
    let mut steps = vec![
        StartUpStep::new(
            "Volume or device",
            0..2,
            true,
            ["The image is a whole device, as a real Macintosh needs.", ""],
        ),
        StartUpStep::new("Block 0", 0..4, described, details).fixed_by(Fix::operation(
            Target::Disk,
            "write-block-0",
            &[],
        )),
    ];

    let (count, listed) = (descriptor.place(Descriptor::DRIVER_COUNT), map.listed_drivers());
    let start = |record: &Vec<u8>| u64::from(Driver::FIRST_BLOCK.get(record)) * map.stride;
    let present = listed.iter().any(|it| {
        Driver::BLOCKS.get(it) > 0
            && map.disk.holds(start(it), u64::from(Driver::BLOCKS.get(it)) * 512)
    });
    let details = [
        "Block 0 lists a driver, which the ROM loads.",
        "Block 0 lists no driver. The ROM has none of its own, so the drive never appears.",
    ];
    steps.push(match described {
        true => StartUpStep::new("Driver", count.clone(), present, details).fixed_by(donor.clone()),
        false => StartUpStep::unknown("Driver", count.clone(), "The ROM does not get this far."),
    });

    let verdicts =
        map.drivers().map(|it| Ok((it, map.is_intact(it)?))).collect::<Result<Vec<_>>>()?;
    steps.push(
        match verdicts
            .iter()
            .filter_map(|&(driver, verdict)| Some((driver, verdict?)))
            .min_by_key(|it| it.1)
        {
            Some((driver, intact)) => {
                let failure =
                    format!("{} does not match its checksum, so the ROM refuses it.", name(driver));
                StartUpStep::new(
                    "Driver checksum",
                    driver.place(MapEntry::BOOT_CHECKSUM),
                    intact,
                    ["Each driver that has a checksum matches it.", &failure],
                )
                .fixed_by(donor)
            }
            None => StartUpStep::unknown(
                "Driver checksum",
                count,
                "There is no driver with a checksum to verify.",
            ),
        },
    );

    let mut volumes = table.regions.iter().filter(|it| it.volume.is_some());
    let chosen = volumes
        .clone()
        .find(|it| it.type_name.eq_ignore_ascii_case("Apple_HFS") || it.type_name == "TFS1");
    let (fault, first) = (table.findings.first_damage(), volumes.next().and_then(|it| it.volume));
    let failure = fault
        .map_or("It lists no partition of the type Apple_HFS, so nothing mounts.".into(), |it| {
            format!("The map is damaged: {it}.")
        });
    let fix = match (fault, first) {
        (Some(_), _) => Fix::Repair,
        (None, Some(volume)) => {
            Fix::operation(Target::Volume(volume), "settings", &[("type", "Apple_HFS")])
        }
        (None, None) => Fix::operation(Target::Disk, "add", &[]),
    };
    let place = chosen.map_or(map.stride, |it| it.placement.entry);
    let details = ["It is sound, and lists a partition of the type Apple_HFS.", &failure];
    steps.push(
        StartUpStep::new(
            "Partition map",
            place..place + 80,
            chosen.is_some() && fault.is_none(),
            details,
        )
        .fixed_by(fix),
    );
    Ok((steps, chosen.and_then(|it| it.volume)))
}
