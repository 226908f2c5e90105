//! What can be asked. The sentence of a verified certificate is about a [`Question`], and nothing else.

mod expression;
mod gram;
mod hash;
mod number;
mod operators;
mod program;
mod squares;
mod statement;

pub use expression::{Elementary, Expression, Function};
pub use gram::{Gram, GramBlock, Role};
pub use number::{Algebraic, Interval, Isolated, Univariate};
pub use operators::{Kind, OperatorStatement, Scope};
pub use program::{Block, Constraint, Entries, Model, Objective, Part, Position, Problem, Side};
pub use squares::{Exponents, SosProblem, Terms};
pub use statement::{Comparison, Formula, Relation, Sense, Statement};

/// What a file states, and what a proof is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    /// A semidefinite program.
    Program(Model),
    /// Whether a polynomial is a sum of squares.
    Squares(SosProblem),
    /// An inequality or an extremum.
    Statement(Statement),
    /// The same about operators.
    Operators(OperatorStatement),
}

impl Question {
    /// The SHA-256 of its canonical bytes, in lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        match self {
            Self::Program(model) => model.sha256(),
            Self::Squares(sos) => sos.sha256(),
            Self::Statement(statement) => statement.sha256(),
            Self::Operators(statement) => statement.sha256(),
        }
    }
}
