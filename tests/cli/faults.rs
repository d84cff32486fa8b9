//! A command is killed, or finds the disk full, at each system call with which it writes a file.

#![cfg(target_os = "linux")]

use crate::shell::Shell;
use crate::support::disks::noise;
use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::process::Output;

/// Those that can find a disk full.
const WRITING: &[&str] = &[
    "open",
    "openat",
    "write",
    "pwrite64",
    "copy_file_range",
    "ftruncate",
    "fchmod",
    "fsync",
    "linkat",
    "rename",
    "renameat",
    "renameat2",
];

/// A command that writes `work/file`, which may exist.
struct Trial {
    shell: Shell,
    command: &'static str,
    old: Option<Vec<u8>>,
}

impl Trial {
    fn run(&self, options: &str) -> Output {
        let _ = fs::remove_dir_all(self.shell.path("work"));
        fs::create_dir(self.shell.path("work")).unwrap();
        self.old.iter().for_each(|old| self.shell.write("work/file", old));
        let line = format!("exec strace -o calls {options} \"$DISKLOUPE\" {}", self.command);
        self.shell.command(&line).output().unwrap()
    }

    /// The calls from the making of the file on, each with its number among those of its name.
    fn calls(&self) -> Vec<(String, u32)> {
        let output = self.run("-e trace=%file,%desc,exit_group");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let (log, mut counts) =
            (String::from_utf8(self.shell.read("calls")).unwrap(), HashMap::new());
        let (mut calls, mut has_begun) = (Vec::new(), false);
        for (name, rest) in log.lines().filter_map(|line| line.split_once('(')) {
            let count = counts.entry(name).and_modify(|it| *it += 1).or_insert(1);
            has_begun |= rest.contains("O_TMPFILE");
            // Memory and progress depend on chance and on time.
            if has_begun && !["mmap", "ioctl"].contains(&name) {
                calls.push((name.to_owned(), *count));
            }
        }
        calls
    }

    /// The image holds the time of its edit, so it is judged by what it holds.
    fn outcome(&self, is_whole: impl Fn(&Shell) -> bool) -> &'static str {
        match fs::read(self.shell.path("work/file")).ok() {
            now if now == self.old => "old",
            Some(_) if is_whole(&self.shell) => "new",
            _ => "broken",
        }
    }

    fn litter(&self) -> Vec<String> {
        self.shell.names("work").into_iter().filter(|name| name != "file").collect()
    }

    fn disturb(&self, is_whole: fn(&Shell) -> bool) {
        let (calls, mut outcomes, mut refusals) = (self.calls(), BTreeSet::new(), 0);
        let log = String::from_utf8(self.shell.read("calls")).unwrap();
        let host_has_nameless_files =
            log.lines().any(|it| it.contains("O_TMPFILE") && !it.contains("= -1"));
        for (name, number) in calls {
            let place = format!("{}: {name} {number}", self.command);
            let inject = |fault| {
                self.run(&format!("-e trace={name} -e inject={name}:{fault}:when={number}"))
            };
            assert_eq!(inject("signal=KILL").status.code(), None, "{place}");
            outcomes.insert(self.outcome(is_whole));
            assert!(!outcomes.contains("broken"), "{place}");
            if host_has_nameless_files && !name.starts_with("rename") {
                assert_eq!(self.litter(), [""; 0], "{place}");
            }
            if WRITING.contains(&name.as_str()) {
                let output = inject("error=ENOSPC");
                let is_refused = String::from_utf8_lossy(&output.stderr).contains("No space left");
                let expected = if is_refused { (Some(1), "old") } else { (Some(0), "new") };
                assert_eq!((output.status.code(), self.outcome(is_whole)), expected, "{place}");
                assert_eq!(self.litter(), [""; 0], "{place}");
                refusals += u32::from(is_refused);
            }
        }
        assert!(outcomes.len() == 2 && refusals > 0, "{}: {outcomes:?}, {refusals}", self.command);
    }
}

const SIZE: usize = 1_200_000;

/// `a.hdf` holds `file`, and `new` waits to be added.
fn shell() -> Shell {
    let shell = Shell::new();
    shell.ok("new a.hdf --kind amiga-rdb --size 3M");
    shell.write("file", noise(SIZE));
    shell.write("new", noise(100_000));
    shell.ok("put a.hdf file --in-place");
    shell
}

fn holds(shell: &Shell, name: &str, size: usize) -> bool {
    shell.run("check work/file").status.success()
        && shell.run(&format!("cat work/file {name}")).stdout == noise(size)
}

#[test]
fn an_image_that_is_changed_in_place_is_the_old_one_or_the_new_one() {
    let shell = shell();
    let trial =
        Trial { old: Some(shell.read("a.hdf")), shell, command: "put work/file new --in-place" };
    trial.disturb(|shell| holds(shell, "new", 100_000) && holds(shell, "file", SIZE));
}

#[test]
fn an_export_is_whole_or_absent() {
    let command = "partition a.hdf export --volume 1 --out work/file";
    Trial { shell: shell(), command, old: None }.disturb(|shell| holds(shell, "file", SIZE));
}

#[test]
fn so_is_a_large_extracted_file_and_the_file_that_it_replaces_is_not_lost() {
    for old in [None, Some(b"precious".to_vec())] {
        let trial =
            Trial { shell: shell(), command: "get a.hdf file --to work --metadata none", old };
        trial.disturb(|shell| shell.read("work/file") == noise(SIZE));
    }
}

#[test]
fn a_small_file_that_finds_no_room_is_not_left_cut_short() {
    let shell = Shell::with_floppy();
    shell.write("file", noise(5000));
    shell.ok("put a.adf file --in-place");
    let line = "trap '' XFSZ; ulimit -f 2; exec \"$DISKLOUPE\" get a.adf --to work";
    assert_eq!(shell.command(line).output().unwrap().status.code(), Some(1));
    assert_eq!(shell.names("work"), [""; 0]);
}
