//! The Cholesky factorisation of a dense matrix.

use super::lanczos::least_eigenvalue;
use crate::numeric::{Matrix, Real, add_multiple};

/// A positive definite matrix as `Uᵀ U`.
pub struct Cholesky<T> {
    /// `U`. What stands below its diagonal means nothing.
    upper: Matrix<T>,
    /// The reciprocals of its diagonal.
    inverses: Vec<T>,
}

impl<T: Real> Cholesky<T> {
    /// Factors the matrix with this upper triangle, unless it is not numerically positive definite.
    pub fn new(matrix: Matrix<T>) -> Option<Self> {
        T::cholesky(matrix).map(Self::from_factor)
    }

    /// The matrix with this `U`.
    pub fn from_factor(upper: Matrix<T>) -> Self {
        Self { inverses: (0..upper.rows()).map(|i| upper[(i, i)].inverse()).collect(), upper }
    }

    /// Row `i` of `U`, from the diagonal on.
    pub fn row(&self, i: usize) -> &[T] {
        &self.upper.row(i)[i..]
    }

    /// Multiplies by `U⁻ᵀ`.
    pub fn forward(&self, x: &mut [T]) {
        for (i, &inverse) in self.inverses.iter().enumerate() {
            let value = x[i] * inverse;
            x[i] = value;
            add_multiple(&mut x[i + 1..], -value, &self.row(i)[1..]);
        }
    }

    /// Multiplies by `U⁻¹`.
    pub fn backward(&self, x: &mut [T]) {
        for (i, &inverse) in self.inverses.iter().enumerate().rev() {
            x[i] = (x[i] - T::dot(&self.row(i)[1..], &x[i + 1..])) * inverse;
        }
    }

    /// Solves the system with this right side.
    pub fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x = b.to_vec();
        self.forward(&mut x);
        self.backward(&mut x);
        x
    }

    /// The matrix's inverse.
    pub fn inverse(&self) -> Matrix<T> {
        T::triangular_square(&T::invert_upper(&self.upper))
    }

    /// The binary logarithm of a number that is almost surely above the inverse's eigenvalues.
    pub fn inverse_size(&self) -> f64 {
        // The trace is sure to be, but it can be too large by a factor of the size, and costs more.
        const MOST_FOR_TRACE: usize = 64;
        let size = self.inverses.len();
        if size <= MOST_FOR_TRACE || !T::IS_SHORT {
            let inverse = T::invert_upper(&self.upper);
            return T::dot(inverse.entries(), inverse.entries()).log2();
        }
        let least = least_eigenvalue(size, &mut |vector| {
            let solved =
                self.solve(&vector.iter().map(|&entry| T::from_f64(-entry)).collect::<Vec<_>>());
            vector.iter_mut().zip(solved).for_each(|(entry, solved)| *entry = solved.to_f64());
        });
        (-2.0 * least).log2()
    }

    /// `M⁻¹ · otherᵀ`, where `M` is the matrix.
    pub fn inverse_times(&self, other: &Matrix<T>) -> Matrix<T> {
        let inverse = T::invert_upper(&self.upper);
        inverse.times(&other.times(&inverse.transpose()))
    }
}
