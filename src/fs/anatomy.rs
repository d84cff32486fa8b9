//! What the inspector asks of a file system.

use crate::layout::Record;
use crate::model::{Claim, Diagram, Entry, Grid, Result};
use std::ops::Range;

/// All offsets here are on the disk, not in the volume.
pub(crate) trait Anatomy {
    fn grid(&self) -> Grid;

    /// The bytes that an entry uses, with its contents in order. The root's include all of the
    /// volume's own structures. On a damaged volume, as many as can be found.
    fn claims(&self, entry: &Entry) -> Result<Vec<Claim>>;

    /// What the allocation map calls free, in order.
    fn marked_free(&self) -> Result<Vec<Range<u64>>>;

    /// The structures in one unit of the [`Grid`], as far as a claim covers it. A later one covers
    /// an earlier one. Plain contents and reserved space need none.
    fn explain(&self, claim: &Claim, unit: Range<u64>) -> Result<Vec<Record>>;

    /// Where a pointer leads, given the kind that its table names and the claim that it lies in.
    fn target(&self, kind: &str, number: i64, claim: &Claim) -> Result<Option<u64>>;

    fn diagrams(&self, _entry: &Entry) -> Result<Vec<Diagram>> {
        Ok(Vec::new())
    }
}
