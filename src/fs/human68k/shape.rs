//! Where the FATs, the root folder and the clusters lie.

use super::entry::SLOT;
use super::fat::{Cluster, Width};
use std::ops::Range;

const FEWEST_FAT16_CLUSTERS: u64 = 4085;
const MOST_CLUSTERS: u64 = 65_524;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape {
    pub(super) sector_size: u16,
    pub(super) cluster_sectors: u8,
    pub(super) reserved_sectors: u16,
    pub(super) fats: u8,
    pub(super) fat_sectors: u16,
    pub(super) root_entries: u16,
    pub(super) sectors: u32,
    /// Whether 16-bit entries of the FAT are little-endian.
    pub(super) swapped_fat: bool,
}

impl Shape {
    const HARD_DISK: Self = Self {
        sector_size: 1024,
        cluster_sectors: 1,
        reserved_sectors: 1,
        fats: 2,
        fat_sectors: 0,
        root_entries: 512,
        sectors: 0,
        swapped_fat: false,
    };

    /// What Human68k derives from the length of a SASI partition, whatever its BPB says.
    pub(super) fn sasi(bytes: u64, cluster_sectors: u8) -> Option<Self> {
        let sectors = u32::try_from(bytes / 1024).ok().filter(|&sectors| sectors < 0xFFF7)?;
        let entries = sectors.checked_div(cluster_sectors.into())? + 2;
        let nibbles = entries * if entries < 0xFF7 { 3 } else { 4 };
        let fat_sectors = nibbles.div_ceil(2048).try_into().ok()?;
        Self { cluster_sectors, fat_sectors, sectors, ..Self::HARD_DISK }.sensible()
    }

    /// What FORMAT.X chooses for a SCSI partition. It leaves room for 16-bit entries even in a
    /// FAT12, and grows a FAT by two sectors at a time.
    pub(super) fn scsi(bytes: u64) -> Option<Self> {
        let sectors = u32::try_from(bytes / 1024).ok()?;
        let cluster_sectors =
            [1, 2, 4, 8, 16, 32].into_iter().find(|&size| sectors / u32::from(size) <= 65_520)?;
        let pairs = (sectors / u32::from(cluster_sectors)).div_ceil(1024);
        let fat_sectors = (2 * pairs).try_into().ok()?;
        Self { cluster_sectors, fat_sectors, sectors, ..Self::HARD_DISK }.sensible()
    }

    pub(super) fn sensible(self) -> Option<Self> {
        let sensible = matches!(self.sector_size, 256 | 512 | 1024 | 2048)
            && self.cluster_sectors.is_power_of_two()
            && self.reserved_sectors > 0
            && matches!(self.fats, 1 | 2)
            && self.fat_sectors > 0
            && self.root_entries > 0
            && (1..=MOST_CLUSTERS).contains(&self.room_for_clusters());
        sensible.then_some(self)
    }

    fn bytes(&self, sectors: impl Into<u64>) -> u64 {
        sectors.into() * u64::from(self.sector_size)
    }

    pub(super) fn size(&self) -> u64 {
        self.bytes(self.sectors)
    }

    pub(super) fn cluster_size(&self) -> u64 {
        self.bytes(self.cluster_sectors)
    }

    /// One of the FATs, counting from 0.
    pub(super) fn fat(&self, copy: u8) -> Range<u64> {
        let length = self.bytes(self.fat_sectors);
        let start = self.bytes(self.reserved_sectors) + u64::from(copy) * length;
        start..start + length
    }

    pub(super) fn root(&self) -> Range<u64> {
        let start = self.fat(self.fats).start;
        start..start + u64::from(self.root_entries) * SLOT as u64
    }

    pub(super) fn data_start(&self) -> u64 {
        self.root().end.next_multiple_of(self.sector_size.into())
    }

    pub(super) fn cluster(&self, cluster: Cluster) -> Range<u64> {
        let index = u64::from(cluster.0.saturating_sub(Cluster::FIRST.0));
        let start = self.data_start() + index * self.cluster_size();
        start..start + self.cluster_size()
    }

    pub(super) fn room_for_clusters(&self) -> u64 {
        self.size().saturating_sub(self.data_start()) / self.cluster_size()
    }

    /// The clusters that have both room on the volume and an entry in the FAT.
    pub(super) fn clusters(&self) -> u16 {
        let nibbles = if self.width() == Width::Twelve { 3 } else { 4 };
        let listed = (self.bytes(self.fat_sectors) * 2 / nibbles).saturating_sub(2);
        self.room_for_clusters().min(listed).try_into().unwrap_or(0)
    }

    /// Nothing but the number of clusters tells it.
    pub(super) fn width(&self) -> Width {
        match self.room_for_clusters() {
            ..FEWEST_FAT16_CLUSTERS => Width::Twelve,
            _ if self.swapped_fat => Width::SixteenSwapped,
            _ => Width::Sixteen,
        }
    }
}
