//! What a file loses on its way from one kind of volume to another.

use super::HostFile;
use super::mac::MacFile;
use crate::model::{Machine, Protection};

const MOST_NAMED: usize = 5;
/// Every file that Human68k writes has this attribute.
const ARCHIVE: u8 = 0x20;

type Has = fn(&MacFile) -> bool;

/// Each thing that only one machine stores.
const OWN: [(Machine, &str, Has); 6] = [
    (Machine::Macintosh, "resource fork", |it| it.resource.is_some()),
    (Machine::Macintosh, "type, creator and Finder flags", |it| {
        it.metadata.finder.is_some_and(|it| !it.0.starts_with(&[0; 4]))
    }),
    (Machine::Macintosh, "creation date and lock", |it| it.metadata.created.is_some()),
    (Machine::Amiga, "comment", |it| it.metadata.comment.as_ref().is_some_and(|it| !it.is_empty())),
    (Machine::Amiga, "protection bits", |it| {
        it.metadata.protection.is_some_and(|it| it != Protection::default())
    }),
    (Machine::X68000, "attributes", |it| {
        it.metadata.attributes.is_some_and(|it| it & !ARCHIVE != 0)
    }),
];

/// A sentence for each kind of thing that these files have and the machine cannot store.
pub(crate) fn cannot_travel(files: &[HostFile], machine: Machine) -> Vec<String> {
    let sentence = |&(_, what, has): &(Machine, &str, Has)| {
        let owners: Vec<_> = files.iter().filter(|it| it.known.as_ref().is_some_and(has)).collect();
        let names: Vec<_> =
            owners.iter().take(MOST_NAMED).map(|it| format!("\"{}\"", it.path.join("/"))).collect();
        let more = if owners.len() > MOST_NAMED {
            format!(" and {} more", owners.len() - MOST_NAMED)
        } else {
            String::new()
        };
        (!owners.is_empty())
            .then(|| format!("This volume cannot store the {what} of {}{more}", names.join(", ")))
    };
    OWN.iter().filter(|it| it.0 != machine).filter_map(sentence).collect()
}
