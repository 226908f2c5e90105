//! What the fuzz targets share.

// By path, so that fuzzing needs none of the prover's numerical crates.
#[expect(dead_code, reason = "the readers name only some options")]
#[path = "../../prover/src/flag.rs"]
mod flag;
#[expect(dead_code, unused_imports, reason = "some of it serves only the search")]
#[path = "../../prover/src/input/mod.rs"]
pub mod input;

use sdpcert_format::read::ReadError;

/// The value, if there is one. A refusal must be safe to print.
pub fn accepted<T>(result: Result<T, impl ToString>) -> Option<T> {
    result.map_err(|error| assert_printable(&error.to_string())).ok()
}

pub fn assert_printable(message: &str) {
    assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}

/// What we write must read back to the same value, unless its numbers have grown past a limit.
pub fn assert_same<T: PartialEq + std::fmt::Debug>(read_back: Result<T, ReadError>, value: &T) {
    if !read_back.as_ref().is_err_and(|error| error.cause.is_past_limit()) {
        assert_eq!(read_back.as_ref(), Ok(value));
    }
}

/// Loads a problem, which must be valid before and after it is rationalized.
pub fn load(bytes: &[u8]) {
    if let Some(mut loaded) = accepted(input::Loaded::parse(bytes)) {
        loaded.problem.validate().unwrap();
        loaded.rationalize();
        loaded.problem.validate().unwrap();
        let (text, notes) = input::write_sdpa(&loaded.problem);
        if notes.is_empty() {
            assert_same(sdpcert_format::read::problem(text.as_bytes()), &loaded.problem);
        }
    }
}
