//! Systems of polynomial equations and inequalities, to which statements and constants come down.
//!
//! `translate` makes a [`System`] from expressions, and `identity` the semidefinite program whose
//! points are proofs that a system has no solution.

mod identity;
mod multivariate;
mod translate;

pub use identity::{Identity, Summand};
pub use multivariate::{MAX_WORK, Multivariate, Work};

use crate::expression::Expression;
use crate::statement::Relation;

/// Facts about real variables, all of which must hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct System {
    /// The number of variables that were given. The auxiliary ones are numbered after them.
    pub given: usize,
    /// The root or absolute value that each auxiliary variable stands for, in the given variables.
    /// The facts leave it no other value.
    pub auxiliaries: Vec<Expression>,
    /// The facts.
    pub facts: Vec<Fact>,
}

/// What is known of the sign of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    /// `p`.
    pub polynomial: Multivariate,
    /// Its sign.
    pub condition: Condition,
}

/// A condition on a number `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `p > 0`
    Positive,
    /// `p >= 0`
    Nonnegative,
    /// `p = 0`
    Zero,
    /// `p != 0`
    Nonzero,
}

impl Relation {
    /// The greater of its two sides, the lesser, and the condition on their difference.
    pub fn oriented<T>(self, left: T, right: T) -> (T, T, Condition) {
        match self {
            Self::Less => (right, left, Condition::Positive),
            Self::AtMost => (right, left, Condition::Nonnegative),
            Self::Equal => (left, right, Condition::Zero),
            Self::Unequal => (left, right, Condition::Nonzero),
            Self::AtLeast => (left, right, Condition::Nonnegative),
            Self::Greater => (left, right, Condition::Positive),
        }
    }
}

impl System {
    /// The number of all variables.
    pub fn variables(&self) -> usize {
        self.given + self.auxiliaries.len()
    }

    /// The number that a variable stands for, if it is an auxiliary one that depends on no other.
    pub fn constant(&self, variable: usize) -> Option<&Expression> {
        let auxiliary = self.auxiliaries.get(variable.checked_sub(self.given)?)?;
        auxiliary.is_constant().then_some(auxiliary)
    }
}

impl Fact {
    /// The fact that holds exactly where this one fails.
    pub fn negated(&self) -> Self {
        let (same, opposite) =
            (|| self.polynomial.clone(), || multivariate::negated(&self.polynomial));
        let (polynomial, condition) = match self.condition {
            Condition::Positive => (opposite(), Condition::Nonnegative),
            Condition::Nonnegative => (opposite(), Condition::Positive),
            Condition::Zero => (same(), Condition::Nonzero),
            Condition::Nonzero => (same(), Condition::Zero),
        };
        Self { polynomial, condition }
    }

    /// Confirms that the polynomial is well formed, in so many variables.
    pub fn validate(&self, variables: usize) -> Result<(), crate::parse::Cause> {
        multivariate::validate(&self.polynomial, variables)
    }
}
