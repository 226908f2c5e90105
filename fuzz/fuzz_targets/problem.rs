//! The trusted readers of SDPA sparse and `.sdp`, and the `.sdp` writer.
#![no_main]

use sdpcert_format::read;
use sdpcert_fuzz::{accepted, assert_same};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(problem) = accepted(read::problem(bytes)) {
        problem.validate().unwrap();
        assert_same(read::problem(problem.to_string().as_bytes()), &problem);
    }
});
