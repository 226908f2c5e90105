//! Answers a [`Statement`]: by a refutation of its negation, or by a point.
//!
//! To read it, start at `search`. That simplifies a `case` by lemmas, views it in a `chart`, and climbs
//! a `ladder` of `relaxation`s; or it makes a `split`. The `argument` that it finds goes to `write`.
//! Meanwhile `point` looks for a counterexample.

mod argument;
mod case;
mod chart;
mod extremum;
mod find;
mod ladder;
mod monomial;
mod point;
mod polynomial;
mod relaxation;
mod search;
mod simplex;
mod split;
mod symmetry;
mod write;

use crate::options::Options;
use crate::program::constants::Evaluator;
use crate::proof::Proved;
use crate::witness::SEARCH_SHARE;
use case::Case;
use point::Counterexamples;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::threads::pooled;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem, Refutation};
use sdpcert_format::semialgebraic::{System, Work};
use sdpcert_format::statement::{Comparison, Statement};
use sdpcert_format::theorem::{Theorem, Topic};
use search::{Effort, Refuter, Tally};
use std::cell::Cell;

/// How many splits may lie inside one another.
const DEPTH: usize = 3;
/// The effort that is spent on whether the hypotheses contradict each other, if no point meets them.
const EFFORT_FOR_HYPOTHESES: f64 = 3e6;
const VACUOUS: &str = "the hypotheses contradict each other or leave an expression undefined, \
                       so anything follows from them";

/// Proves or refutes an inequality, finds an extremum, or finds values for the unknowns.
///
/// Of the options, only the time limit and the progress report matter.
///
/// ```
/// use sdpcert::{Options, prove_statement, read};
///
/// let nesbitt = read::statement(b"a/(b+c) + b/(c+a) + c/(a+b) >= 3/2", &["a, b, c > 0".into()])?;
/// assert_eq!(prove_statement(&nesbitt, &Options::default())?.conclusion.claim_name(), "holds");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the search fails, which says nothing about the statement.
pub fn prove_statement(statement: &Statement, options: &Options) -> Result<Proved, Undecided> {
    pooled(|| answer(statement, options))
}

fn answer(statement: &Statement, options: &Options) -> Result<Proved, Undecided> {
    statement.validate().map_err(|cause| Undecided::Invalid(cause.to_string()))?;
    let budget = Budget::new(options.time_limit, options.progress.clone()).share(SEARCH_SHARE);
    confirm_constants(statement, &budget)?;
    let (tally, mut notes) = (Cell::default(), Vec::new());
    let claim = match &statement.objective {
        _ if !statement.unknowns.is_empty() => find::find(statement, &budget, &tally, &mut notes)?,
        Some(objective) => extremum::extremum(statement, objective, &budget, &tally, &mut notes)?,
        None => decide(statement, Effort::turns(&budget, &tally), &mut notes)?
            .ok_or_else(|| tally.get().undecided("no counterexample was found", &budget))?,
    };
    budget.report(format_args!("checking the certificate"));
    let problem_sha256 = Topic::Statement(statement.clone()).sha256();
    let theorem = InequalityTheorem { claim, statement: statement.clone(), problem_sha256 };
    Ok(Proved { notes, ..Theorem::Inequality(theorem).try_into()? })
}

/// Whether the goals hold, if these turns tell. In each, every open goal is attacked from both sides.
fn decide<'a>(
    statement: &Statement,
    turns: impl Iterator<Item = Effort<'a>>,
    notes: &mut Vec<String>,
) -> Result<Option<InequalityClaim>, Undecided> {
    let mut turns = turns.peekable();
    let Some(&first) = turns.peek() else { return Ok(None) };
    let goals = statement.goals.iter();
    let inquiries =
        goals.clone().map(|goal| Inquiry::new(statement, &goal.negated(), first.budget));
    let mut inquiries = inquiries.collect::<Result<Vec<_>, _>>()?;
    let systems: Vec<System> = inquiries.iter().map(|inquiry| inquiry.system.clone()).collect();
    let mut points: Vec<_> = goals
        .zip(&systems)
        .map(|(goal, system)| Counterexamples::new(statement, goal, system))
        .collect();
    let mut proofs = vec![None; systems.len()];
    for effort in turns {
        for (goal, proof) in proofs.iter_mut().enumerate().filter(|(_, proof)| proof.is_none()) {
            if let Some(point) = points[goal].advance(&effort) {
                return Ok(Some(InequalityClaim::Fails { goal, point }));
            }
            *proof = inquiries[goal].advance(&effort)?;
        }
        if proofs.iter().all(Option::is_some) {
            if !points[0].is_inhabited.get() && inquiries[0].is_vacuous(effort) {
                notes.push(VACUOUS.into());
            }
            return Ok(Some(InequalityClaim::Holds {
                found: Vec::new(),
                proofs: proofs.into_iter().flatten().collect(),
            }));
        }
    }
    Ok(None)
}

/// The search for a proof that a comparison holds nowhere on a statement's domain.
struct Inquiry {
    system: System,
    case: Case,
    refuter: Refuter,
}

impl Inquiry {
    fn new(
        statement: &Statement,
        comparison: &Comparison,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let system = system(statement, comparison)?;
        let case = Case::new(&system, statement.hypotheses.len(), 0, budget)?;
        Ok(Self { refuter: Refuter::new(case.clone(), DEPTH), system, case })
    }

    fn advance(&mut self, effort: &Effort) -> Result<Option<Refutation>, Undecided> {
        let argument = self.refuter.advance(effort);
        argument
            .map(|argument| write::refutation(&self.system, argument, &effort.budget.extended()))
            .transpose()
    }

    /// Whether a little effort shows the domain to be empty.
    fn is_vacuous(&self, effort: Effort) -> bool {
        let mut case = self.case.clone();
        case.facts.pop();
        let mut refuter = Refuter::new(case, 1);
        effort.up_to(EFFORT_FOR_HYPOTHESES).any(|turn| refuter.advance(&turn).is_some())
    }
}

/// Refuses a statement with a constant that is not defined, which would leave it no point to speak of.
fn confirm_constants(statement: &Statement, budget: &Budget) -> Result<(), Undecided> {
    let mut pending: Vec<&Expression> = statement.expressions().collect();
    while let Some(expression) = pending.pop() {
        if !expression.is_constant() {
            pending.extend(expression.operands());
        } else if Evaluator::over(None).values([expression], budget)?.is_none() {
            return Err(Undecided::Invalid(format!(
                "the constant {} is not defined",
                expression.show(&[])
            )));
        }
    }
    Ok(())
}

fn system(statement: &Statement, comparison: &Comparison) -> Result<System, Undecided> {
    statement
        .system(comparison, &mut Work::default())
        .map_err(|cause| Undecided::Invalid(cause.to_string()))
}

impl Tally {
    /// Says what was tried, beside the search for a point that ended like this.
    fn undecided(self, points: &str, budget: &Budget) -> Undecided {
        let end =
            if budget.check().is_ok() { "the search ended" } else { "the time limit ran out" };
        let proofs = match self {
            Self { identities: 0, .. } => "no identity was small enough to try".to_owned(),
            Self { identities, degree } => {
                format!("no proof among {identities} kinds of identity of degree up to {degree}")
            }
        };
        Undecided::Exhausted(format!("{end}: {points}, and {proofs}"))
    }
}
