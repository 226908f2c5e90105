//! What makes a [`Problem`] well formed, so that each has one spelling.

use crate::parse::{Cause, limits};
use crate::problem::{Block, Entries, Position, Problem};
use num_rational::BigRational;
use num_traits::Zero;
use thiserror::Error;

/// The most rows of all blocks together. An empty block costs its author nothing to state.
pub const MAX_DIMENSION: usize = 1 << 22;

/// The most bits of a numerator or denominator. Testing for lowest terms takes quadratic time.
pub const MAX_RATIONAL_BITS: u64 = 1 << 17;

/// The most bits of any other integer. Reading one in decimal takes quadratic time.
pub const MAX_INTEGER_BITS: u64 = 1 << 20;

/// The most bytes of a file that the trusted crates read.
pub const MAX_FILE_BYTES: u64 = limits::FILE_BYTES as u64;

/// Why data are not well formed. Indices are shown from 1.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Invalid {
    /// Past [`MAX_DIMENSION`].
    #[error("the blocks have more than the limit of {MAX_DIMENSION} rows in all")]
    Dimension,
    /// Past [`MAX_RATIONAL_BITS`].
    #[error("a fraction has more than the limit of {MAX_RATIONAL_BITS} bits")]
    LongRational,
    /// A fraction such as `2/4`, `1/-2` or `1/0`.
    #[error("a fraction is not in lowest terms with a positive denominator")]
    Unreduced,
    /// The block has size 0.
    #[error("block {} has no rows", .0 + 1)]
    EmptyBlock(usize),
    /// The position is not in the upper triangle of a PSD block, nor on the diagonal of another.
    #[error("there is no {0} in the upper triangle of these blocks")]
    Outside(Position),
    /// The position does not come after the one before it.
    #[error("{0} is repeated or out of order")]
    Unordered(Position),
    /// A zero is stored at the position.
    #[error("{0} is listed, but zero")]
    StoredZero(Position),
    /// The fault lies in this constraint.
    #[error("constraint {number}: {1}", number = .0 + 1)]
    Constraint(usize, Box<Invalid>),
    /// The fault lies in the objective.
    #[error("objective: {0}")]
    Objective(Box<Invalid>),
    /// No Gram problem can be derived from the polynomial and its options.
    #[error("{0}")]
    Gram(Cause),
    /// A model, a statement or an identity breaks a rule of its own.
    #[error("{0}")]
    Form(Cause),
}

impl Invalid {
    /// Whether the data are merely too large.
    pub fn is_past_limit(&self) -> bool {
        match self {
            Self::Dimension | Self::LongRational => true,
            Self::Constraint(_, cause) | Self::Objective(cause) => cause.is_past_limit(),
            Self::Gram(cause) | Self::Form(cause) => cause.is_past_limit(),
            _ => false,
        }
    }
}

impl Problem {
    /// Confirms everything that the documentation of the fields says, and the limits.
    pub fn validate(&self) -> Result<(), Invalid> {
        let mut dimension = 0usize;
        for (index, block) in self.blocks.iter().enumerate() {
            if block.size() == 0 {
                return Err(Invalid::EmptyBlock(index));
            }
            dimension = dimension.saturating_add(block.size());
        }
        if dimension > MAX_DIMENSION {
            return Err(Invalid::Dimension);
        }
        self.validate_row(&self.objective.matrix, &self.objective.constant)
            .map_err(|cause| Invalid::Objective(Box::new(cause)))?;
        for (k, constraint) in self.constraints.iter().enumerate() {
            self.validate_row(&constraint.matrix, &constraint.rhs)
                .map_err(|cause| Invalid::Constraint(k, Box::new(cause)))?;
        }
        Ok(())
    }

    /// Whether a matrix of this problem may have an entry at the position.
    pub fn has_position(&self, Position { block, row, column }: Position) -> bool {
        match self.blocks.get(block) {
            Some(&Block::Psd(size)) => row <= column && column < size,
            Some(diagonal) => row == column && column < diagonal.size(),
            None => false,
        }
    }

    fn validate_row(&self, matrix: &Entries, scalar: &BigRational) -> Result<(), Invalid> {
        let mut previous = None;
        for &(position, ref value) in matrix {
            if !self.has_position(position) {
                return Err(Invalid::Outside(position));
            }
            if previous.replace(position) >= Some(position) {
                return Err(Invalid::Unordered(position));
            }
            if value.is_zero() {
                return Err(Invalid::StoredZero(position));
            }
            rational(value)?;
        }
        rational(scalar)
    }
}

/// Confirms that a fraction is within the limit and in lowest terms with a positive denominator.
pub fn rational(value: &BigRational) -> Result<(), Invalid> {
    let invalid = |is_long| if is_long { Invalid::LongRational } else { Invalid::Unreduced };
    sdpcert_kernel::limits::fraction(value).map_err(|why| invalid(why.is_past_limit()))
}
