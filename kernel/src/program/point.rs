//! Proves that a point meets its side's equations, and that it is feasible.

use super::data::Program;
use super::steps;
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::linear::{inner_product, rhs_product};
use crate::cone::face::{Face, Free, Witnessed};
use crate::proof::{LmiPoint, MatrixPoint, Point, Step};
use crate::question::{Problem, Side};
use crate::rejection::{Result, require_count, within, within_nth};
use crate::require;

/// A solution of a side's equations, not yet known to be PSD anywhere.
pub struct Solved<'a> {
    /// `X`, or `sum y_k A_k - C`. That the latter is zero in the free blocks is shown by a cut.
    pub matrix: Witnessed<'a>,
    /// The value that the objective reports.
    pub value: Fraction,
}

/// What is known of a feasible point.
pub struct Feasible {
    side: Side,
    /// The rank, summed over all but the free blocks.
    rank: usize,
    /// The face on which its matrix vanishes.
    pub kernel: Face,
    /// The value that the objective reports.
    pub value: Fraction,
}

/// Proves that a point meets the equations, lies in the cone, and is definite in the strict blocks.
pub fn feasible(point: &Point, side: Side, program: &Program) -> Result<Feasible> {
    let name = if side == Side::Matrix { "X" } else { "y" };
    within(name, || {
        let Solved { matrix, value } = solved(point, side, program)?;
        let mut kernel = program.cone();
        let rank = kernel.cut(&matrix, program.field)?;
        for block in program.strict_blocks(side) {
            let is_definite = kernel.codimension(block) == program.problem.blocks[block].size();
            within_nth("block", block, || {
                require!(is_definite, "the block is strict, but the point is singular in it");
                Ok(())
            })?;
        }
        Ok(Feasible { side, rank, kernel, value })
    })
}

impl Feasible {
    /// Proves that the point has the claimed rank; and if asked, that no other has a higher one.
    pub fn has_rank(
        &self,
        claimed: usize,
        max_rank: bool,
        steps: &[Step],
        program: &Program,
    ) -> Result<()> {
        let rank = self.rank;
        require!(rank == claimed, "the point has rank {rank}, not {claimed}");
        let face = steps::reduce(program.cone(), self.side, steps, program)?.dimension();
        require!(
            !max_rank || rank == face,
            "the point has rank {rank}, but the steps leave room for rank {face}"
        );
        Ok(())
    }
}

/// Proves that `X` meets every equation, or forms `sum y_k A_k - C`.
pub fn solved<'a>(point: &'a Point, side: Side, program: &Program) -> Result<Solved<'a>> {
    require!(point.side() == side, "the point is not one of the {side} side");
    let (problem, field, budget) = (program.problem, program.field, program.field.budget());
    let reported = |part: &Problem, v: Fraction| {
        let v = if problem.objective.negated { v.negated() } else { v };
        v.plus(&part.objective.constant, budget)
    };
    match point {
        Point::Matrix(MatrixPoint { values, residues, witnesses }) => {
            let x = field.array(values, |position| position.lies_in(&problem.blocks))?;
            require_count("residues", residues.len(), problem.constraints.len())?;
            for (k, recorded) in residues.iter().enumerate() {
                within_nth("constraint", k, || {
                    let residue = program.linear(|part| {
                        let constraint = &part.constraints[k];
                        inner_product(&constraint.matrix, &x, budget)?
                            .plus(&-&constraint.rhs, budget)
                    })?;
                    require!(
                        field.is_multiple_of_q(&residue.numerator)?,
                        "the equation does not hold: its residue modulo q is not zero"
                    );
                    require!(recorded.is_empty(), "the recorded residue is not zero");
                    Ok(())
                })?;
            }
            let value = program.linear(|part| {
                reported(part, inner_product(&part.objective.matrix, &x, budget)?)
            })?;
            Ok(Solved { matrix: Witnessed { matrix: x, witnesses, free: Free::Any }, value })
        }
        Point::Lmi(LmiPoint { values, witnesses }) => {
            let y = field.array(values, |k| k < problem.constraints.len())?;
            let slack = program.combination(&y, |part| &part.objective.matrix)?;
            let value = program.linear(|part| reported(part, rhs_product(part, &y, budget)?))?;
            Ok(Solved { matrix: Witnessed { matrix: slack, witnesses, free: Free::Zero }, value })
        }
    }
}
