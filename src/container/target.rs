//! The containers that a disk can be saved in, whatever it came in.

use super::{d88, dim, diskcopy, gzip, vhd};
use crate::io::Source;
use crate::model::{Job, Machine, Result};
use std::rc::Rc;

/// Nothing larger is a floppy.
const LARGEST_FLOPPY: u64 = 2 << 20;

/// What decides which containers suit a disk.
#[derive(Clone, Copy)]
pub(crate) struct Medium {
    pub(crate) machine: Option<Machine>,
    pub(crate) size: u64,
    /// For a floppy, the sectors on its first track and their size.
    pub(crate) track: Option<(u64, u64)>,
    pub(crate) has_table: bool,
    /// X68000 emulators tell a SCSI disk from a SASI one by its extension.
    pub(crate) is_x68000_scsi: bool,
}

impl Medium {
    /// The extension that the machine's emulators expect of a plain image.
    pub(crate) fn extension(&self) -> &'static str {
        match (self.machine, self.size <= LARGEST_FLOPPY && !self.has_table) {
            (Some(Machine::Amiga), true) => "adf",
            (Some(Machine::X68000), true) if self.track.is_some() => "xdf",
            (Some(Machine::X68000), _) if self.is_x68000_scsi => "hds",
            (Some(Machine::Amiga | Machine::X68000), _) => "hdf",
            (Some(Machine::Macintosh), _) => "dsk",
            (None, _) => "img",
        }
    }

    /// The sectors on each track and their size, if it is an X68000 floppy of whole tracks.
    pub(super) fn x68000_track(&self) -> Option<(u64, u64)> {
        let whole = |&(count, size): &(u64, u64)| {
            self.size.is_multiple_of(count * size)
                && (1..=164).contains(&(self.size / (count * size)))
        };
        self.track.filter(|it| self.machine == Some(Machine::X68000) && whole(it))
    }

    fn if_hard_disk(&self, extension: &str) -> Option<String> {
        (self.size > LARGEST_FLOPPY && vhd::can_hold(self.size)).then(|| extension.into())
    }
}

type Write = fn(Rc<dyn Source>, &Medium, Job) -> Result<Rc<dyn Source>>;

pub(crate) struct Target {
    pub(crate) key: &'static str,
    pub(crate) label: &'static str,
    /// Gives nothing for a disk that it does not suit.
    pub(crate) extension: fn(&Medium) -> Option<String>,
    pub(crate) write: Write,
}

pub(crate) const TARGETS: &[Target] = &[
    Target {
        key: "plain",
        label: "Plain image",
        extension: |medium| Some(medium.extension().into()),
        write: |disk, _, _| Ok(disk),
    },
    Target {
        key: "gzip",
        label: "Compressed with gzip",
        extension: |medium| match medium.extension() {
            "adf" => Some("adz".into()),
            plain => Some(format!("{plain}.gz")),
        },
        write: |disk, _, job| gzip::create(disk, job),
    },
    Target {
        key: "diskcopy",
        label: "DiskCopy 4.2",
        extension: |medium| diskcopy::kind(medium).map(|_| "image".into()),
        write: diskcopy::create,
    },
    Target {
        key: "dim",
        label: "DIM",
        extension: |medium| dim::kind(medium).map(|_| "dim".into()),
        write: dim::create,
    },
    Target {
        key: "d88",
        label: "D88",
        extension: |medium| d88::track(medium).map(|_| "d88".into()),
        write: d88::create,
    },
    Target {
        key: "vhd",
        label: "VHD, fixed",
        extension: |medium| medium.if_hard_disk("vhd"),
        write: |disk, _, job| vhd::create(disk, false, job),
    },
    Target {
        key: "vhd-dynamic",
        label: "VHD, dynamic",
        extension: |medium| medium.if_hard_disk("vhd"),
        write: |disk, _, job| vhd::create(disk, true, job),
    },
];
