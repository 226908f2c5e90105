//! The best answer that is proved so far. Every stage of the search reports here.

use super::note::Note;
use super::point::isolated;
use crate::options::Options;
use crate::proof::Proved;
use num_traits::ToPrimitive;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Algebraic as Named;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem};
use sdpcert_format::lower::{Lower, Raise};
use sdpcert_format::statement::Statement;
use sdpcert_format::theorem::{Theorem, Topic};
use sdpcert_kernel::proof::Answer;
use sdpcert_kernel::question::Algebraic;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A statement and its answer, which another thread may take while the search goes on.
pub struct Best {
    pub statement: Statement,
    /// How closely an extremum is to be enclosed, if it need not be exact.
    pub tolerance: Option<f64>,
    /// Whether the statement is the user's own, whose bounds are worth watching.
    is_asked: bool,
    answer: Mutex<Option<(Proved, Vec<Note>)>>,
}

impl Best {
    pub fn new(statement: Statement) -> Self {
        Self { statement, tolerance: None, is_asked: false, answer: Mutex::default() }
    }

    /// The record for the user's own statement.
    pub fn asked(statement: Statement, options: &Options) -> Self {
        Self { tolerance: options.tolerance(), is_asked: true, ..Self::new(statement) }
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
        if self.is_asked {
            announce(&proved, budget);
        }
        *self.answer() = Some((proved, notes));
        Ok(())
    }

    /// Adds a note to the answer.
    pub fn remark(&self, note: Note) {
        if let Some((_, notes)) = &mut *self.answer() {
            notes.push(note);
        }
    }

    /// The theorem so far.
    pub fn theorem(&self) -> Option<Theorem> {
        Some(self.answer().as_ref()?.0.theorem.clone())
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

/// Shows the ends of an extremum to a user who watches.
pub fn announce(proved: &Proved, budget: &Budget) {
    let object = proved.conclusion.to_json();
    let end = |key: &str| sdpcert_format::read::number(object[key].as_str()?).ok()?.to_f64();
    budget.announce(end("lower"), end("upper"));
}

/// For an extremum, how far apart its ends are: relatively, or absolutely below 1.
pub fn width(theorem: &Theorem) -> Option<f64> {
    let ends = match theorem {
        Theorem::Inequality(InequalityTheorem {
            claim: InequalityClaim::Extremum { bound, best },
            ..
        }) => bound.as_ref().zip(best.as_ref()).map(|(a, b)| [a.0.lower(), b.0.lower()]),
        Theorem::Derived(derived) => {
            let Answer::Extremum { bound, best } = &derived.answer else { return None };
            bound.as_ref().zip(best.as_ref()).map(|(a, b)| [a.0.clone(), b.0.clone()])
        }
        _ => return None,
    };
    let value = |end: Algebraic| match Raise::raise(end) {
        Some(Named::Rational(value)) => Some(Number::from(&value)),
        Some(Named::Isolated(root)) => isolated(&root),
        _ => None,
    };
    let distance = |[a, b]: [Number; 2]| {
        let gap = if a.field().and(b.field()).is_some() {
            a.to_f64() - b.to_f64()
        } else {
            (&a - &b).to_f64()
        };
        gap.abs() / a.to_f64().abs().max(b.to_f64().abs()).max(1.0)
    };
    let width = ends.and_then(|[a, b]| Some(distance([value(a)?, value(b)?])));
    Some(width.unwrap_or(f64::INFINITY))
}
