//! Finds the root block. Nothing points to it: it is where the volume's size says it must be.

use super::block::{Block, Head, Keyed};
use super::boot::{self, Boot};
use super::header::{Folder, Member};
use super::volume::{Shape, Volume};
use super::{DosType, name, root};
use crate::fs::Probe;
use crate::io::{Window, clamp};
use crate::layout::{Codec, Stored, Tag};
use crate::model::{Finding, Machine, Placement, Result, counted, size_label};

pub(crate) const BLOCK_SIZES: [u32; 7] = [512, 1024, 2048, 4096, 8192, 16_384, 32_768];

const BOOT_BLOCKS: u32 = 2;
/// The sizes of double- and high-density floppies, which have 80 cylinders.
pub(super) const FLOPPIES: [u64; 2] = [901_120, 1_802_240];
const MOST_FLOPPY_CYLINDERS: u64 = 84;
/// How far from the middle a root is looked for in a hardfile that was cut or padded.
const SEARCH_REACH: u64 = 64 << 20;

pub(crate) fn probe(window: &Window, placement: &Placement) -> Result<Probe> {
    if placement.machine.is_some_and(|machine| machine != Machine::Amiga) {
        return Ok(Probe::Unknown);
    }
    let boot = boot::read(window)?;
    let tag = boot.get(Boot::DOS_TYPE);
    let Some(dos_type) = DosType::from_tag(tag) else {
        return without_signature(window, placement, &boot);
    };
    let mut candidates = candidates(window, placement);
    candidates.dedup();
    let damaged = |bytes: &[u8]| root::looks_like_one(bytes) && root::has_right_slot_count(bytes);
    let found = match first_with(window, &candidates, root::is_sound)? {
        None => first_with(window, &candidates, damaged)?,
        sound => sound,
    };
    if let Some(shape) = found {
        return Ok(Probe::Mounted(Box::new(mount(window, dos_type, shape)?)));
    }
    if let (None, Some(shape)) = (placement.machine, search(window, placement)?) {
        let mut volume = mount(window, dos_type, shape)?;
        volume.read_only = Some(format!(
            "the image has {} but the volume was made for about {}, so it is truncated or padded",
            size_label(window.size()),
            size_label(shape.offset_of(Block(shape.blocks)))
        ));
        return Ok(Probe::Mounted(Box::new(volume)));
    }
    let reason = why_no_root(window, placement, &boot, candidates.first());
    Ok(Probe::Unreadable { format: Tag::show(&tag), reason })
}

fn mount(window: &Window, dos_type: DosType, shape: Shape) -> Result<Volume> {
    let mut volume = Volume::new(window, dos_type, shape);
    let root = volume.header(shape.root)?;
    volume.name = name::display(&root.name());
    if let Some(fault) = root.checksum_fault(Head::CHECKSUM, "root") {
        volume.read_only = Some(format!("it is damaged: {fault}"));
        volume.findings.push(fault);
    }
    Ok(volume)
}

/// The bytes in a cylinder of the geometry that WinUAE gives a hardfile.
pub(crate) fn hardfile_cylinder(size: u64, block_size: u64) -> u64 {
    let mut cylinder = 32 * block_size * if size >= 1000 << 20 { 16 } else { 1 };
    while size >= 1000 << 20 && size / cylinder >= 32_768 {
        cylinder *= 2;
    }
    cylinder
}

/// The shapes that the volume may have, the likeliest first.
fn candidates(window: &Window, placement: &Placement) -> Vec<Shape> {
    let size = window.size();
    let reserved = placement.reserved_blocks.unwrap_or(BOOT_BLOCKS).max(1);
    let declared = BLOCK_SIZES.into_iter().filter(|&it| placement.block_size == Some(it.into()));
    let block_sizes = declared.chain(BLOCK_SIZES);
    let whole = |block_size| Shape::new(size, block_size, reserved);
    if placement.machine.is_some() {
        let reserved_end = placement.reserved_end_blocks;
        return block_sizes
            .filter_map(whole)
            .map(|shape| Shape { reserved_end, ..shape })
            .collect();
    }
    // Floppies come a byte long, or some cylinders short or long, and their root stays put.
    let floppies = FLOPPIES.into_iter().filter(|floppy| size <= floppy / 80 * 100);
    let mut shapes: Vec<_> =
        floppies.filter_map(|floppy| Shape::new(floppy, 512, reserved)).collect();
    shapes.extend(whole(512));
    for block_size in block_sizes {
        let block = u64::from(block_size);
        let cylinders =
            [block, 32 * block, hardfile_cylinder(size, block), 16 * 63 * 512, 255 * 63 * 512];
        for reserved in [reserved, 1] {
            let rounded = cylinders.iter().map(|cylinder| size / cylinder * cylinder);
            shapes.extend(rounded.filter_map(|size| Shape::new(size, block_size, reserved)));
        }
    }
    shapes
}

fn first_with(
    window: &Window,
    shapes: &[Shape],
    is_root: impl Fn(&[u8]) -> bool,
) -> Result<Option<Shape>> {
    for &shape in shapes {
        let bytes = window.read_up_to(shape.offset_of(shape.root), shape.block_size)?;
        if bytes.len() == shape.block_size && is_root(&bytes) && !is_foreign(window, shape, &bytes)?
        {
            return Ok(Some(shape));
        }
    }
    Ok(None)
}

/// Whether a root is only part of a file, such as a floppy image that is stored on a hardfile.
/// Its own size must fit, or else one of its entries must name it as the parent.
fn is_foreign(window: &Window, shape: Shape, root: &[u8]) -> Result<bool> {
    let size = shape.offset_of(Block(shape.blocks));
    let floppy =
        FLOPPIES.contains(&size) && window.size() <= size / 80 * MOST_FLOPPY_CYLINDERS + 511;
    if floppy || size + shape.block_size as u64 > window.size() && size <= window.size() {
        return Ok(false);
    }
    let children: Vec<_> =
        Folder::SLOTS.get(root).into_iter().filter_map(Block::some).take(8).collect();
    for &child in &children {
        let bytes = window.read_up_to(shape.offset_of(child), shape.block_size)?;
        if Keyed::OWN_NUMBER.get(&bytes) == child && Member::PARENT.get(&bytes) == shape.root {
            return Ok(false);
        }
    }
    Ok(!children.is_empty())
}

/// Looks for a root away from the middle. Only one with an entry to vouch for it is believed.
fn search(window: &Window, placement: &Placement) -> Result<Option<Shape>> {
    const STEP: u64 = 1 << 20;
    if placement.machine.is_some() || FLOPPIES.contains(&window.size()) {
        return Ok(None);
    }
    let middle = window.size() / 2 / STEP * STEP;
    let range = middle.saturating_sub(SEARCH_REACH)..window.size().min(middle + SEARCH_REACH);
    for start in range.step_by(clamp(STEP)) {
        let chunk = window.read_up_to(start, clamp(STEP))?;
        for (offset, bytes) in (start..).step_by(512).zip(chunk.chunks_exact(512)) {
            let Some(shape) = Shape::new(2 * offset, 512, BOOT_BLOCKS) else { continue };
            if root::is_sound(bytes)
                && Folder::SLOTS.get(bytes).iter().any(|slot| slot.some().is_some())
                && !is_foreign(window, shape, bytes)?
            {
                return Ok(Some(shape));
            }
        }
    }
    Ok(None)
}

fn why_no_root(
    window: &Window,
    placement: &Placement,
    boot: &Stored,
    shape: Option<&Shape>,
) -> String {
    let bare = placement.machine.is_none();
    match shape {
        Some(shape) if !window.holds(shape.offset_of(shape.root), 512) => format!(
            "the image is truncated: it ends after {} of the volume, before the root block at {}",
            counted(window.present(), "byte"),
            shape.offset_of(shape.root)
        ),
        _ if bare && window.size() > 2 << 20 => {
            "it starts like an Amiga volume but has no root block in its middle, so it is \
             truncated, damaged or was never formatted"
                .into()
        }
        _ if bare && boot::is_bootable(boot) => {
            "it is a bootable Amiga disk with no file system, as games and demos with a loader of \
             their own are; it may run in an emulator, but it has no files to show"
                .into()
        }
        _ => "it has an Amiga signature but no file system: it was never formatted, is a game's \
              data disk, or has lost its root block"
            .into(),
    }
}

fn without_signature(window: &Window, placement: &Placement, boot: &Stored) -> Result<Probe> {
    let tag = boot.get(Boot::DOS_TYPE);
    let unreadable = |format: &str, reason: &str| {
        Ok(Probe::Unreadable { format: format.into(), reason: reason.into() })
    };
    match &tag {
        [b'P', b'F' | b'D', b'S', 0..4] | [b'A', b'F', b'S', 1] | b"muPF" | b"muAF" => {
            return unreadable(
                "PFS",
                "it holds the Professional File System, which Diskloupe does not read",
            );
        }
        [b'S', b'F', b'S', 0..4] => {
            return unreadable(
                "SFS",
                "it holds the Smart File System, which Diskloupe does not read",
            );
        }
        b"KICK" => {
            return unreadable(
                "Kickstart",
                "it is a Kickstart disk, which holds a ROM and no files",
            );
        }
        _ => {}
    }
    let floppy = FLOPPIES.into_iter().find(|&floppy| {
        let cylinders = 80..=MOST_FLOPPY_CYLINDERS;
        cylinders.into_iter().any(|count| window.size().abs_diff(floppy / 80 * count) <= 1)
    });
    let shape = floppy.filter(|_| placement.machine.is_none());
    let Some(shape) = shape.and_then(|size| Shape::new(size, 512, BOOT_BLOCKS)) else {
        return Ok(Probe::Unknown);
    };
    if first_with(window, &[shape], root::is_sound)?.is_some() {
        return Ok(Probe::Mounted(Box::new(salvage(window, shape, boot)?)));
    }
    let bytes = window.read(0, clamp(window.size()))?;
    if bytes.iter().all(|byte| Some(byte) == bytes.first()) {
        return Ok(Probe::Unknown);
    }
    unreadable(
        "NDOS",
        "it has the size of an Amiga floppy but no file system, as the data disks of games have",
    )
}

/// Mounts a floppy whose boot block was overwritten, as viruses did. Only the signature says
/// whether data blocks have a header, so the disk is searched for one that has.
fn salvage(window: &Window, shape: Shape, boot: &Stored) -> Result<Volume> {
    let bytes = window.read(0, clamp(window.size()))?;
    let old = bytes.chunks_exact(512).any(super::file::looks_like_old_data);
    let mut volume = mount(window, if old { DosType::OLD } else { DosType::FAST }, shape)?;
    let fault =
        Finding::damage(boot.place(Boot::DOS_TYPE), "the boot block has lost its signature");
    let fault = fault.values("DOS\\0 to DOS\\7", Tag::show(&boot.get(Boot::DOS_TYPE)));
    volume.read_only = Some(format!("it is damaged: {fault}"));
    volume.findings.push(fault);
    Ok(volume)
}
