//! Reads the directory and the block chains.

use super::structures::{FileEntry, IN_USE, INFO_SIZE, OFFSET, SIGNATURE, VolumeInfo};
use crate::fs::Probe;
use crate::io::{Rope, Source, Window};
use crate::layout::{Codec, Field, Stored, U16, U32};
use crate::macintosh::names;
use crate::model::{Charset, Finding, Findings, Fork, Machine, Placement, Result};
use std::collections::HashSet;

pub(super) const FIRST_BLOCK: u16 = 2;
const END_OF_CHAIN: u16 = 1;
/// Block numbers have 12 bits, and the highest marks the directory.
const MOST_BLOCKS: u16 = 4093;
const MOST_DIRECTORY_SECTORS: u16 = 2048;

pub(super) struct Volume {
    pub(super) window: Window,
    pub(super) info: Stored,
    map: Vec<u8>,
    pub(super) files: Vec<Stored>,
    pub(super) charset: Charset,
    /// What reading the directory met.
    pub(super) findings: Vec<Finding>,
}

pub(crate) fn probe(window: &Window, placement: &Placement) -> Result<Probe> {
    if placement.machine.is_some_and(|it| it != Machine::Macintosh) {
        return Ok(Probe::Unknown);
    }
    let info = window.stored_up_to(OFFSET, INFO_SIZE)?;
    if info.get(VolumeInfo::SIGNATURE) != SIGNATURE {
        return Ok(Probe::Unknown);
    }
    let (blocks, block_size) = (info.get(VolumeInfo::BLOCKS), info.get(VolumeInfo::BLOCK_SIZE));
    if blocks > MOST_BLOCKS
        || block_size == 0
        || block_size % 512 != 0
        || info.get(VolumeInfo::DIRECTORY_SECTORS) > MOST_DIRECTORY_SECTORS
    {
        let reason =
            "it has the signature of MFS, but its volume information makes no sense".into();
        return Ok(Probe::Unreadable { format: "MFS".into(), reason });
    }
    let map =
        window.read_up_to(OFFSET + INFO_SIZE as u64, (usize::from(blocks) * 3).div_ceil(2))?;
    let mut findings = Findings::default();
    let files = read_directory(window, &info, &mut findings)?;
    let all_names: Vec<_> = files.iter().map(|file| file.get(FileEntry::NAME)).collect();
    let charset = placement
        .charset
        .unwrap_or_else(|| names::guess_charset(all_names.iter().map(Vec::as_slice)));
    Ok(Probe::Mounted(Box::new(Volume {
        window: window.clone(),
        info,
        map,
        files,
        charset,
        findings: findings.into_vec(),
    })))
}

/// No entry crosses into the next sector, so an unused one ends only its own sector.
fn read_directory(window: &Window, info: &Stored, findings: &mut Findings) -> Result<Vec<Stored>> {
    let (start, name) =
        (u64::from(info.get(VolumeInfo::DIRECTORY_START)), FileEntry::NAME.range(512).start);
    let mut files = Vec::new();
    for offset in (start..start + u64::from(info.get(VolumeInfo::DIRECTORY_SECTORS)))
        .map(|sector| sector * 512)
    {
        let sector = window.read_up_to(offset, 512)?;
        let mut rest = sector.as_slice();
        while FileEntry::FLAGS.get(rest) & IN_USE != 0 {
            let place = window.absolute(offset) + (sector.len() - rest.len()) as u64;
            let length = rest.get(name).filter(|&&it| it > 0).map(|&it| name + 1 + usize::from(it));
            let Some(bytes) = length.and_then(|length| rest.get(..length)) else {
                findings.push(Finding::damage(
                    place..place + rest.len() as u64,
                    "a directory entry has no name, or runs past its sector",
                ));
                break;
            };
            files.push(Stored { offset: place, bytes: bytes.to_vec() });
            rest = rest.get(bytes.len().next_multiple_of(2)..).unwrap_or_default();
        }
    }
    let count = info.get(VolumeInfo::FILES);
    if files.len() != usize::from(count) {
        let fault = Finding::damage(
            info.place(VolumeInfo::FILES),
            "the volume misstates the number of files, or is truncated",
        );
        findings.push(fault.values(files.len(), count));
    }
    Ok(files)
}

fn fields(fork: Fork) -> (Field<U16>, Field<U32>) {
    match fork {
        Fork::Data => (FileEntry::DATA_START, FileEntry::DATA_LENGTH),
        Fork::Resource => (FileEntry::RESOURCE_START, FileEntry::RESOURCE_LENGTH),
    }
}

impl Volume {
    pub(super) fn block_size(&self) -> u64 {
        self.info.get(VolumeInfo::BLOCK_SIZE).into()
    }

    /// The block that follows this one, or nothing if it is not in the volume.
    pub(super) fn successor(&self, block: u16) -> Option<u16> {
        let index = block
            .checked_sub(FIRST_BLOCK)
            .filter(|&index| index < self.info.get(VolumeInfo::BLOCKS))?;
        let pair = U16::read(self.map.get(usize::from(index) * 3 / 2..)?);
        Some(if index % 2 == 0 { pair >> 4 } else { pair & 0xFFF })
    }

    /// A fork's blocks, up to the first one that `visited` has already.
    pub(super) fn chain(
        &self,
        file: &Stored,
        fork: Fork,
        visited: &mut HashSet<u16>,
        findings: &mut Findings,
    ) -> Vec<u16> {
        let (start, mut blocks) = (fields(fork).0, Vec::new());
        let mut block = if file.get(start) == 0 { END_OF_CHAIN } else { file.get(start) };
        while block != END_OF_CHAIN {
            let Some(next) = self.successor(block).filter(|_| visited.insert(block)) else {
                let message = format!(
                    "the fork's chain leads to block {block}, which is outside the volume or used twice"
                );
                findings.push(Finding::damage(file.place(start), message));
                break;
            };
            blocks.push(block);
            block = next;
        }
        blocks
    }

    pub(super) fn fork(
        &self,
        file: &Stored,
        fork: Fork,
        visited: &mut HashSet<u16>,
        findings: &mut Findings,
    ) -> Result<Rope> {
        let (length, mut rope) = (u64::from(file.get(fields(fork).1)), Rope::default());
        let first = u64::from(self.info.get(VolumeInfo::FIRST_BLOCK_SECTOR)) * 512;
        for block in self.chain(file, fork, visited, findings) {
            let offset = first + u64::from(block - FIRST_BLOCK) * self.block_size();
            let wanted = (length - rope.size()).min(self.block_size());
            if !self.window.holds(offset, wanted) {
                break;
            }
            self.window.append_to(&mut rope, offset, wanted)?;
        }
        if rope.size() < length {
            let fault = Finding::damage(
                file.place(fields(fork).1),
                "the fork has lost blocks, or the image is truncated",
            );
            findings.push(fault.values(length, rope.size()));
        }
        Ok(rope)
    }
}
