//! What the command needs of the place where it runs.

use super::files::{FileReader, about, read_file};
use sdpcert_format::read;
use sdpcert_kernel::question::Question;
use std::path::Path;

/// The stages of a check, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Decoding the certificate and parsing the problem.
    Reading,
    /// Checking the proof.
    Verifying,
    /// Comparing the two problems, and printing the certificate's.
    Comparing,
}

/// Holds the user's files. An error is a message that names the file and the cause.
pub trait Host {
    /// Whether there is such a file.
    fn has(&self, path: &Path) -> bool;
    /// Its content.
    fn bytes(&self, path: &Path) -> Result<Vec<u8>, String>;
    /// The program or polynomial that it states.
    fn problem(&self, path: &Path) -> Result<read::File, String>;
    /// Hears that a stage begins.
    fn begin(&self, _: Stage) {}
}

/// The file system.
pub struct Disk<'a>(pub FileReader<'a>);

impl Host for Disk<'_> {
    fn has(&self, path: &Path) -> bool {
        path.exists()
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, String> {
        read_file(path)
    }

    fn problem(&self, path: &Path) -> Result<read::File, String> {
        self.0(path)
    }
}

/// What the user gave as the problem. What is no file may be a polynomial or a statement, if the
/// certificate is about one. Only a statement takes more `hypotheses`.
pub fn given(
    problem: &Path,
    hypotheses: &[String],
    certified: &Question,
    host: &dyn Host,
) -> Result<read::File, String> {
    if matches!(certified, Question::Statement(_) | Question::Operators(_)) {
        let (text, preface) = match host.has(problem) {
            true => (host.bytes(problem)?, ""),
            false => (
                problem.as_os_str().as_encoded_bytes().to_vec(),
                "no such file, and no statement: ",
            ),
        };
        let file = read::File::statement(&text, hypotheses);
        return file.map_err(|error| about(problem, format!("{preface}{error}")));
    }
    if !hypotheses.is_empty() {
        return Err("`--given` is for inequalities, and the certificate is about none".into());
    }
    if host.has(problem) || matches!(certified, Question::Program(_)) {
        return host.problem(problem);
    }
    let file = read::File::polynomial(problem.as_os_str().as_encoded_bytes(), &[]);
    file.map_err(|error| {
        about(problem, format!("no such file, and no polynomial: {}", error.cause))
    })
}
