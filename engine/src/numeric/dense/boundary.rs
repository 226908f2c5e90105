//! How far a positive definite matrix can move in a direction before it leaves the cone.

use crate::numeric::{Matrix, Real, add_multiple};
use polycore::sample::Rng;

/// The Lanczos iteration stops after this many steps, or when its estimate moves by less than this.
const MOST_STEPS: usize = 30;
const SETTLED: f64 = 3e-3;

/// A positive definite matrix, known by the inverse of its Cholesky factor `L`.
pub struct Interior<T> {
    /// `L⁻ᵀ`.
    upper: Matrix<T>,
}

impl<T: Real> Interior<T> {
    /// Fails unless the matrix is numerically positive definite.
    pub fn new(matrix: &Matrix<T>) -> Option<Self> {
        Some(Self { upper: T::inverse_transpose(&T::cholesky(matrix)?) })
    }

    /// A positive multiple of the identity.
    pub fn scalar(size: usize, value: f64) -> Self {
        Self { upper: Matrix::scalar(size, T::from_f64(value).inverse_sqrt()) }
    }

    /// The matrix's inverse.
    pub fn inverse(&self) -> Matrix<T> {
        T::triangular_square(&self.upper)
    }

    /// The trace of the inverse, which bounds the reciprocal of the least eigenvalue.
    pub fn inverse_trace(&self) -> T {
        T::dot(self.upper.entries(), self.upper.entries())
    }

    /// An estimate from above of the least eigenvalue of `L⁻¹ · direction · L⁻ᵀ`, by Lanczos's method.
    pub fn least_rate(&self, direction: &Matrix<T>) -> f64 {
        let n = direction.rows();
        if n == 1 {
            return (direction[(0, 0)] * self.upper[(0, 0)] * self.upper[(0, 0)]).to_f64();
        }
        let apply = |v: &[f64]| -> Vec<f64> {
            let v: Vec<T> = v.iter().map(|&x| T::from_f64(x)).collect();
            let v: Vec<T> = (0..n).map(|i| T::dot(&self.upper.row(i)[i..], &v[i..])).collect();
            let mut result = vec![T::ZERO; n];
            for i in 0..n {
                let factor = T::dot(direction.row(i), &v);
                add_multiple(&mut result[i..], factor, &self.upper.row(i)[i..]);
            }
            result.into_iter().map(T::to_f64).collect()
        };
        // A start that is orthogonal to an eigenvector never finds it. Symmetric problems have
        // eigenvectors of small integers, so the start must obey no short linear relation.
        let mut random = Rng::new(n as u64);
        let mut next: Vec<f64> =
            (0..n).map(|_| random.next_u64() as f64 / u64::MAX as f64 - 0.5).collect();
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut tridiagonal = Vec::new();
        let mut least = f64::INFINITY;
        for step in 1..=n.min(MOST_STEPS) {
            let length = f64::dot(&next, &next).sqrt();
            // Nothing new is left: the basis spans an invariant subspace.
            if length < 1e-9 {
                break;
            }
            let unit: Vec<f64> = next.iter().map(|x| x / length).collect();
            next = apply(&unit);
            tridiagonal.push((f64::dot(&next, &unit), if step == 1 { 0.0 } else { length }));
            basis.push(unit);
            for vector in basis.iter().rev() {
                let overlap = f64::dot(&next, vector);
                add_multiple(&mut next, -overlap, vector);
            }
            if step % 4 == 0 && step < n {
                let before = std::mem::replace(&mut least, least_eigenvalue(&tridiagonal));
                if before - least < SETTLED * least.abs().max(1.0) {
                    return least;
                }
            }
        }
        least_eigenvalue(&tridiagonal)
    }
}

/// Bisects on the signs of the pivots. Each row is given as its diagonal entry and the one before it.
fn least_eigenvalue(rows: &[(f64, f64)]) -> f64 {
    let mut upper = rows.iter().map(|row| row.0).fold(f64::INFINITY, f64::min);
    let mut lower = upper - 2.0 * rows.iter().map(|row| row.1).fold(0.0, f64::max);
    for _ in 0..64 {
        if upper - lower < 0.1 * SETTLED * lower.abs().max(1.0) {
            break;
        }
        let middle = lower.midpoint(upper);
        let next = |pivot: f64, &(a, b): &(f64, f64)| {
            Some(a - middle - b * b / pivot).filter(|&pivot| pivot > 0.0)
        };
        *(if rows.iter().try_fold(1.0, next).is_some() { &mut lower } else { &mut upper }) = middle;
    }
    lower
}
