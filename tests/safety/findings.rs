//! Small faults that can do harm in an edit or a repair, unless they are thought of.

use crate::support::builders::bytes::poke;
use crate::support::disks::*;
use crate::support::repair::repaired;
use diskloupe::{Edit, Error, Recipe};

pub fn offset_of(image: &[u8], bytes: &[u8]) -> usize {
    image.windows(bytes.len()).position(|it| it == bytes).unwrap()
}

#[test]
fn an_hfs_name_that_is_longer_than_its_key_is_damage() {
    let mut disk = create(&Recipe::new("mac-volume"));
    disk.edit(1, &add("Short", b"data")).unwrap();
    let mut image = saved(&disk);
    let length = offset_of(&image, b"\x05Short");
    image[length] = 9;
    assert!(matches!(open(&image).edit(1, &add("New", b"")), Err(Error::ReadOnly { .. })));
    assert_eq!(read(&repaired(&image), 1, "Short"), b"data");
}

#[test]
fn an_empty_human68k_file_is_restored_without_the_cluster_that_it_names() {
    let mut disk = create(&Recipe::new("x68000-2hd"));
    disk.edit(1, &add("EMPTIED", b"data")).unwrap();
    disk.edit(1, &delete("EMPTIED")).unwrap();
    let mut image = saved(&disk);
    let size = offset_of(&image, b"\xE5MPTIED") + 28;
    poke(&mut image, size, &[0; 4]);
    let mut disk = open(&image);
    disk.edit(1, &Edit::Restore(disk.deleted(1).unwrap().unwrap())).unwrap();
    assert_eq!((read(&disk, 1, "_MPTIED"), damage(&disk)), (vec![], vec![]));
}

#[test]
fn a_repair_keeps_the_files_past_the_end_of_an_hfs_volume_that_understates_its_size() {
    let mut disk = create(&Recipe::new("mac-volume"));
    for edit in [add("Gap", &[0; 600_000]), add("Far", &noise(5000)), delete("Gap")] {
        disk.edit(1, &edit).unwrap();
    }
    let mut image = saved(&disk);
    poke(&mut image, 1024 + 18, &500u16.to_be_bytes());
    assert_eq!(read(&repaired(&image), 1, "Far"), noise(5000));
}

#[test]
fn a_repair_keeps_the_extents_in_an_hfs_record_of_the_wrong_length() {
    let mut disk = create(&Recipe::new("mac-volume"));
    (0..10).for_each(|it| drop(disk.edit(1, &add(&it.to_string(), &[0; 512])).unwrap()));
    let rest = add("Rest", &vec![0; free(&disk, 1) as usize]);
    let gaps = (0..10).step_by(2).map(|it| delete(&it.to_string()));
    for edit in [rest].into_iter().chain(gaps).chain([add("Pieces", &noise(2500))]) {
        disk.edit(1, &edit).unwrap();
    }
    // The extents tree comes first, and its one leaf says at its end where its one record ends.
    let mut image = saved(&disk);
    let leaf = (usize::from(image[1024 + 29]) + 1) * 512;
    image[leaf + 508] += 1;
    assert_eq!(read(&repaired(&image), 1, "Pieces"), noise(2500));
}
