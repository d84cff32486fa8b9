//! A file that takes its name only once it is whole.

use std::fs::File;
use std::io;
use std::path::Path;
use tempfile::{NamedTempFile, TempPath};

/// Whether a new file may take the place of another.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    Replace,
    Refuse,
}

/// Vanishes unless it is published. Where the host allows, it has no name until then, and so it
/// vanishes even if the process is killed.
pub struct Draft<'a> {
    pub file: File,
    name: Option<TempPath>,
    target: &'a Path,
}

fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".diskloupe-").make_in(target.parent().unwrap_or(target), make)
}

impl<'a> Draft<'a> {
    pub fn of(target: &'a Path) -> io::Result<Self> {
        if let Some(file) = target.parent().and_then(nameless::create) {
            return Ok(Self { file, name: None, target });
        }
        let (file, name) = beside(target, |name| File::create_new(name))?.into_parts();
        Ok(Self { file, name: Some(name), target })
    }

    pub fn publish(self, existing: Existing) -> io::Result<()> {
        let link = |name: &Path| nameless::link(&self.file, name);
        let name = match self.name {
            Some(name) => name,
            None => match link(self.target) {
                // Only a rename can replace a file.
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    beside(self.target, link)?.into_temp_path()
                }
                linked => return linked,
            },
        };
        Ok(match existing {
            Existing::Replace => name.persist(self.target),
            Existing::Refuse => name.persist_noclobber(self.target),
        }?)
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, io};
    use rustix::fs::{AtFlags, CWD, OFlags, linkat, open};
    use std::os::fd::AsRawFd;

    fn alias(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, 0o666.into()).ok()?);
        Path::new(&alias(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, alias(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
