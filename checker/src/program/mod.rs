//! Proves claims about semidefinite programs.
//!
//! `point` and `steps` are the convex geometry. `claim` makes the claims of version 1 from them;
//! `lemma` makes the facts of version 2, which `summary` adds up. This file applies the data.

pub mod claim;
pub mod lemma;
pub mod point;
mod steps;
pub mod summary;

use crate::arithmetic::field::{Array, Field, Fraction};
use crate::arithmetic::linear;
use crate::rejection::{Place, Result, within};
use crate::system;
use sdpcert_format::certificate::Values;
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Entries, Position, Problem, Side};

/// A valid problem whose data are numbers of one field.
pub struct Program<'a> {
    /// The shape, and the rational part of the data.
    pub problem: &'a Problem,
    /// The rest of the data: problems of the same shape, each with its factor.
    parts: Vec<(Fraction, &'a Problem)>,
    strict: &'a [(Side, usize)],
    pub field: &'a Field<'a>,
}

/// The side that maximises the reported value, and the side that minimises it.
///
/// By weak duality, no value on the first exceeds any value on the second.
pub fn sides(problem: &Problem) -> (Side, Side) {
    let maximising = problem.objective.maximising();
    (maximising, maximising.other())
}

impl<'a> Program<'a> {
    /// A problem with rational data, and no strict block.
    pub fn rational(problem: &'a Problem, field: &'a Field) -> Self {
        Self { problem, parts: Vec::new(), strict: &[], field }
    }

    /// Proves that the constants start with the factors of a valid model's parts.
    ///
    /// The system that defines them has no other solution.
    pub fn embed(model: &'a Model, constants: &Values<usize>, field: &'a Field) -> Result<Self> {
        let budget = field.budget();
        let constants = within(Place::Part("constants"), || {
            let system = system::derive(budget, |work| model.constants(work))?;
            system::solution(&system, constants, field)
        })?;
        let parts = model.parts.iter().enumerate();
        let parts = parts.map(|(i, part)| Ok((constants.number(&i, budget)?, &part.problem)));
        let parts = parts.collect::<Result<_>>()?;
        Ok(Self { problem: &model.problem, parts, strict: &model.strict, field })
    }

    /// The blocks that must be definite on a side.
    fn strict_blocks(&self, side: Side) -> impl Iterator<Item = usize> {
        self.strict.iter().filter(move |strict| strict.0 == side).map(|strict| strict.1)
    }

    /// A number that is linear in the data, given how to compute it from rational data.
    fn linear(&self, of: impl Fn(&Problem) -> Result<Fraction>) -> Result<Fraction> {
        self.parts.iter().try_fold(of(self.problem)?, |sum, (factor, part)| {
            self.field.add_product(&sum, factor, &of(part)?)
        })
    }

    /// `sum y_k A_k - C`, where `c` picks `C` from each part of the data.
    fn combination(
        &self,
        y: &Array<usize>,
        c: impl Fn(&Problem) -> &Entries,
    ) -> Result<Array<'static, Position>> {
        let of = |part| linear::combination(part, y, c(part), self.field.budget());
        self.parts.iter().try_fold(of(self.problem)?, |sum, (factor, part)| {
            self.field.add_multiple(&sum, factor, &of(part)?)
        })
    }
}
