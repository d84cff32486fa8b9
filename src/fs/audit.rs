//! The check of a file system that is only read: everything can be reached, no byte has two
//! owners, and nothing in use is marked as free.

use super::FileSystem;
use crate::model::{Arrange, Entry, EntryKind, Finding, Findings, Fork, Job, Result, join_path};
use std::collections::HashSet;
use std::ops::Range;

/// Paths in findings stop growing here, since a damaged volume can nest without end.
const LONGEST_PATH: usize = 1024;

/// `identity` is the same for the names of one file. No sound volume has more than `most_pieces`
/// stretches in use.
pub(super) fn audit(
    fs: &dyn FileSystem,
    identity: fn(&Entry) -> u64,
    most_pieces: u64,
    findings: &mut Findings,
    job: Job,
) -> Result<()> {
    let (mut waiting, mut seen) = (vec![(String::new(), fs.root()?)], HashSet::new());
    let (mut paths, mut used) = (Vec::new(), Vec::new());
    while let Some((path, entry)) = waiting.pop() {
        job.step(paths.len() as u64, 0)?;
        let is_folder = entry.kind == EntryKind::Dir;
        if !seen.insert(identity(&entry)) {
            if is_folder {
                let fault = Finding::damage(0..0, "the folder is inside itself, or in two places");
                findings.push(Finding { path: Some(path), ..fault });
            }
            continue;
        }
        let examine = |findings: &mut Findings| -> Result<()> {
            for fork in [Fork::Data, Fork::Resource].into_iter().filter(|_| entry.size.is_some()) {
                let read = fs.read(&entry, fork, findings);
                findings.absorb(read)?;
            }
            let claims = findings.absorb(fs.claims(&entry))?.unwrap_or_default();
            let own = claims.into_iter().filter(|it| !it.borrowed && !it.bytes.is_empty());
            used.extend(own.map(|claim| (claim.bytes, paths.len())));
            if is_folder {
                let listed = fs.list(&entry, findings);
                let parent = if path.len() > LONGEST_PATH { "…" } else { &path };
                let children = findings.absorb(listed)?.into_iter().flatten();
                waiting.extend(children.map(|it| (join_path(parent, &it.name), it)));
            }
            Ok(())
        };
        findings.about(|| path.clone(), examine)?;
        paths.push(path);
        if used.len() as u64 > most_pieces {
            findings.push(Finding::damage(0..0, "the files claim more blocks than the volume has"));
            break;
        }
    }
    let free = findings.absorb(fs.marked_free())?.unwrap_or_default();
    compare(used, &free, |bytes, owner, message| {
        findings
            .push(Finding { path: paths.get(owner).cloned(), ..Finding::damage(bytes, message) });
    });
    Ok(())
}

fn compare(
    mut used: Vec<(Range<u64>, usize)>,
    free: &[Range<u64>],
    mut report: impl FnMut(Range<u64>, usize, &str),
) {
    used.arrange(|(bytes, _)| bytes.start);
    let mut end = 0;
    for (bytes, owner) in used {
        if bytes.start < end {
            report(bytes.start..end.min(bytes.end), owner, "these bytes have two owners");
        }
        end = end.max(bytes.end);
        let next = free.get(free.partition_point(|it| it.end <= bytes.start));
        if let Some(free) = next.filter(|it| it.start < bytes.end) {
            let shared = free.start.max(bytes.start)..free.end.min(bytes.end);
            report(shared, owner, "these bytes are in use, but marked as free");
        }
    }
}

/// Adds the blocks whose bit is `free`. The first of `bits`, from the top of each byte, stands for
/// the block at the start of `area`, and bits past its end stand for nothing.
pub(super) fn add_free(
    ranges: &mut Vec<Range<u64>>,
    bits: &[u8],
    free: bool,
    area: Range<u64>,
    block_size: u64,
) {
    let mut start = area.start;
    let mut add = |blocks: u64, is_free: bool| {
        let end = start.saturating_add(blocks * block_size).min(area.end);
        match ranges.last_mut() {
            _ if !is_free || start >= end => {}
            Some(last) if last.end == start => last.end = end,
            _ => ranges.push(start..end),
        }
        start = end;
    };
    for run in bits.chunk_by(|a, b| a == b) {
        match run {
            [byte @ (0x00 | 0xFF), ..] => add(8 * run.len() as u64, (*byte != 0) == free),
            _ => run
                .iter()
                .for_each(|byte| (0..8).for_each(|bit| add(1, (byte << bit & 0x80 != 0) == free))),
        }
    }
}
