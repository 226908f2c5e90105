//! Why a search found no certificate. None of these says anything about the problem's answer.

use crate::budget::OutOfTime;

/// The reason why there is no certificate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Undecided {
    /// The problem or the options make no sense.
    #[error("{0}")]
    Invalid(String),
    /// The time limit has passed.
    #[error("the time limit ran out")]
    OutOfTime,
    /// The numerical work would not fit in memory.
    #[error("the problem needs about {:.1} GB of memory, and there are {:.1} GB", *needed as f64 / 1e9, *available as f64 / 1e9)]
    TooLarge {
        /// The estimate, in bytes.
        needed: u64,
        /// The bytes that this process may use.
        available: u64,
    },
    /// The face that holds the solutions was not recognised from its digits.
    #[error("no exact solution was recognised from {bits} bits")]
    NotRecognised {
        /// The precision reached.
        bits: u64,
    },
    /// The numerical optimisation did not reach the tolerance.
    #[error("the numerical optimisation did not converge")]
    NoConvergence,
    /// No exact solution was found near the approximate one.
    #[error(
        "the approximate solution is too rough: no exact one was found within {distance:.1e} of it"
    )]
    TooRough {
        /// The greatest change to an entry that was allowed.
        distance: f64,
    },
    /// The exact point that was found is not positive semidefinite.
    #[error("the exact point is not positive semidefinite")]
    NotSemidefinite,
    /// The checker did not accept the certificate.
    #[error("the checker did not accept the certificate: {0}")]
    Rejected(String),
}

impl Undecided {
    /// What to try next.
    pub fn advice(&self) -> &'static str {
        match self {
            Self::Invalid(_) => "correct the input",
            Self::OutOfTime => {
                "raise --time-limit; if the data are rounded decimals, try --rationalize"
            }
            Self::TooLarge { .. } => {
                "use a machine with more memory, or a formulation with fewer constraints"
            }
            Self::NotRecognised { .. } => {
                "the solution may have a very high degree: try --rationalize if the data are rounded decimals, or relax the problem so that it has an interior"
            }
            Self::NoConvergence => "ask for a wider tolerance",
            Self::TooRough { .. } => {
                "solve to a higher accuracy, give another rank tolerance, or leave out --approx"
            }
            Self::NotSemidefinite | Self::Rejected(_) => {
                "unless a limit is named, this is a fault in the prover: please report it with the problem"
            }
        }
    }

    /// A rank found modulo a prime was not the true rank.
    pub(crate) fn unlucky() -> Self {
        Self::Rejected("an exact linear system has no solution".into())
    }
}

impl From<OutOfTime> for Undecided {
    fn from(_: OutOfTime) -> Self {
        Self::OutOfTime
    }
}
