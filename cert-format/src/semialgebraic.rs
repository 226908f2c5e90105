//! Systems of polynomial equations and inequalities, to which statements and constants come down.
//!
//! An [`Identity`] shows that some facts contradict each other:
//!
//! ```text
//! m + sum s_i g_i + sum u_j h_j = 0
//! ```
//!
//! Where the facts hold, `m` is positive, each `g_i` nonnegative and each `h_j` zero. The `s_i` are
//! sums of squares. So the left side is positive there, and there is no such place.

use crate::expression::Expression;
use crate::sos::Monomial;
use crate::statement::Relation;
use num_bigint::BigInt;
use sdpcert_kernel::budget::Budget;

/// The most [`Work`] for one system or identity: about ten million products of short terms.
pub const MAX_WORK: usize = crate::parse::EXPANDED_WORDS;
/// The units of the kernel's budget that count as one word of [`Work`].
const UNITS_PER_WORD: u64 = 32;

/// The nonzero terms, in strictly rising lexicographic order. No list of exponents ends with a zero.
pub type Multivariate = Vec<(Monomial, BigInt)>;

/// The words that have been computed so far, each counted before it is.
#[derive(Default)]
pub struct Work(usize);

impl Work {
    /// Their number.
    pub fn words(&self) -> usize {
        self.0
    }

    /// Runs an expansion on what is left of [`MAX_WORK`].
    pub(crate) fn spend<T>(&mut self, expansion: impl FnOnce(&Budget) -> T) -> T {
        let budget = Budget::of((MAX_WORK - self.0) as u64 * UNITS_PER_WORD);
        let result = expansion(&budget);
        self.0 = MAX_WORK - usize::try_from(budget.left() / UNITS_PER_WORD).unwrap_or(0);
        result
    }
}

/// The shape of an identity. Facts are named by their index in the present case, and may repeat.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    /// The factors of `m`: facts `p > 0`, which give `p`, and facts `p != 0`, which give `p²`.
    pub strict: Vec<usize>,
    /// The other summands.
    pub summands: Vec<Summand>,
}

/// A product of facts, times a polynomial with unknown coefficients.
///
/// If one of the facts is an equation, that polynomial is any combination `uᵀ v` of the basis `v`.
/// Otherwise each fact is `p > 0` or `p >= 0`, and it is the sum of squares `vᵀ G v` with `G` PSD.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    /// The facts whose polynomials are multiplied.
    pub facts: Vec<usize>,
    /// `v`.
    pub basis: Vec<Multivariate>,
}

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
        let same = || self.polynomial.clone();
        let opposite =
            || self.polynomial.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect();
        let (polynomial, condition) = match self.condition {
            Condition::Positive => (opposite(), Condition::Nonnegative),
            Condition::Nonnegative => (opposite(), Condition::Positive),
            Condition::Zero => (same(), Condition::Nonzero),
            Condition::Nonzero => (same(), Condition::Zero),
        };
        Self { polynomial, condition }
    }
}
