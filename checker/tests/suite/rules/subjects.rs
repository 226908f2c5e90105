//! The problem is well formed, and is the one that was hashed.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;
use sdpcert_format::certificate::{Certificate, Subject};
use sdpcert_format::problem::{Block, Problem};
use sdpcert_format::sos::SosProblem;

fn problem(change: impl FnOnce(&mut Problem)) -> Certificate {
    degenerate().but(|c| match &mut c.subject {
        Subject::Sdp(problem) => change(problem),
        Subject::Sos(_) => unreachable!(),
    })
}

fn question(change: impl FnOnce(&mut SosProblem)) -> Certificate {
    sos().but(|c| match &mut c.subject {
        Subject::Sos(sos) => change(sos),
        Subject::Sdp(_) => unreachable!(),
    })
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let with_hash = |problem_sha256| Certificate { problem_sha256, ..degenerate() };
    let entry = |position| (position, fraction("1"));
    vec![
        ("unused-block", problem(|p| p.blocks.push(Block::Free(1))), ACCEPTED),
        ("other-hash", with_hash(interior().problem_sha256), "the recorded SHA-256 is not"),
        ("upper-case-hash", with_hash(degenerate().problem_sha256.to_uppercase()), "the recorded SHA-256 is not"),
        ("empty-block", problem(|p| p.blocks.push(Block::Free(0))), "problem: block 4 has no rows"),
        ("missing-block", problem(|p| p.objective.matrix.push(entry(at(3, 0, 0)))), "problem: objective: there is no entry (1, 1) of block 4"),
        ("past-block", problem(|p| p.objective.matrix.push(entry(at(0, 0, 3)))), "there is no entry (1, 4) of block 1"),
        ("past-scalars", problem(|p| p.objective.matrix.push(entry(at(1, 2, 2)))), "there is no entry (3, 3) of block 2"),
        ("lower-triangle", problem(|p| p.objective.matrix.push(entry(at(0, 1, 0)))), "there is no entry (2, 1) of block 1"),
        ("off-diagonal-scalar", problem(|p| p.objective.matrix.push(entry(at(1, 0, 1)))), "there is no entry (1, 2) of block 2"),
        ("repeated-entry", problem(|p| p.objective.matrix = vec![entry(at(0, 0, 0)); 2]), "entry (1, 1) of block 1 is repeated"),
        ("unordered-entries", problem(|p| p.constraints[2].matrix.reverse()), "problem: constraint 3: entry (2, 2) of block 2 is repeated or out of order"),
        ("stored-zero", problem(|p| p.objective.matrix.push((at(0, 0, 0), fraction("0")))), "is listed, but zero"),
        ("zero-multiplier", question(|s| s.multiplier.clear()), "the multiplier is zero"),
        ("missing-exponent", question(|s| s.polynomial[0].0.clear()), "an exponent for each variable"),
        ("unordered-terms", question(|s| s.polynomial.reverse()), "sorted"),
        ("escape-in-name", question(|s| s.variables[0] = "x\u{1b}[2J".into()), "cannot be the name of a variable"),
        ("two-of-one-name", sos().about("variables x, y; x^2 - 2*x + 1").but(|c| if let Subject::Sos(s) = &mut c.subject { s.variables[1] = "x".into() }), "listed twice"),
        // Without the monomial x, which no term of x^4 + x^3 + 1 is the square of, this step would refute it.
        ("incomplete-basis", not_sos().about("x^4 + x^3 + 1").but(|c| c.steps[0].direction = multipliers(&[(3, &[-1])])).but(|c| c.steps[0].witnesses[0] = witness(&[], &[])), "step 1: block 1: row 2 of the matrix times the kernel"),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
