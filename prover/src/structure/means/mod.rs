//! The inequality of the means and Hölder's, and what follows from multiplying them.
//!
//! Each is a rule that one term is at least another, and so is each definition of a root or a
//! reciprocal. In the exponents, combining such rules is a linear program.

mod chain;
mod holder;
mod rule;
pub mod weighted;

use super::scene::{Goal, Kind, Scene};
use super::summand::{Known, Summand};
use super::terms::{Terms, whole_factor};
use chain::Mean;
use malachite::Rational;
use rule::{Rule, compare};
use sdpcert_engine::budget::Budget;
use sdpcert_kernel::proof::Condition;

/// The linear program is dense, so it takes at most so many variables and names.
const MOST_VARIABLES: usize = 600;
/// The most numbers in one mean. The chain for `n` of them has about `n²/2` squares.
const MOST_ITEMS: u32 = 100;

/// The goal, if its positive terms exceed its negative ones by such rules.
pub fn prove(goal: &Goal, scene: &mut Scene, budget: &Budget) -> Option<Known> {
    (scene.variables + scene.names.len() <= MOST_VARIABLES).then_some(())?;
    let ([greater, less], mut summands) = named_sides(goal, scene)?;
    let sums = scene.names.values().filter(|name| name.kind == Kind::Sum);
    let facts: Vec<Known> =
        sums.map(|name| &name.equation).chain(&scene.hypotheses).cloned().collect();
    let [weighted, equal] =
        [true, false].map(|by_coefficients| means(&facts, by_coefficients, scene));
    let holder = holder::rules(scene);
    let mut given = rule::definitions(scene);
    given.extend(scene.hypotheses.iter().flat_map(Rule::of));
    let choices = [holder.clone(), weighted.clone(), equal, [holder, weighted].concat()];
    let known = choices
        .into_iter()
        .find_map(|own| compare(&greater, &less, &[own, given.clone()].concat(), scene, budget))?;
    summands.push(known.by(1));
    scene.ledger.sum_as(summands, goal.condition)
}

/// The positive and the negative terms of a goal, each as one term; and what their difference lacks.
fn named_sides(goal: &Goal, scene: &mut Scene) -> Option<([Terms; 2], Vec<Summand>)> {
    let mut summands = Vec::new();
    let [greater, less] = [1, -1].map(|side: i32| {
        let own = positive_part(&goal.p.scaled(&side.into()));
        if own.0.len() < 2 {
            return Some(own);
        }
        let name = scene.name(Kind::Sum, own)?;
        summands.push(scene.names[&name].equation.by(-side));
        Some(Terms::variable(name))
    });
    Some(([greater?, less?], summands))
}

fn positive_part(p: &Terms) -> Terms {
    Terms(p.0.clone().into_iter().filter(|term| term.1 > 0).collect())
}

/// The multiples 1 and -1 of an equation, or 1 of an inequality.
fn sides(fact: &Known) -> &'static [i32] {
    match fact.condition {
        Condition::Zero => &[1, -1],
        Condition::Nonzero => &[],
        _ => &[1],
    }
}

/// A rule for each fact that one term is at least a sum of nonnegative ones.
fn means(facts: &[Known], by_coefficients: bool, scene: &Scene) -> Vec<Rule> {
    let mean = |fact: &Known, side: i32| {
        let p = fact.p.scaled(&side.into());
        let (top, sum) = (positive_part(&p), positive_part(&-&p));
        (top.0.len() == 1 && sum.0.len() > 1).then_some(())?;
        sum.each().try_for_each(|term| nonnegative(&term, scene).map(drop))?;
        let factor = whole_factor(sum.0.values());
        let weight = |c: &Rational| match by_coefficients {
            true => u32::try_from(&(c * &factor)).ok().filter(|&weight| weight <= MOST_ITEMS),
            false => Some(1),
        };
        let weights = sum.0.values().map(weight).collect::<Option<Vec<u32>>>()?;
        (weights.iter().sum::<u32>() <= MOST_ITEMS).then_some(())?;
        Some(Mean { gap: fact.by(side), top, parts: sum.each().zip(weights).collect() }.rule())
    };
    facts.iter().flat_map(|fact| sides(fact).iter().filter_map(|&side| mean(fact, side))).collect()
}

/// One term as a summand, if it is plainly not negative.
fn nonnegative(term: &Terms, scene: &Scene) -> Option<Summand> {
    term.as_term().and_then(|(m, c)| scene.summand(m, c))
}
