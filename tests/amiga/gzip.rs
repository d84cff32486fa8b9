//! Images inside gzip, as the `gzip` program packs and unpacks them.

use crate::raw::{floppy, with_files};
use crate::support::disks::*;
use crate::support::tools::Workshop;

fn image() -> Vec<u8> {
    saved(&with_files(floppy(3), &[("file", 50_000)]))
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let shop = Workshop::new();
    shop.write("disk.adf", bytes);
    shop.run_line("gzip disk.adf");
    shop.read("disk.adf.gz")
}

#[test]
fn several_members_padding_and_nesting_are_unpacked_and_saved_unchanged() {
    let image = image();
    for file in [
        packed(&image),
        [packed(&image[..460_001]), packed(&[]), packed(&image[460_001..])].concat(),
        [packed(&image), vec![0; 700]].concat(),
        [packed(&image), vec![0x1A; 100]].concat(),
        [packed(&image), b"\x1F is not enough to start a member".into()].concat(),
        packed(&packed(&image)),
    ] {
        let mut disk = open(&file);
        assert!(read(&disk, 1, "file") == noise(50_000));
        assert_eq!(disk.info().unwrap().size, image.len() as u64);
        assert!(saved(&disk) == file);
        disk.edit(1, &delete("file")).unwrap();
        disk.undo().unwrap();
        assert!(saved(&disk) == file);
    }
}

#[test]
fn an_edited_image_is_packed_again_under_its_stored_name() {
    let (mut wrapped, mut plain) = (open(&packed(&image())), open(&image()));
    for disk in [&mut wrapped, &mut plain] {
        disk.edit(1, &add("more", &noise(9000))).unwrap();
    }
    let shop = Workshop::new();
    shop.write("saved.gz", &saved(&wrapped));
    shop.run_line("gzip --decompress --name saved.gz");
    assert!(shop.read("disk.adf") == saved(&plain));
}

#[test]
fn a_truncated_or_damaged_file_is_refused_as_such() {
    let file = packed(&image());
    for length in [3, 12, file.len() / 2, file.len() - 1] {
        assert!(refusal(&file[..length]).contains("it is truncated"), "{length}");
    }
    for offset in [file.len() / 2, file.len() - 6, file.len() - 2] {
        let mut file = file.clone();
        file[offset] ^= 0x10;
        assert!(refusal(&file).contains("it is damaged"), "{}", refusal(&file));
    }
}
