//! `put`, `mkdir`, `mv` and `rm`.

use crate::shell::Shell;

#[test]
fn a_file_is_replaced_only_when_that_is_asked_for() {
    let shell = Shell::with_floppy();
    shell.write("S/note", "old");
    shell.ok("put a.adf S --in-place");
    shell.write("S/note", "new");
    shell.write("S/other", "more");
    let before = shell.read("a.adf");
    let message = shell.exits(1, "put a.adf S --in-place");
    assert!(
        message.contains("\"note\" already exists") && message.contains("--replace"),
        "{message}"
    );
    assert_eq!(shell.read("a.adf"), before);

    shell.ok("put a.adf S --replace --in-place");
    assert_eq!(shell.ok("cat a.adf s/note"), "new");
    assert_eq!(shell.paths("a.adf S"), ["S/note", "S/other"]);
}

#[test]
fn replace_never_lets_one_added_file_overwrite_another() {
    let shell = Shell::with_floppy();
    shell.write("one/note", "lower");
    shell.write("two/NOTE", "upper");
    let message = shell.exits(1, "put a.adf one/note two/NOTE --replace --in-place");
    assert!(message.contains("another of the added"), "{message}");
    assert!(shell.paths("a.adf").is_empty());
}

#[test]
fn every_unfit_name_is_reported_with_one_that_fits() {
    let shell = Shell::with_floppy();
    shell.write("in/A name of rather more than thirty letters.txt", "");
    shell.write("in/Dvořák", "");
    let message = shell.exits(1, "put a.adf in --out b.adf");
    for part in [
        "limit on this volume is 30",
        "\"A name of rather more than.txt\" would fit",
        "\"Dvorák\" would fit",
    ] {
        assert!(message.contains(part), "{message}");
    }
    assert!(!shell.path("b.adf").exists());
}

#[test]
fn clutter_is_left_out_and_names_are_composed() {
    let shell = Shell::with_floppy();
    for name in [".DS_Store", "Thumbs.db", "__MACOSX/x", "U\u{308}ber", ".profile"] {
        shell.write(&format!("in/{name}"), "x");
    }
    assert!(shell.exits(0, "put a.adf in/ --in-place").contains(".DS_Store"));
    assert_eq!(shell.paths("a.adf in"), ["in/.profile", "in/Über"]);
}

#[test]
fn a_link_to_a_folder_is_not_followed_round_a_circle() {
    let shell = Shell::with_floppy();
    shell.write("in/file", "x");
    std::os::unix::fs::symlink(".", shell.path("in/again")).unwrap();
    std::os::unix::fs::symlink("file", shell.path("in/alias")).unwrap();
    assert!(shell.exits(0, "put a.adf in --in-place").contains("again"));
    assert_eq!(shell.paths("a.adf in"), ["in/alias", "in/file"]);
}

#[test]
fn a_sidecar_that_cannot_be_read_is_kept_as_a_file() {
    let shell = Shell::with_floppy();
    shell.write("note", "x");
    shell.write("note.uaem", "rwed yesterday");
    assert!(shell.exits(0, "put a.adf note --in-place").contains("protection flags"));
    assert_eq!(shell.paths("a.adf"), ["note", "note.uaem"]);
}

#[test]
fn mv_moves_into_a_folder_and_otherwise_renames() {
    let shell = Shell::with_floppy();
    for step in [
        "mkdir a.adf a",
        "mkdir a.adf b",
        "mv a.adf a b",
        "mv a.adf b/a c",
        "mv a.adf c C",
        "mv a.adf b C/d",
    ] {
        shell.ok(&format!("{step} --in-place"));
    }
    assert_eq!(shell.paths("a.adf -R"), ["C", "C/d"]);
    assert!(shell.exits(1, "mv a.adf C C/d --in-place").contains("into itself"));
    assert!(
        shell.exits(1, "mv a.adf C/d nowhere/ --in-place").contains("\"nowhere\" does not exist")
    );
}

#[test]
fn rm_needs_a_flag_for_a_folder_with_contents() {
    let shell = Shell::with_floppy();
    shell.write("in/deep/file", "x");
    shell.ok("put a.adf in --in-place");
    assert!(shell.exits(1, "rm a.adf in --in-place").contains("-r"));
    assert!(shell.exits(1, "rm a.adf / -r --in-place").contains("root"));
    shell.ok("rm a.adf in -r --in-place");
    assert!(shell.paths("a.adf -R").is_empty());
}
