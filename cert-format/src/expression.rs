//! Formulas in real variables, and real algebraic numbers.

use crate::certificate::{Interval, Polynomial};
use num_rational::BigRational;

/// The most operations inside one another. It bounds every recursion over an [`Expression`].
pub const MAX_DEPTH: usize = 256;

/// A formula. It is *defined* where no divisor is zero and no even root is of a negative number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// A fraction.
    Number(BigRational),
    /// A root of a polynomial.
    Isolated(Isolated),
    /// The variable with this index.
    Variable(usize),
    /// The sum, which is 0 if there is no term.
    Sum(Vec<Self>),
    /// The product, which is 1 if there is no factor.
    Product(Vec<Self>),
    /// `-e`.
    Negation(Box<Self>),
    /// `1 / e`.
    Reciprocal(Box<Self>),
    /// `e^k`, with `0^0 = 1`.
    Power(Box<Self>, u32),
    /// The real `k`th root, for `k >= 2`; the nonnegative one if `k` is even.
    Root(Box<Self>, u32),
    /// `|e|`.
    Abs(Box<Self>),
}

/// The only root of a polynomial in an interval. No root is repeated, or lies at an end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Isolated {
    /// The polynomial, which need not be irreducible.
    pub polynomial: Polynomial,
    /// The interval.
    pub interval: Interval,
}

/// A real algebraic number, named without reference to any field.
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
    pub fn polynomial(&self) -> Polynomial {
        match self {
            Self::Rational(value) => vec![-value.numer(), value.denom().clone()],
            Self::Isolated(root) => root.polynomial.clone(),
        }
    }
}

impl From<Algebraic> for Expression {
    fn from(number: Algebraic) -> Self {
        match number {
            Algebraic::Rational(value) => Self::Number(value),
            Algebraic::Isolated(root) => Self::Isolated(root),
        }
    }
}

impl Expression {
    /// The expressions to which the outermost operation is applied.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Isolated(_) | Self::Variable(_) => &[],
            Self::Sum(operands) | Self::Product(operands) => operands,
            Self::Negation(operand)
            | Self::Reciprocal(operand)
            | Self::Power(operand, _)
            | Self::Root(operand, _)
            | Self::Abs(operand) => std::slice::from_ref(operand),
        }
    }

    /// The number of its operations and leaves.
    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// Whether no variable is written in it.
    pub fn is_constant(&self) -> bool {
        !matches!(self, Self::Variable(_)) && self.operands().iter().all(Self::is_constant)
    }

    /// The expression with another in the place of each variable.
    pub fn substituted(&self, value: &impl Fn(usize) -> Self) -> Self {
        let each = |operands: &[Self]| operands.iter().map(|e| e.substituted(value)).collect();
        let one = |operand: &Self| Box::new(operand.substituted(value));
        match self {
            Self::Number(_) | Self::Isolated(_) => self.clone(),
            Self::Variable(index) => value(*index),
            Self::Sum(terms) => Self::Sum(each(terms)),
            Self::Product(factors) => Self::Product(each(factors)),
            Self::Negation(e) => Self::Negation(one(e)),
            Self::Reciprocal(e) => Self::Reciprocal(one(e)),
            Self::Power(e, k) => Self::Power(one(e), *k),
            Self::Root(e, k) => Self::Root(one(e), *k),
            Self::Abs(e) => Self::Abs(one(e)),
        }
    }
}
