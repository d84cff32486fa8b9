//! How a format tells the inspector what its bytes are for.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// What some bytes of a disk are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "`Purpose::legend` explains each")]
pub enum Purpose {
    Table,
    Driver,
    Boot,
    Volume,
    Allocation,
    Folder,
    Index,
    Data,
    Resource,
    Unowned,
    Reserved,
    Unknown,
    Free,
    Pending,
}

impl Purpose {
    /// Every purpose, in the order for a legend.
    pub const ALL: &[Self] = &[
        Self::Table,
        Self::Driver,
        Self::Boot,
        Self::Volume,
        Self::Allocation,
        Self::Folder,
        Self::Index,
        Self::Data,
        Self::Resource,
        Self::Unowned,
        Self::Reserved,
        Self::Unknown,
        Self::Free,
        Self::Pending,
    ];

    /// A character that tells it from the others, its name, and a sentence on it.
    pub fn legend(self) -> (char, &'static str, &'static str) {
        match self {
            Self::Table => ('P', "Partition table", "Divides the drive into partitions."),
            Self::Driver => ('X', "Driver", "Code that the machine loads to use the drive."),
            Self::Boot => ('B', "Boot block", "What the machine reads first, and may run."),
            Self::Volume => ('V', "Volume", "Describes the volume, and leads to everything on it."),
            Self::Allocation => ('A', "Allocation map", "Records which blocks are in use."),
            Self::Folder => {
                ('F', "Folders", "Holds names, and leads from a folder to what is in it.")
            }
            Self::Index => ('I', "File index", "Describes a file, and lists where its pieces are."),
            Self::Data => ('D', "File data", "The contents of a file."),
            Self::Resource => ('R', "Resource fork", "The second part of a Macintosh file."),
            Self::Unowned => {
                ('!', "Used by nothing", "Marked as in use, but no file or folder leads here.")
            }
            Self::Reserved => ('-', "Set aside", "Never given to a file."),
            Self::Unknown => ('?', "Not readable", "Holds no file system that Diskloupe reads."),
            Self::Free => ('.', "Free", "Not in use. It keeps whatever was last written here."),
            Self::Pending => (' ', "Not read yet", "The survey has not come this far."),
        }
    }
}

/// Bytes of the disk that a volume or one of its entries uses.
#[derive(Clone)]
pub(crate) struct Claim {
    pub(crate) bytes: Range<u64>,
    pub(crate) purpose: Purpose,
    /// The format's own word for what is there, which it is given back to explain it.
    pub(crate) what: &'static str,
    /// How far into its fork, tree or map the first byte is.
    pub(crate) position: u64,
    /// The length of the fork. Whatever lies past it is slack.
    pub(crate) fork_length: u64,
    /// Whether it is only the entry's record, within a block that belongs to its folder or volume.
    pub(crate) borrowed: bool,
}

impl Claim {
    pub(crate) fn new(bytes: Range<u64>, purpose: Purpose, what: &'static str) -> Self {
        Self { bytes, purpose, what, position: 0, fork_length: 0, borrowed: false }
    }

    pub(crate) fn borrowed(bytes: Range<u64>, what: &'static str) -> Self {
        Self { borrowed: true, ..Self::new(bytes, Purpose::Folder, what) }
    }

    /// The pieces of something that lies in these stretches, one after another.
    pub(crate) fn pieces(
        stretches: impl IntoIterator<Item = Range<u64>>,
        purpose: Purpose,
        what: &'static str,
        fork_length: u64,
    ) -> impl Iterator<Item = Self> {
        stretches.into_iter().scan(0, move |next, bytes| {
            let position = std::mem::replace(next, *next + (bytes.end - bytes.start));
            Some(Self { position, fork_length, ..Self::new(bytes, purpose, what) })
        })
    }

    /// The [`Self::position`] of one of its bytes.
    pub(crate) fn position_of(&self, offset: u64) -> u64 {
        self.position + offset.saturating_sub(self.bytes.start)
    }
}

/// Joins the stretches that follow each other.
pub(crate) fn coalesce(stretches: impl IntoIterator<Item = Range<u64>>) -> Vec<Range<u64>> {
    let mut joined: Vec<Range<u64>> = Vec::new();
    for stretch in stretches {
        match joined.last_mut() {
            Some(last) if last.end == stretch.start => last.end = stretch.end,
            _ => joined.push(stretch),
        }
    }
    joined
}

/// How a volume divides and numbers its bytes.
pub(crate) struct Grid {
    /// How many bytes are shown at a time, counted from the volume's start.
    pub(crate) unit: u64,
    /// What the format calls the blocks that it gives out.
    pub(crate) noun: &'static str,
    /// Where those blocks lie on the disk, and the number of the first.
    pub(crate) blocks: Range<u64>,
    pub(crate) first_number: u64,
    /// For a floppy, the sectors on the tracks of each cylinder, and the number of sides.
    pub(crate) floppy: Option<Floppy>,
}

pub(crate) struct Floppy {
    pub(crate) track_sectors: Vec<u64>,
    pub(crate) sides: u64,
    pub(crate) sector_size: u64,
    /// The number of a track's first sector.
    pub(crate) first_sector: u64,
}

impl Floppy {
    /// Two sides, and the same number of sectors on every track.
    pub(crate) fn plain(sectors: u64, sector_size: u64, first_sector: u64) -> Self {
        Self { track_sectors: vec![sectors; 85], sides: 2, sector_size, first_sector }
    }
}
