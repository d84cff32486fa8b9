//! Mends a damaged disk.

use super::Disk;
use super::volume::Volume;
use crate::model::{Error, Finding, Result, Severity};
use serde::{Deserialize, Serialize};

/// What a repair does, and what it leaves.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Repair {
    /// What it does, in sentences. With none, it changes no byte.
    pub actions: Vec<String>,
    /// Why a volume or the table cannot be repaired at all, for each that cannot.
    pub refusals: Vec<String>,
    /// The damage that is left afterwards.
    pub remaining: Vec<Finding>,
}

/// A repair that was tried on a copy. It holds until the disk changes.
pub(super) struct Plan {
    only: Option<u32>,
    copy: Disk,
    repair: Repair,
}

impl Disk {
    /// What [`Self::repair`] would do. It is tried on a copy.
    pub fn plan_repair(&self, only: Option<u32>) -> Result<Repair> {
        let (copy, repair) = self.repaired(only)?;
        self.planned.replace(Some(Box::new(Plan { only, copy, repair: repair.clone() })));
        Ok(repair)
    }

    /// Repairs the partition table and one volume, or with `None` every volume, as one step of
    /// undo. No data that can be read is thrown away, and a sound disk stays as it is.
    pub fn repair(&mut self, only: Option<u32>) -> Result<Repair> {
        let (copy, repair) = match self.planned.take() {
            Some(plan) if plan.only == only => (plan.copy, plan.repair),
            _ => self.repaired(only)?,
        };
        (0..copy.history().done.len())
            .try_for_each(|step| copy.steps.change(step).map(|change| self.image.replay(change)))?;
        self.conclude(Ok(("Repair".into(), repair)), true)
    }

    /// Each part is a transaction of its own on the copy, so one that fails does not stop the rest.
    fn repaired(&self, only: Option<u32>) -> Result<(Self, Repair)> {
        only.map(|number| self.volume(number)).transpose()?;
        let (mut copy, mut repair) = (self.as_now(), Repair::default());
        let damage = |disk: &Self| -> Result<Vec<Finding>> {
            Ok(disk.check(only)?.into_iter().filter(is_damage).collect())
        };
        if !self.flaws().is_empty() {
            repair.refusals.push("The image lacks sectors, or has faulty ones. Only a better copy of the disk would help.".into());
            return Ok((copy, Repair { remaining: damage(self)?, ..repair }));
        }
        if copy.layout.findings.iter().any(|it| is_damage(it) && it.volume.is_none()) {
            let result = copy.editor().and_then(|mut editor| editor.repair());
            copy.note_repair("The partition table", result, &mut repair)?;
        }
        let numbers: Vec<_> = copy.layout.volumes.iter().map(|it| it.number).collect();
        for number in numbers.into_iter().filter(|&it| only.is_none_or(|only| only == it)) {
            let volume = copy.volume(number)?;
            let Ok(fs) = volume.fs() else { continue };
            let (name, result) = (fs.summary().name, copy.repair_volume(volume));
            copy.note_repair(&name, result, &mut repair)?;
        }
        repair.remaining = damage(&copy)?;
        Ok((copy, repair))
    }

    fn repair_volume(&self, volume: &Volume) -> Result<Vec<String>> {
        let mut of_table =
            self.layout.findings.iter().filter(|it| it.volume == Some(volume.number));
        if let Some(overlap) = of_table.find(|it| is_damage(it)) {
            return Err(Error::Invalid(format!("{overlap}; export both, and delete one of them")));
        }
        let job = self.job("Repairing");
        let actions = match volume.region.placement.read_only {
            Some(_) => Vec::new(),
            None => volume.fs()?.repair(self.environment.now(), job)?,
        };
        if actions.is_empty()
            && let Some(reason) = volume.read_only()?
            && !volume.is_damaged()?
            && volume.check(job)?.iter().any(is_damage)
        {
            return Err(Error::Invalid(reason));
        }
        Ok(actions)
    }

    fn note_repair(
        &mut self,
        what: &str,
        result: Result<Vec<String>>,
        repair: &mut Repair,
    ) -> Result<()> {
        match self.conclude(result.map(|actions| (String::new(), actions)), true) {
            Ok(actions) => {
                repair.actions.extend(actions.into_iter().map(|action| format!("{what}: {action}")))
            }
            Err(error @ (Error::Cancelled | Error::Io(_))) => return Err(error),
            Err(error) => repair.refusals.push(format!("{what} cannot be repaired: {error}.")),
        }
        Ok(())
    }
}

fn is_damage(finding: &Finding) -> bool {
    finding.severity == Severity::Damage
}
