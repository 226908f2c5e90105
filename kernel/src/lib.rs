//! Decides whether a [`Proof`] answers a [`Question`], in exact arithmetic.
//!
//! [`check`] is the way in. The kernel reads no file and knows no version of the format.
//!
//! Each module uses only those above it. To audit it, read `question` and `proof`, and then upwards
//! from the last:
//!
//! | module | job |
//! |---|---|
//! | [`rejection`], [`limits`], [`budget`] | why a check stops |
//! | [`question`] | what can be asked, and its hash |
//! | [`polynomial`] | sparse polynomials in several variables |
//! | [`proof`] | claims and their evidence |
//! | [`arithmetic`] | the numbers of Q(α), and their signs |
//! | `cone` | showing that matrices are positive semidefinite |
//! | [`evaluate`] | the value of an expression at a point |
//! | [`program`] | the rules for semidefinite programs: points, reducing steps and values |
//! | [`statement`] | the rules for statements: derivations and counterexamples |
//! | [`operators`] | the rules for operators: Hermitian squares and strategies |

#![forbid(unsafe_code)]
// Trusted code has no floats, no cast that can lose a bit, and no deliberate panic.
#![deny(clippy::float_arithmetic, clippy::cast_precision_loss)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]
#![deny(clippy::panic, clippy::unreachable, clippy::todo, clippy::unimplemented)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout, clippy::print_stderr)]

pub mod arithmetic;
pub mod budget;
mod cone;
pub mod evaluate;
pub mod limits;
pub mod operators;
pub mod polynomial;
pub mod program;
pub mod proof;
pub mod question;
pub mod rejection;
#[doc(hidden)]
pub mod source;
pub mod statement;

use budget::Budget;
use operators::Settled;
use program::Summary;
use proof::Proof;
use question::{Model, Question, SosProblem};
use rejection::{Result, within};
use statement::Answered;

/// What has been proved. Only [`check`] makes a [`Summary`], an [`Answered`] or a [`Settled`].
pub enum Finding<'a> {
    /// Facts about the sides of a program.
    Program(&'a Model, Summary<'a>),
    /// Facts about the sides of a polynomial's Gram problem.
    Squares(&'a SosProblem, Summary<'a>),
    /// The answer to a statement.
    Statement(Answered<'a>),
    /// The answer to a statement about operators.
    Operators(Settled<'a>),
}

/// Proves that the question is well formed and that the proof's claim about it is true.
pub fn check<'a>(question: &'a Question, proof: &'a Proof, budget: &Budget) -> Result<Finding<'a>> {
    match (question, proof) {
        (Question::Program(model), Proof::Lemmas(claim, lemmas)) => {
            within("problem", || model.validate())?;
            Ok(Finding::Program(model, program::prove(*claim, lemmas, model, budget)?))
        }
        (Question::Squares(sos), Proof::Lemmas(claim, lemmas)) => {
            Ok(Finding::Squares(sos, program::prove_of_squares(*claim, lemmas, sos, budget)?))
        }
        (Question::Statement(statement), Proof::Answer(answer)) => {
            within("problem", || statement.validate())?;
            Ok(Finding::Statement(statement::prove(answer, statement, budget)?))
        }
        (Question::Operators(statement), Proof::Operators(answer)) => {
            within("problem", || statement.validate())?;
            Ok(Finding::Operators(operators::prove(answer, statement, budget)?))
        }
        _ => Err(rejected!("this kind of proof is no answer to such a question")),
    }
}
