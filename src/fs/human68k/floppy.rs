//! The kinds of floppy. Human68k tells them by their tracks and the FAT's first byte.

use super::shape::Shape;

/// Drives reach a few cylinders past the last regular one, and images may keep them.
const MOST_CYLINDERS: u64 = 85;

pub(super) struct Floppy {
    pub(super) name: &'static str,
    pub(super) track_sectors: u16,
    pub(super) fat_byte: u8,
    pub(super) shape: Shape,
}

/// `tracks` are the cylinders, the sectors on a track and their size. `tables` are the sectors in a
/// cluster, the FATs, the sectors in each, and the root's entries.
const fn floppy(
    name: &'static str,
    (cylinders, track_sectors, sector_size): (u32, u16, u16),
    (cluster_sectors, fats, fat_sectors, root_entries): (u8, u8, u16, u16),
    fat_byte: u8,
) -> Floppy {
    let shape = Shape {
        sector_size,
        cluster_sectors,
        reserved_sectors: 1,
        fats,
        fat_sectors,
        root_entries,
        sectors: cylinders * 2 * track_sectors as u32,
        swapped_fat: true,
    };
    Floppy { name, track_sectors, fat_byte, shape }
}

pub(super) const STANDARD: Floppy = floppy("2HD", (77, 8, 1024), (1, 2, 2, 192), 0xFE);

pub(super) const KINDS: &[Floppy] = &[
    STANDARD,
    floppy("2HS", (80, 9, 1024), (1, 1, 3, 192), 0xFB),
    floppy("2HC", (80, 15, 512), (1, 2, 7, 224), 0xF9),
    floppy("2HDE", (80, 9, 1024), (1, 2, 3, 192), 0xF8),
    floppy("2HQ", (80, 18, 512), (1, 2, 9, 224), 0xF0),
    floppy("2DD/8", (80, 8, 512), (2, 2, 2, 112), 0xFB),
    floppy("2DD/9", (80, 9, 512), (2, 2, 3, 112), 0xF9),
    floppy("2DD/10", (80, 10, 512), (2, 2, 3, 112), 0xE0),
];

impl Floppy {
    pub(super) fn fits(&self, image_size: u64) -> bool {
        let track = u64::from(self.track_sectors) * u64::from(self.shape.sector_size);
        image_size.is_multiple_of(track)
            && (self.shape.size()..=MOST_CYLINDERS * 2 * track).contains(&image_size)
    }
}
