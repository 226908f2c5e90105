//! The exact optimal value: a point on each side, with equal values.

use super::bounds::{DEFAULT_TOLERANCE, FALLBACK_TOLERANCE};
use super::bracket::{Bracket, Start};
use super::feasibility::{SEARCH_BITS, complementary, solve};
use super::value::Optimum;
use crate::program::constants::name;
use crate::program::{Point, Program};
use crate::proof::Proof;
use crate::witness::Certifier;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Claim, Interval};
use sdpcert_format::problem::Side;

/// The share of the remaining time for the exact search. The rest is for tightening the bounds.
const EXACT_SHARE: f64 = 0.95;

/// Why there are only bounds.
pub const UNEQUAL_NOTE: &str =
    "no pair of points has equal values: an optimum is not attained, or there is a duality gap";
const OUT_OF_REACH: &str = "the exact optimum is out of reach";

/// Certifies the optimum; or else bounds, with the reason; or that a side is infeasible.
///
/// Bounds come first, so that there is an answer at any time limit. The exact search takes up the
/// same optimisation.
pub fn prove(certifier: &Certifier, first: Side) -> Result<Proof, Undecided> {
    Search::run(&certifier.search_budget(), SEARCH_BITS, |search| {
        let mut bracket = match Bracket::find(search, certifier, first, DEFAULT_TOLERANCE)? {
            Start::Refuted(proof) => return Ok(*proof),
            Start::Points(bracket) => bracket,
        };
        let mut reason = None;
        if let Some(bounds) = bracket.describe() {
            let mut exact = search.clone();
            exact.budget = search.budget.share(EXACT_SHARE).labelled(bounds);
            reason = Some(match optimal_points(&mut exact, certifier.program, &mut bracket) {
                Ok(Some((value, points))) => match certify(
                    &Certifier { budget: &exact.budget, ..*certifier },
                    &value,
                    &points,
                ) {
                    Ok(proof) => return Ok(proof),
                    Err(why) => format!("{OUT_OF_REACH}: {why}"),
                },
                Ok(None) => UNEQUAL_NOTE.to_owned(),
                Err(Stop::Undecided(Undecided::OutOfTime)) => {
                    format!("{} before the exact optimum was found", Undecided::OutOfTime)
                }
                Err(Stop::Undecided(why)) => format!("{OUT_OF_REACH}: {why}"),
                Err(restart) => return Err(restart),
            });
        }
        bracket.tighten(search, FALLBACK_TOLERANCE)?;
        let mut proof = bracket.certify(certifier, FALLBACK_TOLERANCE)?;
        if bracket.width().is_some_and(|width| width <= DEFAULT_TOLERANCE) {
            proof.notes.clear();
        }
        proof.notes.splice(0..0, reason);
        Ok(proof)
    })
}

/// The optimal value, and a point of each side that has it, unless some side has none.
fn optimal_points(
    search: &mut Search,
    program: &Program,
    bracket: &mut Bracket,
) -> Result<Option<(Number, Vec<Point>)>, Stop> {
    let Optimum { value, mut points } = bracket.ascent(search)?.optimum(search)?;
    if points.is_empty() {
        points.extend(solve(search, program, Side::Matrix, Some(&value), Aim::AnyPoint)?.point);
    }
    if let [point] = &points[..] {
        points.extend(complementary(search, program, point)?);
    }
    Ok((points.len() == 2).then_some((value, points)))
}

fn certify(certifier: &Certifier, value: &Number, points: &[Point]) -> Result<Proof, Undecided> {
    let name = name(&certifier.program.reported(value), certifier.budget)?;
    let (lower, upper) = name.bounds();
    let interval = Interval { lower: lower.clone(), upper: upper.clone() };
    let claim = Claim::Optimal { polynomial: name.polynomial(), interval };
    certifier.claim(claim, &points.iter().collect::<Vec<_>>(), &[])
}
