//! Partition tables.

pub(crate) mod apm;
mod editor;
mod gpt;
mod mbr;
pub(crate) mod rdb;
pub(crate) mod x68000;

pub(crate) use editor::{Brought, Editor, Filling, OpenEditor, Space};

use crate::io::Window;
use crate::layout::Record;
use crate::model::{
    Arrange, Finding, Findings, Machine, Property, Region, Result, Role, size_label,
};
use std::ops::Range;

/// Every scheme that is recognised, in the order in which they are tried.
const SCHEMES: &[Read] =
    &[x68000::read, |disk| mbr::read(disk, rdb::read), rdb::read, apm::read, gpt::read];

/// Gives nothing if the disk does not use its scheme.
type Read = fn(&Window) -> Result<Option<Table>>;

/// A disk's partition table.
pub(crate) struct Table {
    pub(crate) scheme: &'static str,
    /// In table order, which is the order in which volumes are numbered.
    pub(crate) regions: Vec<Region>,
    pub(crate) properties: Vec<Property>,
    pub(crate) records: Vec<Record>,
    /// Structures that are too many to list, and that only the inspector shows.
    pub(crate) more_records: Vec<Record>,
    pub(crate) machine: Machine,
    /// The size of the drive's blocks.
    pub(crate) sector_size: u64,
    /// The bytes that the pointers in its records count in.
    pub(crate) pointer_unit: u64,
    pub(crate) findings: Findings,
    /// Nothing if the scheme is only read.
    pub(crate) editor: Option<OpenEditor>,
}

pub(crate) fn read(disk: &Window) -> Result<Option<Table>> {
    let table = SCHEMES.iter().find_map(|read| read(disk).transpose()).transpose()?;
    Ok(table.map(|mut table| {
        table.number_volumes();
        table.check_regions(disk.size());
        table.add_free_space(disk.size());
        table
    }))
}

impl Table {
    fn new(scheme: &'static str, machine: Machine) -> Self {
        Self {
            scheme,
            regions: Vec::new(),
            properties: Vec::new(),
            records: Vec::new(),
            more_records: Vec::new(),
            machine,
            sector_size: 512,
            pointer_unit: 512,
            findings: Findings::default(),
            editor: None,
        }
    }

    fn number_volumes(&mut self) {
        let volumes = self.regions.iter_mut().filter(|region| region.role == Role::Volume);
        for (number, region) in (1..).zip(volumes) {
            region.volume = Some(number);
        }
    }

    fn check_regions(&mut self, disk_size: u64) {
        for region in self.regions.iter().filter(|region| region.volume.is_some()) {
            let about = |finding| Finding { volume: region.volume, ..finding };
            if region.bytes().end > disk_size {
                let missing = disk_size.max(region.offset)..region.bytes().end;
                let message = format!(
                    "the image is truncated: {} of the partition {} lie past its end",
                    size_label(missing.end - missing.start),
                    region.name
                );
                self.findings.push(about(Finding::oddity(missing, message)));
            }
            let mut others = self.regions.iter().filter(|other| other.volume != region.volume);
            let clash = others.find_map(|other| Some((other, shared(region, other)?)));
            if let Some((other, bytes)) = clash {
                let message = format!("the partition {} overlaps {}", region.name, other.name);
                self.findings.push(about(Finding::damage(bytes, message)));
            }
        }
    }

    fn add_free_space(&mut self, disk_size: u64) {
        for gap in gaps(self.regions.iter().map(Region::bytes), 0..disk_size) {
            self.regions.push(Region::new(Role::Free, "", gap.start, gap.end - gap.start));
        }
    }
}

/// The stretches of `space` that nothing takes, in order.
pub(crate) fn gaps(taken: impl Iterator<Item = Range<u64>>, space: Range<u64>) -> Vec<Range<u64>> {
    let (mut taken, mut gaps, mut end) = (taken.collect::<Vec<_>>(), Vec::new(), space.start);
    taken.arrange(|bytes| bytes.start);
    for bytes in taken.into_iter().chain(std::iter::once(space.end..space.end)) {
        gaps.extend(Some(end..bytes.start.min(space.end)).filter(|gap| !gap.is_empty()));
        end = end.max(bytes.end);
    }
    gaps
}

fn shared(a: &Region, b: &Region) -> Option<Range<u64>> {
    let bytes = a.offset.max(b.offset)..a.bytes().end.min(b.bytes().end);
    (b.role != Role::Free && !bytes.is_empty()).then_some(bytes)
}
