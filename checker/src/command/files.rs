//! Reads what the user names on the command line.

use sdpcert_format::certificate::Subject;
use sdpcert_format::problem::Side;
use sdpcert_format::read::{self, ReadError};
use sdpcert_format::theorem::Topic;
use sdpcert_format::validate::MAX_FILE_BYTES;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The endings of the formats that only the prover reads.
const UNTRUSTED: [&str; 4] = ["cbf", "dat", "gz", "mat"];

/// What a file is about, and the side that it states if that is known.
pub type Stated = (Subject, Option<Side>);

/// Reads the file at a path, or gives a message that names the file and the cause.
pub type Reader<'a> = &'a dyn Fn(&Path) -> Result<Stated, String>;

/// A [`Reader`] that also takes the programs that only version 2 can hold.
pub type TopicReader<'a> = &'a dyn Fn(&Path) -> Result<(Topic, Option<Side>), String>;

/// A [`TopicReader`] that also gives the file's names and warnings.
pub type FileReader<'a> = &'a dyn Fn(&Path) -> Result<read::File, String>;

/// The [`Reader`] of the trusted formats: SDPA sparse, `.sdp` text and polynomials.
pub fn read_trusted(path: &Path) -> Result<Stated, String> {
    read_with(path, read::subject_and_side)
}

/// The [`FileReader`] of the stand-alone checker.
pub fn read_trusted_file(path: &Path) -> Result<read::File, String> {
    read_with(path, read::file)
}

/// The [`TopicReader`] of the trusted formats.
pub fn read_trusted_topic(path: &Path) -> Result<(Topic, Option<Side>), String> {
    read_with(path, read::topic)
}

fn read_with<T>(path: &Path, read: fn(&[u8]) -> Result<T, ReadError>) -> Result<T, String> {
    parse(path, &read_file(path)?, read)
}

/// Reads the `bytes` of the file at `path`.
pub fn parse<T>(
    path: &Path,
    bytes: &[u8],
    read: fn(&[u8]) -> Result<T, ReadError>,
) -> Result<T, String> {
    read(bytes).map_err(|error| {
        let ending = path.extension().unwrap_or_default();
        let hint = if UNTRUSTED.iter().any(|other| ending.eq_ignore_ascii_case(other)) {
            "; for CBF, SeDuMi, dense SDPA and gzip, use `sdpcert convert` or `sdpcert check`"
        } else {
            ""
        };
        about(path, error) + hint
    })
}

/// The start of a file: all of it, or one byte more than any reader accepts.
pub fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| about(path, error))
}

/// A message about a file.
pub fn about(path: &Path, cause: impl Display) -> String {
    format!("{}: {cause}", path.display())
}
