//! amitools and unadf read what we write, and we read and edit what amitools writes.

use crate::peer::validated;
use crate::random_edits::Amiga;
use crate::raw::{floppy, with_files};
use crate::rdb::partitioned;
use crate::support::disks::*;
use crate::support::random_edits::Trial;
use crate::support::tools::Workshop;
use diskloupe::{Disk, Edit};

/// None is empty, since unadf warns about any empty file on OFS.
const FILES: [(&str, usize); 3] = [("tiny", 1), ("dir/small", 700), ("dir/sub/large", 150_000)];

fn filled(mut disk: Disk, volume: u32) -> Disk {
    let files = FILES.map(|(path, length)| host_file(path, &noise(length)));
    disk.edit(volume, &Edit::add("", files.into())).unwrap();
    disk
}

#[track_caller]
fn assert_extracted(shop: &Workshop, folder: &str) {
    for (path, length) in FILES {
        assert!(shop.read(&format!("{folder}/{path}")) == noise(length), "{folder}/{path}");
    }
}

/// xdfscan always exits with success, and gives its verdict in words.
#[track_caller]
fn assert_scans_clean(shop: &Workshop, image: &str) -> String {
    let verdict = shop.run("xdfscan", &["-v", image]);
    assert!(verdict.contains(" ok ") && !verdict.contains("NOK"), "{verdict}");
    verdict
}

#[test]
fn xdftool_unpacks_our_floppies_and_hardfiles() {
    let floppies = (0..8).map(|dos| (floppy(dos), "disk.adf"));
    for (disk, image) in floppies.chain([
        (create(&recipe("amiga-hd", "dos3", None)), "disk.adf"),
        (create(&recipe("amiga-hardfile", "dos0", Some(3_000_000))), "disk.hdf"),
        (create(&recipe("amiga-hardfile", "dos7", Some(60 << 20))), "disk.hdf"),
    ]) {
        let shop = Workshop::new();
        shop.write(image, &saved(&disk));
        let info = shop.run("xdftool", &[image, "info"]);
        let free_line = info.lines().find(|line| line.starts_with("free:")).unwrap();
        assert!(free_line.contains(&format!(" {} ", free(&disk, 1))), "{info}");
        shop.write(image, &saved(&filled(disk, 1)));
        shop.run("xdftool", &[image, "unpack", "out"]);
        assert_extracted(&shop, "out");
    }
}

/// xdfscan knows no directory caches or long names, and faults even xdftool's own.
#[test]
fn xdfscan_passes_volumes_that_were_edited_until_full() {
    for dos in 0..4 {
        let format = Amiga::of(&floppy(dos), 1, dos, 512);
        let mut trial = Trial::new(floppy(dos), 1, &format, 77);
        trial.edit_at_random(40);
        trial.fill();
        let shop = Workshop::new();
        shop.write("disk.adf", &saved(&trial.disk));
        assert_scans_clean(&shop, "disk.adf");
    }
}

#[test]
fn xdfscan_calls_a_floppy_bootable_once_its_boot_block_is_installed() {
    let (shop, mut disk) = (Workshop::new(), floppy(0));
    shop.write("disk.adf", &saved(&disk));
    assert!(!assert_scans_clean(&shop, "disk.adf").contains("boot"));
    disk.edit(1, &Edit::Act { path: String::new(), key: "install-boot-block".into() }).unwrap();
    shop.write("disk.adf", &saved(&disk));
    assert!(assert_scans_clean(&shop, "disk.adf").contains("boot"));
}

/// unadf knows no long names, and only blocks of 512 bytes.
#[test]
fn unadf_extracts_our_disks_of_every_kind() {
    for disk in (0..6).map(floppy).chain([
        create(&recipe("amiga-hd", "dos1", None)),
        create(&recipe("amiga-hardfile", "dos3", Some(4 << 20))),
        create(&partitioned(4 << 20, &["DH0:1M", "DH1:rest"])),
    ]) {
        let (shop, has_table) = (Workshop::new(), disk.info().unwrap().scheme.is_some());
        shop.write("disk.hdf", &saved(&filled(disk, 1)));
        if has_table {
            // unadf loops for ever on a table without a handler, whoever made it.
            shop.write("handler", b"code");
            shop.run_line("rdbtool disk.hdf fsadd handler version=1.2 dostype=0x50465303");
        }
        std::fs::create_dir(shop.path("out")).unwrap();
        let printed = shop.run_line("unadf disk.hdf -d out");
        assert!(!printed.contains("Warning") && !printed.contains("Error"), "{printed}");
        assert_extracted(&shop, "out");
    }
}

#[test]
fn unadf_lists_a_folder_from_our_directory_cache() {
    let names: Vec<_> = (0..40).map(|number| format!("cached-{number:02}")).collect();
    let files: Vec<_> = names.iter().map(|name| (&**name, 4321)).collect();
    let shop = Workshop::new();
    shop.write("disk.adf", &saved(&with_files(floppy(5), &files)));
    let listing = shop.run_line("unadf -lc disk.adf");
    assert!(listing.contains("Using dir cache"), "{listing}");
    for name in names {
        let line = listing.lines().find(|line| line.ends_with(&name)).unwrap();
        assert!(line.contains("4321  1994/02/01  13:45:00"), "{line}");
    }
}

#[test]
fn rdbtool_and_xdftool_read_our_partitions_at_every_block_size() {
    for (dos, block_size) in (0..).zip([512, 1024, 2048, 4096, 8192, 16_384, 32_768]) {
        let mut recipe = partitioned(8 << 20, &["DH0:2M", "Work:rest"]);
        (recipe.file_system, recipe.block_size) = (Some(format!("dos{dos}")), Some(block_size));
        let shop = Workshop::new();
        shop.write("disk.hdf", &saved(&filled(create(&recipe), 2)));
        let info = shop.run_line("rdbtool disk.hdf info");
        let size = format!("fs_block_size={block_size}");
        for words in ["#0 'DH0'", "#1 'Work'", "bootable=1", &format!("DOS{dos}/"), &size] {
            assert!(info.contains(words), "{words} in {info}");
        }
        shop.run_line("xdftool disk.hdf open part=1 + unpack out");
        assert_extracted(&shop, "out");
    }
}

const WRITE: &str = "makedir dir + write data dir/data + protect dir/data srw";

fn read_and_edit(shop: &Workshop, image: &str, volume: u32) {
    let mut disk = open(&shop.read(image));
    assert_eq!(disk.entry(volume, "dir/data").unwrap().flags, "-s--rw--");
    disk.edit(volume, &move_to("dir/data", "")).unwrap();
    let disk = filled(disk, volume);
    assert!(read(&disk, volume, "data") == noise(90_000));
    assert_eq!(damage(&disk), []);
    let info = disk.info().unwrap();
    let region = info.regions.iter().find(|region| region.volume == Some(volume)).unwrap();
    let block_size = info.volumes[volume as usize - 1].block_size.unwrap() as usize;
    validated(disk.save().unwrap(), region.offset..region.offset + region.length, block_size);
}

#[test]
fn what_xdftool_made_is_read_and_edited() {
    let floppies = (0..8).map(|dos| ("disk.adf", "", dos));
    for (image, size, dos) in floppies.chain([("disk.hdf", "size=60Mi", 3)]) {
        let shop = Workshop::new();
        shop.write("data", &noise(90_000));
        shop.run_line(&format!("xdftool {image} create {size} + format Made DOS{dos} + {WRITE}"));
        read_and_edit(&shop, image, 1);
    }
}

#[test]
fn what_rdbtool_made_is_read_and_edited() {
    let shop = Workshop::new();
    shop.write("data", &noise(90_000));
    shop.write("handler", &noise(1000));
    shop.run_line(
        "rdbtool disk.hdf create size=8Mi + init + add size=25% dostype=DOS0 \
         + add size=25% bs=4096 dostype=DOS3 + fill + fsadd handler version=1.2 dostype=0x50465303",
    );
    for (volume, dos) in [(1, 0), (2, 3)] {
        let part = volume - 1;
        shop.run_line(&format!("xdftool disk.hdf open part={part} + format V DOS{dos} + {WRITE}"));
        read_and_edit(&shop, "disk.hdf", volume);
    }
    let info = open(&shop.read("disk.hdf")).info().unwrap();
    assert!(info.volumes[2].unreadable.as_ref().unwrap().contains("never formatted"));
    let handler = diskloupe::Value::Text("PFS\\3, version 1.2, 1000 bytes".into());
    assert!(info.properties.iter().any(|property| property.value == handler), "{info:?}");
}
