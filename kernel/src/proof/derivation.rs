//! A proof that a statement has no counterexample.
//!
//! Suppose that it has one: a point of the domain at which a goal is false. A derivation lists
//! clauses that are true there, each with its reason, and ends with the empty clause.

use super::fact::Fact;
use super::values::{Numbers, Values, Witness};
use crate::polynomial::{Polynomial, Scaled};
use crate::question::{Function, Position};
use std::ops::Not;

/// Tables of variables, facts and readings, and the inferences that refer to them by index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    /// Further variables, which are numbered after the statement's. Each uses only earlier ones.
    pub definitions: Vec<Definition>,
    /// The facts that clauses speak of.
    pub facts: Vec<Fact>,
    /// How comparisons of the statement become facts.
    pub readings: Vec<Reading>,
    /// The inferences. The last has the empty clause.
    pub inferences: Vec<Inference>,
}

/// What a further variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Definition {
    /// Any number. It serves as a variable of lemmas.
    Parameter,
    /// A polynomial.
    Polynomial(Scaled),
    /// A function of polynomials; or 0, where that is not defined.
    Function(Function, Vec<Scaled>),
}

/// A comparison with variables in the place of some subterms, so that both sides are polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The comparison, as a [part](crate::statement::parts) of the statement.
    pub part: usize,
    /// Subterms in rising order, each with a variable that is defined as it. They are numbered
    /// from 0, each after its operands, through the left side and then the right.
    pub names: Vec<(usize, usize)>,
}

/// What is either so or not, at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// The fact with this index holds.
    Fact(usize),
    /// This [part](crate::statement::parts) of the statement is true.
    True(usize),
    /// This part is false. An undefined part is neither true nor false.
    False(usize),
}

/// An atom or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    /// The atom.
    pub atom: Atom,
    /// Whether the literal says that it is so.
    pub holds: bool,
}

/// Says that at least one of its literals holds.
pub type Clause = Vec<Literal>;

/// A clause, and why it is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inference {
    /// The clause.
    pub clause: Clause,
    /// The rule.
    pub reason: Reason,
}

/// The rules. Where one asks for a fact, a positive multiple will do, or for `=` and `!=` any
/// nonzero one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It is one of the statement's own [clauses](crate::statement::clauses).
    Statement,
    /// For this reading: the comparison is not true, or its fact holds. Or else: it is not false,
    /// or the negation of its fact holds.
    Reading(usize),
    /// The comparison is not true (or: not false), or a function in it is defined.
    Domain {
        /// The reading of the comparison.
        reading: usize,
        /// The variable that names the function there.
        variable: usize,
    },
    /// It is one of the [axioms](crate::statement::axiom) of a variable.
    Axiom {
        /// The variable.
        variable: usize,
        /// Which one.
        index: usize,
    },
    /// Two variables have one function, so some arguments differ or they are equal.
    Congruence(usize, usize),
    /// `-p >= 0` or `p - 1 >= 0`, since all variables of this `p` are integers.
    Integer(Polynomial),
    /// The negations of its literals are facts that contradict each other.
    Identity(Box<Identity>),
    /// It is a lemma, with polynomials in the place of some variables.
    ///
    /// A *lemma* is a clause that rests on nothing but identities and the definitions of constants.
    /// A *constant* is a variable whose definition rests on no parameter, and no variable of the
    /// statement. It cannot be replaced.
    Instance {
        /// The index of the lemma's inference.
        lemma: usize,
        /// Variables in rising order, with their values.
        substitution: Vec<(usize, Scaled)>,
    },
    /// If all its literals are false, each of these earlier clauses in turn has at most one literal
    /// left, which must then hold, until one has none.
    Propagation(Vec<usize>),
    /// It is the [law](crate::statement::law) that relates these transcendental variables.
    Law(Vec<usize>),
}

/// The Positivstellensatz: `m + sum w_i s_i = 0`, where the facts make `m` positive and no summand
/// negative. A fact is the negation of a literal, and is named by that literal's place in the clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    /// The factors of `m`: facts `p > 0`, which give `p`, and facts `p != 0`, which give `p²`.
    pub strict: Vec<usize>,
    /// The other summands.
    pub summands: Vec<Summand>,
    /// Constants that are replaced by their values, in rising order, with all that they rest on.
    pub constants: Vec<usize>,
    /// The field of the coefficients, and the values of the roots among those constants.
    pub numbers: Numbers,
    /// The coefficients, with one block for each summand.
    pub coefficients: Values<Position>,
    /// One witness for each sum of squares.
    pub witnesses: Vec<Witness>,
}

/// A product `w` of facts, times a polynomial `s`.
///
/// If one of the facts is an equation, `s` is `uᵀ v`, with `u` the diagonal of its block. Otherwise
/// each fact is `p > 0` or `p >= 0`, and `s` is the sum of squares `vᵀ G v`, with `G` its block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    /// The facts whose polynomials are multiplied. They may repeat.
    pub facts: Vec<usize>,
    /// `v`, which is not empty.
    pub basis: Vec<Polynomial>,
}

impl Atom {
    /// The atom that a part has this truth value.
    pub fn part(part: usize, truth: bool) -> Self {
        if truth { Self::True(part) } else { Self::False(part) }
    }
}

impl From<Atom> for Literal {
    fn from(atom: Atom) -> Self {
        Self { atom, holds: true }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

impl Definition {
    /// The polynomials that it rests on.
    pub fn arguments(&self) -> &[Scaled] {
        match self {
            Self::Parameter => &[],
            Self::Polynomial(p) => std::slice::from_ref(p),
            Self::Function(_, arguments) => arguments,
        }
    }
}
