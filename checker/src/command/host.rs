//! What the command needs of the place where it runs.

use super::files::{FileReader, read_file};
use sdpcert_format::read;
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
