//! Tells the formats apart by their content.

use super::text::decode_with;
use super::{Doubts, ReadError, Warning, polynomial, sdp, sdpa, smt, statement};
use crate::legend::Legend;
use crate::problem::Side;
use sdpcert_kernel::question::Question;

/// All that a file says, for a comparison with a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// What it asks, in the kernel's terms.
    #[doc(hidden)]
    pub question: Question,
    /// The names in it, if it is a program that has any.
    pub legend: Legend,
    /// The side that it states, if that is known.
    pub side: Option<Side>,
    /// Each piece of its text that has a second reading.
    pub warnings: Vec<Warning>,
    /// Whether its certificates go without the legend, as all did in the first release.
    pub(crate) is_plain: bool,
}

impl File {
    pub(crate) fn new(question: Question, warnings: Vec<Warning>) -> Self {
        Self { question, legend: Legend::default(), side: None, warnings, is_plain: false }
    }

    /// Reads an SDPA sparse file, an `.sdp` file or a polynomial. A statement is not recognised,
    /// since `x^2 >= 0` could also be a slip for a polynomial.
    pub fn any(bytes: &[u8]) -> Result<Self, ReadError> {
        let mut doubts = Doubts::lenient();
        let text = decode_with(bytes, &mut doubts)?;
        if !sdp::starts_with_declaration(&text) {
            match Self::polynomial(bytes, &[]) {
                Err(_) if sdpa::starts_with_two_counts(&text) => {}
                result => return result,
            }
        }
        Self::program_in(&text, doubts)
    }

    /// Reads an SDPA sparse or `.sdp` file.
    pub fn program(bytes: &[u8]) -> Result<Self, ReadError> {
        let mut doubts = Doubts::lenient();
        Self::program_in(&decode_with(bytes, &mut doubts)?, doubts)
    }

    fn program_in(text: &str, mut doubts: Doubts) -> Result<Self, ReadError> {
        let (model, legend, is_plain) = match sdpa::starts_with_number(text) {
            true => (sdpa::read(text, &mut doubts)?.into(), Legend::default(), true),
            false => sdp::read(text, &mut doubts)?,
        };
        let file = Self::new(Question::Program(model), doubts.into_warnings());
        Ok(Self { side: Some(legend.side), legend, is_plain, ..file })
    }

    /// Reads a polynomial and its options. Each of `options` holds more, written as in a file.
    pub fn polynomial(bytes: &[u8], options: &[String]) -> Result<Self, ReadError> {
        let mut doubts = Doubts::lenient();
        let sos = polynomial::read(&decode_with(bytes, &mut doubts)?, options, &mut doubts)?;
        Ok(Self::new(Question::Squares(sos), doubts.into_warnings()))
    }

    /// Reads a statement, or the last `check-sat` of an SMT-LIB script. Each of `given` holds more hypotheses.
    pub fn statement(bytes: &[u8], given: &[String]) -> Result<Self, ReadError> {
        let mut doubts = Doubts::default();
        let text = decode_with(bytes, &mut doubts);
        let question = match text.and_then(|text| statement::read(&text, given, &mut doubts)) {
            Err(_) if smt::is_script(bytes) && given.is_empty() => {
                doubts = Doubts::default();
                Question::Statement(smt::read(bytes, &mut doubts)?)
            }
            read => read?,
        };
        Ok(Self::new(question, doubts.into_warnings()))
    }
}
