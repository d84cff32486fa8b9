//! Finds deleted files, and brings them back.

use super::Disk;
use super::editor::Editor;
use super::naming::Suggested;
use crate::io::Source;
use crate::model::{Arrange, DeletedFile, EntryKind, Error, Metadata, Result, counted, join_path};
use std::rc::Rc;

impl Disk {
    /// The deleted files that have left traces, the surest first. This may read all the free space.
    /// It gives nothing on a file system that leaves none.
    pub fn deleted(&self, volume: u32) -> Result<Option<Vec<DeletedFile>>> {
        let mut files = self.volume(volume)?.fs()?.deleted(self.job("Searching"))?;
        files.iter_mut().for_each(|files| {
            files.arrange(|it| (it.confidence, it.folder.clone(), it.name.to_lowercase()))
        });
        Ok(files)
    }

    /// What is left of a deleted file. It works on a damaged volume too.
    pub fn deleted_content(&self, volume: u32, file: &DeletedFile) -> Result<Rc<dyn Source>> {
        Ok(Rc::new(self.volume(volume)?.fs()?.deleted_contents(file.id)?))
    }
}

impl Editor<'_> {
    /// All the files take their blocks first, so that no new folder is put on one of them.
    pub(super) fn restore(&mut self, files: &[DeletedFile]) -> Result<String> {
        files.iter().try_for_each(|file| self.writer.reclaim(file.id))?;
        for file in files {
            let (mut folder, mut path) = (self.fs.root()?, String::new());
            for name in
                file.folder.iter().flat_map(|path| path.split('/')).filter(|it| !it.is_empty())
            {
                let name = self.writer.fit_name(name, "");
                folder = match self.fs.find(&folder, &name)? {
                    Some(existing) if existing.kind == EntryKind::Dir => existing,
                    Some(_) => return Err(Error::NotAFolder { path: join_path(&path, &name) }),
                    None => self.writer.create(&folder, &name, None, &Metadata::default())?,
                };
                path = join_path(&path, &folder.name);
            }
            let name = self.free_name(&folder, &file.name, &mut Suggested::default())?;
            self.writer.relist(file.id, &folder, &name)?;
            self.notices.push(format!("Restored \"{}\"", join_path(&path, &name)));
        }
        Ok(match files {
            [only] => format!("Restore {}", only.name),
            _ => format!("Restore {}", counted(files.len() as u64, "file")),
        })
    }
}
