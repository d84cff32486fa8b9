//! Writes the structures of a volume anew from its stock.

use super::stock::{Found, Stock};
use crate::fs::amiga::bitmap::BlockSet;
use crate::fs::amiga::block::{self, Block, HEADER, Head, Keyed, Loaded};
use crate::fs::amiga::dircache::{self, CacheBlock};
use crate::fs::amiga::file::BlockList;
use crate::fs::amiga::header::{Folder, Header, Kind, LongNames, Member, Tail};
use crate::fs::amiga::name;
use crate::fs::amiga::root::Root;
use crate::fs::amiga::write::{Editor, cache};
use crate::fs::mending::{LOST_AND_FOUND, LOST_BLOCKS, Log, RENAMED};
use crate::io::{Rope, Source, is_zeros};
use crate::model::{Arrange, CopyNumbers, Findings, Job, Result, latin1};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

impl Editor<'_> {
    pub(super) fn rebuild(&mut self, stock: Stock, log: &mut Log, job: Job) -> Result<()> {
        let mut entries = stock.entries;
        self.mend_links(&mut entries, log);
        self.gather(&mut entries, &stock.lost, log)?;
        let (mut names, mut numbers) = (HashSet::new(), CopyNumbers::default());
        for found in entries.iter_mut().skip(1) {
            job.step(0, 0)?;
            self.mend_entry(found, &mut names, &mut numbers, log)?;
        }
        let mut members: HashMap<Block, BTreeMap<Block, usize>> = HashMap::new();
        for (index, found) in entries.iter().enumerate().skip(1) {
            members.entry(found.folder).or_default().insert(found.header.number, index);
        }
        for index in 0..entries.len() {
            let own = entries.get(index).filter(|it| it.header.kind.is_folder());
            if let Some(own) = own.map(|it| members.remove(&it.header.number).unwrap_or_default()) {
                self.mend_folder(&mut entries, index, &own.into_values().collect::<Vec<_>>(), log)?;
            }
        }
        for Found { mut header, .. } in entries {
            if header.kind == Kind::Root {
                header.set(Root::SLOT_COUNT, u32::try_from(self.volume.shape.slots()).unwrap_or(0));
                self.allocator.flush(&mut header)?;
            }
            let old = self.volume.load(header.number)?;
            if old.get(Head::TYPE) == HEADER
                && old.get(Tail::KIND) == header.kind as i32
                && old.checksum_fault(Head::CHECKSUM, "").is_some()
            {
                log.entry("Correct the checksum of {}.", header.shown_name());
            }
            self.store_if_changed(header.block)?;
        }
        Ok(())
    }

    fn store_if_changed(&self, mut block: Loaded) -> Result<bool> {
        block::seal(&mut block.bytes, Head::CHECKSUM);
        let changed = self.volume.load(block.number)?.bytes != block.bytes;
        if changed {
            self.volume.store(block)?;
        }
        Ok(changed)
    }

    fn new_entry(&mut self, name: &str, kind: Kind, folder: Block) -> Result<Found> {
        self.allocator.reserve(name, 1)?;
        let mut header = self.volume.blank_header(self.allocator.take()?, kind);
        header.set_date(self.now);
        self.set_labels(&mut header, name.into(), Vec::new())?;
        Ok(Found { header, folder, comment: Vec::new(), cache: Vec::new(), contents: None })
    }

    /// Gives a home to the entries that have none, and to the blocks that belong to nothing.
    fn gather(&mut self, entries: &mut Vec<Found>, lost: &BlockSet, log: &mut Log) -> Result<()> {
        let (volume, mut data) = (self.volume, Rope::default());
        for block in lost.members_in(volume.usable_blocks()) {
            if !is_zeros(&volume.load(block)?.bytes) {
                volume.window.append_to(
                    &mut data,
                    volume.shape.offset_of(block),
                    volume.shape.block_size as u64,
                )?;
            }
        }
        if data.size() > 0 {
            log.lost_blocks(data.size() / volume.shape.block_size as u64);
            entries.push(Found {
                contents: Some(data),
                ..self.new_entry(LOST_BLOCKS, Kind::File, Block::NONE)?
            });
        }
        if entries.iter().skip(1).any(|it| it.folder == Block::NONE) {
            let is_it = |it: &&Found| {
                it.folder == volume.shape.root
                    && it.header.kind == Kind::Folder
                    && it.header.name() == LOST_AND_FOUND.as_bytes()
            };
            let home = match entries.iter().find(is_it) {
                Some(existing) => existing.header.number,
                None => {
                    entries.push(self.new_entry(
                        LOST_AND_FOUND,
                        Kind::Folder,
                        volume.shape.root,
                    )?);
                    entries.last().map_or(Block::NONE, |it| it.header.number)
                }
            };
            entries
                .iter_mut()
                .skip(1)
                .filter(|it| it.folder == Block::NONE)
                .for_each(|it| it.folder = home);
        }
        Ok(())
    }

    /// A link without an original holds nothing, so it goes.
    fn mend_links(&mut self, entries: &mut Vec<Found>, log: &mut Log) {
        let kinds: HashMap<_, _> =
            entries.iter().map(|it| (it.header.number, it.header.kind)).collect();
        entries.retain(|Found { header, .. }| {
            let dangles = header
                .kind
                .linked()
                .is_some_and(|kind| kinds.get(&header.get(Member::ORIGINAL)) != Some(&kind));
            if dangles {
                self.allocator.release(header.number);
                log.entry("Remove the hard link {}, whose original is gone.", header.shown_name());
            }
            !dangles
        });
        let mut links: Vec<_> = entries
            .iter_mut()
            .map(|it| &mut it.header)
            .filter(|it| it.kind.linked().is_some())
            .collect();
        links.arrange(|it| it.date());
        let mut newest = HashMap::new();
        for link in links {
            let older = newest.insert(link.get(Member::ORIGINAL), link.number);
            link.set(Member::NEXT_LINK, older.unwrap_or(Block::NONE));
        }
        for header in entries
            .iter_mut()
            .map(|it| &mut it.header)
            .filter(|it| matches!(it.kind, Kind::File | Kind::Folder))
        {
            let first = newest.get(&header.number).copied().unwrap_or(Block::NONE);
            if (first == Block::NONE) != (header.get(Member::NEXT_LINK) == Block::NONE) {
                log.entry("List the hard links to {} anew.", header.shown_name());
            }
            header.set(Member::NEXT_LINK, first);
        }
    }

    fn mend_entry(
        &mut self,
        found: &mut Found,
        names: &mut HashSet<(Block, Vec<u8>)>,
        numbers: &mut CopyNumbers,
        log: &mut Log,
    ) -> Result<()> {
        let (volume, header) = (self.volume, &mut found.header);
        let (mut name, shown) = (header.name(), header.shown_name());
        self.allocator.reserve(&shown, 0)?;
        for number in numbers.offers() {
            if !name.is_empty() && names.insert((found.folder, volume.hash(&name).0)) {
                break;
            }
            let fitted = name::fit(
                &latin1(&header.name()),
                &format!("_{number}"),
                name::longest(volume.dos_type),
            );
            name = name::to_latin1(&fitted).unwrap_or_default();
        }
        if name != header.name() {
            log.entry(RENAMED, shown);
        }
        let number = header.number;
        header.set(Keyed::OWN_NUMBER, number);
        header.set(Member::PARENT, found.folder);
        if header.kind == Kind::File && header.get(BlockList::COUNT) > 0 {
            let first = header.get(header.slot(BlockList::DATA_BLOCKS, volume.shape.slots() - 1));
            header.set(BlockList::FIRST_DATA, first);
        }
        if header.long_names {
            header.set(LongNames::COMMENT_BLOCK, Block::NONE);
        }
        self.set_labels(header, name, found.comment.clone())?;
        found.contents.take().map_or(Ok(()), |contents| {
            self.write_data(header, &(Rc::new(contents) as Rc<dyn Source>))
        })
    }

    /// `members` are the indexes of the folder's entries, in the order of their blocks.
    fn mend_folder(
        &mut self,
        entries: &mut [Found],
        index: usize,
        members: &[usize],
        log: &mut Log,
    ) -> Result<()> {
        let (mut slots, mut records) = (vec![Block::NONE; self.volume.shape.slots()], Vec::new());
        for &member in members.iter().rev() {
            let Some(header) = entries.get_mut(member).map(|it| &mut it.header) else { continue };
            let next = slots
                .get_mut(self.volume.hash(&header.name()).1)
                .map(|slot| std::mem::replace(slot, header.number));
            header.set(Member::NEXT_IN_CHAIN, next.unwrap_or(Block::NONE));
            records.push(dircache::record_for(header));
        }
        let Some(Found { header, cache: old, .. }) = entries.get_mut(index) else { return Ok(()) };
        let mut findings = Findings::default();
        let listed = self.volume.children(header, &mut findings)?;
        let misplaced = listed.iter().any(|(slot, it)| {
            *slot != self.volume.hash(&it.name()).1 || it.get(Member::PARENT) != header.number
        });
        if misplaced || findings.first_damage().is_some_and(|it| it.expected.is_none()) {
            log.entry("Rebuild the hash table of {}, cutting any loop.", header.shown_name());
        }
        header.set(Folder::SLOTS, slots);
        if self.volume.dos_type.has_cache()
            && self.rewrite_cache(header, std::mem::take(old), records)?
        {
            log.entry("Write the directory cache of {} anew.", header.shown_name());
        }
        Ok(())
    }

    /// Says whether the old cache listed other entries or was broken.
    fn rewrite_cache(
        &mut self,
        folder: &mut Header,
        mut spare: Vec<Block>,
        mut records: Vec<Vec<u8>>,
    ) -> Result<bool> {
        let mut findings = Findings::default();
        let old = self.volume.cache_blocks(folder, &mut findings)?;
        let mut listed: Vec<_> =
            old.iter().flat_map(|it| dircache::records(it).unwrap_or_default()).collect();
        let key = |record: &Vec<u8>| {
            (dircache::CacheRecord::HEADER.get(record), dircache::CacheRecord::NAME.get(record))
        };
        listed.arrange(key);
        records.arrange(key);
        let was_wrong = findings.first_damage().is_some()
            || !listed.iter().map(key).eq(records.iter().map(key));

        let mut groups = vec![Vec::new()];
        for record in records {
            let room = CacheBlock::RECORDS.range(self.volume.shape.block_size).len();
            match groups.last_mut().filter(|group: &&mut Vec<Vec<u8>>| {
                group.iter().map(Vec::len).sum::<usize>() + record.len() <= room
            }) {
                Some(group) => group.push(record),
                None => groups.push(vec![record]),
            }
        }
        let mut next = Block::NONE;
        for group in groups.iter().rev() {
            let mut block = cache::empty_block(
                self.volume,
                spare.pop().map_or_else(|| self.allocator.take(), Ok)?,
                folder.number,
            );
            dircache::set_records(&mut block, group);
            let following = std::mem::replace(&mut next, block.number);
            block.set(CacheBlock::NEXT, following);
            self.store_if_changed(block)?;
        }
        spare.into_iter().for_each(|block| self.allocator.release(block));
        folder.set(Folder::CACHE, next);
        Ok(was_wrong)
    }
}
