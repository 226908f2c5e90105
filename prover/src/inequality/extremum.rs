//! The least or greatest value of an objective: a point, and the inequality that nothing beats it.

use super::point::{self, Lowest, simplest};
use super::search::{Effort, Tally};
use super::{Inquiry, VACUOUS, system};
use crate::program::constants::name;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::inequality::{InequalityClaim, Refutation};
use sdpcert_format::statement::{Sense, Statement};
use std::cell::Cell;

/// The relative gaps at which a bound is sought, until the best value itself is proved to be one.
const GAPS: [f64; 5] = [1e-9, 1e-6, 1e-3, 1e-1, 1e1];
/// The least effort with which the points are sought. Proofs are wasted on a poor point.
const EFFORT_FOR_POINTS: f64 = 1e7;
/// The best value itself gets this much more effort than each of the weaker bounds.
const PREFERENCE: f64 = 30.0;
/// Once the nearest of the weaker bounds is proved, the best value gets only so many more turns.
const PATIENCE: usize = 3;

/// The extremum and a point that attains it; or else the best point and the best bound that were found.
pub fn extremum(
    statement: &Statement,
    (sense, objective): &(Sense, Expression),
    budget: &Budget,
    tally: &Cell<Tally>,
    notes: &mut Vec<String>,
) -> Result<InequalityClaim, Undecided> {
    let mut lowest = Lowest::new(statement, *sense, objective)?;
    // The values that may be bounds, the strongest first; and the best that is proved to be one.
    let (mut targets, mut bound) =
        (Vec::<(Algebraic, Inquiry)>::new(), None::<(Algebraic, Refutation)>);
    let mut waited = 0;
    for effort in Effort::turns(budget, tally) {
        if lowest.advance(&Effort { most: effort.most.max(EFFORT_FOR_POINTS), ..effort }) {
            let values =
                lowest.best().map(|best| candidates(&best.value, *sense)).unwrap_or_default();
            let proved = bound.as_ref().map(|bound| Number::from(bound.0.bounds().0));
            let is_stronger = |value: &&Number| {
                proved.as_ref().is_none_or(|proved| {
                    let sign = (*value - proved).sign();
                    if *sense == Sense::Minimise { sign.is_gt() } else { sign.is_lt() }
                })
            };
            let target = |value| {
                let value = name(value, budget).ok()?;
                Inquiry::new(statement, &statement.beats(&value)?, budget)
                    .ok()
                    .map(|inquiry| (value, inquiry))
            };
            targets = values.iter().filter(is_stronger).map_while(target).collect();
        }
        if lowest.best().is_none() && targets.is_empty() {
            let zero = name(&Number::ZERO, budget)?;
            let inquiry = statement
                .beats(&zero)
                .map(|beats| Inquiry::new(statement, &beats, budget))
                .transpose()?;
            if let Some(inquiry) = inquiry.filter(|inquiry| inquiry.is_vacuous(effort)) {
                notes.push(VACUOUS.into());
                targets.push((zero, inquiry));
            }
        }
        for k in 0..targets.len() {
            let effort = if k == 0 { effort } else { effort.over(PREFERENCE) };
            if let Ok(Some(proof)) = targets[k].1.advance(&effort) {
                bound = Some((targets[k].0.clone(), proof));
                targets.truncate(k);
                break;
            }
        }
        waited += usize::from(bound.is_some() && targets.len() == 1);
        if (bound.is_some() && targets.is_empty()) || waited > PATIENCE {
            break;
        }
    }
    let budget = &budget.extended();
    let mut best = None;
    if let Some(record) = lowest.best() {
        let value = name(&record.value, budget)?;
        if let Some(reaches) = statement.reaches(&value) {
            let solution = point::solution(
                statement,
                &reaches,
                &system(statement, &reaches)?,
                record.point.clone(),
                budget,
            )?;
            best = solution.map(|solution| (value, solution));
        }
    }
    if bound.is_none() && best.is_none() {
        return Err(tally
            .get()
            .undecided("no point at which the hypotheses hold was found", budget));
    }
    if bound.is_none() {
        let direction = if *sense == Sense::Minimise { "below" } else { "above" };
        notes.push(format!("no bound was proved: the objective may be unbounded {direction}"));
    }
    Ok(InequalityClaim::Extremum { bound, best })
}

/// The value, and simple fractions ever further on the side of a bound.
fn candidates(value: &Number, sense: Sense) -> Vec<Number> {
    let (near, sign) = (value.to_f64(), if sense == Sense::Minimise { -1.0 } else { 1.0 });
    let beyond = |gap: f64| {
        let half = gap * near.abs().max(1.0) / 2.0;
        // An extremum that is only approached is often the simplest fraction just beyond the best value.
        simplest(near + sign * half * (1.0 + GAPS[2]), half)
    };
    let mut values: Vec<Number> =
        [value.clone()].into_iter().chain(GAPS.into_iter().filter_map(beyond)).collect();
    values.dedup();
    values
}
