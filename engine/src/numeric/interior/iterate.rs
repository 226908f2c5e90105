//! The points and directions of an interior-point method.

use super::operator::Operator;
use crate::numeric::dense::blocks::{Blocks, inner, sum};
use crate::numeric::dense::boundary::Interior;
use crate::numeric::{Matrix, Real, add_multiple};
use malachite::Integer;

/// A point or a direction.
#[derive(Clone)]
pub struct Triple<T> {
    pub x: Blocks<T>,
    pub s: Blocks<T>,
    pub y: Vec<T>,
}

impl<T> Triple<T> {
    /// Applies a function to every number.
    pub fn map<U>(&self, function: impl Fn(&T) -> U) -> Triple<U> {
        let blocks = |blocks: &Blocks<T>| blocks.iter().map(|block| block.map(&function)).collect();
        Triple { x: blocks(&self.x), s: blocks(&self.s), y: self.y.iter().map(&function).collect() }
    }

    /// Every number.
    pub fn numbers(&self) -> impl Iterator<Item = &T> {
        self.x.iter().chain(&self.s).flat_map(Matrix::entries).chain(&self.y)
    }

    /// Every number, in the same order.
    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.x.iter_mut().chain(&mut self.s).flat_map(Matrix::entries_mut).chain(&mut self.y)
    }

    /// The point without its last block, which an optimisation holds fixed.
    pub fn without_last_block(mut self) -> Self {
        self.x.pop();
        self.s.pop();
        self
    }
}

impl Triple<Integer> {
    /// Subtracts `2^exponent` times the symmetric part of a change from the first blocks of `X`.
    pub fn subtract_from_x<T: Real>(&mut self, change: Blocks<T>, exponent: i64) {
        for (x, mut change) in self.x.iter_mut().zip(change) {
            change.symmetrise();
            for (x, change) in x.entries_mut().iter_mut().zip(change.entries()) {
                *x -= short(*change, exponent);
            }
        }
    }
}

impl<T: Real> Triple<T> {
    /// The point reached by going `lengths.0` along the direction in `X`, and `lengths.1` in the rest.
    pub fn moved(&self, direction: &Self, lengths: (f64, f64)) -> Self {
        let (first, second) = (T::from_f64(lengths.0), T::from_f64(lengths.1));
        let mut y = self.y.clone();
        add_multiple(&mut y, second, &direction.y);
        Self {
            x: sum(self.x.clone(), first, &direction.x),
            s: sum(self.s.clone(), second, &direction.s),
            y,
        }
    }

    /// `μ` at the point that [`Self::moved`] would give.
    pub fn gap_after(&self, direction: &Self, lengths: (f64, f64)) -> T {
        let (first, second) = (T::from_f64(lengths.0), T::from_f64(lengths.1));
        let with = |x: &Blocks<T>| inner(x, &self.s) + second * inner(x, &direction.s);
        (with(&self.x) + first * with(&direction.x)) / self.rows()
    }

    fn rows(&self) -> T {
        T::from_f64(self.x.iter().map(Matrix::rows).sum::<usize>() as f64)
    }

    /// `μ`: the mean eigenvalue of `X S`.
    pub fn gap(&self) -> T {
        inner(&self.x, &self.s) / self.rows()
    }
}

/// A change of about unit size times `2^exponent`, without the bits below its rounding errors.
pub fn short<T: Real>(change: T, exponent: i64) -> Integer {
    let kept = exponent.min(T::PRECISION as i64 + 16);
    change.to_fixed(kept) << (exponent - kept)
}

/// A point whose `X` and `S` are positive definite.
pub struct Iterate<T> {
    pub point: Triple<T>,
    x: Vec<Interior<T>>,
    s: Vec<Interior<T>>,
}

impl<T: Real> Iterate<T> {
    /// Fails unless both matrices are numerically positive definite.
    pub fn new(point: Triple<T>) -> Option<Self> {
        let factor =
            |blocks: &Blocks<T>| blocks.iter().map(Interior::new).collect::<Option<Vec<_>>>();
        Some(Self { x: factor(&point.x)?, s: factor(&point.s)?, point })
    }

    /// The point `X = x I`, `S = s I`, `y = 0`, for positive `x` and `s`.
    pub fn scalar(operator: &Operator<T>, x: f64, s: f64) -> Self {
        let sizes = || operator.blocks.iter().map(|block| block.size);
        let blocks = |value: f64| sizes().map(|n| Matrix::scalar(n, T::from_f64(value))).collect();
        let factors = |value: f64| sizes().map(|n| Interior::scalar(n, value)).collect();
        let point = Triple { x: blocks(x), s: blocks(s), y: vec![T::ZERO; operator.count] };
        Self { point, x: factors(x), s: factors(s) }
    }

    /// `S⁻¹`.
    pub fn s_inverse(&self) -> Blocks<T> {
        self.s.iter().map(Interior::inverse).collect()
    }

    /// How far `X` and `S` can go in the direction.
    pub fn reach(&self, direction: &Triple<T>) -> (f64, f64) {
        let reach = |blocks: &[Interior<T>], direction: &Blocks<T>| {
            let rates =
                blocks.iter().zip(direction).map(|(block, direction)| -block.least_rate(direction));
            // A direction that never leaves the cone gets a long but finite reach.
            rates.fold(1e-9, f64::max).recip()
        };
        (reach(&self.x, &direction.x), reach(&self.s, &direction.s))
    }
}
