//! What can be known of the sign of a polynomial.

use crate::polynomial::Polynomial;
use crate::question::Relation;
use num_bigint::Sign;

/// A condition on the sign of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    /// `p`.
    pub polynomial: Polynomial,
    /// Its sign.
    pub condition: Condition,
}

/// A condition on a number `p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

impl Condition {
    /// The fact that a polynomial meets it.
    pub fn of(self, polynomial: Polynomial) -> Fact {
        Fact { polynomial, condition: self }
    }

    /// Whether a number of this sign meets it.
    pub fn is_met_by(self, sign: Sign) -> bool {
        match self {
            Self::Positive => sign == Sign::Plus,
            Self::Nonnegative => sign != Sign::Minus,
            Self::Zero => sign == Sign::NoSign,
            Self::Nonzero => sign != Sign::NoSign,
        }
    }

    /// Whether it tells `p` from `-p`.
    pub fn is_signed(self) -> bool {
        matches!(self, Self::Positive | Self::Nonnegative)
    }

    /// The greater side of a relation, the lesser, and the condition on their difference.
    pub fn oriented<T>(left: T, relation: Relation, right: T) -> (T, T, Self) {
        match relation {
            Relation::Less => (right, left, Self::Positive),
            Relation::AtMost => (right, left, Self::Nonnegative),
            Relation::Equal => (left, right, Self::Zero),
            Relation::Unequal => (left, right, Self::Nonzero),
            Relation::AtLeast => (left, right, Self::Nonnegative),
            Relation::Greater => (left, right, Self::Positive),
        }
    }
}

impl Fact {
    /// The fact that holds exactly where this one fails.
    #[must_use]
    pub fn negated(self) -> Self {
        match self.condition {
            Condition::Positive => Condition::Nonnegative.of(self.polynomial.negated()),
            Condition::Nonnegative => Condition::Positive.of(self.polynomial.negated()),
            Condition::Zero => Condition::Nonzero.of(self.polynomial),
            Condition::Nonzero => Condition::Zero.of(self.polynomial),
        }
    }
}
