//! The best answer that is proved so far. Every stage reports here.

use crate::inequality::Best;
use crate::proof::Proved;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derived::{DerivedTheorem, Proposition};
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::Answer;
use sdpcert_kernel::question::Statement;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A statement and its answer, which another thread may take while the search goes on.
pub struct Record {
    pub statement: Statement,
    /// The record for answers of version 2, if that can hold the statement. An answer that is
    /// [reported](Self::report) here counts for more.
    pub plain: Option<Best>,
    derived: Mutex<Option<Proved>>,
}

impl Record {
    pub fn new(proposition: &Proposition) -> Self {
        let plain = proposition.statement().map(Best::new);
        Self { statement: proposition.0.clone(), plain, derived: Mutex::default() }
    }

    /// Takes a better answer in the place of the last one, if the checker accepts it.
    pub fn report(&self, answer: Answer, budget: &Budget) -> Result<(), Undecided> {
        budget.report(format_args!("checking the certificate"));
        let theorem = Theorem::Derived(DerivedTheorem::new(self.statement.clone(), answer));
        let proved = theorem.try_into()?;
        *self.derived() = Some(proved);
        Ok(())
    }

    /// The answer.
    pub fn take(&self) -> Option<Proved> {
        self.derived().take().or_else(|| self.plain.as_ref()?.take())
    }

    fn derived(&self) -> MutexGuard<'_, Option<Proved>> {
        self.derived.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
