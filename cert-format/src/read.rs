//! Reads problems and polynomials from text. Every number is read exactly.
//!
//! ```
//! let problem = sdpcert_format::read::problem(b"psd X 3\n2*x13 + x22 = 1\nx33 = 0")?;
//! assert_eq!(problem.constraints.len(), 2);
//! # Ok::<(), sdpcert_format::read::ReadError>(())
//! ```

pub use crate::parse::{Cause, ReadError, Warning, could_be_product, limits, number};
#[doc(hidden)]
pub use crate::parse::{decode, sdpa};

use crate::certificate::Subject;
use crate::expression::Expression;
use crate::malformed;
use crate::message::quoted;
use crate::model::Model;
use crate::parse::{Doubts, decode_with, polynomial, sdp, statement};
use crate::problem::{Problem, Side};
use crate::sos::SosProblem;
use crate::statement::Statement;
use crate::theorem::Topic;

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
    let mut doubts = Doubts::lenient();
    let (model, side) = program(&decode_with(bytes, &mut doubts)?, false, &mut doubts)?;
    Ok((model, side, doubts.into_warnings()))
}

/// Without `all_names`, a model that needs no legend has none.
fn program(text: &str, all_names: bool, doubts: &mut Doubts) -> Result<(Model, Side), ReadError> {
    if sdpa::starts_with_number(text) {
        return Ok((sdpa::read(text, doubts)?.into(), Side::Matrix));
    }
    let (mut model, is_plain) = sdp::read(text, doubts)?;
    let side = model.legend.side;
    if is_plain && !all_names {
        model.legend = Default::default();
    }
    Ok((model, side))
}

/// The model of an `.sdp` file with its names and lines, even if [`model()`] would leave them out.
pub fn model_with_legend(bytes: &[u8]) -> Result<Model, ReadError> {
    sdp::read(&decode(bytes)?, &mut Doubts::lenient()).map(|(model, _)| model)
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
    let mut doubts = Doubts::lenient();
    let sos = polynomial::read(&decode_with(bytes, &mut doubts)?, options, &mut doubts)?;
    Ok((sos, doubts.into_warnings()))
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
    let mut doubts = Doubts::default();
    let statement = statement::read(&decode_with(bytes, &mut doubts)?, given, &mut doubts)?;
    Ok((statement, doubts.into_warnings()))
}

/// Reads a formula without variables, such as `24/625` or `2*sqrt(3) - 3`.
pub fn constant(text: &str) -> Result<Expression, ReadError> {
    statement::constant(&decode(text.as_bytes())?)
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
    any(bytes, false).map(|file| (file.topic, file.side))
}

/// All that a file says, for a comparison with a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// What it is about.
    pub topic: Topic,
    /// The side that it states, if that is known.
    pub side: Option<Side>,
    /// Each piece of its text that has a second reading.
    pub warnings: Vec<Warning>,
}

impl From<(Topic, Option<Side>)> for File {
    fn from((topic, side): (Topic, Option<Side>)) -> Self {
        Self { topic, side, warnings: Vec::new() }
    }
}

/// Like [`topic`], with the warnings, and with the legend of any `.sdp` file.
pub fn file(bytes: &[u8]) -> Result<File, ReadError> {
    any(bytes, true)
}

fn any(bytes: &[u8], all_names: bool) -> Result<File, ReadError> {
    let mut doubts = Doubts::lenient();
    let text = decode_with(bytes, &mut doubts)?;
    if !sdp::starts_with_declaration(&text) {
        match polynomial_and_warnings(bytes, &[]) {
            Ok((sos, warnings)) => {
                return Ok(File { topic: Topic::Sos(sos), side: None, warnings });
            }
            Err(error) if !sdpa::starts_with_two_counts(&text) => return Err(error),
            Err(_) => {}
        }
    }
    let (model, side) = program(&text, all_names, &mut doubts)?;
    Ok(File { topic: Topic::Program(model), side: Some(side), warnings: doubts.into_warnings() })
}
