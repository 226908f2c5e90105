//! The best answer that is proved so far. Every stage reports here.

use super::note::Note;
use crate::inequality::Best;
use crate::proof::Proved;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_format::derived::{DerivedTheorem, Proposition};
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Answer, Proof};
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

    /// Adds a note to the answer that was reported last.
    pub fn remark(&self, note: &Note) {
        if let Some(proved) = &mut *self.derived() {
            proved.notes.push(note.words(&self.statement));
        }
    }

    /// The answer so far, as the kernel has it. The search of version 2 must have ended.
    pub fn answer(&self) -> Option<Answer> {
        let mut proved = self.derived();
        *proved = proved.take().or_else(|| self.plain.as_ref()?.take());
        let theorem = proved.as_ref()?.theorem.clone();
        drop(proved);
        let Proof::Answer(answer) = theorem.proof(&unlimited()).ok()?.proof else { return None };
        Some(answer)
    }

    /// The answer.
    pub fn take(&self) -> Option<Proved> {
        self.derived().take().or_else(|| self.plain.as_ref()?.take())
    }

    fn derived(&self) -> MutexGuard<'_, Option<Proved>> {
        self.derived.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
