//! The exact optimal value of one side, from one accurate solve.

use super::ascent::{Ascent, FIRST_MILESTONE, MILESTONE_SPACING};
use super::reduced::{Interior, Reduced};
use crate::program::{BySide, Point, Program};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use sdpcert_engine::exact::{Number, recognise};
use sdpcert_engine::face::{OptimalPair, Search, Stop};
use sdpcert_engine::undecided::Undecided;

/// A generic optimum has a degree far beyond reach, so its search gives up early: near degree 40.
const MOST_BITS: f64 = 4_000.0;
/// Gauss-Newton gets to those bits in a few seconds if a product of blocks has this many terms.
/// Larger problems get fewer bits, for the same work: it grows like the bits to this power.
const AFFORDABLE_TERMS: f64 = 5e4;
const COST_EXPONENT: f64 = 2.6;
/// These bits recognise the faces of the problems in the literature, and any size may have them.
const LEAST_BITS: f64 = 400.0;
/// The multiplications of words that one step of the path may take, beyond double-doubles.
const AFFORDABLE_STEP: f64 = 6e8;

/// The optimal value of a side.
pub struct Optimum {
    /// The supremum of `<C, X>`, or the infimum of `b·y`. It need not be attained.
    pub value: Number,
    /// Points of either side that have this value. There may be others, even if there are none here.
    pub points: Vec<Point>,
}

impl Ascent {
    /// Starts on a program whose sides both have an interior, given any point.
    pub fn regular(search: &mut Search, program: &Program, point: &Point) -> Result<Self, Stop> {
        let value = program.value(point).ok_or(Undecided::NotSemidefinite)?.approximate(16);
        let interiors = BySide { matrix: Interior::Present, lmi: Interior::Present };
        let problem = Reduced::new(search, program, point.side(), &value, &interiors)?;
        Ok(Self::new(problem.ok_or(Undecided::NoConvergence)?)?)
    }

    /// Goes on until the optimum is recognised, and confirmed by an exact pair of elements.
    pub fn optimum(&mut self, search: &mut Search) -> Result<Optimum, Stop> {
        let most_bits = search.most_bits;
        search.most_bits = most_bits.min(self.affordable_bits());
        let pair = self.optimal_pair(search);
        search.most_bits = most_bits;
        let (OptimalPair { primal, dual }, pencil) = (pair?, &self.problem.pencil);
        let unit = pencil.tau(&primal).inverse().ok_or(Undecided::NotSemidefinite)?;
        let value = self.problem.value(&(&pencil.diagonal(&primal, pencil.size - 2) * &unit));
        let mut points = Vec::new();
        for element in [primal, dual] {
            points.extend(self.problem.singular_point(element, &search.budget.extended())?);
        }
        Ok(Optimum { value, points })
    }

    /// At each milestone it tries Gauss-Newton. Without strict complementarity that fails, and the
    /// kernels converge slowly, but the value does not. So it then tries the value's digits.
    fn optimal_pair(&mut self, search: &mut Search) -> Result<OptimalPair, Stop> {
        let (mut milestone, mut moved, mut refuted) = (FIRST_MILESTONE, true, Vec::new());
        loop {
            let accuracy = self.optimiser.status().accuracy();
            if accuracy >= milestone || (!moved && accuracy > 0.0) {
                let (Reduced { pencil, layout, .. }, half) = (&self.problem, self.problem.half());
                let sample = self.optimiser.sample();
                if let Some(pair) = search.complementary_pair(pencil, layout, half, sample)? {
                    return Ok(pair);
                }
                if (milestone > FIRST_MILESTONE || !moved)
                    && let Some(value) = self.guess_value(search)?
                    && !refuted.contains(&value)
                {
                    let mut trial = search.clone();
                    if let Some(pair) = trial.pair_at(pencil, half, &self.problem.margin(&value))? {
                        *search = trial;
                        return Ok(pair);
                    }
                    refuted.push(value);
                }
                milestone = milestone.max(MILESTONE_SPACING * accuracy);
            }
            if !moved {
                self.widen(self.affordable_path_bits().min(search.most_path_bits()))?;
            }
            moved = self.step(&search.budget)?;
        }
    }

    /// The simplest number within the duality gap, if it is too simple to be there by chance.
    fn guess_value(&self, search: &Search) -> Result<Option<Number>, Stop> {
        let (status, sample) = (self.optimiser.status(), self.optimiser.sample());
        let bits = (status.accuracy() - status.value - 1.0).max(0.0) as u64;
        let Some(margin) = sample.ratio(&self.problem.layout, self.problem.half()) else {
            return Ok(None);
        };
        let value: Rational = self.problem.value(&margin.into()).approximate(0);
        let digits = (value << bits).floor();
        Ok(recognise::number(&digits, bits, search.field(), &search.budget)?)
    }

    /// The digits of the optimal face at which to give up.
    fn affordable_bits(&self) -> u64 {
        let share = (AFFORDABLE_TERMS / self.problem.layout.product_terms()).min(1.0);
        (MOST_BITS * share.powf(COST_EXPONENT.recip())).max(LEAST_BITS) as u64
    }

    /// The bits of the type in which the path gives up, which double-doubles always have.
    fn affordable_path_bits(&self) -> u64 {
        let Reduced { pencil, layout, .. } = &self.problem;
        let count = pencil.generators.len() as f64;
        let entries = pencil.generators.iter().map(|g| g.0.len() as f64).sum::<f64>();
        let schur = (count * layout.product_terms()).min(entries * entries);
        let step = count.powi(3) / 6.0 + schur + 12.0 * layout.product_terms();
        // The next type has twice the bits, and so one word for every 32 of these.
        ((32.0 * (AFFORDABLE_STEP / step).sqrt()) as u64).max(64)
    }
}
