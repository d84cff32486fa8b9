//! Keeps directory caches in step, changing only the blocks that an edit concerns.

use super::Editor;
use crate::fs::amiga::block::{Block, CACHE, Loaded};
use crate::fs::amiga::dircache::{self, CacheBlock, CacheRecord};
use crate::fs::amiga::header::{Folder, Header, Kind, Member};
use crate::fs::amiga::volume::Volume;
use crate::model::{Findings, Result};
use std::collections::HashMap;
use std::collections::hash_map::Entry::{Occupied, Vacant};

/// The caches that an edit has read, by folder.
#[derive(Default)]
pub(super) struct Caches(HashMap<Block, Cache>);

#[derive(Default)]
struct Cache {
    blocks: Vec<Block>,
    /// For each entry's header, the block with its record.
    homes: HashMap<Block, Block>,
}

impl Caches {
    fn of(&mut self, volume: &Volume, folder: Block) -> Result<&mut Cache> {
        let place = match self.0.entry(folder) {
            Occupied(cache) => return Ok(cache.into_mut()),
            Vacant(place) => place,
        };
        let (mut cache, mut findings) = (Cache::default(), Findings::default());
        for block in volume.cache_blocks(&volume.header(folder)?, &mut findings)? {
            cache.blocks.push(block.number);
            let records = dircache::records(&block)?;
            cache
                .homes
                .extend(records.iter().map(|it| (CacheRecord::HEADER.get(it), block.number)));
        }
        findings.require_sound()?;
        Ok(place.insert(cache))
    }
}

pub(super) fn empty_block(volume: &Volume, number: Block, folder: Block) -> Loaded {
    let mut block = volume.blank_of(number, CACHE);
    block.set(CacheBlock::FOLDER, folder);
    block
}

impl Editor<'_> {
    /// Gives a new folder its first cache block, which even an empty one must have.
    pub(super) fn start_cache(&mut self, folder: &mut Header) -> Result<()> {
        if !self.volume.dos_type.has_cache() {
            return Ok(());
        }
        let block = empty_block(self.volume, self.allocator.take()?, folder.number);
        folder.set(Folder::CACHE, block.number);
        self.volume.store(block)
    }

    /// Adds or renews the record of an entry.
    pub(super) fn cache_update(&mut self, header: &Header) -> Result<()> {
        if !self.volume.dos_type.has_cache() || header.kind == Kind::Root {
            return Ok(());
        }
        let (folder, record) = (header.get(Member::PARENT), dircache::record_for(header));
        if let Some(&home) = self.caches.of(self.volume, folder)?.homes.get(&header.number) {
            let renew = |records: &mut Vec<Vec<u8>>| {
                let own =
                    records.iter_mut().filter(|it| CacheRecord::HEADER.get(it) == header.number);
                own.for_each(|old| old.clone_from(&record));
            };
            if self.rewrite(home, renew)? {
                return Ok(());
            }
            self.cache_remove(folder, header.number)?;
        }
        let last = self.caches.of(self.volume, folder)?.blocks.last().copied();
        let home = match last {
            Some(last) if self.rewrite(last, |records| records.push(record.clone()))? => last,
            _ => {
                let mut block = empty_block(self.volume, self.allocator.take()?, folder);
                let number = block.number;
                dircache::set_records(&mut block, &[record]);
                self.volume.store(block)?;
                let pointer = if last.is_some() { CacheBlock::NEXT } else { Folder::CACHE };
                self.volume.update(last.unwrap_or(folder), |it| it.set(pointer, number))?;
                self.caches.of(self.volume, folder)?.blocks.push(number);
                number
            }
        };
        self.caches.of(self.volume, folder)?.homes.insert(header.number, home);
        Ok(())
    }

    /// Drops the record of an entry, and with it a block that is left empty and is not the only one.
    pub(super) fn cache_remove(&mut self, folder: Block, entry: Block) -> Result<()> {
        if !self.volume.dos_type.has_cache() {
            return Ok(());
        }
        let Some(home) = self.caches.of(self.volume, folder)?.homes.remove(&entry) else {
            return Ok(());
        };
        self.rewrite(home, |records| records.retain(|it| CacheRecord::HEADER.get(it) != entry))?;
        let (block, cache) = (self.volume.load(home)?, self.caches.of(self.volume, folder)?);
        if block.get(CacheBlock::COUNT) > 0 || cache.blocks.len() == 1 {
            return Ok(());
        }
        let before = cache.blocks.iter().take_while(|&&it| it != home).last().copied();
        cache.blocks.retain(|&it| it != home);
        self.allocator.release(home);
        let pointer = if before.is_some() { CacheBlock::NEXT } else { Folder::CACHE };
        self.volume
            .update(before.unwrap_or(folder), |it| it.set(pointer, block.get(CacheBlock::NEXT)))
    }

    /// Frees the cache of a folder that is going.
    pub(super) fn release_cache(&mut self, folder: Block) -> Result<()> {
        if self.volume.dos_type.has_cache() {
            for block in std::mem::take(&mut self.caches.of(self.volume, folder)?.blocks) {
                self.allocator.release(block);
            }
            self.caches.0.remove(&folder);
        }
        Ok(())
    }

    /// Changes the records of one block, unless they would no longer fit.
    fn rewrite(&self, number: Block, change: impl FnOnce(&mut Vec<Vec<u8>>)) -> Result<bool> {
        let mut block = self.volume.load(number)?;
        let mut records = dircache::records(&block)?;
        change(&mut records);
        let fits = dircache::set_records(&mut block, &records);
        if fits {
            self.volume.store(block)?;
        }
        Ok(fits)
    }
}
