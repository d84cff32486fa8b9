//! Makes an entry of a header, with its comment and the place that a link leads to.

use super::block::COMMENT;
use super::header::{CommentBlock, Header, Kind, LongNames, Member, SoftLink};
use super::volume::{Volume, bad_pointer};
use crate::model::{DEEPEST, Entry, EntryKind, Error, Findings, Node, Result, latin1};

impl Volume {
    pub(super) fn entry(&self, header: &Header, findings: &mut Findings) -> Result<Entry> {
        let kind = match header.kind {
            Kind::Root | Kind::Folder => EntryKind::Dir,
            Kind::File => EntryKind::File,
            Kind::FileLink | Kind::FolderLink => EntryKind::HardLink,
            Kind::SoftLink => EntryKind::SoftLink,
        };
        let mut entry = Entry::new(
            header.shown_name(),
            kind,
            Node { id: header.number.0.into(), ..Node::default() },
        );
        entry.modified = header.date();
        entry.comment = Some(latin1(&self.comment(header, findings)?)).filter(|it| !it.is_empty());
        if header.kind != Kind::Root {
            entry.flags = header.protection().to_string();
        }
        match kind {
            EntryKind::File => entry.size = Some(header.get(Member::SIZE).into()),
            EntryKind::SoftLink => entry.target = Some(latin1(&header.get(SoftLink::TARGET))),
            EntryKind::HardLink => {
                if let Some(original) = findings.absorb(self.original(header.clone()))? {
                    entry.size =
                        (original.kind == Kind::File).then(|| original.get(Member::SIZE).into());
                    entry.target = self.path_of(original)?;
                }
            }
            EntryKind::Dir => {}
        }
        Ok(entry)
    }

    /// The file or folder that a hard link stands for. Any other header stands for itself.
    pub(super) fn original(&self, header: Header) -> Result<Header> {
        let Some(kind) = header.kind.linked() else { return Ok(header) };
        let original =
            self.follow_to_header(&header, Member::ORIGINAL, &mut Findings::default())?;
        if original.kind != kind {
            return Err(bad_pointer(&header, Member::ORIGINAL, "is not what the link says").into());
        }
        Ok(original)
    }

    pub(super) fn comment(&self, header: &Header, findings: &mut Findings) -> Result<Vec<u8>> {
        if header.comment_block().is_none() {
            return Ok(header.inline_comment());
        }
        let block = self.follow(header, LongNames::COMMENT_BLOCK, (COMMENT, "comment"), findings);
        Ok(findings
            .absorb(block)?
            .map(|block| block.get(CommentBlock::COMMENT))
            .unwrap_or_default())
    }

    /// Gives nothing if the parents do not lead up to the root.
    fn path_of(&self, mut header: Header) -> Result<Option<String>> {
        let mut names = Vec::new();
        while header.kind != Kind::Root && names.len() < DEEPEST {
            names.push(header.shown_name());
            header = match self.header(header.get(Member::PARENT)) {
                Err(Error::Damaged(_)) => return Ok(None),
                parent => parent?,
            };
        }
        names.reverse();
        Ok((header.kind == Kind::Root).then(|| names.join("/")))
    }
}
