//! Decides whether some suppositions can hold together, by the search for statements of version 2.

use super::point::Point;
use crate::inequality::{Best, Decision, Effort};
use crate::witness::Reader;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::dense;
use sdpcert_format::derive::{Builder, comparison_of, unlimited};
use sdpcert_format::derived::Proposition;
use sdpcert_format::inequality::{InequalityClaim, Move};
use sdpcert_format::lower::{Lower, Raise, embed};
use sdpcert_format::statement as plain;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Atom, Fact, Literal, Reason};
use sdpcert_kernel::question::{Algebraic, Comparison, Expression, Formula, Statement};
use std::collections::BTreeSet;

/// Something that is supposed of the variables of a derivation.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a theory is given a few at a time")]
pub enum Supposition {
    /// A [part](sdpcert_kernel::statement::parts) of the statement has a truth value. It is this
    /// comparison, which may have roots and divisions.
    Part { part: usize, truth: bool, comparison: Comparison },
    /// A fact holds. The search takes its variables for free ones, however they are defined.
    Fact(Fact),
}

/// What becomes of some suppositions.
pub enum Outcome {
    /// The clause of this inference denies some of their [literals](Supposition::literal), and has
    /// no others. If they are all facts, it is a lemma.
    Refuted(usize),
    /// They all hold here.
    Point(Point),
}

/// The search for an outcome.
pub struct Theory {
    suppositions: Vec<Supposition>,
    /// The derivation's variable for each of the small statement.
    variables: Vec<usize>,
    small: Statement,
    /// Nothing once the search is over.
    decision: Option<Decision>,
}

impl Supposition {
    /// The literal that states it.
    pub fn literal(&self, builder: &mut Builder) -> Literal {
        match self {
            Self::Part { part, truth, .. } => Atom::part(*part, *truth).into(),
            Self::Fact(fact) => builder.literal(fact.clone()),
        }
    }

    /// The comparison that holds if it does; or the opposite one.
    fn formula(&self, holds: bool) -> Option<Formula> {
        let (comparison, truth) = match self {
            Self::Part { comparison, truth, .. } => (comparison.clone(), *truth),
            Self::Fact(fact) => (comparison_of(fact), true),
        };
        let comparison = plain::Comparison::raise(comparison)?;
        let comparison = if truth == holds { comparison } else { comparison.negated() };
        Some(Formula::Comparison(comparison.lower()))
    }
}

/// Adds the variables that are written in an expression.
fn gather(expression: &Expression, variables: &mut BTreeSet<usize>) {
    variables.extend(if let Expression::Variable(v) = expression { Some(*v) } else { None });
    expression.operands().iter().for_each(|operand| gather(operand, variables));
}

impl Theory {
    /// Prepares the search, unless version 2 cannot hold the suppositions. It aims at refuting the
    /// last one by the others, so that should be the negation of a goal.
    pub fn new(suppositions: Vec<Supposition>, budget: &Budget) -> Option<Self> {
        let count = suppositions.len();
        let formulas = suppositions.iter().enumerate().map(|(n, each)| each.formula(n + 1 < count));
        let (formulas, mut used) = (formulas.collect::<Option<Vec<_>>>()?, BTreeSet::new());
        formulas.iter().flat_map(Formula::expressions).for_each(|side| gather(side, &mut used));
        let variables = Vec::from_iter(used);
        let place = |v| Expression::Variable(variables.partition_point(|&other| other < v));
        let mut hypotheses = Vec::from_iter(formulas.iter().map(|each| each.substituted(&place)));
        let goals = vec![hypotheses.pop()?];
        let names = variables.iter().map(|v| format!("x{v}")).collect();
        let small = Statement { variables: names, hypotheses, goals, ..Statement::default() };
        let decision = Decision::new(&Proposition(small.clone()).statement()?, budget).ok()?;
        Some(Self { suppositions, variables, small, decision: Some(decision) })
    }

    /// The outcome, if a turn with this effort finds it. That happens at most once. Work that an
    /// earlier turn has done is not repeated.
    pub fn advance(&mut self, effort: &Effort, builder: &mut Builder) -> Option<Outcome> {
        let claim = self.decision.as_mut()?.advance(effort).transpose()?;
        self.decision = None;
        match claim.ok()? {
            InequalityClaim::Holds { proofs, .. } => {
                self.embedded(proofs.first()?, builder).map(Outcome::Refuted)
            }
            InequalityClaim::Fails { point, .. } => {
                let mut values =
                    Reader::new(&point.rur, effort.budget).ok()?.numbers(&point.values);
                values.retain(|(index, _)| *index < self.variables.len());
                let values = dense(&values, self.variables.len());
                Some(Outcome::Point(self.variables.iter().copied().zip(values).collect()))
            }
            _ => None,
        }
    }

    /// The inference of the small statement's proof.
    fn embedded(&self, moves: &[Move], builder: &mut Builder) -> Option<usize> {
        let source = |supposition: &Supposition| match *supposition {
            Supposition::Part { part, truth, .. } => Some((part, truth)),
            Supposition::Fact(_) => None,
        };
        let sources = Vec::from_iter(self.suppositions.iter().map(source));
        let inference =
            embed(&self.small, moves, &sources, &self.variables, builder, &unlimited()).ok()?;

        // The clause may have a multiple of a fact in its place.
        let supposed = Vec::from_iter(self.suppositions.iter().map(|each| each.literal(builder)));
        let (mut clause, mut premises) = (BTreeSet::new(), Vec::new());
        for denial in builder.inference(inference).clause.clone() {
            if supposed.contains(&!denial) {
                clause.insert(denial);
                continue;
            }
            let restated = |&ours: &Literal| Some((ours, builder.restate(ours, !denial)?));
            let (ours, implication) = supposed.iter().find_map(restated)?;
            clause.insert(!ours);
            premises.push(implication);
        }
        if premises.is_empty() {
            return Some(inference);
        }
        premises.push(inference);
        Some(builder.infer(clause.into_iter().collect(), Reason::Propagation(premises)))
    }
}

/// A value of an objective, and the coordinates of a point that reaches it.
pub type Reached = (Algebraic, Vec<Algebraic>);

/// The bound and the best point that the search of version 2 finds for an objective, without their proofs.
pub fn plain_extremum(
    statement: plain::Statement,
    limit: Effort,
) -> Option<(Option<Algebraic>, Option<Reached>)> {
    let search = Best::new(statement);
    crate::inequality::answer(&search, limit.most, limit.budget).ok();
    let Theorem::Inequality(theorem) = search.take()?.theorem else { return None };
    let InequalityClaim::Extremum { bound, best } = theorem.claim else { return None };
    Some((
        bound.map(|(value, _)| value.lower()),
        best.map(|(value, point)| (value.lower(), point.names.lower())),
    ))
}

/// An inference that denies some of the facts, if one turn finds it.
pub fn refute(facts: Vec<Fact>, effort: &Effort, builder: &mut Builder) -> Option<usize> {
    let mut theory =
        Theory::new(facts.into_iter().map(Supposition::Fact).collect(), effort.budget)?;
    if let Outcome::Refuted(inference) = theory.advance(effort, builder)? {
        Some(inference)
    } else {
        None
    }
}
