//! Runs the outside programs that judge our disks, and make disks for us to read.

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};
use tempfile::TempDir;

/// A tool that prints more is caught in a loop, and is ended before it uses up the memory.
const MOST_PRINTED: u64 = 16 << 20;

/// The programs of the Python environment that `scripts/test` sets up.
fn python_folder() -> PathBuf {
    let cache = env::var_os("XDG_CACHE_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    cache.unwrap_or_else(|| env::home_dir().unwrap().join(".cache")).join("diskloupe/venv/bin")
}

/// A tool on the `PATH`, or else where `scripts/test` installs it.
fn find(tool: &str) -> PathBuf {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .chain([python_folder(), "/usr/sbin".into()])
        .map(|folder| folder.join(tool))
        .find(|path| path.is_file())
        .unwrap_or_else(|| panic!("{tool} is not installed; run scripts/test, which installs it"))
}

/// A temporary folder in which tools run.
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Runs a tool that must succeed, and gives all that it printed.
    pub fn run(&self, tool: &str, arguments: &[&str]) -> String {
        let (reader, writer) = io::pipe().unwrap();
        let mut child = Command::new(find(tool))
            .args(arguments)
            .current_dir(self.0.path())
            .env("PYTHONUTF8", "1")
            // hfsutils keeps its current volume in the home folder.
            .env("HOME", self.0.path())
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut printed = Vec::new();
        if reader.take(MOST_PRINTED).read_to_end(&mut printed).unwrap() as u64 == MOST_PRINTED {
            child.kill().unwrap();
            printed.truncate(2000);
        }
        let status = child.wait().unwrap();
        let printed = String::from_utf8_lossy(&printed).into_owned();
        assert!(status.success(), "{tool} {arguments:?} ended with {status}:\n{printed}");
        printed
    }

    /// The same for a script that may use the installed Python packages.
    pub fn python(&self, script: &str) -> String {
        self.run(python_folder().join("python").to_str().unwrap(), &["-c", script])
    }

    /// The same for a line whose arguments hold no spaces.
    pub fn run_line(&self, line: &str) -> String {
        let words: Vec<_> = line.split_whitespace().collect();
        self.run(words[0], &words[1..])
    }
}
