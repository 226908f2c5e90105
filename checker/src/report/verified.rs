//! What the check of a certificate of version 1 has established.

use super::conclusion::Conclusion;
use num_rational::BigRational;
use sdpcert_format::certificate::{Certificate, Claim};
use sdpcert_format::problem::Side;
use serde_json::Value;
use std::fmt;

/// A claim that has been proved. Only [`check`](crate::check) makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verified {
    claim: Claim,
    degree: usize,
    steps: usize,
    conclusion: Conclusion,
}

impl Verified {
    pub(crate) fn new(certificate: &Certificate, conclusion: Conclusion) -> Self {
        let (degree, steps) = (certificate.rur.q.len() - 1, certificate.steps.len());
        Self { claim: certificate.claim.clone(), degree, steps, conclusion }
    }

    /// What was proved, and about which problem, in words.
    pub fn sentence(&self) -> &str {
        self.conclusion.sentence()
    }

    /// The claim.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// `feasible`, `infeasible`, `optimal`, `bounds`, `sos` or `not-sos`.
    pub fn claim_name(&self) -> &'static str {
        self.conclusion.claim_name()
    }

    /// The side that is feasible or infeasible.
    pub fn side(&self) -> Option<Side> {
        self.conclusion.side()
    }

    /// The rank of the feasible point, summed over all but the free blocks.
    pub fn rank(&self) -> Option<usize> {
        match self.claim {
            Claim::Feasible { rank, .. } => Some(rank),
            _ => None,
        }
    }

    /// Whether no feasible point has a higher rank than [`rank`](Self::rank).
    pub fn max_rank_proved(&self) -> bool {
        matches!(self.claim, Claim::Feasible { max_rank: true, .. })
    }

    /// A lower and an upper bound on the optimal values of both sides, where they were proved.
    pub fn bounds(&self) -> (Option<&BigRational>, Option<&BigRational>) {
        match &self.claim {
            Claim::Bounds { lower, upper } => (lower.as_ref(), upper.as_ref()),
            Claim::Optimal { interval, .. } => (Some(&interval.lower), Some(&interval.upper)),
            Claim::Feasible { .. } | Claim::Infeasible { .. } => (None, None),
        }
    }

    /// The degree of `q`: 1 for a rational certificate.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of reducing steps.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The SHA-256 of the problem's canonical encoding.
    pub fn problem_sha256(&self) -> &str {
        self.conclusion.problem_sha256()
    }

    /// The units of work that the check took, and those that it was allowed.
    #[doc(hidden)]
    pub fn work(&self) -> (u64, u64) {
        self.conclusion.work()
    }

    /// What was proved, as one object, without the keys that do not apply.
    pub fn to_json(&self) -> Value {
        self.conclusion.to_json()
    }
}

impl From<Verified> for Conclusion {
    fn from(verified: Verified) -> Self {
        verified.conclusion
    }
}

/// The sentence, and the problem's hash on a second line.
impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.conclusion.fmt(f)
    }
}
