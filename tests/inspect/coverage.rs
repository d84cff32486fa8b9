//! Every byte belongs to a field, and every field has a meaning.

use crate::specimens::{self, MACHINES, sample};
use crate::support::disks::*;
use diskloupe::{BlockView, Disk, Fork, Patch, Purpose};
use std::collections::HashSet;
use std::fmt::Write;

/// Every block, except for the middle of long runs of contents or free space.
fn views(disk: &Disk) -> Vec<BlockView> {
    let (mut views, mut offset, size) = (Vec::new(), 0, disk.info().unwrap().size);
    while offset < size {
        let view = disk.inspect(offset).unwrap();
        offset = view.offset + view.bytes.len() as u64;
        if view.owner.purpose >= Purpose::Unowned {
            offset = offset.max(view.owner.offset + view.owner.length - 1);
        }
        views.push(view);
    }
    views
}

fn unexplained(disk: &Disk) -> Vec<u64> {
    let mut found = Vec::new();
    for view in views(disk) {
        let mut next = view.offset;
        for field in &view.fields {
            assert_eq!(field.offset, next, "{field:?}");
            assert!(
                field.length > 0 && !field.value.is_empty() && field.meaning.ends_with('.'),
                "{field:?}"
            );
            next += field.length;
            found.extend((field.name == "unexplained").then_some(field.offset));
        }
        assert_eq!(next, view.offset + view.bytes.len() as u64);
    }
    found
}

#[test]
fn no_byte_of_a_sound_disk_is_unexplained() {
    for (name, disk) in
        specimens::all().into_iter().chain(MACHINES.map(|it| (it.into(), sample(it))))
    {
        assert_eq!(unexplained(&disk), [0; 0], "{name}");
    }
}

#[test]
fn bytes_that_have_lost_their_shape_are_called_unexplained() {
    let mut disk = sample("mac");
    let node = disk.inspect(specimens::first_piece(&disk, "Read Me")).unwrap().offset;
    disk.patch(node + 510, &Patch::Bytes(vec![0xFF, 0xFF]), false).unwrap();
    assert_eq!(unexplained(&disk), [node + 14]);
}

#[test]
fn the_contents_fields_of_a_file_add_up_to_the_file() {
    for (name, disk) in specimens::all() {
        let (mut bytes, mut slack) = (Vec::<u8>::new(), 0);
        for piece in
            disk.pieces(1, "dir/long").unwrap().iter().filter(|it| it.purpose == Purpose::Data)
        {
            let mut offset = piece.offset;
            while offset < piece.offset + piece.length {
                let view = disk.inspect(offset).unwrap();
                assert_eq!(view.owner.path.as_deref(), Some("dir/long"), "{name}");
                for field in &view.fields {
                    match field.name.as_str() {
                        "contents" | "data" => bytes.extend(view.bytes_of(field)),
                        "slack" => slack += field.length,
                        _ => {}
                    }
                }
                offset += view.bytes.len() as u64;
            }
        }
        let content = disk.content(1, &disk.entry(1, "dir/long").unwrap(), Fork::Data).unwrap();
        assert!(bytes == bytes_of(&*content.bytes) && slack > 0, "{name}");
    }
}

/// The first block of each kind. `DISKLOUPE_BLESS=1` writes the files anew, to be read in a diff.
#[test]
fn each_structure_is_spelled_out_as_in_its_golden_dump() {
    for (name, disk) in specimens::all() {
        let (mut dump, mut seen) = (String::new(), HashSet::new());
        for view in views(&disk) {
            let kinds: Vec<_> = view
                .fields
                .iter()
                .map(|it| it.name.trim_end_matches(|c: char| !c.is_alphabetic()).to_owned())
                .collect();
            if kinds
                .into_iter()
                .filter(|kind| {
                    seen.insert((view.title.clone(), kind.split(' ').next().unwrap().to_owned()))
                })
                .count()
                == 0
            {
                continue;
            }
            writeln!(dump, "{} at {}, of {:?}", view.title, view.offset, view.owner.path).unwrap();
            for field in view.fields.iter().take(70) {
                let target = field.target.map(|it| format!(" -> {it}")).unwrap_or_default();
                let within = if field.structure == view.title {
                    String::new()
                } else {
                    format!("{}: ", field.structure)
                };
                writeln!(
                    dump,
                    "  {:4} {:4} {within}{} = {}{target}",
                    field.offset - view.offset,
                    field.length,
                    field.name,
                    field.value
                )
                .unwrap();
            }
        }
        let path = format!(
            "{}/tests/inspect/golden/{}.txt",
            env!("CARGO_MANIFEST_DIR"),
            name.replace(' ', "-")
        );
        if std::env::var_os("DISKLOUPE_BLESS").is_some() {
            std::fs::write(&path, &dump).unwrap();
        }
        assert!(dump == std::fs::read_to_string(&path).unwrap(), "{name} differs from {path}");
    }
}
