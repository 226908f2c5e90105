//! The methods of Kolmogorov, Naldi and Zapata's paper that solve polynomial systems.
//!
//! Both [`hybrid`] and [`hns`] choose a kernel profile ι, write its [`incidence`] system, and hand
//! that to the [`critical`] point method. The first chooses from an approximate solution, by the
//! [`numerical`] steps 2 to 4 of Algorithm 1; the second tries all profiles.

pub mod algebra;
mod critical;
mod explain;
mod hns;
mod hybrid;
mod incidence;
mod numerical;
mod peer;
mod radical;

pub use explain::{Explanation, explain};
pub use peer::solve_msolve_input;

use crate::witness::Certifier;
use crate::{Method, Options, Proof, Undecided};
use critical::Solver;
use incidence::Unknowns;
use radical::Macaulay2;
use sdpcert_format::problem::{Problem, Side};
use std::sync::Arc;

/// The default method turns to `cpm` for matrices of at most this many rows, the paper's largest.
const FALLBACK_ROWS: usize = 6;

/// Finds a feasible point by the named method alone. Its certificate has no reducing steps.
pub fn prove(
    certifier: &Certifier,
    problem: &Problem,
    options: &Options,
) -> Result<Proof, Undecided> {
    let is_hybrid = !matches!(options.method, Method::Hns | Method::HnsRad);
    if options.side == Side::Lmi {
        return Err(Undecided::Unsupported(
            "the symbolic methods only find points of the matrix side",
        ));
    }
    if options.approx.is_some() && !is_hybrid {
        return Err(Undecided::Unsupported("hns and hns-rad take no approximate solution"));
    }
    let unknowns = Arc::new(Unknowns::new(problem, certifier.budget)?);
    let radicals = matches!(options.method, Method::CpmRad | Method::HnsRad)
        .then(Macaulay2::start)
        .transpose()?;
    let solver = Solver { certifier, unknowns, radicals, explain: options.explain };
    match &options.approx {
        Some(approx) => hybrid::prove_near(&solver, approx),
        None if is_hybrid => hybrid::prove(&solver),
        None => hns::prove(&solver),
    }
}

/// Tries `cpm` on a small problem whose face the default method could not recognise.
pub fn rescue(
    certifier: &Certifier,
    problem: &Problem,
    options: &Options,
    reason: Undecided,
) -> Result<Proof, Undecided> {
    if !matches!(reason, Undecided::NotRecognised { .. }) || certifier.program.size > FALLBACK_ROWS
    {
        return Err(reason);
    }
    let mut proof = prove(certifier, problem, options).map_err(|_| reason.clone())?;
    proof.notes.push(format!("the point was found by cpm, as {reason}"));
    Ok(proof)
}
