//! A model in the numbers of one search's field.

use crate::program::constants::Evaluator;
use crate::program::{Point, Program};
use crate::witness::Lemmas;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Subspace};
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::model::Model;
use sdpcert_format::problem::Side;
use sdpcert_format::semialgebraic::Work;
use std::sync::Arc;

/// A search that starts again in a larger field makes its instance anew.
pub struct Instance<'a> {
    /// The model.
    pub model: &'a Model,
    /// Its data.
    pub program: Program,
    /// The values of the further expressions.
    pub further: Vec<Number>,
    constants: Vec<Number>,
    budget: Budget,
}

impl<'a> Instance<'a> {
    /// Evaluates the model's constants, and further ones, in the search's field or a larger one.
    pub fn new(
        search: &mut Search,
        model: &'a Model,
        further: &[&Expression],
    ) -> Result<Self, Stop> {
        let system = model.constants(&mut Work::default());
        let system = system.map_err(|cause| Undecided::Invalid(cause.to_string()))?;
        let factors = model.parts.iter().map(|part| &part.factor);
        let expressions = factors.chain(&system.auxiliaries).chain(further.iter().copied());
        let mut evaluator = Evaluator::over(search.field().cloned());
        let mut constants = evaluator.values(expressions, &search.budget)?.ok_or_else(undefined)?;
        match (search.field(), evaluator.field) {
            (Some(old), Some(new)) if !Arc::ptr_eq(old, &new) => {
                return Err(Stop::LargerField(new));
            }
            (_, field) => field.iter().for_each(|field| search.adopt(&Number::generator(field))),
        }
        let further = constants.split_off(system.variables());
        let mut program = Program::new(&model.problem);
        for (factor, part) in constants.iter().zip(&model.parts) {
            program.add(factor, &Program::new(&part.problem));
        }
        Ok(Self { model, program, further, constants, budget: search.budget.extended() })
    }

    /// Writes lemmas about it.
    pub fn lemmas(&self) -> Lemmas<'_> {
        Lemmas { program: &self.program, constants: &self.constants, budget: self.budget.clone() }
    }

    /// What a search on a side must aim at, to find a point that is admitted if any is.
    pub fn aim(&self, side: Side) -> Aim {
        if self.model.strict_blocks(side).next().is_some() {
            Aim::MaximumRank
        } else {
            Aim::AnyPoint
        }
    }

    /// Whether a PSD point is definite in the strict blocks of its side.
    pub fn admits(&self, point: &Point) -> Result<bool, Undecided> {
        let strict: Vec<usize> = self.model.strict_blocks(point.side()).collect();
        if strict.is_empty() {
            return Ok(true);
        }
        let blocks: Vec<_> = self.program.split(&self.program.matrix_at(point)).collect();
        for block in strict {
            let size = self.model.problem.blocks[block].size();
            if !Subspace::kernel(&blocks[block], size, &self.budget)?.free.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn undefined() -> Undecided {
    Undecided::Invalid(
        "a constant is not defined: it divides by zero, takes an even root of a negative number, \
         or names a root by an interval that does not hold exactly one"
            .into(),
    )
}
