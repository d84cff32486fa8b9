//! Writes and frees forks, and makes the two trees grow.

use super::Editor;
use crate::fs::hfs::btree::Tree;
use crate::fs::hfs::catalog::ForkFields;
use crate::fs::hfs::extent::{self, Extent, ExtentRecord, Extents, ForkId, PER_RECORD};
use crate::fs::hfs::item::Item;
use crate::fs::hfs::mdb::Mdb;
use crate::layout::{Codec, Field, U32};
use crate::model::{Error, Fork, Forks, Result, size_label};
use std::ops::ControlFlow;

/// Mac OS takes a fork's length for a signed number.
const LONGEST_FORK: u64 = i32::MAX as u64;

impl Editor<'_> {
    pub(super) fn write_forks(&mut self, file: &mut Item, name: &str, forks: &Forks) -> Result<()> {
        let contents = [(Fork::Data, &forks.data), (Fork::Resource, &forks.resource_or_empty())];
        let block_size = self.volume.area.block_size;
        if let Some((_, large)) =
            contents.iter().find(|(_, it)| it.size().next_multiple_of(block_size) > LONGEST_FORK)
        {
            let size = size_label(large.size());
            return Err(Error::Invalid(format!(
                "\"{name}\" has {size}, and an HFS fork must stay under 2 GiB"
            )));
        }
        let counts = contents.map(|(_, content)| {
            u32::try_from(content.size().div_ceil(block_size)).unwrap_or(u32::MAX)
        });
        let needed = counts.iter().copied().map(u64::from).sum();
        if needed > self.allocator.free.into() {
            let (volume, free) = (self.volume.name(), self.allocator.free.into());
            return Err(Error::Full {
                name: name.into(),
                needed,
                unit: "block",
                volume,
                free,
                earlier: 0,
            });
        }
        // Both forks get their blocks before the extents tree can take any of them.
        let placed = counts.map(|count| self.allocator.take(count));
        for ((fork, content), extents) in contents.into_iter().zip(placed) {
            let (fields, area, mut written) = (ForkFields::of(fork), &self.volume.area, 0);
            for extent in &extents {
                let length = u64::from(extent.count) * block_size;
                area.window.write_from(
                    area.offset_of(extent.start.into()),
                    content,
                    written,
                    length,
                )?;
                written += length;
            }
            file.data.set(fields.length, u32::try_from(content.size()).unwrap_or(0));
            file.data.set(fields.allocated, u32::try_from(written).unwrap_or(0));
            self.add_overflow(fields.id(file.id()), &extents)?;
            file.data.set(fields.extents, extents);
        }
        Ok(())
    }

    pub(super) fn release_forks(&mut self, file: &Item) -> Result<()> {
        for fields in [Fork::Data, Fork::Resource].map(ForkFields::of) {
            let mut extents = file.data.get(fields.extents);
            if extents.len() == PER_RECORD {
                extents.extend(self.remove_overflow(fields.id(file.id()))?);
            }
            extents.into_iter().for_each(|extent| self.allocator.release(extent));
        }
        Ok(())
    }

    /// Stores all of a fork's extents but the first three.
    pub(super) fn add_overflow(&mut self, fork: ForkId, extents: &[Extent]) -> Result<()> {
        let mut before = 0;
        for (index, three) in extents.chunks(PER_RECORD).enumerate() {
            if index > 0 {
                self.make_room_for_extents()?;
                let mut data = [0; Extents::SIZE];
                Extents::write(&mut data, three.to_vec());
                self.volume.overflow.borrow_mut().insert(&fork.key(before), &data)?;
            }
            before += extent::total(three);
        }
        Ok(())
    }

    fn remove_overflow(&mut self, fork: ForkId) -> Result<Vec<Extent>> {
        let (mut tree, mut records) = (self.volume.overflow.borrow_mut(), Vec::new());
        tree.scan(&fork.key(0), |record, _| {
            if ForkId::of(record) != fork {
                return ControlFlow::Break(());
            }
            records.push(record.to_vec());
            ControlFlow::Continue(())
        })?;
        records.iter().try_for_each(|record| tree.remove(record))?;
        Ok(records.iter().flat_map(|record| ExtentRecord::EXTENTS.get(record)).collect())
    }

    /// The extents tree cannot list its own pieces, so it has three at most, and doubles each time.
    fn make_room_for_extents(&mut self) -> Result<()> {
        let mut tree = self.volume.overflow.borrow_mut();
        let wanted = tree.size();
        while tree.is_short_of_nodes() && self.grow(&mut tree, wanted, PER_RECORD)? {
            self.describe(&tree, Mdb::EXTENTS_SIZE, Mdb::EXTENTS_EXTENTS);
        }
        Ok(())
    }

    /// A tree that cannot grow may still have room in the very leaf, so that is no error yet.
    pub(super) fn make_room_in_catalog(&mut self) -> Result<()> {
        let mut tree = self.volume.catalog.borrow_mut();
        let wanted =
            (tree.size() / 4).max(self.volume.mdb.borrow().get(Mdb::CATALOG_CLUMP_SIZE).into());
        while tree.is_short_of_nodes() && self.grow(&mut tree, wanted, usize::MAX)? {
            self.describe(&tree, Mdb::CATALOG_SIZE, Mdb::CATALOG_EXTENTS);
            self.remove_overflow(ForkId::CATALOG)?;
            self.add_overflow(ForkId::CATALOG, &tree.extents)?;
        }
        Ok(())
    }

    /// Adds one piece to a tree, right behind its last one if that is free. It takes at most half
    /// of what is left, so that the files which it is for still fit.
    fn grow(&mut self, tree: &mut Tree, wanted: u64, most_pieces: usize) -> Result<bool> {
        let block_size = self.volume.area.block_size;
        let allowed = LONGEST_FORK.saturating_sub(tree.size()) / block_size;
        let count =
            wanted.div_ceil(block_size).min((self.allocator.free / 2).into()).max(1).min(allowed);
        let count = u32::try_from(count).unwrap_or(0);
        let mut extents = tree.extents.clone();
        let adjoining =
            extents.last().and_then(|last| self.allocator.take_at(last.blocks().end, count));
        match (adjoining, extents.last_mut()) {
            (Some(piece), Some(last)) => last.count += piece.count,
            _ if tree.extents.len() >= most_pieces => return Ok(false),
            _ => match self.allocator.take_piece(count) {
                Some(piece) => extents.push(piece),
                None => return Ok(false),
            },
        }
        self.trees_grew = true;
        tree.grow(extents).map(|()| true)
    }

    /// Makes the master directory block say where both trees lie.
    pub(super) fn describe_trees(&self) {
        self.describe(&self.volume.overflow.borrow(), Mdb::EXTENTS_SIZE, Mdb::EXTENTS_EXTENTS);
        self.describe(&self.volume.catalog.borrow(), Mdb::CATALOG_SIZE, Mdb::CATALOG_EXTENTS);
    }

    fn describe(&self, tree: &Tree, size: Field<U32>, extents: Field<Extents>) {
        let mut mdb = self.volume.mdb.borrow_mut();
        mdb.set(size, u32::try_from(tree.size()).unwrap_or(0));
        mdb.set(extents, tree.extents.clone());
    }
}
