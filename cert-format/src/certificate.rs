//! A claim about a problem, with all the evidence for it.

use crate::problem::{Position, Problem, Side};
use crate::sos::SosProblem;
use num_bigint::BigInt;
use num_rational::BigRational;

/// A claim and its evidence. Nothing in it is believed until the checker has verified it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// What is claimed.
    pub claim: Claim,
    /// What the claim is about.
    pub subject: Subject,
    /// The SHA-256 of the subject's canonical encoding, in lower-case hexadecimal.
    pub problem_sha256: String,
    /// The real number α in which all [`Values`] are written.
    pub rur: Rur,
    /// A feasible point of the matrix side.
    pub x: Option<MatrixPoint>,
    /// A feasible point of the lmi side.
    pub y: Option<LmiPoint>,
    /// The reducing steps for the side that the claim names.
    pub steps: Vec<Step>,
}

/// What a certificate is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A semidefinite program.
    Sdp(Problem),
    /// A polynomial, and through it the Gram problem derived from it.
    Sos(SosProblem),
}

/// What a certificate claims. Values are those reported by the problem's objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// The side's point is feasible.
    Feasible {
        /// The side.
        side: Side,
        /// The point's rank, summed over all but the free blocks.
        rank: usize,
        /// Whether the steps show that no feasible point has a higher rank.
        max_rank: bool,
    },
    /// The steps show that the side has no feasible point.
    Infeasible {
        /// The side.
        side: Side,
    },
    /// The optimal values of both sides lie between the bounds. Each bound rests on one point.
    Bounds {
        /// At most the value of the point on the side that maximises the reported value.
        lower: Option<BigRational>,
        /// At least the value of the point on the other side.
        upper: Option<BigRational>,
    },
    /// Both points have the same value, which is the polynomial's only root in the interval.
    Optimal {
        /// A polynomial that vanishes at the value.
        polynomial: Polynomial,
        /// An interval around the value; a single point if the value is rational.
        interval: Interval,
    },
}

/// Integer coefficients, constant term first, with no zero at the end. Zero is the empty list.
pub type Polynomial = Vec<BigInt>;

/// A closed interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The left end.
    pub lower: BigRational,
    /// The right end.
    pub upper: BigRational,
}

/// A rational univariate representation: α is the only root of `q` in the interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rur {
    /// The defining polynomial, which need not be irreducible. `t` for a rational certificate.
    pub q: Polynomial,
    /// The denominator shared by all values.
    pub q0: Polynomial,
    /// Isolates α. Neither end is a root of `q`.
    pub interval: Interval,
}

/// A sparse array of real numbers `p(α) / (denominator · q0(α))`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values<Index> {
    /// A positive integer.
    pub denominator: BigInt,
    /// Each nonzero `p`, in strictly rising order of index.
    pub entries: Vec<(Index, Polynomial)>,
}

/// A point `X` of the matrix side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatrixPoint {
    /// The upper triangle of `X`.
    pub values: Values<Position>,
    /// For each constraint, the numerator of `<A_k, X> - b_k` modulo `q`.
    pub residues: Vec<Polynomial>,
    /// One witness for each PSD block of `X`, in order.
    pub witnesses: Vec<Witness>,
}

/// A point `y` of the lmi side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LmiPoint {
    /// `y`, indexed by constraint.
    pub values: Values<usize>,
    /// One witness for each PSD block of `sum y_k A_k - C`, in order.
    pub witnesses: Vec<Witness>,
}

/// A reducing step: a matrix `S` that is PSD on the current face and orthogonal to every feasible
/// point, so that those lie in its kernel. The last step of an infeasibility proof has a negative
/// product with them instead.
///
/// The face of a PSD block is spanned by the columns of a matrix `V`, at first the identity. The
/// witness is for `Vᵀ S V`, and the next face is `V K`, with `K` the witness's kernel basis. The
/// face of a nonnegative block is the set of scalars on which no earlier step was positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Determines `S`.
    pub direction: Direction,
    /// One witness for each PSD block, in order.
    pub witnesses: Vec<Witness>,
}

/// The matrix `S` of a reducing step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Direction {
    /// For the matrix side: `S = sum y_k A_k`, zero on free blocks. Its product is `b·y`.
    Multipliers(Values<usize>),
    /// For the lmi side: `S` itself, with every `<A_k, S> = 0`. Its product is `-<C, S>`.
    Matrix(Values<Position>),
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
