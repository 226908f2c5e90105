//! Version 3: statements with logic, any number of variables or operators, and their answers.
//!
//! These types show no fields, so they can grow. docs/certificate.md specifies what a file holds.

use sdpcert_kernel::proof::{Answer, OperatorAnswer};
use sdpcert_kernel::question;

/// A statement about real numbers, which may be beyond what a [`Statement`](crate::statement::Statement) holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proposition(#[doc(hidden)] pub question::Statement);

/// A [`Proposition`], and an answer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DerivedTheorem {
    #[doc(hidden)]
    pub answer: Answer,
    #[doc(hidden)]
    pub statement: question::Statement,
    /// The statement's [hash](crate::theorem::Topic::sha256).
    pub problem_sha256: String,
}

impl DerivedTheorem {
    /// Records the hash beside the two. Nothing is verified.
    #[doc(hidden)]
    pub fn new(statement: question::Statement, answer: Answer) -> Self {
        Self { problem_sha256: statement.sha256(), statement, answer }
    }
}

/// A statement about operators on a Hilbert space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperatorProposition(#[doc(hidden)] pub question::OperatorStatement);

/// An [`OperatorProposition`], and an answer to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OperatorTheorem {
    #[doc(hidden)]
    pub answer: OperatorAnswer,
    #[doc(hidden)]
    pub statement: question::OperatorStatement,
    /// The statement's [hash](crate::theorem::Topic::sha256).
    pub problem_sha256: String,
}

impl OperatorTheorem {
    /// Records the hash beside the two. Nothing is verified.
    #[doc(hidden)]
    pub fn new(statement: question::OperatorStatement, answer: OperatorAnswer) -> Self {
        Self { problem_sha256: statement.sha256(), statement, answer }
    }
}
