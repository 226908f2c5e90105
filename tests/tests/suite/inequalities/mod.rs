//! Inequalities, counterexamples, extrema and unknown coefficients.

mod answers;
mod domains;
mod logic;
mod mutations;
mod search;
mod structure;

use sdpcert::{Options, Proved, Statement, Undecided, prove_statement, read};

fn statement(text: &str) -> Statement {
    read::statement(text.as_bytes(), &[]).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The limit only keeps a fault from hanging the tests.
fn attempt(statement: &Statement) -> Result<Proved, Undecided> {
    let mut options = Options::default();
    options.time_limit = Some(std::time::Duration::from_secs(120));
    prove_statement(statement, &options)
}

fn answer(text: &str) -> Proved {
    attempt(&statement(text)).unwrap_or_else(|reason| panic!("{text}: {reason}"))
}

/// The text of a file in `instances/cases`.
fn case(name: &str) -> String {
    std::fs::read_to_string(sdpcert_tests::instances::repository("instances/cases").join(name))
        .unwrap()
}
