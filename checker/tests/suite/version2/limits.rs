//! Short certificates that ask for much are refused, and deep proofs need no deep stack.

use super::programs::{but, irrational, root};
use super::proofs::*;
use num_rational::BigRational;
use sdpcert_check::verify;
use sdpcert_format::expression::{Algebraic, Expression, MAX_DEPTH};
use sdpcert_format::inequality::{InequalityTheorem, Move};
use sdpcert_format::model::MAX_PARTS;
use sdpcert_format::semialgebraic::Condition;
use sdpcert_format::theorem::Theorem;

/// The proof that `x^2 + 1 > 0`, with another right side.
fn with_right_side(right: Expression) -> Theorem {
    let Theorem::Inequality(mut theorem) = holds("x^2 + 1 > 0", vec![square_plus_one()]) else {
        panic!()
    };
    theorem.statement.goals[0].right = right;
    Theorem::Inequality(InequalityTheorem { problem_sha256: theorem.statement.sha256(), ..theorem })
}

fn nested(
    depth: usize,
    wrap: impl Fn(Box<Expression>) -> Expression,
    inner: Expression,
) -> Expression {
    (1..depth).fold(inner, |inner, _| wrap(inner.into()))
}

#[track_caller]
fn assert_past_limit(theorem: &Theorem, words: &str) {
    let rejection = verify(theorem).unwrap_err();
    assert!(rejection.is_past_limit() && rejection.to_string().contains(words), "{rejection}");
}

#[test]
fn the_depth_of_an_expression_is_limited_in_files_and_in_memory() {
    let zero =
        |depth| with_right_side(nested(depth, Expression::Negation, Expression::Sum(vec![])));
    assert!(verify(&Theorem::decode(&zero(MAX_DEPTH).to_binary()).unwrap()).is_ok());
    assert_past_limit(&zero(MAX_DEPTH + 1), "the depth of an expression");
    let error = Theorem::decode(&zero(MAX_DEPTH + 1).to_binary()).unwrap_err();
    assert!(error.to_string().contains("the depth of an expression"), "{error}");
}

#[test]
fn towers_of_powers_and_roots_are_refused() {
    let (x, three) = (Expression::Variable(0), Expression::Number(crate::support::fraction("3")));
    let power = |e| Expression::Power(e, 1000);
    assert_past_limit(&with_right_side(nested(9, power, x.clone())), "the degree");
    assert_past_limit(&with_right_side(nested(9, power, three)), "the size of the expansion");
    let roots = (2..300).map(|k| Expression::Root(x.clone().into(), k));
    assert_past_limit(
        &with_right_side(Expression::Sum(roots.collect())),
        "the number of variables",
    );
    let parts =
        but(irrational(), |t| t.model.parts = vec![t.model.parts[0].clone(); MAX_PARTS + 1]);
    assert_past_limit(&parts, "the number of irrational parts");
}

#[test]
fn an_expression_built_in_memory_is_validated() {
    let unreduced = BigRational::new_raw(2.into(), 4.into());
    let Algebraic::Isolated(mut root) = root(&[-2, 0, 1], "1", "2") else { panic!() };
    root.interval.lower = unreduced.clone();
    for (expression, words) in [
        (Expression::Number(unreduced), "lowest terms"),
        (Expression::Isolated(root), "lowest terms"),
        (Expression::Power(Expression::Variable(0).into(), 1001), "the degree exceeds"),
        (Expression::Root(Expression::Variable(0).into(), 1001), "the degree exceeds"),
    ] {
        let cause = expression.validate(1).unwrap_err().to_string();
        assert!(cause.contains(words), "{cause}");
    }
}

#[test]
fn a_file_cannot_take_much_more_memory_than_its_size() {
    let chain = nested(MAX_DEPTH - 1, Expression::Negation, Expression::Sum(vec![]));
    let greedy = with_right_side(Expression::Sum(vec![chain; 4000])).to_binary();
    assert!(greedy.len() < 1 << 20);
    assert!(
        Theorem::decode(&greedy).unwrap_err().to_string().contains("more memory than the limit")
    );
}

#[test]
fn a_tree_of_cases_may_be_deep() {
    const DEPTH: usize = 20_000;
    let splits = vec![split(&[(X, 1)], Condition::Positive); DEPTH];
    let moves: Vec<Move> = splits.into_iter().chain(vec![square_plus_one(); DEPTH + 1]).collect();
    assert!(verify(&holds("x^2 + 1 > 0", moves)).is_ok());
}
