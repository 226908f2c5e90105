//! A witness shows that its matrix is positive semidefinite, and of what rank.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;
use sdpcert_format::certificate::Witness;

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let ones: &[&[i64]] = &[&[1, 1], &[1]];
    let minus_one = || witness(&[0], &[((0, 1), &[-1])]);
    let changed = |mut witness: Witness, change: fn(&mut Witness)| { change(&mut witness); witness };
    let plain = |size| witness(&Vec::from_iter(0..size), &[]);
    let huge = i64::MIN;
    vec![
        ("rank-zero", matrix(&[&[0, 0], &[0]], witness(&[], &[])), ACCEPTED),
        ("rank-one", matrix(ones, minus_one()), ACCEPTED),
        ("later-pivot", matrix(&[&[1, 2], &[4]], changed(witness(&[1], &[((1, 0), &[-1])]), |w| w.kernel.denominator = 2.into())), ACCEPTED),
        ("negative-exponents", matrix(&[&[1024, 2048], &[5120]], definite(&[-1, -2], &[&[15], &[17, 2]])), ACCEPTED),
        ("short-rows", matrix(&[&[5, 0, 0], &[5, 6], &[11]], definite(&[0, 0, 0], &[&[2], &[2], &[3, 1]])), ACCEPTED),
        ("long-factor", matrix(&[&[1, 0, 0], &[1, 0], &[1]], definite(&[65, 65, 65], &[&[huge], &[huge, huge], &[huge, huge, huge]])), ACCEPTED),
        ("long-factor-that-is-needed", matrix(&[&[1, 2], &[5]], changed(definite(&[74, 73], &[&[15], &[17, 2]]), |w| w.factor.iter_mut().flatten().for_each(|entry| *entry <<= 70))), ACCEPTED),
        ("repeated-pivot", matrix(&[&[1, 0], &[-1]], witness(&[0, 0], &[])), "block 1: the pivots are not rising indices"),
        ("unordered-pivots", matrix(&[&[1, 0], &[1]], witness(&[1, 0], &[])), "block 1: the pivots are not rising indices"),
        ("pivot-past-block", matrix(&[&[1, 0], &[0]], witness(&[0, 2], &[])), "block 1: the pivots are not rising indices of a matrix with 2 rows"),
        ("missing-pivot", matrix(&[&[1, 0], &[-1]], witness(&[0], &[])), "block 1: row 2 of the matrix times the kernel is not zero"),
        ("zero-diagonal", matrix(&[&[0, 1], &[0]], witness(&[], &[])), "block 1: row 1 of the matrix times the kernel is not zero"),
        ("wrong-kernel", matrix(ones, witness(&[0], &[((0, 1), &[1])])), "block 1: row 1 of the matrix times the kernel is not zero"),
        ("negative-schur-complement", matrix(&[&[1, 2], &[3]], witness(&[0], &[((0, 1), &[-2])])), "block 1: row 2 of the matrix times the kernel is not zero"),
        ("kernel-cancels-itself", matrix(&[&[1, 0], &[-1]], witness(&[0], &[((1, 1), &[-1])])), "block 1: kernel: listed value 1 has an index that is not allowed"),
        ("kernel-in-pivot-column", matrix(ones, witness(&[0], &[((0, 0), &[-1])])), "block 1: kernel: listed value 1 has an index that is not allowed"),
        ("kernel-past-block", matrix(ones, witness(&[0], &[((0, 1), &[-1]), ((0, 2), &[1])])), "block 1: kernel: listed value 2 has an index that is not allowed"),
        ("kernel-denominator", matrix(ones, changed(minus_one(), |w| w.kernel.denominator = 0.into())), "block 1: kernel: the denominator is not positive"),
        ("missing-exponent", matrix(ones, changed(minus_one(), |w| w.exponents.clear())), "block 1: there are 0 exponents, not 1"),
        ("missing-factor-row", matrix(ones, changed(minus_one(), |w| w.factor.clear())), "block 1: there are 0 rows of the factor, not 1"),
        ("factor-past-diagonal", matrix(&[&[9, 0], &[9]], definite(&[0, 0], &[&[1], &[1, 1, 1]])), "block 1: row 2 of the factor reaches past the diagonal"),
        ("negative-diagonal", matrix(&[&[0, 0], &[-1]], witness(&[1], &[])), "no diagonal dominance in row 2"),
        ("zero-pivot", matrix(&[&[1, 0], &[0]], plain(2)), "no diagonal dominance in row 2"),
        ("singular-and-weakly-dominant", matrix(ones, plain(2)), "no diagonal dominance in row 1"),
        ("exact-factor", matrix(ones, definite(&[0, 0], &[&[1], &[1, 0]])), "no diagonal dominance in row 1"),
        ("indefinite-first-row", matrix(&[&[1, -3], &[4]], plain(2)), "no diagonal dominance in row 1"),
        ("indefinite-last-row", matrix(&[&[4, 3], &[1]], plain(2)), "no diagonal dominance in row 2"),
        ("entries-that-cancel", matrix(&[&[3, 2, -2], &[3, 0], &[3]], plain(3)), "no diagonal dominance in row 1"),
        ("entry-left-of-the-factor", matrix(&[&[2, 0, 3], &[2, 0], &[2]], definite(&[0, 0, 0], &[&[1], &[1], &[1]])), "no diagonal dominance in row 1"),
        ("factor-where-no-entry-is", matrix(&[&[2, 0], &[9]], definite(&[0, 0], &[&[1], &[2, 0]])), "no diagonal dominance in row 1"),
        ("factor-that-would-overflow", matrix(&[&[1, 0, 0], &[1, 0], &[-1]], definite(&[65, 65, 0], &[&[], &[], &[huge, huge, huge]])), "no diagonal dominance in row 3"),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
