//! Runs a test in a process of its own, which the host ends if it takes too much.

use std::process::Command;
use std::{env, thread};

/// Of processor time, which a busy machine hardly adds to.
const SECONDS: u32 = 120;
const INSIDE: &str = "DISKLOUPE_CAPPED";

/// Must be all that its test does, since the new process runs that test again. The memory includes
/// the program itself, and only Linux enforces it.
pub fn capped(mebibytes: u32, test: impl FnOnce()) {
    if env::var_os(INSIDE).is_some() {
        return test();
    }
    let memory = format!("ulimit -v {}", mebibytes << 10);
    let memory = if cfg!(target_os = "linux") { &memory } else { "true" };
    let output = Command::new("sh")
        .args(["-ec", &format!("ulimit -c 0; ulimit -t {SECONDS}; {memory}; exec \"$@\""), "sh"])
        .arg(env::current_exe().unwrap())
        .args(["--exact", "--nocapture", thread::current().name().unwrap()])
        // Or else glibc sets address space aside for each thread.
        .envs([(INSIDE, "1"), ("MALLOC_ARENA_MAX", "1"), ("RUST_BACKTRACE", "0")])
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(printed.contains("ok. 1 passed"), "{}\n{printed}", output.status);
}
