//! The numbers of a proof, and the witness that a matrix of them is positive semidefinite.

use crate::question::{Interval, Univariate};
use num_bigint::BigInt;

/// A rational univariate representation: α is the only root of `q` in the interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rur {
    /// The defining polynomial, which need not be irreducible. `t` for a rational certificate.
    pub q: Univariate,
    /// The denominator shared by all values.
    pub q0: Univariate,
    /// Isolates α. Neither end is a root of `q`.
    pub interval: Interval,
}

/// A sparse array of real numbers `p(α) / (denominator · q0(α))`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values<Index> {
    /// A positive integer.
    pub denominator: BigInt,
    /// Each nonzero `p`, in strictly rising order of index.
    pub entries: Vec<(Index, Univariate)>,
}

/// Numbers of one field: first any that are asked for, and then the roots that they lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// The number α in which they are written.
    pub rur: Rur,
    /// The numbers.
    pub values: Values<usize>,
    /// The index of the value of each root, absolute value and isolated root that is evaluated, from
    /// left to right and each after its operands.
    pub roots: Vec<usize>,
}

/// Shows that a symmetric `n × n` matrix `M` has `r` positive and `n - r` zero eigenvalues.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// ι: `r` indices in strictly rising order, on which `M` is positive definite.
    pub pivots: Vec<usize>,
    /// `Y`, indexed by `(i, j)` with `i` in ι and `j` not. For each `j` outside ι, in rising order,
    /// the kernel basis `K` has the column `e_j + sum_i Y_ij e_i`, and `M K = 0`.
    pub kernel: Values<(usize, usize)>,
    /// `r` exponents: `D` is the diagonal matrix of the powers of two.
    pub exponents: Vec<i32>,
    /// The `r` rows of a lower triangular `L`, such that `D M_ιι D - L Lᵀ` is strictly diagonally
    /// dominant with positive diagonal. Each row ends on the diagonal and may omit leading zeros.
    pub factor: Vec<Vec<BigInt>>,
}
