//! Why a file was refused.

use sdpcert_kernel::rejection::{Fault, Rejection};
use std::fmt;

/// What an expansion may compute, as messages give it.
pub(crate) const EXPANDED_WORDS: usize = 1 << 28;

/// A refusal, with the line that caused it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1, unless the fault lies in the file as a whole.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: Cause,
}

/// What is wrong with a file. Text quoted from it has no control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It breaks the rules of its format, or could mean two things.
    Malformed(String),
    /// It uses a feature that is no part of a semidefinite program.
    Unsupported(String),
    /// It exceeds a limit.
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How much is allowed.
        limit: usize,
    },
}

impl Cause {
    /// The refusal of this line.
    pub fn at(self, line: usize) -> ReadError {
        let line = Some(line);
        ReadError { line, cause: self }
    }

    /// Whether the input is merely too large.
    pub fn is_past_limit(&self) -> bool {
        matches!(self, Self::TooLarge { .. })
    }

    /// Passes `count` on if it is within the limit.
    pub fn limit(count: usize, limit: usize, what: &'static str) -> Result<usize, Self> {
        if count > limit {
            return Err(Self::TooLarge { what, limit });
        }
        Ok(count)
    }
}

impl From<Cause> for ReadError {
    fn from(cause: Cause) -> Self {
        Self { line: None, cause }
    }
}

impl From<Rejection> for ReadError {
    fn from(rejection: Rejection) -> Self {
        Cause::from(rejection).into()
    }
}

impl From<Rejection> for Cause {
    fn from(rejection: Rejection) -> Self {
        match rejection.fault {
            Fault::Broken(_) => Self::Malformed(rejection.to_string()),
            Fault::Limit(what, limit) => {
                Self::TooLarge { what, limit: limit.try_into().unwrap_or(usize::MAX) }
            }
            Fault::Work => {
                Self::TooLarge { what: "the size of the expansion", limit: EXPANDED_WORDS }
            }
        }
    }
}

impl From<Cause> for Rejection {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::TooLarge { what, limit } => Fault::Limit(what, limit as u64).into(),
            other => Fault::Broken(other.to_string()).into(),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Malformed(reason) => f.write_str(reason),
            Self::Unsupported(feature) => write!(f, "{feature} are not supported"),
            Self::TooLarge { what, limit } => write!(f, "{what} exceeds the limit of {limit}"),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Cause {}
impl std::error::Error for ReadError {}

/// A [`Cause::Malformed`] with a formatted reason.
#[doc(hidden)]
#[macro_export]
macro_rules! malformed {
    ($($reason:tt)*) => { $crate::read::Cause::Malformed(format!($($reason)*)) };
}
