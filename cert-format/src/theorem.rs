//! A certificate of any version, and what it is about.

use crate::certificate::{Certificate, Subject};
use crate::derived::{DerivedTheorem, Proposition};
use crate::inequality::InequalityTheorem;
use crate::legend::Legend;
use crate::lemma::ProgramTheorem;
use crate::model::Model;
use crate::problem::Side;
use crate::sos::SosProblem;
use crate::sparse::SparseTheorem;
use crate::statement::Statement;

/// A claim and its evidence. Nothing in it is believed until the checker has verified it.
///
/// The types inside each variant are fixed by its format version. A later version adds variants.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one to a file")]
pub enum Theorem {
    /// Version 1: feasibility, bounds or an optimum, of rational data or a sum of squares.
    Basic(Certificate),
    /// Version 2: lemmas about a model.
    Program(ProgramTheorem),
    /// Version 2: the answer to a statement.
    Inequality(InequalityTheorem),
    /// Version 3: the answer to a statement, by a derivation.
    Derived(DerivedTheorem),
    /// Version 3: sparse points of a model.
    Sparse(SparseTheorem),
}

/// What a file states, and what a theorem is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// A semidefinite program.
    Program(Model),
    /// The question whether a polynomial is a sum of squares.
    Sos(SosProblem),
    /// An inequality or an extremum.
    Statement(Statement),
    /// The same, where only version 3 can hold it.
    Proposition(Proposition),
}

static NO_LEGEND: Legend =
    Legend { side: Side::Matrix, variables: Vec::new(), sources: Vec::new() };

impl Theorem {
    /// The hash that it records for what it is about.
    pub fn problem_sha256(&self) -> &str {
        match self {
            Self::Basic(certificate) => &certificate.problem_sha256,
            Self::Program(theorem) => &theorem.problem_sha256,
            Self::Inequality(theorem) => &theorem.problem_sha256,
            Self::Derived(theorem) => &theorem.problem_sha256,
            Self::Sparse(theorem) => &theorem.problem_sha256,
        }
    }

    /// The user's names, which only a program has.
    pub fn legend(&self) -> &Legend {
        match self {
            Self::Program(theorem) => &theorem.model.legend,
            Self::Sparse(theorem) => &theorem.model.legend,
            _ => &NO_LEGEND,
        }
    }
}

impl Topic {
    /// The user's names, which only a program has.
    pub fn legend(&self) -> &Legend {
        if let Self::Program(model) = self { &model.legend } else { &NO_LEGEND }
    }
}

impl From<Subject> for Topic {
    fn from(subject: Subject) -> Self {
        match subject {
            Subject::Sdp(problem) => Self::Program(problem.into()),
            Subject::Sos(sos) => Self::Sos(sos),
        }
    }
}
