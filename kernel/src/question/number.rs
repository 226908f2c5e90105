//! Real algebraic numbers, named without reference to any field.

use num_bigint::BigInt;
use num_rational::BigRational;

/// Integer coefficients, constant term first, with no zero at the end. Zero is the empty list.
pub type Univariate = Vec<BigInt>;

/// A closed interval.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    /// The left end.
    pub lower: BigRational,
    /// The right end.
    pub upper: BigRational,
}

/// The only root of a polynomial in an interval. No root is repeated, or lies at an end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Isolated {
    /// The polynomial, which need not be irreducible.
    pub polynomial: Univariate,
    /// The interval.
    pub interval: Interval,
}

/// A real algebraic number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Algebraic {
    /// A fraction.
    Rational(BigRational),
    /// A root of a polynomial.
    Isolated(Isolated),
}

impl Algebraic {
    /// A lower and an upper bound, which are equal for a fraction.
    pub fn bounds(&self) -> (&BigRational, &BigRational) {
        match self {
            Self::Rational(value) => (value, value),
            Self::Isolated(root) => (&root.interval.lower, &root.interval.upper),
        }
    }

    /// A polynomial that has the number as a root.
    pub fn polynomial(&self) -> Univariate {
        match self {
            Self::Rational(value) => vec![-value.numer(), value.denom().clone()],
            Self::Isolated(root) => root.polynomial.clone(),
        }
    }
}
