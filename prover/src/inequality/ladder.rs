//! Climbs the levels of one chart, the cheapest first.

use super::argument::Argument;
use super::relaxation::{Level, Outcome, Relaxation, Ring};
use super::search::Effort;
use std::cmp::Ordering;

/// How far the degree is raised above that of a fact.
const MOST_EXCESS: i64 = 8;
/// A proof is less likely with each degree, and each factor, beyond the least; so it waits this much longer.
const WAIT_PER_EXCESS: f64 = 2.0;
const WAIT_PER_FACTOR: f64 = 2.0;
/// The most hypotheses in one product.
const HIGHEST_ORDER: usize = 4;
/// The digits of a face: at first what doubles and double-doubles give, and then what it takes.
const BITS: [u64; 2] = [400, 2_000];
/// How much dearer the second of those attempts is.
const COST_OF_DIGITS: f64 = 200.0;
/// What any attempt costs, however small.
const LEAST_COST: f64 = 2e4;

/// The relaxations of a chart that are still to be tried.
pub struct Ladder {
    ring: Ring,
    rungs: Vec<Rung>,
}

struct Rung {
    level: Level,
    wait: f64,
    /// The effort at which the next thing is done.
    due: f64,
    state: State,
}

enum State {
    Unseen,
    Priced,
    /// With the number of attempts so far.
    Made(Relaxation, usize),
}

impl Ladder {
    pub fn new(ring: Ring) -> Self {
        let least = ring
            .goal()
            .filter(|&k| ring.case().facts[k].is_strict())
            .map_or(0, |k| ring.degree_of(k));
        let facts = ring.constraints().into_iter().chain(ring.equations.iter().copied());
        let leads = ring.rules.iter().map(|rule| rule.degree(&ring.case().weights));
        let mut starts: Vec<i64> =
            facts.map(|k| ring.degree_of(k)).chain(leads).chain([least]).collect();
        starts.retain(|&start| start >= least);
        let step = ring.case().weights.iter().copied().max().unwrap_or(1).max(1);
        let mut rungs = Vec::new();
        for degree in least..=starts.iter().max().unwrap_or(&least) + MOST_EXCESS * step {
            let excess =
                starts.iter().filter(|&&start| start <= degree).map(|start| degree - start).min();
            let Some(excess) = excess.filter(|&excess| excess <= MOST_EXCESS * step) else {
                continue;
            };
            for order in 1..=ring.constraints().len().clamp(1, HIGHEST_ORDER) {
                let wait = WAIT_PER_EXCESS.powf(excess as f64 / step as f64)
                    * WAIT_PER_FACTOR.powi(order as i32 - 1);
                rungs.push(Rung {
                    level: Level { degree, order },
                    wait,
                    due: wait * LEAST_COST,
                    state: State::Unseen,
                });
            }
        }
        Self { ring, rungs }
    }

    /// Tries all that is due at this effort.
    pub fn advance(&mut self, effort: &Effort) -> Option<Argument> {
        loop {
            let earlier = |a: &usize, b: &usize| -> Ordering {
                self.rungs[*a].due.total_cmp(&self.rungs[*b].due)
            };
            let next = (0..self.rungs.len())
                .min_by(earlier)
                .filter(|&k| effort.allows(self.rungs[k].due))?;
            let Rung { level, wait, state, .. } = self.rungs.remove(next);
            let (cost, state) = match state {
                State::Unseen
                    if self.repeats(level) || self.ring.candidates(level.degree).is_empty() =>
                {
                    continue;
                }
                State::Unseen => (Relaxation::cost_of_making(&self.ring, level), State::Priced),
                State::Priced => {
                    let relaxation = Relaxation::new(&self.ring, level, effort.budget).ok()?;
                    (relaxation.cost(), State::Made(relaxation, 0))
                }
                State::Made(relaxation, attempts) => {
                    effort.note(level.degree);
                    match relaxation.solve(&self.ring, BITS[attempts], effort.budget) {
                        Outcome::Proved(argument) => return Some(argument),
                        Outcome::Open if attempts + 1 < BITS.len() => (
                            relaxation.cost() * COST_OF_DIGITS,
                            State::Made(relaxation, attempts + 1),
                        ),
                        _ => continue,
                    }
                }
            };
            self.rungs.push(Rung { level, wait, due: wait * (cost + LEAST_COST), state });
        }
    }

    /// Whether the level has no more products than the one of the next lower order, or is the one
    /// of the next lower degree times `t`.
    fn repeats(&self, level: Level) -> bool {
        let mut degrees: Vec<i64> =
            self.ring.constraints().iter().map(|&k| self.ring.degree_of(k)).collect();
        degrees.sort_unstable();
        let is_unit =
            |(i, sign): (usize, &Option<usize>)| sign.is_none() || Some(i) == self.ring.chart.unit;
        let is_even = self.ring.chart.signs().iter().enumerate().all(is_unit)
            && self.ring.equations.is_empty()
            && self.ring.rules.is_empty()
            && degrees.iter().all(|degree| degree % 2 == 0);
        (is_even && level.degree % 2 == 1)
            || (level.order > 1 && degrees.iter().take(level.order).sum::<i64>() > level.degree)
    }
}
