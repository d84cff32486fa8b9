//! Holds a folder's cache against its hash chains.

use crate::fs::amiga::block::Loaded;
use crate::fs::amiga::dircache::{self, CacheBlock, CacheRecord};
use crate::fs::amiga::header::{Folder, Header, Kind};
use crate::fs::amiga::name;
use crate::fs::amiga::volume::Volume;
use crate::model::{Finding, Findings, Result};
use std::collections::BTreeMap;

/// An Amiga lists a folder from its cache, so a missing or surplus record is damage. A stale size
/// or date only makes the listing a little wrong.
pub(super) fn check(
    volume: &Volume,
    folder: &Header,
    blocks: &[Loaded],
    children: &[(usize, Header)],
    findings: &mut Findings,
) -> Result<()> {
    let mut uncached: BTreeMap<_, _> = children.iter().map(|(_, it)| (it.number, it)).collect();
    let mut stale = None;
    for block in blocks {
        let mut start = block.place(CacheBlock::RECORDS).start;
        for record in findings.absorb(dircache::records(block))?.unwrap_or_default() {
            let place = start..start + record.len() as u64;
            start = place.end;
            let cached = CacheRecord::NAME.get(&record);
            let same_name = |it: &&Header| volume.hash(&it.name()) == volume.hash(&cached);
            let shown = name::display(&cached);
            match uncached.remove(&CacheRecord::HEADER.get(&record)).filter(same_name) {
                None => {
                    let message = format!(
                        "the directory cache lists \"{shown}\", which is not in the folder"
                    );
                    findings.push(Finding::damage(place, message));
                }
                Some(header) if is_stale(&record, header) => {
                    let message = format!("the directory cache is out of date for \"{shown}\"");
                    stale.get_or_insert(Finding::oddity(place, message));
                }
                Some(_) => {}
            }
        }
    }
    findings.extend(stale);
    for header in uncached.values() {
        let message = format!("the directory cache lacks \"{}\"", header.shown_name());
        findings.push(Finding::damage(folder.place(Folder::CACHE), message));
    }
    if blocks.is_empty() && children.is_empty() {
        findings.push(Finding::oddity(
            folder.place(Folder::CACHE),
            "the empty folder has no directory cache",
        ));
    }
    Ok(())
}

/// The Amiga itself lets the records of folders and links fall behind, so only files count.
fn is_stale(record: &[u8], header: &Header) -> bool {
    let fresh = dircache::record_for(header);
    header.kind == Kind::File
        && [CacheRecord::SIZE, CacheRecord::PROTECTION]
            .iter()
            .any(|it| it.get(record) != it.get(&fresh))
}
