//! What the readers refuse to exceed. Each limit is far above what real problems need.

use super::Cause;
use num_rational::BigRational;

/// Bytes in a file, after any decompression.
pub const FILE_BYTES: usize = 1 << 28;
/// Constraints in a problem.
pub const CONSTRAINTS: usize = 1_000_000;
/// Rows of all blocks together.
pub const ROWS: usize = 1_000_000;
/// Entries of all matrices together, and terms of one expression.
pub const ENTRIES: usize = 10_000_000;
/// Digits in a written number.
pub const DIGITS: usize = 10_000;
/// The size of a decimal exponent. Doubles end at 324.
pub const EXPONENT: usize = 1_000;
/// Bits in the numerator and denominator of a computed number: room for a fraction of [`DIGITS`].
pub const BITS: usize = 80_000;
/// Characters in a name.
pub const NAME: usize = 64;
/// Parentheses inside one another.
pub const NESTING: usize = 64;
/// Numbers, names and symbols in one statement of an `.sdp` file, or in all of another text.
pub const TOKENS: usize = 20_000_000;
/// Comparisons that one list makes.
pub const COMPARISONS: usize = 10_000;
/// Bytes in a statement, and in the sides of its comparisons once the lists are written out.
pub const STATEMENT_BYTES: usize = 1 << 24;
/// Variables of a polynomial.
pub const VARIABLES: usize = 256;
/// Variables and unknowns of a statement.
pub const STATEMENT_VARIABLES: usize = 1_000_000;
/// Numbers, names and operations in a statement, once its definitions and indices are written out.
pub const WRITTEN_OUT: usize = 4_000_000;
/// The degree of a polynomial.
pub const DEGREE: usize = 1_000;
/// Work for expanding products, in units of about 50 ns: a million products of terms.
pub const EXPANSION: usize = 40_000_000;
/// Work for a file that has matrices in its expressions.
pub const MATRIX_EXPANSION: usize = 200_000_000;
/// Products of two terms with variables, in products of matrices. They must cancel to be of use.
pub const NONLINEAR_PRODUCTS: usize = 1_000_000;
/// Entries, other than zeros, of a matrix in an expression, and of all that `let` names.
pub const MATRIX_ENTRIES: usize = 2_000_000;
/// The memory of all matrices that are held at one time, in bytes as estimated: about four million terms.
pub const MATRIX_BYTES: usize = 1 << 30;
/// Different roots and other irrational constants in a model.
pub const CONSTANTS: usize = 256;
/// Work forgiven for each byte of a number or name, so that a long file that needs no expansion always passes.
pub const EXPANSION_PER_BYTE: usize = 16;

/// Passes on a number of constraints within [`CONSTRAINTS`].
#[doc(hidden)]
pub fn constraints(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, CONSTRAINTS, "the number of constraints")
}

/// Passes on a total size of blocks within [`ROWS`].
#[doc(hidden)]
pub fn rows(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, ROWS, "the total size of the blocks")
}

/// Passes on a number of entries within [`ENTRIES`].
#[doc(hidden)]
pub fn entries(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, ENTRIES, "the number of entries")
}

/// Passes on a number of variables within [`VARIABLES`].
#[doc(hidden)]
pub fn variables(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, VARIABLES, "the number of variables")
}

/// Passes on a number of variables within [`STATEMENT_VARIABLES`].
pub(super) fn statement_variables(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, STATEMENT_VARIABLES, "the number of variables")
}

/// Passes on a statement's size within [`WRITTEN_OUT`].
pub(super) fn written_out(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, WRITTEN_OUT, "the size of the statement, written out,")
}

/// Passes on a degree within [`DEGREE`].
#[doc(hidden)]
pub fn degree(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, DEGREE, "the degree")
}

/// Passes on a number of entries within [`MATRIX_ENTRIES`].
pub(super) fn matrix_entries(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, MATRIX_ENTRIES, "the number of entries of a matrix expression")
}

/// Passes on the length of comparisons with their lists written out, within [`STATEMENT_BYTES`].
pub(super) fn listed_bytes(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, STATEMENT_BYTES, "the length of the comparisons")
}

/// Passes on a computed number's length within [`BITS`].
pub(super) fn bits(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, BITS, "a computed number's length in bits")
}

/// Passes on a file's size within [`FILE_BYTES`].
#[doc(hidden)]
pub fn file_bytes(count: usize) -> Result<usize, Cause> {
    Cause::limit(count, FILE_BYTES, "the file's size in bytes")
}

/// Counts entries against [`ENTRIES`]. A long number counts as several, as it takes their memory.
#[doc(hidden)]
#[derive(Default)]
pub struct Tally(usize);

impl Tally {
    /// Counts copies of a number.
    pub fn count(&mut self, value: &BigRational, copies: usize) -> Result<(), Cause> {
        const BITS_PER_ENTRY: usize = 1024;
        let weight = 1 + size(value) / BITS_PER_ENTRY;
        let total = weight.saturating_mul(copies).saturating_add(self.0);
        self.0 = entries(total)?;
        Ok(())
    }
}

/// The bits of a fraction's numerator and denominator together.
pub(super) fn size(value: &BigRational) -> usize {
    usize::try_from(value.numer().bits() + value.denom().bits()).unwrap_or(usize::MAX)
}
