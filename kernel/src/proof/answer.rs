//! What is claimed of a statement.

use super::derivation::Derivation;
use super::values::Numbers;
use crate::question::{Algebraic, Expression};

/// An answer to a statement, and why it is right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "there is one to a file")]
pub enum Answer {
    /// Every goal holds on the domain.
    Holds {
        /// A value for each unknown.
        found: Vec<Algebraic>,
        /// Why the statement's [instance](crate::statement::instance) has no counterexample.
        derivation: Derivation,
    },
    /// A goal is false at a point of the domain. The statement has no unknowns.
    Fails {
        /// The index of the goal.
        goal: usize,
        /// The point.
        point: Solution,
    },
    /// The extremum lies between two values, of which at least one is given.
    Extremum {
        /// A value, and why it has no counterexample as a weak [bound](crate::statement::bound).
        bound: Option<(Algebraic, Derivation)>,
        /// A value, and a counterexample to it as a strict bound: a point that is at least as good.
        best: Option<(Algebraic, Solution)>,
    },
    /// As [`Fails`](Self::Fails), at a point that no number field need hold.
    FailsAt {
        /// The index of the goal.
        goal: usize,
        /// The point.
        point: Place,
    },
    /// As [`Extremum`](Self::Extremum), with a point that no number field need hold.
    Enclosed {
        /// A value, and why it has no counterexample as a weak [bound](crate::statement::bound).
        bound: Option<(Algebraic, Derivation)>,
        /// A value, and a counterexample to it as a strict bound.
        best: (Algebraic, Place),
    },
    /// There are no values of the unknowns with which every goal holds on the domain.
    Impossible(Exclusion),
    /// As [`Holds`](Self::Holds), and no other such values give a better objective.
    Best {
        /// A value for each unknown.
        found: Vec<Algebraic>,
        /// Why the statement's [instance](crate::statement::instance) has no counterexample.
        derivation: Derivation,
        /// Why better values fail.
        exclusion: Exclusion,
    },
    /// The objective has no bound on the domain.
    Unbounded(Exclusion),
}

/// Why values of some kind do not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exclusion {
    /// Points whose coordinates are terms in those values.
    pub points: Vec<Vec<Expression>>,
    /// Why the statement of the [exclusion](crate::statement::exclusion) has no counterexample.
    pub derivation: Derivation,
}

/// A point of a statement's domain at which a goal is false, by a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// A constant term for each variable.
    pub coordinates: Vec<Expression>,
    /// Why the statement of the [failure](crate::statement::failure) has no counterexample.
    pub derivation: Derivation,
}

/// A point of a statement's domain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// The values of the variables, and then of the roots in the hypotheses and goals.
    pub numbers: Numbers,
    /// The values of the variables once more, by name.
    pub names: Vec<Algebraic>,
}
