//! Each step of the start-up check fails alone, and its fix makes it pass.

use crate::specimens::*;
use crate::support::disks::*;
use diskloupe::{Disk, Edit, Fix, Recipe, Request, StartUpStep, Target, Verdict};
use std::rc::Rc;

fn failed(disk: &Disk) -> Vec<StartUpStep> {
    disk.start_up().unwrap().into_iter().filter(|it| it.verdict == Verdict::Failed).collect()
}

#[track_caller]
fn only_failure(disk: &Disk, title: &str) -> StartUpStep {
    let mut steps = failed(disk);
    assert_eq!(steps.iter().map(|it| it.title.as_str()).collect::<Vec<_>>(), [title]);
    steps.remove(0)
}

#[track_caller]
fn assert_fixed(mut disk: Disk, title: &str, file: &[u8]) {
    match only_failure(&disk, title).fix.unwrap() {
        Fix::Operation { target, key, values } => {
            let mut request = Request::new(target, &key, values);
            request.file = Some(Rc::new(file.to_vec()));
            disk.operate(&request).unwrap();
        }
        Fix::Action { volume, path, key } => {
            drop(disk.edit(volume, &Edit::Act { path, key }).unwrap())
        }
        _ => drop(disk.repair(None).unwrap()),
    }
    assert_eq!(failed(&disk), []);
}

/// The step must point at the bytes that were changed.
#[track_caller]
fn poked(kind: &str, offset: usize, value: &[u8], title: &str) -> Disk {
    let mut bytes = saved(&bootable(kind));
    put(&mut bytes, offset, value);
    let step = only_failure(&open(&bytes), title);
    assert!((step.offset..step.offset + step.length).contains(&(offset as u64)), "{step:?}");
    open(&bytes)
}

fn operated(kind: &str, line: &str) -> Disk {
    let mut disk = bootable(kind);
    operate(&mut disk, FIRST, line);
    disk
}

fn edited(mut disk: Disk, edit: &Edit) -> Disk {
    disk.edit(1, edit).unwrap();
    disk
}

#[test]
fn every_step_passes_on_a_complete_disk() {
    for (kind, count) in KINDS.into_iter().zip([6, 7, 7, 5]) {
        let verdicts: Vec<_> =
            bootable(kind).start_up().unwrap().iter().map(|it| it.verdict).collect();
        assert_eq!(verdicts, vec![Verdict::Passed; count], "{kind}");
    }
}

#[test]
fn amiga() {
    let kind = "amiga-rdb";
    assert_fixed(poked(kind, 512 + 8, b"x", "Rigid Disk Block"), "Rigid Disk Block", &[]);
    assert_fixed(
        operated(kind, "settings dos-type=DOS7"),
        "Handler for One",
        &handler("46.1", 900),
    );
    assert_fixed(operated(kind, "settings bootable=no"), "Boot priority", &[]);
    only_failure(&edited(bootable(kind), &delete("S")), "S/Startup-Sequence");

    let script = add("s/startup-sequence", b"Echo");
    assert_fixed(edited(create(&Recipe::new("amiga-dd")), &script), "Boot block", &[]);
    assert_fixed(edited(create(&Recipe::new("amiga-hardfile")), &script), "Volume or device", &[]);
    only_failure(&edited(create(&recipe(kind, "dos3", Some(5 << 30))), &script), "4 GiB limit");
}

#[test]
fn macintosh() {
    let (kind, donor) = ("mac-apm", mac_donor());
    assert_fixed(poked(kind, 2, &[4], "Block 0"), "Block 0", &[]);
    assert_fixed(poked(kind, 17, &[0], "Driver"), "Driver", &donor);
    assert_fixed(poked(kind, 1024 + 117, b"x", "Driver checksum"), "Driver checksum", &donor);
    poked(kind, 1 << 20, &[0], "Boot blocks");
    assert_fixed(poked(kind, (1 << 20) + 1024 + 95, &[0], "Blessed folder"), "Blessed folder", &[]);
    only_failure(&open(&export(&bootable(kind), FIRST, "export")), "Volume or device");
    let mut mistyped = operated(kind, "settings type=Apple_UNIX_SVR2");
    operate(&mut mistyped, Target::Volume(2), "delete");
    assert_fixed(mistyped, "Partition map", &[]);
}

#[test]
fn x68000() {
    let (kind, donor) = ("x68000-scsi", x68000_donor("x68000-scsi"));
    assert_fixed(poked(kind, 0, &[0], "SCSI marker"), "SCSI marker", &[]);
    assert_fixed(poked(kind, 0x400, &[0], "Start-up menu (IPL)"), "Start-up menu (IPL)", &donor);
    assert_fixed(poked(kind, 0xC10, &[0], "Driver"), "Driver", &donor);
    let mut halting = saved(&bootable(kind));
    put(&mut halting, 0x8026, &[0x60, 0xFE]);
    assert_fixed(open(&halting), "Loader", &donor);
    assert_fixed(operated(kind, "settings state=disabled"), "Partition state", &[]);
    let mut misnamed = operated(kind, "settings system=HUMAN68K");
    operate(&mut misnamed, Target::Volume(2), "delete");
    assert_fixed(misnamed, "Partition name", &[]);
    only_failure(&edited(bootable(kind), &delete("HUMAN.SYS")), "HUMAN.SYS");
}
