//! The best answer that is proved so far. Every stage reports here.

use super::note::Note;
use crate::inequality::{Best, announce, width};
use crate::options::Options;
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
    /// [reported](Self::report) here counts for more, unless its ends are no closer.
    pub plain: Option<Best>,
    /// How closely an extremum is to be enclosed, if it need not be exact.
    pub tolerance: Option<f64>,
    derived: Mutex<Option<Proved>>,
}

impl Record {
    pub fn new(proposition: &Proposition, options: &Options) -> Self {
        let tolerance = options.tolerance();
        let plain = proposition.statement().map(|each| Best::asked(each, options));
        Self { statement: proposition.0.clone(), plain, tolerance, derived: Mutex::default() }
    }

    /// Takes a better answer in the place of the last one, if the checker accepts it.
    pub fn report(&self, answer: Answer, budget: &Budget) -> Result<(), Undecided> {
        budget.report(format_args!("checking the certificate"));
        let theorem = Theorem::Derived(DerivedTheorem::new(self.statement.clone(), answer));
        let proved: Proved = theorem.try_into()?;
        let plain = self.plain.as_ref().and_then(Best::theorem);
        if !plain.is_some_and(|plain| is_no_wider(&plain, &proved.theorem)) {
            announce(&proved, budget);
        }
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
        let answers =
            self.plain.as_ref().and_then(Best::take).into_iter().chain(self.derived().take());
        let mut best = answers.reduce(|plain, derived| {
            if is_no_wider(&plain.theorem, &derived.theorem) { plain } else { derived }
        })?;
        let missed = width(&best.theorem).zip(self.tolerance).filter(|(width, gap)| width > gap);
        best.notes
            .extend(missed.map(|(_, gap)| format!("the tolerance of {gap:e} was not reached")));
        Some(best)
    }

    fn derived(&self) -> MutexGuard<'_, Option<Proved>> {
        self.derived.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether the first has both ends of an extremum, and those of the second are no closer.
fn is_no_wider(first: &Theorem, second: &Theorem) -> bool {
    width(first).zip(width(second)).is_some_and(|(a, b)| a.is_finite() && a <= b)
}
