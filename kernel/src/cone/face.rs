//! Faces of the cone, and how a matrix that is PSD on one cuts out a smaller one.

use super::witness;
use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::matrix::Matrix;
use crate::arithmetic::univariate;
use crate::proof::Witness;
use crate::question::{Block, Position, Univariate};
use crate::rejection::{Result, nth, require_count, within_nth};
use crate::require;
use num_bigint::{BigInt, Sign};
use std::collections::BTreeSet;

/// What a matrix may hold in the free blocks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Free {
    /// Anything, as `X` and a step of the lmi side may.
    Any,
    /// Only zeros, as a combination of the `A_k` and `C` must.
    Zero,
}

/// A matrix, and the witnesses that it is PSD on some face.
pub struct Witnessed<'a> {
    pub matrix: Array<'a, Position>,
    pub witnesses: &'a [Witness],
    pub free: Free,
}

/// The PSD matrices whose range, block by block, lies in a subspace.
pub struct Face {
    blocks: Vec<BlockFace>,
    dimension: usize,
}

enum BlockFace {
    /// The span of the independent columns of `V`; everything while there is no `V`.
    Psd {
        size: usize,
        basis: Option<Matrix<'static>>,
    },
    /// All scalars but these.
    Nonnegative {
        removed: BTreeSet<usize>,
    },
    Free,
}

impl Face {
    /// The whole cone with these blocks.
    pub fn whole(blocks: &[Block]) -> Self {
        let face = |block: &Block| match *block {
            Block::Psd(size) => BlockFace::Psd { size, basis: None },
            Block::Nonnegative(_) => BlockFace::Nonnegative { removed: BTreeSet::new() },
            Block::Free(_) => BlockFace::Free,
        };
        let conic = blocks.iter().filter(|block| !matches!(block, Block::Free(_)));
        Self {
            blocks: blocks.iter().map(face).collect(),
            dimension: conic.map(|block| block.size()).sum(),
        }
    }

    /// The dimension of the subspace, which is the highest rank in the face.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// By how much the dimension of a block has dropped.
    pub fn codimension(&self, block: usize) -> usize {
        match self.blocks.get(block) {
            Some(BlockFace::Psd { size, basis: Some(v) }) => size - v.columns,
            Some(BlockFace::Nonnegative { removed }) => removed.len(),
            _ => 0,
        }
    }

    /// Proves that `S` is PSD on the face, and returns its rank there.
    ///
    /// Then `<S, X> >= 0` for each `X` in the face. The face becomes those `X` with `<S, X> = 0`.
    pub fn cut(&mut self, s: &Witnessed, field: &Field) -> Result<usize> {
        let &Witnessed { matrix: ref s, witnesses, free } = s;
        field.budget().visit(self.blocks.len())?;
        let psd = self.blocks.iter().filter(|block| matches!(block, BlockFace::Psd { .. }));
        require_count("witnesses", witnesses.len(), psd.count())?;
        let (mut witnesses_used, mut rank) = (0, 0);
        for (index, block) in self.blocks.iter_mut().enumerate() {
            let entries = entries_in(s, index);
            rank += within_nth("block", index, || match block {
                BlockFace::Psd { size, basis } => {
                    let witness = &witnesses[witnesses_used];
                    witnesses_used += 1;
                    cut_psd(*size, basis, entries, &s.denominator, witness, field)
                }
                BlockFace::Nonnegative { removed } => cut_scalars(removed, entries, field),
                BlockFace::Free if free == Free::Zero => all_vanish(entries, field).map(|()| 0),
                BlockFace::Free => Ok(0),
            })?;
        }
        self.dimension -= rank;
        Ok(rank)
    }

    /// Proves that `S v = 0` for every vector `v` of the subspace.
    pub fn lies_in_kernel(&self, s: &Array<Position>, field: &Field) -> Result<()> {
        field.budget().visit(self.blocks.len())?;
        for (index, block) in self.blocks.iter().enumerate() {
            let (entries, product) = (entries_in(s, index), &mut Vec::new());
            match block {
                BlockFace::Psd { size, basis } => {
                    let s = Matrix::symmetric(*size, entries, &s.denominator, field.budget())?;
                    let image = if let Some(v) = basis { s.times(v, field)? } else { s };
                    product.extend(image.rows.into_iter().flatten().map(|(_, p)| p));
                }
                BlockFace::Nonnegative { removed } => {
                    let inside = entries.iter().filter(|(at, _)| !removed.contains(&at.row));
                    product.extend(inside.map(|(_, p)| p.into()));
                }
                BlockFace::Free => {}
            }
            for p in product {
                within_nth("block", index, || {
                    require!(
                        field.vanishes(p)?,
                        "the matrix does not vanish on the kernel of the feasible point"
                    );
                    Ok(())
                })?;
            }
        }
        Ok(())
    }
}

/// The entries of one block.
pub fn entries_in<'a>(s: &'a Array<Position>, block: usize) -> &'a [(Position, Univariate)] {
    let start = |block| s.entries.partition_point(|(at, _)| at.block < block);
    &s.entries[start(block)..start(block + 1)]
}

/// Proves that `Vᵀ S V` is PSD, with kernel `K`; replaces `V` by `V K`, and returns the rank.
fn cut_psd(
    size: usize,
    basis: &mut Option<Matrix<'static>>,
    triangle: &[(Position, Univariate)],
    denominator: &[BigInt],
    witness: &Witness,
    field: &Field,
) -> Result<usize> {
    let budget = field.budget();
    let s = Matrix::symmetric(size, triangle, denominator, budget)?;
    *basis = Some(match basis {
        None => witness::kernel(&s, witness, field)?,
        Some(v) => {
            let restricted = v.transposed(budget)?.times(&s.times(v, field)?, field)?;
            let mut next = v.times(&witness::kernel(&restricted, witness, field)?, field)?;
            // Otherwise the denominators of all earlier steps would pile up.
            univariate::cancel(&mut next.polynomials(), budget)?;
            next
        }
    });
    Ok(witness.pivots.len())
}

/// Proves that no scalar of the face is negative; removes the positive ones, and counts them.
pub fn cut_scalars(
    removed: &mut BTreeSet<usize>,
    diagonal: &[(Position, Univariate)],
    field: &Field,
) -> Result<usize> {
    let before = removed.len();
    for (Position { row, .. }, p) in diagonal {
        if !removed.contains(row) {
            let sign = field.sign(p)?;
            require!(sign != Sign::Minus, "scalar {} is negative", nth(*row));
            if sign == Sign::Plus {
                removed.insert(*row);
            }
        }
    }
    Ok(removed.len() - before)
}

/// Proves that every scalar is zero.
pub fn all_vanish(diagonal: &[(Position, Univariate)], field: &Field) -> Result<()> {
    for (position, p) in diagonal {
        require!(field.vanishes(p)?, "entry {} must be zero in a free block", nth(position.row));
    }
    Ok(())
}
