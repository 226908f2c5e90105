//! A statement's facts are the right ones, every case is closed, and every point is a solution.

use super::programs::{root, whole};
use super::proofs::Part::{Multiple, Square};
use super::proofs::*;
use super::{ACCEPTED, Case};
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem, Move, Solution};
use sdpcert_format::semialgebraic::Condition::{Nonnegative, Positive, Zero};
use sdpcert_format::theorem::Theorem;

const MINIMUM: &str = "minimise x; given x >= 1";
const POSITIVE: &str = "x^2 + 1 > 0";

/// Applies a change, and then records the statement's hash anew.
fn but(theorem: Theorem, change: impl FnOnce(&mut InequalityTheorem)) -> Theorem {
    let Theorem::Inequality(mut theorem) = theorem else { panic!("{theorem:?}") };
    change(&mut theorem);
    theorem.problem_sha256 = theorem.statement.sha256();
    Theorem::Inequality(theorem)
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let positive = || holds(POSITIVE, vec![square_plus_one()]);
    let by_cases = |change: fn(&mut Vec<Move>)| { let mut moves = absolute_value(); change(&mut moves); holds("abs(x) >= x", moves) };
    let finding = |text, found| answer(text, InequalityClaim::Holds { found, proofs: vec![vec![square_plus_one()]] });
    // In the first case x = 0 and x > 0; in the second x != 0, so that x² > 0.
    let on_zero = |second| holds("x^2 > 0; given x > 0", vec![split(&[(X, 1)], Zero), close(&[0], &[Multiple(&[-1], ONE, &[2])], 1), second]);
    vec![
        ("squares", positive(), ACCEPTED),
        ("by-cases", by_cases(|_| ()), ACCEPTED),
        ("by-a-zero", on_zero(opposite(2, 1, 1)), ACCEPTED),
        ("reciprocal", holds("1/x > 0; given x > 0", vec![opposite(1, 2, 1)]), ACCEPTED),
        ("unequal-squared", holds("x^2 > 0; given x != 0", vec![close(&[0], &[Square(&[1], ONE, &[1])], 1)]), ACCEPTED),
        ("constant", holds("sqrt(2) > 1", vec![root_2_exceeds_1()]), ACCEPTED),
        ("found", finding("find k; x^2 + k > 0", vec![whole(1)]), ACCEPTED),
        ("counterexample", fails("x^2 > x", point(&[1], 1)), ACCEPTED),
        ("fractional-counterexample", fails("x^2 > x", half()), ACCEPTED),
        ("irrational-counterexample", fails("x^2 != 2", root_2()), ACCEPTED),
        ("negative-divisor", fails("1/x > 0", point(&[-1], 1)), ACCEPTED),
        ("odd-root", fails("cbrt(x) > 0", point(&[-8, -2], 1)), ACCEPTED),
        ("minimum", extremum(MINIMUM, Some(whole(1)), Some((1, 1))), ACCEPTED),
        ("maximum", extremum("maximise x; given x <= 1", Some(whole(1)), Some((1, 1))), ACCEPTED),
        ("loose-minimum", extremum(MINIMUM, Some(whole(1)), Some((3, 2))), ACCEPTED),

        // The statement.
        ("other-hash", match positive() { Theorem::Inequality(t) => Theorem::Inequality(InequalityTheorem { problem_sha256: "0".repeat(64), ..t }), other => other }, "SHA-256"),
        ("variable-not-listed", but(positive(), |t| t.statement.variables.clear()), "variable that is not listed"),
        ("two-of-one-name", but(positive(), |t| t.statement.variables.push("x".into())), "listed twice"),
        ("no-goal", but(positive(), |t| t.statement.goals.clear()), "there is no goal"),
        ("first-root", but(positive(), |t| t.statement.goals[0].right = Expression::Root(Expression::Sum(vec![]).into(), 1)), "index below 2"),
        ("division-by-zero", but(positive(), |t| t.statement.goals[0].right = Expression::Reciprocal(Expression::Sum(vec![]).into())), "always zero"),
        ("root-not-isolated", but(positive(), |t| t.statement.goals[0].right = root(&[1, 0, 1], "-1", "1").into()), "root 1: the interval holds 0 roots"),

        // Identities.
        ("false-identity", holds("x^2 - 1 > 0", vec![square_plus_one()]), "goal 1: move 1: the equation does not hold"),
        ("negative-square", holds("1 - x^2 > 0", vec![close(&[], &[Square(&[1], ONE, &[0]), Square(&[-1], X, &[])], 2)]), "block 2: not shown positive definite"),
        ("weak-fact-as-strict", holds("x > 0; given x >= 0", vec![opposite(0, 1, 1)]), "fact 1 is not strict"),
        ("equation-as-strict", holds("x > 0; given x = 0", vec![opposite(0, 1, 1)]), "fact 1 is not strict"),
        ("unequal-as-positive", holds("x > 0; given x != 0", vec![opposite(0, 1, 2)]), "the equation does not hold"),
        ("unequal-as-a-factor", holds("x >= 0; given x != 0", vec![opposite(1, 0, 1)]), "factor of unknown sign"),
        ("sign-of-a-divisor", holds("1/x > 0", vec![close(&[], &[Square(&[1], ONE, &[1])], 2)]), "the equation does not hold"),
        ("missing-fact", holds(POSITIVE, vec![opposite(1, 0, 2)]), "the case does not have"),
        ("unknown-variable-in-a-square", holds(POSITIVE, vec![close(&[], &[Square(&[1], ONE, &[0]), Square(&[1], R, &[])], 3)]), "in known variables"),
        ("padded-monomial", holds(POSITIVE, vec![close(&[], &[Square(&[1], &[0], &[0]), Square(&[1], X, &[])], 2)]), "no last exponent 0"),
        ("conjugate-constant", holds("-sqrt(2) > 1", vec![root_2_exceeds_1()]), "the equation does not hold"),

        // Cases.
        ("no-move", holds(POSITIVE, vec![]), "a case is left open"),
        ("second-case-open", by_cases(|moves| drop(moves.pop())), "a case is left open"),
        ("move-after-the-end", by_cases(|moves| moves.push(moves[2].clone())), "move 4: every case is closed"),
        ("split-after-the-end", by_cases(|moves| moves.extend(moves.clone())), "move 4: every case is closed"),
        ("fact-of-the-other-case", by_cases(|moves| moves[2] = moves[1].clone()), "move 3: fact 4 is not strict"),
        ("weak-split-as-strict", by_cases(|moves| moves[0] = split(&[(R, 1), (X, 1)], Nonnegative)), "move 2: fact 4 is not strict"),
        ("fact-of-a-closed-case", on_zero(close(&[0], &[Multiple(&[-1], ONE, &[3])], 1)), "move 3: a fact is named"),
        ("unsorted-split", by_cases(|moves| moves[0] = split(&[(X, 1), (R, 1)], Positive)), "nonzero and sorted"),
        ("term-repeated-in-a-split", by_cases(|moves| moves[0] = split(&[(X, 1), (X, 1)], Positive)), "nonzero and sorted"),
        ("second-goal-unproved", holds("x^2 + 1 > 0; x > 0", vec![square_plus_one()]), "there are 1 proofs, not 2"),
        ("second-goal-by-the-first-proof", answer("x^2 + 1 > 0; x^2 > 1", InequalityClaim::Holds { found: vec![], proofs: vec![vec![square_plus_one()]; 2] }), "goal 2: move 1"),
        ("nothing-found", finding("find k; x^2 + k > 0", vec![]), "one value for each unknown"),
        ("unknown-in-a-hypothesis", but(finding("find k; x^2 + k > 0", vec![whole(1)]), |t| t.statement.hypotheses = t.statement.goals.clone()), "an unknown cannot stand"),
        ("unknown-in-a-root", but(finding("find k; x^2 + k > 0", vec![whole(-1)]), |t| t.statement.goals[0].right = Expression::Root(Expression::Variable(1).into(), 2)), "an unknown cannot stand"),
        ("unknown-in-a-divisor", but(finding("find k; x^2 + k > 0", vec![whole(1)]), |t| t.statement.goals[0].right = Expression::Abs(Expression::Reciprocal(Expression::Variable(1).into()).into())), "an unknown cannot stand"),
        ("wrong-value-found", finding("find k; x^2 + k > 0", vec![whole(-1)]), "the equation does not hold"),
        ("found-not-isolated", finding("find k; x^2 + 1 > 0", vec![root(&[1, 0, 1], "-1", "1")]), "holds 0 roots"),

        // Points.
        ("goal-holds-there", fails("x^2 >= x", point(&[1], 1)), "point: goal 1 is true there"),
        ("strict-goal-holds-there", fails("x^2 > x", point(&[2], 1)), "point: goal 1 is true there"),
        ("goal-holds-at-a-fraction", fails("x^2 < x", half()), "point: goal 1 is true there"),
        ("hypothesis-fails-there", fails("x^2 > x; given x = 2", point(&[1], 1)), "point: hypothesis 1 is not true there"),
        ("divisor-vanishes-there", fails("1/x > 0", point(&[0], 1)), "point: goal 1 is not defined there"),
        ("other-goal-undefined-there", fails("x > 0; 1/x > 0", point(&[0], 1)), "point: goal 2 is not defined there"),
        ("negative-square-root", fails("sqrt(x) >= 0", point(&[4, -2], 1)), "point: root 1: it is negative"),
        ("negative-absolute-value", fails("abs(x) >= 0", point(&[2, -2], 1)), "point: root 1: it is negative"),
        ("root-below-its-interval", fails("root(t^2 - 1, 0, 2) > 0", point(&[-1], 0)), "point: root 1: the number is not the one"),
        ("root-above-its-interval", fails("root(t^2 - 1, -2, 0) < 0", point(&[1], 0)), "point: root 1: the number is not the one"),
        ("point-misnamed", fails("x^2 > x", Solution { names: vec![whole(0)], ..point(&[1], 1) }), "variable 1: the number is not the one"),
        ("point-unnamed", fails("x^2 > x", point(&[1], 0)), "there are 0 names, not 1"),
        ("point-too-long", fails("x^2 > x", point(&[1, 1], 1)), "not allowed"),
        ("missing-goal", answer("x^2 > x", InequalityClaim::Fails { goal: 1, point: point(&[1], 1) }), "no answer"),
        ("counterexample-to-an-unknown", fails("find k; x^2 > k", point(&[0, 0], 2)), "no answer"),

        // Extrema.
        ("objective-holds", answer(MINIMUM, InequalityClaim::Holds { found: vec![], proofs: vec![] }), "no answer"),
        ("extremum-of-a-goal", extremum("find x; minimise x; x >= 1", None, Some((1, 1))), "no answer"),
        ("no-bound", extremum(MINIMUM, None, None), "needs a bound"),
        ("minimum-too-high", extremum(MINIMUM, Some(whole(2)), None), "bound: move 1"),
        ("minimum-not-reached", extremum(MINIMUM, None, Some((1, 2))), "point: goal 1 is true there"),
        ("minimum-outside", extremum(MINIMUM, None, Some((0, 0))), "point: hypothesis 1 is not true there"),
        ("maximum-as-a-minimum", extremum("maximise x; given x >= 1", Some(whole(1)), None), "bound: move 1"),
    ]
}
