//! The `lean` and `coq` commands, which only the tactics run.

use super::failure::{Failure, UNDECIDED};
use super::terminal;
use crate::export::assistant::Protocol;
use sdpcert_engine::threads::pooled;
use sdpcert_engine::undecided::Undecided;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Tactic {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS")]
    time_limit: u64,
}

impl Tactic {
    pub fn run(&self, protocol: &Protocol) -> Result<(), Failure> {
        let request = std::io::read_to_string(std::io::stdin())
            .map_err(|error| Failure::about("standard input", error))?;
        // The pool's threads have the stack for a deeply nested goal.
        match pooled(|| protocol.answer(&request, Duration::from_secs(self.time_limit))) {
            Ok(answer) => terminal::print(&answer),
            Err(Undecided::Invalid(cause)) => Err(Failure::input(cause)),
            Err(cause) => Err(Failure { code: UNDECIDED, message: format!("undecided: {cause}") }),
        }
    }
}
