//! Why a certificate is not accepted.

use sdpcert_format::message::printable;
use sdpcert_kernel::rejection;
use std::fmt;

/// Names the rule that a certificate breaks, and the step, block or constraint where it does.
///
/// A rejection says nothing about whether the claim is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) rejection::Rejection);

impl Rejection {
    /// Whether the checker gave up at one of its limits, without finding anything wrong.
    pub fn is_past_limit(&self) -> bool {
        self.0.is_past_limit()
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.0.to_string()))
    }
}

impl std::error::Error for Rejection {}

impl From<sdpcert_format::read::Cause> for Rejection {
    fn from(cause: sdpcert_format::read::Cause) -> Self {
        Self(cause.into())
    }
}
