//! Turns a volume's entries into host files.

use super::{names, uaem};
use crate::io::Source;
use crate::model::{Error, Forks, Machine, Metadata, Result, Timestamp};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::io;
use std::str::FromStr;

/// Where extracted files go. Every name in a `path` is safe on any host (see
/// [`host_name`](crate::host_name)), no path is given twice, and a folder comes before what is
/// in it.
pub trait Destination {
    /// Makes a folder.
    fn folder(&mut self, path: &[String], modified: Option<Timestamp>) -> io::Result<()>;

    /// Makes a file.
    fn file(
        &mut self,
        path: &[String],
        modified: Option<Timestamp>,
        content: &dyn Source,
    ) -> io::Result<()>;

    /// Whether this date is kept exactly. If not, it goes into a sidecar as well.
    fn keeps_date(&self, date: Timestamp) -> bool;
}

/// How an extracted file carries what its host cannot store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Packaging {
    /// In a second file beside it, of the kind that is usual for its machine.
    Sidecar,
    /// Not at all: only the data comes out.
    None,
}

impl Packaging {
    /// Those that make sense for a machine, with their names for users. The first is the default.
    pub(crate) fn choices(machine: Machine) -> Vec<(Self, String)> {
        let choices: &[_] = match machine {
            Machine::Amiga => &[(Self::Sidecar, "With .uaem sidecars"), (Self::None, "Files only")],
            Machine::Macintosh | Machine::X68000 => &[(Self::None, "Files only")],
        };
        choices.iter().map(|&(packaging, label)| (packaging, label.into())).collect()
    }
}

impl FromStr for Packaging {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "sidecar" => Ok(Self::Sidecar),
            "none" => Ok(Self::None),
            _ => Err(Error::Invalid(format!("\"{text}\" is not one of sidecar and none"))),
        }
    }
}

/// Takes the entries of a depth-first walk, and names them for the host.
pub(crate) struct Exporter<'a> {
    destination: &'a mut dyn Destination,
    packaging: Packaging,
    path: Vec<String>,
    /// For each open folder, the names in use, as a host that ignores case compares them.
    taken: Vec<HashSet<String>>,
}

impl<'a> Exporter<'a> {
    pub(crate) fn new(destination: &'a mut dyn Destination, packaging: Packaging) -> Self {
        Self { destination, packaging, path: Vec::new(), taken: Vec::new() }
    }

    /// Exports a file, or a folder if there are no forks. The top entries have a depth of 0.
    pub(crate) fn put(
        &mut self,
        depth: usize,
        name: &str,
        metadata: &Metadata,
        forks: Option<&Forks>,
    ) -> io::Result<()> {
        let (host, unusual) = self.claim(depth, name);
        self.path.truncate(depth);
        let noteworthy = unusual
            || metadata.modified.is_some_and(|date| !self.destination.keeps_date(date))
            || metadata.comment.as_ref().is_some_and(|comment| !comment.is_empty())
            || metadata.protection != Some(Default::default());
        if self.packaging == Packaging::Sidecar && metadata.protection.is_some() && noteworthy {
            self.path.push(format!("{host}{}", uaem::EXTENSION));
            self.destination.file(&self.path, metadata.modified, &uaem::write(metadata))?;
            self.path.pop();
        }
        self.path.push(host);
        match forks {
            Some(forks) => self.destination.file(&self.path, metadata.modified, &*forks.data),
            None => self.destination.folder(&self.path, metadata.modified),
        }
    }

    /// A host name that is free, and whether only a sidecar's presence will turn it back.
    fn claim(&mut self, depth: usize, name: &str) -> (String, bool) {
        self.taken.resize_with(depth + 1, HashSet::new);
        let mut is_free = |host: &String| {
            self.taken.last_mut().is_some_and(|taken| taken.insert(host.to_lowercase()))
        };
        let usual = names::host_name(name);
        if is_free(&usual) {
            return (usual, false);
        }
        // A volume may tell "É" from "é", and a damaged one may have the same name twice.
        let spelled_out = names::escape(name, |c| !c.is_ascii());
        let numbered = (2u64..).map(|number| names::host_name(&format!("{name} ({number})")));
        (std::iter::once(spelled_out).chain(numbered).find(is_free).unwrap_or(usual), true)
    }
}
