//! Tells the inspector what each sector is.

use super::ROOT;
use super::structures::{FileEntry, INFO_SIZE, OFFSET, VolumeInfo};
use super::volume::{FIRST_BLOCK, Volume};
use crate::fs::Anatomy;
use crate::layout::{DecodedField, Record, Structure};
use crate::macintosh::{self, BootBlocks};
use crate::model::{Claim, Entry, Findings, Fork, Grid, Purpose, Result, coalesce};
use std::collections::HashSet;
use std::ops::Range;

const BOOT: &str = "Boot blocks";
const INFO: &str = "Volume information";
const MAP: &str = "Block map";
const DIRECTORY: &str = "Directory";

impl Volume {
    fn place_of(&self, block: u16) -> Range<u64> {
        let start = self.grid().blocks.start
            + u64::from(block.saturating_sub(FIRST_BLOCK)) * self.block_size();
        start..start + self.block_size()
    }

    fn numbers(&self) -> Range<u16> {
        FIRST_BLOCK..FIRST_BLOCK + self.info.get(VolumeInfo::BLOCKS)
    }

    /// Two entries share three bytes.
    fn map_fields(&self, start: u64) -> impl Iterator<Item = DecodedField> {
        (start..).step_by(3).zip(self.numbers().step_by(2)).map(|(offset, block)| {
            let show = |block| match self.successor(block) {
                None | Some(0) => "free".into(),
                Some(1) => "last".into(),
                Some(next) => format!("next is {next}"),
            };
            let meaning =
                "12 bits for each block: the next of its fork, 1 at the end, or 0 if it is free.";
            DecodedField::new(
                MAP,
                format!("blocks {block} and {}", block + 1),
                offset..offset + 3,
                format!("{}; {}", show(block), show(block + 1)),
                meaning,
            )
        })
    }
}

impl Anatomy for Volume {
    fn grid(&self) -> Grid {
        let start =
            self.window.absolute(u64::from(self.info.get(VolumeInfo::FIRST_BLOCK_SECTOR)) * 512);
        let blocks = start..start + self.numbers().len() as u64 * self.block_size();
        Grid {
            unit: 512,
            noun: "allocation block",
            blocks,
            first_number: FIRST_BLOCK.into(),
            floppy: macintosh::floppy_of_size(self.window.size()),
        }
    }

    fn claims(&self, entry: &Entry) -> Result<Vec<Claim>> {
        if entry.node.id == ROOT {
            let at = |bytes: Range<u64>, purpose, what| {
                Claim::new(
                    self.window.absolute(bytes.start)..self.window.absolute(bytes.end),
                    purpose,
                    what,
                )
            };
            let [directory, length] = [VolumeInfo::DIRECTORY_START, VolumeInfo::DIRECTORY_SECTORS]
                .map(|it| u64::from(self.info.get(it)) * 512);
            let map = OFFSET + INFO_SIZE as u64;
            return Ok(vec![
                at(0..OFFSET, Purpose::Boot, BOOT),
                at(OFFSET..map, Purpose::Volume, INFO),
                at(
                    map..map + self.numbers().len().div_ceil(2) as u64 * 3,
                    Purpose::Allocation,
                    MAP,
                ),
                at(directory..directory + length, Purpose::Folder, DIRECTORY),
            ]);
        }
        let file = self.file(entry)?;
        let mut claims = vec![Claim::borrowed(file.range(), "Directory entry")];
        for (fork, purpose, what, length) in [
            (Fork::Data, Purpose::Data, "Data fork", entry.size),
            (Fork::Resource, Purpose::Resource, "Resource fork", entry.resource_size),
        ] {
            let blocks = self.chain(file, fork, &mut HashSet::new(), &mut Findings::default());
            claims.extend(Claim::pieces(
                coalesce(blocks.into_iter().map(|it| self.place_of(it))),
                purpose,
                what,
                length.unwrap_or(0),
            ));
        }
        Ok(claims)
    }

    fn marked_free(&self) -> Result<Vec<Range<u64>>> {
        Ok(coalesce(
            self.numbers().filter(|&it| self.successor(it) == Some(0)).map(|it| self.place_of(it)),
        ))
    }

    fn explain(&self, claim: &Claim, unit: Range<u64>) -> Result<Vec<Record>> {
        Ok(match claim.what {
            BOOT => vec![self.window.stored(0, 1024)?.record(BOOT, &[BootBlocks::FIELDS])],
            INFO => vec![self.info.record(INFO, &[VolumeInfo::FIELDS])],
            MAP => {
                vec![Record::of(MAP, self.map_fields(claim.bytes.start - claim.position).collect())]
            }
            DIRECTORY => {
                let meaning = "Padding, and room for more entries.";
                let rest = Record::filler(DIRECTORY, unit.clone(), "unused", meaning);
                let files = self.files.iter().filter(|file| unit.contains(&file.offset));
                let entries = files.map(|file| {
                    file.record(format!("File \"{}\"", self.entry(file).name), &[FileEntry::FIELDS])
                });
                std::iter::once(rest).chain(entries).collect()
            }
            _ => Vec::new(),
        })
    }

    fn target(&self, _kind: &str, number: i64, _: &Claim) -> Result<Option<u64>> {
        Ok(u16::try_from(number)
            .ok()
            .filter(|it| self.numbers().contains(it))
            .map(|it| self.place_of(it).start))
    }
}
