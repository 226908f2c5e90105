//! The command where there is no file system, as in a web page.

use super::arguments::Arguments;
use super::files::{about, parse};
use super::host::{Host, Stage};
use super::outcome::Outcome;
use sdpcert_format::read;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// A file in memory.
#[derive(Clone, Copy)]
pub struct Held<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// Its content.
    pub bytes: &'a [u8],
}

/// What `sdpcert-check CERT [PROBLEM] --print-problem --json` prints, with two more keys: `code` is
/// the exit code, and `remark` says in words how far a verified problem is the one given.
pub fn run_in_memory(certificate: Held, problem: Option<Held>, begin: &dyn Fn(Stage)) -> Value {
    let path = PathBuf::from(certificate.name);
    // Files from two folders may have one name, and must not stand in for each other.
    let problem = problem.map(|Held { name, bytes }| match Path::new(name) == path {
        true => (format!("the problem {name}").into(), bytes),
        false => (PathBuf::from(name), bytes),
    });
    let arguments = Arguments {
        certificate: path.clone(),
        problem: problem.as_ref().map(|(path, _)| path.clone()),
        given: Vec::new(),
        expect: None,
        side: None,
        print_problem: true,
        json: true,
    };
    let files = [(path, certificate.bytes)].into_iter().chain(problem).collect();
    let outcome = Outcome::new(&arguments, &Memory { files, begin });
    let mut object = outcome.to_json();
    object["code"] = json!(outcome.code());
    if let Ok(accepted) = &outcome.verdict {
        object["remark"] = json!(accepted.remark());
    }
    object
}

struct Memory<'a> {
    files: Vec<(PathBuf, &'a [u8])>,
    begin: &'a dyn Fn(Stage),
}

impl Memory<'_> {
    fn content(&self, path: &Path) -> Result<&[u8], String> {
        let file = self.files.iter().find(|(name, _)| name == path);
        file.map(|&(_, bytes)| bytes).ok_or_else(|| about(path, "no such file"))
    }
}

impl Host for Memory<'_> {
    fn has(&self, path: &Path) -> bool {
        self.content(path).is_ok()
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, String> {
        self.content(path).map(<[u8]>::to_vec)
    }

    fn problem(&self, path: &Path) -> Result<read::File, String> {
        parse(path, self.content(path)?, read::file)
    }

    fn begin(&self, stage: Stage) {
        (self.begin)(stage);
    }
}
