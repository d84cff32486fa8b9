//! One volume: mounts it when it is needed, and keeps track of whether it may be edited.

use super::identify;
use super::inspect::Survey;
use crate::fs::{self, DAMAGED, FileSystem, Probe};
use crate::io::Window;
use crate::model::{Error, Finding, Findings, Job, Region, Result, Severity, size_label};
use std::cell::{Cell, OnceCell, RefCell};

pub(super) struct Volume {
    pub(super) number: u32,
    pub(super) region: Region,
    pub(super) window: Window,
    mounted: OnceCell<Probe>,
    pub(super) survey: RefCell<Option<Survey>>,
    /// The first damage that was met, by a check or in passing.
    damage: RefCell<Option<String>>,
    checked: Cell<bool>,
    /// Once the free space was counted in full, the user expects it to stay on show.
    pub(super) counted: Cell<bool>,
}

impl Volume {
    pub(super) fn new(number: u32, disk: &Window, region: &Region) -> Self {
        Self {
            number,
            region: region.clone(),
            window: disk.part(region.offset, region.length),
            mounted: OnceCell::new(),
            survey: RefCell::default(),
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

    pub(super) fn charset(&self) -> Option<crate::model::Charset> {
        match self.mounted.get() {
            Some(Probe::Mounted(fs)) => Some(fs.summary().charset),
            _ => self.region.placement.charset,
        }
    }

    /// Forgets all that was read, because the bytes have changed.
    pub(super) fn unmount(&mut self) {
        self.survey.take();
        // A guess at the alphabet must not change as names are added.
        self.region.placement.charset = self.charset();
        self.mounted.take();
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
        let damage = self.damage.borrow().clone().map(|damage| format!("{DAMAGED}{damage}"));
        Ok(self.region.placement.read_only.clone().or(self.fs()?.summary().read_only).or(damage))
    }

    pub(super) fn is_damaged(&self) -> Result<bool> {
        Ok(self.read_only()?.is_some_and(|reason| reason.starts_with(DAMAGED)))
    }

    pub(super) fn note<'a>(&self, findings: impl IntoIterator<Item = &'a Finding>) {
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
