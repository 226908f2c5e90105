//! The best answer that is proved so far. Every stage of the search reports here.

use super::note::Note;
use crate::proof::Proved;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem};
use sdpcert_format::statement::Statement;
use sdpcert_format::theorem::{Theorem, Topic};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A statement and its answer, which another thread may take while the search goes on.
pub struct Best {
    pub statement: Statement,
    answer: Mutex<Option<(Proved, Vec<Note>)>>,
}

impl Best {
    pub fn new(statement: Statement) -> Self {
        Self { statement, answer: Mutex::default() }
    }

    /// Takes a better claim in the place of the last one and its notes, if the checker accepts it.
    pub fn improve(
        &self,
        claim: InequalityClaim,
        notes: Vec<Note>,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        budget.report(format_args!("checking the certificate"));
        let statement = self.statement.clone();
        let problem_sha256 = Topic::Statement(statement.clone()).sha256();
        let theorem = Theorem::Inequality(InequalityTheorem { claim, statement, problem_sha256 });
        let proved = theorem.try_into()?;
        *self.answer() = Some((proved, notes));
        Ok(())
    }

    /// Adds a note to the answer.
    pub fn remark(&self, note: Note) {
        if let Some((_, notes)) = &mut *self.answer() {
            notes.push(note);
        }
    }

    /// The answer, with its notes in words.
    pub fn take(&self) -> Option<Proved> {
        let (proved, notes) = self.answer().take()?;
        Some(Proved {
            notes: notes.iter().map(|note| note.words(&self.statement)).collect(),
            ..proved
        })
    }

    fn answer(&self) -> MutexGuard<'_, Option<(Proved, Vec<Note>)>> {
        self.answer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
