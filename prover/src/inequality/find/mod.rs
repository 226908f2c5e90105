//! Values for the unknowns of a statement: proposed by a semidefinite program, and then proved like
//! any other statement.

mod linear;
mod program;
mod proposal;

use super::best::Best;
use super::note::Note;
use super::point::simplest;
use super::relaxation::{Parametric, Ring};
use super::scaling::Scaling;
use super::search::Effort;
use super::{domain, goals};
use crate::options::Goal;
use crate::program::constants::name;
use malachite::Rational;
use program::Joint;
use proposal::Proposal;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Algebraic;
use sdpcert_format::inequality::InequalityClaim;
use sdpcert_format::semialgebraic::Work;
use sdpcert_format::statement::Statement;
use std::ops::Range;

/// The highest power of the norm by which the goals are multiplied.
const HIGHEST_POWER: u32 = 8;
/// The greatest cost of a program while there are no values; and in search of better ones.
const EFFORT: [f64; 2] = [1e10, 2e7];
/// The search for a better objective ends after so many powers without one.
const PATIENCE: u32 = 2;
/// How near to its optimum a program is solved at first; and the relative gain that counts as none.
const TOLERANCE: f64 = 1e-10;
const NEGLIGIBLE: f64 = 1e-9;
/// A fraction is taken for the optimum if one as short would be as near to it only with this probability.
const ACCIDENT: f64 = 1e-3;
/// With more unknowns than this in the objective, an optimum that is no short fraction is of too
/// high a degree to be worth seeking.
const MOST_FOR_IRRATIONAL: usize = 3;
/// Each irrational value is a constant of its own in the proof, so their degrees may add up only to this.
const MOST_DEGREES: usize = 24;
/// The proof for some values gets this many times the effort that found them, or that of a small program.
const EFFORT_FOR_PROOF: f64 = 1e3;
const SMALL_COST: f64 = 1e4;

/// Tries to prove the goals with some values and an effort, and if that works reports them with the note.
type Accept<'a, T> =
    &'a dyn Fn(Vec<Algebraic>, Effort, Option<Note>) -> Result<Option<T>, Undecided>;

/// The search for values, in the units of a scaling.
struct Finder<'a, T> {
    unknowns: Range<usize>,
    accept: Accept<'a, T>,
    limit: Effort<'a>,
    rings: Vec<Ring>,
    scaling: Scaling,
}

/// Reports values with which the goals hold; with an objective, ever better ones.
pub fn find(limit: Effort, best: &Best) -> Result<(), Undecided> {
    let accept = |found: Vec<Algebraic>, effort: Effort, note: Option<Note>| {
        let instance = best.statement.instance(&found, &mut Work::default());
        let instance = instance.map_err(|cause| Undecided::Invalid(cause.to_string()))?;
        let Some(InequalityClaim::Holds { proofs, .. }) = goals::decide(&instance, effort)? else {
            return Ok(None);
        };
        best.improve(InequalityClaim::Holds { found, proofs }, Vec::from_iter(note), limit.budget)?;
        Ok(Some(instance))
    };
    domain::remark(&propose(std::slice::from_ref(&best.statement), limit, &accept)?, limit, best);
    Ok(())
}

/// Proposes values for one or more statements with the same variables, unknowns and objective. Returns
/// what `accept` made of the best.
pub fn propose<T>(
    statements: &[Statement],
    limit: Effort,
    accept: Accept<T>,
) -> Result<T, Undecided> {
    let (first, (rings, scaling)) = (&statements[0], linear::rings(statements, &limit)?);
    let gains = first.objective.as_ref().map(|it| linear::gains(first, it, &scaling));
    let finder = Finder { unknowns: linear::unknowns(first), accept, limit, rings, scaling };
    let accepted = match gains.transpose()? {
        None => finder.any(None)?,
        Some(gains) => match finder.maximise(&gains)? {
            None => finder.any(Some(Note::ObjectiveLeftAside))?,
            found => found,
        },
    };
    // On an empty domain any values will do, though no program may show it.
    let zeros = std::iter::once(vec![Number::ZERO; first.unknowns.len()]);
    let accepted = match accepted {
        None => finder.report(zeros, SMALL_COST, None)?,
        found => found,
    };
    accepted.ok_or_else(|| limit.undecided("no values were found"))
}

impl<T> Finder<'_, T> {
    /// Reports the simplest values of the first program that has any. Like the functions below, it
    /// returns what was made of the values that it reported.
    fn any(&self, note: Option<Note>) -> Result<Option<T>, Undecided> {
        let budget = self.limit.budget;
        let mut programs = (0..=HIGHEST_POWER).map_while(|power| self.program(power, EFFORT[0]));
        let proposal = programs.find_map(|program| {
            let (joint, cost) = program?;
            Some(Proposal { values: joint.inside(budget)?, joint, cost })
        });
        let Some(proposal) = proposal else { return Ok(None) };
        self.report(proposal.variants(None, budget), proposal.cost, note)
    }

    /// Reports fractions near the optimum of each program that is better than those before it, and
    /// at last the exact optimum of the best.
    fn maximise(&self, gains: &[Rational]) -> Result<Option<T>, Undecided> {
        let (budget, mut instance) = (self.limit.budget, None);
        let mut leader = None::<(Proposal, u32)>;
        for power in 0..=HIGHEST_POWER {
            let is_due = leader.as_ref().is_none_or(|leader| power <= leader.1 + PATIENCE);
            let program =
                is_due.then(|| self.program(power, EFFORT[usize::from(leader.is_some())]));
            let Some(program) = program.flatten() else { break };
            let Some((joint, cost)) = program else { continue };
            let goal = Goal::Bounds { tolerance: TOLERANCE };
            let Some(values) = joint.solve(goal, gains, budget) else { continue };
            let gain = linear::gain(gains, &values);
            let lead = |leader: &(Proposal, u32)| gain - linear::gain(gains, &leader.0.values);
            if leader.as_ref().is_none_or(|leader| lead(leader) > NEGLIGIBLE * gain.abs().max(1.0))
            {
                let proposal = Proposal { values, joint, cost };
                let reported = self.report(proposal.nearby(budget), cost, Some(Note::BestFound))?;
                (instance, leader) = (reported.or(instance), Some((proposal, power)));
            }
        }
        let Some((Proposal { values, joint, cost }, _)) = leader else { return Ok(None) };
        let gain = linear::gain(gains, &values);
        let distance = NEGLIGIBLE * gain.abs().max(1.0);
        let is_short = simplest(gain, distance).is_some_and(|near| {
            Number::from(Rational::from(near.denominator())).to_f64().powi(2) * distance < ACCIDENT
        });
        let is_worthwhile = instance.is_none()
            || is_short
            || gains.iter().filter(|gain| **gain != 0).count() <= MOST_FOR_IRRATIONAL;
        let optimum = is_worthwhile.then(|| joint.solve(Goal::Optimum, gains, budget)).flatten();
        let is_welcome = |values: &Vec<Number>| {
            let degrees = values.iter().filter_map(Number::field).map(|field| field.degree());
            instance.is_none()
                || (linear::gain(gains, values) >= gain && degrees.sum::<usize>() <= MOST_DEGREES)
        };
        let Some(values) = optimum.filter(is_welcome) else {
            return Ok(instance);
        };
        let proposal = Proposal { values, joint, cost };
        Ok(self
            .report(proposal.variants(Some(gains), budget), cost, Some(Note::BestFound))?
            .or(instance))
    }

    /// The program for one power of the norm, if that has one, with its cost; nothing if that is too high.
    fn program(&self, power: u32, most: f64) -> Option<Option<(Joint, f64)>> {
        let (budget, most) = (self.limit.budget, most.min(self.limit.most));
        let unknowns = &self.unknowns;
        let goals = self
            .rings
            .iter()
            .map(|ring| Parametric::new(ring, unknowns.clone(), power, most, budget));
        let Some(goals) = goals.collect::<Result<Option<Vec<_>>, _>>().ok()? else {
            return Some(None);
        };
        let cost = Some(goals.iter().map(|goal| goal.cost).sum()).filter(|&cost| cost <= most)?;
        self.limit.note(goals.iter().map(|goal| goal.degree).max().unwrap_or(0));
        Some(Some((Joint::new(unknowns.len(), &goals, budget)?, cost)))
    }

    /// Reports the first of these sets of values with which the goals are proved.
    fn report(
        &self,
        variants: impl Iterator<Item = Vec<Number>>,
        cost: f64,
        note: Option<Note>,
    ) -> Result<Option<T>, Undecided> {
        let budget = self.limit.budget;
        let effort = Effort { most: EFFORT_FOR_PROOF * cost.max(SMALL_COST), ..self.limit };
        for values in variants {
            let values = values.iter().zip(self.unknowns.clone());
            let found = values.map(|(value, i)| name(&(value * &self.scaling.factor(i)), budget));
            let found = found.collect::<Result<Vec<_>, _>>()?;
            if let Some(accepted) = (self.accept)(found, effort, note.clone())? {
                return Ok(Some(accepted));
            }
        }
        Ok(None)
    }
}
