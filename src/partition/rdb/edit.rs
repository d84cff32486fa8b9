//! Changes the partitions and the drive's description.

use super::blocks::{BOOTABLE, FileSystemHeader, NO_MOUNT, Partition, RigidDisk};
use super::create::{MOST_CYLINDERS, describe_partition};
use super::drive::Drive;
use super::{handlers, start_up};
use crate::io::Window;
use crate::layout::{Codec, Field, Stored, Tag, Text, U32};
use crate::model::{
    Charset, Error, Input, Operation, Region, Result, StartUpStep, Values, latin1, size_label,
};
use crate::partition::{Brought, Editor, Filling, Space, Table};
use std::ops::Range;

const MOST_PARTITIONS: usize = 64;
const NUMBERS: [(&str, Field<U32>); 3] = [
    ("buffers", Partition::BUFFERS),
    ("mask", Partition::MASK),
    ("max-transfer", Partition::MAX_TRANSFER),
];
const IDENTITY: [(&str, &str, Field<Text>); 3] = [
    ("vendor", "Vendor", RigidDisk::DISK_VENDOR),
    ("product", "Product", RigidDisk::DISK_PRODUCT),
    ("revision", "Revision", RigidDisk::DISK_REVISION),
];
const IDENTITY_IS_VALID: u32 = 0x10;
/// The length of an environment vector that reaches the DOS type.
const WITH_DOS_TYPE: u32 = 16;

pub(super) fn open(disk: &Window) -> Result<Box<dyn Editor>> {
    Ok(Box::new(Drive::read(disk)?))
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

impl Drive {
    fn cylinder(&self) -> u64 {
        (u64::from(self.rigid.get(RigidDisk::HEADS))
            * u64::from(self.rigid.get(RigidDisk::SECTORS)))
        .saturating_mul(self.block_size)
    }

    fn block_of(&self, partition: &Region) -> Result<Stored> {
        let block = self.partitions.iter().find(|it| it.offset == partition.placement.entry);
        block.cloned().ok_or_else(|| Error::NotFound { path: partition.name.clone() })
    }

    fn encode_name(&self, name: &str, own: Option<u64>) -> Result<Vec<u8>> {
        let fits = |bytes: &Vec<u8>| {
            (1..=30).contains(&bytes.len())
                && bytes.iter().all(|byte| *byte >= b' ' && !b":/".contains(byte))
        };
        let refusal = || {
            Error::Invalid(format!(
                "\"{name}\" is not a device name: that has 1 to 30 Latin-1 characters, and no \":\" or \"/\""
            ))
        };
        let bytes = Charset::Latin1.encode(name).ok().filter(fits).ok_or_else(refusal)?;
        if self.partitions.iter().any(|it| {
            Some(it.offset) != own && it.get(Partition::DRIVE_NAME).eq_ignore_ascii_case(&bytes)
        }) {
            return Err(Error::Invalid(format!("another partition is called {name}")));
        }
        Ok(bytes)
    }
}

fn set_dos_type(block: &mut Stored, tag: [u8; 4]) {
    block.set(Partition::DOS_TYPE, tag);
    block.set(Partition::TABLE_SIZE, block.get(Partition::TABLE_SIZE).max(WITH_DOS_TYPE));
}

fn set_filling(block: &mut Stored, filling: Filling) -> Result<()> {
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

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl Editor for Drive {
    fn space(&self) -> Result<Space> {
        let unit = Some(self.cylinder()).filter(|it| (1..1 << 32).contains(it));
        let unit = unit.ok_or_else(|| {
            Error::Invalid(
                "the drive's geometry makes no sense, so partitions cannot be placed on it".into(),
            )
        })?;
        let table = (u64::from(
            self.rigid.get(RigidDisk::HIGHEST_USED_BLOCK).max(self.number(&self.rigid)),
        ) + 1)
            * self.block_size;
        let start = (u64::from(self.rigid.get(RigidDisk::LOW_CYLINDER)) * unit)
            .max(table.next_multiple_of(unit));
        let end = ((u64::from(self.rigid.get(RigidDisk::HIGH_CYLINDER)) + 1).saturating_mul(unit))
            .min(self.disk.size() / unit * unit);
        Ok(Space { usable: start..end, unit })
    }

    fn next_name(&self) -> Option<String> {
        (0..=MOST_PARTITIONS)
            .map(|number| format!("DH{number}"))
            .find(|name| self.encode_name(name, None).is_ok())
            .or(Some(String::new()))
    }

    /// A volume's root lies in its exact middle, so an imported one must keep its size. If that is
    /// no whole number of the drive's cylinders, the partition gets smaller ones of its own.
    fn add(&mut self, bytes: Range<u64>, name: &str, filling: Filling) -> Result<()> {
        if self.partitions.len() >= MOST_PARTITIONS {
            return Err(Error::Invalid(format!(
                "the disk has {MOST_PARTITIONS} partitions, which is the limit"
            )));
        }
        let (name, cylinder) = (
            self.encode_name(name, None)?,
            common_divisor(self.cylinder(), bytes.end - bytes.start),
        );
        let track = if cylinder == self.cylinder() {
            (self.rigid.get(RigidDisk::HEADS), self.rigid.get(RigidDisk::SECTORS))
        } else {
            (1, u32::try_from(cylinder / self.block_size).unwrap_or(1))
        };
        let mut list = self.partitions.clone();
        for mut block in self.allocate(*b"PART", 1, "a partition")? {
            describe_partition(
                &mut block.bytes,
                track,
                u32::try_from(self.block_size).unwrap_or(512),
                &bytes,
            );
            block.set(Partition::DRIVE_NAME, name.clone());
            block.set(Partition::FLAGS, if list.is_empty() { BOOTABLE } else { 0 });
            set_filling(&mut block, filling)?;
            list.push(block);
        }
        self.store_list_at(RigidDisk::PARTITION_LIST, &list)
    }

    fn delete(&mut self, partition: &Region) -> Result<()> {
        let (gone, mut list) = (self.block_of(partition)?, self.partitions.clone());
        list.retain(|it| it.offset != gone.offset);
        self.release(&gone)?;
        self.store_list_at(RigidDisk::PARTITION_LIST, &list)
    }

    fn refill(&mut self, partition: &Region, filling: Filling) -> Result<()> {
        let mut block = self.block_of(partition)?;
        set_filling(&mut block, filling)?;
        self.store(block)
    }

    fn rename(&mut self, partition: &Region, name: &str) -> Result<()> {
        let mut block = self.block_of(partition)?;
        block.set(Partition::DRIVE_NAME, self.encode_name(name, Some(block.offset))?);
        self.store(block)
    }

    fn settings(&self, partition: &Region) -> Vec<Input> {
        let Ok(block) = self.block_of(partition) else { return Vec::new() };
        let (flags, hex) = (block.get(Partition::FLAGS), |field: Field<U32>| {
            format!("0x{:08X}", block.get(field))
        });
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
                &partition.type_name,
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

    fn configure(&mut self, partition: &Region, values: &Values) -> Result<()> {
        let mut block = self.block_of(partition)?;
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
            set_dos_type(&mut block, parse_dos_type(values.text("dos-type"))?);
        }
        self.store(block)
    }

    fn round_size(&self, size: u64) -> Result<u64> {
        let (unit, most) = (self.space()?.unit, self.space()?.unit * MOST_CYLINDERS);
        let refusal = || {
            Error::Invalid(format!(
                "with its geometry the drive can have {} at most, since AmigaOS counts to 65,535 cylinders",
                size_label(most)
            ))
        };
        size.checked_next_multiple_of(unit).filter(|&size| size <= most).ok_or_else(refusal)
    }

    fn grow(&mut self) -> Result<()> {
        let (old, new) = (
            self.rigid.get(RigidDisk::CYLINDERS),
            u32::try_from(self.disk.size() / self.space()?.unit).unwrap_or(0),
        );
        for field in [
            RigidDisk::CYLINDERS,
            RigidDisk::PARKING_CYLINDER,
            RigidDisk::WRITE_PRECOMPENSATION,
            RigidDisk::REDUCED_WRITE,
        ] {
            if self.rigid.get(field) == old {
                self.rigid.set(field, new);
            }
        }
        self.rigid.set(RigidDisk::HIGH_CYLINDER, new.saturating_sub(1));
        self.store(self.rigid.clone())
    }

    fn operations(&self) -> Vec<Operation> {
        let inputs = IDENTITY.map(|(key, label, field)| {
            Input::text(
                key,
                label,
                latin1(&self.rigid.get(field)),
                &format!("Up to {} characters.", field.range(512).len()),
            )
        });
        let identity = Operation::new(
            "identity",
            "Drive identity",
            "The name that partitioning tools show for the drive.",
            inputs.into(),
        );
        [identity].into_iter().chain(handlers::operations(self)).collect()
    }

    fn operate(&mut self, key: &str, values: &Values, brought: Brought) -> Result<()> {
        if key != "identity" {
            return handlers::operate(self, key, values, brought);
        }
        for (key, _, field) in IDENTITY {
            let (text, most) = (values.text(key), field.range(512).len());
            let bytes = Charset::Latin1.encode(text).ok().filter(|bytes| bytes.len() <= most);
            self.rigid.set(
                field,
                bytes.ok_or_else(|| {
                    Error::Invalid(format!(
                        "the {key} \"{text}\" must be up to {most} Latin-1 characters"
                    ))
                })?,
            );
        }
        self.rigid.set(RigidDisk::FLAGS, self.rigid.get(RigidDisk::FLAGS) | IDENTITY_IS_VALID);
        self.store(self.rigid.clone())
    }

    fn export(&self, values: &Values) -> Result<(String, Vec<u8>)> {
        handlers::export(self, values)
    }

    fn start_up(&self, table: &Table) -> Result<(Vec<StartUpStep>, Option<u32>)> {
        Ok(start_up::steps(self, table))
    }

    /// Writing every list anew, as far as it could be read, ends each at its broken link.
    fn repair(&mut self) -> Result<Vec<String>> {
        let mut headers = Vec::new();
        for handler in &self.handlers {
            let mut header = handler.header.clone();
            header.set(FileSystemHeader::CODE, self.store_list(&handler.code)?);
            headers.push(header);
        }
        self.rigid.set(RigidDisk::BLOCK_BYTES, u32::try_from(self.block_size).unwrap_or(512));
        self.store_list_at(RigidDisk::FILE_SYSTEM_LIST, &headers)?;
        self.store_list_at(RigidDisk::PARTITION_LIST, &self.partitions.clone())?;
        self.store_list_at(RigidDisk::DRIVE_INIT, &self.start_up_code.clone())?;
        self.store_list_at(RigidDisk::BAD_BLOCK_LIST, &self.bad_blocks.clone())?;
        let names: Vec<_> =
            headers.iter().map(|it| Tag::show(&it.get(FileSystemHeader::DOS_TYPE))).collect();
        let caution = (!names.is_empty()).then(|| {
            format!(" If the fault was in a handler ({}), add that again.", names.join(", "))
        });
        Ok(vec![format!(
            "Give the partition table fresh checksums, and end each of its lists at its last good block.{}",
            caution.unwrap_or_default()
        )])
    }
}
