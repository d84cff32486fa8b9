//! rdbtool and parted read the tables that we edit, and we edit theirs.

use crate::specimens::*;
use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::{Disk, Role, Target};

/// Fails unless parted finds the same volumes in the same places, under the same names.
#[track_caller]
fn assert_parted_agrees(shop: &Workshop, disk: &Disk) {
    shop.write("disk.hdf", &saved(disk));
    let printed = shop.run_line("parted -s -m disk.hdf unit B print");
    let mut regions = disk.info().unwrap().regions;
    regions.retain(|it| matches!(it.role, Role::Volume | Role::Driver));
    for region in &regions {
        let place = format!(":{}B:{}B:", region.offset, region.offset + region.length - 1);
        assert!(
            printed.lines().any(|it| it.contains(&place) && it.contains(&region.name)),
            "{region:?} in {printed}"
        );
    }
    let listed =
        printed.lines().filter(|it| it.starts_with(char::is_numeric) && !it.contains(":Apple:"));
    assert_eq!(listed.count(), regions.len(), "{printed}");
}

fn rework(disk: &mut Disk) {
    operate(disk, FIRST, "delete");
    operate(disk, FIRST, "rename name=Kept");
    operate(disk, Target::Disk, "grow size=30M");
    operate(disk, Target::Disk, "add name=Big size=15M");
    operate(disk, Target::Disk, "add name=Small size=1M");
    disk.edit(2, &add("File", &noise(9000))).unwrap();
}

#[test]
fn rdbtool_and_parted_read_an_edited_rigid_disk_block() {
    let (shop, mut disk) = (Workshop::new(), drive("amiga-rdb"));
    rework(&mut disk);
    operate(
        &mut disk,
        Target::Volume(2),
        "settings bootable=yes priority=-3 automount=no buffers=99 mask=0xFFFFFC max-transfer=0xFE00",
    );
    operate(&mut disk, Target::Volume(3), "settings dos-type=PFS3");
    operate(&mut disk, Target::Disk, "identity vendor=ACME product=Spinner");
    assert_parted_agrees(&shop, &disk);
    let printed = shop.run_line("rdbtool disk.hdf info + show");
    for words in [
        "'Kept'",
        "bootable",
        "pri=-3",
        "num_buffer=99",
        "mask=0xfffffc",
        "max_transfer=0xfe00",
        "PFS3",
        "ACME",
        "Spinner",
    ] {
        assert!(printed.contains(words), "{words} in {printed}");
    }
    shop.run_line("xdftool disk.hdf open part=Big + read File copy");
    assert_eq!(shop.read("copy"), noise(9000));
}

#[test]
fn parted_and_hfsutils_read_an_edited_apple_map_with_copied_drivers() {
    let (shop, mut disk) = (Workshop::new(), drive("mac-apm"));
    operate_with(&mut disk, "copy-drivers", &mac_donor());
    rework(&mut disk);
    assert_parted_agrees(&shop, &disk);
    shop.run_line("hmount disk.hdf 2");
    shop.run_line("hcopy -r :File copy");
    assert_eq!(shop.read("copy"), noise(9000));
}

#[test]
fn we_edit_tables_that_they_made() {
    for commands in [
        "rdbtool disk.hdf create size=10Mi + init + add size=30% + add size=30%",
        "truncate -s 10M disk.hdf; parted -s disk.hdf mklabel amiga mkpart A 1M 3M mkpart B 3M 6M",
        "truncate -s 10M disk.hdf; parted -s disk.hdf mklabel mac mkpart A hfs 1M 3M mkpart B hfs 3M 6M",
    ] {
        let shop = Workshop::new();
        commands.split(';').for_each(|line| drop(shop.run_line(line)));
        let mut disk = open(&shop.read("disk.hdf"));
        rework(&mut disk);
        operate(&mut disk, FIRST, "format");
        assert_eq!(open(&saved(&disk)).check(None).unwrap(), [], "{commands}");
        assert_parted_agrees(&shop, &disk);
    }
}

#[test]
fn they_read_wrapped_and_imported_hardfiles() {
    let (shop, mut disk) = (Workshop::new(), drive("amiga-rdb"));
    shop.write("File", &noise(9000));
    shop.run_line("xdftool bare.hdf create chs=102,1,32 + format Bare ffs + write File");
    let mut wrapped = open(&shop.read("bare.hdf"));
    operate(&mut wrapped, Target::Disk, "wrap name=New");
    operate_with(&mut disk, "import name=New", &shop.read("bare.hdf"));
    shop.write("disk.hdf", &saved(&wrapped));
    shop.run_line("xdftool disk.hdf open part=New + read File copy");
    assert_eq!(shop.read("copy"), noise(9000));
    assert_parted_agrees(&shop, &wrapped);
    assert_parted_agrees(&shop, &disk);
}

#[test]
fn a_volume_of_an_odd_number_of_blocks_from_xdftool_is_read_with_its_early_root() {
    let shop = Workshop::new();
    shop.write("File", &noise(9000));
    shop.run_line("xdftool bare.hdf create chs=101,1,33 + format Bare ffs + write File");
    let mut disk = open(&shop.read("bare.hdf"));
    assert_eq!(damage(&disk), []);
    operate(&mut disk, Target::Disk, "wrap");
    assert_eq!((damage(&disk), read(&disk, 1, "File")), (vec![], noise(9000)));
    assert!(disk.check(None).unwrap()[0].message.contains("one block early"));

    let mut other = drive("amiga-rdb");
    let outcome = other.operate(&request(Target::Disk, "import", Some(&shop.read("bare.hdf"))));
    assert!(outcome.unwrap().notices[0].contains("geometry of its own"));
    assert_eq!(read(&other, 3, "File"), noise(9000));
}

#[test]
fn a_handler_travels_through_rdbtool_byte_for_byte() {
    let (shop, mut disk, code) = (Workshop::new(), drive("amiga-rdb"), handler("19.2", 30_004));
    operate_with(&mut disk, "add-handler dos-type=PFS3", &code);
    shop.write("disk.hdf", &saved(&disk));
    assert!(shop.run_line("rdbtool disk.hdf info + fsget 0 copy").contains("19.2"));
    assert!(shop.read("copy") == code);

    shop.write("theirs", &handler("45.1", 5000));
    shop.run_line("rdbtool disk.hdf fsadd theirs dostype=DOS7");
    assert!(
        export(&open(&shop.read("disk.hdf")), Target::Disk, "export-handler handler=2")
            == shop.read("theirs")
    );
}
