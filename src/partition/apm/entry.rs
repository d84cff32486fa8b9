//! Makes a region of one entry of the map.

use super::blocks::{self, MapEntry};
use crate::io::Window;
use crate::layout::{Record, Stored, Structure};
use crate::model::{Charset, Finding, Findings, Machine, Property, Region, Result, Role, Value};

/// Real drivers have a few dozen kilobytes.
const LONGEST_DRIVER: u32 = 1 << 20;

pub(super) fn region(
    disk: &Window,
    number: u32,
    entry: &Stored,
    stride: u64,
    findings: &mut Findings,
) -> Result<(Region, Record)> {
    let type_name = Charset::MacRoman.decode(&entry.get(MapEntry::TYPE));
    let name = Charset::MacRoman.decode(&entry.get(MapEntry::NAME));
    let bytes = blocks::bytes_of(entry, stride);
    let mut region = Region::new(
        role(&type_name),
        if name.is_empty() { &type_name } else { &name },
        bytes.start,
        bytes.end - bytes.start,
    );
    region.type_name = type_name;
    (region.placement.machine, region.placement.entry) = (Some(Machine::Macintosh), entry.offset);
    region
        .properties
        .push(Property::text("Status", format!("0x{:08X}", entry.get(MapEntry::STATUS))));
    let mut record =
        entry.record(format!("Map entry {number}: {}", region.name), &[MapEntry::FIELDS]);
    if region.role == Role::Driver {
        let found = entry.get(MapEntry::BOOT_CHECKSUM);
        let verdict = match driver_checksum(disk, entry, region.bytes(), stride)? {
            Err(reason) => reason,
            Ok(expected) => {
                record = record.verified(entry.place(MapEntry::BOOT_CHECKSUM), expected, found);
                // A wrong checksum stops a real Macintosh from mounting the disk, but harms no file.
                let message = format!(
                    "the driver {} has a wrong checksum, so a real Macintosh may refuse it",
                    region.name
                );
                let oddity = Finding::oddity(entry.place(MapEntry::BOOT_CHECKSUM), message)
                    .checksums(expected, found);
                findings.extend((expected != found).then_some(oddity));
                if expected == found { "right" } else { "wrong" }
            }
        };
        region
            .properties
            .push(Property::fixed("Code", Value::Size(entry.get(MapEntry::BOOT_BYTES).into())));
        region.properties.push(Property::text("Boot checksum", verdict));
    }
    Ok((region, record))
}

pub(super) fn role(type_name: &str) -> Role {
    match type_name.to_ascii_lowercase().as_str() {
        "apple_partition_map" => Role::Table,
        "apple_free" | "apple_void" | "apple_scratch" | "apple_extra" => Role::Free,
        "apple_patches" | "apple_fwdriver" => Role::Driver,
        other if other.starts_with("apple_driver") => Role::Driver,
        _ => Role::Volume,
    }
}

/// What the driver's checksum should be, or why that cannot be said.
pub(super) fn driver_checksum(
    disk: &Window,
    entry: &Stored,
    bytes: std::ops::Range<u64>,
    stride: u64,
) -> Result<std::result::Result<u32, &'static str>> {
    let (start, length) =
        (u64::from(entry.get(MapEntry::BOOT_START)) * stride, entry.get(MapEntry::BOOT_BYTES));
    let code = disk.part(bytes.start, bytes.end - bytes.start);
    Ok(if length == 0 || entry.get(MapEntry::BOOT_CHECKSUM) == 0 {
        Err("none")
    } else if length > LONGEST_DRIVER {
        Err("not verified, since the code is longer than any real driver")
    } else if !code.holds(start, length.into()) {
        Err("not verified, since the code is not all there")
    } else {
        Ok(blocks::boot_checksum(&code.read(start, length as usize)?).into())
    })
}
