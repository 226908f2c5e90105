//! The Schur complement: the matrix of all `<G_k, U G_l W>`, for symmetric `U` and `W`.
//!
//! Each block adds its share. Its parts are sorted with the densest first, and a part's `U G W` is
//! formed only where that part and the sparser ones have entries (Fujisawa, Kojima and Nakata).

use super::operator::{Block, Operator, Part};
use crate::budget::{Budget, OutOfTime};
use crate::numeric::dense::matrix::worth_sharing;
use crate::numeric::{Matrix, Real, add_multiple};
use rayon::prelude::*;
use std::ops::Range;

/// So many columns are computed side by side, so that each index that is read serves them all.
const LANES: usize = 8;
/// The groups of columns that are shared among threads at a time, which bounds their memory.
const GROUPS: usize = 16;
/// About how many multiplications a fast product does in the time of one with scattered factors.
const DENSE_ADVANTAGE: usize = 16;
/// A sum of more terms than this is worth laying out for an inner product.
const FEW_TERMS: usize = 3;

impl<T: Real> Operator<T> {
    /// The matrix of all `<G_k, U G_l W>`.
    pub fn schur(
        &self,
        u: &[Matrix<T>],
        w: &[Matrix<T>],
        budget: &Budget,
    ) -> Result<Matrix<T>, OutOfTime> {
        let mut schur = Matrix::zeros(self.count, self.count);
        for ((block, u), w) in self.blocks.iter().zip(u).zip(w) {
            block.schur(u, w, budget, |k, l, value| schur[(k, l)] = schur[(k, l)] + value)?;
        }
        // Each pair was added on one side of the diagonal or the other.
        schur.combine_triangles(|a, b| a + b);
        Ok(schur)
    }
}

impl<T: Real> Block<T> {
    /// Hands `k`, `l` and this block's share of `<G_k, U G_l W>` to `add`, once for each pair.
    pub fn schur(
        &self,
        u: &Matrix<T>,
        w: &Matrix<T>,
        budget: &Budget,
        mut add: impl FnMut(usize, usize, T),
    ) -> Result<(), OutOfTime> {
        let parts = &self.parts;
        let entries: usize = parts.iter().map(|part| part.slots.len()).sum();
        let is_shared = worth_sharing::<T>(entries * (parts.len() / 2 + self.size));
        let groups = if is_shared { GROUPS } else { 1 };
        for start in (0..parts.len()).step_by(LANES * groups) {
            if is_shared {
                budget.check()?;
            }
            let all = self.groups(start..parts.len().min(start + LANES * groups), u, w);
            for (first, columns) in (start..).step_by(LANES).zip(all) {
                for (later, (part, values)) in parts[first..].iter().zip(&columns).enumerate() {
                    for (own, &value) in parts[first..=first + later].iter().zip(values) {
                        add(part.generator, own.generator, value);
                    }
                }
            }
        }
        Ok(())
    }

    /// The columns of these parts, in groups that threads share.
    fn groups(&self, parts: Range<usize>, u: &Matrix<T>, w: &Matrix<T>) -> Vec<Vec<[T; LANES]>> {
        if parts.len() <= LANES {
            return vec![columns(self, parts.start, u, w)];
        }
        parts.into_par_iter().step_by(LANES).map(|first| columns(self, first, u, w)).collect()
    }
}

/// `<G_k, U G W>` for each part `G_k` from the first on, with one lane for each of the first few `G`.
fn columns<T: Real>(
    block: &Block<T>,
    first: usize,
    u: &Matrix<T>,
    w: &Matrix<T>,
) -> Vec<[T; LANES]> {
    let parts = &block.parts[first..];
    let mut table = vec![[T::ZERO; LANES]; parts[0].live];
    for (lane, part) in parts.iter().take(LANES).enumerate() {
        let places = &block.pattern[..part.live];
        fill(part, block, places, u, w, table.iter_mut().map(|entries| &mut entries[lane]));
    }
    let mut sums = vec![[T::ZERO; LANES]; parts.len()];
    pulp::Arch::new().dispatch(Pairing { parts, table: &table, sums: &mut sums });
    sums
}

/// Writes `M_ij + M_ji` at the places above the diagonal and `M_ii` on it, where `M = U G W`.
fn fill<'a, T: Real>(
    part: &Part<T>,
    block: &Block<T>,
    places: &[(u32, u32)],
    u: &Matrix<T>,
    w: &Matrix<T>,
    table: impl Iterator<Item = &'a mut T>,
) {
    fn folded<'a, T: Real>(
        places: &[(u32, u32)],
        table: impl Iterator<Item = &'a mut T>,
        entry: impl Fn(usize, usize) -> T,
    ) {
        for (&(i, j), slot) in places.iter().zip(table) {
            let (i, j) = (i as usize, j as usize);
            *slot = if i == j { entry(i, i) } else { entry(i, j) + entry(j, i) };
        }
    }
    // `M = leftᵀ right`, where both have only the rows that `G` meets.
    let (left, right) = (u.select_rows(&part.support), times_rows(part, block, w));
    let advantage = if T::HAS_FAST_PRODUCT && block.size > LANES { DENSE_ADVANTAGE } else { 1 };
    let terms = part.support.len();
    if terms <= FEW_TERMS && 2 * terms * places.len() <= block.size * (block.size + 1) * FEW_TERMS {
        folded(places, table, |i, j| {
            (1..terms)
                .fold(left[(0, i)] * right[(0, j)], |sum, k| sum + left[(k, i)] * right[(k, j)])
        });
    } else if 2 * advantage * places.len() > block.size * block.size {
        let product = T::transposed_product(&left, &right);
        folded(places, table, |i, j| product[(i, j)]);
    } else {
        let (left, right) = (left.transpose(), right.transpose());
        folded(places, table, |i, j| T::dot(left.row(i), right.row(j)));
    }
}

/// The rows of `G W` that can be nonzero.
fn times_rows<T: Real>(part: &Part<T>, block: &Block<T>, w: &Matrix<T>) -> Matrix<T> {
    let width = part.support.len();
    let local = |i: usize| part.support.partition_point(|&row| row < i);
    let entries = part.entries(block).map(|((i, j), &value)| (i, j, value));
    if width > FEW_TERMS && DENSE_ADVANTAGE * part.slots.len() >= 2 * width * width {
        let mut dense = Matrix::zeros(width, width);
        let mut places = vec![0; block.size];
        part.support.iter().enumerate().for_each(|(place, &i)| places[i] = place);
        for (i, j, value) in entries {
            let (a, b) = (places[i], places[j]);
            (dense[(a, b)], dense[(b, a)]) = (value, value);
        }
        return T::transposed_product(&dense, &w.select_rows(&part.support));
    }
    let mut product = Matrix::zeros(width, block.size);
    for (i, j, value) in entries {
        add_multiple(product.row_mut(local(i)), value, w.row(j));
        if i != j {
            add_multiple(product.row_mut(local(j)), value, w.row(i));
        }
    }
    product
}

/// The inner products of the parts with each lane of a table, compiled for each instruction set.
struct Pairing<'a, T> {
    parts: &'a [Part<T>],
    table: &'a [[T; LANES]],
    sums: &'a mut [[T; LANES]],
}

impl<T: Real> pulp::WithSimd for Pairing<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        for (part, result) in self.parts.iter().zip(self.sums) {
            let mut sums = [T::ZERO; LANES];
            for (&slot, &value) in part.slots.iter().zip(&part.values) {
                let entries = &self.table[slot as usize];
                for lane in 0..LANES {
                    sums[lane] = sums[lane] + value * entries[lane];
                }
            }
            *result = sums;
        }
    }
}
