//! Brings a deleted file back in its own blocks.

use super::Editor;
use crate::fs::amiga::block::Block;
use crate::fs::amiga::header::{LongNames, Member};
use crate::fs::amiga::name;
use crate::fs::messages;
use crate::model::{Entry, Findings, Result};

impl Editor<'_> {
    pub(super) fn claim_remains(&mut self, id: u64) -> Result<()> {
        let header = self.volume.deleted_header(id, self.allocator.free())?;
        let (blocks, whole) = self.volume.remains(&header, self.allocator.free())?;
        if !whole {
            return Err(messages::overwritten(&header.shown_name(), "blocks"));
        }
        blocks.all().chain([header.number]).for_each(|it| self.allocator.claim(it));
        Ok(())
    }

    pub(super) fn link_remains(&mut self, id: u64, folder: &Entry, name: &str) -> Result<()> {
        self.allocator.reserve(name, 0)?;
        let mut header = self.volume.header(self.volume.block_at(id))?;
        let comment = self.volume.comment(&header, &mut Findings::default())?;
        if header.long_names {
            header.set(LongNames::COMMENT_BLOCK, Block::NONE);
        }
        header.set(Member::NEXT_LINK, Block::NONE);
        self.set_labels(&mut header, name::to_latin1(name).unwrap_or_default(), comment)?;
        self.link(Block::of(folder), &mut header)
    }
}
