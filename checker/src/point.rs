//! Proves that a point is feasible.

use crate::face::{Face, Free};
use crate::field::{Field, Fraction};
use crate::linear;
use crate::rejection::{Fault, Nth, Place, Result, require, require_count, within};
use sdpcert_format::certificate::{Certificate, LmiPoint, MatrixPoint};
use sdpcert_format::problem::{Problem, Side};

/// What is known of a feasible point.
pub struct Feasible {
    /// The rank, summed over all but the free blocks.
    pub rank: usize,
    /// The value that the objective reports.
    pub value: Fraction,
}

/// Proves that the certificate's point on a side is feasible.
pub fn feasible(
    side: Side,
    certificate: &Certificate,
    problem: &Problem,
    field: &Field,
) -> Result<Feasible> {
    let (rank, value) = match (side, &certificate.x, &certificate.y) {
        (Side::Matrix, Some(x), _) => within(Place::Part("X"), || matrix_point(x, problem, field))?,
        (Side::Lmi, _, Some(y)) => within(Place::Part("y"), || lmi_point(y, problem, field))?,
        _ => return Err(Fault::Missing(name(side)).into()),
    };
    let objective = &problem.objective;
    let value = if objective.negated { value.negated() } else { value };
    let value = value.plus(&objective.constant, field.budget())?;
    Ok(Feasible { rank, value })
}

/// What messages call the point on a side.
pub fn name(side: Side) -> &'static str {
    match side {
        Side::Matrix => "a point X",
        Side::Lmi => "a point y",
    }
}

/// Proves that `X` meets every equation and lies in the cone; returns its rank and `<C, X>`.
fn matrix_point(
    point: &MatrixPoint,
    problem: &Problem,
    field: &Field,
) -> Result<(usize, Fraction)> {
    let budget = field.budget();
    let x = field.array(&point.values, |position| problem.has_position(position))?;
    require_count("residues", point.residues.len(), problem.constraints.len())?;
    for (k, (constraint, recorded)) in problem.constraints.iter().zip(&point.residues).enumerate() {
        within(Place::Constraint(Nth(k)), || {
            let product = linear::inner_product(&constraint.matrix, &x, budget)?;
            let residue = product.plus(&-&constraint.rhs, budget)?.numerator;
            require(field.is_multiple_of_q(&residue)?, Fault::Residue)?;
            require(recorded.is_empty(), Fault::RecordedResidue)
        })?;
    }
    let rank = Face::whole(problem).cut(&x, &point.witnesses, Free::Any, field)?;
    Ok((rank, linear::inner_product(&problem.objective.matrix, &x, budget)?))
}

/// Proves that `sum y_k A_k - C` lies in the cone; returns its rank and `b·y`.
fn lmi_point(point: &LmiPoint, problem: &Problem, field: &Field) -> Result<(usize, Fraction)> {
    let budget = field.budget();
    let y = field.array(&point.values, |k| k < problem.constraints.len())?;
    let slack = linear::combination(problem, &y, &problem.objective.matrix, budget)?;
    let rank = Face::whole(problem).cut(&slack, &point.witnesses, Free::Zero, field)?;
    Ok((rank, linear::rhs_product(problem, &y, budget)?))
}
