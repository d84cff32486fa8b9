//! Opening with more than a file: a choice of disk, a password, or a disk that holds the file.

use super::Disk;
use crate::macintosh;
use crate::model::{Error, Fork, Result};
use serde::{Deserialize, Serialize};

/// What [`Disk::open_with`] is told besides the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenOptions {
    /// Which of the [disks in the file](crate::DiskInfo::members) to open, counting from 1.
    pub member: u32,
    /// For an encrypted DMS file. Without the right one, opening fails with
    /// [`Error::PasswordNeeded`] or [`Error::WrongPassword`].
    pub password: Option<String>,
}

impl Default for OpenOptions {
    fn default() -> Self {
        Self { member: 1, password: None }
    }
}

impl Disk {
    /// Opens an image that is stored as a file on this disk. The result is a disk of its own:
    /// neither sees the other's later edits.
    pub fn open_inside(&self, volume: u32, path: &str, options: &OpenOptions) -> Result<Self> {
        let entry = self.entry(volume, path)?;
        if entry.file_type.as_deref() == Some(macintosh::NDIF_TYPE) {
            return Err(Error::Foreign { reason: macintosh::NDIF_REASON.into() });
        }
        let content = self.content(volume, &entry, Fork::Data)?;
        match content.damage.into_iter().next() {
            Some(damage) => Err(damage.into()),
            None => Self::open_with(content.bytes, &entry.name, options, self.environment.clone()),
        }
    }
}
