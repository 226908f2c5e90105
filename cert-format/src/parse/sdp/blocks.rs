//! Matrices made of blocks: `[A, B; B', I]` and `diag(A, B)`.

use super::matrix::{Matrix, Value, unsized_identity};
use super::scalar::Scalar;
use crate::malformed;
use crate::parse::Cause;
use crate::parse::expansion::Expander;

/// Sets the blocks of each row side by side, and the rows above one another.
///
/// `0` and `I` take their sizes from their row and column. A `0` that gets none is a scalar.
pub(super) fn assemble(rows: Vec<Vec<Value>>, work: &mut Expander) -> Result<Matrix, Cause> {
    let (heights, widths) = sizes(&rows, work)?;
    let has_matrix = rows.iter().flatten().any(|block| matches!(block, Value::Matrix(_)));
    let (mut whole, mut top) = (Matrix::zeros(0, 0)?, 0);
    for (index, (row, height)) in rows.into_iter().zip(heights).enumerate() {
        let mut left = 0;
        for (column, block) in row.into_iter().enumerate() {
            let block = match block {
                Value::Identity(factor) => Matrix::identity(
                    height.filter(|_| has_matrix).ok_or_else(unsized_identity)?,
                    &factor,
                    work,
                )?,
                Value::Scalar(zero) if zero.is_empty() => Matrix::zeros(
                    height.unwrap_or(1),
                    widths.get(column).copied().flatten().unwrap_or(1),
                )?,
                block => block.into_matrix(work)?,
            };
            if block.rows != height.unwrap_or(1) {
                return Err(malformed!("the blocks in row {} differ in height", index + 1));
            }
            left += block.columns;
            insert(&mut whole, (top, left - block.columns), block, work)?;
        }
        if index > 0 && left != whole.columns {
            return Err(malformed!(
                "row {} has width {left}, and row 1 has width {}",
                index + 1,
                whole.columns
            ));
        }
        top += height.unwrap_or(1);
        whole = Matrix { entries: whole.entries, ..Matrix::zeros(top, left)? };
    }
    Ok(whole)
}

type Sizes = Vec<Option<usize>>;

/// The height of each row, and if all rows have as many blocks, the width of each column.
fn sizes(rows: &[Vec<Value>], work: &mut Expander) -> Result<(Sizes, Sizes), Cause> {
    let count =
        rows.first().map(Vec::len).filter(|&count| rows.iter().all(|row| row.len() == count));
    let (mut heights, mut widths) = (vec![None; rows.len()], vec![None; count.unwrap_or(0)]);
    let mut identities = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        for (j, block) in row.iter().enumerate() {
            let size = match block {
                Value::Matrix(matrix) => Some(matrix.size()),
                Value::Scalar(scalar) => (!scalar.is_empty()).then_some((1, 1)),
                Value::Identity(_) => {
                    identities.extend(count.map(|_| (i, j)));
                    None
                }
            };
            heights[i] = heights[i].or(size.map(|size| size.0));
            if let Some(width) = widths.get_mut(j) {
                *width = width.or(size.map(|size| size.1));
            }
        }
    }
    // An identity is square, so it passes a size between its row and its column.
    while let Some(&(i, j)) =
        identities.iter().find(|&&(i, j)| heights[i].is_some() != widths[j].is_some())
    {
        work.charge(identities.len(), 0)?;
        let size = heights[i].or(widths[j]);
        (heights[i], widths[j]) = (size, size);
    }
    Ok((heights, widths))
}

/// Of one vector, the diagonal matrix. Of one square matrix, its diagonal as a column. Of several
/// arguments, the block-diagonal matrix.
pub(super) fn diag(blocks: Vec<Matrix>, work: &mut Expander) -> Result<Matrix, Cause> {
    let (is_single, mut whole) = (blocks.len() == 1, Matrix::zeros(0, 0)?);
    for block in blocks {
        let (rows, columns) = block.size();
        if !is_single {
            let corner = whole.size();
            whole = Matrix {
                entries: whole.entries,
                ..Matrix::zeros(corner.0 + rows, corner.1 + columns)?
            };
            insert(&mut whole, corner, block, work)?;
        } else if block.is_vector() {
            let entries = block.entries.moved(|(i, j)| (i + j, i + j));
            whole = Matrix { rows: rows * columns, columns: rows * columns, entries };
        } else if rows == columns {
            let kept = |(i, j), entry| Ok(((i, 0), if i == j { entry } else { Scalar::new() }));
            whole = Matrix { rows, columns: 1, entries: block.entries.map(kept)? };
        } else {
            return Err(malformed!("a {rows}×{columns} matrix has no diagonal"));
        }
    }
    Ok(whole)
}

fn insert(
    whole: &mut Matrix,
    (top, left): (usize, usize),
    block: Matrix,
    work: &mut Expander,
) -> Result<(), Cause> {
    block
        .entries
        .drain()
        .try_for_each(|((i, j), entry)| whole.add((top + i, left + j), entry, work))
}
