//! Numbers as recognition takes them: only the digits that are right.

use crate::numeric::{Cholesky, Matrix, Real, with_precision};
use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

/// Numbers in fixed point, right to about one unit.
pub struct Digits {
    /// The numbers times `2^bits`.
    pub values: Matrix<Integer>,
    /// The fractional bits.
    pub bits: u64,
}

impl Digits {
    /// The later of two approximations, cut to the bits in which they agree.
    pub fn agreed<T: Real>(earlier: &Matrix<T>, later: &Matrix<T>) -> Self {
        let pairs = earlier.entries().iter().zip(later.entries());
        let errors =
            pairs.map(|(&a, &b)| (a - b).log2().max(b.log2().max(0.0) - T::PRECISION as f64 + 4.0));
        Self::rounded(later, (-errors.fold(-(T::PRECISION as f64), f64::max) - 1.0).max(0.0) as u64)
    }

    /// The numbers, rounded to so many fractional bits.
    pub fn rounded<T: Real>(values: &Matrix<T>, bits: u64) -> Self {
        Self { values: values.map(|value| value.to_nearest(bits as i64)), bits }
    }

    /// The columns.
    pub fn columns(&self) -> Vec<Vec<Integer>> {
        let column =
            |j: usize| (0..self.values.rows()).map(|i| self.values[(i, j)].clone()).collect();
        (0..self.values.columns()).map(column).collect()
    }

    /// `(B Bᵀ)⁻¹ B`. If some columns of `B` form the identity, these are the matching rows of the
    /// orthogonal projector onto its row space.
    pub fn projector(&self) -> Option<Self> {
        let size = self.values.entries().iter().map(|value| value.significant_bits()).max()?;
        let lost =
            2 * size.saturating_sub(self.bits) + u64::from(self.values.columns().ilog2()) + 2;
        let bits = self.bits.checked_sub(lost)?;
        with_precision!(self.bits + lost, T => {
            let b = Matrix::<T>::from_fixed(&self.values, self.bits);
            let rows = Cholesky::new(b.times(&b))?.inverse_times(&b.transpose());
            Some(Self { values: rows.map(|value| value.to_fixed(bits as i64)), bits })
        })
    }
}
