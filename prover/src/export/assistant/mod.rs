//! Proofs for the checkers in `lean/` and `coq/`, apart from the syntax of either assistant.
//!
//! In both, every function is total. `search` decides a tactic's `request` with that meaning, one
//! `case` after another. `derivation` carries each of the prover's answers over into one `proof`.
//!
//! A file has a `theorem` for each `claim` that the `answer` to a statement makes. For a `program` it
//! has theorems about one `side`, and for a `polynomial` one about its sign, each proved by a `script`.

pub mod answer;
mod case;
mod claim;
mod cone;
mod derivation;
pub mod lemma;
pub mod numbers;
mod polynomial;
pub mod program;
pub mod proof;
mod request;
mod script;
mod search;
mod side;
mod symmetry;
pub mod theorem;
pub mod variables;

use super::join;
use case::Case;
use proof::{Certificate, Proof};
use request::Request;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::print;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::rejection::Rejection;
use search::{Search, Stop};
use std::time::{Duration, Instant};
use variables::Operation;

/// The work that carrying proofs over may take, in the kernel's units: some minutes. An assistant is
/// a thousand times slower at the same, so no proof that it could check comes near.
pub const WORK: u64 = 1 << 37;

/// How a tactic and the program talk.
pub struct Protocol {
    /// The first word of a request. It changes whenever the types of the assistant's checker do.
    pub version: &'static str,
    pub write: fn(&Certificate, &Budget) -> Result<String, Rejection>,
}

impl Protocol {
    /// The answer to a request: the line `holds` and a certificate, or the line `fails` and one with
    /// the value of each variable.
    pub fn answer(&self, request: &str, time_limit: Duration) -> Result<String, Undecided> {
        let (start, budget) = (Instant::now(), Budget::of(WORK));
        let invalid = |rejection: Rejection| Undecided::Invalid(rejection.to_string());
        let Request { atoms, integers, statement } =
            Request::read(request, self.version).map_err(invalid)?;
        let leaves = (0..atoms).map(Operation::Atom).chain((0..integers).map(Operation::Integer));
        let mut proof = Proof::new(leaves, &budget);
        let (case, links) = Case::denying(&statement, &mut proof).map_err(invalid)?;
        match (Search { proof: &mut proof, start, time_limit }).refute(case, Default::default()) {
            Ok(refuted) => {
                let last = proof.discharge(refuted, &links);
                let text = (self.write)(&proof.finish(last), &budget).map_err(invalid)?;
                Ok(format!("holds\n{}\n", super::paragraph(&text, "")))
            }
            Err(Stop::Counterexample(point)) => {
                let value = |variable| match point.get(&variable) {
                    Some(value) => print::expression(value, &[]),
                    None => "0".to_owned(),
                };
                Ok(format!("fails\n{}\n", join((0..atoms + integers).map(value), "\n")))
            }
            Err(Stop::Undecided(cause)) => Err(cause),
        }
    }
}
