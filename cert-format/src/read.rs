//! Reads problems and polynomials from text. Every number is read exactly.
//!
//! ```
//! let problem = sdpcert_format::read::problem(b"psd X 3\n2*x13 + x22 = 1\nx33 = 0")?;
//! assert_eq!(problem.constraints.len(), 2);
//! # Ok::<(), sdpcert_format::read::ReadError>(())
//! ```

#[doc(hidden)]
pub use crate::parse::statement::check_plain_words;
pub use crate::parse::{Cause, File, ReadError, Warning, could_be_product, limits, number};
#[doc(hidden)]
pub use crate::parse::{check_printable, check_unshadowed, decode, sdpa, smt};

use crate::certificate::Subject;
use crate::derived::{OperatorProposition, Proposition};
use crate::expression::Expression;
use crate::lower::{Lower, Raise};
use crate::malformed;
use crate::message::quoted;
use crate::model::Model;
use crate::parse::{Doubts, sdp, statement};
use crate::problem::{Problem, Side};
use crate::sos::SosProblem;
use crate::statement::Statement;
use crate::theorem::Topic;
use sdpcert_kernel::question::Question;

/// Reads an SDPA sparse or `.sdp` file, told apart by content.
pub fn problem(bytes: &[u8]) -> Result<Problem, ReadError> {
    problem_and_side(bytes).map(|(problem, _)| problem)
}

/// Like [`problem`], with the side that the file states.
pub fn problem_and_side(bytes: &[u8]) -> Result<(Problem, Side), ReadError> {
    let (model, side) = model(bytes)?;
    Ok((rational(model)?, side))
}

/// Like [`problem_and_side`], for a file that may have irrational data and strict inequalities.
pub fn model(bytes: &[u8]) -> Result<(Model, Side), ReadError> {
    model_and_warnings(bytes).map(|(model, side, _)| (model, side))
}

/// Like [`model()`], with a warning for each piece of the text that has a second reading.
pub fn model_and_warnings(bytes: &[u8]) -> Result<(Model, Side, Vec<Warning>), ReadError> {
    let mut file = File::program(bytes)?;
    let (side, warnings) = (file.side.unwrap_or_default(), std::mem::take(&mut file.warnings));
    let Topic::Program(model) = file.into_certified()? else { return Err(beyond()) };
    Ok((model, side, warnings))
}

/// The model of an `.sdp` file with its names and lines, even if [`model()`] would leave them out.
pub fn model_with_legend(bytes: &[u8]) -> Result<Model, ReadError> {
    let (model, legend, _) = sdp::read(&decode(bytes)?, &mut Doubts::lenient())?;
    Ok(Model { legend, ..Model::raise(model).ok_or_else(beyond)? })
}

fn rational(model: Model) -> Result<Problem, Cause> {
    match model.parts.first() {
        _ if !model.strict.is_empty() => {
            Err(Cause::Unsupported("strict inequalities in a plain problem".into()))
        }
        Some(part) => Err(Cause::Unsupported(format!(
            "irrational data such as {} in a plain problem",
            quoted(&part.factor.show(&[]))
        ))),
        None => Ok(model.problem),
    }
}

/// Reads a polynomial and the options that follow it.
pub fn polynomial(bytes: &[u8]) -> Result<SosProblem, ReadError> {
    polynomial_with(bytes, &[])
}

/// Like [`polynomial()`], with more options, each written as in a file: `multiplier x^2 + y^2`,
/// `subject to 1 - x^2 >= 0`, `degree 6` or `lower bound`.
pub fn polynomial_with(bytes: &[u8], options: &[String]) -> Result<SosProblem, ReadError> {
    polynomial_and_warnings(bytes, options).map(|(sos, _)| sos)
}

/// Like [`polynomial_with`], with a warning for each piece of the text that has a second reading.
pub fn polynomial_and_warnings(
    bytes: &[u8],
    options: &[String],
) -> Result<(SosProblem, Vec<Warning>), ReadError> {
    let File { question: Question::Squares(sos), warnings, .. } = File::polynomial(bytes, options)?
    else {
        return Err(beyond());
    };
    Ok((SosProblem::raise(sos).ok_or_else(beyond)?, warnings))
}

/// Reads an inequality with its hypotheses, or a question of extremum.
/// Each of `given` holds more hypotheses.
pub fn statement(bytes: &[u8], given: &[String]) -> Result<Statement, ReadError> {
    statement_and_warnings(bytes, given).map(|(statement, _)| statement)
}

/// Like [`statement()`], with a warning for each piece of the text that has a second reading.
pub fn statement_and_warnings(
    bytes: &[u8],
    given: &[String],
) -> Result<(Statement, Vec<Warning>), ReadError> {
    let (proposition, warnings) = proposition(bytes, given)?;
    limits::variables(proposition.0.variables.len() + proposition.0.unknowns.len())?;
    Ok((proposition.statement().ok_or_else(beyond)?, warnings))
}

/// Like [`statement_and_warnings`], for any statement, and for the last `check-sat` of an SMT-LIB
/// script, whose statement is that the assertions imply `False`.
pub fn proposition(
    bytes: &[u8],
    given: &[String],
) -> Result<(Proposition, Vec<Warning>), ReadError> {
    let File { question: Question::Statement(statement), warnings, .. } =
        File::statement(bytes, given)?
    else {
        return Err(Cause::Unsupported("operators in a statement about numbers".into()).into());
    };
    Ok((Proposition(statement), warnings))
}

/// Like [`proposition`], for a statement that declares operators.
pub fn operators(
    bytes: &[u8],
    given: &[String],
) -> Result<(OperatorProposition, Vec<Warning>), ReadError> {
    let File { question: Question::Operators(statement), warnings, .. } =
        File::statement(bytes, given)?
    else {
        return Err(malformed!("the statement declares no operators").into());
    };
    Ok((OperatorProposition(statement), warnings))
}

/// Reads a formula without variables, such as `24/625` or `2*sqrt(3) - 3`.
pub fn constant(text: &str) -> Result<Expression, ReadError> {
    Expression::raise(statement::constant(&decode(text.as_bytes())?)?).ok_or_else(beyond)
}

/// Reads an SDPA sparse file, an `.sdp` file or a polynomial, told apart by content.
pub fn subject(bytes: &[u8]) -> Result<Subject, ReadError> {
    subject_and_side(bytes).map(|(subject, _)| subject)
}

/// Like [`subject`], with the side that a problem's file states. A polynomial states none.
pub fn subject_and_side(bytes: &[u8]) -> Result<(Subject, Option<Side>), ReadError> {
    match topic(bytes)? {
        (Topic::Sos(sos), side) => Ok((Subject::Sos(sos), side)),
        (Topic::Program(model), side) => Ok((Subject::Sdp(rational(model)?), side)),
        _ => Err(malformed!("this is no problem or polynomial").into()),
    }
}

/// Like [`subject_and_side`], with a [`model()`] for a problem. A [`statement()`] is not recognised,
/// since `x^2 >= 0` could also be a slip for a polynomial.
pub fn topic(bytes: &[u8]) -> Result<(Topic, Option<Side>), ReadError> {
    let file = File::any(bytes)?;
    let side = file.side;
    Ok((file.into_certified()?, side))
}

/// Like [`topic`], with the warnings, and with the legend of any `.sdp` file.
pub fn file(bytes: &[u8]) -> Result<File, ReadError> {
    File::any(bytes)
}

impl File {
    /// What a certificate for it is about. A program that needs no legend has none.
    fn into_certified(mut self) -> Result<Topic, ReadError> {
        if self.is_plain {
            self.legend = Default::default();
        }
        self.into_topic()
    }

    /// What it is about, with its legend.
    pub fn into_topic(self) -> Result<Topic, ReadError> {
        let legend = self.legend;
        let topic = match self.question {
            Question::Program(model) => {
                Model::raise(model).map(|model| Topic::Program(Model { legend, ..model }))
            }
            Question::Squares(sos) => SosProblem::raise(sos).map(Topic::Sos),
            Question::Statement(statement) => Some(Proposition(statement).into()),
            Question::Operators(statement) => {
                Some(Topic::Operators(OperatorProposition(statement)))
            }
        };
        topic.ok_or_else(beyond)
    }
}

impl From<(Topic, Option<Side>)> for File {
    fn from((topic, side): (Topic, Option<Side>)) -> Self {
        Self { legend: topic.legend().clone(), side, ..Self::new(topic.lower(), Vec::new()) }
    }
}

/// The refusal of a text that the type asked for cannot hold.
fn beyond() -> ReadError {
    Cause::Unsupported("connectives, integers and further functions in this kind of problem".into())
        .into()
}
