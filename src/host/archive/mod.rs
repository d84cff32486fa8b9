//! Archives of files, which are unpacked on their way onto a volume.

mod lha;
mod names;
mod zip;

use super::HostFile;
use super::mac::MacFile;
use crate::io::{Source, read_prefix};
use crate::model::{Charset, Error, Job, Metadata, Result, size_label};
use std::collections::BTreeMap;
use std::rc::Rc;

/// What is unpacked stays in memory until the disk is saved.
const MOST_UNPACKED: u64 = 256 << 20;

struct Member {
    /// With `/` or `\` between the names.
    path: String,
    /// A folder has none.
    content: Option<Rc<dyn Source>>,
    metadata: Metadata,
}

fn require_room(format: &'static str, total: u64) -> Result<()> {
    let reason = || {
        format!(
            "it holds more than {}; unpack it first, and add the files",
            size_label(MOST_UNPACKED)
        )
    };
    if total <= MOST_UNPACKED { Ok(()) } else { Err(Error::Container { format, reason: reason() }) }
}

impl HostFile {
    /// Whether it starts like a zip, LHA or LZH archive, which [`Disk::unpack`](crate::Disk::unpack) takes.
    pub fn is_archive(&self) -> bool {
        let head = self.content.as_ref().and_then(|it| read_prefix(&**it, 32).ok());
        head.is_some_and(|head| head.starts_with(b"PK\x03\x04") || lha::starts(&head))
    }

    /// The members lie in the archive's own folder, and no path of theirs leads out of that.
    pub(crate) fn unpack(&self, volume: Charset, job: Job) -> Result<Vec<Self>> {
        let members = match self.content.as_ref().filter(|_| self.is_archive()) {
            Some(archive) if lha::starts(&read_prefix(&**archive, 32)?) => {
                lha::read(&**archive, volume, job)?
            }
            Some(archive) => zip::read(archive, volume, job)?,
            None => return Ok(vec![self.clone()]),
        };
        let folder = self.path.split_last().map_or(&[][..], |it| it.1);
        // An archive that was updated may hold a path twice, and the later one counts.
        let mut files = BTreeMap::new();
        for Member { path, content, metadata } in members {
            let names = path.split(['/', '\\']).filter(|name| !matches!(*name, "" | "." | ".."));
            let path: Vec<_> = folder.iter().cloned().chain(names.map(Into::into)).collect();
            let (modified, known) =
                (metadata.modified, Some(MacFile { metadata, ..MacFile::default() }));
            if path.len() > folder.len() {
                files.insert(path.clone(), Self { path, content, modified, known, ..*self });
            }
        }
        Ok(files.into_values().collect())
    }
}
