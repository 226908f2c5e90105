//! Facial reduction: steps that confine every feasible point to a smaller and smaller face.
//!
//! On the lmi side, "point" here means the matrix `sum y_k A_k - C`.

use crate::face::{Face, Free};
use crate::field::Field;
use crate::linear;
use crate::rejection::{Fault, Nth, Place, Result, require, within};
use num_bigint::Sign;
use sdpcert_format::certificate::{Direction, Step};
use sdpcert_format::problem::{Problem, Side};

/// Proves that every feasible point of the side lies in the face that is returned.
pub fn reduce(side: Side, steps: &[Step], problem: &Problem, field: &Field) -> Result<Face> {
    let mut face = Face::whole(problem);
    for (n, step) in steps.iter().enumerate() {
        within(Place::Step(Nth(n)), || {
            let product = take(step, side, &mut face, problem, field)?;
            require(product == Sign::NoSign, Fault::StepProduct)
        })?;
    }
    Ok(face)
}

/// Proves that the side has no feasible point.
///
/// Such a point lies in the face that the last step starts from, so its product with that step's
/// `S` is not negative. But the equations say that it is.
pub fn refute(side: Side, steps: &[Step], problem: &Problem, field: &Field) -> Result<()> {
    let (last, earlier) = steps.split_last().ok_or(Fault::Missing("a step"))?;
    let mut face = reduce(side, earlier, problem, field)?;
    within(Place::Step(Nth(earlier.len())), || {
        let product = take(last, side, &mut face, problem, field)?;
        require(product == Sign::Minus, Fault::NoContradiction)
    })
}

/// Proves that the step's `S` is PSD on the face, and has the same product with every point that
/// meets the side's equations. Returns the sign of that product, and cuts the face by `S`.
fn take(
    step: &Step,
    side: Side,
    face: &mut Face,
    problem: &Problem,
    field: &Field,
) -> Result<Sign> {
    let budget = field.budget();
    match (side, &step.direction) {
        // <sum y_k A_k, X> = b·y
        (Side::Matrix, Direction::Multipliers(values)) => {
            let y = field.array(values, |k| k < problem.constraints.len())?;
            let s = linear::combination(problem, &y, &Vec::new(), budget)?;
            face.cut(&s, &step.witnesses, Free::Zero, field)?;
            field.sign(&linear::rhs_product(problem, &y, budget)?.numerator)
        }
        // <S, sum y_k A_k - C> = -<C, S>
        (Side::Lmi, Direction::Matrix(values)) => {
            let s = field.array(values, |position| problem.has_position(position))?;
            for (k, constraint) in problem.constraints.iter().enumerate() {
                within(Place::Constraint(Nth(k)), || {
                    let product = linear::inner_product(&constraint.matrix, &s, budget)?;
                    require(field.vanishes(&product.numerator)?, Fault::NotOrthogonal)
                })?;
            }
            face.cut(&s, &step.witnesses, Free::Any, field)?;
            let product = linear::inner_product(&problem.objective.matrix, &s, budget)?;
            Ok(-field.sign(&product.numerator)?)
        }
        _ => Err(Fault::Direction(side).into()),
    }
}
