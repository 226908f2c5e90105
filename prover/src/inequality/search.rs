//! Refutes a case: simplifies it, and then lets its ladder and its case splits take turns.
//!
//! Each turn is allowed more [`Effort`] than the one before. That is counted in multiplications and
//! not in seconds, so the same statement gets the same proof on a slow machine.

use super::argument::{Argument, Lemma, with_lemmas};
use super::case::{Case, Fact, Role};
use super::chart::Chart;
use super::ladder::Ladder;
use super::relaxation::Ring;
use super::split::Split;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::semialgebraic::Condition;
use std::cell::Cell;
use std::rc::Rc;

/// The effort of the first turn, its growth, and that of the last, which takes minutes.
const FIRST_EFFORT: f64 = 1e5;
const GROWTH: f64 = 3.0;
pub const LAST_EFFORT: f64 = 3e10;
/// The effort that is spent on the sign of a divisor, before the goal is looked at.
const EFFORT_FOR_SIGNS: f64 = 1e6;

/// What one turn may spend.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// The greatest cost of a relaxation.
    pub most: f64,
    pub budget: &'a Budget,
    pub tally: &'a Cell<Tally>,
}

/// What has been tried.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub identities: usize,
    pub degree: i64,
}

impl<'a> Effort<'a> {
    /// The turns up to this effort, for as long as there is time.
    pub fn turns(self) -> impl Iterator<Item = Self> {
        self.up_to(self.most)
    }

    /// The same up to another effort.
    pub fn up_to(self, last: f64) -> impl Iterator<Item = Self> {
        let efforts = std::iter::successors(Some(FIRST_EFFORT), |most| Some(most * GROWTH));
        efforts
            .take_while(move |&most| most <= last && self.budget.check().is_ok())
            .map(move |most| Self { most, ..self })
    }

    pub fn allows(&self, cost: f64) -> bool {
        cost <= self.most && self.budget.check().is_ok()
    }

    /// The effort for each of so many parts.
    pub fn over(&self, parts: f64) -> Self {
        Self { most: self.most / parts, ..*self }
    }

    /// Notes an attempt at an identity of some degree.
    pub fn note(&self, degree: i64) {
        let before = self.tally.get();
        self.tally
            .set(Tally { identities: before.identities + 1, degree: before.degree.max(degree) });
        self.budget.report(format_args!("seeking an identity of degree {degree}"));
    }

    /// Says what was tried, beside the search for a point that ended like this.
    pub fn undecided(&self, points: &str) -> Undecided {
        let end = if self.allows(0.0) { "the search ended" } else { "the time limit ran out" };
        let proofs = match self.tally.get() {
            Tally { identities: 0, .. } => "no identity was small enough to try".to_owned(),
            Tally { identities, degree } => {
                format!("no proof among {identities} kinds of identity of degree up to {degree}")
            }
        };
        Undecided::Exhausted(format!("{end}: {points}, and {proofs}"))
    }
}

/// The search for a refutation of one case.
pub struct Refuter {
    case: Case,
    /// How many more times the case may be split.
    depth: usize,
    begun: Option<Attempts>,
    found: Option<Argument>,
}

struct Attempts {
    lemmas: Vec<Lemma>,
    ladder: Ladder,
    splits: Vec<Split>,
}

impl Refuter {
    /// Does no work yet. With the depth 0, not even the signs of divisors are sought.
    pub fn new(case: Case, depth: usize) -> Self {
        Self { case, depth, begun: None, found: None }
    }

    /// The refutation, if this effort or an earlier one finds it.
    pub fn advance(&mut self, effort: &Effort) -> Option<&Argument> {
        if self.found.is_none() && effort.allows(0.0) {
            self.found = self.begun.is_none().then(|| self.begin(effort)).flatten().or_else(|| {
                let Attempts { lemmas, ladder, splits } = self.begun.as_mut()?;
                let argument = ladder
                    .advance(effort)
                    .or_else(|| splits.iter_mut().find_map(|split| split.advance(effort)));
                Some(with_lemmas(lemmas, argument?))
            });
        }
        self.found.as_ref()
    }

    fn begin(&mut self, effort: &Effort) -> Option<Argument> {
        let (mut case, mut lemmas) = (self.case.clone(), Vec::new());
        simplify(&mut case, &mut lemmas, (self.depth > 0).then_some(effort));
        let chart = Chart::new(&case, effort.budget);
        if let Some(argument) = chart.obvious() {
            return Some(with_lemmas(&lemmas, argument));
        }
        let splits = self
            .depth
            .checked_sub(1)
            .map(|depth| Split::all(&case, &chart, depth))
            .unwrap_or_default();
        self.begun = Some(Attempts { lemmas, ladder: Ladder::new(Ring::new(chart)), splits });
        None
    }
}

/// Finds the signs of the divisors, if there is effort for that; cancels them; and uses the equations.
pub fn simplify(case: &mut Case, lemmas: &mut Vec<Lemma>, effort: Option<&Effort>) {
    case.join_signs();
    case.cancel(Role::Given, lemmas);
    let divisors = case
        .facts
        .iter()
        .filter(|fact| fact.condition == Condition::Nonzero && fact.role != Role::Goal);
    for (divisor, effort) in
        divisors.cloned().collect::<Vec<_>>().into_iter().zip(effort.into_iter().cycle())
    {
        let signs = [Rc::new(-&*divisor.polynomial), divisor.polynomial];
        let mut wrong = signs
            .clone()
            .map(|p| Refuter::new(case.with(Fact::new(p, Condition::Positive, Role::Goal)), 0));
        let found = effort
            .up_to(EFFORT_FOR_SIGNS)
            .find_map(|turn| (0..2).find_map(|k| Some((k, wrong[k].advance(&turn)?.clone()))));
        if let Some((k, argument)) = found {
            lemmas.push(Lemma {
                polynomial: signs[k].clone(),
                condition: Condition::Positive,
                argument,
            });
            case.facts.push(Fact::new(signs[1 - k].clone(), Condition::Nonnegative, Role::Implied));
            case.join_signs();
            case.cancel(Role::Given, lemmas);
        }
    }
    case.cancel(Role::Goal, lemmas);
    case.use_equations(lemmas);
    case.cancel(Role::Given, lemmas);
    case.cancel(Role::Goal, lemmas);
}
