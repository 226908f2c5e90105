//! Answers any statement.
//!
//! `goals` lets some `stage`s take turns with growing effort, and the first verdict goes to the
//! `record`. A stage writes a derivation, and leaves its polynomial work to the `theory`, which is
//! the search of [`inequality`](crate::inequality) on a few suppositions. What version 2 can hold
//! goes to that search directly as well, and first.
//!
//! As there, nothing asks how much time is left, so more time cannot give less.

mod cases;
mod goals;
mod point;
mod record;
mod stage;
mod theory;

use crate::inequality::{self, Effort, LAST_EFFORT};
use crate::options::Options;
use crate::proof::Proved;
use record::Record;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derived::Proposition;
use std::cell::Cell;

/// Like [`prove_statement`](crate::prove_statement), for any statement. The certificate is of
/// version 3 where version 2 cannot hold the statement or its answer, or had no proof as soon.
///
/// ```
/// use sdpcert::{Options, prove_proposition, read};
///
/// let (statement, _warnings) = read::proposition(b"x^2 + 1 > x", &[])?;
/// assert_eq!(prove_proposition(&statement, &Options::default())?.conclusion.claim_name(), "holds");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the search fails, which says nothing about the statement.
pub fn prove_proposition(
    proposition: &Proposition,
    options: &Options,
) -> Result<Proved, Undecided> {
    proposition.0.validate().map_err(|cause| Undecided::Invalid(cause.to_string()))?;
    let search = |record: &Record, budget: &Budget| answer(record, LAST_EFFORT, budget);
    inequality::supervised(Record::new(proposition), options, search, Record::take)
}

/// Searches with turns up to some effort. An error says why it ended, and takes back nothing that it reported.
fn answer(record: &Record, most: f64, budget: &Budget) -> Result<(), Undecided> {
    let (statement, tally) = (&record.statement, Cell::default());
    let limit = Effort { most, budget, tally: &tally };
    match &record.plain {
        _ if statement.unknowns.is_empty() && statement.objective.is_none() => {
            goals::decide(record, limit)
        }
        Some(best) => inequality::answer(best, most, budget),
        None => Err(Undecided::Unsupported("only goals can be decided beside logic")),
    }
}
