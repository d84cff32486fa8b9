//! Recognises a volume, and follows its indexes and chains of anodes.

use super::structures::{
    Anode, Extension, HAS_EXTENSION, Head, Index, Root, SPLIT_ANODES, SUPER_INDEX, SmallRoot,
};
use crate::fs::Probe;
use crate::io::{Window, clamp};
use crate::layout::Stored;
use crate::model::{Finding, Findings, Machine, Placement, Result};
use std::collections::HashSet;
use std::ops::Range;

pub(super) const ROOT_SECTOR: u64 = 2;
pub(super) const ROOT_SIZE: usize = 512;
pub(super) const ANODES_START: usize = 16;
pub(super) const ANODE_SIZE: usize = 12;

pub(super) struct Volume {
    pub(super) window: Window,
    pub(super) root: Stored,
    pub(super) sector_size: u64,
    /// The size of the blocks in the reserved area.
    pub(super) block_size: usize,
}

fn is_signature(bytes: &[u8]) -> bool {
    let known = [b"PFS\x01", b"PFS\x02", b"PFS\x03", b"PDS\x03", b"AFS\x01", b"muPF", b"muAF"];
    known.iter().any(|signature| bytes.starts_with(*signature))
}

pub(crate) fn probe(window: &Window, placement: &Placement) -> Result<Probe> {
    if placement.machine.is_some_and(|it| it != Machine::Amiga)
        || !is_signature(&window.read_up_to(0, 4)?)
    {
        return Ok(Probe::Unknown);
    }
    // Handlers differ on whether they heed the partition's block size, so the root's place decides.
    for sector_size in [512, 1024, 2048, 4096] {
        let root = window.stored_up_to(ROOT_SECTOR * sector_size, ROOT_SIZE)?;
        let block_size = root.get(Root::RESERVED_BLOCK_SIZE);
        if is_signature(&root.bytes)
            && [1024, 2048, 4096].contains(&block_size)
            && u64::from(block_size) >= sector_size
            && root.get(Root::FIRST_RESERVED) < root.get(Root::LAST_RESERVED)
        {
            let (window, block_size) = (window.clone(), block_size.into());
            return Ok(Probe::Mounted(Box::new(Volume { window, root, sector_size, block_size })));
        }
    }
    let reason = "it has the signature of the Professional File System, but no sound root block";
    Ok(Probe::Unreadable { format: "PFS3".into(), reason: reason.into() })
}

impl Volume {
    pub(super) fn has(&self, option: u32) -> bool {
        self.root.get(Root::OPTIONS) & option != 0
    }

    /// Where a sector starts on the disk.
    pub(super) fn place(&self, sector: u64) -> u64 {
        self.window.absolute(sector * self.sector_size)
    }

    /// The sectors that hold the data of files.
    pub(super) fn data_area(&self) -> Range<u64> {
        let stated = Some(self.root.get(Root::SECTORS)).filter(|&it| it > 0);
        let end = stated.map_or(u64::MAX, u64::from).min(self.window.size() / self.sector_size);
        (u64::from(self.root.get(Root::LAST_RESERVED)) + 1).min(end)..end
    }

    pub(super) fn fault(&self, message: String) -> Finding {
        Finding::damage(self.root.offset..self.root.offset + ROOT_SIZE as u64, message)
    }

    /// A block of the reserved area, which must be of this kind.
    pub(super) fn block(&self, sector: u32, id: &str) -> Result<Stored> {
        let offset = u64::from(sector) * self.sector_size;
        let reserved = self.root.get(Root::FIRST_RESERVED)..=self.root.get(Root::LAST_RESERVED);
        if !reserved.contains(&sector) || !self.window.holds(offset, self.block_size as u64) {
            let place = format!("sector {sector}, outside the reserved area or the image");
            return Err(self
                .fault(format!("a block of the kind {id} is said to be at {place}"))
                .into());
        }
        let block = self.window.stored(offset, self.block_size)?;
        if !block.bytes.starts_with(id.as_bytes()) {
            let message = format!("sector {sector} does not hold a block of the kind {id}");
            return Err(Finding::damage(block.place(Head::ID), message).into());
        }
        Ok(block)
    }

    /// The same for a block that must also be at this place in its series.
    pub(super) fn numbered(&self, sector: u32, id: &str, sequence: usize) -> Result<Stored> {
        let block = self.block(sector, id)?;
        match block.get(Head::SEQUENCE) {
            found if clamp(found.into()) == sequence => Ok(block),
            found => {
                let message = format!("the {id} block at sector {sector} is out of its order");
                Err(Finding::damage(block.place(Head::SEQUENCE), message)
                    .values(sequence, found)
                    .into())
            }
        }
    }

    pub(super) fn extension(&self) -> Result<Option<Stored>> {
        let sector =
            Some(self.root.get(Root::EXTENSION)).filter(|&it| it != 0 && self.has(HAS_EXTENSION));
        sector.map(|sector| self.block(sector, "EX")).transpose()
    }

    pub(super) fn per_index(&self) -> usize {
        Index::BLOCKS.count(self.block_size)
    }

    /// The block of this kind and sequence number, from the index that lists it.
    fn listed(&self, index: &Stored, id: &str, sequence: usize) -> Result<Stored> {
        let slot = Index::BLOCKS.item(self.block_size, sequence % self.per_index());
        self.numbered(index.get(slot), id, sequence)
    }

    fn anode_index(&self, sequence: usize) -> Result<Stored> {
        if !self.has(SUPER_INDEX) {
            let sector = self.root.get(SmallRoot::ANODE_INDEXES.item(ROOT_SIZE, sequence));
            return self.numbered(sector, "IB", sequence);
        }
        let upper = sequence / self.per_index();
        let slot = Extension::SUPER_INDEXES.item(self.block_size, upper);
        let sector = self.extension()?.map_or(0, |extension| extension.get(slot));
        self.listed(&self.numbered(sector, "SB", upper)?, "IB", sequence)
    }

    pub(super) fn anodes_per_block(&self) -> usize {
        (self.block_size - ANODES_START) / ANODE_SIZE
    }

    /// How far apart the numbers of the anodes that start two neighbouring blocks are.
    pub(super) fn anode_stride(&self) -> usize {
        if self.has(SPLIT_ANODES) { 1 << 16 } else { self.anodes_per_block() }
    }

    pub(super) fn anode(&self, number: u32) -> Result<Stored> {
        let number = clamp(number.into());
        let (sequence, slot) = (number / self.anode_stride(), number % self.anode_stride());
        let block = self.listed(&self.anode_index(sequence / self.per_index())?, "AB", sequence)?;
        let start = ANODES_START + slot * ANODE_SIZE;
        match block.bytes.get(start..start + ANODE_SIZE) {
            Some(bytes) => Ok(Stored { offset: block.offset + start as u64, bytes: bytes.into() }),
            None => Err(self.fault(format!("there is no anode {number}")).into()),
        }
    }

    /// The anodes of a file or folder, as far as they can be followed.
    pub(super) fn chain(&self, mut number: u32, findings: &mut Findings) -> Result<Vec<Stored>> {
        let (mut anodes, mut seen) = (Vec::new(), HashSet::new());
        while number != 0 {
            let Some(anode) = findings.absorb(self.anode(number))? else { break };
            if !seen.insert(number) {
                let message = "the chain of anodes runs in a circle";
                findings.push(Finding::damage(anode.place(Anode::NEXT), message));
                break;
            }
            number = anode.get(Anode::NEXT);
            anodes.push(anode);
        }
        Ok(anodes)
    }

    /// Where a file's sectors lie on the disk.
    pub(super) fn runs(&self, first: u32, findings: &mut Findings) -> Result<Vec<Range<u64>>> {
        let (mut runs, area) = (Vec::new(), self.data_area());
        let mut room = area.end - area.start;
        for anode in self.chain(first, findings)? {
            let [start, length] = [Anode::START, Anode::LENGTH].map(|it| u64::from(anode.get(it)));
            if length == 0 {
                continue;
            }
            if start < area.start || start + length > area.end || length > room {
                let message = "the anode's sectors lie outside the volume's data";
                findings.push(Finding::damage(anode.place(Anode::START), message));
                break;
            }
            room -= length;
            runs.push(self.place(start)..self.place(start + length));
        }
        Ok(runs)
    }
}
