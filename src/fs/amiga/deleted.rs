//! Deleted files. Deleting only unlinks a header and frees its blocks, so all of it is still there
//! until something else needs the room.

use super::bitmap::BlockSet;
use super::block::{Block, HEADER, Head, Keyed};
use super::file::FileBlocks;
use super::header::{Header, Kind, Member};
use super::volume::Volume;
use crate::fs::messages;
use crate::io::{Rope, clamp};
use crate::model::{Confidence, DEEPEST, DeletedFile, Findings, Job, Result};
use std::collections::HashMap;

impl Volume {
    /// The blocks of a set that are of one of these types and know their own number.
    pub(super) fn typed_blocks(
        &self,
        set: &BlockSet,
        types: &[i32],
        job: Job,
    ) -> Result<Vec<Block>> {
        let (size, mut found) = (self.shape.block_size, Vec::new());
        let batch = u32::try_from((1 << 20) / size).unwrap_or(1);
        for run in set.runs_in(self.shape.reserved..self.present_blocks()) {
            for first in run.clone().step_by(batch as usize) {
                job.step(first.into(), self.shape.blocks.into())?;
                let count = batch.min(run.end - first);
                let bytes = self.window.read(
                    self.shape.offset_of(Block(first)),
                    clamp(self.shape.offset_of(Block(count))),
                )?;
                let is_typed = |(number, bytes): &(Block, &[u8])| {
                    types.contains(&Head::TYPE.get(bytes))
                        && Keyed::OWN_NUMBER.get(bytes) == *number
                };
                found.extend(
                    (first..)
                        .map(Block)
                        .zip(bytes.chunks(size))
                        .filter(is_typed)
                        .map(|(number, _)| number),
                );
            }
        }
        Ok(found)
    }

    pub(super) fn deleted_header(&self, id: u64, free: &BlockSet) -> Result<Header> {
        let number = self.block_at(id);
        let header = Findings::default()
            .absorb(self.header(number))?
            .filter(|it| it.kind == Kind::File && it.offset == id && free.contains(number));
        header.ok_or_else(|| messages::no_deleted_file(id))
    }

    /// Its blocks, and whether they are all still free and as the header says.
    pub(super) fn remains(&self, header: &Header, free: &BlockSet) -> Result<(FileBlocks, bool)> {
        let mut findings = Findings::default();
        let blocks = self.file_blocks(header, &mut findings)?;
        findings.extend(header.checksum_fault(Head::CHECKSUM, "header"));
        let mut seen = std::collections::HashSet::from([header.number]);
        let all_free = blocks.all().all(|it| free.contains(it) && seen.insert(it));
        if all_free {
            self.verify_data(header, &mut blocks.data.clone(), &mut findings)?;
        }
        Ok((blocks, all_free && findings.require_sound().is_ok()))
    }

    pub(super) fn deleted_files(&self, job: Job) -> Result<Vec<DeletedFile>> {
        let free = self.free_set()?;
        let (mut files, mut claims) = (Vec::new(), HashMap::<Block, u32>::new());
        for number in self.typed_blocks(&free, &[HEADER], job)? {
            job.step(number.0.into(), self.shape.blocks.into())?;
            *claims.entry(number).or_default() += 1;
            if let Some(header) =
                Findings::default().absorb(self.header(number))?.filter(|it| it.kind == Kind::File)
            {
                let (blocks, whole) = self.remains(&header, &free)?;
                blocks.all().for_each(|it| *claims.entry(it).or_default() += 1);
                // Any number of broken headers may lead to the same long list.
                files.push((header, if whole { blocks.data } else { Vec::new() }, whole));
            }
        }
        let describe = |(header, data, whole): (Header, Vec<Block>, bool)| {
            let (confidence, reason) = match () {
                () if !whole => (
                    Confidence::Overwritten,
                    "Some of its blocks have been used for something else.",
                ),
                () if !self.dos_type.is_fast() || data.is_empty() => (
                    Confidence::Certain,
                    "Every block still names this file, and matches its checksum.",
                ),
                () if data.iter().any(|it| claims.get(it) > Some(&1)) => (
                    Confidence::Doubtful,
                    "Another deleted entry has used some of the same blocks.",
                ),
                () => (
                    Confidence::Likely,
                    "Its blocks are free. FFS keeps no checksum that could prove them unchanged.",
                ),
            };
            Ok(DeletedFile {
                id: header.offset,
                name: header.shown_name(),
                folder: self.former_folder(&header)?,
                size: header.get(Member::SIZE).into(),
                modified: header.date(),
                confidence,
                reason: reason.into(),
            })
        };
        files.into_iter().map(describe).collect()
    }

    fn former_folder(&self, file: &Header) -> Result<Option<String>> {
        let (mut names, mut parent) = (Vec::new(), file.get(Member::PARENT));
        while parent != self.shape.root {
            let folder = Findings::default().absorb(self.header(parent))?;
            let Some(folder) = folder.filter(|it| it.kind == Kind::Folder && names.len() < DEEPEST)
            else {
                return Ok(None);
            };
            names.insert(0, folder.shown_name());
            parent = folder.get(Member::PARENT);
        }
        Ok(Some(names.join("/")))
    }

    pub(super) fn remains_of(&self, id: u64) -> Result<Rope> {
        self.contents(&self.deleted_header(id, &self.free_set()?)?, &mut Findings::default())
    }
}
