//! Products with a matrix that is stored densely, but is mostly zero.

use super::lanes::{Lanes, add_scaled};
use crate::numeric::{Matrix, Real};

/// So many zeros are skipped at once.
const RUN: usize = 16;

/// The nonzero entries of a matrix, row by row.
pub struct Sparse<T> {
    /// Their columns and values.
    entries: Vec<(usize, T)>,
    /// Where each row begins, and where the last ends.
    starts: Vec<usize>,
}

impl<T: Real> Sparse<T> {
    /// The nonzero entries, if they are so few that it pays to skip the rest.
    pub fn new(matrix: &Matrix<T>) -> Option<Self> {
        let advantage = if T::IS_DOUBLE { 8 } else { 4 };
        if matrix.columns() < 3 * advantage {
            return None;
        }
        let is_nonzero = |entry: &T| entry.split().0 != 0.0;
        let (mut entries, mut starts) = (Vec::new(), vec![0]);
        for i in 0..matrix.rows() {
            for (first, run) in (0..).step_by(RUN).zip(matrix.row(i).chunks(RUN)) {
                // Without an early exit, this loop is vectorised.
                if run.iter().fold(false, |any, entry| any | is_nonzero(entry)) {
                    entries.extend(
                        (first..).zip(run.iter().copied()).filter(|entry| is_nonzero(&entry.1)),
                    );
                }
            }
            starts.push(entries.len());
            if entries.len() * advantage > matrix.entries().len() {
                return None;
            }
        }
        Some(Self { entries, starts })
    }

    /// The products with `N` vectors.
    pub fn apply<const N: usize>(&self, vectors: &[[T; N]]) -> Vec<[T; N]> {
        let row = |ends: &[usize]| {
            let mut sum = [T::ZERO; N];
            let entries = &self.entries[ends[0]..ends[1]];
            entries.iter().for_each(|&(k, value)| add_scaled(&mut sum, value, &vectors[k]));
            sum
        };
        self.starts.windows(2).map(row).collect()
    }

    /// `other · selfᵀ`.
    pub fn after(&self, other: &Matrix<T>) -> Matrix<T> {
        let apply = |rows: Vec<Lanes<T>>| self.apply(&rows);
        other.map_rows(self.starts.len() - 1, self.entries.len(), &apply)
    }
}
