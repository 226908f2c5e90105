//! Rigorous bounds on the optimal value: a nearly optimal exact point on each side.

use super::bracket::{Bracket, Start};
use super::feasibility::SEARCH_BITS;
use crate::proof::Proof;
use crate::witness::Certifier;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, Pow};
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_engine::face::Search;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Claim;
use sdpcert_format::problem::Side;

/// The tolerance of bounds that nobody has named one for.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;
/// The tolerance of bounds that stand in for an exact value.
pub const FALLBACK_TOLERANCE: f64 = 1e-9;

/// The note on bounds that are wide for no other reason.
pub const GAP_NOTE: &str =
    "each side was optimised and the bounds stay apart: there appears to be a duality gap";

/// Certifies bounds, or that a side is infeasible; `first` is looked at first.
pub fn prove(certifier: &Certifier, first: Side, tolerance: f64) -> Result<Proof, Undecided> {
    let tolerance = positive(tolerance)?;
    let find = |search: &mut Search| Bracket::find(search, certifier, first, tolerance);
    match Search::run(&certifier.search_budget(), SEARCH_BITS, find)? {
        Start::Refuted(proof) => Ok(*proof),
        Start::Points(bracket) => bracket.settled().certify(certifier, tolerance),
    }
}

/// Passes on a tolerance that can be met.
pub fn positive(tolerance: f64) -> Result<f64, Undecided> {
    if tolerance > 0.0 && tolerance.is_finite() {
        return Ok(tolerance);
    }
    Err(Undecided::Invalid(format!("the tolerance must be a positive number, not {tolerance}")))
}

/// The decimal places that cost a hundredth of the tolerance.
pub fn places(tolerance: f64) -> u64 {
    (2.0 - tolerance.log10()).ceil().max(3.0) as u64
}

/// A number rounded up or down to so many decimal places.
pub fn outwards(value: &Number, places: u64, up: bool) -> Rational {
    let grid = Rational::from(10).pow(places);
    let bits = 4 * places + 64 + value.split().1.max(0) as u64;
    let near = value.approximate(bits + 1) * &grid;
    let error = if value.field().is_some() { (&near).abs() >> bits } else { 0.into() };
    Rational::from(if up { (near + error).ceiling() } else { (near - error).floor() }) / grid
}

impl Bracket<'_> {
    /// The lower and the upper bound on the reported value, rounded outwards to so many places.
    pub fn decimals(&self, places: u64) -> [Option<Rational>; 2] {
        let below = self.program.maximising();
        [(below, false), (below.other(), true)].map(|(side, up)| {
            Some(outwards(&self.program.reported(&self.best[side].as_ref()?.1), places, up))
        })
    }

    /// Both bounds for the user to watch, if there are two.
    pub fn describe(&self) -> Option<String> {
        let [lower, upper] = self
            .decimals(places(DEFAULT_TOLERANCE))
            .map(|bound| bound.map(|bound| Number::from(bound).to_f64()));
        Some(format!("between {:.8} and {:.8}", lower?, upper?))
    }

    /// Certifies the points' values as short decimals, and says why if they miss the tolerance.
    pub fn certify(&self, certifier: &Certifier, tolerance: f64) -> Result<Proof, Undecided> {
        let mut proof = self.certify_to(certifier, places(tolerance))?;
        if self.width().is_none_or(|width| width > tolerance) {
            proof.notes = self.shortcomings();
        }
        Ok(proof)
    }

    /// Certifies the points' values, rounded outwards to so many decimal places.
    pub fn certify_to(&self, certifier: &Certifier, places: u64) -> Result<Proof, Undecided> {
        let [lower, upper] =
            self.decimals(places).map(|bound| bound.as_ref().map(bridge::big_rational));
        let points: Vec<_> = self.best.iter().flatten().map(|best| &best.0).collect();
        // These points are the answer even if the time has just run out.
        let certifier = Certifier { budget: &certifier.budget.unlimited(), ..*certifier };
        certifier.claim(Claim::Bounds { lower, upper }, &points, &[])
    }

    fn shortcomings(&self) -> Vec<String> {
        let note = |side: Side| {
            let reason = self.failures[side].as_ref()?;
            Some(match (&self.best[side], reason) {
                (None, _) => format!("the {side} side is undecided: {reason}"),
                (_, Undecided::OutOfTime) => format!("{reason} before the tolerance was met"),
                _ => format!("the bound from the {side} side may be weak: {reason}"),
            })
        };
        let mut notes: Vec<String> = [Side::Matrix, Side::Lmi].into_iter().flat_map(note).collect();
        notes.dedup();
        if self.is_unbounded {
            notes = vec!["there is no best bound: the dual problem is infeasible".into()];
        } else if notes.is_empty() {
            notes.push(GAP_NOTE.into());
        }
        notes
    }
}
