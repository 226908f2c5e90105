//! The dense SDPA format: the header of the sparse one, and then every entry of every matrix.

use super::numbers::Numbers;
use sdpcert_format::lower::Raise;
use sdpcert_format::problem::Problem;
use sdpcert_format::read::sdpa::{Lines, fields};
use sdpcert_format::read::{self, ReadError, Warning};
use std::iter::from_fn;

/// Reads the text if it is dense SDPA. A sparse file with a fault must never pass for one, so it takes
/// a brace before the first matrix, or else mostly lines that cannot be sparse entries.
pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<Option<Problem>, ReadError> {
    const SAMPLE: usize = 20;
    let mut lines = Lines::new(text);
    let Some(problem) = lines.header().ok().and_then(Problem::raise) else {
        return Ok(None);
    };
    let mut rest = text.lines().skip(lines.line).map(str::trim_start);
    let first = rest.find(|line| !line.is_empty() && !line.starts_with(['*', '"']));
    let has_brace = first.is_some_and(|line| line.starts_with(['{', '(']));

    let mut ahead = lines.clone();
    let is_entry = |data: &str| {
        let count = fields(data).count();
        count == 5 || (count == 6 && data.contains(','))
    };
    let sample: Vec<_> = from_fn(|| ahead.next_data().ok()?).take(SAMPLE).map(is_entry).collect();
    let entries = sample.iter().filter(|&&is_entry| is_entry).count();
    if !has_brace && (sample.len() < 2 || 2 * entries >= sample.len()) {
        return Ok(None);
    }
    while let Ok(Some(_)) = ahead.next_data() {}
    *warnings = ahead.warnings();
    match matrices(problem, Numbers::new(lines)) {
        Err(error) if has_brace && read::problem(text.as_bytes()).is_err() => Err(error),
        result => Ok(result.ok()),
    }
}

fn matrices(mut problem: Problem, mut numbers: Numbers) -> Result<Problem, ReadError> {
    let blocks = problem.blocks.clone();
    for matrix in problem.matrices_mut() {
        *matrix = numbers.matrix(&blocks, |upper, lower| (upper == lower).then_some(lower))?;
    }
    numbers.end()?;
    Ok(problem)
}
