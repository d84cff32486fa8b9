//! Reads and writes the bytes of a volume directly, knowing nothing of the library's tables.

pub use crate::support::builders::mac::macbinary;
use crate::support::disks::*;
use diskloupe::{Disk, HostFile};

pub const MDB: usize = 1024;

pub fn volume(size: u64) -> Disk {
    create(&recipe("mac-volume", "hfs", Some(size)))
}

pub fn floppy() -> Disk {
    volume(800 << 10)
}

pub fn many_files(folder: &str, count: usize, size: usize) -> Vec<HostFile> {
    (0..count)
        .map(|number| host_file(&format!("{folder}/file {number}"), &vec![number as u8; size]))
        .collect()
}

#[derive(Clone)]
pub struct Raw(pub Vec<u8>);

impl Raw {
    pub fn of(disk: &Disk) -> Self {
        Self(saved(disk))
    }

    pub fn open(&self) -> Disk {
        open(&self.0)
    }

    pub fn get(&self, offset: usize, length: usize) -> usize {
        self.0[offset..][..length].iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }

    pub fn set(&mut self, offset: usize, length: usize, value: usize) {
        self.poke(offset, &(value as u64).to_be_bytes()[8 - length..]);
    }

    pub fn poke(&mut self, offset: usize, bytes: &[u8]) {
        self.0[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn block(&self, number: usize) -> usize {
        self.get(MDB + 28, 2) * 512 + number * self.get(MDB + 20, 4)
    }

    /// A node in the catalog's first extent.
    pub fn node(&self, number: usize) -> usize {
        self.block(self.get(MDB + 150, 2)) + number * 512
    }

    pub fn extents_header(&self) -> usize {
        self.block(self.get(MDB + 134, 2))
    }

    pub fn leaves(&self) -> Vec<usize> {
        let first = self.node(self.get(self.node(0) + 24, 4));
        std::iter::successors(Some(first), |&leaf| {
            (self.get(leaf, 4) != 0).then(|| self.node(self.get(leaf, 4)))
        })
        .collect()
    }

    pub fn records(&self, node: usize) -> Vec<usize> {
        (0..self.get(node + 10, 2))
            .map(|index| node + self.get(node + 510 - 2 * index, 2))
            .collect()
    }

    /// Where the key of the entry with this name starts.
    pub fn key(&self, name: &str) -> usize {
        let mut keys = self.leaves().into_iter().flat_map(|leaf| self.records(leaf));
        keys.find(|&key| &self.0[key + 7..][..self.0[key + 6].into()] == name.as_bytes()).unwrap()
    }

    pub fn data(&self, name: &str) -> usize {
        let key = self.key(name);
        key + (usize::from(self.0[key]) + 1).next_multiple_of(2)
    }

    /// Where the data of a folder's thread starts.
    pub fn thread(&self, folder: &str) -> usize {
        let id = self.get(self.data(folder) + 6, 4);
        let mut keys = self.leaves().into_iter().flat_map(|leaf| self.records(leaf));
        keys.find(|&key| self.get(key + 2, 4) == id).unwrap() + 8
    }
}
