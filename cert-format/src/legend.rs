//! What the user calls the variables and constraints of a model. No claim depends on it.

use crate::problem::{self, Side};
use sdpcert_kernel::question::{Block, Position};

/// The names in an `.sdp` file, and where its constraints went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Legend {
    /// The side that the file states.
    pub side: Side,
    /// On the matrix side, each is the block of its index. On the lmi side, `y` is the scalars of
    /// each in turn.
    pub variables: Vec<Variable>,
    /// The constraints, in the order of the file.
    pub sources: Vec<Source>,
}

/// A declared scalar, vector or matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// The word that declared it.
    pub kind: Kind,
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
}

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Positive semidefinite real matrices.
    Psd,
    /// Columns of nonnegative numbers.
    Nonnegative,
    /// Real matrices. The scalars are the entries, row by row.
    Real,
    /// Symmetric real matrices. The scalars are the upper triangle, row by row.
    Symmetric,
    /// Hermitian matrices. Row by row, the scalars are the real parts on and above the diagonal,
    /// and below it the imaginary parts of the mirror images.
    Hermitian,
    /// Complex matrices. The scalars are the real and imaginary part of each entry, row by row.
    Complex,
}

/// One comparison of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// Its line, from 1.
    pub line: usize,
    /// On the lmi side, the block that it went into. On the matrix side, it became equations.
    pub block: usize,
    /// Its first row of that block, or its first equation.
    pub first: usize,
    /// The number of its rows or equations.
    pub count: usize,
}

/// An entry of a variable, by the places of its scalars in the variable's [block](Variable::block).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The real part.
    pub real: problem::Position,
    /// The imaginary part, unless it is zero.
    pub imaginary: Option<problem::Position>,
    /// Whether the entry is the conjugate of that number.
    pub conjugated: bool,
}

impl Variable {
    /// The block that holds its scalars.
    pub(crate) fn layout(&self) -> Block {
        let entries = self.rows.saturating_mul(self.columns);
        match self.kind {
            Kind::Psd => Block::Psd(self.rows),
            Kind::Nonnegative => Block::Nonnegative(entries),
            Kind::Real | Kind::Hermitian => Block::Free(entries),
            Kind::Symmetric => Block::Free(entries.saturating_add(self.rows) / 2),
            Kind::Complex => Block::Free(entries.saturating_mul(2)),
        }
    }

    /// The fields of an [`Entry`] that exists, if this is the variable of index `block`.
    pub(crate) fn places(
        &self,
        block: usize,
        row: usize,
        column: usize,
    ) -> (Position, Option<Position>, bool) {
        let (low, high, n) = (row.min(column), row.max(column), self.columns);
        let scalar = |index| Position { block, row: index, column: index };
        let (real, imaginary) = match self.kind {
            Kind::Psd => (Position { block, row: low, column: high }, None),
            Kind::Nonnegative | Kind::Real => (scalar(row * n + column), None),
            Kind::Symmetric => (scalar(low * (2 * n - low - 1) / 2 + high), None),
            Kind::Hermitian => {
                (scalar(low * n + high), (low < high).then(|| scalar(high * n + low)))
            }
            Kind::Complex => {
                (scalar(2 * (row * n + column)), Some(scalar(2 * (row * n + column) + 1)))
            }
        };
        (real, imaginary, self.kind == Kind::Hermitian && row > column)
    }

    /// The scalar at a place of its block, as a file would write it: `P[1,2]` or `imag(R[1,2])`.
    pub fn scalar_name(&self, row: usize, column: usize) -> String {
        let n = self.columns.max(1);
        let (i, j, part) = match self.kind {
            Kind::Psd => (row, column, None),
            Kind::Nonnegative | Kind::Real => (row / n, row % n, None),
            Kind::Symmetric => {
                let start = |i| self.places(0, i, i).0.row;
                let i = (0..n).take_while(|&i| start(i) <= row).last().unwrap_or(0);
                (i, i + row - start(i), None)
            }
            Kind::Hermitian => match (row / n, row % n) {
                (i, j) if i > j => (j, i, Some("imag")),
                (i, j) => (i, j, (i < j).then_some("real")),
            },
            Kind::Complex => (row / 2 / n, row / 2 % n, Some(["real", "imag"][row % 2])),
        };
        let name = self.entry_name(i, j);
        part.map(|part| format!("{part}({name})")).unwrap_or(name)
    }

    /// `t`, `y[2]` or `P[1,2]`.
    pub fn entry_name(&self, row: usize, column: usize) -> String {
        match (&self.name, row.saturating_add(1), column.saturating_add(1)) {
            (name, ..) if self.is_scalar() => name.clone(),
            (name, i, _) if self.columns == 1 && !self.kind.is_square() => format!("{name}[{i}]"),
            (name, i, j) => format!("{name}[{i},{j}]"),
        }
    }

    /// Whether it has one entry, and was not declared as a square matrix.
    pub fn is_scalar(&self) -> bool {
        (self.rows, self.columns) == (1, 1) && !self.kind.is_square()
    }
}

impl Kind {
    /// Whether each entry is tied to its mirror image.
    pub fn is_square(self) -> bool {
        matches!(self, Self::Psd | Self::Symmetric | Self::Hermitian)
    }
}

impl Legend {
    /// Whether it names nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The name of each `y_k`, if the file states the lmi side.
    pub fn names_of_y(&self) -> Vec<String> {
        let variables = self.variables.iter().filter(|_| self.side == Side::Lmi);
        variables
            .flat_map(|variable| (0..variable.layout().size()).map(|k| variable.scalar_name(k, k)))
            .collect()
    }

    /// The variable that is a block of `X`, if the file states the matrix side.
    pub fn variable_in_x(&self, block: usize) -> Option<&Variable> {
        self.variables.get(block).filter(|_| self.side == Side::Matrix)
    }

    /// The line of the constraint that became this row of a block, or on the matrix side this
    /// equation, with `block` 0.
    pub fn line(&self, block: usize, row: usize) -> Option<usize> {
        let holds = |source: &&Source| {
            source.block == block && row.checked_sub(source.first).is_some_and(|k| k < source.count)
        };
        self.sources.iter().find(holds).map(|source| source.line)
    }
}
