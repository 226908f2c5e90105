//! The facts that are to be refuted, and the lemmas that make them simpler.

mod equations;
mod power;
mod rewrite;

pub use rewrite::meets;

use super::argument::Shared;
use super::polynomial::Polynomial;
use crate::program::constants::Evaluator;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::semialgebraic::{Condition, System};
use std::rc::Rc;

/// Weights are not scaled by more than this to make those of roots whole.
const LARGEST_WEIGHT: i64 = 1 << 20;

/// What is known of the sign of a polynomial.
#[derive(Clone)]
pub struct Fact {
    pub polynomial: Shared,
    pub condition: Condition,
    pub role: Role,
}

/// Where a fact comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is the negation of what is to be proved.
    Goal,
    /// It is assumed.
    Given,
    /// It is the equation `r^k · D - N = 0` of the root with this index.
    Root(usize),
    /// It follows from the others, and serves only by being strict.
    Implied,
}

/// Some facts, in the variables of a [`System`].
#[derive(Clone)]
pub struct Case {
    pub facts: Vec<Fact>,
    /// A weight for each variable, under which the facts may be homogeneous. Constants have 0.
    pub weights: Vec<i64>,
    /// The value of each variable that is a constant.
    pub constants: Rc<[Option<Number>]>,
    /// The variables that stand for one number each: the constants, and any unknowns.
    pub is_fixed: Rc<[bool]>,
}

impl Fact {
    pub fn new(polynomial: impl Into<Shared>, condition: Condition, role: Role) -> Self {
        Self { polynomial: polynomial.into(), condition, role }
    }

    /// Whether it says `p > 0` or `p >= 0`.
    pub fn is_inequality(&self) -> bool {
        matches!(self.condition, Condition::Positive | Condition::Nonnegative)
    }

    /// Whether it says `p > 0` or `p != 0`.
    pub fn is_strict(&self) -> bool {
        matches!(self.condition, Condition::Positive | Condition::Nonzero)
    }

    /// The root that it defines, if any.
    pub fn root(&self) -> Option<usize> {
        if let Role::Root(root) = self.role { Some(root) } else { None }
    }
}

impl Case {
    /// The system of a statement with so many hypotheses, whose last given variables are unknowns.
    pub fn new(
        system: &System,
        hypotheses: usize,
        unknowns: usize,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let all = 0..system.variables();
        let closed: Vec<_> = all.clone().filter_map(|i| system.constant(i)).collect();
        let values = Evaluator::over(None).values(closed, budget)?;
        let undefined = || Undecided::Invalid("a constant in the statement is not defined".into());
        let mut values = values.ok_or_else(undefined)?.into_iter();
        let constants: Rc<[_]> =
            all.clone().map(|i| system.constant(i).and_then(|_| values.next())).collect();
        let is_unknown = |i| (system.given - unknowns..system.given).contains(&i);
        let is_fixed = all.map(|i| constants[i].is_some() || is_unknown(i)).collect();
        let mut case = Self { facts: Vec::new(), weights: Vec::new(), constants, is_fixed };

        let goal = system.facts.len() - 1;
        for (index, fact) in system.facts.iter().enumerate() {
            let last = fact.polynomial.iter().map(|term| term.0.len().saturating_sub(1)).max();
            let (last, defines) = (last.unwrap_or(0), index + hypotheses < goal);
            let role = match fact.condition {
                Condition::Zero if index == goal => Role::Given,
                _ if index == goal => Role::Goal,
                Condition::Nonzero => Role::Given,
                _ if defines && case.constants[last].is_some() => continue,
                Condition::Zero if defines => Role::Root(last),
                _ => Role::Given,
            };
            case.facts.push(Fact::new(Polynomial::from(&fact.polynomial), fact.condition, role));
        }
        let indices = case.roots().map(|(root, p)| i64::from(p.degree_in(root)));
        let unit = indices.fold(1, |unit, k| (unit * k).min(LARGEST_WEIGHT));
        case.weights = case.graded(&vec![unit; system.variables()], i64::MIN);
        Ok(case)
    }

    /// The negated goal, if there is one.
    pub fn goal(&self) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.role == Role::Goal)
    }

    /// The case with one more fact.
    pub fn with(&self, fact: Fact) -> Self {
        let mut case = self.clone();
        case.facts.retain(|old| fact.role != Role::Goal || old.role != Role::Goal);
        case.facts.push(fact);
        case
    }

    /// Each root, the innermost first, with its equation.
    pub fn roots(&self) -> impl Iterator<Item = (usize, &Polynomial)> {
        self.facts.iter().filter_map(|fact| Some((fact.root()?, &*fact.polynomial)))
    }

    /// The variables that occur, and are neither fixed nor roots.
    pub fn plain_variables(&self) -> Vec<usize> {
        let occurs = |&i: &usize| self.facts.iter().any(|fact| fact.polynomial.degree_in(i) > 0);
        let is_plain = |&i: &usize| !self.is_fixed[i] && self.roots().all(|root| root.0 != i);
        (0..self.is_fixed.len()).filter(is_plain).filter(occurs).collect()
    }

    /// These weights for the plain variables, and for each root the least whole weight, from `least`
    /// on, with which its power leads its equation.
    pub fn graded(&self, plain: &[i64], least: i64) -> Vec<i64> {
        let weight = |(&weight, &is_fixed)| if is_fixed { 0 } else { weight };
        let mut weights: Vec<i64> = plain.iter().zip(self.is_fixed.iter()).map(weight).collect();
        for (root, equation) in self.roots() {
            if let [radicand, between @ .., divisor] = &equation.coefficients_in(root)[..] {
                let (k, lack) = (
                    between.len() as i64 + 1,
                    radicand.degree(&weights) - divisor.degree(&weights),
                );
                weights[root] = (lack + k - 1).div_euclid(k).max(least);
            }
        }
        weights
    }

    /// Whether every fact is homogeneous under these weights.
    pub fn is_homogeneous(&self, weights: &[i64]) -> bool {
        self.facts.iter().all(|fact| fact.polynomial.is_homogeneous(weights))
    }

    /// The polynomial with the values of the constants put in.
    pub fn evaluated(&self, p: &Shared) -> Shared {
        let values = self.constants.iter().enumerate();
        values.fold(p.clone(), |p, (i, value)| match value {
            Some(value) if p.degree_in(i) > 0 => {
                p.substituted(i, &Polynomial::constant(value.clone())).into()
            }
            _ => p,
        })
    }
}
