//! For each rule of the checker, a certificate that differs from a valid one in breaking it.
//!
//! The tables are also the source of the conformance suite.

mod claims;
mod points;
mod roots;
mod steps;
mod subjects;
mod witnesses;

use crate::support::{oracle, samples};
use sdpcert_check::check;
use sdpcert_format::certificate::Certificate;

/// A name, a certificate, and part of the message that rejects it; or [`ACCEPTED`].
pub type Case = (&'static str, Certificate, &'static str);

pub const ACCEPTED: &str = "";

/// Every table, with the name of its family.
pub fn families() -> Vec<(&'static str, Vec<Case>)> {
    vec![
        ("sample", valid_samples()),
        ("subject", subjects::cases()),
        ("root", roots::cases()),
        ("point", points::cases()),
        ("witness", witnesses::cases()),
        ("step", steps::cases()),
        ("claim", claims::cases()),
    ]
}

fn valid_samples() -> Vec<Case> {
    samples::all().into_iter().map(|(name, certificate)| (name, certificate, ACCEPTED)).collect()
}

/// Runs a table. The oracle must agree with each acceptance.
pub fn run(cases: Vec<Case>) {
    let wrong = cases.iter().filter_map(|(name, certificate, expected)| {
        let right = match check(certificate) {
            Ok(_) => *expected == ACCEPTED && oracle::is_true(certificate),
            Err(rejection) => {
                *expected != ACCEPTED
                    && rejection.to_string().contains(expected)
                    && !rejection.is_past_limit()
            }
        };
        (!right).then(|| format!("{name}: {:?}", check(certificate).map_err(|r| r.to_string())))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_sample_is_accepted() {
    run(valid_samples());
}
