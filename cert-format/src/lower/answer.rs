//! The answers to statements of version 2.

use super::lemmas::{numbers, roots};
use super::moves::derivation;
use super::{Lower, Lowered};
use crate::inequality::{InequalityClaim, InequalityTheorem, Solution};
use crate::parse::limits;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{self, Answer, Proof};
use sdpcert_kernel::question::Statement;
use sdpcert_kernel::rejection::{Place, Result, require_count, within};
use sdpcert_kernel::statement::{bound, instance};
use std::collections::BTreeMap;
use std::slice;

pub fn proof(theorem: &InequalityTheorem, budget: &Budget) -> Result<Lowered> {
    let statement = &theorem.statement.lower();
    within("problem", || {
        limits::variables(statement.variables.len() + statement.unknowns.len())?;
        statement.validate()
    })?;
    let mut origins = BTreeMap::new();
    let mut note = |inference, places| drop(origins.insert(("inference", inference), places));
    let answer = match &theorem.claim {
        InequalityClaim::Holds { found, proofs } => {
            let found = found.lower();
            let goals = instance(statement, &found, budget)?;
            require_count("proofs", proofs.len(), goals.goals.len())?;
            let place = |goal| Some(Place("goal", Some(goal)));
            Answer::Holds {
                derivation: derivation(&goals, proofs, place, &mut note, budget)?,
                found,
            }
        }
        InequalityClaim::Fails { goal, point } => {
            Answer::Fails { goal: *goal, point: solution(statement, point, budget)? }
        }
        InequalityClaim::Extremum { bound: weak, best } => {
            let weak = weak.as_ref().map(|(value, moves)| {
                let goal = bound(statement, &value.lower(), false, budget)?;
                let lowered = within("bound", || {
                    derivation(&goal, slice::from_ref(moves), |_| None, &mut note, budget)
                });
                lowered.map(|lowered| (value.lower(), lowered))
            });
            let best = best.as_ref().map(|(value, point)| {
                let goal = bound(statement, &value.lower(), true, budget)?;
                solution(&goal, point, budget).map(|point| (value.lower(), point))
            });
            Answer::Extremum { bound: weak.transpose()?, best: best.transpose()? }
        }
    };
    Ok(Lowered { proof: Proof::Answer(answer), origins })
}

fn solution(statement: &Statement, point: &Solution, budget: &Budget) -> Result<proof::Solution> {
    let given = statement.variables.len() + statement.unknowns.len();
    let roots = roots(given, statement.expressions(), budget)?;
    Ok(proof::Solution {
        numbers: numbers(&point.rur, &point.values, roots),
        names: point.names.lower(),
    })
}
