//! The semidefinite program that decides whether a polynomial is a sum of squares.
//!
//! A sum of squares of polynomials in the monomials `v` is `vᵀ G v` with `G` PSD, and conversely.
//! So the identity `m (p - t) = s_0 + sum s_i g_i + sum u_j h_j` is one linear equation for each
//! monomial, in the Gram matrices of the `s_i`, the coefficients of the `u_j`, and `t`.

use crate::problem::Problem;
use crate::sos::{Monomial, Terms};

/// The most monomials that a block may start with. Pruning looks at each pair of them twice.
pub const MAX_MONOMIALS: usize = 5_000;
/// The most memory for the products of terms, in words: enough for a Gram matrix of 2,000 rows.
pub const MAX_WORDS: usize = 100_000_000;

/// The Gram problem. Its matrix side is feasible exactly if the identity has a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gram {
    /// The problem. With a lower bound, its last block is `t`, and it maximises `t`.
    pub problem: Problem,
    /// What each block stands for. Their sum is the multiplier times the polynomial.
    pub blocks: Vec<GramBlock>,
    /// For each constraint, the monomial whose coefficients it compares.
    pub equations: Vec<Monomial>,
}

/// The summand `weight · vᵀ G v` for a PSD block `G`, or `weight · uᵀ v` for a free block `u`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GramBlock {
    /// Which summand this is.
    pub role: Role,
    /// `v`, in rising lexicographic order, and never empty.
    pub monomials: Vec<Monomial>,
    /// 1, `g_i`, `h_j` or the multiplier.
    pub weight: Terms,
}

/// A summand of the identity. A constraint whose degree is above the limit has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `s_0`, always the first block.
    Squares,
    /// `s_i g_i`, for the inequality with this index.
    Inequality(usize),
    /// `u_j h_j`, for the equality with this index.
    Equality(usize),
    /// `t` times the multiplier.
    Bound,
}
