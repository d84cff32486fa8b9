//! A mounted volume: finds the blocks of its forks.

use super::structures::{ExtentKey, ForkData, Header, MoreExtents};
use super::tree::Tree;
use crate::io::{Rope, Source, Window};
use crate::layout::Stored;
use crate::model::{Finding, Findings, Fork, Result};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

pub(super) const HEADER_OFFSET: u64 = 1024;
pub(super) const HEADER_SIZE: usize = 512;
pub(super) const FORK_SIZE: usize = 80;

/// A file that the header leads to.
#[derive(Clone, Copy)]
pub(super) struct Special {
    /// Its place among the header's forks.
    slot: usize,
    pub(super) id: u32,
    pub(super) name: &'static str,
}

pub(super) const BITMAP: Special = Special { slot: 0, id: 6, name: "Allocation file" };
pub(super) const EXTENTS: Special = Special { slot: 1, id: 3, name: "Extents tree" };
pub(super) const CATALOG: Special = Special { slot: 2, id: 4, name: "Catalog" };
pub(super) const ATTRIBUTES: Special = Special { slot: 3, id: 8, name: "Attributes tree" };
pub(super) const STARTUP: Special = Special { slot: 4, id: 7, name: "Startup file" };

impl Special {
    pub(super) fn fork(self, header: &Stored) -> Stored {
        let start = Header::FORKS.range(HEADER_SIZE).start + self.slot * FORK_SIZE;
        header.part(start..start + FORK_SIZE)
    }
}

pub(super) struct Volume {
    /// The partition, which is more than the volume if that has an HFS wrapper.
    pub(super) outer: Window,
    pub(super) window: Window,
    pub(super) header: Stored,
    pub(super) extents: Tree,
    pub(super) catalog: Tree,
    pub(super) attributes: Tree,
    pub(super) name: String,
    /// The rows of the originals of hard links, by name.
    pub(super) originals: OnceCell<HashMap<String, u64>>,
}

impl Volume {
    pub(super) fn block_size(&self) -> u64 {
        self.header.get(Header::BLOCK_SIZE).into()
    }

    pub(super) fn blocks(&self) -> u64 {
        self.header.get(Header::BLOCKS).into()
    }

    /// Where a block starts on the disk.
    pub(super) fn place(&self, block: u64) -> u64 {
        self.window.absolute(block * self.block_size())
    }

    pub(super) fn is_wrapped(&self) -> bool {
        self.window.size() != self.outer.size()
    }

    /// The extents in a list of them, up to the first that is empty.
    pub(super) fn extents_in(list: &[u32]) -> impl Iterator<Item = Range<u64>> {
        let pairs = list.as_chunks().0.iter().map(|pair: &[u32; 2]| pair.map(u64::from));
        pairs.map(|[start, count]| start..start + count).take_while(|it| !it.is_empty())
    }

    /// Where a fork's blocks lie on the disk, as far as they can be found.
    pub(super) fn runs(
        &self,
        id: u32,
        fork: Fork,
        data: &Stored,
        findings: &mut Findings,
    ) -> Result<Vec<Range<u64>>> {
        let mut extents: Vec<_> = Self::extents_in(&data.get(ForkData::EXTENTS)).collect();
        let count =
            |extents: &[Range<u64>]| extents.iter().map(|it| it.end - it.start).sum::<u64>();
        let (mut held, wanted) = (count(&extents), u64::from(data.get(ForkData::BLOCKS)));
        if held < wanted {
            let own = (id, if fork == Fork::Data { 0 } else { 0xFF });
            let owner = |key: &Stored| (key.get(ExtentKey::FILE), key.get(ExtentKey::FORK));
            let scanned = self.extents.scan(
                |key| owner(key) < own,
                |row| {
                    if owner(&row.key) != own
                        || u64::from(row.key.get(ExtentKey::FIRST_BLOCK)) != held
                    {
                        return Ok(ControlFlow::Break(()));
                    }
                    let more: Vec<_> =
                        Self::extents_in(&row.data.get(MoreExtents::EXTENTS)).collect();
                    held += count(&more);
                    extents.extend(more);
                    Ok(ControlFlow::Continue(()))
                },
            );
            findings.absorb(scanned)?;
        }
        // A fork that listed the same blocks again and again could be far larger than the image.
        let mut room = self.blocks().min(self.window.size() / self.block_size());
        let fits = |extent: &&Range<u64>| {
            let left = room.checked_sub(extent.end - extent.start);
            room = left.unwrap_or(0);
            left.is_some() && extent.end <= self.blocks()
        };
        let runs: Vec<_> = extents
            .iter()
            .take_while(fits)
            .map(|it| self.place(it.start)..self.place(it.end))
            .collect();
        if runs.len() < extents.len() {
            let message = "the fork has an extent outside the volume";
            findings.push(Finding::damage(data.place(ForkData::EXTENTS), message));
        }
        Ok(runs)
    }

    pub(super) fn special_runs(
        &self,
        file: Special,
        findings: &mut Findings,
    ) -> Result<Vec<Range<u64>>> {
        self.runs(file.id, Fork::Data, &file.fork(&self.header), findings)
    }

    pub(super) fn contents(
        &self,
        id: u32,
        fork: Fork,
        data: &Stored,
        findings: &mut Findings,
    ) -> Result<Rope> {
        let length = data.get(ForkData::LENGTH);
        let rope = self.window.gather(&self.runs(id, fork, data, findings)?, length)?;
        if rope.size() < length {
            let message = "the fork has lost extents, or the image is truncated";
            findings.push(
                Finding::damage(data.place(ForkData::LENGTH), message).values(length, rope.size()),
            );
        }
        Ok(rope)
    }
}
