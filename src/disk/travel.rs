//! Gathers files for an [`Edit::Add`](crate::Edit::Add) from volumes and from archives.

use super::browse::Found;
use super::{Disk, Outcome};
use crate::host::{self, HostFile, Packaging};
use crate::model::{EntryKind, Findings, Result};

impl Disk {
    /// These entries and all below them, ready to be added to any volume of any disk. They are as
    /// they are now, whatever happens to this disk later, and take no memory of their own.
    pub fn copy_out(&self, volume: u32, paths: &[String]) -> Result<(Vec<HostFile>, Outcome)> {
        let source = self.volume(volume)?;
        let tops =
            paths.iter().map(|path| Found::at(source.fs()?, path).map(|it| (it.path(), it.entry)));
        let (mut files, mut names) = (Vec::new(), Vec::new());
        let (mut notices, mut damage) = (Vec::new(), Findings::default());
        let met = source.walk(tops.collect::<Result<_>>()?, &mut |visit| {
            self.job("Copying").step(files.len() as u64, 0)?;
            if visit.entry.size.is_none() && visit.entry.kind != EntryKind::Dir {
                notices.push(super::export::link_notice(visit));
                return Ok(());
            }
            let forks = visit
                .entry
                .size
                .map(|_| {
                    self.forks(volume, visit.path, visit.entry, Packaging::Sidecar, &mut damage)
                })
                .transpose()?;
            let metadata = damage.absorb(source.fs()?.metadata(visit.entry))?.unwrap_or_default();
            names.truncate(visit.depth);
            names.push(visit.entry.name.clone());
            files.push(HostFile::copied(&names, forks, metadata));
            Ok(())
        })?;
        damage.extend(met);
        Ok((files, Outcome { notices, damage: damage.into_vec() }))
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
