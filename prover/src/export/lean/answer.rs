//! The answer to a statement, as claims for Lean.

use super::claim::{Claim, isolating};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{Answer, Derivation, Solution};
use sdpcert_kernel::question::{Algebraic, Formula, Statement};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::{bound, instance};

/// What a verified answer says.
pub fn claims<'a>(
    statement: &Statement,
    answer: &'a Answer,
    budget: &Budget,
) -> Result<Vec<Claim<'a>>> {
    Ok(match answer {
        Answer::Holds { found, derivation } | Answer::Best { found, derivation, .. } => {
            vec![holding("certified", instance(statement, found, budget)?, derivation)]
        }
        Answer::Fails { goal, point } => vec![failing("counterexample", statement, *goal, point)],
        Answer::Extremum { bound: weak, best } => {
            let mut claims = Vec::new();
            if let Some((value, derivation)) = weak {
                claims.push(holding("bound", bound(statement, value, false, budget)?, derivation));
            }
            if let Some((value, point)) = best {
                claims.push(failing("attained", &bound(statement, value, true, budget)?, 0, point));
            }
            claims
        }
        Answer::Impossible(_) | Answer::Unbounded(_) => {
            return Err(rejected!("it says that no values exist or that there is no bound"));
        }
        _ => return Err(rejected!("Lean's checker has no transcendental functions")),
    })
}

fn holding<'a>(name: &'static str, statement: Statement, derivation: &'a Derivation) -> Claim<'a> {
    Claim { name, statement, witnesses: Default::default(), derivation: Some(derivation) }
}

/// That a point meets the hypotheses and not a goal. Its irrational coordinates are given.
fn failing<'a>(name: &'static str, of: &Statement, goal: usize, point: &Solution) -> Claim<'a> {
    let (mut hypotheses, mut witnesses) = (Vec::new(), std::collections::BTreeMap::new());
    for (variable, value) in point.names.iter().enumerate() {
        match value {
            Algebraic::Rational(value) => _ = witnesses.insert(variable, value.clone()),
            Algebraic::Isolated(root) => {
                hypotheses.extend(isolating(variable, root).map(Formula::Comparison))
            }
        }
    }
    let fails = match of.goals[goal].clone() {
        Formula::Comparison(mut comparison) => {
            comparison.relation = super::case::negation(comparison.relation);
            Formula::Comparison(comparison)
        }
        other => Formula::Not(other.into()),
    };
    let goals = of.hypotheses.iter().cloned().chain([fails]).collect();
    let statement = Statement { hypotheses, goals, objective: None, ..of.clone() };
    Claim { name, statement, witnesses, derivation: None }
}
