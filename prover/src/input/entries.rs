//! Between a problem's symmetric matrices `A` and the linear forms `<A, X>` that they stand for.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use sdpcert_format::problem::{Entries, Position};
use std::collections::BTreeMap;

/// The place of an entry, from either triangle.
pub fn position(block: usize, row: usize, column: usize) -> Position {
    Position { block, row: row.min(column), column: row.max(column) }
}

/// The matrix of a form, whose terms may come in any order and more than once.
pub fn matrix_of(form: impl IntoIterator<Item = (Position, BigRational)>) -> Entries {
    let mut sums = BTreeMap::<Position, BigRational>::new();
    for (at, coefficient) in form {
        let value = if at.row == at.column { coefficient } else { half(coefficient) };
        sums.entry(at).and_modify(|sum| *sum += &value).or_insert(value);
    }
    sums.into_iter().filter(|(_, value)| !value.is_zero()).collect()
}

/// It needs no greatest common divisor, which would take a quarter of the time for a large file.
fn half(value: BigRational) -> BigRational {
    match value.into_raw() {
        (odd, denominator) if odd.bit(0) => BigRational::new_raw(odd, denominator << 1),
        (even, denominator) => BigRational::new_raw(even >> 1, denominator),
    }
}

/// The terms of a matrix's form, on the upper triangle of `X`.
pub fn form_of(matrix: &Entries) -> impl Iterator<Item = (Position, BigRational)> {
    matrix.iter().map(|(at, value)| (*at, value * copies(*at)))
}

/// How often an entry occurs in its symmetric matrix.
pub fn copies(at: Position) -> BigInt {
    BigInt::from(if at.row == at.column { 1 } else { 2 })
}
