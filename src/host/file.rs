//! A file on the user's computer.

use super::mac::{MacFile, Name};
use super::uaem;
use crate::io::Source;
use crate::model::{Forks, Metadata, Timestamp};
use std::rc::Rc;

/// A file or folder on the user's computer, to be added to a volume.
#[derive(Clone)]
pub struct HostFile {
    pub(super) path: Vec<String>,
    pub(super) content: Option<Rc<dyn Source>>,
    pub(super) modified: Option<Timestamp>,
    pub(super) keep_wrapped: bool,
    /// What an archive or another volume knows of it.
    pub(super) known: Option<MacFile>,
}

impl HostFile {
    /// A file. `path` holds the names of the folders that are added around it, and then its own.
    /// The content is read whenever it is needed, up to the time when the disk is saved.
    pub fn file(path: Vec<String>, content: Rc<dyn Source>, modified: Option<Timestamp>) -> Self {
        Self { path, content: Some(content), modified, keep_wrapped: false, known: None }
    }

    /// A folder. One with files in it need not be given, except for the sake of its date.
    pub fn folder(path: Vec<String>, modified: Option<Timestamp>) -> Self {
        Self { path, content: None, modified, keep_wrapped: false, known: None }
    }

    /// An entry of a volume, below the entries that `names` begin with. It keeps its exact name.
    pub(crate) fn copied(names: &[String], forks: Option<Forks>, metadata: Metadata) -> Self {
        let (content, resource) = forks.map(|it| (it.data, it.resource)).unzip();
        let known = MacFile {
            name: names.last().cloned().map(Name::Text),
            resource: resource.flatten(),
            metadata,
            ..MacFile::default()
        };
        let path = names.iter().map(|name| super::host_name(name)).collect();
        Self { path, content, modified: None, keep_wrapped: true, known: Some(known) }
    }

    /// Has the file added as it is, even if it is a wrapper such as MacBinary. A sidecar beside its
    /// own file still counts as one.
    pub fn keep_wrapped(self, keep_wrapped: bool) -> Self {
        Self { keep_wrapped, ..self }
    }
}

/// The names of the sidecars that may lie beside a host file. Those that exist should be added
/// together with it.
pub fn companion_names(name: &str) -> Vec<String> {
    vec![format!("{name}{}", uaem::EXTENSION), format!("._{name}")]
}
