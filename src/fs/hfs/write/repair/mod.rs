//! Repairs a volume: reads every record that can be found, and builds both trees anew from them.

mod family;
mod forks;

use super::Editor;
use crate::fs::Writer;
use crate::fs::hfs::allocator::Allocator;
use crate::fs::hfs::btree::{Tree, split};
use crate::fs::hfs::catalog::{self, ROOT};
use crate::fs::hfs::check;
use crate::fs::hfs::extent::ForkId;
use crate::fs::hfs::item::Item;
use crate::fs::hfs::mdb::{CLEANLY_UNMOUNTED, Mdb};
use crate::fs::hfs::volume::{CATALOG, EXTENTS, Volume};
use crate::fs::mending::Log;
use crate::macintosh::HYBRID_CD;
use crate::model::{Arrange, Error, Findings, Job, Result, Timestamp};
use family::Family;
use std::collections::BTreeMap;

/// The records that the index leads to and those of every leaf in use, each once, with its place.
fn records(tree: &Tree, job: Job) -> Result<BTreeMap<u64, Vec<u8>>> {
    let (mut all, mut ignored) = (BTreeMap::new(), Findings::default());
    let walked = tree.check(&mut ignored, job, |record, offset, _| {
        all.insert(offset, record.to_vec());
        Ok(())
    });
    ignored.absorb(walked)?;
    tree.salvage(|record, offset| drop(all.insert(offset, record.to_vec())))?;
    Ok(all)
}

pub(in crate::fs::hfs) fn repair(volume: &Volume, now: Timestamp, job: Job) -> Result<Vec<String>> {
    let mut findings = Findings::default();
    let checked = check::volume(volume, &mut findings, job);
    findings.absorb(checked)?;
    if findings.first_damage().is_none() {
        return Ok(Vec::new());
    }
    if volume.on_hybrid_cd {
        return Err(Error::Invalid(HYBRID_CD.into()));
    }
    if volume.area.end() > volume.area.window.present() {
        return Err(Error::Invalid(
            "the image is truncated, so only a complete copy would help".into(),
        ));
    }
    let mut log = Log::default();
    let items = records(&volume.catalog.borrow(), job)?
        .into_iter()
        .filter_map(|(offset, record)| Item::parse(&record, offset));
    let overflow = records(&volume.overflow.borrow(), job)?.into_values().collect();
    let mut editor = Editor { trees_grew: true, changed: true, ..Editor::new(volume, now)? };
    let mut family = Family::new(volume, editor.now, items.collect(), &mut log);
    let settled = forks::settle(volume, &mut family, overflow, &mut log)?;
    let mut items = family.finish(&mut log);

    editor.allocator = Allocator::new(settled.used, volume.area.blocks);
    for (tree, flavour) in [(&volume.overflow, EXTENTS), (&volume.catalog, CATALOG)] {
        let extents = tree.borrow().extents.clone();
        tree.replace(Tree::create(flavour, &volume.area, extents)?);
    }
    editor.describe_trees();
    let catalog_extents = volume.catalog.borrow().extents.clone();
    editor.add_overflow(ForkId::CATALOG, &catalog_extents)?;
    settled.bad_blocks.iter().try_for_each(|record| {
        volume.overflow.borrow_mut().insert(split(record).0, split(record).1)
    })?;
    for (fork, extents) in &settled.kept {
        editor.add_overflow(*fork, extents)?;
    }
    for (id, forks) in &settled.copied {
        if let Some(item) = items.get_mut(id) {
            let name = volume.entry(item).name;
            editor.about(&name, |editor| editor.write_forks(item, &name, forks))?;
        }
    }
    editor.fill_catalog(&items, job)?;
    Box::new(editor).finish()?;
    log.say(
        "Build the catalog and the extents tree anew, with right order, links, threads and counts.",
    );
    log.say("Rebuild the bitmap and the master directory block.");
    Ok(log.into_sentences())
}

impl Editor<'_> {
    /// Records that are put in by their order fill each node to the brim.
    fn fill_catalog(&mut self, items: &BTreeMap<u32, Item>, job: Job) -> Result<()> {
        let threaded = items.values().filter(|it| it.needs_thread());
        let mut all: Vec<_> = threaded
            .map(Item::thread)
            .chain(items.values().cloned())
            .map(|it| (it.key(), it.data.bytes))
            .collect();
        all.arrange_by(|a, b| catalog::compare(&a.0, &b.0));
        for (done, (key, data)) in (0..).zip(&all) {
            job.step(done, all.len() as u64)?;
            self.about("the repaired catalog", |editor| {
                editor.make_room_in_catalog()?;
                editor.volume.catalog.borrow_mut().insert(key, data)
            })?;
        }
        let count = |is_file, in_root: bool| {
            items
                .values()
                .filter(|it| {
                    it.is_file() == is_file && it.id() != ROOT && (!in_root || it.parent == ROOT)
                })
                .count()
        };
        let mut mdb = self.volume.mdb.borrow_mut();
        for (is_file, all, in_root) in
            [(true, Mdb::FILES, Mdb::ROOT_FILES), (false, Mdb::FOLDERS, Mdb::ROOT_FOLDERS)]
        {
            mdb.set(all, u32::try_from(count(is_file, false)).unwrap_or(u32::MAX));
            mdb.set(in_root, u16::try_from(count(is_file, true)).unwrap_or(u16::MAX));
        }
        let next = items
            .keys()
            .next_back()
            .map_or(0, |id| id.saturating_add(1))
            .max(catalog::FIRST_USER_ID)
            .max(mdb.get(Mdb::NEXT_ID));
        let attributes = mdb.get(Mdb::ATTRIBUTES) | CLEANLY_UNMOUNTED;
        mdb.set(Mdb::NEXT_ID, next);
        mdb.set(Mdb::ATTRIBUTES, attributes);
        self.removed = true;
        Ok(())
    }
}
