//! What is claimed of a statement about operators, and why.

use super::values::{Numbers, Values, Witness};
use crate::question::{Algebraic, Position};
use num_bigint::BigInt;

/// A product of letters. The empty one is the identity.
pub type Word = Vec<usize>;

/// A sum of words with whole coefficients, in any order and form.
pub type Words = Vec<(Word, BigInt)>;

/// An answer to a statement about operators, and why it is right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "there is one to a file")]
pub enum OperatorAnswer {
    /// Every goal holds on the domain, each by its proof.
    Holds(Vec<Refutation>),
    /// A goal is false for a strategy.
    Fails {
        /// The index of the goal.
        goal: usize,
        /// The strategy.
        strategy: Strategy,
    },
    /// The extremum lies between two values, of which at least one is given.
    Extremum {
        /// A value, and why no strategy beats it.
        bound: Option<(Algebraic, Refutation)>,
        /// A value, and a strategy that is at least as good.
        best: Option<(Algebraic, Strategy)>,
    },
}

/// Why a goal has no counterexample.
///
/// The *facts* of an identity are numbered from 0: `1 > 0`, the hypotheses, `w ψ = 0` for each `w`
/// of the earlier lemmas, and last the denial of what it proves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// Some `w` with `w ψ = 0`, and the identity that refutes `<ψ, sum w* w ψ> > 0`.
    pub lemmas: Vec<(Vec<Words>, WordIdentity)>,
    /// The identity that refutes the denial of the goal.
    pub identity: WordIdentity,
}

/// A strict fact and some summands, whose sum has the self-adjoint part 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordIdentity {
    /// The index of the strict fact.
    pub strict: usize,
    /// The summands.
    pub summands: Vec<WordSummand>,
    /// The field, and the roots in the hypotheses and then in the denial.
    pub numbers: Numbers,
    /// One block for each summand: the `G` of an inequality, or the `c` of an equation.
    pub coefficients: Values<Position>,
    /// One for each `G`.
    pub witnesses: Vec<Witness>,
}

/// `sum G_jk v_j* p v_k` for an inequality `p >= 0`, or `sum c_j v_j p right` for an equation `p = 0`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordSummand {
    /// The index of the fact about `p`.
    pub fact: usize,
    /// The `v_j`. Beside an expectation they are scalars.
    pub basis: Vec<Words>,
    /// Empty, unless the fact is an equation between operators.
    pub right: Word,
}

/// Real matrices and a vector, on a space with the inner product `sum weight_k x_k y_k`.
///
/// If the imaginary unit has a matrix, that makes the space a complex one of half the dimension.
/// Otherwise the space is complexified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strategy {
    /// The field, and the roots in the hypotheses and then in the goal.
    pub numbers: Numbers,
    /// One positive number for each dimension.
    pub weights: Values<usize>,
    /// The matrix of each letter, by row and column.
    pub matrices: Vec<Values<(usize, usize)>>,
    /// A multiple of ψ.
    pub state: Values<usize>,
    /// For each inequality `p >= 0` between operators, one for `W p`, with the weights in `W`.
    pub witnesses: Vec<Witness>,
}
