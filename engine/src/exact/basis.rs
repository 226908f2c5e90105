//! Sparse rectangular matrices of exact numbers.

use super::{Number, Vector, combine};

/// A matrix `V` whose columns span a subspace, stored by rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Basis {
    /// The rows of `V`.
    pub rows: Vec<Vector>,
    /// The number of columns.
    pub width: usize,
}

impl Basis {
    /// The matrix with these columns, each of the given length.
    pub fn from_columns(columns: Vec<Vector>, length: usize) -> Self {
        Self { rows: columns, width: length }.transpose()
    }

    /// The unit vectors at these indices.
    pub fn units(indices: impl IntoIterator<Item = usize>, length: usize) -> Self {
        Self::from_columns(indices.into_iter().map(|i| vec![(i, Number::ONE)]).collect(), length)
    }

    /// `Vᵀ`.
    pub fn transpose(&self) -> Self {
        let mut rows = vec![Vector::new(); self.width];
        for (i, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|(j, value)| rows[*j].push((i, value.clone())));
        }
        Self { rows, width: self.rows.len() }
    }

    /// `uᵀ V`, for the row vector `u`.
    pub fn combine_rows(&self, factors: &[(usize, Number)]) -> Vector {
        let terms = factors.iter().flat_map(|(i, factor)| {
            self.rows[*i].iter().map(move |(j, value)| (*j, factor * value))
        });
        combine(terms.collect())
    }

    /// `self · other`.
    pub fn times(&self, other: &Self) -> Self {
        Self {
            rows: self.rows.iter().map(|row| other.combine_rows(row)).collect(),
            width: other.width,
        }
    }
}
