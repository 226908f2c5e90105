//! The Cholesky factorisation with pivoting, which reveals the rank of a PSD matrix.

use crate::exact::complement;
use crate::numeric::{Cholesky, Matrix, Real};
use std::borrow::Cow;

/// After so many pivots, the rest of the matrix is brought up to date by one product.
const PANEL: usize = 128;

/// The Cholesky factorisation of a PSD matrix that takes the largest pivot left at each step.
pub struct Pivoted<T> {
    /// The pivots' indices, in the order chosen.
    pub order: Vec<usize>,
    /// The binary logarithm of each pivot. They fall like the eigenvalues.
    pub sizes: Vec<f64>,
    /// One row for each row of the matrix; the first columns, one for each pivot, are the factor.
    factor: Matrix<T>,
}

impl<T: Real> Pivoted<T> {
    /// Factors until there are `most` pivots, or none above `2^floor` is left.
    pub fn new(a: &Matrix<T>, most: usize, floor: f64) -> Self {
        let n = a.rows();
        // Each index that is not yet a pivot, its place in `trailing`, and its diagonal entry.
        let mut rest: Vec<(usize, usize, T)> = (0..n).map(|i| (i, i, a[(i, i)])).collect();
        let mut done =
            Self { order: Vec::new(), sizes: Vec::new(), factor: Matrix::zeros(n, most.min(n)) };
        // The Schur complement of the first `settled` pivots.
        let (mut trailing, mut settled) = (Cow::Borrowed(a), 0);
        for k in 0..most.min(n) {
            if k == settled + PANEL {
                let panel = Matrix::from_fn(rest.len(), PANEL, |i, j| {
                    done.factor[(rest[i].0, settled + j)]
                });
                let places: Vec<usize> = rest.iter().map(|row| row.1).collect();
                let mut next = trailing.select(&places, &places);
                next.add(T::from_f64(-1.0), &panel.times(&panel));
                rest.iter_mut().enumerate().for_each(|(place, row)| row.1 = place);
                (trailing, settled) = (Cow::Owned(next), k);
            }
            let best = (1..rest.len())
                .fold(0, |best, i| if (rest[i].2 - rest[best].2).is_positive() { i } else { best });
            let (index, place, pivot) = rest.remove(best);
            if !pivot.is_positive() || pivot.log2() <= floor {
                break;
            }
            let inverse = pivot.inverse_sqrt();
            done.factor[(index, k)] = pivot * inverse;
            for (i, other, diagonal) in &mut rest {
                let known =
                    T::dot(&done.factor.row(index)[settled..k], &done.factor.row(*i)[settled..]);
                let entry = (trailing[(place, *other)] - known) * inverse;
                done.factor[(*i, k)] = entry;
                *diagonal = *diagonal - entry * entry;
            }
            done.order.push(index);
            done.sizes.push(pivot.log2());
        }
        done
    }

    /// The indices that are not pivots, in rising order.
    pub fn others(&self) -> Vec<usize> {
        complement(&self.order, self.factor.rows())
    }

    /// The factor's rows at these indices.
    pub fn rows(&self, indices: &[usize]) -> Matrix<T> {
        Matrix::from_fn(indices.len(), self.order.len(), |i, k| self.factor[(indices[i], k)])
    }

    /// A basis of the kernel, as rows: for each index that is not a pivot, the vector with 1 there
    /// and 0 at the other such indices.
    pub fn kernel(&self) -> Matrix<T> {
        let others = self.others();
        let solved =
            self.rows(&others).times(&T::invert_upper(&self.rows(&self.order).transpose()));
        let mut kernel = Matrix::zeros(others.len(), self.factor.rows());
        for (row, &j) in others.iter().enumerate() {
            kernel[(row, j)] = T::from_f64(1.0);
            self.order.iter().enumerate().for_each(|(k, &i)| kernel[(row, i)] = -solved[(row, k)]);
        }
        kernel
    }
}

/// Solves a consistent system with a singular PSD matrix, setting the unknowns without a pivot to 0.
pub struct PseudoInverse<T> {
    pivots: Vec<usize>,
    factor: Cholesky<T>,
}

impl<T: Real> PseudoInverse<T> {
    /// Pivots below `2^floor`, relative to the larger of 1 and the diagonal, count as zero.
    pub fn new(a: &Matrix<T>, floor: f64) -> (Self, Pivoted<T>) {
        let top = (0..a.rows()).map(|i| a[(i, i)].log2()).fold(0.0, f64::max);
        let pivoted = Pivoted::new(a, a.rows(), top + floor);
        let factor = Cholesky::from_factor(pivoted.rows(&pivoted.order).transpose());
        (Self { factor, pivots: pivoted.order.clone() }, pivoted)
    }

    pub fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x = vec![T::ZERO; b.len()];
        let solved = self.factor.solve(&self.pivots.iter().map(|&i| b[i]).collect::<Vec<_>>());
        self.pivots.iter().zip(solved).for_each(|(&i, value)| x[i] = value);
        x
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kernel_of_a_gram_matrix_is_found() {
        let vectors = Matrix::from_fn(3, 2, |i, j| [[1.0, 0.0], [0.0, 3.0], [2.0, 6.0]][i][j]);
        let pivoted = Pivoted::new(&vectors.times(&vectors), 3, -30.0);
        assert_eq!(pivoted.order, [2, 0]);
        let kernel = pivoted.kernel();
        assert!(kernel.row(0).iter().zip([1.0, 1.0, -0.5]).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}
