//! Steps 4 and 5 of the paper's algorithm, once the kernel is known exactly: the equations are then
//! linear. The unknowns outside the pivots `J` are fixed to short dyadic values near the numerical
//! ones, and the rest are solved for.

use super::{Element, Pencil};
use crate::budget::{Budget, OutOfTime};
use crate::exact::{
    Basis, Number, Subspace, Symmetric, System, Vector, components, dense, doubles,
};
use crate::numeric::Definite;
use malachite::base::num::arithmetic::traits::{DivRound, IsPowerOf2, ShlRound};
use malachite::base::num::basic::traits::Zero;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};
use rayon::prelude::*;

/// The pivots may magnify the rounding errors. By how much is measured, and these bits are added.
const SPARE_BITS: u64 = 6;
/// If more bits bring the solution less than this many closer, the target itself is too far off.
const LEAST_GAIN: i64 = 2;

/// What is asked of an exact element.
pub struct Rounding<'a> {
    pencil: &'a Pencil,
    /// The element's range must lie in this subspace.
    range: Subspace,
    /// The free indices of the range on which it must be positive definite.
    definite: Vec<usize>,
    /// The least number of leading bits to keep.
    bits: u64,
}

/// Whole numbers that nearly solve a system, and for each the exponent that it is measured against.
struct Targets<'a> {
    values: Vec<&'a Integer>,
    weights: Vec<i64>,
}

impl<'a> Rounding<'a> {
    /// Asks for a positive definite element.
    pub fn interior(pencil: &'a Pencil) -> Self {
        Self::onto(pencil, Subspace::coordinate((0..pencil.size).collect(), pencil.size))
    }

    /// Asks for a PSD element with exactly this range.
    pub fn onto(pencil: &'a Pencil, range: Subspace) -> Self {
        Self { pencil, definite: range.free.clone(), range, bits: 0 }
    }

    /// Lets the diagonal entries at these indices have any sign.
    pub fn except(mut self, indices: &[usize]) -> Self {
        self.definite.retain(|i| indices.binary_search(i).is_err());
        self
    }

    /// Keeps at least this many leading bits.
    pub fn keeping(self, bits: u64) -> Self {
        Self { bits, ..self }
    }

    /// An exact element near one with whole entries that was computed with this precision.
    pub fn near(
        &self,
        target: &Element,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Element>, OutOfTime> {
        let matrix = self.pencil.matrix(target);
        let definite = Definite::new(&matrix, &self.definite, &Number::ONE, precision, budget)?;
        let Some(thinness) = definite.map(|definite| definite.thinness()) else { return Ok(None) };
        let bits = self.bits.max(thinness + 2);
        let halves = self.half_exponents(&matrix);
        let found = match target {
            Element::Annihilator(x) => self.annihilator(x, &halves, bits, budget)?,
            Element::Span(y) => self.span(y, &halves, bits, budget)?,
        };
        Ok(found.map(Element::primitive))
    }

    /// For each index, the exponent of the diagonal entry's square root. Entry `(i, j)` is measured
    /// against the product of two of these. Where the diagonal says nothing, the largest serves.
    fn half_exponents(&self, matrix: &Symmetric) -> Vec<i64> {
        let exponent = |i: usize| {
            self.range.free.binary_search(&i).ok()?;
            matrix.get(i, i).map(|entry| entry.split().1 >> 1)
        };
        let largest = (0..self.pencil.size).filter_map(exponent).max().unwrap_or(0);
        (0..self.pencil.size).map(|i| exponent(i).unwrap_or(largest)).collect()
    }

    /// `X = U Z Uᵀ`, where `U` spans the range and `Z` is `X` on the free indices.
    fn annihilator(
        &self,
        x: &Symmetric,
        halves: &[i64],
        bits: u64,
        budget: &Budget,
    ) -> Result<Option<Element>, OutOfTime> {
        let (free, size) = (&self.range.free, self.pencil.size);
        let basis = (free.len() < size).then(|| self.range.whole().0);
        let restricted = basis.as_ref().map(|basis| {
            let restrict = |g: &Symmetric| budget.check().map(|()| g.congruence(basis));
            self.pencil.generators.par_iter().map(restrict).collect::<Result<Vec<_>, _>>()
        });
        let restricted = restricted.transpose()?;
        let generators = restricted.as_ref().unwrap_or(&self.pencil.generators);
        let z = basis.as_ref().map(|_| x.congruence(&Basis::units(free.iter().copied(), size)));
        let z = z.as_ref().unwrap_or(x);

        let unknowns = Unknowns::new(generators.iter().chain([z]), free.len());
        let rows = generators
            .iter()
            .map(|g| g.functional().map(|(place, value)| (unknowns.index(place), value)).collect());
        let targets = Targets::new(
            z.0.iter().map(|(place, value)| (unknowns.index(*place), value)),
            unknowns.places.iter().map(|&(a, b)| halves[free[a]] + halves[free[b]]).collect(),
        );
        let definite: Vec<usize> =
            self.definite.iter().map(|i| free.partition_point(|j| j < i)).collect();
        let matrix = |values: &Vector| {
            Symmetric(
                values.iter().map(|(u, value)| (unknowns.places[*u], value.clone())).collect(),
            )
        };
        let z = targets.solve(rows.collect(), bits, &definite, matrix, budget)?.map(|(_, z)| z);
        Ok(z.map(|z| {
            Element::Annihilator(basis.map(|basis| z.congruence(&basis.transpose())).unwrap_or(z))
        }))
    }

    /// `S W = 0`, where `W` spans the complement of the range.
    fn span(
        &self,
        y: &Vector,
        halves: &[i64],
        bits: u64,
        budget: &Budget,
    ) -> Result<Option<Element>, OutOfTime> {
        let generators = &self.pencil.generators;
        let (_, rows) = self.pencil.vanishing(&self.range.complement().whole().0, budget)?;
        let weight = |g: &Symmetric| {
            let weights =
                g.0.iter().map(|((i, j), value)| halves[*i] + halves[*j] - value.split().1);
            weights.min().unwrap_or(0)
        };
        let targets = Targets::new(
            y.iter().map(|(k, value)| (*k, value)),
            generators.iter().map(weight).collect(),
        );
        let matrix = |y: &Vector| Symmetric::combination(y, generators);
        let found = targets.solve(rows, bits + 1, &self.definite, matrix, budget)?;
        Ok(found.map(|(y, _)| Element::Span(y)))
    }
}

impl<'a> Targets<'a> {
    /// The targets with these nonzero whole values.
    fn new(entries: impl Iterator<Item = (usize, &'a Number)>, weights: Vec<i64>) -> Self {
        const ZERO: &Integer = &Integer::ZERO;
        let mut values = vec![ZERO; weights.len()];
        for (u, value) in entries {
            if let Number::Integer(value) = value {
                values[u] = value;
            }
        }
        Self { values, weights }
    }

    /// The first solution whose matrix is positive definite on the indices, with that matrix.
    fn solve(
        &self,
        rows: Vec<Vector>,
        bits: u64,
        definite: &[usize],
        matrix: impl Fn(&Vector) -> Symmetric,
        budget: &Budget,
    ) -> Result<Option<(Vector, Symmetric)>, OutOfTime> {
        let (last, leeway) = (self.values.len().saturating_sub(1), bits.saturating_sub(SPARE_BITS));
        let system = System::weighted(rows, &self.weights, last, leeway, budget)?;
        let (mut kept, mut closest) = (bits as i64, i64::MAX);
        loop {
            let (assignment, scale) = self.rounded(&system, kept);
            let Some(solution) = system.complete(vec![assignment], budget)?.pop() else {
                return Ok(None);
            };
            let matrix = matrix(&solution.values);
            if Definite::new(&matrix, definite, &Number::ONE, 2 * bits + 32, budget)?.is_some() {
                return Ok(Some((solution.values, matrix)));
            }
            let scale = scale * Rational::from(solution.scale);
            let Some(distance) = self.distance(&system, &solution.values, scale) else {
                return Ok(None);
            };
            if distance + LEAST_GAIN > std::mem::replace(&mut closest, distance) {
                return Ok(None);
            }
            kept += (distance + bits as i64).max(0) + SPARE_BITS as i64;
        }
    }

    /// The exponent of the greatest distance of a pivot from its target, against its weight, for a
    /// solution that is near `scale` times the targets. Nothing if there is no distance.
    fn distance(&self, system: &System, solution: &Vector, scale: Rational) -> Option<i64> {
        let [numerator, denominator] =
            <[_; 2]>::from(scale.into_numerator_and_denominator()).map(Integer::from);
        let unit = Number::from(numerator.clone()).split().1;
        let (solution, denominator) = (dense(solution, self.values.len()), denominator.into());
        let distance = |u: usize| {
            let error = &(&solution[u] * &denominator) - &(self.values[u] * &numerator).into();
            (!error.is_zero()).then(|| error.split().1 - unit - self.weights[u])
        };
        (0..solution.len()).filter(|&u| !system.is_free(u)).filter_map(distance).max()
    }

    /// The free unknowns to `bits` below their weights, after a common scaling that makes the last
    /// of them a power of two. That one is `τ` wherever there is a `τ`. Also returns that scaling.
    fn rounded(&self, system: &System, bits: i64) -> (Vector, Rational) {
        let size = |u: usize| doubles::split(self.values[u]).1;
        let unit = system
            .free()
            .filter(|&u| *self.values[u] != 0 && size(u) + 2 >= self.weights[u])
            .last();
        let (divisor, shift) = unit
            .map_or((Integer::from(1), 0), |u| (self.values[u].unsigned_abs_ref().into(), size(u)));
        let lowest = system.free().map(|u| self.weights[u]).min().unwrap_or(0);
        let is_shift = divisor.unsigned_abs_ref().is_power_of_2();
        let round = |u: usize| {
            let up = shift + bits - self.weights[u];
            let (short, _) = if is_shift {
                self.values[u].shl_round(up - shift, RoundingMode::Nearest)
            } else {
                (self.values[u] << up).div_round(&divisor, RoundingMode::Nearest)
            };
            (short != 0).then(|| (u, Number::from(short << (self.weights[u] - lowest))))
        };
        let scale = Rational::from_integers(1.into(), divisor.clone()) << (shift + bits - lowest);
        (system.free().filter_map(round).collect(), scale)
    }
}

/// The upper triangles of the finest blocks that hold some matrices, numbered row by row.
struct Unknowns {
    places: Vec<(usize, usize)>,
    /// For each index, the number of its diagonal entry and its place in its block.
    rows: Vec<(usize, usize)>,
}

impl Unknowns {
    fn new<'a>(matrices: impl Iterator<Item = &'a Symmetric>, size: usize) -> Self {
        let blocks = components(matrices.flat_map(Symmetric::places), size);
        let mut tails: Vec<(usize, &[usize])> = vec![(0, &[]); size];
        for block in &blocks {
            (0..block.len()).for_each(|place| tails[block[place]] = (place, &block[place..]));
        }
        let mut done = Self { places: Vec::new(), rows: Vec::new() };
        for (i, (place, tail)) in tails.into_iter().enumerate() {
            done.rows.push((done.places.len(), place));
            done.places.extend(tail.iter().map(|&j| (i, j)));
        }
        done
    }

    fn index(&self, (i, j): (usize, usize)) -> usize {
        self.rows[i].0 + self.rows[j].1 - self.rows[i].1
    }
}
