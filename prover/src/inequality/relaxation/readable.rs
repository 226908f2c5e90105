//! Looks for the proof that a textbook would give: few squares, of short polynomials.
//!
//! A point of maximum rank shows the polynomials that may be squared. Among those, the short ones make
//! a linear program, whose vertices have no more squares than there are equations.

use super::range::Range;
use super::{Part, Relaxation, Slot};
use crate::inequality::simplex;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Basis, Number, Symmetric, Vector, combine};
use std::collections::HashMap;

/// With more equations or slots than these, no proof is short enough to be read.
const MOST_EQUATIONS: usize = 45;
const MOST_SLOTS: usize = 70;
/// The same holds if a coefficient of an equation has more bits than this.
const MOST_BITS: u64 = 24;
/// With more equations than this, the dense simplex method is slower than the semidefinite program.
const MOST_FOR_SIMPLEX: usize = 150;

impl Relaxation {
    /// Single squares that solve the equations, if short ones do.
    pub(super) fn readable(&self, point: &Symmetric, budget: &Budget) -> Option<Vec<Part>> {
        let is_short =
            |equation: &Symmetric| equation.0.iter().all(|entry| entry.1.height() <= MOST_BITS);
        if self.equations.len() > MOST_EQUATIONS
            || self.slots.len() > MOST_SLOTS
            || !self.equations.iter().all(is_short)
        {
            return None;
        }
        let mut ranges = Vec::new();
        for slots in self.blocks() {
            let gram = point.congruence(&Basis::units(slots.iter().copied(), self.slots.len() + 1));
            ranges.push((Range::new(&gram, slots.len(), budget)?, slots));
        }
        let solve = |ranges: &[(Range, Vec<usize>)]| {
            let vectors = ranges.iter().flat_map(|(range, slots)| {
                let placed =
                    |vector: Vector| vector.into_iter().map(|(i, c)| (slots[i], c)).collect();
                range.short_vectors().into_iter().map(placed)
            });
            self.by_squares_of(vectors.collect(), budget)
        };
        solve(&ranges).or_else(|| {
            let changes = ranges.iter_mut().filter_map(|(range, _)| range.adapt());
            (changes.count() > 0).then(|| solve(&ranges))?
        })
    }

    /// A solution that squares only monomials, if there is one.
    pub(super) fn diagonal(&self, budget: &Budget) -> Option<Vec<Part>> {
        let units = self.blocks().into_iter().flatten().map(|i| vec![(i, Number::ONE)]);
        (self.equations.len() <= MOST_FOR_SIMPLEX)
            .then(|| self.by_squares_of(units.collect(), budget))?
    }

    fn by_squares_of(&self, vectors: Vec<Vector>, budget: &Budget) -> Option<Vec<Part>> {
        let mut choices: Vec<(i64, Vector)> =
            vectors.into_iter().map(|vector| (1, vector)).collect();
        for (i, slot) in self.slots.iter().enumerate() {
            let signs: &[i64] = match slot {
                Slot::Strict(_) => &[1],
                Slot::Multiple(..) => &[1, -1],
                Slot::Square(..) => &[],
            };
            choices.extend(signs.iter().map(|&sign| (sign, vec![(i, Number::ONE)])));
        }
        let has_sums = choices.iter().any(|choice| choice.1.len() > 1);
        let mut shares = HashMap::<(usize, usize), Vector>::new();
        for (row, equation) in self.equations.iter().chain([&self.normalisation()]).enumerate() {
            equation
                .functional()
                .filter(|((i, j), _)| i == j || has_sums)
                .for_each(|(place, value)| shares.entry(place).or_default().push((row, value)));
        }
        let column = |(sign, vector): &(i64, Vector)| {
            let mut column = Vec::new();
            for (k, (i, a)) in vector.iter().enumerate() {
                for (j, b) in &vector[k..] {
                    let factor = &(a * b) * &(*sign).into();
                    column.extend(
                        shares
                            .get(&(*i, *j))
                            .into_iter()
                            .flatten()
                            .map(|(row, share)| (*row, share * &factor)),
                    );
                }
            }
            combine(column)
        };
        let columns: Vec<Vector> = choices.iter().map(column).collect();
        let costs: Vec<f64> = choices.iter().map(|(_, vector)| self.length(vector)).collect();
        let found = simplex::combination(
            &columns,
            &costs,
            &vec![(self.equations.len(), Number::ONE)],
            budget,
        )?;
        Some(
            found
                .iter()
                .map(|(k, value)| {
                    Part::single(value * &choices[*k].0.into(), choices[*k].1.clone())
                })
                .collect(),
        )
    }

    /// How much there is to read in the square of a vector.
    fn length(&self, vector: &Vector) -> f64 {
        let factors = match &self.slots[vector[0].0] {
            Slot::Square(block, _) => self.weights[*block].len(),
            _ => 0,
        };
        (factors + vector.iter().map(|entry| entry.1.height() as usize).sum::<usize>()) as f64
    }
}
