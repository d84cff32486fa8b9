//! Hard links. Each points at its original, and the original starts a list of them all.

use crate::fs::amiga::block::Block;
use crate::fs::amiga::header::{Header, Kind, Member};
use crate::model::{Finding, Findings, latin1};
use std::collections::BTreeMap;
use std::ops::Range;

struct Linked {
    name: String,
    /// The kind of the original.
    kind: Kind,
    original: Block,
    next: Block,
    next_place: Range<u64>,
    original_place: Range<u64>,
}

/// The links, and the originals that have any, as a walk of the tree meets them.
#[derive(Default)]
pub(super) struct Links {
    originals: Vec<Linked>,
    links: BTreeMap<Block, Linked>,
}

impl Links {
    pub(super) fn note(&mut self, header: &Header) {
        let linked = |kind, original| Linked {
            name: latin1(&header.name()),
            kind,
            original,
            next: header.get(Member::NEXT_LINK),
            next_place: header.place(Member::NEXT_LINK),
            original_place: header.place(Member::ORIGINAL),
        };
        if let Some(kind) = header.kind.linked() {
            self.links.insert(header.number, linked(kind, header.get(Member::ORIGINAL)));
        } else if header.kind != Kind::SoftLink && header.get(Member::NEXT_LINK) != Block::NONE {
            self.originals.push(linked(header.kind, header.number));
        }
    }

    pub(super) fn check(mut self, findings: &mut Findings) {
        for original in self.originals {
            let (mut next, mut place) = (original.next, original.next_place);
            while next != Block::NONE {
                let is_ours = |link: &Linked| {
                    (link.original, link.kind) == (original.original, original.kind)
                };
                let Some(link) = self.links.remove(&next).filter(is_ours) else {
                    let message = format!(
                        "the list of links to \"{}\" leads to block {next}, which is none of them",
                        original.name
                    );
                    findings.push(Finding::damage(place, message));
                    break;
                };
                (next, place) = (link.next, link.next_place);
            }
        }
        for link in self.links.into_values() {
            let message = format!(
                "the hard link \"{}\" leads to block {}, which does not list it as a link",
                link.name, link.original
            );
            findings.push(Finding::damage(link.original_place, message));
        }
    }
}
