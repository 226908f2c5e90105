//! Proves that a partial matrix has a PSD completion (Grone, Johnson, Sá and Wolkowicz).

use super::witness;
use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::matrix::Matrix;
use crate::arithmetic::univariate;
use crate::proof::Witness;
use crate::question::Position;
use crate::rejection::{Result, nth, within_nth};
use crate::require;
use std::collections::BTreeMap;

/// Proves that some PSD matrix agrees with a block of `X` at the `needed` positions of that block.
///
/// Two PSD matrices that agree on the rows that they share are Gram matrices of vectors, which a
/// rotation makes equal there. So both are parts of one PSD matrix. Each clique is joined to the
/// earlier ones in this way: their completion agrees with `X` on what they share, as that lies in one.
pub fn complete<'p>(
    x: &Array<Position>,
    (block, size): (usize, usize),
    cliques: &[(Vec<usize>, Witness)],
    mut needed: impl Iterator<Item = &'p Position>,
    field: &Field,
) -> Result<()> {
    let budget = field.budget();
    // For each row, the first clique that has it.
    let mut homes = BTreeMap::<usize, usize>::new();
    let lie_in_one = |rows: &[usize], homes: &BTreeMap<usize, usize>| {
        let latest = rows.iter().filter_map(|row| homes.get(row)).max();
        rows.iter().all(|row| latest.is_some_and(|&n| cliques[n].0.binary_search(row).is_ok()))
    };
    for (n, (rows, witness)) in cliques.iter().enumerate() {
        within_nth("clique", n, || {
            require!(
                rows.is_sorted_by(|a, b| a < b) && rows.iter().all(|&row| row < size),
                "its rows are not rising indices of a matrix with {size} rows"
            );
            let (shared, new): (Vec<_>, Vec<_>) =
                rows.iter().partition(|row| homes.contains_key(row));
            require!(
                lie_in_one(&shared, &homes),
                "what it shares with earlier cliques lies in none of them"
            );
            homes.extend(new.into_iter().map(|row| (row, n)));
            let mut triangle = Vec::new();
            for (i, &row) in rows.iter().enumerate() {
                budget.visit(rows.len())?;
                for (j, &column) in rows.iter().enumerate().skip(i) {
                    if let Some(p) = x.get(&Position { block, row, column }) {
                        triangle.push((
                            Position { block, row: i, column: j },
                            univariate::copy(p, budget)?,
                        ));
                    }
                }
            }
            let m = Matrix::symmetric(rows.len(), &triangle, &x.denominator, budget)?;
            witness::kernel(&m, witness, field).map(drop)
        })?;
    }
    needed.try_for_each(|&Position { row, column, .. }| {
        require!(
            lie_in_one(&[row, column], &homes),
            "entry ({}, {}) lies in no clique",
            nth(row),
            nth(column)
        );
        Ok(())
    })
}
