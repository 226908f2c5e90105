//! Every problem format behind its detection by content, rounded data, and the SDPA writer.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sdpcert_fuzz::load(bytes));
