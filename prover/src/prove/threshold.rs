//! One inequality for the optimal value, at a number that the user names. It may be sharp.

use super::bounds::{DEFAULT_TOLERANCE, places};
use super::bracket::{Bracket, Start};
use super::feasibility::{SEARCH_BITS, solve};
use crate::program::{Point, Program};
use crate::proof::Proof;
use crate::witness::Certifier;
use num_rational::BigRational;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Claim;
use sdpcert_format::problem::Side;
use std::cmp::Ordering;
use std::fmt::Display;

/// A number that the reported value is to be compared with.
pub struct Threshold {
    pub value: Number,
    /// Whether the value is to be at least that, rather than at most.
    pub is_lower: bool,
}

impl Threshold {
    /// The side whose points could reach it.
    pub fn side(&self, program: &Program) -> Side {
        if self.is_lower { program.maximising() } else { program.maximising().other() }
    }

    /// A point of this side whose value is at least as good.
    pub fn point(
        &self,
        search: &mut Search,
        program: &Program,
        side: Side,
        aim: Aim,
    ) -> Result<Option<Point>, Stop> {
        Ok(solve(search, program, side, Some(&program.unreported(&self.value)), aim)?.point)
    }

    /// Whether it is false, given a bound on the reported value from the opposite direction.
    pub fn is_refuted_by(&self, bound: &Number) -> bool {
        (bound - &self.value).sign()
            == if self.is_lower { Ordering::Less } else { Ordering::Greater }
    }

    /// That it is false, with this name for its number.
    pub fn denial(&self, name: impl Display) -> String {
        format!(
            "the optimal value is not at {} {name}",
            if self.is_lower { "least" } else { "most" }
        )
    }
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
    let thresholds = [(lower, true), (upper, false)]
        .map(|(value, is_lower)| value.map(|value| Threshold { value: value.into(), is_lower }));
    let program = certifier.program;
    Search::run(&certifier.search_budget(), SEARCH_BITS, |search| {
        let mut points = Vec::new();
        for threshold in thresholds.iter().flatten() {
            match threshold.point(search, program, threshold.side(program), Aim::AnyPoint)? {
                Some(point) => points.push(point),
                None => return refute(threshold, search, certifier, first),
            }
        }
        let claim = Claim::Bounds { lower: lower.cloned(), upper: upper.cloned() };
        Ok(certifier.claim(claim, &points.iter().collect::<Vec<_>>(), &[])?)
    })
}

/// Bounds that leave out a threshold which no point reaches, if any do.
fn refute(
    threshold: &Threshold,
    search: &mut Search,
    certifier: &Certifier,
    first: Side,
) -> Result<Proof, Stop> {
    let mut bracket = match Bracket::find(search, certifier, first, DEFAULT_TOLERANCE)? {
        Start::Refuted(proof) => return Ok(*proof),
        Start::Points(bracket) => bracket,
    };
    let (program, side) = (certifier.program, threshold.side(certifier.program));
    let is_beyond = |bracket: &Bracket| {
        let best = bracket.best[side.other()].as_ref();
        best.is_some_and(|best| threshold.is_refuted_by(&program.reported(&best.1)))
    };
    if !is_beyond(&bracket) {
        // A point of maximum rank has a positive margin if any point has.
        let beyond =
            |search: &mut Search| threshold.point(search, program, side.other(), Aim::MaximumRank);
        search.attempt(1.0, beyond)?.into_iter().flatten().for_each(|point| bracket.offer(point));
    }
    let (mut places, value) = (places(DEFAULT_TOLERANCE), threshold.value.approximate(0));
    let note = if is_beyond(&bracket) {
        let opposite =
            |places: u64| bracket.decimals(places)[usize::from(threshold.is_lower)].take();
        while !opposite(places).is_some_and(|bound| threshold.is_refuted_by(&bound.into())) {
            places += 1 + places / 4;
        }
        format!("{}, as these bounds show", threshold.denial(value))
    } else {
        format!("no point of the {side} side reaches {value}, though that may be its limit")
    };
    let mut proof = bracket.certify_to(certifier, places)?;
    proof.notes.push(note);
    Ok(proof)
}
