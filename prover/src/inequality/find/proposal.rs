//! From the point of a program to the values that are worth proving.

use super::program::Joint;
use crate::inequality::point::simplest;
use malachite::Rational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;

/// The relative distances within which a simpler value is tried.
const DISTANCES: [f64; 5] = [1.0, 0.5, 0.1, 1e-2, 1e-4];
/// The shares of the way from a near-optimum to a point far inside, at which short fractions are tried.
const SHARES: [f64; 3] = [1e-9, 1e-6, 1e-2];
/// They are within this part of that share of the way.
const SLACK: f64 = 1e-2;

/// Some values, and the program that gave them.
pub struct Proposal {
    pub values: Vec<Number>,
    pub joint: Joint,
    pub cost: f64,
}

impl Proposal {
    /// The values with as many made simple as the objective allows, and then as they are.
    /// The later sets serve strict goals.
    pub fn variants<'a>(
        &'a self,
        gains: Option<&'a [Rational]>,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Vec<Number>> {
        let simple =
            [0, 1].into_iter().filter_map(move |skipped| self.simplified(gains, skipped, budget));
        simple.chain([self.values.clone()])
    }

    /// Values near these and further inside, where they can be short fractions; the nearest first.
    pub fn nearby(&self, budget: &Budget) -> impl Iterator<Item = Vec<Number>> {
        let inside = self.joint.inside(budget);
        let towards = |share: f64| {
            let between = |(best, inside): (&Number, &Number)| {
                let step = share * (inside.to_f64() - best.to_f64());
                simplest(best.to_f64() + step, SLACK * step.abs())
                    .filter(|_| step != 0.0)
                    .unwrap_or(best.clone())
            };
            Some(self.values.iter().zip(inside.as_ref()?).map(between).collect())
        };
        let [near, further @ ..] = SHARES.map(towards);
        near.into_iter().chain([self.values.clone()]).chain(further.into_iter().flatten())
    }

    /// Fixes one unknown after another at the simplest value that leaves the program feasible, but for
    /// the first few choices. Those in the objective keep their values, which must be rational.
    fn simplified(
        &self,
        gains: Option<&[Rational]>,
        skipped: usize,
        budget: &Budget,
    ) -> Option<Vec<Number>> {
        let (mut joint, mut values) = (self.joint.clone(), self.values.clone());
        let (kept, free): (Vec<usize>, Vec<usize>) =
            (0..values.len()).partition(|&k| gains.is_some_and(|gains| gains[k] != 0));
        for k in kept {
            joint = joint.fixing(k, &values[k].to_rational()?);
        }
        for k in free {
            let near = values[k].to_f64();
            let within =
                DISTANCES.into_iter().filter_map(|distance| simplest(near, distance * near.abs()));
            let mut choices: Vec<Number> = within.chain([values[k].clone()]).collect();
            choices.insert(1, Number::from(if near < 0.0 { -1 } else { 1 }));
            choices.dedup();
            (joint, values) = choices.iter().skip(skipped).find_map(|choice| {
                let fixed = joint.fixing(k, &choice.to_rational()?);
                fixed.inside(budget).map(|values| (fixed, values))
            })?;
        }
        Some(values)
    }
}
