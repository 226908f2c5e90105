//! For each rule of version 2, a certificate that differs from a valid one in breaking it.
//!
//! The tables are also the source of the conformance suite.

mod lemmas;
mod limits;
mod lowering;
mod mutation;
pub mod programs;
mod proofs;
mod reports;
mod statements;
mod systems;

use crate::rules::ACCEPTED;
use sdpcert_check::verify;
use sdpcert_format::theorem::Theorem;

/// A name, a certificate, and part of the message that rejects it; or [`ACCEPTED`].
pub type Case = (&'static str, Theorem, &'static str);

/// Every table, with the name of its family.
pub fn families() -> Vec<(&'static str, Vec<Case>)> {
    vec![("lemma", lemmas::cases()), ("statement", statements::cases())]
}

#[test]
fn each_case_gets_its_verdict() {
    run(families().into_iter().flat_map(|family| family.1));
}

/// Asserts the verdict of each case.
pub fn run(cases: impl Iterator<Item = Case>) {
    let wrong = cases.filter_map(|(name, theorem, expected)| {
        let verdict = verify(&theorem).map(|conclusion| conclusion.sentence().to_owned());
        let right = match &verdict {
            Ok(_) => expected == ACCEPTED,
            Err(why) => {
                expected != ACCEPTED && why.to_string().contains(expected) && !why.is_past_limit()
            }
        };
        (!right).then(|| format!("{name}: {:?}", verdict.map_err(|why| why.to_string())))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn both_encodings_round_trip_and_no_prefix_decodes() {
    for (name, theorem, _) in families().into_iter().flat_map(|family| family.1) {
        round_trip(name, &theorem);
    }
}

/// Asserts that both encodings give the theorem back, and that no other length decodes.
pub fn round_trip(name: &str, theorem: &Theorem) {
    let bytes = theorem.to_binary();
    assert_eq!(theorem.binary_len(), bytes.len() as u64, "{name}");
    assert_eq!(Theorem::decode(&bytes).as_ref(), Ok(theorem), "{name}");
    assert_eq!(Theorem::decode(theorem.to_json().as_bytes()).as_ref(), Ok(theorem), "{name}");
    assert!((0..bytes.len()).step_by(7).all(|end| Theorem::decode(&bytes[..end]).is_err()));
    assert!(Theorem::decode(&[&bytes[..], &[0]].concat()).is_err());
}
