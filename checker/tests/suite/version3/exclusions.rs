//! No values exist, no better ones, or no bound: for each, a goal is false at a point that depends on them.

use super::proofs::{Draft, answer, atom, statement};
use crate::rules::ACCEPTED;
use crate::version2::Case;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Answer, Derivation, Exclusion};
use sdpcert_kernel::question::Expression::{Negation, Number, Reciprocal, Variable};
use sdpcert_kernel::question::{Algebraic, Expression, Sense, Statement};

/// Propagates some clauses of a statement, and then readings that give one fact `0 > 0`, or two opposite ones.
fn derivation(clauses: &[&[&str]], readings: &[[&str; 2]]) -> Derivation {
    let draft = Draft::new(Statement::default(), Vec::new());
    let draft = clauses.iter().fold(draft, |draft, clause| draft.given(clause));
    let draft = readings.iter().fold(draft, |draft, &clause| draft.read(clause, &[]));
    let draft = draft.identity(&["0 <= 0"], &[0], &[]);
    let premises = Vec::from_iter(0..=clauses.len() + readings.len());
    let Theorem::Derived(theorem) = draft.absurd(&premises) else { panic!() };
    let Answer::Holds { derivation, .. } = theorem.answer else { panic!() };
    derivation
}

/// A goal in the variable `x` and the unknown `y`.
fn find(goal: &str) -> Statement {
    let (variables, unknowns) = (vec!["x".into()], vec!["y".into()]);
    Statement { variables, unknowns, ..statement(&[], &[atom(goal)]) }
}

fn whole(n: i64) -> num_rational::BigRational {
    num_bigint::BigInt::from(n).into()
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let none = |statement, points| {
        let derivation = derivation(&[&["F0"], &["!F0", "F1"], &["!F1", "F2"], &["!F2", "T3"], &["!T3", "T4"]], &[["!T4", "0 > 0"]]);
        answer(statement, Answer::Impossible(Exclusion { points, derivation }))
    };
    let at = |term: Expression| vec![vec![term]];
    let unbounded = |statement, points| {
        let derivation = derivation(&[&["F1"], &["!F1", "F2"], &["!F2", "F3"], &["!F3", "T4"], &["!T4", "T5"]], &[["!T5", "0 > 0"]]);
        answer(statement, Answer::Unbounded(Exclusion { points, derivation }))
    };
    let extremum = |sense, integers| Statement { variables: vec!["x".into()], integers, objective: Some((sense, Variable(0))), ..Statement::default() };
    let best = |objective, goal| {
        let clauses: [&[&str]; 9] = [
            &["F0"], &["!F0", "F1"], &["!F1", "T2"], &["!F1", "F3"], &["!T2", "T4"], &["!F3", "F5"], &["!F5", "F6"], &["!F6", "T7"], &["!T7", "T8"],
        ];
        let exclusion = Exclusion { points: at(Number(whole(0))), derivation: derivation(&clauses, &[["!T4", "x > 0"], ["!T8", "x <= 0"]]) };
        let (found, derivation) = (vec![Algebraic::Rational(whole(0))], derivation(&[&["F0"]], &[["!F0", "0 > 0"]]));
        answer(Statement { objective, ..find(goal) }, Answer::Best { found, derivation, exclusion })
    };
    let (no_answer, other_fact, other_part) = ("no answer", "not the one that the rule gives", "no comparison");
    let minus_t = || at(Negation(Variable(0).into()));
    vec![
        ("no-values", none(find("x > y"), at(Variable(0))), ACCEPTED),
        ("best-value", best(Some((Sense::Maximise, Variable(1))), "y <= 0"), ACCEPTED),
        ("unbounded-above", unbounded(extremum(Sense::Maximise, vec![]), at(Variable(0))), ACCEPTED),
        ("unbounded-below-in-integers", unbounded(extremum(Sense::Minimise, vec![0]), minus_t()), ACCEPTED),

        ("no-values-where-the-goal-is-true", none(find("x >= y"), at(Variable(0))), other_fact),
        ("no-values-outside-the-domain", none(Statement { hypotheses: vec![atom("x > 0")], ..find("x > y") }, at(Variable(0))), other_part),
        ("no-values-at-an-undefined-point", none(find("y > y"), at(Reciprocal(Number(whole(0)).into()))), other_part),
        ("no-values-at-a-fraction", none(Statement { integers: vec![0], ..find("x > y") }, at(Variable(0))), "not named as an integer"),
        ("no-values-at-a-short-point", none(find("x > y"), vec![vec![]]), "coordinates"),
        ("no-values-at-an-unlisted-variable", none(find("x > y"), at(Variable(1))), "not listed"),
        ("no-values-without-unknowns", none(statement(&[], &[atom("x > y")]), vec![]), no_answer),
        ("best-in-the-other-sense", best(Some((Sense::Minimise, Variable(1))), "y <= 0"), other_fact),
        ("best-that-fails", best(Some((Sense::Maximise, Variable(1))), "y < 0"), other_fact),
        ("best-without-an-objective", best(None, "y <= 0"), no_answer),
        ("best-of-a-variable", best(Some((Sense::Maximise, Variable(0))), "y <= 0"), "depends on a variable"),
        ("unbounded-on-the-other-side", unbounded(extremum(Sense::Maximise, vec![]), minus_t()), other_fact),
        ("unbounded-without-an-objective", unbounded(statement(&[], &[atom("x > y")]), vec![]), no_answer),
        ("unbounded-with-unknowns", unbounded(Statement { objective: Some((Sense::Maximise, Variable(0))), ..find("x > y") }, at(Variable(0))), no_answer),
    ]
}

#[test]
fn each_copy_of_a_connective_is_paid_for() {
    use sdpcert_kernel::statement::{Wanted, exclusion};
    let goals = vec![sdpcert_kernel::question::Formula::And(Vec::new()); 100];
    let statement = Statement { unknowns: vec!["y".into()], goals, ..Statement::default() };
    let outcome = |points| {
        exclusion(
            &statement,
            Wanted::Any,
            &vec![Vec::new(); points],
            &sdpcert_kernel::budget::Budget::of(1 << 24),
        )
    };
    assert!(outcome(10).is_ok() && outcome(100).unwrap_err().is_past_limit());
}
