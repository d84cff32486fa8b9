//! Deleted files on OFS, FFS and Human68k.

use crate::support::disks::*;
use crate::support::tools::Workshop;
use diskloupe::Confidence::{Certain, Doubtful, Likely, Overwritten};
use diskloupe::{DeletedFile, Disk, Edit, Recipe};

fn deleted(disk: &Disk) -> Vec<DeletedFile> {
    disk.deleted(1).unwrap().unwrap()
}

fn after(recipe: &Recipe, edits: &[Edit]) -> Disk {
    let mut disk = create(recipe);
    edits.iter().for_each(|edit| drop(disk.edit(1, edit).unwrap()));
    open(&saved(&disk))
}

#[test]
fn files_come_back_with_their_deleted_folder() {
    let amiga = (0..8).map(|dos| {
        (
            recipe("amiga-dd", &format!("dos{dos}"), None),
            if dos % 2 == 0 { Certain } else { Likely },
            "DIR",
        )
    });
    let x68000 = ["x68000-2hd", "x68000-scsi"].map(|kind| (Recipe::new(kind), Likely, "_IR"));
    for (recipe, confidence, folder) in amiga.chain(x68000) {
        let mut disk = after(
            &recipe,
            &[
                add("DIR/_BIG", &noise(90_000)),
                add("DIR/_SMALL", &noise(7)),
                add("KEPT", b"kept"),
                delete("DIR"),
            ],
        );
        let files = deleted(&disk);
        let listed: Vec<_> = files
            .iter()
            .map(|it| (it.name.as_str(), it.folder.as_deref(), it.size, it.confidence))
            .collect();
        assert_eq!(
            listed,
            [("_BIG", Some(folder), 90_000, confidence), ("_SMALL", Some(folder), 7, confidence)],
            "{recipe:?}"
        );
        assert!(bytes_of(&*disk.deleted_content(1, &files[0]).unwrap()) == noise(90_000));
        disk.edit(1, &Edit::Restore(files)).unwrap();
        assert!(read(&disk, 1, &format!("{folder}/_BIG")) == noise(90_000));
        assert_eq!((disk.check(None).unwrap(), paths(&disk, 1).len()), (vec![], 4));
    }
}

#[test]
fn what_other_tools_deleted_is_restored_and_they_read_it() {
    for (kind, commands, copy) in [
        ("amiga-dd", "xdftool d.adf write _FILE + delete _FILE", "xdftool d.adf read _FILE copy"),
        (
            "x68000-2hd",
            "mcopy -i d.adf _FILE ::; mdel -i d.adf ::_FILE",
            "mcopy -i d.adf ::_FILE copy",
        ),
    ] {
        let shop = Workshop::new();
        shop.write("d.adf", &saved(&create(&Recipe::new(kind))));
        shop.write("_FILE", &noise(50_000));
        commands.split(';').for_each(|line| drop(shop.run_line(line)));
        let mut disk = open(&shop.read("d.adf"));
        disk.edit(1, &Edit::Restore(deleted(&disk))).unwrap();
        shop.write("d.adf", &saved(&disk));
        shop.run_line(copy);
        assert!(shop.read("copy") == noise(50_000), "{kind}");
    }
}

#[test]
fn a_file_whose_blocks_were_reused_is_not_restored() {
    for kind in ["amiga-dd", "x68000-2hd"] {
        let edits = [add("A", &noise(100)), add("B", &noise(9000)), delete("A"), delete("B")];
        let mut disk = after(&Recipe::new(kind), &edits);
        let file = deleted(&disk).into_iter().find(|it| it.size == 9000).unwrap();
        // The Amiga's header would go first, so only its last data block is spoilt.
        if kind == "amiga-dd" {
            let mut bytes = saved(&disk);
            bytes[file.id as usize + 19 * 512 + 30] ^= 1;
            disk = open(&bytes);
        } else {
            disk.edit(1, &add("C", &noise(3000))).unwrap();
        }
        let (files, before) = (deleted(&disk), saved(&disk));
        let file = files.into_iter().find(|it| it.size == 9000).unwrap();
        assert_eq!(file.confidence, Overwritten, "{kind}");
        assert_eq!(
            bytes_of(&*disk.deleted_content(1, &file).unwrap())[4000..8000],
            noise(9000)[4000..8000]
        );
        assert!(
            disk.edit(1, &Edit::Restore(vec![file]))
                .unwrap_err()
                .to_string()
                .contains("used again")
        );
        assert!(saved(&disk) == before);
    }
}

#[test]
fn a_scattered_file_is_doubtful_and_a_taken_name_gets_a_number() {
    let edits =
        [add("A", b"a"), add("_BIG", b"b"), delete("A"), add("ABIG", &noise(3000)), delete("ABIG")];
    let mut disk = after(&Recipe::new("x68000-2hd"), &edits);
    let files = deleted(&disk);
    assert_eq!(files[0].confidence, Doubtful);
    disk.edit(1, &Edit::Restore(files)).unwrap();
    assert_eq!((read(&disk, 1, "_BIG_2"), read(&disk, 1, "_BIG")), (noise(3000), b"b".to_vec()));
}

#[test]
fn hfs_keeps_no_trace() {
    assert_eq!(create(&Recipe::new("mac-volume")).deleted(1).unwrap(), None);
}
