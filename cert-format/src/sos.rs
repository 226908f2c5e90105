//! The question whether a polynomial is a sum of squares.

use num_rational::BigRational;
use num_traits::One;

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

impl SosProblem {
    /// The question without options: is this polynomial a sum of squares?
    pub fn plain(variables: Vec<String>, polynomial: Terms) -> Self {
        Self {
            multiplier: one(variables.len()),
            inequalities: Vec::new(),
            equalities: Vec::new(),
            degree: degree(&polynomial).unwrap_or(0),
            lower_bound: false,
            variables,
            polynomial,
        }
    }

    /// Whether a higher degree might turn a "no" into a "yes". Without constraints it cannot, once
    /// the degree reaches that of the left side: a sum of squares has twice the degree of its terms.
    pub fn degree_is_a_limit(&self) -> bool {
        let [p, m] = [&self.polynomial, &self.multiplier].map(|terms| degree(terms).unwrap_or(0));
        self.has_constraints() || self.degree < p.saturating_add(m)
    }

    /// Whether there is any inequality or equality.
    pub fn has_constraints(&self) -> bool {
        !(self.inequalities.is_empty() && self.equalities.is_empty())
    }

    /// Whether the multiplier is other than 1.
    pub fn has_multiplier(&self) -> bool {
        self.multiplier != one(self.variables.len())
    }

    /// The polynomial, the multiplier and the constraints.
    pub fn polynomials(&self) -> impl Iterator<Item = &Terms> {
        let constraints = self.inequalities.iter().chain(&self.equalities);
        [&self.polynomial, &self.multiplier].into_iter().chain(constraints)
    }
}

/// The polynomial 1, in so many variables.
fn one(variables: usize) -> Terms {
    vec![(vec![0; variables], BigRational::one())]
}

/// The total degree, unless the polynomial is zero.
fn degree(terms: &Terms) -> Option<u32> {
    terms.iter().map(|(monomial, _)| monomial.iter().copied().fold(0, u32::saturating_add)).max()
}
