//! Lower bounds on a polynomial in many variables, of which few meet: by sums of squares in small blocks.
//!
//! `pattern` chooses the blocks, `equations` compares coefficients, and `solve` finds the numbers.

mod cliques;
mod equations;
mod pattern;
mod solve;

pub use solve::Relaxation;

use super::scene::Scene;
use super::summand::{Known, Summand, Triangle};
use super::terms::{Terms, UNIT};
use equations::Equations;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use pattern::{Block, Patterns};
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;

/// An equation is loosened by 2 to the minus this, relatively, on either side. That gives the dual an
/// interior, and costs less than the finest tolerance that doubles reach.
const LOOSENING_BITS: u32 = 30;
/// A relaxation is of no use if its bound is below a known value by more than that value, and more
/// than the sum of the objective's coefficients over this.
const FLOOR_DIVISOR: u32 = 16;

/// To minimise a polynomial where some others are not negative.
pub struct Problem {
    objective: Terms,
    constraints: Vec<Known>,
}

/// The objective as a number plus some forms, each alone or times a constraint.
pub struct Decomposition {
    pub bound: Rational,
    forms: Vec<(Block, Triangle)>,
}

impl Problem {
    /// The constraints are the same in each scene of the same hypotheses and names.
    pub fn new(objective: Terms, scene: &mut Scene) -> Option<Self> {
        let of_names = scene.names.iter().flat_map(|(variable, name)| {
            [&name.equation].into_iter().chain(scene.signs.get(variable))
        });
        let facts: Vec<Known> = scene.hypotheses.iter().chain(of_names).cloned().collect();
        // The bounds on a variable from either side, whose product keeps its square small.
        let (mut constraints, mut ends) =
            (Vec::new(), BTreeMap::<usize, [Option<Known>; 2]>::new());
        for fact in facts.into_iter().filter(|fact| fact.p.degree() > 0) {
            if fact.condition == Condition::Zero {
                let slack = fact.p.0.values().map(Abs::abs).max()? >> LOOSENING_BITS;
                for side in [1, -1] {
                    let summands = vec![fact.by(side), Summand::number(slack.clone())];
                    constraints.push(scene.ledger.sum(summands)?);
                }
            } else if fact.condition.is_signed() {
                if let [variable] = Vec::from_iter(fact.p.variables())[..]
                    && fact.p.degree() == 1
                {
                    let side = usize::from(*fact.p.0.last_key_value()?.1 > 0);
                    ends.entry(variable).or_default()[side] = Some(fact.clone());
                }
                constraints.push(fact);
            }
        }
        for ends in ends.into_values() {
            if let [Some(upper), Some(lower)] = ends {
                constraints.push(scene.ledger.sum(vec![upper.by(1).times(&lower)])?);
            }
        }
        Some(Self { objective, constraints })
    }

    fn polynomials(&self) -> impl Iterator<Item = &Terms> {
        self.constraints.iter().map(|fact| &*fact.p).chain([&self.objective])
    }

    /// Ever larger relaxations, for bounds that are not far below a value.
    pub fn relaxations(&self, value: Option<Rational>) -> impl Iterator<Item = Relaxation<'_>> {
        let size: Rational = self.objective.0.values().map(Abs::abs).sum();
        let floor = match value {
            Some(value) => &value - (&value).abs().max(size / Rational::from(FLOOR_DIVISOR)),
            None => self.objective.coefficient(&UNIT) - size * Rational::from(FLOOR_DIVISOR),
        };
        let equations = Patterns::all(self).filter_map(|blocks| Equations::new(self, blocks));
        equations.map_while(move |equations| Relaxation::new(self, equations, &floor))
    }

    /// That the objective meets a condition, if it is the same as another but for its constant, and
    /// the decomposition of that one leaves enough.
    pub fn prove(
        &self,
        decomposition: &Decomposition,
        condition: Condition,
        scene: &mut Scene,
    ) -> Option<Known> {
        let forms = decomposition.forms.iter().map(|(Block { constraint, basis }, gram)| {
            Summand::Form(
                constraint.map(|k| self.constraints[k].clone()),
                basis.clone(),
                gram.clone(),
            )
        });
        let mut summands: Vec<_> = forms.collect();
        let slack = &self.objective - &summands.iter().map(Summand::value).sum();
        summands.push(Summand::number(slack.as_constant().filter(|slack| *slack >= 0)?));
        scene.ledger.by_contradiction(self.objective.clone(), condition, |denial| {
            condition.is_signed().then(|| [vec![denial.by(1)], summands].concat())
        })
    }
}
