//! Runs the stand-alone checker on files in a temporary folder.

use std::fs;
use std::process::Command;

pub const CHECKER: &str = env!("CARGO_BIN_EXE_sdpcert-check");

#[derive(Debug)]
pub struct Outcome {
    /// None if a signal ended the checker.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command in a folder that holds just these files.
pub fn in_folder(files: &[(&str, &[u8])], command: &mut Command) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let output = command.current_dir(folder.path()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Checks the file `cert`, with the file `problem` beside it.
pub fn checker(cert: &[u8], problem: &str, arguments: &[&str]) -> Outcome {
    let files = [("cert", cert), ("problem", problem.as_bytes())];
    in_folder(&files, Command::new(CHECKER).arg("cert").args(arguments))
}
