//! Points and reducing steps, as data for the library.

use super::evidence::Cone;
use super::expression::{integer, lines, numbers, wholes};
use super::statement::Names;
use crate::export::evaluated::Blocks;
use sdpcert_engine::exact::{Number, clear_denominators};
use sdpcert_format::problem::{Block, Problem, Side};

/// The multipliers of the lmi side's equations: minus the matrix's entries on free blocks.
pub fn free_entries(problem: &Problem, matrix: &Blocks) -> String {
    let blocks = problem.blocks.iter().zip(matrix);
    let free = blocks.filter(|(block, _)| matches!(block, Block::Free(_)));
    let entries = free.flat_map(|(block, values)| (0..block.size()).map(|i| -&values.entry(i, i)));
    numbers(entries.collect())
}

/// The witnesses of a side's point, by the names under which they have been defined.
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
