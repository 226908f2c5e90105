//! Proves that a matrix with much symmetry is PSD, from small quotients by equitable partitions.

use super::witness;
use crate::arithmetic::field::Field;
use crate::arithmetic::matrix::Matrix;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::proof::Quotient;
use crate::rejection::{Result, nth, within_nth};
use crate::{rejected, require};
use std::collections::{BTreeMap, BTreeSet};

/// The cost of counting an entry, and of comparing a count.
const UNITS_PER_ENTRY: u64 = 2;

/// Proves that the symmetric `M` is PSD.
///
/// Let `V` have a column of zeros and ones for each cell of a partition. For all partitions of a
/// quotient, `M V = V Q` with one `Q`. The first has no empty cell and a PSD `Vᵀ M V = Vᵀ V Q`, so `Q`
/// has no negative eigenvalue. Then the range of each `V` is orthogonal to every eigenvector of `M`
/// that has one. Those ranges hold all unit vectors, since each row is alone in some cell.
pub fn semidefinite(m: &Matrix, quotients: &[Quotient], field: &Field) -> Result<()> {
    let (size, budget) = (m.rows.len(), field.budget());
    // Each entry's column, and a label that only equal entries share.
    let (mut labels, mut rows) = (BTreeMap::new(), vec![Vec::new(); size]);
    for (row, labelled) in m.rows.iter().zip(&mut rows) {
        budget.visit(row.len())?;
        for (column, p) in row {
            let next = labels.len();
            labelled.push((*column, *labels.entry(p).or_insert(next)));
        }
    }
    let mut alone = BTreeSet::new();
    for (n, Quotient { partitions, witness }) in quotients.iter().enumerate() {
        within_nth("quotient", n, || {
            let first = partitions.first().ok_or_else(|| rejected!("it has no partition"))?;
            let count = BTreeSet::from_iter(first).len();
            for cells in partitions {
                require!(
                    cells.len() == size && cells.iter().all(|&cell| (cell as usize) < count),
                    "a partition does not put {size} rows into {count} cells"
                );
                let in_first_cell: Vec<_> = (0..size).filter(|&i| cells[i] == 0).collect();
                require!(in_first_cell.len() == 1, "a first cell does not hold exactly one row");
                alone.extend(in_first_cell);
            }
            equitable(&rows, partitions, count, labels.len(), budget)?;
            let mut v = Matrix::zero(size, count, &univariate::one(), budget)?;
            for (i, &cell) in first.iter().enumerate() {
                v.insert(i, cell as usize, &univariate::one(), budget)?;
            }
            let quotient = v.transposed(budget)?.times(&m.times(&v, field)?, field)?;
            witness::kernel(&quotient, witness, field).map(drop)
        })?;
    }
    require!(alone.len() == size, "some row is in no first cell");
    Ok(())
}

/// Proves that `M V = V Q`: in every partition, the number of entries that a row has with each
/// label in each cell depends only on its own cell.
fn equitable(
    rows: &[Vec<(usize, usize)>],
    partitions: &[Vec<u32>],
    count: usize,
    labels: usize,
    budget: &Budget,
) -> Result<()> {
    budget.keep(count as u64 * labels as u64)?;
    // The counts of the row in hand, all zero between rows; and the nonzero ones that each cell has.
    let (mut counts, mut usual) = (vec![0; count * labels], vec![None; count]);
    for (i, row) in rows.iter().enumerate() {
        budget.visit(partitions.len())?;
        budget.spend(partitions.len() as u64 * row.len() as u64, UNITS_PER_ENTRY)?;
        for cells in partitions {
            let slot = |&(column, label): &(usize, usize)| cells[column] as usize * labels + label;
            row.iter().for_each(|entry| counts[slot(entry)] += 1);
            let (length, usual) = match &mut usual[cells[i] as usize] {
                Some(known) => known,
                unknown => {
                    budget.visit(2 * row.len())?;
                    let own = row.iter().map(slot).map(|slot| (slot, counts[slot]));
                    unknown.insert((row.len(), Vec::from_iter(BTreeSet::from_iter(own))))
                }
            };
            let is_usual = |&(slot, n): &(usize, usize)| std::mem::take(&mut counts[slot]) == n;
            require!(
                row.len() == *length && usual.iter().all(is_usual),
                "row {} is not like the others of its cell",
                nth(i)
            );
        }
    }
    Ok(())
}
