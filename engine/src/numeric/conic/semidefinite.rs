//! The scaling of a small PSD cone by `H(V) = (X V Z⁻¹ + Z⁻¹ V X) / 2`, known as the HKM direction.

use crate::numeric::dense::lanczos::least_eigenvalue;
use crate::numeric::{DoubleDouble as Long, Matrix, Real};

/// A pair of positive definite matrices.
pub struct Semidefinite {
    pub x: Matrix<Long>,
    /// `Z⁻¹`.
    pub inverse: Matrix<Long>,
    /// For each of `X` and `Z`, an `R` such that `R M Rᵀ = I`.
    whitening: [Matrix<Long>; 2],
}

/// The row and the column of each coordinate.
pub fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|j| (0..=j).map(move |i| (i, j)))
}

/// The matrix with these coordinates. Those of the dual are halved off the diagonal.
pub fn unpack<T: Real>(size: usize, coordinates: &[T], is_dual: bool) -> Matrix<T> {
    let mut matrix = Matrix::zeros(size, size);
    for ((i, j), &value) in triangle(size).zip(coordinates) {
        let value = if is_dual && i != j { value.scale(-1) } else { value };
        (matrix[(i, j)], matrix[(j, i)]) = (value, value);
    }
    matrix
}

/// The coordinates of a matrix's symmetric part.
pub fn pack<T: Real>(matrix: &Matrix<T>) -> impl Iterator<Item = T> {
    triangle(matrix.rows()).map(|(i, j)| matrix[(i, j)].midpoint(matrix[(j, i)]))
}

impl Semidefinite {
    /// There is none unless both matrices are positive definite.
    pub fn new(size: usize, x: &[Long], z: &[Long]) -> Option<Self> {
        let root = |matrix| Some(Long::invert_upper(&Long::cholesky(matrix)?));
        let x = unpack(size, x, false);
        let roots = [root(x.clone())?, root(unpack(size, z, true))?];
        let inverse = Long::product(&roots[1], &roots[1]);
        Some(Self { x, inverse, whitening: roots.map(|root| root.transpose()) })
    }

    /// Multiplies by `H`.
    pub fn apply(&self, vector: &mut [Long]) {
        let image = Long::product(
            &Long::product(&self.x, &unpack(self.x.rows(), vector, true)),
            &self.inverse,
        );
        vector.iter_mut().zip(pack(&image)).for_each(|(entry, image)| *entry = image);
    }

    /// Adds the symmetric part of `(μ I - dX dZ) Z⁻¹`.
    pub fn add_target(&self, mu: Long, [dx, dz]: [&[Long]; 2], sum: &mut [Long]) {
        let (size, mut left) = (self.x.rows(), Matrix::scalar(self.x.rows(), mu));
        left.add(
            Long::from_f64(-1.0),
            &Long::product(&unpack(size, dx, false), &unpack(size, dz, true)),
        );
        let target = Long::product(&left, &self.inverse);
        sum.iter_mut().zip(pack(&target)).for_each(|(sum, target)| *sum = *sum + target);
    }

    /// About how many times each step goes to the boundary.
    pub fn reach(&self, steps: [&[Long]; 2]) -> [f64; 2] {
        [0, 1].map(|side| {
            let (size, whitening) = (self.x.rows(), &self.whitening[side]);
            let half = Long::product(whitening, &unpack(size, steps[side], side == 1));
            let seen = Long::product(&half, whitening).map(|entry| entry.to_f64());
            -least_eigenvalue(size, &mut |vector| vector.copy_from_slice(&seen.apply(vector)))
        })
    }
}
