//! The points and directions of an interior-point method.

use super::factored::Factored;
use super::operator::{Block, Operator};
use crate::numeric::dense::blocks::{Blocks, inner, sum};
use crate::numeric::dense::matrix::worth_sharing;
use crate::numeric::{Cholesky, Matrix, Real, add_multiple};
use crate::threads::join;
use malachite::Integer;

/// Up to this size, a factorisation tells sooner than Lanczos's method that a block is not in the way.
const MOST_SCREENED: usize = 48;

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

    /// The numbers of `X` and `y`, which determine the rest.
    pub fn unknowns(&self) -> impl Iterator<Item = &T> {
        self.x.iter().flat_map(Matrix::entries).chain(&self.y)
    }

    /// The same, in the same order.
    pub fn unknowns_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.x.iter_mut().flat_map(Matrix::entries_mut).chain(&mut self.y)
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
        let (x, s) = join(
            is_large(&self.x, 1),
            || sum(self.x.clone(), first, &direction.x),
            || sum(self.s.clone(), second, &direction.s),
        );
        Self { x, s, y }
    }

    /// `μ` at the point that [`Self::moved`] would give.
    pub fn gap_after(&self, direction: &Self, lengths: (f64, f64)) -> T {
        let (first, second) = (T::from_f64(lengths.0), T::from_f64(lengths.1));
        let with = |x: &Blocks<T>| inner(x, &self.s) + second * inner(x, &direction.s);
        let (own, change) = join(is_large(&self.x, 1), || with(&self.x), || with(&direction.x));
        (own + first * change) / self.rows()
    }

    /// The size of all blocks together.
    pub fn rows(&self) -> T {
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

/// Whether so many passes over the blocks are worth a second thread.
fn is_large<T: Real>(blocks: &Blocks<T>, passes: usize) -> bool {
    // Besides its entries, a block costs about this many multiplications.
    const OVERHEAD: usize = 32;
    let work: usize = blocks.iter().map(|block| block.entries().len() + OVERHEAD).sum();
    worth_sharing::<T>(4 * passes * work)
}

/// A point whose `X` and `S` are positive definite.
pub struct Iterate<T> {
    pub point: Triple<T>,
    /// `μ`.
    pub gap: T,
    x: Vec<Factored<T>>,
    s: Vec<Factored<T>>,
}

impl<T: Real> Iterate<T> {
    /// Fails unless both matrices are numerically positive definite.
    pub fn new(point: Triple<T>, operator: &Operator<T>) -> Option<Self> {
        let fills = operator.blocks.iter().map(|block| block.fill.as_ref());
        let (x, (s, gap)): (Option<_>, (Option<_>, _)) = join(
            is_large(&point.x, 8),
            || point.x.iter().map(|x| Factored::new(x, None)).collect(),
            || {
                (
                    point.s.iter().zip(fills).map(|(s, fill)| Factored::new(s, fill)).collect(),
                    point.gap(),
                )
            },
        );
        Some(Self { x: x?, s: s?, gap, point })
    }

    /// The point `X = S = ρ I`, `y = 0`, for a positive `ρ`.
    pub fn scalar(operator: &Operator<T>, rho: f64) -> Self {
        let rho = T::from_f64(rho);
        let root = |size: usize| Matrix::scalar(size, rho * rho.inverse_sqrt());
        let dense = |size: usize| Factored::Dense(Cholesky::from_factor(root(size)));
        let x: Blocks<T> =
            operator.blocks.iter().map(|block| Matrix::scalar(block.size, rho)).collect();
        let sparse = |(s, block): (&Matrix<T>, &Block<T>)| {
            let factor = block.fill.as_ref().and_then(|fill| Factored::new(s, Some(fill)));
            factor.unwrap_or_else(|| dense(block.size))
        };
        Self {
            x: x.iter().map(|x| dense(x.rows())).collect(),
            s: x.iter().zip(&operator.blocks).map(sparse).collect(),
            gap: rho * rho,
            point: Triple { s: x.clone(), x, y: vec![T::ZERO; operator.count] },
        }
    }

    /// `S⁻¹`.
    pub fn s_inverse(&self) -> Blocks<T> {
        self.s.iter().zip(&self.point.s).map(|(factor, s)| factor.inverse(s.rows())).collect()
    }

    /// `M S⁻¹`, given `S⁻¹`.
    pub fn over_s(&self, m: Blocks<T>, s_inverse: &Blocks<T>) -> Blocks<T> {
        let blocks = self.s.iter().zip(m).zip(s_inverse);
        blocks.map(|((factor, m), inverse)| factor.divide(&m, inverse)).collect()
    }

    /// How far `X` and `S` can go in the direction.
    pub fn reach(&self, direction: &Triple<T>) -> (f64, f64) {
        join(
            is_large(&direction.x, 24),
            || reach(&self.point.x, &self.x, &direction.x),
            || reach(&self.point.s, &self.s, &direction.s),
        )
    }
}

fn reach<T: Real>(blocks: &Blocks<T>, factors: &[Factored<T>], direction: &Blocks<T>) -> f64 {
    // A direction that never leaves the cone gets a long but finite reach.
    const LEAST_RATE: f64 = 1e-9;
    let mut rate = LEAST_RATE;
    for ((block, factor), direction) in blocks.iter().zip(factors).zip(direction) {
        let stays_inside = || {
            let mut moved = direction.clone();
            moved.add(T::from_f64(rate), block);
            T::cholesky(moved).is_some()
        };
        if block.rows() == 1 {
            rate = rate.max(-(direction[(0, 0)] / block[(0, 0)]).to_f64());
        } else if rate == LEAST_RATE || block.rows() > MOST_SCREENED || !stays_inside() {
            rate = rate.max(-factor.least_rate(direction));
        }
    }
    rate.recip()
}
