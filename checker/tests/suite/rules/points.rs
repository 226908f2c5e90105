//! A point is well formed, meets its equations, and has scalars of the right sign.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;
use sdpcert_format::certificate::Certificate;
use sdpcert_format::problem::Side;

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let x = |change: fn(&mut Certificate)| degenerate().but(change);
    let y = |change: fn(&mut Certificate)| lmi_feasible().but(change);
    let scalars = |text, rank, entries| claiming(feasible(Side::Matrix, rank, false), text).with_x(values(1, entries), vec![]);
    // At the root 0 of t² - t, the number t is zero, but it is not zero modulo q.
    let reducible = |c: &mut Certificate| c.rur = rur(&[0, -1, 1], &[1], "-1/2", "1/2");
    vec![
        ("nothing-at-all", scalars("nonnegative s 1; 0 = 0", 0, &[]), ACCEPTED),
        ("mixed-denominators", scalars("free u 3; 1/4*u[1] + 1/6*u[2] + 1/9*u[3] = 3/2", 0, &[(at(0, 0, 0), &[2]), (at(0, 1, 1), &[4]), (at(0, 2, 2), &[3])]), ACCEPTED),
        ("scalar-zero-at-alpha", scalars("nonnegative s 1", 0, &[(at(0, 0, 0), &[0, -1])]).but(reducible), ACCEPTED),
        ("residue-zero-only-at-alpha", scalars("nonnegative s 1; s[1] = 0", 0, &[(at(0, 0, 0), &[0, 1])]).but(reducible), "X: constraint 1: the equation does not hold"),
        ("zero-is-one", scalars("nonnegative s 1; 0 = 1", 0, &[]), "X: constraint 1: the equation does not hold"),
        ("first-equation", interior().about("psd X 2; X[1,1] = 2; X[1,2] = 2; X[2,2] = 5"), "X: constraint 1: the equation does not hold"),
        ("off-diagonal-counted-once", interior().about("psd X 2; X[1,1] = 1; X[1,2] = 1; X[2,2] = 5"), "X: constraint 2: the equation does not hold"),
        ("last-equation", interior().about("psd X 2; X[1,1] = 1; X[1,2] = 2; X[2,2] = 5 + 1e-60"), "X: constraint 3: the equation does not hold"),
        ("recorded-residue", x(|c| c.x().residues[1] = poly(&[1])), "X: constraint 2: the recorded residue is not zero"),
        ("missing-residue", x(|c| c.x().residues.truncate(2)), "X: there are 2 residues, not 3"),
        ("extra-residue", x(|c| c.x().residues.push(vec![])), "X: there are 4 residues, not 3"),
        ("zero-denominator", x(|c| c.x().values.denominator = 0.into()), "X: the denominator is not positive"),
        ("negative-denominator", scalars("nonnegative s 1; s[1] = -1", 1, &[(at(0, 0, 0), &[1])]).but(|c| c.x().values.denominator = (-1).into()), "X: the denominator is not positive"),
        ("repeated-entry", scalars("nonnegative s 1", 1, &[(at(0, 0, 0), &[1]), (at(0, 0, 0), &[-2])]), "X: listed value 2 has an index that is repeated"),
        ("unordered-entries", x(|c| c.x().values.entries.swap(0, 1)), "X: listed value 2 has an index that is repeated or out of order"),
        ("off-diagonal-scalar", scalars("nonnegative s 2", 1, &[(at(0, 0, 1), &[1])]), "X: listed value 1 has an index that is not allowed"),
        ("missing-block", scalars("nonnegative s 2", 0, &[(at(1, 0, 0), &[1])]), "X: listed value 1 has an index that is not allowed"),
        ("lower-triangle", x(|c| c.x().values.entries[1].0 = at(0, 1, 0)), "X: listed value 2 has an index that is not allowed"),
        ("stored-zero", scalars("nonnegative s 1", 0, &[(at(0, 0, 0), &[])]), "X: listed value 1 is the zero polynomial"),
        ("trailing-zero", scalars("nonnegative s 1", 1, &[(at(0, 0, 0), &[1, 0])]), "X: a polynomial ends with a zero"),
        ("negative-scalar", scalars("free u 1; nonnegative s 2", 1, &[(at(1, 0, 0), &[1]), (at(1, 1, 1), &[-1])]), "X: block 2: scalar 2 is negative"),
        ("negative-through-q0", scalars("nonnegative s 1", 1, &[(at(0, 0, 0), &[1])]).but(|c| c.rur.q0 = poly(&[-1])), "X: block 1: scalar 1 is negative"),
        ("missing-witness", x(|c| c.x().witnesses.clear()), "X: there are 0 witnesses, not 1"),
        ("extra-witness", x(|c| c.x().witnesses.push(witness(&[], &[]))), "X: there are 2 witnesses, not 1"),
        ("lmi-zero-point", claiming(feasible(Side::Lmi, 1, true), "nonnegative s 1; maximise -s[1]").with_y(values(1, &[]), vec![]), ACCEPTED),
        ("lmi-missing-constraint", y(|c| c.y().values.entries.push((2, poly(&[1])))), "y: listed value 2 has an index that is not allowed"),
        ("lmi-free-not-zero", y(|c| c.y().values = values(1, &[(1, &[2])])), "y: block 3: entry 1 must be zero"),
        ("lmi-not-psd", y(|c| c.y().values = values(9, &[(0, &[1]), (1, &[9])])), "y: block 1: row 1 of the matrix times the kernel"),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
