//! Certificates for the checker in `lean/`: the answers to its tactic, and theorems as files.
//!
//! `search` decides a statement with Lean's meaning, one `case` after another. `derivation` carries
//! each of the prover's answers over into one `proof`, which is written as `words`.

mod case;
mod cholesky;
mod derivation;
mod identity;
mod numbers;
mod proof;
mod search;
mod variables;
mod words;

use super::{join, paragraph};
use crate::Undecided;
use case::Case;
use proof::Proof;
use sdpcert_format::print;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::rejection::Rejection;
use search::{Search, Stop};
use std::time::{Duration, Instant};
use variables::Operation;
use words::Request;

/// The answer to the tactic's request: the line `holds` and a certificate, or the line `fails` and
/// one with the value of each variable.
pub fn answer(request: &str, time_limit: Duration) -> Result<String, Undecided> {
    let (start, budget) = (Instant::now(), Budget::for_bytes(request.len() as u64));
    let invalid = |rejection: Rejection| Undecided::Invalid(rejection.to_string());
    let Request { atoms, integers, statement } = Request::read(request).map_err(invalid)?;
    let leaves = (0..atoms).map(Operation::Atom).chain((0..integers).map(Operation::Integer));
    let mut proof = Proof::new(leaves, &budget);
    let (case, links) = Case::denying(&statement, &mut proof).map_err(invalid)?;
    match (Search { proof: &mut proof, start, time_limit }).refute(case, Default::default()) {
        Ok(refuted) => {
            let last = proof.discharge(refuted, &links);
            Ok(format!("holds\n{}\n", paragraph(&proof.finish(last), "")))
        }
        Err(Stop::Counterexample(point)) => {
            let value = |variable| match point.get(&variable) {
                Some(value) => print::expression(&value.clone().into(), &[]),
                None => "0".to_owned(),
            };
            Ok(format!("fails\n{}\n", join((0..atoms + integers).map(value), "\n")))
        }
        Err(Stop::Undecided(cause)) => Err(cause),
    }
}
