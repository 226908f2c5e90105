//! A semidefinite program with rational data.
//!
//! One set of data states two problems, its [`Side`]s. Indices start at 0 here, and at 1 in
//! everything that is shown to a person.

use num_rational::BigRational;
use std::fmt;

/// The blocks, the matrices `A_k` and `C`, and the vector `b` of a semidefinite program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The diagonal blocks that every matrix of the problem is made of.
    pub blocks: Vec<Block>,
    /// The matrix `C`, and how its value is reported.
    pub objective: Objective,
    /// The equations `<A_k, X> = b_k`.
    pub constraints: Vec<Constraint>,
}

impl Problem {
    /// `C`, and then each `A_k`.
    #[doc(hidden)]
    pub fn matrices_mut(&mut self) -> impl Iterator<Item = &mut Entries> {
        let rest = self.constraints.iter_mut().map(|row| &mut row.matrix);
        std::iter::once(&mut self.objective.matrix).chain(rest)
    }
}

/// One of the two problems that a [`Problem`] states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    /// Maximise `<C, X>` over PSD `X` with `<A_k, X> = b_k`.
    #[default]
    Matrix,
    /// Minimise `b·y` over `y` with `sum y_k A_k - C` PSD.
    Lmi,
}

impl Side {
    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::Matrix { Self::Lmi } else { Self::Matrix }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Matrix => "matrix",
            Self::Lmi => "lmi",
        })
    }
}

/// A diagonal block and its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    /// A symmetric matrix, positive semidefinite on both sides.
    Psd(usize),
    /// A diagonal of scalars, nonnegative on both sides.
    Nonnegative(usize),
    /// A diagonal of scalars, free in `X` and zero in `sum y_k A_k - C`.
    Free(usize),
}

impl Block {
    /// The number of rows.
    pub fn size(self) -> usize {
        let (Self::Psd(size) | Self::Nonnegative(size) | Self::Free(size)) = self;
        size
    }
}

/// A place in the upper triangle of a block-diagonal symmetric matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The block.
    pub block: usize,
    /// The row within the block.
    pub row: usize,
    /// The column within the block; at least `row`.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [block, row, column] = [self.block, self.row, self.column].map(|i| i as u128 + 1);
        write!(f, "entry ({row}, {column}) of block {block}")
    }
}

/// The nonzero upper triangle of a symmetric matrix, in strictly rising order of position.
///
/// An entry off the diagonal stands for its mirror image too, so it counts twice in `<A, X>`.
pub type Entries = Vec<(Position, BigRational)>;

/// The equation `<A_k, X> = b_k`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// `A_k`.
    pub matrix: Entries,
    /// `b_k`.
    pub rhs: BigRational,
}

/// The objective. With `v` for `<C, X>` or `b·y`, the value reported is `constant ± v`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    /// `C`.
    pub matrix: Entries,
    /// Whether the value is `constant - v`. This is how a minimum over `X` is stated.
    pub negated: bool,
    /// The constant term of the reported value.
    pub constant: BigRational,
}

impl Objective {
    /// The side that maximises the reported value. The other minimises it.
    pub fn maximising(&self) -> Side {
        if self.negated { Side::Lmi } else { Side::Matrix }
    }
}
