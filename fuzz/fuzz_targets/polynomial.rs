//! The polynomial reader and writer, and the derivation of the Gram problem.
#![no_main]

use sdpcert_format::certificate::Subject;
use sdpcert_format::read;
use sdpcert_fuzz::{accepted, assert_same};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(Subject::Sos(sos)) = accepted(read::subject(bytes)) {
        assert_same(read::polynomial(sos.to_string().as_bytes()), &sos);
        // Larger Gram problems take the same paths, and far longer.
        if sos.degree as usize * sos.variables.len() <= 24 {
            match sos.gram() {
                Ok(gram) => {
                    assert!(gram.problem.validate().err().is_none_or(|e| e.is_past_limit()))
                }
                Err(cause) => assert!(cause.is_past_limit(), "{cause}"),
            }
        }
    }
});
