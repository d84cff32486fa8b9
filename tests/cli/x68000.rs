//! The flags that X68000 disks call for.

use crate::shell::Shell;

#[test]
fn names_that_human68k_would_confuse_need_a_flag() {
    let shell = Shell::new();
    shell.ok("new a.xdf --kind x68000-2hd");
    shell.ok("mkdir a.xdf Documents1 --in-place");
    shell.ok("mkdir a.xdf Other --in-place");
    shell.write("Documents2", "text");
    for edit in ["put a.xdf Documents2", "mkdir a.xdf Documents3", "mv a.xdf Other Documents4"] {
        let refusal = shell.run(&format!("{edit} --in-place"));
        assert!(String::from_utf8_lossy(&refusal.stderr).contains("--allow-similar"), "{edit}");
        shell.ok(&format!("{edit} --in-place --allow-similar"));
    }
    assert_eq!(shell.ok("ls a.xdf --json").lines().count(), 4);
}

#[test]
fn a_member_picks_one_disk_of_a_file() {
    let shell = Shell::new();
    let mut unformatted = vec![0; 688];
    unformatted[0x1B..0x1E].copy_from_slice(&[0x20, 0xB0, 0x02]);
    shell.write("set.d88", unformatted.repeat(2));
    assert!(shell.ok("info set.d88").contains("--member 2"));
    assert!(shell.ok("info set.d88 --member 2").contains("--member 1"));
    let refusal = shell.run("info set.d88 --member 3");
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("holds 2 disks"));
}
