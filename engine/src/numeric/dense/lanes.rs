//! Several vectors side by side, so that each index that a sparse routine reads serves them all.

use super::matrix::worth_sharing;
use crate::numeric::{Matrix, Real};
use crate::threads;

/// How many vectors.
pub const LANES: usize = 8;

/// One entry of each.
pub type Lanes<T> = [T; LANES];

/// A linear map on vectors that stand side by side.
type Map<'a, T> = &'a (dyn Fn(Vec<Lanes<T>>) -> Vec<Lanes<T>> + Sync);

/// Adds `factor · other` in each lane.
#[inline(always)]
pub fn add_scaled<T: Real, const N: usize>(sum: &mut [T; N], factor: T, other: &[T; N]) {
    for lane in 0..N {
        sum[lane] = sum[lane] + factor * other[lane];
    }
}

impl<T: Real> Matrix<T> {
    /// Applies a map to each row. It gives so many entries, for so many multiplications.
    pub fn map_rows(&self, columns: usize, work: usize, map: Map<T>) -> Self {
        let mut result = Self::zeros(self.rows(), columns);
        let is_shared = worth_sharing::<T>(self.rows() * (work / 2 + 4 * columns));
        let strips = result.entries_mut().chunks_mut(LANES * columns.max(1)).enumerate();
        threads::for_each(is_shared, strips, |(strip, into)| {
            let rows: [&[T]; LANES] =
                std::array::from_fn(|lane| self.row((strip * LANES + lane).min(self.rows() - 1)));
            let images = map((0..self.columns()).map(|j| rows.map(|row| row[j])).collect());
            for (lane, row) in into.chunks_mut(columns).enumerate() {
                row.iter_mut().zip(&images).for_each(|(entry, image)| *entry = image[lane]);
            }
        });
        result
    }
}
