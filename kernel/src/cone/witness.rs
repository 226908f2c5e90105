//! Proves that a symmetric matrix is positive semidefinite, and finds its kernel.

use super::dominance;
use crate::arithmetic::field::Field;
use crate::arithmetic::matrix::Matrix;
use crate::proof::Witness;
use crate::rejection::{Result, nth, within};
use crate::require;

/// Proves that the symmetric `M` is PSD, and returns a basis `K` of its kernel.
///
/// The unit vectors of the pivots ι and the columns of `K` form a basis. If `M K = 0`, then in
/// that basis `M` is `M_ιι` bordered by zeros; and `M_ιι` is shown to be positive definite.
pub fn kernel(m: &Matrix, witness: &Witness, field: &Field) -> Result<Matrix<'static>> {
    let size = m.rows.len();
    let pivots = &witness.pivots;
    let rising = pivots.is_sorted_by(|a, b| a < b);
    require!(
        rising && pivots.iter().all(|&i| i < size),
        "the pivots are not rising indices of a matrix with {size} rows"
    );

    let basis = within("kernel", || basis(size, witness, field))?;
    for (i, row) in m.times(&basis, field)?.rows.iter().enumerate() {
        for (_, p) in row {
            require!(
                field.vanishes(p)?,
                "row {} of the matrix times the kernel is not zero",
                nth(i)
            );
        }
    }
    dominance::positive_definite(m, witness, field)?;
    Ok(basis)
}

/// The matrix `K` with a column `e_j + sum_i Y_ij e_i` for each `j` that is not a pivot.
fn basis(size: usize, witness: &Witness, field: &Field) -> Result<Matrix<'static>> {
    let (pivots, budget) = (&witness.pivots, field.budget());
    let is_pivot = |i| pivots.binary_search(&i).is_ok();
    let y = field.array(&witness.kernel, |(i, j)| is_pivot(i) && !is_pivot(j) && j < size)?;
    let column = |j| j - pivots.partition_point(|&i| i < j);

    let mut basis = Matrix::zero(size, size - pivots.len(), &y.denominator, budget)?;
    for j in (0..size).filter(|&j| !is_pivot(j)) {
        basis.insert(j, column(j), &y.denominator, budget)?;
    }
    for ((i, j), p) in y.entries.iter() {
        basis.insert(*i, column(*j), p, budget)?;
    }
    Ok(basis)
}
