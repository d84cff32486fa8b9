//! Finds files by name or by content, a slice of work at a time.

use super::Disk;
use super::seen::Seen;
use crate::io::{Source, read_up_to};
use crate::model::{Entry, EntryKind, Fork, Result, composed, join_path};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const CHUNK: usize = 256 << 10;
/// One slice reads about this many bytes. Looking at an entry counts as reading some.
const SLICE: u64 = 8 << 20;
const COST_OF_AN_ENTRY: u64 = 4 << 10;
const LONGEST_PATH: usize = 8192;

type Forks = Vec<Rc<dyn Source>>;

/// An entry that a [`Search`] has found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hit {
    /// Its volume.
    pub volume: u32,
    /// Its path.
    pub path: String,
    /// The entry.
    pub entry: Entry,
    /// Where the text first stands in it, unless its name matched.
    pub offset: Option<u64>,
}

/// A search through all the volumes of a disk. It does not outlast an edit.
pub struct Search {
    text: String,
    in_contents: bool,
    waiting: Vec<Hit>,
    /// The file that is being read, its forks that are left, and how far the last has been read.
    reading: Option<(Hit, Forks, u64)>,
    seen: Seen,
}

impl Search {
    /// Whether all of the disk has been searched.
    pub fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.reading.is_none()
    }
}

impl Disk {
    /// Starts to look for a text in names, and if asked in both forks of every file, in the volume's
    /// own encoding. Case does not matter, but in contents that holds only for A to Z.
    pub fn search(&self, text: &str, in_contents: bool) -> Search {
        let volumes = self.layout.volumes.iter().rev().filter(|_| !text.is_empty());
        let roots = volumes.filter_map(|it| {
            Some(Hit {
                volume: it.number,
                path: String::new(),
                entry: it.fs().ok()?.root().ok()?,
                offset: None,
            })
        });
        Search {
            text: composed(text),
            in_contents,
            waiting: roots.collect(),
            reading: None,
            seen: Seen::default(),
        }
    }

    /// Searches a little further, and gives what that found.
    pub fn search_on(&self, search: &mut Search) -> Result<Vec<Hit>> {
        let (mut hits, mut spent, lowered) = (Vec::new(), 0, search.text.to_lowercase());
        while spent < SLICE {
            if search.reading.is_some() {
                spent += COST_OF_AN_ENTRY + self.read_on(search, &mut hits)?;
                continue;
            }
            let Some(hit) = search.waiting.pop() else { break };
            spent += COST_OF_AN_ENTRY;
            let (volume, entry) = (hit.volume, &hit.entry);
            if entry.kind == EntryKind::Dir
                && hit.path.len() < LONGEST_PATH
                && !search.seen.is_endless()
            {
                let listing = self.volume(volume)?.list(entry, hit.path.clone())?;
                let below = |entry: Entry| Hit {
                    volume,
                    path: join_path(&hit.path, &entry.name),
                    entry,
                    offset: None,
                };
                let unseen =
                    listing.entries.into_iter().filter(|it| search.seen.insert(volume, it));
                search.waiting.extend(unseen.rev().map(below));
            }
            if !hit.path.is_empty() && entry.name.to_lowercase().contains(&lowered) {
                hits.push(hit);
            } else if search.in_contents && entry.size.is_some() {
                let forks = [Fork::Resource, Fork::Data]
                    .map(|fork| self.content(volume, entry, fork).map(|it| it.bytes));
                search.reading = Some((hit, forks.into_iter().collect::<Result<_>>()?, 0));
            }
        }
        Ok(hits)
    }

    /// Gives the number of bytes that it read.
    fn read_on(&self, search: &mut Search, hits: &mut Vec<Hit>) -> Result<u64> {
        let Some((hit, mut forks, offset)) = search.reading.take() else { return Ok(0) };
        let wanted = self.volume(hit.volume)?.fs()?.summary().charset.encode(&search.text);
        let (Some(fork), Ok(wanted)) = (forks.last(), wanted) else { return Ok(0) };
        let bytes = read_up_to(&**fork, offset, CHUNK + wanted.len())?;
        match bytes.windows(wanted.len()).position(|it| it.eq_ignore_ascii_case(&wanted)) {
            Some(at) => hits.push(Hit { offset: Some(offset + at as u64), ..hit }),
            None if bytes.len() > CHUNK => {
                search.reading = Some((hit, forks, offset + CHUNK as u64))
            }
            None => search.reading = forks.pop().map(|_| (hit, forks, 0)),
        }
        Ok(bytes.len() as u64)
    }
}
