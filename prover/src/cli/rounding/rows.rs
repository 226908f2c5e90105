//! A side's *rows*: the equations of the matrix side, or the rows of the lmi side's matrix.
//!
//! The errors of the data are summed by row. For a matrix, the diagonal of those sums dominates it.

use crate::input::Uncertain;
use crate::program::Program;
use crate::witness::Reader;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::Element;
use sdpcert_format::certificate::{Certificate, Direction};
use sdpcert_format::problem::{Position, Side};

/// Whether the number bears on the side's feasibility. Its objective does not.
pub fn concerns(side: Side, number: &Uncertain) -> bool {
    match side {
        Side::Matrix => number.constraint.is_some(),
        Side::Lmi => number.position.is_some(),
    }
}

/// The largest of some numbers, without its sign.
pub fn largest<'a, Index: 'a>(entries: impl IntoIterator<Item = &'a (Index, Number)>) -> f64 {
    entries.into_iter().map(|(_, value)| value.to_f64().abs()).fold(0.0, f64::max)
}

/// The row and column of a position, among those of all blocks.
pub fn place(program: &Program, at: Position) -> (usize, usize) {
    let first = program.blocks[at.block].1.start;
    (first + at.row, first + at.column)
}

/// How far each row may be off, given the size of the unknown that a coefficient multiplies.
pub fn errors(
    program: &Program,
    side: Side,
    uncertain: &[Uncertain],
    unknown: impl Fn(usize, (usize, usize)) -> f64,
) -> Vec<f64> {
    let mut sums = vec![0.0; if side == Side::Matrix { program.a.len() } else { program.size }];
    for number in uncertain {
        let at = number.position.map(|at| place(program, at));
        let error = number.error * number.constraint.zip(at).map_or(1.0, |(k, at)| unknown(k, at));
        let (i, j) = at.unwrap_or_default();
        let rows = match side {
            Side::Matrix => [number.constraint; 2],
            Side::Lmi => [at.map(|_| i), Some(j)],
        };
        rows.into_iter().take(1 + usize::from(i != j)).flatten().for_each(|row| sums[row] += error);
    }
    sums
}

/// The largest number of each row.
pub fn sizes(program: &Program, side: Side) -> Vec<f64> {
    match side {
        Side::Matrix => program
            .a
            .iter()
            .zip(&program.b)
            .map(|(a, b)| largest(&a.0).max(b.to_f64().abs()))
            .collect(),
        Side::Lmi => by_row(program, program.a.iter().chain([&program.c]).flat_map(|a| &a.0)),
    }
}

/// The largest weight that a reducing step gives to each row.
pub fn weights(program: &Program, step: &Element) -> Vec<f64> {
    match step {
        Element::Annihilator(s) => by_row(program, &s.0),
        Element::Span(y) => {
            let mut weights = vec![0.0; program.a.len()];
            y.iter().for_each(|(k, y)| weights[*k] = y.to_f64().abs());
            weights
        }
    }
}

fn by_row<'a>(
    program: &Program,
    entries: impl IntoIterator<Item = &'a ((usize, usize), Number)>,
) -> Vec<f64> {
    let mut rows = vec![0.0f64; program.size];
    for ((i, j), value) in entries {
        [*i, *j].into_iter().for_each(|row| rows[row] = rows[row].max(value.to_f64().abs()));
    }
    rows
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).filter(|(a, b)| **a != 0.0 && **b != 0.0).map(|(a, b)| a * b).sum()
}

/// A certificate's reducing steps, and the means to read its points.
pub fn steps(
    certificate: &Certificate,
    program: &Program,
    budget: &Budget,
) -> Option<(Vec<Element>, Reader)> {
    let reader = Reader::new(&certificate.rur, budget).ok()?;
    let steps = certificate.steps.iter().map(|step| match &step.direction {
        Direction::Multipliers(y) => Element::Span(reader.numbers(y)),
        Direction::Matrix(s) => Element::Annihilator(program.assemble(reader.numbers(s))),
    });
    Some((steps.collect(), reader))
}
