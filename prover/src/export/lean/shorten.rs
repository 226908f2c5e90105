//! Takes a power of 2 out of a Gram matrix in which only a few entries have low bits.
//!
//! Rounding leaves such matrices. Lean's kernel hashes a number by its lowest 64 bits, so its caches
//! would take quadratic time over their other entries.

use super::cholesky::Matrix;
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// With fewer trailing zeros than this, most entries have a hash of their own.
const TOO_MANY_ZEROS: u64 = 56;
/// Keeping so many leaves a remainder far too small to cost the matrix its definiteness.
const KEPT_ZEROS: u64 = 32;
/// In a smaller matrix, equal hashes cost less than further summands do.
const LEAST_ROWS: usize = 24;

/// `vᵀ G v = 2^shift · vᵀ rows v + sum r (v_i + v_j)²`, where a square with `i = j` is that of `v_i`.
pub struct Shortened {
    pub shift: u64,
    pub rows: Matrix,
    /// Each `i`, `j` and positive `r`.
    pub squares: Vec<(usize, usize, BigInt)>,
}

/// The parts of a symmetric matrix, if most of its entries have too many trailing zeros.
pub fn shortened(matrix: &Matrix) -> Option<Shortened> {
    let mut zeros = Vec::from_iter(matrix.iter().flatten().filter_map(BigInt::trailing_zeros));
    zeros.sort_unstable();
    let is_slow = |&&median: &&u64| median >= TOO_MANY_ZEROS && matrix.len() >= LEAST_ROWS;
    let shift = zeros.get(zeros.len() / 2).filter(is_slow)? - KEPT_ZEROS;
    let mask = (BigInt::one() << shift) - 1;
    let (mut rows, mut squares) = (matrix.clone(), Vec::new());
    for (i, row) in rows.iter_mut().enumerate() {
        let others = row.iter().enumerate().filter(|&(j, _)| j != i);
        let taken: BigInt = others.map(|(_, entry)| entry & &mask).sum();
        row[i] -= taken;
        squares.extend((0..=i).map(|j| (i, j, &row[j] & &mask)).filter(|it| !it.2.is_zero()));
        row.iter_mut().for_each(|entry| *entry >>= shift);
    }
    Some(Shortened { shift, rows, squares })
}

#[test]
fn the_parts_add_up() {
    let entry = |i: usize, j: usize| {
        let low = if (i + j).is_multiple_of(7) { i * j + 1 } else { 0 };
        ((BigInt::from(i * j) - 101) << 80) - low
    };
    let row = |i| (0..LEAST_ROWS).map(|j| entry(i, j)).collect();
    let matrix: Matrix = (0..LEAST_ROWS).map(row).collect();
    let Shortened { shift, mut rows, squares } = shortened(&matrix).unwrap();
    assert!(shift >= 80 - KEPT_ZEROS && squares.iter().all(|it| it.2 > BigInt::zero()));
    rows.iter_mut().flatten().for_each(|entry| *entry <<= shift);
    for (i, j, r) in squares {
        let places = if i == j { vec![(i, i)] } else { vec![(i, i), (i, j), (j, i), (j, j)] };
        places.into_iter().for_each(|(a, b)| rows[a][b] += &r);
    }
    assert_eq!(rows, matrix);
}
