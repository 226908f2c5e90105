//! A reducing step is PSD on the current face, and has the right product.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;
use sdpcert_format::certificate::Direction;
use sdpcert_format::problem::Side;

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let refute = |text, y| claiming(infeasible(Side::Matrix), text).with_step(multipliers(y), vec![]);
    let refute_lmi = |text, s| claiming(infeasible(Side::Lmi), text).with_step(Direction::Matrix(values(1, s)), vec![]);
    let empty = || vec![witness(&[], &[])];
    let no_face = claiming(infeasible(Side::Matrix), "psd X 1; X[1,1] = 0; X[1,1] = 1").with_step(multipliers(&[(0, &[1])]), vec![witness(&[0], &[])]);
    vec![
        ("zero-is-one", refute("free u 1; 0 = 1", &[(0, &[-1])]), ACCEPTED),
        ("free-blocks-cancel", refute("free u 1; u[1] = 0; 1/2*u[1] = 1", &[(0, &[1]), (1, &[-2])]), ACCEPTED),
        ("on-an-empty-face", no_face.clone().with_step(multipliers(&[(1, &[-1])]), empty()), ACCEPTED),
        ("idle", degenerate().with_step(multipliers(&[]), empty()), ACCEPTED),
        ("lmi-any-free-entry", refute_lmi("free u 1; maximise -u[1]", &[(at(0, 0, 0), &[-1])]), ACCEPTED),
        ("pivot-on-an-empty-face", no_face.with_step(multipliers(&[(1, &[-1])]), vec![witness(&[0], &[])]), "step 2: block 1: the pivots are not rising indices of a matrix with 0 rows"),
        ("none", weakly_infeasible().but(|c| c.steps.clear()), "the claim needs a step"),
        ("psd-only-on-a-smaller-face", weakly_infeasible().but(|c| drop(c.steps.remove(0))), "step 1: block 1: row 1 of the matrix times the kernel"),
        ("out-of-order", degenerate().but(|c| c.steps.reverse()), "step 1: block 1: row 1 of the matrix times the kernel"),
        ("scalar-still-in-the-face", degenerate().about(&DEGENERATE.replace("5*s[1]", "5*s[2]").replace("= 0\n    X[1,1] + s", "= -5/2\n    X[1,1] + s")), "step 2: block 2: scalar 2 is negative"),
        ("conjugate-face", irrational_face().but(|c| c.steps[0].witnesses[1].kernel.entries[0].1 = poly(&[0, 1])), "step 1: block 2: row 1 of the matrix times the kernel"),
        ("negative-definite", strongly_infeasible().about("psd X 2; -X[1,1] = -1"), "step 1: block 1: not shown positive definite"),
        ("free-not-zero", refute("free u 1; u[1] = -1", &[(0, &[1])]), "step 1: block 1: entry 1 must be zero"),
        ("missing-witness", weakly_infeasible().but(|c| c.steps[1].witnesses.clear()), "step 2: there are 0 witnesses, not 1"),
        ("missing-constraint", refute("free u 1; 0 = 1", &[(1, &[-1])]), "step 1: listed value 1 has an index that is not allowed"),
        ("positive-product", weakly_infeasible().about("psd X 2; X[1,1] = 1e-60; X[1,2] = 1"), "step 1: the product of S with the feasible points is not zero"),
        ("early-contradiction", weakly_infeasible().about("psd X 2; X[1,1] = -1; X[1,2] = 1"), "step 1: the product of S with the feasible points is not zero"),
        ("last-product-zero", weakly_infeasible().about("psd X 2; X[1,1] = 0; X[1,2] = 0"), "step 2: the last step is no contradiction"),
        ("last-product-positive", strongly_infeasible().about("psd X 2; X[1,1] = 1"), "step 1: the last step is no contradiction"),
        ("product-sign-through-q0", refute("free u 1; 0 = 1", &[(0, &[-1])]).but(|c| c.rur.q0 = poly(&[-1])), "step 1: the last step is no contradiction"),
        ("matrix-step-for-lmi", weakly_infeasible().but(|c| c.claim = infeasible(Side::Lmi)), "step 1: the direction is not of the kind that the lmi side takes"),
        ("lmi-step-for-matrix", lmi_infeasible().but(|c| c.claim = infeasible(Side::Matrix)), "step 1: the direction is not of the kind that the matrix side takes"),
        ("lmi-not-orthogonal", lmi_infeasible().about("psd X 2; maximise -2*X[1,2]; X[1,1] = 0; X[2,2] = 0"), "step 1: constraint 2: S is not orthogonal"),
        ("lmi-positive-product", lmi_infeasible().about("psd X 2; maximise -2*X[1,2] - X[2,2]; X[1,1] = 0"), "step 1: the product of S"),
        ("lmi-last-product-positive", refute_lmi("nonnegative s 1; maximise -s[1]", &[(at(0, 0, 0), &[1])]), "step 1: the last step is no contradiction"),
        ("lmi-negative-scalar", refute_lmi("nonnegative s 1; maximise -s[1]", &[(at(0, 0, 0), &[-1])]), "step 1: block 1: scalar 1 is negative"),
        ("lmi-off-diagonal-scalar", refute_lmi("nonnegative s 2", &[(at(0, 0, 1), &[1])]), "step 1: listed value 1 has an index that is not allowed"),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
