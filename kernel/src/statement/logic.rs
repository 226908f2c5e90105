//! What a counterexample says about the truth of the statement's parts, and unit propagation.

use crate::budget::Budget;
use crate::proof::{Atom, Clause, Literal};
use crate::question::{Formula, Statement};
use crate::rejection::{Result, nth};
use crate::{rejected, require};
use std::collections::BTreeSet;
use std::ops::Range;

/// The hypotheses, the goals, and then the operands of each earlier part in turn. Each comes with
/// the numbers of its own operands.
pub fn parts(statement: &Statement) -> Vec<(&Formula, Range<usize>)> {
    let mut formulas: Vec<&Formula> = statement.formulas().collect();
    let mut parts = Vec::new();
    while let Some(&formula) = formulas.get(parts.len()) {
        let first = formulas.len();
        formulas.extend(formula.operands());
        parts.push((formula, first..formulas.len()));
    }
    parts
}

/// Clauses about the [`parts`] that hold at every counterexample.
pub fn clauses(statement: &Statement) -> Vec<Clause> {
    let is = |part, truth| Literal::from(Atom::part(part, truth));
    let given = statement.hypotheses.len();
    let goals = given..given + statement.goals.len();
    // Each hypothesis is true, each goal is true or false, and some goal is false.
    let mut clauses: Vec<Clause> = (0..given).map(|part| vec![is(part, true)]).collect();
    clauses.extend(goals.clone().map(|part| vec![is(part, true), is(part, false)]));
    clauses.push(goals.map(|part| is(part, false)).collect());

    for (part, (formula, operands)) in parts(statement).into_iter().enumerate() {
        clauses.push(vec![!is(part, true), !is(part, false)]);
        // If the part has this truth value, one of these operands has the value beside it.
        let mut implies = |truth, options: &[(usize, bool)]| {
            let options = options.iter().map(|&(operand, truth)| is(operand, truth));
            clauses.push([!is(part, truth)].into_iter().chain(options).collect());
        };
        let (a, b) = (operands.start, operands.start + 1);
        match formula {
            Formula::Comparison(_) => {}
            Formula::Not(_) => [true, false].into_iter().for_each(|t| implies(t, &[(a, !t)])),
            Formula::And(_) | Formula::Or(_) => {
                let decisive = matches!(formula, Formula::Or(_));
                implies(decisive, &Vec::from_iter(operands.clone().map(|each| (each, decisive))));
                operands.for_each(|each| implies(!decisive, &[(each, !decisive)]));
            }
            Formula::Implies(_) => {
                implies(true, &[(a, false), (b, true)]);
                implies(false, &[(a, true)]);
                implies(false, &[(b, false)]);
            }
            Formula::Iff(_) => {
                for t in [true, false] {
                    implies(true, &[(a, t), (b, !t)]);
                    implies(false, &[(a, t), (b, t)]);
                }
            }
        }
    }
    clauses
}

/// Proves that a clause follows from some premises: its negation makes one of them false.
pub(super) fn propagate(clause: &[Literal], premises: &[&Clause], budget: &Budget) -> Result<()> {
    let mut known: BTreeSet<Literal> = clause.iter().map(|&literal| !literal).collect();
    if clause.iter().any(|literal| known.contains(literal)) {
        return Ok(());
    }
    for (n, premise) in premises.iter().enumerate() {
        budget.visit(premise.len())?;
        if premise.iter().any(|literal| known.contains(literal)) {
            continue;
        }
        let mut open = premise.iter().filter(|&&literal| !known.contains(&!literal));
        let Some(&unit) = open.next() else { return Ok(()) };
        require!(open.all(|&other| other == unit), "premise {} has two literals left", nth(n));
        known.insert(unit);
    }
    Err(rejected!("the premises lead to no contradiction"))
}
