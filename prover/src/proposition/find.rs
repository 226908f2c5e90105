//! Values for the unknowns; and the proof that there are none, or no better ones.

use super::exclude;
use super::note::{Note, remark, remark_on_premises};
use super::record::Record;
use super::stage::{Verdict, decide};
use crate::inequality::{self, Effort};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_format::derived::Proposition;
use sdpcert_format::lower::Lower;
use sdpcert_format::statement as plain;
use sdpcert_kernel::proof::Answer;
use sdpcert_kernel::question::{Algebraic, Expression, Formula, Statement};
use sdpcert_kernel::statement::instance;
use std::slice;

/// The effort of each question on the way to an exclusion: before values are sought, and after that.
const EFFORT: [f64; 2] = [1e5, 1e7];
/// The most clauses into which a goal is taken apart.
const MOST_CLAUSES: usize = 64;

/// Reports values, ever better ones, and at last that they are the best; or that there are none.
pub fn find(record: &Record, limit: Effort) -> Result<(), Undecided> {
    let (statement, budget) = (&record.statement, limit.budget);
    let [before, after] = EFFORT.map(|most| Effort { most: most.min(limit.most), ..limit });
    if statement.unknowns.len() <= exclude::FEW_UNKNOWNS
        && let Some(none @ Answer::Impossible(_)) = exclude::any(statement, before)
    {
        return record.report(none, budget);
    }
    let outcome = match &record.plain {
        Some(best) => inequality::answer(best, limit.most, budget),
        None => propose(record, limit),
    };
    if let Err(reason) = outcome {
        let is_refused = matches!(reason, Undecided::Invalid(_)) && record.plain.is_some();
        let answer =
            (!is_refused && record.answer().is_none()).then(|| exclude::any(statement, after));
        let answer = answer.flatten().ok_or(reason)?;
        let is_aside = matches!(answer, Answer::Holds { .. }) && statement.objective.is_some();
        record.report(answer, budget)?;
        is_aside.then(|| record.remark(&Note::Plain(inequality::Note::ObjectiveLeftAside)));
    }
    let Some(Answer::Holds { found, derivation }) = record.answer() else { return Ok(()) };
    let (goals, exclusion) =
        (instance(statement, &found, &unlimited()), exclude::better(statement, &found, after));
    let is_noted = record.plain.is_some() && exclusion.is_none();
    if let Some(exclusion) = exclusion {
        record.report(Answer::Best { found, derivation, exclusion }, budget)?;
    }
    goals.iter().filter(|_| !is_noted).for_each(|goals| remark(goals, limit, record));
    goals.iter().for_each(|goals| remark_on_premises(goals, limit, record));
    Ok(())
}

/// Reports the values that semidefinite programs propose for the clauses of the statement.
fn propose(record: &Record, limit: Effort) -> Result<(), Undecided> {
    let statement = &record.statement;
    let pieces = pieces(statement).filter(|pieces| !pieces.is_empty());
    let pieces = pieces.ok_or_else(|| limit.undecided("no values were found"))?;
    let accept = |found: Vec<_>, effort: Effort, note: Option<inequality::Note>| {
        let found: Vec<Algebraic> = found.lower();
        let goals = instance(statement, &found, &unlimited()).ok();
        let Some(Verdict::Holds(derivation)) = goals.and_then(|goals| decide(&goals, effort))
        else {
            return Ok(None);
        };
        record.report(Answer::Holds { found, derivation }, limit.budget)?;
        note.into_iter().for_each(|note| record.remark(&Note::Plain(note)));
        Ok(Some(()))
    };
    inequality::propose(&pieces, limit, &accept)
}

/// Statements of version 2 that together imply all that this one says of its unknowns.
fn pieces(statement: &Statement) -> Option<Vec<plain::Statement>> {
    let count = statement.variables.len();
    let is_unknown = |e: &Expression| matches!(e, Expression::Variable(v) if *v >= count);
    let has_unknown =
        |(formula, _): &(&Formula, bool)| formula.expressions().any(|side| side.any(&is_unknown));
    let given = Formula::And(statement.hypotheses.clone());
    let claim = Formula::Implies([given, Formula::And(statement.goals.clone())].into());
    let mut pieces = Vec::new();
    for clause in clauses(&claim, true)? {
        let Some(&goal) = clause.iter().rfind(|literal| has_unknown(literal)) else { continue };
        let piece = |literals: &[(&Formula, bool)]| {
            let (hypotheses, goals) =
                (literals.iter().map(|literal| literal.0.clone()).collect(), vec![goal.0.clone()]);
            let mut piece = Proposition(Statement {
                hypotheses,
                goals,
                integers: Vec::new(),
                ..statement.clone()
            })
            .statement()?;
            let signs = literals.iter().map(|literal| !literal.1).chain([goal.1]);
            for (comparison, holds) in
                piece.hypotheses.iter_mut().chain(&mut piece.goals).zip(signs)
            {
                *comparison = if holds { comparison.clone() } else { comparison.negated() };
            }
            Some(piece)
        };
        let mut given = clause.clone();
        given.retain(|literal| !has_unknown(literal) && piece(slice::from_ref(literal)).is_some());
        pieces.push(piece(&given)?);
    }
    Some(pieces)
}

/// The conjunctive normal form of a formula's having a truth value, unless that is too long.
fn clauses(formula: &Formula, truth: bool) -> Option<Vec<Vec<(&Formula, bool)>>> {
    let operands = formula.operands();
    let (is_conjunction, operands) = match formula {
        Formula::Comparison(_) => return Some(vec![vec![(formula, truth)]]),
        Formula::Not(operand) => return clauses(operand, !truth),
        Formula::Iff(_) => return None,
        Formula::Implies(_) => (!truth, vec![(&operands[0], !truth), (&operands[1], truth)]),
        _ => (
            matches!(formula, Formula::And(_)) == truth,
            operands.iter().map(|each| (each, truth)).collect(),
        ),
    };
    let mut all = if is_conjunction { Vec::new() } else { vec![Vec::new()] };
    for (operand, truth) in operands {
        let own = clauses(operand, truth)?;
        match is_conjunction {
            true => all.extend(own),
            false => {
                all =
                    all.iter().flat_map(|a| own.iter().map(move |b| [&a[..], b].concat())).collect()
            }
        }
        (all.len() <= MOST_CLAUSES).then_some(())?;
    }
    Some(all)
}
