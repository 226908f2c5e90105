//! The exact optimal value of one side, from one accurate solve.

use super::ascent::{Ascent, FIRST_MILESTONE, MILESTONE_SPACING};
use super::effort::{affordable_face_bits, affordable_path_bits};
use super::margin::Margin;
use crate::program::Point;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use sdpcert_engine::exact::{Number, recognise};
use sdpcert_engine::face::{OptimalPair, Search, Stop};

impl Ascent {
    /// Goes on until the optimum is recognised, and returns an optimal point of each side.
    pub fn optimum(&mut self, search: &mut Search) -> Result<[Point; 2], Stop> {
        let bits = affordable_face_bits(self.problem.layout.product_terms());
        let OptimalPair { primal, dual } =
            search.within(bits, |search| self.optimal_pair(search))?;
        let point = |element| self.problem.point(element, &search.budget.extended());
        Ok([point(primal)?, point(dual)?])
    }

    /// At each milestone it tries Gauss-Newton. Without strict complementarity that fails, and the
    /// kernels converge slowly, but the value does not. So it then tries the value's digits.
    fn optimal_pair(&mut self, search: &mut Search) -> Result<OptimalPair, Stop> {
        let (mut milestone, mut moved, mut refuted) = (FIRST_MILESTONE, true, Vec::new());
        loop {
            let accuracy = self.optimiser.status().accuracy();
            let is_due = accuracy >= milestone || (!moved && accuracy > 0.0);
            if is_due && !self.optimiser.is_too_near() {
                let (Margin { pencil, layout, .. }, half) = (&self.problem, self.problem.half());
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
                let Margin { pencil, layout, .. } = &self.problem;
                let bits = affordable_path_bits(&pencil.generators, layout.product_terms());
                self.widen(bits.min(search.most_path_bits()))?;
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
}
