//! SeDuMi files alone, so that the text formats do not crowd them out.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !bytes.starts_with(b"MATLAB ") {
        return Corpus::Reject;
    }
    sdpcert_fuzz::load(bytes);
    Corpus::Keep
});
