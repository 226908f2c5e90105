//! Hands a relaxation to the driver of semidefinite programs, for a sharp bound.

use super::{Decomposition, Relaxation};
use crate::operators::problem::Problem;
use crate::options::{Goal, Options};
use crate::program::constants::name;
use crate::prove::prove_model;
use crate::witness::Reader;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, bridge, dense};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_format::expression::Expression;
use sdpcert_format::lower::Raise;
use sdpcert_format::model::{Model, Part};
use sdpcert_format::problem::{self, Block, Constraint, Objective, Position};
use sdpcert_kernel::proof::{Claim, Evidence, Point, Proof};

/// What is wanted of the bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    /// That it is 0, with squares of the highest rank.
    Zero,
    /// That it is not negative, and positive if it can be.
    Positive,
    /// That it is the best.
    Best,
}

/// A decomposition in a field of its own.
pub struct Exact {
    /// The problem in that field.
    pub problem: Problem,
    pub decomposition: Decomposition,
    /// Whether the bound is known to be the relaxation's best.
    pub is_best: bool,
}

impl Relaxation {
    /// A decomposition as wished, if one is found. The relaxation must have no symmetries.
    pub fn solve(
        &self,
        problem: &Problem,
        wish: Wish,
        budget: &Budget,
    ) -> Result<Option<Exact>, Undecided> {
        let goal = if wish == Wish::Best { Goal::Optimum } else { Goal::Feasibility };
        let options = Options { goal, time_limit: budget.remaining(), ..Options::default() };
        budget.report(format_args!("solving {} equations exactly", self.size()));
        let proved = prove_model(&self.model(problem, wish, budget)?, &options);
        budget.check()?;
        let proof = proved.ok().and_then(|proved| proved.theorem.proof(&unlimited()).ok());
        let Some(Proof::Lemmas(claim, lemmas)) = proof.map(|lowered| lowered.proof) else {
            return Ok(None);
        };
        let found = lemmas.into_iter().find_map(|lemma| match lemma.evidence {
            Evidence::Feasible { point: Point::Matrix(x), .. }
            | Evidence::Attains { point: Point::Matrix(x), .. } => Some((
                Raise::raise(lemma.numbers.rur)?,
                Raise::raise(lemma.numbers.values)?,
                Raise::raise(x.values)?,
            )),
            _ => None,
        });
        let Some((rur, factors, x)) = found else { return Ok(None) };
        let reader = Reader::new(&rur, budget)?;
        let mut values = Vec::new();
        for (Position { block, row, column }, value) in reader.numbers(&x) {
            values.extend(
                self.entries
                    .blocks
                    .get(block)
                    .and_then(|block| block.unknown(row, column))
                    .map(|(index, _)| (index, value)),
            );
        }
        let (values, is_best) =
            (dense(&values, self.entries.orbits.len()), claim == Claim::Optimal);
        let generator = reader
            .numbers::<usize>(&factors)
            .into_iter()
            .next()
            .map_or(Number::ZERO, |first| first.1);
        let image = |c: &Number| c.at(&generator);
        let (row, constant) = &self.equations[0];
        let first = (row.iter().map(|(index, c)| (*index, image(c))).collect(), image(constant));
        let decomposition = self.decomposition(&first, &values);
        Ok(Some(Exact { problem: problem.embedded(&generator), decomposition, is_best }))
    }

    /// The program, with one part for each power of the generator of the problem's field.
    fn model(&self, problem: &Problem, wish: Wish, budget: &Budget) -> Result<Model, Undecided> {
        let mut model = Model::from(self.part(0, wish));
        if let Some(field) = problem.field() {
            let generator = Expression::from(name(&Number::generator(field), budget)?);
            let factor = |k: usize| Expression::Power(generator.clone().into(), k as u32);
            model.parts.extend(
                (1..field.degree())
                    .map(|k| Part { factor: factor(k), problem: self.part(k, wish) }),
            );
        }
        Ok(model)
    }

    /// The coefficients of one power of the generator. The bound is the last block.
    fn part(&self, power: usize, wish: Wish) -> problem::Problem {
        let coefficient = |c: &Number| {
            let all = c.polynomial().to_coefficients_asc();
            all.get(power).filter(|c| **c != 0).map(bridge::big_rational)
        };
        let entry = |(index, c): &(usize, Number)| {
            let orbit = &self.entries.orbits[*index];
            let place = Position { block: orbit.block, row: orbit.row, column: orbit.column };
            Some((place, coefficient(c)? / num_bigint::BigInt::from(orbit.size)))
        };
        let constraint = |(row, c): &(Vec<_>, Number)| Constraint {
            matrix: row.iter().filter_map(entry).collect(),
            rhs: coefficient(c).unwrap_or_default(),
        };
        let mut constraints = Vec::from_iter(self.equations.iter().map(constraint));
        let mut blocks =
            Vec::from_iter(self.entries.blocks.iter().map(|block| Block::Psd(block.words.len())));
        let place = Position { block: blocks.len(), row: 0, column: 0 };
        let bound = Vec::from_iter(
            coefficient(&Number::ONE).filter(|_| wish != Wish::Zero).map(|one| (place, one)),
        );
        blocks.push(if wish == Wish::Best { Block::Free(1) } else { Block::Nonnegative(1) });
        constraints[0].matrix.extend(bound.clone());
        let matrix = if wish == Wish::Best { bound } else { Vec::new() };
        problem::Problem {
            blocks,
            objective: Objective { matrix, ..Objective::default() },
            constraints,
        }
    }
}
