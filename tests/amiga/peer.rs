//! The `amiga-ffs` crate, as a judge of our volumes and a maker of its own.

use crate::support::disks::{bytes_of, clock};
use amiga_ffs::{BlockSink, BlockSource, FormatOptions, Mutator, Variant, Volume};
use diskloupe::{Disk, Source};
use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::rc::Rc;

/// One volume of an image, with the blocks that were written over it.
pub struct Medium {
    image: Rc<dyn Source>,
    bytes: Range<u64>,
    block_size: usize,
    written: HashMap<u64, Vec<u8>>,
}

impl Medium {
    fn blocks(&self) -> u64 {
        (self.bytes.end - self.bytes.start) / self.block_size as u64
    }
}

impl BlockSource for Medium {
    type Error = io::Error;

    fn block_size(&self) -> usize {
        self.block_size
    }

    fn read_block(&mut self, block: u64, buffer: &mut [u8]) -> io::Result<()> {
        let Some(bytes) = self.written.get(&block) else {
            return self.image.read_at(self.bytes.start + block * self.block_size as u64, buffer);
        };
        buffer.copy_from_slice(bytes);
        Ok(())
    }

    fn block_count(&self) -> Option<u64> {
        Some(self.blocks())
    }
}

impl BlockSink for Medium {
    type Error = io::Error;

    fn block_size(&self) -> usize {
        self.block_size
    }

    fn write_block(&mut self, block: u64, bytes: &[u8]) -> io::Result<()> {
        self.written.insert(block, bytes.to_vec());
        Ok(())
    }

    fn block_count(&self) -> Option<u64> {
        Some(self.blocks())
    }
}

/// Opens the volume in these bytes of an image, which must validate without a finding.
#[track_caller]
pub fn validated(image: Rc<dyn Source>, bytes: Range<u64>, block_size: usize) -> Volume<Medium> {
    let medium = Medium { image, bytes, block_size, written: HashMap::new() };
    let mut volume = Volume::open(medium, None).unwrap();
    let report = volume.validate();
    assert!(report.is_clean(), "amiga-ffs finds {:#?}", report.findings);
    if let Some(used) = volume.root().blocks_used {
        assert_eq!(u64::from(used), report.summary.allocated, "the root's count of used blocks");
    }
    volume
}

/// Fails unless both checkers find nothing on a disk that is all one volume.
#[track_caller]
pub fn assert_sound(disk: &Disk) -> Volume<Medium> {
    assert_eq!(disk.check(None).unwrap(), []);
    let info = disk.info().unwrap();
    validated(disk.save().unwrap(), 0..info.size, info.volumes[0].block_size.unwrap() as usize)
}

/// The same, and `amiga-ffs` must read every file as we do.
#[track_caller]
pub fn assert_same_files(disk: &Disk) {
    let mut volume = assert_sound(disk);
    for (path, contents) in crate::support::repair::readable(disk) {
        let entry = volume.lookup_path(volume.root_lba(), path.as_bytes()).unwrap().unwrap();
        let entry = volume.resolve_link(&entry).unwrap();
        assert!(volume.read_file(entry.lba).unwrap() == contents, "{path}");
    }
}

/// A disk of 1760 blocks that `amiga-ffs` formats, and `fill` writes on. It is given the root.
pub fn made(dos: u8, block_size: usize, fill: impl FnOnce(&mut Mutator<Medium>, u64)) -> Disk {
    let size = 1760 * block_size;
    let image = Rc::new(vec![0xE5; size]);
    let mut medium = Medium { image, bytes: 0..size as u64, block_size, written: HashMap::new() };
    let variant = Variant::from_dostype(u32::from_be_bytes([b'D', b'O', b'S', dos])).unwrap();
    let layout = amiga_ffs::format(&mut medium, &FormatOptions::new(variant, 1760, b"Peer"));
    let mut mutator = Mutator::open(Volume::open(medium, None).unwrap()).unwrap();
    fill(&mut mutator, layout.unwrap().root_lba);
    let medium = mutator.into_volume().into_inner();
    let mut bytes = bytes_of(&*medium.image);
    for (block, written) in medium.written {
        bytes[block as usize * block_size..][..block_size].copy_from_slice(&written);
    }
    Disk::open(Rc::new(bytes), "peer", clock()).unwrap()
}
