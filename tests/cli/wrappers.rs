//! `convert`, and files that cannot be written as they came.

use crate::shell::Shell;

#[test]
fn a_file_is_never_replaced_with_another_format() {
    let shell = Shell::with_floppy();
    assert!(shell.command("zip -q a.zip a.adf").status().unwrap().success());
    let archive = shell.read("a.zip");
    for output in ["--in-place", "--out ./a.zip"] {
        assert!(
            shell.exits(1, &format!("mkdir a.zip New {output}")).contains("does not write zip")
        );
    }
    assert!(shell.exits(0, "mkdir a.zip New --out b.adf").contains("does not write zip"));
    assert!(shell.read("a.zip") == archive);
    assert_eq!(shell.paths("b.adf"), ["New"]);
}

#[test]
fn convert_goes_by_the_extension_and_overwrites_nothing() {
    let shell = Shell::new();
    shell.ok("new a.xdf --kind x68000-2hd");
    shell.ok("convert a.xdf a.D88");
    assert_eq!(shell.json("info a.D88 --json")[0]["wrappers"][0], "D88");
    shell.ok("convert a.D88 back --format plain");
    assert!(shell.read("back") == shell.read("a.xdf"));
    assert!(shell.exits(1, "convert a.xdf a.D88").contains("exists already"));
    assert!(shell.exits(1, "convert a.xdf a.vhd").contains("dim (.dim)"));
}

#[test]
fn an_image_inside_a_disk_is_read_but_never_takes_the_place_of_that_disk() {
    let shell = Shell::with_floppy();
    shell.ok("mkdir a.adf Inner --in-place");
    shell.ok("new outer.hdf --kind amiga-rdb --size 4M");
    shell.ok("put outer.hdf a.adf --in-place");
    assert_eq!(shell.paths("outer.hdf --inside a.adf"), ["Inner"]);
    assert!(
        shell.exits(1, "rm outer.hdf Inner --inside a.adf --in-place").contains("left as it is")
    );
}
