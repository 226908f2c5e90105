//! Points and reducing steps, as data for the prelude.

use super::evidence::Cone;
use super::expression::{integer, lines, numbers, wholes};
use super::statement::Names;
use super::theorem::Theorem;
use crate::exact::{Number, clear_denominators};
use crate::export::evaluated::{Blocks, dense, entry};
use sdpcert_format::certificate::Witness;
use sdpcert_format::problem::{Block, Side};

impl Theorem<'_> {
    /// Defines a side's point, with the bases and witnesses of its cones.
    pub fn point(&mut self, side: Side) -> Vec<Cone> {
        let (evaluated, variable) = (self.evaluated, Names::of(side).variable);
        let certificate = evaluated.certificate;
        let matrix = evaluated.matrix(side).unwrap_or_default();
        let witnesses: &[Witness] = match (side, &certificate.x, &certificate.y, &evaluated.y) {
            (Side::Matrix, Some(x), ..) => {
                self.define("X_point", &blocks(&matrix));
                &x.witnesses
            }
            (Side::Lmi, _, Some(y), Some(values)) => {
                self.define("y_list", &numbers(dense(values, evaluated.problem.constraints.len())));
                self.define("y_point", "component y_list");
                &y.witnesses
            }
            _ => &[],
        };
        let cones = self.evidence.chain(&[(&matrix, witnesses)]);
        self.define(
            &format!("{variable}_bases : list (list row)"),
            &lines(cones.iter().map(|cone| &cone.basis)),
        );
        let witnesses = lines(cones.iter().map(|cone| &cone.witnesses[0]));
        self.define(&format!("{variable}_witnesses : list witness"), &witnesses);
        cones
    }

    /// The multipliers of the lmi side's equations: minus the matrix's entries on free blocks.
    pub fn free_entries(&self, matrix: &Blocks) -> String {
        let blocks = self.evaluated.problem.blocks.iter().zip(matrix);
        let free = blocks.filter(|(block, _)| matches!(block, Block::Free(_)));
        numbers(
            free.flat_map(|(block, values)| (0..block.size()).map(|i| -&entry(values, i, i)))
                .collect(),
        )
    }
}

/// The witnesses that [`Theorem::point`] has defined.
pub fn witness_names(side: Side, cones: &[Cone]) -> Vec<String> {
    let name = |(n, cone): (usize, &Cone)| match cone.scalar {
        Some(_) => cone.witnesses[0].clone(),
        None => format!("nth {n} {}_witnesses rank_0", Names::of(side).variable),
    };
    cones.iter().enumerate().map(name).collect()
}

/// A step of the matrix side, whose matrix Coq computes from the multipliers `y`.
pub fn implied_step(y: &str, witnesses: Vec<String>) -> String {
    format!(
        "Step {y}\n  {}",
        lines(witnesses.iter().map(|witness| format!("(Implied, {witness})")))
    )
}

/// A step whose matrix has been defined under this name.
pub fn given_step(y: &str, matrix: &str, cones: &[Cone], witnesses: Vec<String>) -> String {
    let pairs = cones.iter().zip(witnesses).map(|(cone, witness)| match cone.scalar {
        Some(i) => format!("(scalar {matrix} {} {}, {witness})", cone.block + 1, i + 1),
        None => format!("(Given ({matrix} {}), {witness})", cone.block + 1),
    });
    format!("Step {y}\n  {}", lines(pairs))
}

/// A block-diagonal matrix, by the rows of its upper triangle.
pub fn blocks(matrix: &Blocks) -> String {
    let mut matrix = matrix.clone();
    let denominator = clear_denominators(
        matrix.iter_mut().flat_map(|block| &mut block.0).map(|(_, value)| value),
    );
    let blocks = matrix.into_iter().map(|block| {
        let mut rows: Vec<Vec<Number>> = Vec::new();
        for ((i, j), value) in block.0 {
            rows.resize(i + 1, Vec::new());
            rows[i].resize(j - i, Number::ZERO);
            rows[i].push(value);
        }
        lines(rows.iter().map(|row| wholes(row)))
    });
    format!("blocks {}\n  {}%Z", integer(&denominator), lines(blocks))
}
