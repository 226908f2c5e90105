//! The question whether a polynomial is a sum of squares.

use crate::rejection::Result;
use crate::{limits, require};
use num_rational::BigRational;
use num_traits::{One, Zero};

/// The exponent of each variable.
pub type Exponents = Vec<u32>;

/// A polynomial: its nonzero terms, in strictly rising lexicographic order of monomial.
pub type Terms = Vec<(Exponents, BigRational)>;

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

    /// Establishes everything that the documentation of the fields says, and the limits.
    pub fn validate(&self) -> Result<()> {
        require!(!self.multiplier.is_empty(), "the multiplier is zero");
        limits::DEGREE.admit(self.degree)?;
        for terms in self.polynomials() {
            limits::DEGREE.admit(degree(terms).unwrap_or(0))?;
            terms.iter().try_for_each(|(_, value)| limits::fraction(value))?;
            let fits = |(monomial, value): &(Exponents, BigRational)| {
                monomial.len() == self.variables.len() && !value.is_zero()
            };
            require!(
                terms.iter().all(fits) && terms.is_sorted_by(|a, b| a.0 < b.0),
                "terms must be nonzero and sorted, with an exponent for each variable"
            );
        }
        Ok(())
    }
}

/// The polynomial 1, in so many variables.
fn one(variables: usize) -> Terms {
    vec![(vec![0; variables], BigRational::one())]
}

/// The degree of a monomial.
pub(super) fn total(monomial: &Exponents) -> u32 {
    monomial.iter().fold(0, |sum, &exponent| sum.saturating_add(exponent))
}

/// The total degree, unless the polynomial is zero.
pub(super) fn degree(terms: &Terms) -> Option<u32> {
    terms.iter().map(|(monomial, _)| total(monomial)).max()
}
