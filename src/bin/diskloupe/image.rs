//! Reads and writes image files.

use crate::arguments::Pick;
use crate::failure::{Result, about};
use crate::terminal::Terminal;
use diskloupe::{Disk, Error, OpenOptions, Sink, Source, VolumeInfo, copy};
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

struct ImageFile {
    file: File,
    path: PathBuf,
    size: u64,
    /// Where the stretches without holes start and end, as far as they were asked for. Finding an
    /// end may take the host a walk through the whole file.
    #[cfg(target_os = "linux")]
    solid: std::cell::RefCell<std::collections::BTreeMap<u64, u64>>,
}

impl Source for ImageFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        read_at(&self.file, offset, buffer).map_err(about(&self.path))
    }

    /// Reports the holes of a sparse file, so that saving a large image skips them.
    #[cfg(target_os = "linux")]
    fn backing(&self, offset: u64) -> diskloupe::Backing<'_> {
        use diskloupe::Backing;
        use rustix::fs::{SeekFrom, seek};
        let until = |end: u64| end.saturating_sub(offset);
        let known = self.solid.borrow().range(..=offset).next_back().map(|(_, &end)| end);
        if let Some(end) = known.filter(|&end| end > offset) {
            return Backing::Own(until(end));
        }
        match seek(&self.file, SeekFrom::Data(offset)) {
            Ok(data) if data > offset => Backing::Zeros(until(data)),
            Err(rustix::io::Errno::NXIO) if self.is_whole() => Backing::Zeros(until(self.size)),
            Ok(_) => {
                let end = seek(&self.file, SeekFrom::Hole(offset)).unwrap_or(self.size);
                self.solid.borrow_mut().insert(offset, end);
                Backing::Own(until(end))
            }
            Err(_) => Backing::Own(until(self.size)),
        }
    }
}

impl ImageFile {
    /// The end of a file that has shrunk since it was opened looks like a hole.
    #[cfg(target_os = "linux")]
    fn is_whole(&self) -> bool {
        self.file.metadata().is_ok_and(|metadata| metadata.len() >= self.size)
    }
}

#[cfg(unix)]
pub fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(not(unix))]
pub fn read_at(mut file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    io::Read::read_exact(&mut file, buffer)
}

pub fn open(path: &Path, pick: &Pick) -> Result<Disk> {
    let mut disk = open_file(path, pick)?;
    if let Some(encoding) = &pick.encoding {
        let picked = |it: &VolumeInfo| {
            pick.volume.map_or(it.unreadable.is_none(), |number| number == it.number)
        };
        for volume in disk.info()?.volumes.into_iter().filter(picked) {
            disk.set_encoding(volume.number, encoding)?;
        }
    }
    Ok(disk)
}

pub fn source(path: &Path) -> Result<Rc<dyn Source>> {
    let open = || {
        let mut file = File::open(path)?;
        if file.metadata()?.is_dir() {
            return Err(io::Error::other("this is a folder, not a disk image"));
        }
        // A device has no length in its metadata.
        let size = file.seek(SeekFrom::End(0))?;
        Ok(ImageFile {
            file,
            path: path.into(),
            size,
            #[cfg(target_os = "linux")]
            solid: Default::default(),
        })
    };
    Ok(Rc::new(open().map_err(about(path))?))
}

fn open_file(path: &Path, pick: &Pick) -> Result<Disk> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut options = OpenOptions::default();
    (options.member, options.password) = (pick.member, pick.password.clone());
    let disk = Disk::open_with(source(path)?, &name, &options, Rc::new(Terminal::default()));
    let disk = match &pick.inside {
        Some(inner) => disk.and_then(|disk| {
            let holds = |it: &u32| disk.entry(*it, inner).is_ok();
            let volume = disk.info()?.volumes.iter().map(|it| it.number).find(holds);
            options.member = 1;
            disk.open_inside(volume.map_or_else(|| disk.first_volume(), Ok)?, inner, &options)
        }),
        None => disk,
    };
    disk.map_err(|error| match error {
        Error::Io(_) => error.into(),
        Error::PasswordNeeded => {
            Error::Invalid(format!("{}: {error}; give it with --password", path.display())).into()
        }
        _ => Error::Invalid(format!("{}: {error}", path.display())).into(),
    })
}

/// Refuses to put another kind of file in the place of the one that was opened. Gives what users
/// should know if the changed disk goes elsewhere.
pub fn judge_output(disk: &Disk, pick: &Pick, from: &Path, to: &Path) -> Result<Option<String>> {
    let alone = pick.inside.as_ref().map(|it| format!("The changed \"{it}\" is saved on its own."));
    let notice = disk.info()?.save_notice.or(alone);
    match notice {
        Some(notice) if fs::canonicalize(from).ok() == fs::canonicalize(to).ok() => {
            let advice = "give --out with another name";
            Err(Error::Invalid(format!("{} is left as it is; {advice}. {notice}", from.display()))
                .into())
        }
        notice => Ok(notice),
    }
}

/// Opens an image, and picks the volume that was asked for or else the first readable one.
pub fn open_volume(path: &Path, pick: &Pick) -> Result<(Disk, u32)> {
    let disk = open(path, pick)?;
    let volume = pick.volume.map_or_else(|| disk.first_volume(), Ok)?;
    Ok((disk, volume))
}

/// Whether [`save`] may take the place of a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    Replace,
    Refuse,
}

pub fn save(disk: &Disk, path: &Path, existing: Existing) -> Result<()> {
    write(&*disk.save()?, path, existing)
}

/// The same for any bytes.
pub fn write(bytes: &dyn Source, path: &Path, existing: Existing) -> Result<()> {
    let write = || {
        // A symbolic link stays one, and the file behind it is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let old = fs::metadata(&path).ok();
        match &old {
            Some(_) if existing == Existing::Refuse => {
                return Err(io::Error::other("the file exists already"));
            }
            Some(old) if !old.is_file() => {
                return Err(io::Error::other("only a plain file can be replaced"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("the file is write-protected"));
            }
            _ => {}
        }
        let draft = tempfile::Builder::new()
            .prefix(".diskloupe-")
            .make_in(path.parent().unwrap_or(&path), |draft| File::create_new(draft))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        let mut sink = SparseFile(BufWriter::new(draft.as_file()));
        copy(bytes, &mut sink)?;
        sink.0.flush()?;
        drop(sink);
        draft.as_file().set_len(bytes.size())?;
        draft.as_file().sync_all()?;
        match existing {
            Existing::Replace => draft.persist(&path)?,
            Existing::Refuse => draft.persist_noclobber(&path)?,
        };
        Ok(())
    };
    Ok(write().map_err(about(path))?)
}

struct SparseFile<'a>(BufWriter<&'a File>);

impl Sink for SparseFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn zeros(&mut self, length: u64) -> io::Result<()> {
        self.0.seek_relative(length.try_into().map_err(io::Error::other)?)
    }
}

/// Sends bytes to any stream.
pub struct Stream<W>(pub W);

impl<W: Write> Sink for Stream<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }
}
