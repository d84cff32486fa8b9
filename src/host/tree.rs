//! Arranges a list of host files by their paths.

use super::HostFile;
use super::names::APPLE_DOUBLE_FOLDER;
use crate::io::Source;
use crate::model::{Error, Result};
use std::collections::BTreeMap;
use std::rc::Rc;

const DEEPEST: usize = 128;

#[derive(Default)]
pub(super) struct Branch<'a> {
    /// Missing for a folder that only the paths of its files imply.
    pub(super) file: Option<&'a HostFile>,
    pub(super) children: BTreeMap<&'a str, Branch<'a>>,
}

impl<'a> Branch<'a> {
    pub(super) fn of(files: &'a [HostFile]) -> Result<Self> {
        let mut top = Self::default();
        for file in files {
            let fault =
                |text: &str| Err(Error::Invalid(format!("\"{}\" {text}", file.path.join("/"))));
            if file.path.is_empty() || file.path.len() > DEEPEST {
                return fault(&format!("must be from 1 to {DEEPEST} names deep"));
            }
            // A zip from macOS that was unpacked elsewhere has its sidecars in a tree of their own.
            let is_sidecar = file.path.last().is_some_and(|name| name.starts_with("._"));
            let names = file.path.iter().filter(|name| !is_sidecar || *name != APPLE_DOUBLE_FOLDER);
            let branch =
                names.fold(&mut top, |branch, name| branch.children.entry(name).or_default());
            if branch.file.replace(file).is_some_and(|earlier| earlier.content.is_some())
                && !is_sidecar
            {
                return fault("is the name of two of the files; add them one by one");
            }
        }
        Ok(top)
    }

    pub(super) fn content(&self) -> Option<&'a Rc<dyn Source>> {
        self.file?.content.as_ref()
    }
}
