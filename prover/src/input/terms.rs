//! A problem's data as a sum of terms, and a model's as a sum of multiples of square roots.

use crate::input::entries::{form_of, matrix_of};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert_format::expression::Expression;
use sdpcert_format::model::{Model, Part};
use sdpcert_format::problem::{Constraint, Objective, Position, Problem};
use std::collections::BTreeMap;

/// A constraint, or else the objective; and an entry of its matrix, or else its scalar.
pub(super) type Place = (Option<usize>, Option<Position>);

/// All the numbers of a problem.
pub(super) fn terms(problem: &Problem) -> impl Iterator<Item = (Place, &BigRational)> {
    let rows =
        problem.constraints.iter().enumerate().map(|(k, row)| (Some(k), &row.matrix, &row.rhs));
    let objective = (None, &problem.objective.matrix, &problem.objective.constant);
    rows.chain([objective]).flat_map(|(k, matrix, scalar)| {
        matrix.iter().map(move |(at, value)| ((k, Some(*at)), value)).chain([((k, None), scalar)])
    })
}

/// Adds to the numbers at some places.
pub(super) fn add(problem: &mut Problem, terms: impl IntoIterator<Item = (Place, BigRational)>) {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    terms.into_iter().for_each(|((k, at), value)| rows.entry(k).or_default().push((at, value)));
    for (k, terms) in rows {
        let (matrix, scalar) = match k.map(|k| &mut problem.constraints[k]) {
            Some(row) => (&mut row.matrix, &mut row.rhs),
            None => (&mut problem.objective.matrix, &mut problem.objective.constant),
        };
        for (at, value) in terms {
            match at {
                Some(at) => matrix.push((at, value)),
                None => *scalar += value,
            }
        }
        *matrix = matrix_of(form_of(matrix));
    }
}

/// `d`, if the expression is `√d` for a small whole number.
pub(super) fn radicand(factor: &Expression) -> Option<u64> {
    match factor {
        Expression::Root(inside, 2) => match &**inside {
            Expression::Number(d) if d.is_integer() => d.to_u32().filter(|&d| d > 0).map(u64::from),
            _ => None,
        },
        _ => None,
    }
}

/// The data that the model multiplies by `√d`. They are made if there are none.
pub(super) fn multiple_of_root(model: &mut Model, d: u64) -> &mut Problem {
    if d == 1 {
        return &mut model.problem;
    }
    let index = model.parts.iter().position(|part| radicand(&part.factor) == Some(d));
    let index = index.unwrap_or_else(|| {
        let factor =
            Expression::Root(Expression::Number(BigRational::from_integer(d.into())).into(), 2);
        model.parts.push(Part { factor, problem: zero(&model.problem) });
        model.parts.len() - 1
    });
    &mut model.parts[index].problem
}

/// Drops the multiples of square roots in which every number is zero. Any other factor may be
/// undefined, which the checker must see.
pub(super) fn drop_zero_parts(model: &mut Model) {
    let zero = zero(&model.problem);
    model.parts.retain(|part| part.problem != zero || radicand(&part.factor).is_none());
}

fn zero(shape: &Problem) -> Problem {
    let row = Constraint { matrix: Vec::new(), rhs: BigRational::default() };
    Problem {
        blocks: shape.blocks.clone(),
        objective: Objective { negated: shape.objective.negated, ..Objective::default() },
        constraints: vec![row; shape.constraints.len()],
    }
}
