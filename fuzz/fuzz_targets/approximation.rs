//! The readers of approximate solutions.
#![no_main]

use sdpcert_fuzz::{accepted, input::Approximation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for text in ["nonnegative s; psd X 2; s = 1", "free t; psd X 2; t = 1", "psd X 2"] {
        let mut problem = sdpcert_format::read::problem(text.as_bytes()).unwrap();
        if let Some(approximation) = accepted(Approximation::parse(bytes, &problem)) {
            assert!(approximation.y.is_none_or(|y| y.len() == problem.constraints.len()));
            problem.objective.matrix = approximation.x;
            problem.validate().unwrap();
        }
    }
});
