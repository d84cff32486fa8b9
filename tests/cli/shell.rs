//! A scratch folder in which commands run.

use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Shell(tempfile::TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With an empty FFS floppy called `a.adf`.
    pub fn with_floppy() -> Self {
        let shell = Self::new();
        shell.ok("new a.adf --kind amiga-dd --fs dos3 --name Work");
        shell
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> Vec<u8> {
        fs::read(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A zone with summer time, so that a date that is converted wrongly shows.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.arg("-c").arg(line).current_dir(self.0.path());
        command
            .env("DISKLOUPE", env!("CARGO_BIN_EXE_diskloupe"))
            .env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3");
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(&format!("exec \"$DISKLOUPE\" {arguments}")).output().unwrap()
    }

    /// Standard output of a command that must succeed.
    pub fn ok(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Standard error of a command that must end with this status.
    pub fn exits(&self, status: i32, arguments: &str) -> String {
        let output = self.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        message
    }

    pub fn json(&self, arguments: &str) -> Vec<Value> {
        self.ok(arguments).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn paths(&self, arguments: &str) -> Vec<String> {
        let rows = self.json(&format!("ls {arguments} --json"));
        rows.iter().map(|row| row["path"].as_str().unwrap().into()).collect()
    }

    /// Changes the 512-byte header of the entry with this name, and mends its checksum.
    pub fn patch_header(&self, image: &str, name: &str, patch: impl FnOnce(&mut [u8])) {
        let mut bytes = self.read(image);
        let counted = [&[name.len() as u8], name.as_bytes()].concat();
        let block =
            bytes.chunks_mut(512).find(|it| it[3] == 2 && it[432..].starts_with(&counted)).unwrap();
        patch(block);
        block[20..24].fill(0);
        let sum = block
            .as_chunks()
            .0
            .iter()
            .map(|it| u32::from_be_bytes(*it))
            .fold(0u32, u32::wrapping_sub);
        block[20..24].copy_from_slice(&sum.to_be_bytes());
        self.write(image, bytes);
    }

    /// Gives an entry a name that no edit would accept.
    pub fn force_name(&self, image: &str, old: &str, new: &[u8]) {
        self.patch_header(image, old, |block| {
            block[432] = new.len() as u8;
            block[433..][..new.len()].copy_from_slice(new);
        });
    }
}
