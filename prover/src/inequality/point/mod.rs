//! Finds exact points of a statement's domain at which some expression is small.
//!
//! Simple points are tried first, and then local minima from random starts. Each is rounded ever
//! more finely, and moved onto the equations, before it is tested exactly.

mod counterexample;
mod descent;
mod digits;
mod eliminate;
mod formula;
mod inhabitant;
mod landscape;
mod local;
mod lowest;
mod newton;
mod samples;
mod settle;

pub use counterexample::Counterexamples;
pub use formula::isolated;
pub use inhabitant::{Inhabitant, Inhabitants};
pub use landscape::Landscape;
pub use lowest::{Lowest, Record};
pub use samples::{random as start, simplest, simplest_between};

use super::case::meets;
use super::polynomial::Polynomial;
use super::scaling::Scaling;
use crate::program::constants::{Evaluator, name};
use formula::Formula;
use newton::Equations;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::Solution;
use sdpcert_format::semialgebraic::{Condition, System};
use sdpcert_format::statement::{Comparison, Relation, Statement};

/// A relative error that rounding may cause in a formula, at a point that is itself computed.
const ROUNDING: f64 = 1e-11;
/// The same for a point that only a penalty holds in the domain.
const PENALTY_ERROR: f64 = 1e-4;
/// A turn evaluates formulas at simple points in `STEPS · effort^GROWTH` steps. That grows more slowly
/// than the work on a proof, since a simple counterexample is mostly found at once or never.
const STEPS: f64 = 30.0;
const GROWTH: f64 = 0.7;
/// About how often a local minimisation goes through its formulas, for each variable.
const EVALUATIONS_PER_START: f64 = 900.0;
/// The most simple points, and starts, in one turn.
const MOST_POINTS: usize = 4_000;
const MOST_STARTS: usize = 48;

/// A condition on the sign of a formula.
pub struct Constraint {
    formula: Formula,
    condition: Condition,
}

/// The domain of a statement, in the new variables of a scaling.
struct Domain {
    variables: usize,
    scaling: Scaling,
    /// Its factors, rounded.
    scales: Vec<f64>,
    /// The hypotheses, and that no even root is of a negative number.
    constraints: Vec<Constraint>,
    /// The facts of the system, but for the last.
    facts: Vec<(Polynomial, Condition)>,
    /// The values of the system's further variables.
    further: Vec<Formula>,
    /// The equations among the facts, unless they only define roots.
    equations: Option<Equations>,
    /// The steps that it takes to evaluate the statement.
    size: usize,
    simple: Box<dyn Iterator<Item = Vec<Number>>>,
    starts: usize,
}

/// The greater side, the lesser one, and the condition on their difference.
fn oriented(
    Comparison { left, relation, right }: &Comparison,
) -> (&Expression, &Expression, Condition) {
    relation.oriented(left, right)
}

impl Constraint {
    fn new(comparison: &Comparison, scales: &[f64]) -> Self {
        let (greater, less, condition) = oriented(comparison);
        let difference =
            Expression::Sum(vec![greater.clone(), Expression::Negation(less.clone().into())]);
        Self { formula: Formula::new(1.0, &difference, scales), condition }
    }

    /// Whether it holds, but for a relative error.
    fn may_hold(&self, x: &[f64], error: f64) -> bool {
        let ([value, size], unit) = (self.formula.sized(x), self.formula.unit);
        match self.condition {
            Condition::Positive => value > -error * size,
            Condition::Nonnegative => value >= -error * (size + unit),
            Condition::Zero => value.abs() <= error * (size + unit),
            Condition::Nonzero => size > 0.0,
        }
    }
}

impl Domain {
    /// The system's variables are the statement's, then one for each of `extra`, then its auxiliaries.
    fn new(
        statement: &Statement,
        system: &System,
        extra: &[&Expression],
        scaling: &Scaling,
    ) -> Self {
        let variables = statement.variables.len();
        let scales: Vec<f64> =
            (0..system.variables()).map(|i| scaling.factor(i).to_f64()).collect();
        let further = extra.iter().copied().chain(&system.auxiliaries).zip(&scales[variables..]);
        let radicands = system.auxiliaries.iter().filter_map(|root| match root {
            Expression::Root(radicand, k) if k % 2 == 0 => Some(Constraint {
                formula: Formula::new(1.0, radicand, &scales),
                condition: Condition::Nonnegative,
            }),
            _ => None,
        });
        let facts: Vec<_> = system.facts[..system.facts.len() - 1]
            .iter()
            .map(|fact| (scaling.applied(&Polynomial::from(&fact.polynomial)), fact.condition))
            .collect();
        let zeros =
            facts.iter().filter(|fact| fact.1 == Condition::Zero).map(|fact| fact.0.clone());
        let has_equations =
            statement.hypotheses.iter().any(|hypothesis| hypothesis.relation == Relation::Equal);
        Self {
            variables,
            constraints: statement
                .hypotheses
                .iter()
                .map(|hypothesis| Constraint::new(hypothesis, &scales))
                .chain(radicands)
                .collect(),
            equations: has_equations
                .then(|| Equations::new(zeros).with_low_degree(variables, scales.len())),
            facts,
            further: further.map(|(e, scale)| Formula::new(scale.recip(), e, &scales)).collect(),
            size: statement.expressions().map(Expression::size).sum(),
            simple: Box::new(samples::simple(variables)),
            starts: 0,
            scaling: scaling.clone(),
            scales,
        }
    }

    fn may_contain(&self, x: &[f64]) -> bool {
        self.constraints.iter().all(|constraint| constraint.may_hold(x, ROUNDING))
    }

    /// Whether a local minimisation has come near the domain, or is stuck outside.
    fn is_near(&self, x: &[f64]) -> bool {
        self.constraints.iter().all(|constraint| constraint.may_hold(x, PENALTY_ERROR))
    }

    /// The next simple points, as many as the effort pays for.
    fn simple_points(&mut self, effort: f64) -> Vec<Vec<Number>> {
        let solving = self.equations.as_ref().map_or(0, Equations::steps);
        let count = (STEPS * effort.powf(GROWTH)) as usize
            / (self.size + 50 * self.variables + solving + 1);
        self.simple.by_ref().take(count.min(MOST_POINTS)).collect()
    }

    /// About the steps of one local minimisation.
    fn steps_per_start(&self) -> f64 {
        EVALUATIONS_PER_START * (self.size * self.variables) as f64
    }

    /// The numbers of the next starts, as many as the effort pays for at one for each step.
    fn next_starts(&mut self, effort: f64) -> std::ops::Range<usize> {
        let (first, paid) = (self.starts, effort / self.steps_per_start());
        self.starts += (paid as usize).min(MOST_STARTS * self.variables.min(1));
        first..self.starts
    }

    /// A local minimum from the start with this number.
    fn local_minimum(
        &self,
        objective: impl Fn(&[f64], &mut [f64]) -> f64,
        start: usize,
    ) -> Vec<f64> {
        let margin = [1e-3, 1e-1, 1e-7][start % 3];
        local::minimise(
            objective,
            &self.constraints,
            [margin, 0.0],
            samples::random(self.variables, start),
        )
    }
}

/// The exact values of some expressions, if the point is in the domain and they meet the comparisons.
/// They come after the point's coordinates, all in one field.
fn evaluate<'a>(
    statement: &'a Statement,
    comparison: Option<&'a Comparison>,
    wanted: &'a [Expression],
    point: Vec<Number>,
    budget: &Budget,
) -> Option<Vec<Number>> {
    let comparisons: Vec<_> = statement.hypotheses.iter().chain(comparison).map(oriented).collect();
    let seems_false = |&(greater, less, condition): &(_, _, _)| {
        digits::compare(greater, less, &point).is_some_and(|sign| !meets(sign, condition))
    };
    if comparisons.iter().rev().any(seems_false) {
        return None;
    }
    let sides = comparisons.iter().flat_map(|sides| [sides.0, sides.1]);
    let expressions: Vec<_> = wanted
        .iter()
        .chain(sides)
        .chain(statement.expressions().skip(2 * statement.hypotheses.len()))
        .collect();
    let mut evaluator = Evaluator::at(point);
    let values = evaluator.values(expressions, budget).ok()??;
    let (wanted, sides) = values.split_at(wanted.len());
    let holds = |(sides, [greater, less]): (&(_, _, Condition), &[Number; 2])| {
        meets((greater - less).sign(), sides.2)
    };
    comparisons
        .iter()
        .zip(sides.as_chunks().0)
        .all(holds)
        .then(|| [&evaluator.variables, wanted].concat())
}

/// The solution of a statement's system at a point, if the point is in the domain and meets the comparison.
pub fn solution(
    statement: &Statement,
    comparison: &Comparison,
    system: &System,
    point: Vec<Number>,
    budget: &Budget,
) -> Result<Option<Solution>, Undecided> {
    let Some(values) = evaluate(statement, Some(comparison), &system.auxiliaries, point, budget)
    else {
        return Ok(None);
    };
    let names =
        values[..system.given].iter().map(|value| name(value, budget)).collect::<Result<_, _>>()?;
    let (rur, values) = crate::witness::numbers(&values)?;
    Ok(Some(Solution { rur, values, names }))
}
