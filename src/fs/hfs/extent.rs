//! Extents: runs of allocation blocks. A fork has three in the catalog, and more in a tree.

use crate::layout::{Array, Codec, Shape, U8, U16, U32, at, structure};
use std::cmp::Ordering;
use std::ops::Range;

pub(super) const PER_RECORD: usize = 3;
pub(super) const KEY_SIZE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub(super) start: u16,
    pub(super) count: u16,
}

impl Extent {
    pub(super) fn blocks(self) -> Range<u32> {
        self.start.into()..u32::from(self.start) + u32::from(self.count)
    }
}

impl Codec for Extent {
    type Value = Self;
    const SIZE: usize = 4;

    fn read(bytes: &[u8]) -> Self {
        Self { start: U16::read(bytes), count: U16::read(bytes.get(2..).unwrap_or_default()) }
    }

    fn write(bytes: &mut [u8], extent: Self) {
        U32::write(bytes, u32::from(extent.start) << 16 | u32::from(extent.count));
    }

    fn show(bytes: &[u8]) -> String {
        match Self::read(bytes) {
            Self { count: 0, .. } => "none".into(),
            Self { start, count } => {
                format!("{} from {start} on", crate::model::counted(count.into(), "block"))
            }
        }
    }

    fn number(bytes: &[u8]) -> Option<i64> {
        Some(Self::read(bytes)).filter(|extent| extent.count > 0).map(|extent| extent.start.into())
    }
}

pub(super) fn total(extents: &[Extent]) -> u32 {
    extents.iter().fold(0, |sum, extent| sum.saturating_add(extent.count.into()))
}

/// Up to three extents. The first empty one ends the list.
pub(crate) enum Extents {}

impl Codec for Extents {
    type Value = Vec<Extent>;
    const SIZE: usize = 12;
    const ITEM: Option<&'static Shape> = Some(&Shape::of::<Extent>());

    fn read(bytes: &[u8]) -> Vec<Extent> {
        Array::<Extent>::read(bytes).into_iter().take_while(|extent| extent.count > 0).collect()
    }

    fn write(bytes: &mut [u8], extents: Vec<Extent>) {
        Array::<Extent>::write(bytes, extents);
    }

    fn show(bytes: &[u8]) -> String {
        describe(&Self::read(bytes))
    }
}

pub(super) fn describe(extents: &[Extent]) -> String {
    let one = |extent: &Extent| match extent.count {
        1 => extent.start.to_string(),
        _ => format!("{}–{}", extent.start, extent.blocks().end - 1),
    };
    match extents.len() {
        0 => "none".into(),
        1..=4 => extents.iter().map(one).collect::<Vec<_>>().join(", "),
        pieces => format!("{} in {pieces} pieces", total(extents)),
    }
}

structure! {
    /// A record of the extents tree: three more pieces of a fragmented fork.
    ExtentRecord {
        /// The length of the rest of the key, 7.
        KEY_LENGTH: U8 = at(0),
        /// Which of the file's forks.
        FORK: U8 = at(1).one_of(&[(0x00, "data"), (0xFF, "resource")]),
        /// The ID of the file.
        FILE_ID: U32 = at(2),
        /// How many of the fork's blocks come before these.
        BLOCKS_BEFORE: U16 = at(6),
        /// Where the pieces lie.
        EXTENTS: Extents = at(8).points_to("allocation block"),
    }
}

/// Names a fork in the extents tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ForkId {
    pub(super) file: u32,
    pub(super) fork: u8,
}

impl ForkId {
    pub(super) const CATALOG: Self = Self { file: 4, fork: 0 };
    /// Belongs to no file: the blocks that are spared because they are faulty.
    pub(super) const BAD_BLOCKS: Self = Self { file: 5, fork: 0 };

    pub(super) fn of(record: &[u8]) -> Self {
        Self { file: ExtentRecord::FILE_ID.get(record), fork: ExtentRecord::FORK.get(record) }
    }

    pub(super) fn key(self, blocks_before: u32) -> Vec<u8> {
        let mut key = vec![0; KEY_SIZE];
        ExtentRecord::KEY_LENGTH.set(&mut key, 7);
        ExtentRecord::FORK.set(&mut key, self.fork);
        ExtentRecord::FILE_ID.set(&mut key, self.file);
        ExtentRecord::BLOCKS_BEFORE.set(&mut key, u16::try_from(blocks_before).unwrap_or(u16::MAX));
        key
    }
}

/// The fork comes first in the key, but the file's ID sorts first.
pub(super) fn compare(a: &[u8], b: &[u8]) -> Ordering {
    let order = |key| (ForkId::of(key), ExtentRecord::BLOCKS_BEFORE.get(key));
    order(a).cmp(&order(b))
}
