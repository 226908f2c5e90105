//! The symbolic methods' exit codes, and the care taken of Macaulay2, for which a script stands in.
#![cfg(unix)]

use crate::sandbox::{Run, Sandbox};
use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Duration;

const SECTION_6: &str = "psd X 3; x33 = 0; 2*x13 + x22 = 1";

/// Never answers, and has a child. Both hold the pipe `alive` open, so it closes when both have ended.
const BUSY: &str = "exec 3> alive; /bin/sleep 600 & echo started >&3; wait";

/// `prove --method cpm-rad`, with this script as `M2`, or with none.
fn cpm_rad(sandbox: &Sandbox, script: Option<&str>, more: &[&str]) -> Command {
    if let Some(script) = script {
        sandbox.write("bin/M2", &format!("#!/bin/sh\n{script}\n"));
        set_permissions(sandbox.path("bin/M2"), Permissions::from_mode(0o755)).unwrap();
    }
    let arguments = ["prove", "six.sdp", "--method", "cpm-rad"];
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_sdpcert"), &arguments);
    command.args(more).env("PATH", sandbox.path("bin"));
    command
}

/// Starts `prove` on the busy script, ends it by `end`, and asserts that nothing is left.
fn assert_nothing_is_left(more: &[&str], end: impl FnOnce(&Sandbox, std::process::Child)) {
    use std::io::{BufRead, BufReader};
    let sandbox = Sandbox::with("six.sdp", SECTION_6);
    sandbox.run("mkfifo", &["alive"]).ok();
    let child = cpm_rad(&sandbox, Some(BUSY), more)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (path, (sender, lines)) = (sandbox.path("alive"), std::sync::mpsc::channel());
    std::thread::spawn(move || {
        let mut lines = BufReader::new(std::fs::File::open(path).unwrap()).lines();
        (0..2).for_each(|_| sender.send(lines.next().map(Result::unwrap)).unwrap());
    });
    let next = || lines.recv_timeout(Duration::from_secs(120));
    assert_eq!(next(), Ok(Some("started".into())));
    // The watchdog starts just after the script. Unlike it, Macaulay2 is idle until then.
    std::thread::sleep(Duration::from_millis(500));
    end(&sandbox, child);
    assert_eq!(next(), Ok(None));
    assert_eq!(sandbox.names(), ["alive", "bin", "six.sdp"]);
}

#[test]
fn a_named_method_that_fails_exits_with_3_and_borrows_no_answer() {
    let sandbox = Sandbox::with("six.sdp", SECTION_6);
    let run = sandbox.sdpcert(&["prove", "six.sdp", "--method", "hns", "--json"]);
    assert_eq!((run.code, &run.json()["claim"]), (3, &"undecided".into()));
    assert!(run.stdout.contains("positive-dimensional"));
    assert_eq!(sandbox.names(), ["six.sdp"]);
}

#[test]
fn a_missing_or_broken_macaulay2_is_named() {
    let sandbox = Sandbox::with("six.sdp", SECTION_6);
    let cases = [
        (None, "apt install macaulay2"),
        (Some("echo 'stdio:1: error: out of memory' >&2"), "out of memory"),
        (Some("read -r _; echo 'radical: v0+*'"), "cannot be read"),
    ];
    for (script, message) in cases {
        let run = Run::of(&mut cpm_rad(&sandbox, script, &["--json"]));
        assert!(run.code == 3 && run.stdout.contains(message), "{run:#?}");
    }
}

#[test]
fn macaulay2_ends_with_the_time_limit() {
    assert_nothing_is_left(&["--time-limit", "2"], |_, mut child| {
        assert_eq!(child.wait().unwrap().code(), Some(3))
    });
}

#[test]
fn macaulay2_ends_when_we_are_interrupted_or_killed() {
    // The time limit is for a test run that was started with interrupts ignored.
    for signal in ["INT", "KILL"] {
        assert_nothing_is_left(&["--time-limit", "30"], |sandbox, mut child| {
            sandbox.run("sh", &["-c", &format!("kill -s {signal} {}", child.id())]).ok();
            assert!(!child.wait().unwrap().success());
        });
    }
}
