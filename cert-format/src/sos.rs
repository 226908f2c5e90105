//! The question whether a polynomial is a sum of squares.

use num_rational::BigRational;

/// The exponent of each variable.
pub type Monomial = Vec<u32>;

/// A polynomial: its nonzero terms, in strictly rising lexicographic order of monomial.
pub type Terms = Vec<(Monomial, BigRational)>;

/// Asks for sums of squares `s_i` and polynomials `u_j` with
/// `multiplier · (polynomial - t) = s_0 + sum s_i g_i + sum u_j h_j`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SosProblem {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The polynomial.
    pub polynomial: Terms,
    /// The multiplier; 1 if there is none.
    pub multiplier: Terms,
    /// The `g_i`, each standing for `g_i >= 0`.
    pub inequalities: Vec<Terms>,
    /// The `h_j`, each standing for `h_j = 0`.
    pub equalities: Vec<Terms>,
    /// The greatest degree of any summand on the right.
    pub degree: u32,
    /// Whether `t` is a variable to be maximised. Otherwise it is 0.
    pub lower_bound: bool,
}
