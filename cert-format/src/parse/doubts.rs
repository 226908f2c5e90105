//! Text with two readings. If a release has read it, it keeps that reading and gets a warning.
//! Otherwise it is refused.

use super::ReadError;
use std::fmt;

/// A piece of text that has a second reading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The line, counted from 1, unless the text is that of an option.
    pub line: Option<usize>,
    /// The text, what else it could mean, and how to write either meaning.
    pub doubt: String,
    /// The reading that it got.
    pub reading: &'static str,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        write!(f, "{}; it was read as {}", self.doubt, self.reading)
    }
}

/// The second readings that were met so far.
#[derive(Clone, Default)]
pub(crate) struct Doubts {
    /// Whether the text is of a kind that the first release read.
    is_lenient: bool,
    /// The refusal of the first doubt that only that release let pass.
    refusal: Option<ReadError>,
    warnings: Vec<Warning>,
}

impl Doubts {
    /// For SDPA, `.sdp` text and polynomials.
    pub fn lenient() -> Self {
        Self { is_lenient: true, ..Self::default() }
    }

    /// Notes a doubt that every release let pass.
    pub fn warn(&mut self, doubt: ReadError, reading: &'static str) {
        self.push(Warning { line: doubt.line, doubt: doubt.cause.to_string(), reading });
    }

    /// Notes a doubt that only the first release let pass, or refuses it in other kinds of text.
    pub fn tolerate(&mut self, doubt: ReadError, reading: &'static str) -> Result<(), ReadError> {
        if !self.is_lenient {
            return Err(doubt);
        }
        self.refusal.get_or_insert_with(|| doubt.clone());
        self.warn(doubt, reading);
        Ok(())
    }

    /// Takes over the doubts about a piece of the text. An option has no lines.
    pub fn absorb(&mut self, other: Self, is_option: bool) {
        self.refusal = self.refusal.take().or(other.refusal);
        for warning in other.warnings {
            self.push(Warning { line: warning.line.filter(|_| !is_option), ..warning });
        }
    }

    /// Refuses what was tolerated, once the text has shown syntax that the first release lacked.
    pub fn refuse_tolerated(&self) -> Result<(), ReadError> {
        self.refusal.clone().map_or(Ok(()), Err)
    }

    /// The warnings, by their lines.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        self.warnings.sort_by_key(|warning| warning.line);
        self.warnings
    }

    fn push(&mut self, warning: Warning) {
        /// A program that prints a doubtful form prints it on every line.
        const MOST_OF_A_KIND: usize = 5;
        let alike = self.warnings.iter().filter(|other| other.reading == warning.reading);
        if alike.count() < MOST_OF_A_KIND && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
