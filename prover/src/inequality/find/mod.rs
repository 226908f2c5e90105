//! Values for the unknowns of a statement: proposed by a semidefinite program, and then proved like
//! any other statement.

mod linear;
mod program;

use super::decide;
use super::point::simplest;
use super::relaxation::{Parametric, Ring};
use super::search::{Effort, Tally};
use crate::program::constants::name;
use malachite::Rational;
use program::Joint;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::inequality::InequalityClaim;
use sdpcert_format::semialgebraic::Work;
use sdpcert_format::statement::Statement;
use std::cell::Cell;

/// The highest power of the norm by which the goals are multiplied.
const HIGHEST_POWER: u32 = 8;
/// The greatest cost of a program while there are no values; and in search of better ones.
const EFFORT: [f64; 2] = [1e10, 2e7];
/// The search for a better objective ends after so many powers without one.
const PATIENCE: u32 = 2;
/// A relative gain below this is no gain.
const NEGLIGIBLE: f64 = 1e-9;
/// The share of the time that is left for one program, or for the proof of one set of values.
const SHARE: f64 = 0.4;
/// The relative distances within which a simpler value is tried.
const DISTANCES: [f64; 5] = [1.0, 0.5, 0.1, 1e-2, 1e-4];
/// The proof for some values gets this many times the effort that found them.
const EFFORT_FOR_PROOF: f64 = 1e3;

/// Some values, and the program that gave them.
struct Proposal {
    values: Vec<Number>,
    joint: Joint,
    cost: f64,
    power: u32,
}

/// Values with which the goals hold, and the proofs of that.
pub fn find(
    statement: &Statement,
    budget: &Budget,
    tally: &Cell<Tally>,
    notes: &mut Vec<String>,
) -> Result<InequalityClaim, Undecided> {
    let effort = Effort { most: EFFORT[0], budget, tally };
    let rings = linear::rings(statement, &effort)?;
    let mut gains = statement
        .objective
        .as_ref()
        .map(|objective| linear::gains(statement, objective))
        .transpose()?;
    let mut proposal = propose(statement, &rings, gains.as_deref(), &effort);
    if proposal.is_none() && gains.take().is_some() {
        notes.push(
            "the objective was left aside: no best value was found, and it may be unbounded".into(),
        );
        proposal = propose(statement, &rings, None, &effort);
    }
    let give_up = || tally.get().undecided("no values were found", budget);
    let proposal = proposal.ok_or_else(give_up)?;
    for values in proposal.variants(gains.as_deref(), budget) {
        let found =
            values.iter().map(|value| name(value, budget)).collect::<Result<Vec<_>, _>>()?;
        let instance = statement
            .instance(&found, &mut Work::default())
            .map_err(|cause| Undecided::Invalid(cause.to_string()))?;
        let budget = &budget.share(1.0 - SHARE);
        let turns = Effort { budget, ..effort }.up_to(EFFORT_FOR_PROOF * proposal.cost.max(1e4));
        if let Some(InequalityClaim::Holds { proofs, .. }) = decide(&instance, turns, notes)? {
            notes.extend(gains.as_ref().map(|_| {
                "these are the best values found; the certificate does not exclude better ones"
                    .into()
            }));
            return Ok(InequalityClaim::Holds { found, proofs });
        }
    }
    Err(give_up())
}

/// The first values; or with an objective, the best of those that are cheap to find.
fn propose(
    statement: &Statement,
    rings: &[Ring],
    gains: Option<&[Rational]>,
    effort: &Effort,
) -> Option<Proposal> {
    let (budget, mut best) = (effort.budget, None::<Proposal>);
    for power in 0..=HIGHEST_POWER {
        let most = EFFORT[usize::from(best.is_some())];
        let goals = rings
            .iter()
            .map(|ring| Parametric::new(ring, linear::unknowns(statement), power, most, budget));
        let Ok(goals) = goals.collect::<Result<Option<Vec<_>>, _>>() else { break };
        let Some(goals) = goals else { continue };
        let cost = goals.iter().map(|goal| goal.cost).sum();
        if cost > most || best.as_ref().is_some_and(|best| power > best.power + PATIENCE) {
            break;
        }
        effort.note(goals.iter().map(|goal| goal.degree).max().unwrap_or(0));
        let joint = Joint::new(statement.unknowns.len(), &goals, budget)?;
        let Some(values) = joint.solve(gains, &budget.share(SHARE)) else { continue };
        let Some(gains) = gains else { return Some(Proposal { values, joint, cost, power }) };
        let gain = linear::gain(gains, &values);
        if best
            .as_ref()
            .is_none_or(|best| gain > linear::gain(gains, &best.values) + NEGLIGIBLE * gain.abs())
        {
            best = Some(Proposal { values, joint, cost, power });
        }
    }
    best
}

impl Proposal {
    /// Sets of values to prove, the most welcome first. The later ones serve strict goals.
    fn variants<'a>(
        &'a self,
        gains: Option<&'a [Rational]>,
        budget: &'a Budget,
    ) -> impl Iterator<Item = Vec<Number>> {
        let simple = [0, 1]
            .into_iter()
            .filter_map(move |skipped| self.simplified(gains, skipped, &budget.share(SHARE)));
        let inside = gains.into_iter().filter_map(|_| self.joint.solve(None, &budget.share(SHARE)));
        let towards = move |inside: Vec<Number>| {
            [1e-6, 1e-2].map(|share| {
                let between = |(best, inside): (&Number, &Number)| {
                    let step = share * (inside.to_f64() - best.to_f64());
                    simplest(best.to_f64() + step, step.abs() / 2.0)
                        .filter(|_| best != inside)
                        .unwrap_or(best.clone())
                };
                self.values.iter().zip(&inside).map(between).collect()
            })
        };
        simple.chain([self.values.clone()]).chain(inside.flat_map(towards))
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
                fixed.solve(None, budget).map(|values| (fixed, values))
            })?;
        }
        Some(values)
    }
}
