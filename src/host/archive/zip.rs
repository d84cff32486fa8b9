//! The files of a zip archive.

use super::names::Alphabet;
use super::{Member, require_room};
use crate::container::Request;
use crate::container::zip::{directory, unpack};
use crate::io::Source;
use crate::model::{Charset, Job, Metadata, Protection, Result};
use std::rc::Rc;

const AMIGA: u8 = 1;
const MACINTOSH: u8 = 7;

pub(super) fn read(archive: &Rc<dyn Source>, volume: Charset, job: Job) -> Result<Vec<Member>> {
    let files = directory::read(&**archive)?;
    require_room("zip", files.iter().fold(0, |total, it| it.size.saturating_add(total)))?;
    let unmarked: Vec<_> =
        files.iter().filter(|it| !it.is_utf8).map(|it| &it.raw_path[..]).collect();
    let maker = files.first().and_then(|it| match it.system {
        AMIGA => Some(Charset::Latin1),
        MACINTOSH => Some(Charset::MacRoman),
        _ => None,
    });
    let guessed = Alphabet::guess(&unmarked, maker, volume);
    let member = |file: &directory::File| {
        let alphabet = if file.is_utf8 { Alphabet::Utf8 } else { guessed };
        let path = alphabet.decode(&file.raw_path);
        let content = (!path.ends_with(['/', '\\']))
            .then(|| unpack(archive, file, Request::new(1, None, |_| false, job)));
        let metadata = Metadata {
            modified: file.modified,
            comment: Some(alphabet.decode(&file.comment)).filter(|it| !it.is_empty()),
            // An Amiga's zip stores the lowest four bits as permissions, where the disk has bans.
            protection: (file.system == AMIGA)
                .then_some(Protection((file.attributes >> 16 & 0xFF) ^ 0x0F)),
            ..Metadata::default()
        };
        Ok(Member { path, content: content.transpose()?.map(|it| Rc::new(it) as _), metadata })
    };
    files.iter().map(member).collect()
}
