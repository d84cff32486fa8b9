//! Disks that have one of each structure.

use crate::support::disks::*;
use diskloupe::{DecodedField, Disk, Edit};

pub const MACHINES: [&str; 3] = ["amiga", "mac", "x68000"];

pub fn sample(key: &str) -> Disk {
    Disk::sample(key, clock()).unwrap()
}

/// A disk with a folder, a file in two pieces with slack, and a deleted file.
pub fn filled(kind: &str, file_system: Option<&str>, size: Option<u64>) -> Disk {
    let mut recipe = diskloupe::Recipe::new(kind);
    (recipe.file_system, recipe.size) = (file_system.map(Into::into), size);
    let mut disk = create(&recipe);
    let files = ["dir/a", "dir/b", "dir/c"].map(|path| host_file(path, &noise(1500)));
    for edit in [
        Edit::add("", files.into()),
        delete("dir/a"),
        delete("dir/c"),
        add("dir/long", &noise(40_001)),
    ] {
        disk.edit(1, &edit).unwrap();
    }
    disk
}

pub fn all() -> Vec<(String, Disk)> {
    let mut long_names = filled("amiga-dd", Some("dos7"), None);
    let name = "n".repeat(100);
    long_names.edit(1, &add(&name, b"")).unwrap();
    long_names.edit(1, &set_text(&name, "comment", &"c".repeat(60))).unwrap();
    let mut disks = vec![("amiga-dd dos7".to_owned(), long_names)];
    for (kind, file_system, size) in [
        ("amiga-dd", Some("dos4"), None),
        ("amiga-rdb", Some("dos3"), Some(56 << 20)),
        ("mac-apm", None, Some(2 << 20)),
        ("x68000-2hd", None, None),
        ("x68000-sasi", None, None),
        ("x68000-scsi", None, Some(8 << 20)),
    ] {
        disks.push((
            format!("{kind} {}", file_system.unwrap_or_default()).trim().into(),
            filled(kind, file_system, size),
        ));
    }
    disks
}

/// The first field with this name, in the block that holds an offset.
pub fn field(disk: &Disk, offset: u64, name: &str) -> DecodedField {
    let fields = disk.inspect(offset).unwrap().fields;
    fields
        .iter()
        .find(|it| it.name == name)
        .cloned()
        .unwrap_or_else(|| panic!("no {name} in {fields:#?}"))
}

pub fn first_piece(disk: &Disk, path: &str) -> u64 {
    disk.pieces(1, path).unwrap()[0].offset
}
