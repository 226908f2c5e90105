//! The methods of Kolmogorov, Naldi and Zapata's paper that solve polynomial systems.
//!
//! Both [`hybrid`] and [`hns`] choose a kernel profile ι, and hand that [`attempt`] to the
//! [`critical`] point method, which solves its [`incidence`] system. The first chooses from an
//! approximate solution, found by [`approach`] and read by the [`numerical`] steps 2 to 4 of
//! Algorithm 1; the second tries all profiles.

mod approach;
mod attempt;
mod critical;
mod explain;
mod hns;
mod hybrid;
mod incidence;
mod numerical;
mod radical;
mod unknowns;

pub use explain::explain;

use crate::note::Note;
use crate::options::{Method, Options};
use crate::program::Program;
use crate::witness::Written;
use critical::Solver;
use radical::Macaulay2;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::{Problem, Side};
use std::sync::Arc;
use unknowns::Unknowns;

/// The default method turns to `cpm` for matrices of at most this many rows, the paper's largest.
const FALLBACK_ROWS: usize = 6;

/// Finds a feasible point by the named method alone. Its certificate has no reducing steps.
pub fn prove(problem: &Problem, options: &Options, budget: &Budget) -> Result<Written, Undecided> {
    let is_hybrid = !matches!(options.method, Method::Hns | Method::HnsRad);
    if options.side == Side::Lmi {
        return Err(Undecided::Unsupported(
            "the symbolic methods only find points of the matrix side",
        ));
    }
    if options.approx.is_some() && !is_hybrid {
        return Err(Undecided::Unsupported("hns and hns-rad take no approximate solution"));
    }
    let unknowns = Arc::new(Unknowns::new(problem, budget)?);
    let radicals = matches!(options.method, Method::CpmRad | Method::HnsRad)
        .then(Macaulay2::start)
        .transpose()?;
    let instance = Program::new(problem).into();
    let solver = Solver { instance, budget, unknowns, radicals, explain: options.explain };
    match &options.approx {
        Some(approx) => hybrid::prove_near(&solver, approx),
        None if is_hybrid => hybrid::prove(&solver),
        None => hns::prove(&solver),
    }
}

/// Tries `cpm` on a small problem whose face the default method could not recognise.
pub fn rescue(
    problem: &Problem,
    options: &Options,
    reason: Undecided,
    budget: &Budget,
) -> Result<Written, Undecided> {
    let rows: usize = problem.blocks.iter().map(|block| block.size()).sum();
    if !matches!(reason, Undecided::NotRecognised { .. }) || rows > FALLBACK_ROWS {
        return Err(reason);
    }
    let mut proof = prove(problem, options, budget).map_err(|_| reason.clone())?;
    proof.notes.push(Note::Rescued(reason));
    Ok(proof)
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdpcert_format::lemma::Evidence;

    fn rescued(text: &str, reason: Undecided) -> Result<Written, Undecided> {
        let problem = sdpcert_format::read::problem(text.as_bytes()).unwrap();
        rescue(&problem, &Options::default(), reason, &Budget::default())
    }

    #[test]
    fn cpm_steps_in_only_when_recognition_gives_up_on_a_small_problem() {
        let (small, gave_up) =
            ("psd X 3; x33 = 0; 2*x13 + x22 = 1", Undecided::NotRecognised { bits: 99 });
        let proof = rescued(small, gave_up.clone()).unwrap();
        assert!(matches!(proof.lemmas[0].evidence, Evidence::Feasible { rank: 2, .. }));
        assert_eq!(proof.notes, [Note::Rescued(gave_up.clone())]);
        assert_eq!(rescued(small, Undecided::OutOfTime).err(), Some(Undecided::OutOfTime));
        for text in ["psd X 7; x11 = 1", "psd X 2; x11 = -1"] {
            assert_eq!(rescued(text, gave_up.clone()).err(), Some(gave_up.clone()));
        }
    }
}
