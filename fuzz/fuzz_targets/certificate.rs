//! Both encodings of certificates, and the checker.
#![no_main]

use sdpcert_format::theorem::Theorem;
use sdpcert_fuzz::{accepted, assert_printable};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut certificate) = accepted(Theorem::decode(bytes)) else { return };
    // Otherwise the hash would turn away every change to the problem.
    let hash = certificate.topic().sha256();
    match &mut certificate {
        Theorem::Basic(theorem) => theorem.problem_sha256 = hash,
        Theorem::Program(theorem) => theorem.problem_sha256 = hash,
        Theorem::Sparse(theorem) => theorem.problem_sha256 = hash,
        Theorem::Inequality(theorem) => theorem.problem_sha256 = hash,
        _ => {}
    }
    if let Some(verified) = accepted(sdpcert_check::verify(&certificate)) {
        assert_printable(verified.sentence());
        for encoded in [certificate.to_binary(), certificate.to_json().into_bytes()] {
            assert_eq!(Theorem::decode(&encoded).unwrap(), certificate);
        }
    }
});
