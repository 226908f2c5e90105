//! One inequality for the optimal value, at a number that the user names. It may be sharp.

use super::bounds::{DEFAULT_TOLERANCE, places};
use super::bracket::{Bracket, Start};
use super::feasibility::{SEARCH_BITS, solve};
use crate::proof::Proof;
use crate::witness::Certifier;
use malachite::Rational;
use num_rational::BigRational;
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Claim;
use sdpcert_format::problem::Side;

/// A number that the reported value is to be compared with.
struct Threshold {
    value: Rational,
    /// Whether the value is to be at least that, rather than at most.
    is_lower: bool,
}

/// Certifies that the reported value is at least `lower` and at most `upper`, by one point for each.
///
/// If either has no such point, the result is bounds that show why, or that a side is infeasible.
pub fn prove(
    certifier: &Certifier,
    first: Side,
    lower: Option<&BigRational>,
    upper: Option<&BigRational>,
) -> Result<Proof, Undecided> {
    let thresholds = [(lower, true), (upper, false)].map(|(value, is_lower)| {
        value.map(|value| Threshold { value: bridge::rational(value), is_lower })
    });
    let program = certifier.program;
    Search::run(&certifier.search_budget(), SEARCH_BITS, |search| {
        let mut points = Vec::new();
        for threshold in thresholds.iter().flatten() {
            let (side, bound) = threshold.for_program(certifier);
            match solve(search, program, side, Some(&bound), Aim::AnyPoint)?.point {
                Some(point) => points.push(point),
                None => return threshold.refute(search, certifier, first),
            }
        }
        let claim = Claim::Bounds { lower: lower.cloned(), upper: upper.cloned() };
        Ok(certifier.claim(claim, &points.iter().collect::<Vec<_>>(), &[])?)
    })
}

impl Threshold {
    /// The side whose points could reach it, and the `<C, X>` or `b·y` that it stands for.
    fn for_program(&self, certifier: &Certifier) -> (Side, Number) {
        let below = certifier.program.maximising();
        let side = if self.is_lower { below } else { below.other() };
        (side, certifier.program.unreported(&self.value.clone().into()))
    }

    /// Bounds that leave out the threshold, which no point reaches, if any do.
    fn refute(
        &self,
        search: &mut Search,
        certifier: &Certifier,
        first: Side,
    ) -> Result<Proof, Stop> {
        let mut bracket = match Bracket::find(search, certifier, first, DEFAULT_TOLERANCE)? {
            Start::Refuted(proof) => return Ok(*proof),
            Start::Points(bracket) => bracket,
        };
        let (side, bound) = self.for_program(certifier);
        let is_beyond = |bracket: &Bracket| {
            let sign = bracket.best[side.other()].as_ref().map(|best| (&best.1 - &bound).sign());
            sign.is_some_and(|sign| if side == Side::Matrix { sign.is_lt() } else { sign.is_gt() })
        };
        if !is_beyond(&bracket) {
            // A point of maximum rank has a positive margin if any point has.
            let program = certifier.program;
            let beyond = search.attempt(1.0, |search| {
                solve(search, program, side.other(), Some(&bound), Aim::MaximumRank)
            })?;
            beyond.into_iter().flat_map(|answer| answer.point).for_each(|p| bracket.offer(p));
        }
        let (mut places, value) = (places(DEFAULT_TOLERANCE), &self.value);
        let note = if is_beyond(&bracket) {
            while !self.is_outside(bracket.decimals(places)) {
                places += 1 + places / 4;
            }
            let relation = if self.is_lower { "least" } else { "most" };
            format!("the optimal value is not at {relation} {value}, as these bounds show")
        } else {
            format!("no point of the {side} side reaches {value}, though that may be its limit")
        };
        let mut proof = bracket.certify_to(certifier, places)?;
        proof.notes.push(note);
        Ok(proof)
    }

    fn is_outside(&self, [lower, upper]: [Option<Rational>; 2]) -> bool {
        if self.is_lower {
            upper.is_some_and(|upper| upper < self.value)
        } else {
            lower.is_some_and(|lower| lower > self.value)
        }
    }
}
