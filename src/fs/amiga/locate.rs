//! Finds the root block. Nothing points to it: it is where the volume's size says it must be.

use super::block::{Block, Keyed};
use super::header::{Folder, Member};
use super::root;
use super::volume::Shape;
use crate::io::{Window, clamp};
use crate::model::{Placement, Result};
use std::ops::RangeInclusive;

pub(crate) const BLOCK_SIZES: [u32; 7] = [512, 1024, 2048, 4096, 8192, 16_384, 32_768];

pub(super) const BOOT_BLOCKS: u32 = 2;
/// The sizes of double- and high-density floppies, which have 80 cylinders.
pub(super) const FLOPPIES: [u64; 2] = [901_120, 1_802_240];
const FEWEST_FLOPPY_CYLINDERS: u64 = 78;
pub(super) const MOST_FLOPPY_CYLINDERS: u64 = 84;
/// How far from the middle a root is looked for in a hardfile that was cut or padded.
const SEARCH_REACH: u64 = 64 << 20;

/// The bytes in a cylinder of the geometry that WinUAE gives a hardfile.
pub(crate) fn hardfile_cylinder(size: u64, block_size: u64) -> u64 {
    let mut cylinder = 32 * block_size * if size >= 1000 << 20 { 16 } else { 1 };
    while size >= 1000 << 20 && size / cylinder >= 32_768 {
        cylinder *= 2;
    }
    cylinder
}

/// The shapes that the volume may have, the likeliest first.
pub(super) fn candidates(window: &Window, placement: &Placement) -> Vec<Shape> {
    let size = window.size();
    let reserved = placement.reserved_blocks.unwrap_or(BOOT_BLOCKS).max(1);
    let declared = BLOCK_SIZES.into_iter().filter(|&it| placement.block_size == Some(it.into()));
    let block_sizes = declared.chain(BLOCK_SIZES);
    let whole = |block_size| Shape::new(size, block_size, reserved);
    if placement.machine.is_some() {
        let reserved_end = placement.reserved_end_blocks;
        return block_sizes
            .filter_map(whole)
            .flat_map(|shape| with_early_root(Shape { reserved_end, ..shape }))
            .collect();
    }
    // Floppies come a byte long, or some cylinders short or long, and their root stays put.
    let floppies = FLOPPIES.into_iter().filter(|floppy| size <= floppy / 80 * 100);
    let mut shapes: Vec<_> =
        floppies.filter_map(|floppy| Shape::new(floppy, 512, reserved)).collect();
    shapes.extend(whole(512).into_iter().flat_map(with_early_root));
    for block_size in block_sizes {
        let block = u64::from(block_size);
        let cylinders =
            [block, 32 * block, hardfile_cylinder(size, block), 16 * 63 * 512, 255 * 63 * 512];
        for reserved in [reserved, 1] {
            let rounded = cylinders.iter().map(|cylinder| size / cylinder * cylinder);
            shapes.extend(rounded.filter_map(|size| Shape::new(size, block_size, reserved)));
        }
    }
    shapes.dedup();
    shapes
}

/// With an odd number of blocks, amitools rounds the middle down where AmigaOS rounds it up.
fn with_early_root(shape: Shape) -> impl Iterator<Item = Shape> {
    let early = Shape { root: Block(shape.blocks / 2), ..shape };
    [shape].into_iter().chain((shape.reserved == BOOT_BLOCKS && early != shape).then_some(early))
}

/// The first of these shapes that has a root. Without a partition table to give the size, a root
/// may be part of a file, such as a stored floppy image, so one that an entry vouches for wins.
pub(super) fn first_with(
    window: &Window,
    placement: &Placement,
    shapes: &[Shape],
    is_root: impl Fn(&[u8]) -> bool,
) -> Result<Option<Shape>> {
    let mut unproven = None;
    for &shape in shapes {
        let bytes = window.read_up_to(shape.offset_of(shape.root), shape.block_size)?;
        if bytes.len() < shape.block_size || !is_root(&bytes) {
            continue;
        }
        if placement.machine.is_some() || is_vouched_for(window, shape, &bytes)? {
            return Ok(Some(shape));
        }
        if entries(&bytes).next().is_none() || fills(window, shape) {
            unproven.get_or_insert(shape);
        }
    }
    Ok(unproven)
}

/// Whether a volume of this shape is all of the image, or as much as a floppy's is.
fn fills(window: &Window, shape: Shape) -> bool {
    let size = shape.size();
    if FLOPPIES.contains(&size) {
        window.size() <= *floppy_sizes(size).end()
    } else {
        (size..size + shape.block_size as u64).contains(&window.size())
    }
}

/// The sizes that images of a floppy come in.
pub(super) fn floppy_sizes(floppy: u64) -> RangeInclusive<u64> {
    floppy / 80 * FEWEST_FLOPPY_CYLINDERS..=floppy / 80 * MOST_FLOPPY_CYLINDERS + 511
}

fn entries(root: &[u8]) -> impl Iterator<Item = Block> {
    Folder::SLOTS.get(root).into_iter().filter_map(Block::some)
}

/// Whether one of a root's first entries is where it should be, and names it as the parent.
fn is_vouched_for(window: &Window, shape: Shape, root: &[u8]) -> Result<bool> {
    for child in entries(root).take(8) {
        let bytes = window.read_up_to(shape.offset_of(child), shape.block_size)?;
        if Keyed::OWN_NUMBER.get(&bytes) == child && Member::PARENT.get(&bytes) == shape.root {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Looks for a root away from the middle. Only one with an entry to vouch for it is believed.
pub(super) fn search(window: &Window, placement: &Placement) -> Result<Option<Shape>> {
    const STEP: u64 = 1 << 20;
    if placement.machine.is_some() || FLOPPIES.contains(&window.size()) {
        return Ok(None);
    }
    let middle = window.size() / 2 / STEP * STEP;
    let range = middle.saturating_sub(SEARCH_REACH)..window.size().min(middle + SEARCH_REACH);
    for start in range.step_by(clamp(STEP)) {
        let chunk = window.read_up_to(start, clamp(STEP))?;
        for block_size in BLOCK_SIZES {
            let offsets = (start..).step_by(block_size as usize);
            for (offset, bytes) in offsets.zip(chunk.chunks_exact(block_size as usize)) {
                if root::is_sound(bytes)
                    && let Some(shape) = Shape::new(2 * offset, block_size, BOOT_BLOCKS)
                    && is_vouched_for(window, shape, bytes)?
                {
                    return Ok(Some(shape));
                }
            }
        }
    }
    Ok(None)
}
