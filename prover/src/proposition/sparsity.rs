//! When sparse relaxations enclose an extremum: before the dense search, or where that gets stuck.

use super::record::Record;
use crate::inequality::{self, EFFORT_IF_CLOSE, Effort};
use crate::prove::DEFAULT_TOLERANCE;
use crate::structure::{LEAST_FOR_SPARSITY, MANY_VARIABLES, Partner, Reached, enclose, is_large};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_kernel::proof::{Answer, Proof};
use sdpcert_kernel::question::Formula;

/// With this effort the dense search takes one turn, in which it seeks points.
const EFFORT_FOR_POINTS: f64 = 1e5;
/// With fewer variables than this, the dense search does not get stuck for the size of its programs.
const LEAST_VARIABLES: usize = 5;
/// While the dense search waits, a step of a relaxation may cost this much: about 800 dense equations.
const MOST_WHILE_WAITING: f64 = 5e8;

/// Encloses an extremum in many variables. Returns the effort that the other searches still deserve,
/// since only they find an exact value that is not the plain one.
pub fn first(record: &Record, limit: Effort) -> Result<Option<f64>, Undecided> {
    if !comes_first(record) {
        return Ok(Some(limit.most));
    }
    let is_wide = record.statement.variables.len() > MANY_VARIABLES;
    let point = || {
        let best = record.plain.as_ref().filter(|_| !is_wide)?;
        inequality::answer(best, EFFORT_FOR_POINTS, limit.budget).ok()?;
        dense_point(record)
    };
    Ok(match gap(record, Partner { point: &point, most: f64::INFINITY }, limit)? {
        Some(gap) if gap <= record.tolerance.unwrap_or(0.0) => None,
        Some(_) if is_wide || record.plain.is_none() => None,
        Some(gap) if gap <= tolerance(record) => Some(EFFORT_IF_CLOSE.min(limit.most)),
        _ => Some(limit.most),
    })
}

/// Whether they enclose an extremum to the tolerance, once the dense search has a point.
pub fn later(record: &Record, limit: Effort) -> Result<bool, Undecided> {
    if comes_first(record) || record.statement.variables.len() < LEAST_VARIABLES {
        return Ok(false);
    }
    let partner = Partner { point: &|| dense_point(record), most: MOST_WHILE_WAITING };
    Ok(gap(record, partner, limit)?.is_some_and(|gap| gap <= tolerance(record)))
}

fn comes_first(record: &Record) -> bool {
    let statement = &record.statement;
    let is_plain = statement.integers.is_empty()
        && statement.formulas().all(|formula| matches!(formula, Formula::Comparison(_)));
    let is_wanted = record.tolerance.is_some() || is_large(statement);
    is_plain && is_wanted && statement.variables.len() >= LEAST_FOR_SPARSITY
}

fn tolerance(record: &Record) -> f64 {
    record.tolerance.unwrap_or(DEFAULT_TOLERANCE)
}

fn gap(record: &Record, partner: Partner, limit: Effort) -> Result<Option<f64>, Undecided> {
    let report = |answer| record.report(answer, limit.budget);
    enclose(&record.statement, tolerance(record), partner, &report, limit.budget)
}

/// The best point that the dense search has reported.
fn dense_point(record: &Record) -> Option<Reached> {
    let proof = record.plain.as_ref()?.theorem()?.proof(&unlimited()).ok()?.proof;
    if let Proof::Answer(Answer::Extremum { best, .. }) = proof { best } else { None }
}
