//! Hands a relaxation to facial reduction.

use super::{Part, Relaxation, Ring, Slot};
use crate::inequality::argument::Argument;
use crate::program::constants::{Evaluator, name};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Basis, Number, Symmetric, make_primitive};
use sdpcert_engine::face::{Aim, Descent, Element, End, Pencil, Search, Stop};
use sdpcert_engine::numeric::Half;
use sdpcert_engine::undecided::Undecided;
use std::sync::Arc;

/// What became of a relaxation.
pub enum Outcome {
    Proved(Argument),
    /// There is no identity of this shape, or the point that was found did not give one.
    Infeasible,
    /// More digits might tell.
    Open,
}

impl Relaxation {
    /// Decides it, with faces of at most so many bits.
    pub fn solve(&self, ring: &Ring, bits: u64, budget: &Budget) -> Outcome {
        if let Some(argument) =
            self.diagonal(budget).and_then(|parts| self.assemble(ring, parts, None))
        {
            return Outcome::Proved(argument);
        }
        match self.point(&ring.chart.constants, bits, budget) {
            Ok(Some((point, generator))) => {
                let short = self
                    .readable(&point, budget)
                    .and_then(|parts| self.assemble(ring, parts, None));
                let argument =
                    short.or_else(|| self.assemble(ring, self.parts(&point), generator.as_ref()));
                argument.map_or(Outcome::Infeasible, Outcome::Proved)
            }
            Ok(None) => Outcome::Infeasible,
            Err(_) => Outcome::Open,
        }
    }

    /// The equation `sum λ_j = τ`, where `τ` comes after the slots.
    pub(super) fn normalisation(&self) -> Symmetric {
        let strict = (0..self.slots.len()).filter(|&i| matches!(self.slots[i], Slot::Strict(_)));
        let tau = ((self.slots.len(), self.slots.len()), Number::from(-1));
        Symmetric(strict.map(|i| ((i, i), Number::ONE)).chain([tau]).collect())
    }

    /// A point if there is one; and the generator of the constants' field, if it lies in a larger one.
    fn point(
        &self,
        constants: &[Option<Number>],
        bits: u64,
        budget: &Budget,
    ) -> Result<Option<(Symmetric, Option<Number>)>, Undecided> {
        let normalisation = self.normalisation();
        if normalisation.0.len() == 1 {
            return Ok(None);
        }
        let own = constants.iter().flatten().find_map(Number::field).map(Number::generator);
        let free: Vec<usize> = (0..self.slots.len())
            .filter(|&i| matches!(self.slots[i], Slot::Multiple(..)))
            .collect();
        Search::run(budget, bits, |search| {
            let generator = own.as_ref().map(|own| adopted(own, search)).transpose()?.flatten();
            let whole = |equation: &Symmetric| {
                let mut entries: Vec<_> = equation
                    .0
                    .iter()
                    .map(|(place, c)| (*place, embedded(c, generator.as_ref())))
                    .collect();
                make_primitive(&mut entries);
                Symmetric(entries)
            };
            let generators = self.equations.iter().chain([&normalisation]).map(whole).collect();
            let mut descent =
                Descent::new(Pencil { size: self.slots.len() + 1, generators }, &free, budget)?;
            let point = match search.descend(&mut descent, Half::Annihilator, Aim::AnyPoint)? {
                End::Interior(point) => descent.lift(point, budget)?,
                End::Point(point, _) => point,
                End::Contradiction => return Ok(None),
            };
            Ok(if let Element::Annihilator(point) = point {
                Some((point, generator))
            } else {
                None
            })
        })
    }

    /// A point's scalars and Gram matrices.
    fn parts(&self, point: &Symmetric) -> Vec<Part> {
        let scalars = (0..self.slots.len()).filter(|&i| !matches!(self.slots[i], Slot::Square(..)));
        let part = |slots: Vec<usize>| Part {
            gram: point.congruence(&Basis::units(slots.iter().copied(), self.slots.len() + 1)),
            basis: slots.into_iter().map(|i| vec![(i, Number::ONE)]).collect(),
        };
        let parts = scalars.map(|i| vec![i]).chain(self.blocks()).map(part);
        parts.filter(|part| !part.gram.0.is_empty()).collect()
    }
}

/// Makes a search's field hold the generator of another. Returns it in that field, unless they are one.
fn adopted(generator: &Number, search: &mut Search) -> Result<Option<Number>, Stop> {
    let Some(larger) = search.field().cloned() else {
        search.adopt(generator);
        return Ok(None);
    };
    let mut evaluator = Evaluator::over(Some(larger.clone()));
    let values = evaluator.values([&name(generator, &search.budget)?.into()], &search.budget)?;
    match evaluator.field {
        Some(field) if !Arc::ptr_eq(&field, &larger) => Err(Stop::LargerField(field)),
        _ => Ok(Some(values.and_then(|mut values| values.pop()).ok_or_else(Undecided::unlucky)?)),
    }
}

/// The number with this value for the generator of its field, if one is given.
pub(super) fn embedded(number: &Number, generator: Option<&Number>) -> Number {
    generator.map_or_else(|| number.clone(), |generator| number.at(generator))
}
