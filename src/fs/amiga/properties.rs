//! What users can see and set of an entry or the volume.

use super::block::Block;
use super::boot;
use super::file::runs;
use super::header::{Header, Kind, Member};
use super::locate::{BOOT_BLOCKS, FLOPPIES};
use super::root::Root;
use super::volume::Volume;
use crate::model::{Action, Entry, Findings, Property, Protection, Result, Value, counted};

pub(super) const NAME: &str = "name";
pub(super) const MODIFIED: &str = "modified";
pub(super) const COMMENT: &str = "comment";
pub(super) const PROTECTION: &str = "protection";
pub(super) const INSTALL: &str = "install-boot-block";

pub(super) fn of(volume: &Volume, entry: &Entry) -> Result<Vec<Property>> {
    let header = volume.header_of(entry)?;
    if header.kind == Kind::Root {
        return of_volume(volume, &header);
    }
    let comment = crate::model::latin1(&volume.comment(&header, &mut Findings::default())?);
    let labels = Protection::FLAGS.into_iter().map(|(_, label)| label);
    let mut properties = vec![
        Property::editable(MODIFIED, "Date", Value::Date(header.date())),
        Property::editable(
            PROTECTION,
            "Protection",
            Value::flags(labels.zip(header.protection().flags())),
        ),
        Property::editable(COMMENT, "Comment", Value::Text(comment)),
    ];
    let (user, group) = (header.get(Member::USER), header.get(Member::GROUP));
    if (user, group) != (0, 0) {
        properties.push(Property::text("Owner", format!("user {user}, group {group}")));
    }
    properties.push(Property::text("Header block", header.number));
    if header.kind == Kind::File {
        let data = volume.file_blocks(&header, &mut Findings::default())?.data;
        properties.push(Property::text("Data blocks", describe_blocks(&data)));
    }
    Ok(properties)
}

pub(super) fn describe_blocks(blocks: &[Block]) -> String {
    let describe = |(first, count): (Block, u64)| match count {
        1 => first.to_string(),
        _ => format!("{first}–{}", u64::from(first.0) + count - 1),
    };
    match runs(blocks).count() as u64 {
        0 => "none".into(),
        1..=4 => runs(blocks).map(describe).collect::<Vec<_>>().join(", "),
        pieces => format!("{} in {}", blocks.len(), counted(pieces, "piece")),
    }
}

fn of_volume(volume: &Volume, root: &Header) -> Result<Vec<Property>> {
    let mut properties = vec![
        Property::editable(NAME, "Volume name", Value::Text(root.shown_name())),
        Property::editable(MODIFIED, "Date", Value::Date(root.date())),
        Property::fixed("Formatted", Value::Date(root.get(Root::CREATED).timestamp())),
        Property::text("Root block", root.number),
    ];
    if is_floppy(volume) {
        let boot = boot::read(&volume.window)?;
        let state = match (boot::is_bootable(&boot), boot::has_code(&boot)) {
            (true, _) => "Bootable",
            (false, true) => "Not bootable: its checksum does not match",
            (false, false) => "Not bootable: it holds no code",
        };
        properties.push(Property::text("Boot block", state));
    }
    Ok(properties)
}

/// A hard disk starts through its partition table, and its boot blocks are not run.
pub(super) fn is_floppy(volume: &Volume) -> bool {
    let size = volume.shape.size();
    volume.shape.block_size == 512
        && volume.shape.reserved == BOOT_BLOCKS
        && FLOPPIES.contains(&size)
}

pub(super) fn actions(volume: &Volume, entry: &Entry) -> Vec<Action> {
    if Block::of(entry) != volume.shape.root || !is_floppy(volume) {
        return Vec::new();
    }
    vec![Action {
        key: INSTALL.into(),
        label: "Install a boot block".into(),
        description:
            "Makes the floppy start AmigaDOS, which then runs S/Startup-Sequence. Any code \
                      that is in the boot block now, such as a game's loader, is replaced."
                .into(),
    }]
}
