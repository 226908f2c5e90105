//! Proves answers to statements. Each says that some goals have a counterexample, or have none.
//!
//! `counterexample` or `place` shows the first, and `derivation` the second, by the rules in the
//! other files.

mod axioms;
mod counterexample;
mod derivation;
mod elementary;
mod exclusion;
mod identity;
mod logic;
mod place;
mod reading;
mod variables;

pub use axioms::{axiom, domain};
pub use elementary::law;
pub use exclusion::{Wanted, exclusion};
pub use logic::{clauses, parts};
pub use place::failure;
pub use reading::meaning;

use crate::arithmetic::root::Root;
use crate::arithmetic::value::approximate;
use crate::budget::Budget;
use crate::proof::{Answer, Derivation, Exclusion};
use crate::question::{Algebraic, Comparison, Expression, Formula, Statement};
use crate::rejection::{Result, within};
use crate::{rejected, require};
use std::collections::BTreeSet;

pub(crate) const NO_ANSWER: &str = "this claim is no answer to such a statement";

/// A statement, and an answer that has been proved.
#[non_exhaustive]
pub struct Answered<'a> {
    /// The statement.
    pub statement: &'a Statement,
    /// The answer.
    pub answer: &'a Answer,
}

/// Proves the answer to a valid statement.
pub(crate) fn prove<'a>(
    answer: &'a Answer,
    statement: &'a Statement,
    budget: &Budget,
) -> Result<Answered<'a>> {
    isolate_roots(statement, budget)?;
    let is_bound = |(value, derivation): &(Algebraic, Derivation)| {
        let goal = bound(statement, value, false, budget)?;
        within("bound", || derivation::prove(derivation, &goal, budget))
    };
    let exclude = |wanted, Exclusion { points, derivation }: &Exclusion| {
        within("exclusion", || {
            derivation::prove(derivation, &exclusion(statement, wanted, points, budget)?, budget)
        })
    };
    match answer {
        Answer::Holds { found, derivation } => {
            derivation::prove(derivation, &instance(statement, found, budget)?, budget)?;
        }
        Answer::Fails { goal, point } => {
            require!(statement.unknowns.is_empty() && *goal < statement.goals.len(), "{NO_ANSWER}");
            counterexample::prove(point, *goal, statement, budget)?;
        }
        Answer::Extremum { bound: weak, best } => {
            require!(
                weak.is_some() || best.is_some(),
                "the claim needs a bound, and there is none"
            );
            weak.iter().try_for_each(is_bound)?;
            if let Some((value, point)) = best {
                counterexample::prove(point, 0, &bound(statement, value, true, budget)?, budget)?;
            }
        }
        Answer::Impossible(exclusion) => exclude(Wanted::Any, exclusion)?,
        Answer::Best { found, derivation, exclusion } => {
            derivation::prove(derivation, &instance(statement, found, budget)?, budget)?;
            exclude(Wanted::Better(found), exclusion)?;
        }
        Answer::Unbounded(exclusion) => exclude(Wanted::Bound, exclusion)?,
        Answer::FailsAt { goal, point } => place::prove(point, *goal, statement, budget)?,
        Answer::Enclosed { bound: weak, best: (value, point) } => {
            weak.iter().try_for_each(is_bound)?;
            place::prove(point, 0, &bound(statement, value, true, budget)?, budget)?;
        }
    }
    Ok(Answered { statement, answer })
}

/// Proves that each root that the domain or a goal names by an interval is the only one there.
fn isolate_roots(statement: &Statement, budget: &Budget) -> Result<()> {
    let objective = statement.objective.iter().filter(|_| statement.goals.is_empty());
    let terms = statement.formulas().flat_map(Formula::expressions);
    let (mut pending, mut seen) =
        (Vec::from_iter(terms.chain(objective.map(|it| &it.1))), BTreeSet::new());
    while let Some(term) = pending.pop() {
        if let Expression::Isolated(root) = term
            && seen.insert(root)
        {
            within("a named root", || Root::isolate(&root.polynomial, &root.interval, budget))?;
        }
        pending.extend(term.operands());
    }
    Ok(())
}

/// Proves that the numbers are well named, and makes a valid statement's goals with them.
pub fn instance(statement: &Statement, found: &[Algebraic], budget: &Budget) -> Result<Statement> {
    require!(!statement.goals.is_empty(), "{NO_ANSWER}");
    found.iter().try_for_each(|value| approximate(value, budget).map(drop))?;
    substituted(statement, found, budget)
}

/// The hypotheses and goals, with these numbers for the unknowns.
pub fn substituted(
    statement: &Statement,
    found: &[Algebraic],
    budget: &Budget,
) -> Result<Statement> {
    require!(found.len() == statement.unknowns.len(), "there is not one value for each unknown");
    let found = Vec::from_iter(found.iter().cloned().map(Expression::from));
    let known = |index: usize| found.get(index.checked_sub(statement.variables.len())?);
    let mut pending: Vec<_> = statement.goals.iter().flat_map(Formula::expressions).collect();
    while let Some(term) = pending.pop() {
        if let Expression::Variable(index) = term {
            budget.keep(known(*index).map_or(0, place::length))?;
        }
        pending.extend(term.operands());
    }
    let value = |index| known(index).cloned().unwrap_or(Expression::Variable(index));
    Ok(with_goals(statement, statement.goals.iter().map(|goal| goal.substituted(&value)).collect()))
}

/// The statement that no value of an objective is better than this one; or if `is_strict`, that
/// all are worse.
pub fn bound(
    statement: &Statement,
    value: &Algebraic,
    is_strict: bool,
    budget: &Budget,
) -> Result<Statement> {
    let objective = statement.objective.as_ref().filter(|_| statement.goals.is_empty());
    let (sense, objective) = objective.ok_or_else(|| rejected!("{NO_ANSWER}"))?;
    approximate(value, budget)?;
    let relation = sense.bound(is_strict);
    let goal = Comparison { left: objective.clone(), relation, right: value.clone().into() };
    Ok(with_goals(statement, vec![Formula::Comparison(goal)]))
}

/// The same variables and hypotheses, with these goals and nothing else.
fn with_goals(statement: &Statement, goals: Vec<Formula>) -> Statement {
    Statement {
        variables: statement.variables.clone(),
        integers: statement.integers.clone(),
        hypotheses: statement.hypotheses.clone(),
        goals,
        ..Statement::default()
    }
}
