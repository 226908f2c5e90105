//! Small Hermitian matrices in floating point, and the random numbers that fill them.

use num_complex::Complex64;
use std::ops::{Index, IndexMut};

/// Jacobi's method converges quadratically, so this many sweeps are never needed.
const MOST_SWEEPS: usize = 40;

/// A square matrix, row by row.
#[derive(Clone)]
pub struct Hermitian {
    pub size: usize,
    pub entries: Vec<Complex64>,
}

/// An eigenvalue and a unit eigenvector.
pub type Eigenpair = (f64, Vec<Complex64>);

impl Index<(usize, usize)> for Hermitian {
    type Output = Complex64;

    fn index(&self, (row, column): (usize, usize)) -> &Complex64 {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Hermitian {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Complex64 {
        &mut self.entries[row * self.size + column]
    }
}

impl Hermitian {
    pub fn zero(size: usize) -> Self {
        Self { size, entries: vec![Complex64::ZERO; size * size] }
    }

    /// The Hermitian part of the matrix with these entries.
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> Complex64) -> Self {
        let mut matrix = Self::zero(size);
        for (j, k) in (0..size).flat_map(|j| (j..size).map(move |k| (j, k))) {
            let upper = entry(j, k);
            let mean = (upper + if j == k { upper } else { entry(k, j) }.conj()) / 2.0;
            (matrix[(j, k)], matrix[(k, j)]) = (mean, mean.conj());
        }
        matrix
    }

    /// The matrix with the same eigenvectors, and a function of the eigenvalues.
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        let mut matrix = Self::zero(self.size);
        for (value, vector) in self.eigen() {
            let value = function(value);
            for (row, x) in matrix.entries.chunks_mut(self.size).zip(&vector) {
                row.iter_mut().zip(&vector).for_each(|(entry, y)| *entry += x * y.conj() * value);
            }
        }
        matrix
    }

    /// The eigenpairs in rising order, by Jacobi's rotations. Those of a real matrix are real.
    pub fn eigen(&self) -> Vec<Eigenpair> {
        let (size, mut a) = (self.size, self.clone());
        let mut vectors = Self::from_fn(size, |j, k| f64::from(u8::from(j == k)).into());
        let negligible =
            a.entries.iter().map(Complex64::norm_sqr).sum::<f64>() * f64::EPSILON.powi(2);
        for _ in 0..MOST_SWEEPS {
            let mut is_diagonal = true;
            for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
                if a[(p, q)].norm_sqr() > negligible {
                    a.rotate(p, q, &mut vectors);
                    is_diagonal = false;
                }
            }
            if is_diagonal {
                break;
            }
        }
        let rows = vectors
            .entries
            .chunks(size.max(1))
            .map(|row| row.iter().map(Complex64::conj).collect());
        let mut pairs = Vec::from_iter((0..size).map(|j| a[(j, j)].re).zip(rows));
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs
    }

    /// Makes the entry `(p, q)` zero by a unitary `U`: this becomes `U A U*`, and `rows` is multiplied by `U`.
    fn rotate(&mut self, p: usize, q: usize, rows: &mut Self) {
        let (first, second, length) =
            (self[(p, p)].re, self[(q, q)].re, self[(p, q)].norm_sqr().sqrt());
        let ratio = (second - first) / (2.0 * length);
        let tangent = ratio.signum() / (ratio.abs() + (ratio * ratio + 1.0).sqrt());
        let cosine = (tangent * tangent + 1.0).sqrt().recip();
        let sine = self[(p, q)] * (tangent * cosine / length);
        for matrix in [&mut *self, rows] {
            for k in 0..matrix.size {
                let (x, y) = (matrix[(p, k)], matrix[(q, k)]);
                (matrix[(p, k)], matrix[(q, k)]) =
                    (x * cosine - sine * y, sine.conj() * x + y * cosine);
            }
        }
        for k in 0..self.size {
            (self[(k, p)], self[(k, q)]) = (self[(p, k)].conj(), self[(q, k)].conj());
        }
        (self[(p, p)], self[(q, q)]) =
            ((first - tangent * length).into(), (second + tangent * length).into());
        (self[(p, q)], self[(q, p)]) = (Complex64::ZERO, Complex64::ZERO);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_matrix_is_the_sum_of_its_eigenpairs() {
        let mut random = Random::default();
        for size in 1..8 {
            let matrix =
                Hermitian::from_fn(size, |_, _| Complex64::new(random.signed(), random.signed()));
            let sum = matrix.map(|value| value);
            assert!(
                matrix.entries.iter().zip(&sum.entries).all(|(a, b)| (a - b).norm_sqr() < 1e-26)
            );
        }
    }
}
