//! What outlasts the open disk: the other open images, and the files that were copied.

use std::collections::BTreeMap;

use diskloupe::{Disk, HostFile, Outcome};

use super::session::Session;
use crate::failure::{Failure, Result};
use crate::protocol::{CopyOut, Switch};

#[derive(Default)]
pub struct Shelf {
    pub disks: BTreeMap<u32, Disk>,
    copied: Vec<HostFile>,
}

impl Session {
    pub fn switch(&mut self, Switch { to, keep_as }: Switch) -> Result {
        let disk = self
            .shelf
            .disks
            .remove(&to)
            .ok_or_else(|| Failure::new("that image is no longer open"))?;
        let next = Self::of(disk, self.environment.clone());
        self.give_way_to(next, keep_as);
        Ok(())
    }

    pub fn copy_out(&mut self, CopyOut { volume, paths }: CopyOut) -> Result<Outcome> {
        let (files, outcome) = self.disk()?.copy_out(volume, &paths)?;
        self.shelf.copied = files;
        Ok(outcome)
    }

    pub fn stage_copy(&mut self, volume: u32) -> Result<Vec<String>> {
        self.restage(volume, self.shelf.copied.clone())
    }
}
