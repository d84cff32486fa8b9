//! Makes a region of one entry of the map.

use super::blocks::{self, MapEntry};
use crate::io::Window;
use crate::layout::Stored;
use crate::model::{Charset, Finding, Findings, Machine, Property, Region, Result, Role, Value};

/// Real drivers have a few dozen kilobytes.
const LONGEST_DRIVER: u32 = 1 << 20;

pub(super) fn region(
    disk: &Window,
    entry: &Stored,
    stride: u64,
    findings: &mut Findings,
) -> Result<Region> {
    let type_name = Charset::MacRoman.decode(&entry.get(MapEntry::TYPE));
    let name = Charset::MacRoman.decode(&entry.get(MapEntry::NAME));
    let [start, length] =
        [MapEntry::FIRST_BLOCK, MapEntry::BLOCKS].map(|it| u64::from(entry.get(it)) * stride);
    let mut region = Region::new(
        role(&type_name),
        if name.is_empty() { &type_name } else { &name },
        start,
        length,
    );
    region.type_name = type_name;
    region.placement.machine = Some(Machine::Macintosh);
    region
        .properties
        .push(Property::text("Status", format!("0x{:08X}", entry.get(MapEntry::STATUS))));
    if region.role == Role::Driver {
        let verdict = verify_driver(disk, entry, &region, stride, findings)?;
        region
            .properties
            .push(Property::fixed("Code", Value::Size(entry.get(MapEntry::BOOT_BYTES).into())));
        region.properties.push(Property::text("Boot checksum", verdict));
    }
    Ok(region)
}

fn role(type_name: &str) -> Role {
    match type_name.to_ascii_lowercase().as_str() {
        "apple_partition_map" => Role::Table,
        "apple_free" | "apple_void" | "apple_scratch" | "apple_extra" => Role::Free,
        "apple_patches" | "apple_fwdriver" => Role::Driver,
        other if other.starts_with("apple_driver") => Role::Driver,
        _ => Role::Volume,
    }
}

/// A wrong checksum stops a real Macintosh from mounting the disk, but harms no file.
fn verify_driver(
    disk: &Window,
    entry: &Stored,
    region: &Region,
    stride: u64,
    findings: &mut Findings,
) -> Result<&'static str> {
    let (length, found) = (entry.get(MapEntry::BOOT_BYTES), entry.get(MapEntry::BOOT_CHECKSUM));
    let start = u64::from(entry.get(MapEntry::BOOT_START)) * stride;
    let code = disk.part(region.offset, region.length);
    if length == 0 || found == 0 {
        return Ok("none");
    }
    if length > LONGEST_DRIVER || !code.holds(start, length.into()) {
        return Ok("not verified, since the code is not all there");
    }
    let expected = blocks::boot_checksum(&code.read(start, length as usize)?).into();
    if expected == found {
        return Ok("right");
    }
    let message = format!(
        "the driver {} has a wrong checksum, so a real Macintosh may refuse it",
        region.name
    );
    findings.push(
        Finding::oddity(entry.place(MapEntry::BOOT_CHECKSUM), message).checksums(expected, found),
    );
    Ok("wrong")
}
