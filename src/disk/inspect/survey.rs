//! Finds out who owns which bytes of a volume, a few entries at a time.

use crate::disk::seen::Seen;
use crate::fs::FileSystem;
use crate::model::{Arrange, Claim, DEEPEST, Entry, EntryKind, Findings, Result};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

pub(in crate::disk) struct Survey {
    /// Claims that never overlap, by their starts, each with the index of its owner.
    claims: BTreeMap<u64, (Claim, usize)>,
    /// The index of each owner's folder, and its name. The first is the volume itself.
    owners: Vec<(usize, String)>,
    /// What the allocation map calls free, in order.
    pub(super) free: Vec<Range<u64>>,
    waiting: Vec<(usize, Entry)>,
    seen: Seen,
}

impl Survey {
    pub(super) fn start(fs: &dyn FileSystem) -> Result<Self> {
        let mut ignored = Findings::default();
        Ok(Self {
            claims: BTreeMap::new(),
            owners: Vec::new(),
            free: ignored.absorb(fs.marked_free())?.unwrap_or_default(),
            waiting: ignored.absorb(fs.root())?.map(|root| (0, root)).into_iter().collect(),
            seen: Seen::default(),
        })
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Takes in one more entry. A failed read leaves it waiting.
    pub(super) fn advance(&mut self, fs: &dyn FileSystem) -> Result<()> {
        let (Some((parent, entry)), mut ignored) = (self.waiting.last(), Findings::default())
        else {
            return Ok(());
        };
        let claims = ignored.absorb(fs.claims(entry))?.unwrap_or_default();
        let children = if entry.kind == EntryKind::Dir && !self.seen.is_endless() {
            fs.list(entry, &mut ignored)
        } else {
            Ok(Vec::new())
        };
        let (mut children, owner) =
            (ignored.absorb(children)?.unwrap_or_default(), self.owners.len());
        // Where an ID is a place, this crosses a large folder once.
        children.arrange(|child| Reverse(child.node.id));
        self.owners.push((*parent, entry.name.clone()));
        self.waiting.pop();
        claims
            .into_iter()
            .filter(|claim| !claim.borrowed)
            .for_each(|claim| self.insert(claim, owner));
        let unseen = children.into_iter().filter(|child| self.seen.insert(0, child));
        self.waiting.extend(unseen.map(|child| (owner, child)));
        Ok(())
    }

    /// Of two owners that a damaged volume gives to a block, the first keeps it.
    fn insert(&mut self, claim: Claim, owner: usize) {
        let mut start = claim.bytes.start;
        while start < claim.bytes.end {
            start = match self.find(start) {
                Ok((taken, _)) => taken.bytes.end,
                Err(gap) => {
                    let end = gap.end.min(claim.bytes.end);
                    let piece = Claim {
                        bytes: start..end,
                        position: claim.position_of(start),
                        ..claim.clone()
                    };
                    self.claims.insert(start, (piece, owner));
                    end
                }
            };
        }
    }

    /// The claim on a byte and its owner, or else the gap between the claims around it.
    pub(super) fn find(&self, offset: u64) -> std::result::Result<&(Claim, usize), Range<u64>> {
        match self.claims.range(..=offset).next_back().map(|(_, found)| found) {
            Some(found) if found.0.bytes.end > offset => Ok(found),
            before => {
                let end = self.claims.range(offset..).next().map_or(u64::MAX, |(&start, _)| start);
                Err(before.map_or(0, |found| found.0.bytes.end)..end)
            }
        }
    }

    /// Nothing for the volume's own structures.
    pub(super) fn path(&self, owner: usize) -> Option<String> {
        let lineage = std::iter::successors(Some(owner), |&it| self.owners.get(it).map(|it| it.0));
        let below_root = lineage.take_while(|&it| it > 0).take(DEEPEST);
        let mut names: Vec<_> =
            below_root.filter_map(|it| Some(self.owners.get(it)?.1.as_str())).collect();
        names.reverse();
        (owner > 0).then(|| names.join("/"))
    }
}
