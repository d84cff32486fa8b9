//! Finds the volumes on a disk, and keeps track of whether each may be edited.

use super::identify;
use crate::fs::{self, FileSystem, Probe};
use crate::io::Window;
use crate::layout::Record;
use crate::model::{
    Error, Finding, Findings, Job, Placement, Property, Region, Result, Role, Severity, size_label,
};
use crate::partition;
use std::cell::{Cell, OnceCell, RefCell};

/// How a disk is divided.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) scheme: Option<&'static str>,
    /// In the order of their bytes.
    pub(super) regions: Vec<Region>,
    pub(super) properties: Vec<Property>,
    pub(super) records: Vec<Record>,
    pub(super) findings: Vec<Finding>,
    pub(super) volumes: Vec<Volume>,
}

impl Layout {
    pub(super) fn read(disk: &Window) -> Result<Self> {
        let Some(table) = partition::read(disk)? else { return Self::without_table(disk) };
        let mut layout = Self {
            scheme: Some(table.scheme),
            regions: table.regions,
            properties: table.properties,
            records: table.records,
            findings: table.findings.into_vec(),
            volumes: Vec::new(),
        };
        for region in &layout.regions {
            let Some(number) = region.volume else { continue };
            let volume = Volume::new(number, disk, region);
            let applies = |finding: &&Finding| finding.volume.is_none_or(|other| other == number);
            volume.note(layout.findings.iter().filter(applies));
            layout.volumes.push(volume);
        }
        layout.regions.sort_by_key(|region| region.offset);
        Ok(layout.stored_in_a_volume(disk)?.unwrap_or(layout))
    }

    /// A disk that holds nothing known, for this reason.
    pub(super) fn unreadable(disk: &Window, reason: String) -> Self {
        let mut region = whole(disk);
        region.placement.fault = Some(reason);
        Self {
            volumes: vec![Volume::new(1, disk, &region)],
            regions: vec![region],
            ..Self::default()
        }
    }

    /// Adds the sectors that the wrapper lacks. What is written to them would be lost, so they are
    /// damage to every volume.
    pub(super) fn with_flaws(mut self, flaws: &[Finding]) -> Self {
        for volume in self.volumes.iter_mut().filter(|_| !flaws.is_empty()) {
            volume.unmount();
            volume.region.placement.flaws = flaws.to_vec();
            volume.note(flaws);
        }
        self.findings.extend_from_slice(flaws);
        self
    }

    /// A backup of a partition table may lie in a file, just where tables are looked for. Its
    /// partitions then hold nothing known, and the disk as a whole is a volume: this gives that.
    fn stored_in_a_volume(&self, disk: &Window) -> Result<Option<Self>> {
        for volume in &self.volumes {
            if !matches!(volume.probe()?, Probe::Unknown) {
                return Ok(None);
            }
        }
        let mounts = matches!(fs::probe(disk, &Placement::default())?, Probe::Mounted(_));
        mounts.then(|| Self::without_table(disk)).transpose()
    }

    fn without_table(disk: &Window) -> Result<Self> {
        let region = whole(disk);
        let volume = Volume::new(1, disk, &region);
        let advice = match volume.probe()? {
            Probe::Unknown => return Err(identify::unrecognised(disk)?),
            Probe::Mounted(fs) => fs.summary().when_bare,
            Probe::Unreadable { .. } => None,
        };
        let properties =
            advice.map(|advice| Property::text("Kind of image", advice)).into_iter().collect();
        Ok(Self { regions: vec![region], volumes: vec![volume], properties, ..Self::default() })
    }
}

fn whole(disk: &Window) -> Region {
    Region { volume: Some(1), ..Region::new(Role::Volume, "", 0, disk.size()) }
}

pub(super) struct Volume {
    pub(super) number: u32,
    pub(super) region: Region,
    pub(super) window: Window,
    mounted: OnceCell<Probe>,
    /// The first damage that was met, by a check or in passing.
    damage: RefCell<Option<String>>,
    checked: Cell<bool>,
    /// Once the free space was counted in full, the user expects it to stay on show.
    pub(super) counted: Cell<bool>,
}

impl Volume {
    fn new(number: u32, disk: &Window, region: &Region) -> Self {
        Self {
            number,
            region: region.clone(),
            window: disk.part(region.offset, region.length),
            mounted: OnceCell::new(),
            damage: RefCell::default(),
            checked: Cell::new(false),
            counted: Cell::new(false),
        }
    }

    pub(super) fn probe(&self) -> Result<&Probe> {
        if let Some(probe) = self.mounted.get() {
            return Ok(probe);
        }
        let probe = match self.region.placement.fault {
            Some(_) => Probe::Unknown,
            None => fs::probe(&self.window, &self.region.placement)?,
        };
        Ok(self.mounted.get_or_init(|| probe))
    }

    /// Forgets all that was read, because the bytes have changed.
    pub(super) fn unmount(&mut self) {
        // A guess at the alphabet must not change as names are added.
        if let Some(Probe::Mounted(fs)) = self.mounted.take() {
            self.region.placement.charset = Some(fs.summary().charset);
        }
    }

    pub(super) fn fs(&self) -> Result<&dyn FileSystem> {
        match self.probe()? {
            Probe::Mounted(fs) => Ok(&**fs),
            _ => {
                let reason = self.unreadable()?.unwrap_or_default();
                let reason = match self.region.name.as_str() {
                    "" => reason,
                    name => format!("{name} cannot be read: {reason}"),
                };
                Err(Error::NoVolume { reason })
            }
        }
    }

    /// Why the volume cannot be read, if it cannot.
    pub(super) fn unreadable(&self) -> Result<Option<String>> {
        Ok(Some(match (self.probe()?, &self.region.placement.fault) {
            (Probe::Mounted(_), _) => return Ok(None),
            (Probe::Unreadable { reason, .. }, _) | (_, Some(reason)) => reason.clone(),
            _ if self.window.present() < self.window.size() => format!(
                "the image is truncated, and holds only {} of the partition's {}",
                size_label(self.window.present()),
                size_label(self.window.size())
            ),
            _ if identify::is_blank(&self.window)? => "it is blank, and was never formatted".into(),
            _ => format!(
                "it is of type {}, and holds no file system that Diskloupe reads",
                self.region.type_name
            ),
        }))
    }

    /// Why the volume cannot be edited, as far as is known.
    pub(super) fn read_only(&self) -> Result<Option<String>> {
        let damage = self.damage.borrow().clone().map(|damage| format!("it is damaged: {damage}"));
        Ok(self.region.placement.read_only.clone().or(self.fs()?.summary().read_only).or(damage))
    }

    fn note<'a>(&self, findings: impl IntoIterator<Item = &'a Finding>) {
        if let Some(first) = findings.into_iter().find(|it| it.severity == Severity::Damage) {
            self.damage.borrow_mut().get_or_insert_with(|| first.to_string());
        }
    }

    /// Labels findings as this volume's, and remembers that it is damaged if it is.
    pub(super) fn adopt(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.iter_mut().for_each(|finding| finding.volume = Some(self.number));
        self.note(&findings);
        findings
    }

    pub(super) fn check(&self, job: Job) -> Result<Vec<Finding>> {
        let mut findings = Findings::default();
        let result = self.fs()?.check(&mut findings, job);
        findings.absorb(result)?;
        self.checked.set(true);
        self.counted.set(true);
        Ok(self.adopt(findings.into_vec()))
    }

    /// Fails unless the volume may be edited. The first call checks it.
    pub(super) fn require_writable(&self, job: Job) -> Result<()> {
        if !self.checked.get() && self.read_only()?.is_none() {
            self.check(job)?;
        }
        match self.read_only()? {
            Some(reason) => Err(Error::ReadOnly { volume: self.fs()?.summary().name, reason }),
            None => Ok(()),
        }
    }
}
