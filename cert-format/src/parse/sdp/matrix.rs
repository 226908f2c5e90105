//! The values of a model's expressions: scalars, multiples of `I`, and sparse matrices.

use super::entries::Entries;
use super::scalar::{Scalar, Symbol, conjugate, has_variables};
use crate::malformed;
use crate::parse::expansion::Expander;
use crate::parse::{Cause, limits};
use std::fmt;

pub(super) enum Value {
    Scalar(Scalar),
    /// A multiple of `I`, whose size is not yet known.
    Identity(Scalar),
    Matrix(Matrix),
}

pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub entries: Entries,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Result<Self, Cause> {
        Ok(Self {
            rows: limits::rows(rows)?,
            columns: limits::rows(columns)?,
            entries: Entries::default(),
        })
    }

    /// Adds to one entry. Every entry is made here, so that its memory counts as work.
    pub fn add(
        &mut self,
        place: (usize, usize),
        term: Scalar,
        work: &mut Expander,
    ) -> Result<(), Cause> {
        const PER_ENTRY: usize = 48;
        work.has_matrices = true;
        self.entries.total.clone_from(&work.matrix_bytes);
        let sum = match self.entries.remove(place) {
            Some(mut sum) => work.add(&mut sum, term).map(|()| sum)?,
            None => work.charge(PER_ENTRY, 0).map(|()| term)?,
        };
        self.entries.insert(place, sum)
    }

    /// The matrix with a copy of the scalar in each of the places.
    pub fn filled(
        mut self,
        places: impl IntoIterator<Item = (usize, usize)>,
        scalar: &Scalar,
        work: &mut Expander,
    ) -> Result<Self, Cause> {
        for place in places {
            self.add(place, work.copy(scalar)?, work)?;
        }
        Ok(self)
    }

    pub fn identity(size: usize, factor: &Scalar, work: &mut Expander) -> Result<Self, Cause> {
        Self::zeros(size, size)?.filled((0..size).map(|k| (k, k)), factor, work)
    }

    pub fn uniform(
        rows: usize,
        columns: usize,
        entry: &Scalar,
        work: &mut Expander,
    ) -> Result<Self, Cause> {
        limits::matrix_entries(rows.saturating_mul(columns))?;
        Self::zeros(rows, columns)?.filled(places(rows, columns), entry, work)
    }

    pub fn size(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    pub fn get(&self, row: usize, column: usize) -> Scalar {
        let entry = self.entries.range((row, column)..=(row, column)).next();
        entry.map(|(_, scalar)| scalar.into_owned()).unwrap_or_default()
    }

    /// Whether an entry is the conjugate of its mirror image.
    pub fn is_mirrored(&self, row: usize, column: usize) -> bool {
        self.get(row, column) == conjugate(self.get(column, row), Symbol::Imaginary)
    }
}

/// All places of a matrix, row by row.
pub(super) fn places(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(move |row| (0..columns).map(move |column| (row, column)))
}

impl Value {
    /// The scalar, or the only entry of a 1×1 matrix.
    pub fn into_scalar(self) -> Result<Scalar, Self> {
        match self {
            Self::Scalar(scalar) => Ok(scalar),
            Self::Matrix(matrix) if matrix.size() == (1, 1) => {
                Ok(matrix.entries.drain().next().unwrap_or_default().1)
            }
            other => Err(other),
        }
    }

    pub fn adjoint(self) -> Result<Self, Cause> {
        self.transposed().map(|entry| Ok(conjugate(entry, Symbol::Imaginary)))
    }

    pub fn has_variables(&self) -> bool {
        match self {
            Self::Scalar(scalar) | Self::Identity(scalar) => has_variables(scalar),
            Self::Matrix(matrix) => {
                matrix.entries.range(..).any(|(_, entry)| has_variables(&entry))
            }
        }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Scalar(_) | Self::Matrix(Matrix { rows: 1, columns: 1, .. }))
    }

    /// A scalar counts as a 1×1 matrix.
    pub fn into_matrix(self, work: &mut Expander) -> Result<Matrix, Cause> {
        match self {
            Self::Scalar(scalar) => Matrix::identity(1, &scalar, work),
            Self::Identity(_) => Err(unsized_identity()),
            Self::Matrix(matrix) => Ok(matrix),
        }
    }

    /// Applies to each entry a function that keeps zero.
    pub fn map(self, mut act: impl FnMut(Scalar) -> Result<Scalar, Cause>) -> Result<Self, Cause> {
        Ok(match self {
            Self::Scalar(scalar) => Self::Scalar(act(scalar)?),
            Self::Identity(factor) => Self::Identity(act(factor)?),
            Self::Matrix(mut matrix) => {
                matrix.entries = matrix.entries.map(|place, entry| Ok((place, act(entry)?)))?;
                Self::Matrix(matrix)
            }
        })
    }

    pub fn transposed(self) -> Self {
        let Self::Matrix(Matrix { rows, columns, entries }) = self else { return self };
        let entries = entries.moved(|(row, column)| (column, row));
        Self::Matrix(Matrix { rows: columns, columns: rows, entries })
    }

    pub fn copied(&self, work: &mut Expander) -> Result<Self, Cause> {
        Ok(match self {
            Self::Scalar(scalar) => Self::Scalar(work.copy(scalar)?),
            Self::Identity(factor) => Self::Identity(work.copy(factor)?),
            Self::Matrix(matrix) => {
                let mut copy = Matrix::zeros(matrix.rows, matrix.columns)?;
                for (place, entry) in matrix.entries.range(..) {
                    copy.add(place, work.copy(&entry)?, work)?;
                }
                Self::Matrix(copy)
            }
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Scalar(_) => f.write_str("a scalar"),
            Self::Identity(_) => f.write_str("the identity matrix"),
            Self::Matrix(matrix) => write!(f, "a {}×{} matrix", matrix.rows, matrix.columns),
        }
    }
}

pub(super) fn unsized_identity() -> Cause {
    malformed!("nothing gives `I` a size (write `eye(n)`, or `i` for the imaginary unit)")
}
