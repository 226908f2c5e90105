//! Programs whose equations fix sums of diagonal entries, as the relaxations of cuts do: `X` is sought as
//! `V Vᵀ` with few columns, and a small diagonal makes its equations exact.

use super::Found;
use super::gram::Gram;
use crate::program::{BySide, Point, Program};
use crate::witness::{Bound, Reason, Shape, Square, Structure};
use malachite::Rational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Symmetric, combine};
use sdpcert_engine::face::Element;
use sdpcert_engine::numeric::{Matrix, Real, Spheres};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::{Block, Constraint, Problem};

/// With no block of so many rows, the usual method is quick too, and every export takes its certificate.
const LEAST_ROWS: usize = 200;
/// The rows of one equation move together, at the pace of the power method. That suits only a few.
const MOST_IN_EQUATION: usize = 8;
/// Doubles cannot tell that a large slack is definite much closer to the optimum.
const LEAST_TOLERANCE: f64 = 1e-10;
/// Rounding either point costs at most about 2 to the minus this of the gap.
const ROUNDING_BITS: i64 = 8;
/// Rows are shortened by this factor, which is more than the errors in their lengths.
const SHORTENING: f64 = 1.0 - 1e-14;
/// An iterate that misses the gap is tried with one that is wider by this factor, so many times.
const WIDENING: f64 = 8.0;
const MOST_WIDENINGS: i32 = 20;

/// Whether the problem is large, and each equation has a few diagonal entries alone.
pub fn may_suit(problem: &Problem, tolerance: f64) -> bool {
    let is_diagonal = |Constraint { matrix, .. }: &Constraint| {
        (1..=MOST_IN_EQUATION).contains(&matrix.len())
            && matrix.iter().all(|(at, _)| at.row == at.column)
    };
    tolerance >= LEAST_TOLERANCE
        && problem.blocks.iter().any(|block| matches!(block, Block::Psd(LEAST_ROWS..)))
        && !problem.blocks.iter().any(|block| matches!(block, Block::Free(_)))
        && problem.constraints.iter().all(is_diagonal)
}

/// Points of both sides of a problem that [may suit](may_suit), if each row is in one equation, which bounds it.
pub fn solve(program: &Program, allowed: &dyn Fn(f64) -> f64, budget: &Budget) -> Option<Found> {
    let radii = radii(program)?;
    let scaled =
        |&((i, j), ref c): &((usize, usize), Number)| ((i, j), c.to_f64() * radii[i] * radii[j]);
    let mut objective: Vec<_> = program.c.0.iter().map(scaled).collect();
    let unit = Some(objective.iter().map(|entry| entry.1.abs()).sum::<f64>())
        .filter(|sum| sum.is_normal())?;
    objective.iter_mut().for_each(|entry| entry.1 /= unit);
    let groups: Vec<Vec<_>> =
        program.a.iter().map(|a| a.places().map(|place| place.0).collect()).collect();
    let mut spheres = Spheres::new(&groups, &objective)?;

    // With the objective's entries adding up to 1, a wider gap than this is of no use.
    let allowed = |value: f64| (allowed(value * unit) / unit).min(1.0);
    let (y, interruption) = match spheres.maximise(&allowed, budget) {
        Ok(Some(y)) => (Some(y), None),
        Ok(None) => (None, Some(Undecided::NoConvergence)),
        Err(late) => (None, Some(late.into())),
    };
    let gap = allowed(spheres.multipliers().iter().sum());
    let wider = |n| spheres.bound(gap * WIDENING.powi(n), &budget.unlimited()).ok()?;
    let y = y.or_else(|| (1..=MOST_WIDENINGS).find_map(wider)).ok_or(Undecided::NoConvergence);
    let lmi = y.and_then(|y| dual(program, y.iter().map(|y| y * unit), gap * unit));

    let (square, matrix) = primal(program, &spheres.factor, &radii, gap)?;
    let blocks =
        program.blocks.iter().enumerate().filter(|(_, block)| matches!(block.0, Block::Psd(_)));
    let shapes = blocks.map(|(index, _)| (index, Shape::Dominant)).collect();
    Some(Found {
        bounds: BySide { matrix: Ok(matrix), lmi },
        structure: Structure { shapes, square: Some(square) },
        interruption,
    })
}

/// For each row, the root of its diagonal entry if that alone meets its equation.
fn radii(program: &Program) -> Option<Vec<f64>> {
    let mut radii = vec![None; program.size];
    for (a, b) in program.a.iter().zip(&program.b) {
        for ((i, _), a) in &a.0 {
            let radius = (b.to_f64() / a.to_f64()).sqrt();
            if !radius.is_normal() || radii[*i].replace(radius).is_some() {
                return None;
            }
        }
    }
    radii.into_iter().collect()
}

/// The factor, rounded towards zero, and the diagonal that its equations then lack.
fn primal(
    program: &Program,
    factor: &Matrix<f64>,
    radii: &[f64],
    gap: f64,
) -> Option<(Square, Bound)> {
    let shortest = radii.iter().copied().fold(f64::INFINITY, f64::min);
    let bits =
        ROUNDING_BITS + ((factor.columns() as f64).sqrt() / (gap * shortest)).log2().ceil() as i64;
    let row = |i: usize| {
        let rounded = |v: &f64| (SHORTENING * radii[i] * v).scale(bits).trunc().to_fixed(0);
        factor.row(i).iter().map(rounded).collect::<Vec<_>>()
    };
    let gram = Gram((0..radii.len()).map(row).collect(), bits);
    let product = |matrix: &Symmetric| matrix.dot(&gram.at(matrix.places()));
    let lacking = |(a, b): (&Symmetric, &Number)| {
        let (place, coefficient) = a.0.first()?;
        Some((*place, &(b - &product(a)) * &coefficient.inverse()?))
    };
    let rest =
        Symmetric(combine(program.a.iter().zip(&program.b).map(lacking).collect::<Option<_>>()?));
    let value = program.reported(&(&product(&program.c) + &program.c.dot(&rest)));
    let solution = Point { element: Element::Annihilator(rest), denominator: Number::ONE };
    Some((gram.into_square(), Bound { value, solution, reason: Reason::Attains }))
}

/// The `y` whose terms in `b·y` are about these.
fn dual(program: &Program, terms: impl Iterator<Item = f64>, gap: f64) -> Result<Bound, Undecided> {
    let rounded = |(term, b): (f64, &Number)| {
        let bits =
            ROUNDING_BITS + (b.to_f64().abs() * program.b.len() as f64 / gap).log2().ceil() as i64;
        Number::from(Rational::from((term / b.to_f64()).to_nearest(bits)) >> bits)
    };
    let y = combine(terms.zip(&program.b).map(rounded).enumerate().collect());
    let solution = Point { element: Element::Span(y), denominator: Number::ONE };
    Ok(Bound { value: program.reported_value(&solution)?, solution, reason: Reason::Attains })
}
