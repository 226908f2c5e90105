//! How near an infeasible side is to feasible.
//!
//! A refutation in one step shows how far the rows must move at least. If their errors could reach
//! that far, they are relaxed by those errors, and the prover decides the relaxed problem.

use super::rows::{self, dot, largest};
use crate::input::Uncertain;
use crate::input::entries::{form_of, matrix_of, position};
use crate::options::Options;
use crate::program::Program;
use crate::prove::prove;
use num_rational::BigRational;
use num_traits::One;
use sdpcert_engine::budget::Budget;
use sdpcert_format::certificate::{Certificate, Claim};
use sdpcert_format::problem::{Block, Constraint, Problem, Side};
use sdpcert_format::read::number;

/// How much larger than the ratio of constants to coefficients an unknown is taken to be.
const UNKNOWN_SIZE: f64 = 10.0;
/// A refutation seldom understates the distance by more than this factor, so that is tried first.
const FIRST_TRY: f64 = 4.0;

/// The change to each row that makes the side feasible, as a share of the row's largest number.
pub enum Distance {
    /// This much is enough, and the last digits can account for it.
    Within(f64),
    /// They cannot. It takes at least this much, if that is known.
    Beyond(Option<f64>),
}

impl Distance {
    /// Gives none if the relaxed problem is not decided.
    pub fn new(
        certificate: &Certificate,
        problem: &Problem,
        side: Side,
        uncertain: &[Uncertain],
        budget: &Budget,
    ) -> Option<Self> {
        let program = Program::new(problem);
        let (errors, sizes) = (errors(&program, side, uncertain), rows::sizes(&program, side));
        let weights = refutation(certificate, &program, budget);
        let needed = weights.as_ref().map_or(0.0, |weights| dot(weights, &errors).recip());
        if needed > 1.0 {
            return Some(Self::Beyond(weights.map(|weights| dot(&weights, &sizes).recip())));
        }
        let widest =
            errors.iter().zip(&sizes).map(|(error, size)| error / size).fold(0.0, f64::max);
        let first =
            Some(FIRST_TRY * needed).filter(|share| (f64::MIN_POSITIVE..0.5).contains(share));
        let mut last = None;
        for share in first.into_iter().chain([1.0]) {
            let relaxed =
                relaxed(problem, &program, side, errors.iter().map(|error| share * error))?;
            let options = Options { side, time_limit: budget.remaining(), ..Options::default() };
            let certificate = prove(&relaxed, &options).ok()?.certificate;
            if matches!(certificate.claim, Claim::Feasible { .. }) {
                return Some(Self::Within(share * widest));
            }
            last = refutation(&certificate, &Program::new(&relaxed), budget);
        }
        Some(Self::Beyond(last.map(|weights| dot(&weights, &sizes).recip())))
    }
}

/// How far each row may be off at a point of the size that the data suggest.
fn errors(program: &Program, side: Side, uncertain: &[Uncertain]) -> Vec<f64> {
    let norms: Vec<_> = program.a.iter().map(|a| largest(&a.0)).collect();
    let ratios = program.b.iter().zip(&norms).map(|(b, norm)| b.to_f64().abs() / norm);
    let x = ratios.filter(|ratio| ratio.is_finite()).fold(0.0, f64::max);
    let c = largest(&program.c.0);
    let unknown = |k: usize, _| UNKNOWN_SIZE * if side == Side::Matrix { x } else { c / norms[k] };
    rows::errors(program, side, uncertain, unknown)
}

/// The weights of a refutation in one step, scaled so that its contradiction is `0 >= 1`.
fn refutation(certificate: &Certificate, program: &Program, budget: &Budget) -> Option<Vec<f64>> {
    let [step] = &rows::steps(certificate, program, budget)?.0[..] else {
        return None;
    };
    Some(rows::weights(program, &step.scaled(&program.product(step).inverse()?)))
}

/// The problem in which each row may be off by its width.
///
/// A row of a cone of the lmi side has its diagonal raised. An equation gains the width times an
/// unknown between -1 and 1, for which there is a new block.
fn relaxed(
    problem: &Problem,
    program: &Program,
    side: Side,
    widths: impl Iterator<Item = f64>,
) -> Option<Problem> {
    let (mut relaxed, one) = (problem.clone(), BigRational::one);
    let mut constants: Vec<_> = form_of(&problem.objective.matrix).collect();
    let (block, mut count) = (problem.blocks.len(), 0);
    for (row, width) in widths.enumerate().filter(|(_, width)| *width > 0.0) {
        let width = number(&format!("{width:.1e}")).ok()?;
        let [p, q] = [count, count + 1].map(|i| position(block, i, i));
        if side == Side::Matrix {
            relaxed.constraints[row].matrix.push((p, width.clone()));
            relaxed.constraints[row].rhs += width;
            relaxed
                .constraints
                .push(Constraint { matrix: vec![(p, one()), (q, one())], rhs: one() + one() });
        } else if let at = program.position((row, row))
            && matches!(problem.blocks[at.block], Block::Free(_))
        {
            let matrix = vec![(at, width), (p, one()), (q, -one())];
            relaxed.constraints.push(Constraint { matrix, rhs: BigRational::default() });
            constants.extend([(p, -one()), (q, -one())]);
        } else {
            constants.push((program.position((row, row)), -width));
            continue;
        }
        count += 2;
    }
    relaxed.blocks.extend((count > 0).then_some(Block::Nonnegative(count)));
    relaxed.objective.matrix = matrix_of(constants);
    Some(relaxed)
}
