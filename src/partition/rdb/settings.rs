//! What a partition's block says besides its name and its place.

use super::blocks::{BOOTABLE, NO_MOUNT, Partition};
use crate::layout::{Field, Stored, U32};
use crate::model::{Error, Input, Result, Values};
use crate::partition::Filling;

const NUMBERS: [(&str, Field<U32>); 3] = [
    ("buffers", Partition::BUFFERS),
    ("mask", Partition::MASK),
    ("max-transfer", Partition::MAX_TRANSFER),
];
/// The length of an environment vector that reaches the DOS type.
const WITH_DOS_TYPE: u32 = 16;

pub(super) fn inputs(block: &Stored, dos_type: &str) -> Vec<Input> {
    let (flags, hex) =
        (block.get(Partition::FLAGS), |field: Field<U32>| format!("0x{:08X}", block.get(field)));
    vec![
        Input::switch("bootable", "Bootable", flags & BOOTABLE != 0, ""),
        Input::text(
            "priority",
            "Boot priority",
            block.get(Partition::BOOT_PRIORITY),
            "From -128 to 127. The highest starts, and a floppy has 5.",
        ),
        Input::switch("automount", "Mount at start-up", flags & NO_MOUNT == 0, ""),
        Input::text(
            "dos-type",
            "DOS type",
            dos_type,
            "Chooses the handler. Changing it does not convert the files.",
        ),
        Input::text(
            "buffers",
            "Buffers",
            block.get(Partition::BUFFERS),
            "Blocks that the file system keeps in memory.",
        ),
        Input::text(
            "mask",
            "Mask",
            hex(Partition::MASK),
            "The addresses that the controller can reach.",
        ),
        Input::text(
            "max-transfer",
            "Max transfer",
            hex(Partition::MAX_TRANSFER),
            "0x1FE00 is safe on every IDE drive.",
        ),
    ]
}

pub(super) fn apply(block: &mut Stored, values: &Values) -> Result<()> {
    let flags = if values.is_on("bootable") { BOOTABLE } else { 0 }
        | if values.is_on("automount") { 0 } else { NO_MOUNT };
    block.set(Partition::FLAGS, block.get(Partition::FLAGS) & !(BOOTABLE | NO_MOUNT) | flags);
    if values.is_changed("priority") {
        block.set(Partition::BOOT_PRIORITY, values.number::<i8>("priority")?.into());
    }
    for (key, field) in NUMBERS.into_iter().filter(|(key, _)| values.is_changed(key)) {
        block.set(field, values.number(key)?);
    }
    if values.is_changed("dos-type") || block.get(Partition::TABLE_SIZE) < WITH_DOS_TYPE {
        set_dos_type(block, parse_dos_type(values.text("dos-type"))?);
    }
    Ok(())
}

pub(super) fn set_filling(block: &mut Stored, filling: Filling) -> Result<()> {
    let sector = block.get(Partition::SECTOR_LONGS).saturating_mul(4).max(1);
    if !filling.block_size.is_multiple_of(sector) {
        return Err(Error::Invalid(format!(
            "the partition has sectors of {sector} bytes, so its blocks cannot be smaller"
        )));
    }
    set_dos_type(block, filling.tag);
    block.set(Partition::SECTORS_PER_BLOCK, filling.block_size / sector);
    block.set(Partition::RESERVED_BLOCKS, 2);
    block.set(Partition::RESERVED_END_BLOCKS, 0);
    Ok(())
}

fn set_dos_type(block: &mut Stored, tag: [u8; 4]) {
    block.set(Partition::DOS_TYPE, tag);
    block.set(Partition::TABLE_SIZE, block.get(Partition::TABLE_SIZE).max(WITH_DOS_TYPE));
}

/// Takes `DOS\3`, `DOS3` and `0x444F5303` for the same.
pub(super) fn parse_dos_type(text: &str) -> Result<[u8; 4]> {
    let text = text.trim();
    let parsed = match (text.strip_prefix("0x"), text.split_at_checked(3)) {
        (Some(digits), _) => u32::from_str_radix(digits, 16).ok().map(u32::to_be_bytes),
        (_, Some((letters, last))) => {
            let last = last
                .trim_start_matches('\\')
                .parse()
                .ok()
                .or(last.bytes().next().filter(|_| last.len() == 1));
            letters.bytes().chain(last).collect::<Vec<_>>().try_into().ok()
        }
        _ => None,
    };
    parsed.ok_or_else(|| {
        Error::Invalid(format!("\"{text}\" is not a DOS type like DOS\\3 or 0x50465303"))
    })
}
