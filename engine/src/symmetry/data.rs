//! The matrices whose symmetry is sought.

use crate::exact::{Number, Symmetric};
use std::ops::Range;

/// An objective `C` and equations `<A_k, X> = b_k`, for a block-diagonal `X`.
pub struct Data<'a> {
    /// The rows of each block, in order. A scalar is a block of one row.
    pub blocks: Vec<Range<usize>>,
    /// A label for each block. Only blocks with the same label may take each other's place.
    pub kinds: Vec<u64>,
    /// `C`.
    pub c: &'a Symmetric,
    /// The `A_k`.
    pub a: &'a [Symmetric],
    /// `b`.
    pub b: &'a [Number],
}

impl<'a> Data<'a> {
    /// One matrix with so many rows, and no equations.
    pub fn of_matrix(c: &'a Symmetric, size: usize) -> Self {
        Self { blocks: std::iter::once(0..size).collect(), kinds: vec![0], c, a: &[], b: &[] }
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.blocks.last().map_or(0, |rows| rows.end)
    }

    /// The number of entries in the upper triangles of the blocks.
    pub fn unknowns(&self) -> usize {
        self.blocks.iter().map(|rows| triangle(rows.len())).sum()
    }
}

/// The number of entries in the upper triangle of a matrix.
pub fn triangle(size: usize) -> usize {
    size * (size + 1) / 2
}
