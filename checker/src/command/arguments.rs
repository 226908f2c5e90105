//! The command's arguments and exit codes.

use std::path::PathBuf;

/// The exit code for a false claim, another problem, or a claim that was not expected.
pub const REJECTED: u8 = 1;
/// The exit code for input that cannot be read or is past a limit. clap uses it for bad usage.
pub const UNREADABLE: u8 = 2;

/// The names of all claims.
const CLAIMS: [&str; 11] = [
    "feasible",
    "infeasible",
    "optimal",
    "bounds",
    "classified",
    "sos",
    "not-sos",
    "holds",
    "fails",
    "sat",
    "unsat",
];

/// Verify a certificate in exact arithmetic
///
/// Exits with 0 if the claim is verified; with 1 if it is rejected, is about another problem or is
/// not the one expected; and with 2 if a file is unreadable or past a limit.
#[derive(Clone, Debug, clap::Args)]
pub struct Arguments {
    /// The certificate, in either encoding
    #[arg(value_name = "CERT")]
    pub(super) certificate: PathBuf,
    /// Require that the certificate is about this problem: a file, a polynomial or a statement
    #[arg(allow_hyphen_values = true)]
    pub(super) problem: Option<PathBuf>,
    /// Add hypotheses to the statement
    #[arg(long, value_name = "HYPOTHESES", requires = "problem", allow_hyphen_values = true)]
    pub(super) given: Vec<String>,
    /// Require this claim
    #[arg(long, value_name = "CLAIM", value_parser = CLAIMS)]
    pub(super) expect: Option<String>,
    /// Require that the claim is about this side
    #[arg(long, value_parser = ["matrix", "lmi"])]
    pub(super) side: Option<String>,
    /// Also print the problem, as the checker understood it
    #[arg(long)]
    pub(super) print_problem: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
}
