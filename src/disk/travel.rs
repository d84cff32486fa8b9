//! Gathers files for an [`Edit::Add`](crate::Edit::Add) from volumes and from archives.

use super::browse::Found;
use super::{Disk, Outcome, Visit};
use crate::host::{self, HostFile, Packaging};
use crate::model::Result;
use std::cell::Cell;

impl Disk {
    /// These entries and all below them, ready to be added to any volume of any disk. They are as
    /// they are now, whatever happens to this disk later, and take no memory of their own.
    pub fn copy_out(&self, volume: u32, paths: &[String]) -> Result<(Vec<HostFile>, Outcome)> {
        let source = self.volume(volume)?;
        let tops =
            paths.iter().map(|path| Found::at(source.fs()?, path).map(|it| (it.path(), it.entry)));
        let tops = tops.collect::<Result<_>>()?;
        let (mut files, mut names, done) = (Vec::new(), Vec::new(), Cell::new(0));
        let begin = |_: &Visit| self.job("Copying").step(done.get(), 0);
        let mut take = |visit: &Visit, forks, metadata| {
            names.truncate(visit.depth);
            names.push(visit.entry.name.clone());
            files.push(HostFile::copied(&names, forks, metadata));
            done.set(files.len() as u64);
            Ok(())
        };
        let outcome =
            self.gather(volume, tops, Vec::new(), Packaging::Sidecar, &begin, &mut take)?;
        Ok((files, outcome))
    }

    /// The same files, with the members of each [archive](HostFile::is_archive) in its place. The
    /// volume that they are meant for helps to tell which alphabet their names are in.
    pub fn unpack(&self, volume: u32, files: &[HostFile]) -> Result<Vec<HostFile>> {
        let charset = self.volume(volume)?.fs()?.summary().charset;
        let unpacked = files.iter().map(|file| file.unpack(charset, self.job("Unpacking")));
        Ok(unpacked.collect::<Result<Vec<_>>>()?.concat())
    }

    /// What copied or unpacked files would lose on a volume, in sentences. Names that would have to
    /// change come up as [obstacles](crate::Error::Obstacles), before anything is added.
    pub fn cannot_travel(&self, volume: u32, files: &[HostFile]) -> Result<Vec<String>> {
        Ok(host::cannot_travel(files, self.volume(volume)?.fs()?.summary().machine))
    }
}
