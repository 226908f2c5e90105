//! Block-diagonal matrices.

use crate::numeric::{Matrix, Real};

/// A block-diagonal matrix.
pub type Blocks<T> = Vec<Matrix<T>>;

/// The trace inner product.
pub fn inner<T: Real>(a: &[Matrix<T>], b: &[Matrix<T>]) -> T {
    a.iter().zip(b).fold(T::ZERO, |sum, (a, b)| sum + T::dot(a.entries(), b.entries()))
}

/// `a + factor · b`.
pub fn sum<T: Real>(mut a: Blocks<T>, factor: T, b: &[Matrix<T>]) -> Blocks<T> {
    a.iter_mut().zip(b).for_each(|(a, b)| a.add(factor, b));
    a
}

/// `a · bᵀ`.
pub fn product<T: Real>(a: &[Matrix<T>], b: &[Matrix<T>]) -> Blocks<T> {
    a.iter().zip(b).map(|(a, b)| a.times(b)).collect()
}
