//! The RUR defines one real number, and a denominator that does not vanish there.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let over = |q: &[i64], q0: &[i64], lower, upper| sqrt2().but(|c| c.rur = rur(q, q0, lower, upper));
    let rational = |q: &[i64], lower, upper| interior().but(|c| c.rur = rur(q, &[1], lower, upper));
    vec![
        ("not-monic", over(&[-6, 0, 3], &[1], "0", "100"), ACCEPTED),
        ("negative-lead", over(&[6, 0, -3], &[1], "-1", "3/2"), ACCEPTED),
        ("reducible", over(&[6, -4, -3, 2], &[1], "1", "10/7"), ACCEPTED),
        ("negative-q0", sqrt2().expanded_by(&[1, -1]), ACCEPTED),
        ("long-numerators", sqrt2().expanded_by(&[1, 2, 3, -4]).but(|c| c.rur.q = poly(&[6, 0, -3])), ACCEPTED),
        ("deep-negative-q0", irrational_face().expanded_by(&[1, -1]).but(|c| c.rur.q = poly(&[6, -4, -3, 2])).but(|c| c.rur.interval = interval("1", "10/7")), ACCEPTED),
        ("rational-alpha", degenerate().expanded_by(&[0, 1]).but(|c| (c.rur.q, c.rur.interval) = (poly(&[2, 3]), interval("-1", "0"))), ACCEPTED),
        ("q-zero", rational(&[], "-1", "1"), "RUR: the polynomial is constant"),
        ("q-constant", rational(&[1], "-1", "1"), "RUR: the polynomial is constant"),
        ("q-trailing-zero", rational(&[0, 1, 0], "-1", "1"), "RUR: a polynomial ends with a zero"),
        ("double-root", rational(&[0, 0, 1], "-1", "1"), "RUR: the polynomial has a repeated root"),
        ("double-root-elsewhere", rational(&[0, 4, -4, 1], "-1", "1"), "RUR: the polynomial has a repeated root"),
        ("root-at-lower-end", rational(&[0, 1], "0", "1"), "RUR: an end of the interval is a root"),
        ("root-at-upper-end", rational(&[-1, 2], "0", "1/2"), "RUR: an end of the interval is a root"),
        ("point-interval", rational(&[0, 1], "1/2", "1/2"), "RUR: the interval is empty"),
        ("reversed-interval", rational(&[0, 1], "1", "-1"), "RUR: the interval is empty"),
        ("no-root", over(&[-2, 0, 1], &[1], "3/2", "2"), "RUR: the interval holds 0 roots"),
        ("no-real-root", rational(&[1, 0, 1], "-9", "9"), "RUR: the interval holds 0 roots"),
        ("two-roots", over(&[-2, 0, 1], &[1], "-2", "2"), "RUR: the interval holds 2 roots"),
        ("three-roots", rational(&[0, -2, 0, 1], "-2", "2"), "RUR: the interval holds 3 roots"),
        ("conjugate-root", over(&[-2, 0, 1], &[1], "-2", "-1"), "value: the number is not the one that is named"),
        ("q0-zero", over(&[-2, 0, 1], &[], "1", "2"), "RUR: q0 vanishes at the root"),
        ("q0-trailing-zero", over(&[-2, 0, 1], &[1, 0], "1", "2"), "RUR: a polynomial ends with a zero"),
        ("q0-is-q", sqrt2().expanded_by(&[-2, 0, 1]), "RUR: q0 vanishes at the root"),
        ("q0-is-a-factor", over(&[6, -4, -3, 2], &[1], "1", "10/7").expanded_by(&[-2, 0, 1]), "RUR: q0 vanishes at the root"),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
