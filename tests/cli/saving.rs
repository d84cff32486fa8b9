//! How changed images are written.

use crate::shell::Shell;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

#[test]
fn out_leaves_the_source_alone() {
    let shell = Shell::with_floppy();
    let before = shell.read("a.adf");
    shell.ok("mkdir a.adf New --out b.adf");
    assert_eq!(shell.read("a.adf"), before);
    assert_eq!(shell.paths("b.adf"), ["New"]);
}

#[test]
fn in_place_keeps_the_files_mode_and_a_link_to_it() {
    let shell = Shell::with_floppy();
    fs::set_permissions(shell.path("a.adf"), fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("a.adf", shell.path("link.adf")).unwrap();
    shell.ok("mkdir link.adf New --in-place");
    assert!(shell.path("link.adf").is_symlink());
    assert_eq!(shell.path("a.adf").metadata().unwrap().mode() & 0o777, 0o640);
    assert_eq!(shell.paths("a.adf"), ["New"]);
    assert_eq!(shell.names(""), ["a.adf", "link.adf"]);
}

#[test]
fn a_write_that_is_cut_short_leaves_the_old_image() {
    let shell = Shell::with_floppy();
    let before = shell.read("a.adf");
    // The limit on file size kills the process in the middle of its writing.
    let killed = shell
        .command("ulimit -c 0; ulimit -f 100; exec \"$DISKLOUPE\" mkdir a.adf New --in-place")
        .output();
    assert!(!killed.unwrap().status.success());
    assert_eq!(shell.read("a.adf"), before);
}

#[test]
fn a_protected_or_existing_file_is_not_overwritten() {
    let shell = Shell::with_floppy();
    let before = shell.read("a.adf");
    assert!(shell.exits(1, "new a.adf --kind amiga-hd").contains("exists"));
    fs::set_permissions(shell.path("a.adf"), fs::Permissions::from_mode(0o444)).unwrap();
    assert!(shell.exits(1, "mkdir a.adf New --in-place").contains("write-protected"));
    assert_eq!(shell.read("a.adf"), before);
}

#[test]
#[cfg(target_os = "linux")]
fn a_large_disk_stays_sparse_through_an_edit() {
    let shell = Shell::new();
    shell.ok("new a.hdf --kind amiga-rdb --size 6G --partition DH0:5G --partition DH1:rest");
    shell.write("far", "beyond 4 GiB");
    shell.ok("put a.hdf far --volume 2 --in-place");
    let metadata = shell.path("a.hdf").metadata().unwrap();
    assert_eq!(metadata.len(), 6 << 30);
    assert!(metadata.blocks() * 512 < 16 << 20);
    assert_eq!(shell.ok("cat a.hdf far --volume 2"), "beyond 4 GiB");
}

#[test]
fn a_gzipped_image_is_saved_gzipped() {
    let shell = Shell::with_floppy();
    assert!(shell.command("gzip < a.adf > a.adz").status().unwrap().success());
    shell.ok("mkdir a.adz New --in-place");
    assert!(shell.command("gzip -d < a.adz > b.adf").status().unwrap().success());
    assert_eq!(shell.paths("b.adf"), ["New"]);
}
