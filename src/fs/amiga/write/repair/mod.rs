//! Repairs a volume: takes stock of all that can be read, and then writes every structure that
//! does not agree with that.

mod folder;
mod lost;
mod rebuild;
mod stock;

use super::Editor;
use super::allocator::Allocator;
use crate::fs::amiga::block::HEADER;
use crate::fs::amiga::boot::{self, Boot};
use crate::fs::amiga::volume::Volume;
use crate::fs::amiga::{DosType, check};
use crate::fs::mending::Log;
use crate::model::{Error, Findings, Job, Result, Timestamp};
use stock::Stock;

pub(in crate::fs::amiga) fn repair(
    volume: &Volume,
    now: Timestamp,
    job: Job,
) -> Result<Vec<String>> {
    let mut findings = Findings::default();
    let checked = check::volume(volume, &mut findings, job);
    findings.absorb(checked)?;
    let is_damaged = findings.first_damage().is_some();
    let mut log = Log::default();
    let stock = Stock::take(volume, &mut log, job)?;
    // Blocks that are marked as used on a sound disk may be a game's own, so they are left alone.
    if !is_damaged && volume.typed_blocks(&stock.unreached, &[HEADER], job)?.is_empty() {
        return Ok(Vec::new());
    }
    if volume.present_blocks() < volume.shape.blocks
        || (volume.read_only.is_some() && volume.findings.is_empty())
    {
        return Err(Error::Invalid(
            "the image is truncated or padded, so only a complete copy would help".into(),
        ));
    }

    let mut boot = boot::read(&volume.window)?;
    if DosType::from_tag(boot.get(Boot::DOS_TYPE)).is_none() {
        boot.set(Boot::DOS_TYPE, volume.dos_type.tag());
        volume.window.write(0, boot.bytes)?;
        log.say(format!("Write the signature of {} into the boot block.", volume.dos_type));
    }
    let old_bitmap = Findings::default().absorb(volume.bitmap_blocks())?;
    let allocator = Allocator::rebuilt(volume, stock.used.clone(), old_bitmap)?;
    let mut editor = Editor::with(volume, allocator, now);
    editor.rebuild(stock, &mut log, job)?;
    log.say("Rebuild the bitmap from the blocks that are really in use.");
    Ok(log.into_sentences())
}
