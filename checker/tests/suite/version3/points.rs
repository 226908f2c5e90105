//! A counterexample makes each hypothesis true and its goal false, in the logic of three values.

use super::proofs::{answer, atom, numbers, statement};
use crate::rules::ACCEPTED;
use crate::version2::Case;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Answer, Solution};
use sdpcert_kernel::question::Formula::{And, Iff, Implies, Not, Or};
use sdpcert_kernel::question::{Algebraic, Comparison, Expression, Formula, Relation, Statement};

/// The first goal fails at `x` and `y`, after which come the values of roots.
fn at(statement: Statement, values: &[i64], roots: &[usize]) -> Theorem {
    let names = values[..2]
        .iter()
        .map(|&value| Algebraic::Rational(num_bigint::BigInt::from(value).into()));
    let point = Solution { numbers: numbers(values, roots), names: names.collect() };
    answer(statement, Answer::Fails { goal: 0, point })
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    // At the origin these are true, false and undefined.
    let [yes, no, neither] = ["x = 0", "x > 0", "1/x > 0"].map(|text| move || atom(text));
    let goal = |goal: Formula| at(statement(&[], &[goal]), &[0, 0], &[]);
    let given = |hypothesis: Formula| at(statement(&[hypothesis], &[Or(vec![])]), &[0, 0], &[]);
    let extreme = |of: fn(Vec<Expression>) -> Expression| {
        let [x, y] = [0, 1].map(Expression::Variable);
        at(statement(&[], &[Formula::Comparison(Comparison { left: of(vec![x.clone(), y]), relation: Relation::Equal, right: x })]), &[1, 2], &[])
    };
    let half = |integers| {
        let Theorem::Derived(mut theorem) = at(Statement { integers, ..statement(&[], &[no()]) }, &[-1, 0], &[]) else { panic!() };
        let Answer::Fails { point, .. } = &mut theorem.answer else { panic!() };
        (point.numbers.values.denominator, point.names[0]) = (2.into(), Algebraic::Rational(crate::support::fraction("-1/2")));
        Theorem::Derived(theorem)
    };
    let (undefined, is_true, not_true) = ("goal 1 is not defined there", "goal 1 is true there", "hypothesis 1 is not true there");
    vec![
        ("false", goal(Or(vec![])), ACCEPTED),
        ("false-beside-undefined", goal(And(vec![neither(), no()])), ACCEPTED),
        ("true-beside-undefined", given(Or(vec![yes(), neither()])), ACCEPTED),
        ("false-implies-undefined", given(Implies([no(), neither()].into())), ACCEPTED),
        ("true-implies-false", goal(Implies([yes(), no()].into())), ACCEPTED),
        ("true-iff-false", goal(Iff([yes(), no()].into())), ACCEPTED),
        ("not-true", goal(Not(yes().into())), ACCEPTED),
        ("maximum", extreme(Expression::Max), ACCEPTED),
        ("integer", half(vec![1]), ACCEPTED),
        ("root-in-a-branch-not-taken", at(statement(&[Or(vec![atom("sqrt(x) > 1"), atom("sqrt(y) = 2")])], &[no()]), &[-1, 4, 2], &[0, 2]), ACCEPTED),

        ("true", goal(And(vec![])), is_true),
        ("undefined-or-false", goal(Or(vec![neither(), no()])), undefined),
        ("undefined-and-true", given(And(vec![yes(), neither()])), not_true),
        ("not-undefined", given(Not(neither().into())), not_true),
        ("undefined-implies-false", given(Implies([neither(), no()].into())), not_true),
        ("false-implies-false", goal(Implies([no(), no()].into())), is_true),
        ("false-iff-false", goal(Iff([no(), no()].into())), is_true),
        ("undefined-iff-true", goal(Iff([neither(), yes()].into())), undefined),
        ("minimum", extreme(Expression::Min), is_true),
        ("half-as-an-integer", half(vec![0]), "variable 1 is not named as an integer"),
        ("root-without-a-value", at(statement(&[], &[atom("sqrt(x) > 2")]), &[4, 0], &[]), "root 1: it has no value"),
        ("value-without-a-root", at(statement(&[], &[no()]), &[0, 0, 5], &[2]), "there are 1 roots, not 0"),
    ]
}

#[test]
fn the_sentence_says_where_terms_must_be_defined() {
    use sdpcert_format::print::proviso;
    let Formula::Comparison(mut by_zero) = atom("x > 1") else { panic!() };
    by_zero.left =
        Expression::Reciprocal(Expression::Number(num_bigint::BigInt::ZERO.into()).into());
    assert!(
        proviso(&statement(&[], &[Formula::Comparison(by_zero)])).contains("all these expressions")
    );
    assert!(
        proviso(&statement(&[Or(vec![atom("x = 0"), atom("1/x > 0")])], &[]))
            .contains("connective")
    );
    assert_eq!(proviso(&statement(&[], &[Or(vec![atom("x/2 > 0"), atom("x < 1")])])), "");
}
