//! The paper's hybrid method, Algorithm 1: `cpm` and `cpm-rad`.

use super::approach::approach;
use super::attempt::{Attempt, Objective};
use super::critical::Solver;
use super::numerical::{BITS, Estimate, largest, shorten};
use super::unknowns::{Profile, Unknowns};
use crate::input::Approximation;
use crate::note::Note;
use crate::witness::Written;
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use sdpcert_engine::algebra::within;
use sdpcert_engine::exact::{Symmetric, bridge};
use sdpcert_engine::undecided::Undecided;
use std::sync::Arc;

/// Step 1 stops at `μ = 2^-depth`. At singularity degree `d` that gives about `depth / 2^d` bits.
const DEPTHS: [f64; 3] = [128.0, 512.0, 1536.0];

/// A pivot counts towards the rank if it changes by less than `μ` to this power. It drifts, as the
/// path is followed loosely. One that vanishes falls like `μ^(1/8)` or faster, up to degree 4.
const DRIFT: f64 = 0.11;

/// A rank is plausible if the residual is below the least pivot by a factor of 2 to this.
const PLAUSIBLE: f64 = -4.0;

/// The error of `Ỹ` is some root of that ratio, which one depending on the singularity degree.
/// These roots are tried as tolerances for the rank of `Q(Ỹ)`. The coarser fails sooner if wrong.
const TOLERANCE_ROOTS: [f64; 3] = [8.0, 4.0, 2.0];

/// Fixed values are rounded this many bits below the least pivot: the other entries move by
/// a small multiple of the rounding, and the point must stay PSD.
const SAFETY_BITS: f64 = 8.0;

/// The most bits of the user's numbers that are kept, as in a double.
const KEPT_BITS: f64 = 53.0;

/// Finds an approximate point of maximum rank (step 1), then an exact one near it.
pub fn prove(solver: &Solver) -> Result<Written, Undecided> {
    let (program, budget) = (&*solver.instance.program, solver.budget);
    let vector = |x: &Symmetric| {
        solver.unknowns.vector(
            x.0.iter().map(|(place, value)| (program.position(*place), value.approximate(BITS))),
        )
    };
    let mut failure = Undecided::NoApproximation;
    for (round, depth) in (0u32..).zip(DEPTHS) {
        let start = depth / 4.0;
        let drift = DRIFT * (depth - start);
        let points: Vec<_> = match approach(program, &[start, depth], budget) {
            Err(Undecided::NotRecognised { .. }) => break,
            points => points?.iter().map(vector).collect(),
        };
        let (Some(earlier), Some(x)) = (points.first(), points.last()) else { break };
        let (before, after) = (pivot_sizes(solver, earlier), pivot_sizes(solver, x));
        if before.iter().zip(&after).any(|(before, after)| after - before > drift) {
            // The point may be running off to infinity, as it does if there is no solution.
            continue;
        }
        let rank = before
            .iter()
            .zip(&after)
            .take_while(|(before, after)| *before - *after < drift)
            .count();
        let unit = move |pivot: f64, _| pivot - SAFETY_BITS * f64::from(1 << (2 * round));
        for attempt in attempts(solver, x, Some(rank), unit, round.into())? {
            match solver.solve(&attempt, |root| Some(distance(&solver.unknowns, x, root))) {
                Err(Undecided::NoPsdRoot) => failure = Undecided::NoPsdRoot,
                outcome => return Ok(outcome?.0),
            }
        }
    }
    Err(failure)
}

/// Starts at step 2, from the user's approximate point.
pub fn prove_near(solver: &Solver, approx: &Approximation) -> Result<Written, Undecided> {
    let x =
        solver.unknowns.vector(approx.x.iter().map(|(at, value)| (*at, bridge::rational(value))));
    let farthest = Approximation::FARTHEST * largest(x.iter().cloned()).max(0.0).exp2();
    let near = |root: &[Rational]| {
        Some(distance(&solver.unknowns, &x, root).exp2()).filter(|&moved| moved <= farthest)
    };
    // Digits below the residual are noise.
    let unit = |pivot: f64, residual: f64| residual.clamp(pivot - KEPT_BITS, pivot - SAFETY_BITS);
    let above =
        |tolerance: f64| pivot_sizes(solver, &x).partition_point(|&size| size > tolerance.log2());
    let rank = approx.tolerance.map(above);
    let mut failure = None;
    for attempt in attempts(solver, &x, rank, unit, 0)? {
        match solver.solve(&attempt, near) {
            Ok((mut proof, moved)) => {
                proof.notes.push(Note::Near(moved));
                return Ok(proof);
            }
            Err(Undecided::NoPsdRoot) => {}
            Err(reason @ (Undecided::PositiveDimensional | Undecided::SystemTooLarge(_))) => {
                failure = failure.or(Some(reason))
            }
            Err(reason) => return Err(reason),
        }
    }
    Err(failure.unwrap_or(Undecided::TooRough { distance: farthest }))
}

/// Steps 2 to 4: the plausible choices of ι and `J`, the likeliest first.
///
/// ι holds the largest pivots. Unless the rank is given, ranks compete by the gap between their
/// least pivot and their residual. `unit` tells from those two how finely to round.
fn attempts(
    solver: &Solver,
    x: &[Rational],
    rank: Option<usize>,
    unit: impl Fn(f64, f64) -> f64 + Send + 'static,
    seed: u64,
) -> Result<Vec<Attempt>, Undecided> {
    let (unknowns, x) = (Arc::clone(&solver.unknowns), x.to_vec());
    within(solver.budget, move |budget| {
        let estimate = Estimate::new(&unknowns, &x);
        let pivots = estimate.pivots(&Rational::ZERO);
        let mut ranks = Vec::new();
        for rank in rank.map_or(0..=pivots.len(), |rank| rank..=rank).rev() {
            budget.check()?;
            let profile: Profile = pivots[..rank].iter().map(|pivot| pivot.0).collect();
            let least = pivots[..rank].last().map_or(0.0, |pivot| pivot.1);
            ranks.extend(
                estimate
                    .kernel(&profile)
                    .map(|kernel| (kernel.residual - least, profile, least, kernel)),
            );
        }
        ranks.retain(|(gap, ..)| *gap < PLAUSIBLE);
        ranks.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut attempts: Vec<Attempt> = Vec::new();
        for (gap, profile, least, kernel) in ranks {
            for root in TOLERANCE_ROOTS {
                budget.check()?;
                let entries = estimate.entries_to_fix(&kernel, gap / root).into_iter();
                let fixed = entries
                    .map(|entry| (entry, shorten(&x[entry], unit(least, kernel.residual))))
                    .collect();
                attempts.push(Attempt {
                    profile: profile.clone(),
                    fixed,
                    objective: Objective::Generic,
                    seed,
                });
            }
        }
        attempts.dedup_by(|a, b| a.profile == b.profile && a.fixed.len() == b.fixed.len());
        Ok(attempts)
    })
}

fn pivot_sizes(solver: &Solver, x: &[Rational]) -> Vec<f64> {
    let pivots = Estimate::new(&solver.unknowns, x).pivots(&Rational::ZERO);
    pivots.into_iter().map(|pivot| pivot.1).collect()
}

/// The size of the greatest difference in an entry. Free scalars just follow the others.
fn distance(unknowns: &Unknowns, a: &[Rational], b: &[Rational]) -> f64 {
    largest(a.iter().zip(b).skip(unknowns.free_scalars).map(|(a, b)| a - b))
}
