//! Products of matrices of long integers, on the kernel for doubles (Ozaki's scheme).
//!
//! Each entry is cut into slices so short that doubles multiply and add them exactly.

use super::radix::{assemble, digit, longest};
use crate::numeric::Matrix;
use malachite::Integer;
use std::ops::Range;

/// The bits below the result's unit that are computed, so that the omitted ones do not show.
const GUARD_BITS: u64 = 8;

/// `a · bᵀ / 2^shift`, to within two units.
pub fn shifted_product(a: &Matrix<Integer>, b: &Matrix<Integer>, shift: u64) -> Matrix<Integer> {
    let (rows, columns, terms) = (a.rows(), b.rows(), a.columns());
    let growth = u64::from(terms.next_power_of_two().ilog2());
    let width = (u64::from(f64::MANTISSA_DIGITS) - growth) / 2;
    let (left, right) = (slices(a, width), slices(b, width));
    let pairs = u64::from(left.len().min(right.len()).next_power_of_two().ilog2());
    // Products of slices whose places add up to less than this are omitted.
    let lowest = (shift.saturating_sub(growth + pairs + GUARD_BITS) / width).saturating_sub(1);
    // The entries in base `2^width`, from that place on, with digits that may be too large.
    let mut digits: Vec<Vec<i64>> = Vec::new();
    for (p, a) in &left {
        for (q, b) in right.iter().filter(|(q, _)| p + q >= lowest) {
            let place = (p + q - lowest) as usize;
            digits.resize_with(digits.len().max(place + 2), || vec![0; rows * columns]);
            let (low, high) = digits[place..].split_at_mut(1);
            let product = a.times(b);
            for ((low, high), &entry) in low[0].iter_mut().zip(&mut high[0]).zip(product.entries())
            {
                *low += entry as i64 & ((1 << width) - 1);
                *high += entry as i64 >> width;
            }
        }
    }
    Matrix::from_fn(rows, columns, |i, j| {
        assemble(digits.iter().map(|digits| digits[i * columns + j]), width)
            >> (shift - lowest * width)
    })
}

/// The places of the slices of so many bits that are not zero.
pub fn places(matrix: &Matrix<Integer>, width: u64) -> Range<u64> {
    let zeros = matrix.entries().iter().filter_map(Integer::trailing_zeros).min().unwrap_or(0);
    zeros / width..longest(matrix.entries()).div_ceil(width)
}

/// Those slices, each with its place. They have the entries' signs.
fn slices(matrix: &Matrix<Integer>, width: u64) -> Vec<(u64, Matrix<f64>)> {
    let slice = |place: u64| (place, matrix.map(|value| digit(value, place, width)));
    places(matrix, width).map(slice).collect()
}
