//! Holds the bitmap against the blocks that are really in use.

use crate::fs::amiga::bitmap::BlockSet;
use crate::fs::amiga::block::{Block, Loaded};
use crate::fs::amiga::root::{BITMAP_VALID, LongNameRoot, Root};
use crate::fs::amiga::volume::Volume;
use crate::model::{Finding, Findings, Result, Severity, counted};

pub(super) fn check(
    volume: &Volume,
    root: &Loaded,
    mut used: BlockSet,
    findings: &mut Findings,
) -> Result<()> {
    let flag = root.get(Root::BITMAP_FLAG);
    if flag != BITMAP_VALID {
        let message =
            "the bitmap is marked as not valid; the first edit rebuilds it, as an Amiga would";
        findings.push(
            Finding::oddity(root.place(Root::BITMAP_FLAG), message).values(BITMAP_VALID, flag),
        );
        return Ok(());
    }
    let bitmap = volume.bitmap_blocks()?;
    for block in bitmap.all() {
        if !used.set(block, true) {
            let message =
                format!("block {block} is both part of the bitmap and of a file or folder");
            findings.push(Finding::damage(volume.place_of(block, 1), message));
        }
    }
    let free = volume.read_bitmap(&bitmap.pages, findings)?;

    let endangered = used.combined(&free, |used, free| used & free);
    let wrong = "in use but marked as free, so new files would overwrite data";
    findings.extend(summary(volume, &endangered, Severity::Damage, wrong));
    let leaked = used.combined(&free, |used, free| !used & !free);
    let wrong = "marked as used without belonging to any file, which only wastes space";
    findings.extend(summary(volume, &leaked, Severity::Oddity, wrong));

    if volume.dos_type.has_long_names() {
        let marked = volume.count_used(&free);
        let wrong = "misstates the number of used blocks";
        findings.extend(root.mismatch(LongNameRoot::USED_BLOCKS, marked, Severity::Oddity, wrong));
    }
    Ok(())
}

/// One finding for all the blocks of a set, placed at their first run.
fn summary(volume: &Volume, blocks: &BlockSet, severity: Severity, wrong: &str) -> Option<Finding> {
    let range = match severity {
        Severity::Damage => volume.mapped_blocks(),
        Severity::Oddity => volume.usable_blocks(),
    };
    let first = blocks.members_in(range.clone()).next()?;
    let run_end =
        (first.0..range.end).find(|&block| !blocks.contains(Block(block))).unwrap_or(range.end);
    let subject = match blocks.count_in(range) {
        1 => format!("block {first} is"),
        count => format!("{}, the first of them {first}, are", counted(count, "block")),
    };
    let place = volume.place_of(first, run_end - first.0);
    Some(Finding::damage(place, format!("{subject} {wrong}")).graded(severity))
}
