//! Optimises numerically over one side, and rounds the iterates to exact points.

use super::reduced::Reduced;
use crate::program::{Point, Program};
use malachite::Rational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Element, Rounding, Search};
use sdpcert_engine::numeric::{Half, Optimiser, Polish, Sample, Status};
use sdpcert_engine::threads;
use sdpcert_engine::undecided::Undecided;
use std::time::{Duration, Instant};

/// A milestone is an accuracy, in bits, at which the optimisation pauses to seek exact points. The
/// first is that from which Gauss-Newton can usually tell the ranks of the optimum.
pub const FIRST_MILESTONE: f64 = 24.0;
/// The factor by which the accuracy grows between milestones, so that their work is a small share.
pub const MILESTONE_SPACING: f64 = 1.4;
/// A goal that is fewer bits away than this is reached sooner by going on than by Gauss-Newton.
const NEAR_BITS: f64 = 16.0;
/// The bits by which residuals are first brought below `μ`. Each failure to round doubles them.
const FIRST_GUARD: u64 = 12;
const MOST_GUARD: u64 = 1536;
/// Rounding, writing and checking a point take about as long as this many steps in doubles.
const RESERVED_STEPS: u32 = 10;
/// The share of the remaining time for rounding an iterate that has not converged.
const LAST_ROUNDING_SHARE: f64 = 0.5;

/// An optimisation in progress. It can be taken up again with a smaller tolerance, or more time.
pub struct Ascent {
    /// What is optimised.
    pub problem: Reduced,
    /// The iterate.
    pub optimiser: Optimiser,
    /// By how many bits the residuals are brought below `μ` before rounding.
    guard: u64,
    /// Whether the iterate has changed since it was last rounded.
    is_fresh: bool,
    /// The time of the quickest step.
    pace: Option<Duration>,
}

/// The exact points near an iterate: the side's own, and the other side's if the run serves both.
pub type Points = Vec<Point>;

impl Ascent {
    /// Starts at a multiple of the identity.
    pub fn new(problem: Reduced) -> Result<Self, Undecided> {
        let optimiser =
            Optimiser::new(&problem.pencil.generators, &problem.layout, problem.half())?;
        Ok(Self { problem, optimiser, guard: FIRST_GUARD, is_fresh: false, pace: None })
    }

    /// Takes one step, and says whether it could: not so if the type has given out.
    pub fn step(&mut self, budget: &Budget) -> Result<bool, Undecided> {
        let reserve = self.pace.unwrap_or_default() * RESERVED_STEPS;
        if budget.extended().remaining().is_some_and(|left| left < reserve) {
            return Err(Undecided::OutOfTime);
        }
        let start = Instant::now();
        let moved = self.optimiser.step(budget)?;
        if moved {
            self.is_fresh = true;
            self.pace = self.pace.into_iter().chain([start.elapsed()]).min();
        }
        let gap = self.optimiser.status().gap;
        budget.report(format_args!("optimising: the relative gap is 2^{gap:.0}"));
        Ok(moved)
    }

    /// Goes on in the next longer type, unless this one has `most_bits`.
    pub fn widen(&mut self, most_bits: u64) -> Result<(), Undecided> {
        let Reduced { pencil, layout, .. } = &self.problem;
        self.optimiser.widen(&pencil.generators, layout, most_bits)
    }

    /// Offers ever better exact points, until `accept` says enough. It is also told whether they
    /// should be within the tolerance of optimal.
    ///
    /// If that fails, the last iterate is offered for what it is worth.
    pub fn approach(
        &mut self,
        search: &Search,
        program: &Program,
        tolerance: f64,
        mut accept: impl FnMut(Points, bool) -> bool,
    ) -> Result<(), Undecided> {
        let outcome = self.converge(search, program, tolerance, &mut accept);
        let budget = search.budget.extended().share(LAST_ROUNDING_SHARE);
        if outcome.is_err()
            && std::mem::take(&mut self.is_fresh)
            && let Ok((sample, _)) = self.projected(&budget)
            && let Ok(points) = self.round(sample, -self.optimiser.status().gap, &budget)
        {
            accept(points, false);
        }
        outcome.map_err(|reason| match reason {
            Undecided::NotRecognised { .. } => Undecided::NoConvergence,
            reason => reason,
        })
    }

    fn converge(
        &mut self,
        search: &Search,
        program: &Program,
        tolerance: f64,
        accept: &mut impl FnMut(Points, bool) -> bool,
    ) -> Result<(), Undecided> {
        let (budget, sides) = (&search.budget, self.halves().len());
        let (mut milestone, mut moved) = (FIRST_MILESTONE, true);
        // The last milestone that could be rounded, and the bits of its gap.
        let mut centre: Option<(Sample, f64)> = None;
        loop {
            let status = self.optimiser.status();
            let (accuracy, goal) = (status.accuracy(), self.goal(program, &status, tolerance));
            let arrived = accuracy >= goal;
            let is_milestone = accuracy >= milestone && goal - accuracy > NEAR_BITS;
            if arrived || is_milestone || (!moved && accuracy > 0.0) {
                milestone = milestone.max(MILESTONE_SPACING * accuracy);
                let (sample, projected) = self.projected(budget)?;
                let kept = (!arrived).then(|| (sample.clone(), -status.gap));
                let points = self.round(sample, -status.gap, budget)?;
                let rounded = points.len() == sides;
                self.is_fresh = false;
                if accept(points, arrived && rounded) {
                    return Ok(());
                }
                if rounded {
                    centre = kept.or(centre);
                } else {
                    self.guard = (2 * self.guard).min(MOST_GUARD);
                    moved &= projected;
                }
                if let Some(centre) = centre.as_ref().filter(|_| !(arrived && rounded))
                    && let Some(points) = self.extrapolate(centre, goal + 1.0, budget)?
                    && let rounded = points.len() == sides
                    && accept(points, rounded)
                {
                    return Ok(());
                }
            }
            if !moved {
                self.widen(search.most_path_bits())?;
            }
            moved = self.step(budget)?;
        }
    }

    /// The accuracy, in bits of the margin, that the tolerance asks for.
    fn goal(&self, program: &Program, status: &Status, tolerance: f64) -> f64 {
        let margin = Number::from(Rational::try_from(status.value.exp2()).unwrap_or_default());
        let reported = program.reported(&self.problem.value(&margin));
        status.value - tolerance.log2() - (reported.split().1 as f64).max(0.0)
    }

    /// Points of any accuracy without going down the path: the optimum, as Gauss-Newton finds it,
    /// mixed with so little of an interior point that the gap has these bits.
    fn extrapolate(
        &self,
        (centre, known): &(Sample, f64),
        bits: f64,
        budget: &Budget,
    ) -> Result<Option<Points>, Undecided> {
        let Reduced { pencil, layout, .. } = &self.problem;
        let gain = (bits - known).ceil().max(1.0) as u64;
        let mut polish = Polish::optimum(&pencil.generators, layout, self.optimiser.sample());
        let Some([_, optimum]) = polish.refine(centre.depth + gain + 2 * self.guard, budget)?
        else {
            return Ok(None);
        };
        self.round(optimum.mixed(centre, gain), bits, budget).map(Some)
    }

    fn projected(&self, budget: &Budget) -> Result<(Sample, bool), Undecided> {
        let Reduced { pencil, layout, .. } = &self.problem;
        Ok(self.optimiser.projected(&pencil.generators, layout, self.guard, budget)?)
    }

    /// The halves whose elements stand for points.
    fn halves(&self) -> Vec<Half> {
        let own = self.problem.half();
        [own].into_iter().chain(self.problem.serves_both_sides().then(|| own.other())).collect()
    }

    /// The exact points near a sample whose relative gap is `2^-bits`. They keep enough bits that
    /// rounding changes their values by less than that gap.
    fn round(&self, sample: Sample, bits: f64, budget: &Budget) -> Result<Points, Undecided> {
        let Reduced { pencil, layout, .. } = &self.problem;
        let bits =
            bits.clamp(0.0, sample.precision as f64) as u64 + u64::from(pencil.size.ilog2()) + 2;
        budget.report(format_args!("rounding to {bits} bits"));
        let (problem, precision) = (&self.problem, 2 * sample.precision);
        let targets: Vec<_> =
            self.halves().into_iter().map(|half| Element::near(&sample, layout, half)).collect();
        drop(sample);
        let round = |target: Element| {
            let any_sign = (target.half() != problem.half()).then_some(pencil.size - 1);
            let rounding = Rounding::interior(pencil).except(any_sign.as_slice()).keeping(bits);
            let element = rounding.near(&target, precision, budget)?;
            element.map(|element| problem.definite_point(element, budget)).transpose()
        };
        threads::map(true, targets.into_iter(), round)
            .into_iter()
            .flat_map(Result::transpose)
            .collect()
    }
}
