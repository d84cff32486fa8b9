//! Takes files out.

use super::browse::Found;
use super::walk::Tops;
use super::{Disk, Outcome};
use crate::host::{Destination, Exporter, Packaging, ZipDestination};
use crate::io::Sink;
use crate::model::{EntryKind, Finding, Findings, Fork, Forks, Result};

impl Disk {
    /// Extracts what is in the folder at `path`, or the one file there.
    ///
    /// A hard link to a file comes out as a copy. Other links are left out, with a notice: no link
    /// is ever made on the host. A damaged file comes out as far as it can be read.
    pub fn extract(
        &self,
        volume: u32,
        path: &str,
        packaging: Packaging,
        destination: &mut dyn Destination,
    ) -> Result<Outcome> {
        let (tops, damage) = self.volume(volume)?.contents(path)?;
        self.export(volume, tops, damage, Exporter::new(destination, packaging), true)
    }

    /// Writes a zip archive of these entries and all that is below them, in the way of
    /// [`Self::extract`]. The root stands for its entries.
    pub fn extract_zip(
        &self,
        volume: u32,
        paths: &[String],
        packaging: Packaging,
        sink: &mut dyn Sink,
    ) -> Result<Outcome> {
        let source = self.volume(volume)?;
        let (mut tops, mut damage) = (Vec::new(), Vec::new());
        for path in paths {
            let found = Found::at(source.fs()?, path)?;
            if found.parents.is_empty() {
                let (entries, met) = source.contents("")?;
                tops.extend(entries);
                damage.extend(met);
            } else {
                tops.push((found.path(), found.entry));
            }
        }
        let (job, mut total) = (self.job("Extracting"), 0);
        source.walk(tops.clone(), &mut |visit| {
            total += visit.entry.size.unwrap_or(0) + visit.entry.resource_size.unwrap_or(0);
            job.step(0, 0)
        })?;
        let mut zip = ZipDestination::new(sink, job, total);
        let outcome =
            self.export(volume, tops, damage, Exporter::new(&mut zip, packaging), false)?;
        zip.finish()?;
        Ok(outcome)
    }

    fn export(
        &self,
        number: u32,
        tops: Tops,
        earlier_damage: Vec<Finding>,
        mut exporter: Exporter,
        report_progress: bool,
    ) -> Result<Outcome> {
        let volume = self.volume(number)?;
        let (mut notices, mut damage, mut done) = (Vec::new(), Findings::default(), 0);
        damage.extend(earlier_damage);
        let met = volume.walk(tops, &mut |visit| {
            if report_progress {
                done += 1;
                self.job("Extracting").step(done, 0)?;
            }
            let forks = if visit.entry.size.is_some() {
                let data = self.content(number, visit.entry, Fork::Data)?;
                let path = Some(visit.path.to_owned());
                damage
                    .extend(data.damage.into_iter().map(|it| Finding { path: path.clone(), ..it }));
                Some(Forks { data: data.bytes })
            } else if visit.entry.kind == EntryKind::Dir {
                None
            } else {
                let target = visit.entry.target.as_deref().unwrap_or_default();
                notices.push(format!("Left out \"{}\", a link to \"{target}\"", visit.path));
                return Ok(());
            };
            let metadata = damage.absorb(volume.fs()?.metadata(visit.entry))?.unwrap_or_default();
            Ok(exporter.put(visit.depth, &visit.entry.name, &metadata, forks.as_ref())?)
        })?;
        damage.extend(met);
        Ok(Outcome { notices, damage: damage.into_vec() })
    }
}
