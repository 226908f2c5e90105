//! Whether a point, or a value, has a margin that the errors of the data cannot use up.

use super::rows::{self, dot, largest, place};
use crate::input::Uncertain;
use crate::program::Program;
use num_traits::ToPrimitive;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Symmetric, Vector, components};
use sdpcert_engine::numeric::{Matrix, Pivoted};
use sdpcert_format::certificate::{Certificate, Claim};
use sdpcert_format::problem::{Problem, Side};

/// How much further than the errors themselves a point may have to move to make up for them.
const CONDITION: f64 = 100.0;

/// Whether a claim with points holds for nearby data too. None if that cannot be told.
///
/// A point must lie well inside its face, and the steps to that face must use exact rows only. A
/// value must move, to first order, by no more than its bounds are apart.
pub fn is_robust(
    certificate: &Certificate,
    problem: &Problem,
    uncertain: &[Uncertain],
    budget: &Budget,
) -> Option<bool> {
    let program = &Program::new(problem);
    let (steps, reader) = rows::steps(certificate, program, budget)?;
    // Only a rank depends on digits that cancel.
    let has_rank = matches!(certificate.claim, Claim::Feasible { .. });
    let x = certificate.x.as_ref().map(|x| {
        program.assemble(if has_rank {
            reader.numbers(&x.values)
        } else {
            reader.roughly(&x.values)
        })
    });
    let y = certificate
        .y
        .as_ref()
        .map(|y| if has_rank { reader.numbers(&y.values) } else { reader.roughly(&y.values) });
    let points = Points { program, uncertain, x: x.unwrap_or_default(), y: y.unwrap_or_default() };
    match &certificate.claim {
        Claim::Feasible { side, rank, max_rank } => {
            let errors = rows::errors(program, *side, uncertain, |_, _| 1.0);
            let is_exact = |step| dot(&rows::weights(program, step), &errors) == 0.0;
            let keeps_face = *max_rank && steps.iter().all(is_exact);
            Some(
                errors.iter().all(|error| *error == 0.0)
                    || keeps_face && points.keeps_rank(*side, *rank),
            )
        }
        Claim::Bounds { lower: Some(lower), upper: Some(upper) } => {
            Some(points.change_of_value() <= (upper - lower).to_f64()?)
        }
        Claim::Optimal { .. } => Some(points.change_of_value() == 0.0),
        _ => None,
    }
}

struct Points<'a> {
    program: &'a Program,
    uncertain: &'a [Uncertain],
    x: Symmetric,
    y: Vector,
}

impl Points<'_> {
    fn x(&self, (i, j): (usize, usize)) -> f64 {
        self.x.get(i, j).map_or(0.0, |x| x.to_f64().abs())
    }

    fn y(&self, k: usize) -> f64 {
        let found = self.y.binary_search_by_key(&k, |entry| entry.0);
        found.map_or(0.0, |index| self.y[index].1.to_f64().abs())
    }

    /// The most that the Lagrangian `<C, X> + y·(b - A(X))` can change with the data.
    fn change_of_value(&self) -> f64 {
        let change = |number: &Uncertain| {
            let at = number.position.map(|at| place(self.program, at));
            let x = at.map_or(1.0, |(i, j)| self.x((i, j)) * if i == j { 1.0 } else { 2.0 });
            number.error * x * number.constraint.map_or(1.0, |k| self.y(k))
        };
        self.uncertain.iter().map(change).sum()
    }

    /// Whether the side's matrix has this many pivots well above what the errors can take away.
    fn keeps_rank(&self, side: Side, rank: usize) -> bool {
        let Self { program, uncertain, .. } = self;
        let (mut matrix, shift) = if side == Side::Matrix {
            let errors = rows::errors(program, side, uncertain, |_, at| self.x(at));
            let shifts = errors.iter().zip(&program.a).map(|(error, a)| error / largest(&a.0));
            (self.x.clone(), shifts.fold(0.0, f64::max))
        } else {
            let errors = rows::errors(program, side, uncertain, |k, _| self.y(k));
            (program.slack(&self.y, &Number::ONE), errors.into_iter().fold(0.0, f64::max))
        };
        let free = program.free();
        matrix.0.retain(|((i, _), _)| free.binary_search(i).is_err());
        let pivots = |indices: Vec<usize>| {
            let n = indices.len();
            let block = Matrix::from_fn(n, n, |i, j| matrix.entry(indices[i], indices[j]).to_f64());
            Pivoted::new(&block, n, (CONDITION * shift).log2()).order.len()
        };
        components(matrix.places(), program.size).into_iter().map(pivots).sum::<usize>() >= rank
    }
}
