//! What a search returns.

use crate::note::Note;
use sdpcert_check::{Conclusion, Verified};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Certificate;
use sdpcert_format::theorem::Theorem;
use std::fmt;

/// A certificate that the checker has accepted.
#[derive(Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The certificate.
    pub certificate: Certificate,
    /// What the checker found it to prove.
    pub verified: Verified,
    /// Remarks for the user, such as why the claim is weaker than the goal. They are not verified.
    pub notes: Vec<String>,
    /// The way to the point in the paper's terms, if [`Options::explain`](crate::Options::explain) asks for it.
    pub explanation: Option<Explanation>,
}

/// A certificate of any version that the checker has accepted.
#[derive(Debug)]
#[non_exhaustive]
pub struct Proved {
    /// The certificate.
    pub theorem: Theorem,
    /// What the checker found it to prove.
    pub conclusion: Conclusion,
    /// Remarks for the user, as in a [`Proof`].
    pub notes: Vec<String>,
    /// The way to the point, as in a [`Proof`].
    pub explanation: Option<Explanation>,
    /// What the notes on a program were worded from.
    pub(crate) remarks: Vec<Note>,
}

impl Proof {
    /// Runs the checker on a theorem that must be of version 1.
    pub(crate) fn checked(theorem: Theorem) -> Result<Self, Undecided> {
        let Theorem::Basic(certificate) = theorem else {
            return Err(Undecided::Fault("version 1 cannot hold the answer"));
        };
        let verified = sdpcert_check::check(&certificate)
            .map_err(|rejection| Undecided::Rejected(rejection.to_string()))?;
        Ok(Self { certificate, verified, notes: Vec::new(), explanation: None })
    }
}

impl TryFrom<Theorem> for Proved {
    type Error = Undecided;

    /// Runs the checker.
    fn try_from(theorem: Theorem) -> Result<Self, Undecided> {
        let conclusion = sdpcert_check::verify(&theorem)
            .map_err(|rejection| Undecided::Rejected(rejection.to_string()))?;
        Ok(Self { theorem, conclusion, notes: Vec::new(), explanation: None, remarks: Vec::new() })
    }
}

impl From<Proof> for Proved {
    fn from(Proof { certificate, verified, notes, explanation }: Proof) -> Self {
        Self {
            theorem: Theorem::Basic(certificate),
            conclusion: verified.into(),
            notes,
            explanation,
            remarks: Vec::new(),
        }
    }
}

/// The steps of the paper's Algorithm 1 for a point: `r`, ι, `Y`, `J`, the fixed variables and the
/// polynomial system. [`Display`](fmt::Display) prints them. They are no part of the proof.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(crate) lines: Vec<String>,
    pub(crate) msolve: String,
}

impl Explanation {
    /// The Lagrange system as an input file for msolve. Its variables are the multipliers `z`, then
    /// the entries of `Y`, then those of `X`.
    pub fn msolve(&self) -> String {
        self.msolve.clone()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
