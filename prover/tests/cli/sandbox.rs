//! An empty folder to run commands in, and the files that the tests share.

use serde_json::Value;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// x22 = x12² is forced, so the only point has rank 1.
pub const RANK_ONE: &str = "psd X 2\nx11 = 1\nx12 = 1/2\nx22 = 1/4\n";

/// The absolute path of a file of the repository.
pub fn repository(path: &str) -> String {
    format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn example(name: &str) -> String {
    repository(&format!("instances/examples/{name}"))
}

/// The files of a folder, absolute or in the repository, whose names end like this.
pub fn files(folder: &str, ending: &str) -> Vec<String> {
    let entries = Path::new(&repository("")).join(folder).read_dir().unwrap();
    let mut paths: Vec<String> =
        entries.map(|entry| entry.unwrap().path().display().to_string()).collect();
    paths.retain(|path| path.ends_with(ending));
    paths.sort();
    assert!(!paths.is_empty(), "no files in {folder}");
    paths
}

/// Valid certificates of every claim, which our prover did not write.
pub fn conformance() -> Vec<String> {
    files("checker/conformance/accept", ".json")
}

/// Whether a conformance certificate has that version.
pub fn is_version_3(path: &str) -> bool {
    std::fs::read_to_string(path).is_ok_and(|text| text.contains(r#""version":3"#))
}

/// Whether a conformance certificate is about operators, which no assistant and no script takes.
pub fn has_operators(path: &str) -> bool {
    path.contains("accept/operator-")
}

pub fn sample(name: &str) -> String {
    repository(&format!("checker/conformance/accept/sample-{name}.json"))
}

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, text);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones too.
    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(program, arguments))
    }

    pub fn sdpcert(&self, arguments: &[&str]) -> Run {
        self.run(env!("CARGO_BIN_EXE_sdpcert"), arguments)
    }

    /// Proves an example's claim, and writes `proof.cert`.
    pub fn prove_example(&self, row: &Example) {
        let (file, is_polynomial) = (example(&row.file), row.file.ends_with(".poly"));
        let mut arguments =
            vec![if is_polynomial { "sos" } else { "prove" }, &file, "-o", "proof.cert", "--json"];
        arguments.extend((row.goal == "optimum" && !is_polynomial).then_some("--optimum"));
        assert_eq!(self.sdpcert(&arguments).ok().json()["claim"], row.claim.as_str(), "{file}");
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { code: output.status.code().expect("no signal ended it"), stdout, stderr }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, 0, "{self:#?}");
        self
    }

    /// Asserts a success whose standard output has this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in {}{}", self.stdout, self.stderr);
        self.ok()
    }

    /// Asserts this exit code, and this text on standard error.
    #[track_caller]
    pub fn tells(self, code: i32, text: &str) -> Self {
        assert!(
            self.code == code && self.stderr.contains(text),
            "expected {code} and {text:?}: {self:#?}"
        );
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

/// A worked example, with its known answer.
pub struct Example {
    pub file: String,
    pub goal: String,
    pub claim: String,
}

pub fn examples() -> Vec<Example> {
    let table = std::fs::read_to_string(example("answers.tsv")).unwrap();
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        Example { file: cells[0].into(), goal: cells[1].into(), claim: cells[2].into() }
    };
    table.lines().skip(1).map(row).collect()
}

/// Calls `test` with each conformance certificate, and with our own for each example.
pub fn for_each_certificate(test: impl Fn(&Sandbox, &str)) {
    let sandbox = Sandbox::new();
    for path in conformance() {
        println!("{path}");
        test(&sandbox, &path);
    }
    for row in examples() {
        println!("{}", row.file);
        sandbox.prove_example(&row);
        test(&sandbox, "proof.cert");
    }
}
