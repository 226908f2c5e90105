//! Seeks, in floating point, the point of a case at which its goal fails by the most.

use super::cell::Side;
use super::ledger::Ledger;
use super::notable::{self, Notable, number, roughly};
use super::poly::Poly;
use super::space::Space;
use crate::inequality::simplest_between;
use crate::random::Random;
use sdpcert_kernel::proof::Condition;

/// The samples of the first turn, for each coordinate, and how many of them start a descent.
const SAMPLES: usize = 300;
const DESCENTS: usize = 6;
/// The steps of a descent, for each coordinate.
const STEPS: usize = 400;
/// No coordinate goes further than this, unless its bounds do.
const FARTHEST: f64 = 1e15;

/// How good a point is: by how much it misses the hypotheses, negated, and then the goal's polynomial.
type Merit = (f64, f64);

pub struct Explorer<'s> {
    pub space: &'s Space,
    /// Whether each coordinate is an integer.
    pub integers: Vec<bool>,
    pub random: Random,
}

impl Explorer<'_> {
    /// The best point that is found, with the value of the goal's polynomial. If `settles`, any
    /// counterexample will do.
    pub fn best(
        &mut self,
        turn: u32,
        settles: bool,
        known: Option<Vec<f64>>,
    ) -> Option<(Vec<f64>, f64)> {
        let size = self.space.sides.len() << turn.min(8);
        let mut points = Vec::from_iter(known.map(|point| (self.merit(&point), point)));
        for n in 0..=SAMPLES * size {
            let reach = 1.0 + 20.0 * (n as f64 / (SAMPLES * size + 1) as f64).powi(2);
            let point =
                Vec::from_iter(self.space.sides.iter().map(|side| self.sample(side, reach)));
            let point = self.clamped(point);
            if settles && self.space.admits(&point, 0) {
                return Some((point.clone(), self.merit(&point).1));
            }
            points.push((self.merit(&point), point));
        }
        let order = |a: &(Merit, Vec<f64>), b: &(Merit, Vec<f64>)| {
            b.0.0.total_cmp(&a.0.0).then(b.0.1.total_cmp(&a.0.1))
        };
        points.sort_by(order);
        points.dedup_by(|a, b| a.1 == b.1);
        let starts = points.into_iter().take(DESCENTS << turn.min(5));
        let (merit, point) = starts.map(|start| self.descend(start, settles)).min_by(order)?;
        Some((point, merit.1))
    }

    /// A point of a side: an end, or any, or one at a distance of up to `exp(±reach)` from an end or 0.
    fn sample(&mut self, side: &Side, reach: f64) -> f64 {
        let ([lower, upper], kind, share) = (side.near(), self.random.share(), self.random.share());
        let (end, inward) = if self.random.share() < 0.5 { (lower, 1.0) } else { (upper, -1.0) };
        let distance = (reach * (2.0 * share - 1.0)).exp();
        match end.is_finite() {
            true if kind < 0.05 => end,
            _ if kind < 0.7 && (upper - lower).is_finite() => lower + share * (upper - lower),
            true if kind < 0.9 => end + inward * distance,
            _ => 0f64.clamp(lower.min(upper), upper) - inward * distance,
        }
    }

    fn clamped(&self, mut point: Vec<f64>) -> Vec<f64> {
        for ((x, side), is_integer) in point.iter_mut().zip(&self.space.sides).zip(&self.integers) {
            let [lower, upper] = side.near();
            *x = x.clamp(-FARTHEST, FARTHEST).max(lower).min(upper);
            *x = if *is_integer { x.round() } else { *x };
        }
        point
    }

    pub fn merit(&self, point: &[f64]) -> Merit {
        let (mut missed, mut margin) = (0.0, 0.0);
        for (n, (value, fact)) in
            self.space.at(point).into_iter().zip(&self.space.facts).enumerate()
        {
            margin = match fact.condition {
                Condition::Zero => -value.value.abs(),
                Condition::Nonzero => value.value.abs(),
                _ => value.value,
            };
            let is_weak = matches!(fact.condition, Condition::Nonnegative | Condition::Zero);
            if n + 1 == self.space.facts.len() {
                margin -= value.error;
            } else if !value
                .meets(fact.condition)
                .unwrap_or(is_weak && (fact.is_bound || fact.condition == Condition::Zero))
            {
                missed += value.error - margin + f64::MIN_POSITIVE;
            }
        }
        let least = |x: f64| if x.is_nan() { f64::NEG_INFINITY } else { x };
        (least(0.0 - missed), least(margin))
    }

    /// Takes random steps, longer after each success and shorter after each failure.
    fn descend(
        &mut self,
        (mut merit, mut point): (Merit, Vec<f64>),
        settles: bool,
    ) -> (Merit, Vec<f64>) {
        let (mut length, mut drift) = (0.1, vec![0.0; point.len()]);
        for _ in 0..STEPS * point.len() * point.len().min(4) {
            if settles && merit.0 == 0.0 && merit.1 > 0.0 {
                break;
            }
            let steps = point.iter().zip(&drift).map(|(x, drift): (&f64, &f64)| {
                let is_moved = point.len() == 1 || self.random.share() < 0.7;
                if is_moved {
                    2.0 * self.random.share() * drift
                        + length * x.abs().max(length) * (2.0 * self.random.share() - 1.0)
                } else {
                    0.0
                }
            });
            let steps = Vec::from_iter(steps);
            let next = self.clamped(point.iter().zip(&steps).map(|(x, step)| x + step).collect());
            let is_better = self.merit(&next) > merit;
            for (drift, step) in drift.iter_mut().zip(steps) {
                *drift = if is_better { drift.midpoint(step) } else { 0.9 * *drift };
            }
            length = if length < 1e-13 {
                0.5
            } else {
                (length * if is_better { 1.6 } else { 0.9 }).min(1.0)
            };
            if is_better {
                (merit, point) = (self.merit(&next), next);
            }
        }
        (merit, point)
    }

    /// The simplest exact point near another that passes a test, with its rough coordinates.
    pub fn exact(
        &self,
        ledger: &mut Ledger,
        near: &[f64],
        passes: impl Fn(&[f64]) -> bool,
    ) -> Option<(Vec<Poly>, Vec<f64>)> {
        let is_whole = |point: &[&Notable]| {
            let mut integers = point.iter().zip(&self.integers).filter(|each| *each.1);
            integers.all(|(x, _)| x.0.as_number().is_some_and(|x| *x.denominator_ref() == 1u32))
        };
        // Fractions come first, as long as they are short.
        let tries = [(0..5, false), (0..8, true), (5..18, false)];
        tries
            .into_iter()
            .flat_map(|(all, is_any)| all.map(move |digits| (digits, is_any)))
            .find_map(|(digits, is_any)| {
                let lists = near.iter().zip(&self.space.sides).map(|(&x, side)| {
                    let ([lower, upper], radius) =
                        (side.near(), 0.1f64.powi(digits) * x.abs().max(0.1f64.powi(digits / 2)));
                    let ends = [(x - radius).max(lower), (x + radius).min(upper)];
                    if is_any {
                        return notable::between(ledger, side, ends);
                    }
                    // The simplest may be an open end.
                    let inner = [ends[0].midpoint(x).next_up(), ends[1].midpoint(x).next_down()];
                    [ends, inner]
                        .into_iter()
                        .filter_map(|[lower, upper]| simplest_between(lower, upper))
                        .map(number)
                        .collect()
                });
                let lists = Vec::from_iter(lists);
                let point = notable::points(&lists)
                    .find(|point| is_whole(point) && passes(&roughly(point)))?;
                Some((point.iter().map(|each| each.0.clone()).collect(), roughly(&point)))
            })
    }
}
