//! Places in a matrix, as files give them.

use super::Cause;
use crate::malformed;
use sdpcert_kernel::question::{Block, Position};

/// The position that indices counted from 1 refer to, in either triangle.
pub(super) fn position(
    blocks: &[Block],
    block: usize,
    row: usize,
    column: usize,
) -> Result<Position, Cause> {
    let Some(kind) = block.checked_sub(1).and_then(|index| blocks.get(index)) else {
        return Err(malformed!("block {block} is out of range 1 to {}", blocks.len()));
    };
    let (low, high, size) = (row.min(column), row.max(column), kind.size());
    if low == 0 || high > size {
        return Err(malformed!(
            "entry ({row}, {column}) is out of range for block {block}, of size {size}"
        ));
    }
    if row != column && !matches!(kind, Block::Psd(_)) {
        return Err(malformed!(
            "entry ({row}, {column}) is off the diagonal of diagonal block {block}"
        ));
    }
    Ok(Position { block: block - 1, row: low - 1, column: high - 1 })
}
