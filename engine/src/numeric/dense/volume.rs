//! The choice of columns of nearly the greatest volume, for a matrix that need not be symmetric.

use crate::numeric::{Matrix, Real, add_multiple};

/// A maximal set of columns that are independent to within the tolerance, in rising order.
///
/// After Schork and Gondzio: start from the basis `tolerance · I` of `[A, tolerance · I]`, and
/// exchange columns for as long as that more than doubles the basis's volume.
pub fn independent_columns<T: Real>(a: &Matrix<T>, tolerance: T) -> Vec<usize> {
    let unit = tolerance.inverse();
    let mut tableau = a.map(|&entry| entry * unit);
    let mut outside: Vec<usize> = (0..a.columns()).collect();
    let mut basis: Vec<usize> = (a.columns()..a.columns() + a.rows()).collect();
    loop {
        let sizes = tableau.entries().iter().map(|entry| entry.log2()).enumerate();
        let Some((place, _)) = sizes
            .filter(|&(_, size)| size > 1.0 && size.is_finite())
            .max_by(|a, b| a.1.total_cmp(&b.1))
        else {
            break;
        };
        let (i, j) = (place / a.columns(), place % a.columns());
        let inverse = tableau[(i, j)].inverse();
        tableau[(i, j)] = T::from_f64(1.0);
        tableau.row_mut(i).iter_mut().for_each(|entry| *entry = *entry * inverse);
        let pivot_row = tableau.row(i).to_vec();
        for k in (0..a.rows()).filter(|&k| k != i) {
            let factor = std::mem::replace(&mut tableau[(k, j)], T::ZERO);
            add_multiple(tableau.row_mut(k), -factor, &pivot_row);
        }
        std::mem::swap(&mut basis[i], &mut outside[j]);
    }
    basis.retain(|&column| column < a.columns());
    basis.sort_unstable();
    basis
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rank_that_complete_pivoting_overlooks_is_revealed() {
        // All pivots are 1, but the least singular value is about 2^-n.
        let a = Matrix::from_fn(40, 40, |i, j| if i == j { 1.0 } else { -f64::from(i < j) });
        assert_eq!(independent_columns(&a, 1e-6).len(), 39);
    }
}
