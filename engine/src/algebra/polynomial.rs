//! Polynomials in several variables over the rationals.

use crate::exact::bridge;
use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use polycore::sample::Rng;
use polycore::{Order, ParseError, Poly, Ring};
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A rational number, with the traits that `polycore` asks of a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coefficient(pub Rational);

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Coefficient {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Coefficient {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl num_traits::Zero for Coefficient {
    fn zero() -> Self {
        Self(Rational::ZERO)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl num_traits::One for Coefficient {
    fn one() -> Self {
        Self(Rational::ONE)
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A polynomial in several variables, its terms in graded reverse lexicographic order.
pub type Polynomial = Poly<Coefficient>;

/// The names of a system's variables, from the greatest in the monomial order to the least.
#[derive(Clone, Debug)]
pub struct Variables(Ring);

impl Variables {
    /// The variables with these names.
    pub fn new(names: Vec<String>) -> Self {
        let order = Order::GRevLex;
        Self(Ring { names, order })
    }

    /// Their names.
    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    /// Their number.
    pub fn count(&self) -> usize {
        self.0.nvars()
    }

    /// A constant polynomial.
    pub fn constant(&self, value: impl Into<Rational>) -> Polynomial {
        Poly::constant(Coefficient(value.into()), self.count(), Order::GRevLex)
    }

    /// One variable as a polynomial.
    pub fn variable(&self, index: usize) -> Polynomial {
        Poly::var(index, self.count(), Order::GRevLex)
    }

    /// The sum of some polynomials.
    pub fn sum(&self, summands: impl IntoIterator<Item = Polynomial>) -> Polynomial {
        let terms = summands.into_iter().flat_map(|summand| summand.terms);
        Poly::new(terms.collect(), self.count(), Order::GRevLex)
    }

    /// `sum_i c_i v_i`.
    pub fn linear_form(&self, coefficients: &[i64]) -> Polynomial {
        let terms = coefficients.iter().zip(0..);
        self.sum(terms.map(|(&c, index)| &self.constant(c) * &self.variable(index)))
    }

    /// A polynomial as text, with these names.
    pub fn show(&self, polynomial: &Polynomial) -> String {
        self.0.show(polynomial)
    }

    /// Reads polynomials that are separated by commas.
    pub fn parse(&self, text: &str) -> Result<Vec<Polynomial>, ParseError> {
        let lift = |digits| Coefficient(bridge::integer(&digits).into());
        let items = text.split(',').filter(|item| !item.trim().is_empty());
        items.map(|item| self.0.parse_with(item, &lift, &[])).collect()
    }
}

/// Random nonzero integers of size at most `bound`.
pub fn generic_integers(random: &mut Rng, count: usize, bound: u64) -> Vec<i64> {
    let mut draw = || {
        let size = random.nonzero(bound + 1).cast_signed();
        if random.next_u64().is_multiple_of(2) { size } else { -size }
    };
    (0..count).map(|_| draw()).collect()
}
