//! The host folder that `get` writes into.

use crate::draft::{Draft, Existing};
use crate::failure::about;
use crate::file_sink::fill;
use crate::terminal::{moment, wall_clock};
use diskloupe::{Destination, Source, Timestamp};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A small new file is written at once, since a draft would take longer than its contents.
const LARGEST_WITHOUT_DRAFT: u64 = 1 << 20;

/// Never follows a symbolic link that it finds inside, so nothing is written outside it.
pub struct Folder {
    top: PathBuf,
    /// Writing into a folder changes its date, so those are set last.
    folder_dates: Vec<(PathBuf, SystemTime)>,
}

impl Folder {
    pub fn create(top: &Path) -> io::Result<Self> {
        fs::create_dir_all(top).map_err(about(top))?;
        Ok(Self { top: top.into(), folder_dates: Vec::new() })
    }

    pub fn finish(self) {
        for (path, date) in self.folder_dates {
            // Some hosts cannot date a folder, which is no reason to fail.
            let _ = File::open(path).and_then(|folder| folder.set_modified(date));
        }
    }

    fn path(&self, names: &[String]) -> PathBuf {
        let mut path = self.top.clone();
        path.extend(names);
        path
    }
}

impl Destination for Folder {
    fn folder(&mut self, names: &[String], modified: Option<Timestamp>) -> io::Result<()> {
        let path = self.path(names);
        if let Err(error) = fs::create_dir(&path)
            && !fs::symlink_metadata(&path).is_ok_and(|existing| existing.is_dir())
        {
            return Err(about(&path)(error));
        }
        self.folder_dates.extend(modified.and_then(moment).map(|date| (path, date)));
        Ok(())
    }

    fn file(
        &mut self,
        names: &[String],
        modified: Option<Timestamp>,
        content: &dyn Source,
    ) -> io::Result<()> {
        let path = self.path(names);
        let write = |file: &File| {
            fill(file, content)?;
            modified.and_then(moment).map_or(Ok(()), |date| file.set_modified(date))
        };
        let created = (content.size() <= LARGEST_WITHOUT_DRAFT).then(|| File::create_new(&path));
        match created {
            Some(Ok(file)) => write(&file).inspect_err(|_| drop(fs::remove_file(&path))),
            Some(Err(error)) if error.kind() != ErrorKind::AlreadyExists => Err(error),
            _ => Draft::of(&path).and_then(|draft| {
                write(&draft.file)?;
                draft.publish(Existing::Replace)
            }),
        }
        .map_err(about(&path))
    }

    /// The hour that the clock skips in spring does not exist on the host.
    fn keeps_date(&self, date: Timestamp) -> bool {
        moment(date).and_then(wall_clock) == Some(date)
    }
}
