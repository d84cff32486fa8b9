//! A file on the user's computer.

use super::uaem;
use crate::io::Source;
use crate::model::Timestamp;
use std::rc::Rc;

/// A file or folder on the user's computer, to be added to a volume.
#[derive(Clone)]
pub struct HostFile {
    pub(super) path: Vec<String>,
    pub(super) content: Option<Rc<dyn Source>>,
    pub(super) modified: Option<Timestamp>,
    pub(super) keep_wrapped: bool,
}

impl HostFile {
    /// A file. `path` holds the names of the folders that are added around it, and then its own.
    /// The content is read whenever it is needed, up to the time when the disk is saved.
    pub fn file(path: Vec<String>, content: Rc<dyn Source>, modified: Option<Timestamp>) -> Self {
        Self { path, content: Some(content), modified, keep_wrapped: false }
    }

    /// A folder. One with files in it need not be given, except for the sake of its date.
    pub fn folder(path: Vec<String>, modified: Option<Timestamp>) -> Self {
        Self { path, content: None, modified, keep_wrapped: false }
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
