//! The host's files as sources: the image, and those that are added to it.

use crate::failure::about;
use diskloupe::Source;
use std::fs::{File, Metadata};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The host has a cache of its own, so a read costs no more than a call to it.
const READ_COST: u64 = 512;

pub struct ImageFile {
    pub file: File,
    path: PathBuf,
    size: u64,
    /// Where the holes and the data between them end, by turns, as far as was asked. Finding an
    /// end takes the host a walk up to it, so each is found once.
    #[cfg(target_os = "linux")]
    ends: std::cell::RefCell<Vec<u64>>,
}

impl ImageFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(io::Error::other("this is a folder, not a disk image"));
        }
        // A device has no length in its metadata.
        let size = file.seek(SeekFrom::End(0))?;
        Ok(Self {
            file,
            path: path.into(),
            size,
            #[cfg(target_os = "linux")]
            ends: Default::default(),
        })
    }

    /// The end of a file that has shrunk since it was opened looks like a hole.
    #[cfg(target_os = "linux")]
    fn is_whole(&self) -> bool {
        self.file.metadata().is_ok_and(|metadata| metadata.len() >= self.size)
    }
}

impl Source for ImageFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        read_at(&self.file, offset, buffer).map_err(about(&self.path))
    }

    fn read_cost(&self) -> u64 {
        READ_COST
    }

    /// Reports the holes of a sparse file, so that saving a large image skips them.
    #[cfg(target_os = "linux")]
    fn backing(&self, offset: u64) -> diskloupe::Backing<'_> {
        use diskloupe::Backing;
        use rustix::fs::{SeekFrom, seek};
        let mut ends = self.ends.borrow_mut();
        while ends.last().is_none_or(|&end| end <= offset) {
            let (start, is_hole) =
                (ends.last().copied().unwrap_or(0), ends.len().is_multiple_of(2));
            ends.push(match is_hole {
                true => match seek(&self.file, SeekFrom::Data(start)) {
                    Err(rustix::io::Errno::NXIO) if self.is_whole() => u64::MAX,
                    data => data.unwrap_or(start),
                },
                false => seek(&self.file, SeekFrom::Hole(start))
                    .ok()
                    .filter(|&end| end > start)
                    .unwrap_or(u64::MAX),
            });
        }
        let index = ends.partition_point(|&end| end <= offset);
        let length = ends[index].min(self.size).saturating_sub(offset);
        if index.is_multiple_of(2) { Backing::Zeros(length) } else { Backing::Own(length) }
    }
}

/// A file that is open only while it is read, since there may be more than a process can hold.
pub struct LazyFile {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

impl LazyFile {
    pub fn new(path: PathBuf, metadata: &Metadata) -> Self {
        Self { path, size: metadata.len(), modified: metadata.modified().ok() }
    }

    /// Fails if the file is not, by the end of the work, as it was when it was gathered.
    pub fn with_file<T>(&self, work: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        let file = File::open(&self.path)?;
        let (result, now) = (work(&file), file.metadata()?);
        if (now.len(), now.modified().ok()) != (self.size, self.modified) {
            return Err(io::Error::other("the file changed while it was being added"));
        }
        result
    }
}

impl Source for LazyFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.with_file(|file| read_at(file, offset, buffer)).map_err(about(&self.path))
    }
}

#[cfg(unix)]
fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    io::Read::read_exact(&mut file, buffer)
}
