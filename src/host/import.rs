//! Turns host files into the tree that goes onto a volume.

use super::{names, uaem};
use crate::io::{Source, read_prefix};
use crate::model::{Error, Forks, Job, Metadata, Result, Timestamp, join_path};
use std::collections::BTreeMap;
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

const DEEPEST: usize = 128;
const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];

/// A file or folder on the user's computer, to be added to a volume.
#[derive(Clone)]
pub struct HostFile {
    path: Vec<String>,
    content: Option<Rc<dyn Source>>,
    modified: Option<Timestamp>,
}

impl HostFile {
    /// A file. `path` holds the names of the folders that are added around it, and then its own.
    /// The content is read whenever it is needed, up to the time when the disk is saved.
    pub fn file(path: Vec<String>, content: Rc<dyn Source>, modified: Option<Timestamp>) -> Self {
        Self { path, content: Some(content), modified }
    }

    /// A folder. One with files in it need not be given, except for the sake of its date.
    pub fn folder(path: Vec<String>, modified: Option<Timestamp>) -> Self {
        Self { path, content: None, modified }
    }
}

/// The names of the sidecars that may lie beside a host file. Those that exist should be added
/// together with it.
pub fn companion_names(name: &str) -> Vec<String> {
    vec![format!("{name}{}", uaem::EXTENSION)]
}

/// A file or folder as a volume will see it.
pub(crate) struct Item {
    /// The path on the host, which names the item to the user.
    pub(crate) key: String,
    pub(crate) name: String,
    pub(crate) metadata: Metadata,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    File(Forks),
    Folder(Vec<Item>),
}

#[derive(Default)]
struct Branch<'a> {
    file: Option<&'a HostFile>,
    children: BTreeMap<String, Branch<'a>>,
}

impl Branch<'_> {
    fn content(&self) -> Option<&Rc<dyn Source>> {
        self.file?.content.as_ref()
    }
}

/// Folds sidecars into their files, restores names and leaves clutter out.
pub(crate) fn import(files: &[HostFile], notices: &mut Vec<String>, job: Job) -> Result<Vec<Item>> {
    let mut top = Branch::default();
    for file in files {
        let path = || file.path.join("/");
        if file.path.is_empty() || file.path.len() > DEEPEST {
            let message = format!("\"{}\" must be from 1 to {DEEPEST} names deep", path());
            return Err(Error::Invalid(message));
        }
        let branch = file
            .path
            .iter()
            .fold(&mut top, |branch, name| branch.children.entry(name.clone()).or_default());
        if branch.file.replace(file).is_some_and(|earlier| earlier.content.is_some()) {
            let message =
                format!("two of the files are called \"{}\"; add them one by one", path());
            return Err(Error::Invalid(message));
        }
    }
    let mut importer = Importer { notices, left_out: Vec::new(), job };
    let items = importer.items(&top, "")?;
    let mut left_out = importer.left_out;
    left_out.sort();
    left_out.dedup();
    if !left_out.is_empty() {
        let more = if left_out.len() > 5 { " and more" } else { "" };
        left_out.truncate(5);
        notices.push(format!("Left out the host's own files: {}{more}", left_out.join(", ")));
    }
    Ok(items)
}

struct Importer<'a> {
    notices: &'a mut Vec<String>,
    left_out: Vec<String>,
    job: Job<'a>,
}

impl Importer<'_> {
    fn items(&mut self, folder: &Branch, folder_key: &str) -> Result<Vec<Item>> {
        let mut sidecars = self.sidecars(folder, folder_key)?;
        let mut items = Vec::new();
        for (name, branch) in &folder.children {
            self.job.step(0, 0)?;
            if uaem::owner_of(name).is_some_and(|owner| sidecars.contains_key(owner)) {
                continue;
            }
            if is_clutter(name, branch)? {
                self.left_out.push(name.clone());
                continue;
            }
            let key = join_path(folder_key, name);
            let body = match branch.content() {
                Some(_) if !branch.children.is_empty() => {
                    return Err(Error::Invalid(format!("\"{key}\" is both a file and a folder")));
                }
                Some(data) => Body::File(Forks { data: data.clone() }),
                None => Body::Folder(self.items(branch, &key)?),
            };
            let sidecar = sidecars.get_mut(name.as_str()).map(std::mem::take);
            let name = names::volume_name(name, sidecar.is_some());
            let modified = branch.file.and_then(|file| file.modified);
            let metadata = sidecar.unwrap_or(Metadata { modified, ..Metadata::default() });
            items.push(Item { key, name, metadata, body });
        }
        Ok(items)
    }

    /// The usable sidecars in a folder, by their owner's name. Any other is an ordinary file.
    fn sidecars<'b>(
        &mut self,
        folder: &'b Branch,
        key: &str,
    ) -> Result<BTreeMap<&'b str, Metadata>> {
        let mut sidecars = BTreeMap::new();
        for (name, branch) in &folder.children {
            let (Some(owner), Some(content)) = (uaem::owner_of(name), branch.content()) else {
                continue;
            };
            let read = if !folder.children.contains_key(owner) {
                Err(format!("\"{owner}\" was not added with it"))
            } else if content.size() > uaem::MOST_BYTES as u64 {
                Err("it is far too long".into())
            } else {
                uaem::read(&read_prefix(&**content, uaem::MOST_BYTES)?)
            };
            match read {
                Ok(mut metadata) => {
                    metadata.comment = metadata.comment.map(|comment| comment.nfc().collect());
                    sidecars.insert(owner, metadata);
                }
                Err(reason) => self.notices.push(format!(
                    "\"{}\" was added as a plain file, not as a sidecar: {reason}",
                    join_path(key, name)
                )),
            }
        }
        Ok(sidecars)
    }
}

fn is_clutter(name: &str, branch: &Branch) -> Result<bool> {
    Ok(match branch.content() {
        Some(content) if name.starts_with("._") => read_prefix(&**content, 4)? == APPLE_DOUBLE,
        _ => names::is_clutter(name),
    })
}
