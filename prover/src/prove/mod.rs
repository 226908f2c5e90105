//! From a problem and a goal to a verified certificate.

mod ascent;
mod bounds;
mod bracket;
mod feasibility;
mod nearby;
mod optimum;
mod reduced;
mod threshold;
mod value;

pub use ascent::Ascent;
pub use bounds::{DEFAULT_TOLERANCE, FALLBACK_TOLERANCE, GAP_NOTE, outwards, places, positive};
pub use feasibility::{Answer, SEARCH_BITS, solve};
pub use optimum::UNEQUAL_NOTE;
pub use threshold::Threshold;

use crate::options::{Goal, Method, Options};
use crate::program::Program;
use crate::proof::Proof;
use crate::symbolic;
use crate::witness::Certifier;
use num_rational::BigRational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::threads::pooled;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Subject;
use sdpcert_format::expression::Expression;
use sdpcert_format::problem::{Problem, Side};
use sdpcert_format::sos::SosProblem;

const DEFAULT_METHOD_ONLY: &str =
    "bounds and optima are found by the default method alone, with no approximate solution";

/// Decides a semidefinite program. The same input gives the same certificate.
///
/// # Errors
///
/// If the search fails, which says nothing about the problem's answer.
pub fn prove(problem: &Problem, options: &Options) -> Result<Proof, Undecided> {
    pooled(|| decide(&Subject::Sdp(problem.clone()), options))
}

/// Decides whether a polynomial is a sum of squares, or finds its best such lower bound.
///
/// The side is ignored. A lower bound is sought exactly, unless the goal is [`Goal::Bounds`].
///
/// # Errors
///
/// If the search fails, which says nothing about the polynomial.
pub fn prove_sos(problem: &SosProblem, options: &Options) -> Result<Proof, Undecided> {
    let goal = match options.goal {
        _ if !problem.lower_bound => Goal::Feasibility,
        Goal::Feasibility => Goal::Optimum,
        goal => goal,
    };
    let options = Options { side: Side::Matrix, goal, ..options.clone() };
    pooled(|| decide(&Subject::Sos(problem.clone()), &options))
}

fn decide(subject: &Subject, options: &Options) -> Result<Proof, Undecided> {
    let budget = Budget::new(options.time_limit, options.progress.clone());
    let problem = subject.problem().map_err(|invalid| Undecided::Invalid(invalid.to_string()))?;
    if options.approx.as_ref().is_some_and(|approx| !approx.fits(&problem)) {
        return Err(Undecided::Invalid("the approximate solution does not fit the problem".into()));
    }
    let certifier = Certifier { subject, program: &Program::new(&problem), budget: &budget };
    let (lower, upper) = (fraction(&options.at_least)?, fraction(&options.at_most)?);
    let mut proof = match (options.goal, options.method, &options.approx) {
        (_, Method::Auto, None) if lower.or(upper).is_some() => {
            threshold::prove(&certifier, options.side, lower, upper)
        }
        _ if lower.or(upper).is_some() => Err(Undecided::Invalid(DEFAULT_METHOD_ONLY.into())),
        (Goal::Feasibility, Method::Auto, None) => feasibility::prove(&certifier, options.side)
            .or_else(|reason| symbolic::rescue(&certifier, &problem, options, reason)),
        (Goal::Feasibility, Method::Auto, Some(approx)) => {
            nearby::prove(&certifier, options.side, approx)
        }
        (Goal::Feasibility, ..) => symbolic::prove(&certifier, &problem, options),
        (Goal::Optimum, Method::Auto, None) => optimum::prove(&certifier, options.side),
        (Goal::Bounds { tolerance }, Method::Auto, None) => {
            bounds::prove(&certifier, options.side, tolerance)
        }
        (Goal::Classify { .. }, ..) => {
            Err(Undecided::Invalid("only `prove_model` can return a classification".into()))
        }
        _ => Err(Undecided::Invalid(DEFAULT_METHOD_ONLY.into())),
    }?;
    if options.explain && proof.explanation.is_none() {
        symbolic::explain(&mut proof, &problem, &budget);
    }
    Ok(proof)
}

/// A bound to be proved, as version 1 can state it.
fn fraction(bound: &Option<Expression>) -> Result<Option<&BigRational>, Undecided> {
    match bound {
        None => Ok(None),
        Some(Expression::Number(value)) => Ok(Some(value)),
        Some(_) => {
            Err(Undecided::Invalid("for this kind of problem, a bound must be a fraction".into()))
        }
    }
}
