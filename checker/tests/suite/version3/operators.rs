//! Hermitian squares and strategies. Most rejected cases would prove something that is true only of numbers.

use super::proofs::numbers;
use crate::rules::ACCEPTED;
use crate::version2::Case;
use num_bigint::BigInt;
use sdpcert_format::derived::OperatorTheorem;
use sdpcert_format::read;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{
    OperatorAnswer, Refutation, Strategy, Values, Witness, WordIdentity, WordSummand, Words,
};
use sdpcert_kernel::question::{Algebraic, Expression, OperatorStatement, Position, Relation};

fn statement(text: &str) -> OperatorStatement {
    read::operators(text.as_bytes(), &[]).unwrap().0.0
}

fn theorem(statement: OperatorStatement, answer: OperatorAnswer) -> Theorem {
    Theorem::Operators(OperatorTheorem::new(statement, answer))
}

fn values<Index>(entries: impl IntoIterator<Item = (Index, i64)>) -> Values<Index> {
    let entries =
        entries.into_iter().filter(|entry| entry.1 != 0).map(|(at, c)| (at, vec![c.into()]));
    Values { denominator: 1.into(), entries: entries.collect() }
}

/// That a diagonal matrix with these entries is PSD.
fn diagonal(entries: &[i64]) -> Witness {
    let pivots = Vec::from_iter((0..entries.len()).filter(|&j| entries[j] != 0));
    let (exponents, factor) = (vec![0; pivots.len()], vec![Vec::new(); pivots.len()]);
    Witness { pivots, kernel: values([]), exponents, factor }
}

/// The letters are written `a`, `b`, `c` and so on, whatever their names. `ab -2b 1` is `ab - 2b + 1`.
fn words(text: &str) -> Words {
    let term = |term: &str| {
        let (factor, letters) = term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
        let factor = factor.parse().unwrap_or(if factor == "-" { -1 } else { 1 });
        (letters.bytes().map(|letter| usize::from(letter - b'a')).collect(), BigInt::from(factor))
    };
    text.split_whitespace().map(term).collect()
}

/// `c v* p v` beside an inequality, or with a right factor, `c v p right` beside an equation.
struct Term(usize, i64, &'static str, Option<&'static str>);

fn square(fact: usize, c: i64, v: &'static str) -> Term {
    Term(fact, c, v, None)
}

fn multiple(fact: usize, c: i64, v: &'static str, right: &'static str) -> Term {
    Term(fact, c, v, Some(right))
}

fn identity(strict: usize, terms: &[Term]) -> WordIdentity {
    let summand = |&Term(fact, _, v, right): &Term| {
        let right = words(right.unwrap_or("1")).remove(0).0;
        WordSummand { fact, basis: vec![words(v)], right }
    };
    WordIdentity {
        strict,
        summands: terms.iter().map(summand).collect(),
        numbers: numbers(&[], &[]),
        coefficients: values(
            terms
                .iter()
                .zip(0..)
                .map(|(term, block)| (Position { block, row: 0, column: 0 }, term.1)),
        ),
        witnesses: terms
            .iter()
            .filter(|term| term.3.is_none())
            .map(|term| diagonal(&[term.1]))
            .collect(),
    }
}

fn proof(strict: usize, terms: &[Term]) -> Refutation {
    Refutation { lemmas: Vec::new(), identity: identity(strict, terms) }
}

fn holds(text: &str, strict: usize, terms: &[Term]) -> Theorem {
    theorem(statement(text), OperatorAnswer::Holds(vec![proof(strict, terms)]))
}

/// Matrices of two rows, each row by row.
fn strategy(weights: [i64; 2], matrices: &[[i64; 4]], state: [i64; 2]) -> Strategy {
    Strategy {
        numbers: numbers(&[], &[]),
        weights: values(weights.into_iter().enumerate()),
        matrices: matrices
            .iter()
            .map(|all| values((0..4).map(|n| ((n / 2, n % 2), all[n]))))
            .collect(),
        state: values(state.into_iter().enumerate()),
        witnesses: Vec::new(),
    }
}

fn fails(text: &str, strategy: Strategy) -> Theorem {
    theorem(statement(text), OperatorAnswer::Fails { goal: 0, strategy })
}

const X: [i64; 4] = [0, 1, 1, 0];
const Z: [i64; 4] = [1, 0, 0, -1];
const ONE: [i64; 4] = [1, 0, 0, 1];
const TURN: [i64; 4] = [0, -1, 1, 0];
const NOT_ZERO: &str = "a coefficient is not zero";

pub fn cases() -> Vec<Case> {
    [identities(), strategies(), answers()].concat()
}

#[rustfmt::skip]
fn identities() -> Vec<Case> {
    let vanishing = |lemma: &[Term], last: &[Term], goal: &str| {
        let lemmas = vec![(vec![words("a")], identity(2, lemma))];
        let text = format!("operators a, b; {goal} given expect(a^2) = 0");
        theorem(statement(&text), OperatorAnswer::Holds(vec![Refutation { lemmas, ..proof(3, last) }]))
    };
    let lemma = || [multiple(1, -1, "1", "1")];
    let empty = {
        let mut proof = proof(1, &[square(0, 1, "a")]);
        proof.identity.summands[0].basis.clear();
        theorem(statement("operators a; a^2 >= 0"), OperatorAnswer::Holds(vec![proof]))
    };
    let right_of_a_square = {
        let mut proof = proof(1, &[square(0, 1, "a")]);
        proof.identity.summands[0].right = vec![0];
        theorem(statement("operators a; a^2 >= 0"), OperatorAnswer::Holds(vec![proof]))
    };
    vec![
        ("square", holds("operators a, b; a^2 + b^2 >= a*b + b*a", 1, &[square(0, 1, "a -b")]), ACCEPTED),
        ("commuting-square", holds("operators a | b; a^2*b^2 >= 0", 1, &[square(0, 1, "ab")]), ACCEPTED),
        ("observable", holds("observables a; 2*a <= 2", 1, &[square(0, 1, "1 -a")]), ACCEPTED),
        ("projector", holds("projectors a; a >= 0", 1, &[square(0, 1, "a")]), ACCEPTED),
        ("commutator", holds("operators a, b; a^2 + b^2 + i*(a*b - b*a) >= 0", 1, &[square(0, 1, "a bc")]), ACCEPTED),
        ("paulis", holds("qubits 1; X1*Y1 + 2*Y1*Z1 + 4*Z1*X1 + 8*Y1*X1 = i*(2*X1 + 4*Y1 - 7*Z1)", 1, &[]), ACCEPTED),
        ("strict", holds("operators a; a^2 + 1 > 0", 0, &[square(1, 1, "1"), square(0, 1, "a")]), ACCEPTED),
        ("between", holds("operators a, b; b*a*b >= 0 given a >= 0", 2, &[square(1, 1, "b")]), ACCEPTED),
        ("multiple", holds("operators a, b; b*a*b >= 0 given a = 0", 2, &[multiple(1, 1, "b", "b")]), ACCEPTED),
        ("expectation", holds("operators a; 2*a >= 0 given expect(a) >= 0", 2, &[square(1, 2, "1")]), ACCEPTED),
        ("imaginary-part", holds("operators a, b; i*(a*b - b*a) >= 0 given expect(a*b) = 0", 2, &[multiple(1, 2, "c", "1")]), ACCEPTED),
        ("vanishing", vanishing(&lemma(), &[multiple(2, 2, "b", "1")], "a*b + b*a >= 0"), ACCEPTED),

        ("unproved-goal", holds("qubits 1; X1*Y1 = i*Z1 and Z1 = 1", 1, &[]), "there are 1 proofs, not 2"),
        ("commuted", holds("operators a, b; a^2*b^2 + b^2*a^2 >= 0", 1, &[square(0, 2, "ab")]), NOT_ZERO),
        ("square-of-a-free-operator", holds("operators a; 2*a <= 2", 1, &[square(0, 1, "1 -a")]), NOT_ZERO),
        ("observable-for-a-projector", holds("observables a; a >= 0", 1, &[square(0, 1, "a")]), NOT_ZERO),
        ("square-of-i", holds("operators a; -a^2 >= 0", 1, &[square(0, 1, "ab")]), NOT_ZERO),
        ("pauli-sign", holds("qubits 1; X1*Y1 = -i*Z1", 1, &[]), NOT_ZERO),
        ("paulis-of-two-qubits", holds("qubits 2; X1*Y2 = -Y2*X1", 1, &[]), NOT_ZERO),
        ("skew-equation", holds("operators a, b; a*b = b*a", 1, &[]), NOT_ZERO),
        ("negative-square", holds("operators a; -a^2 >= 0", 1, &[square(0, -1, "a")]), "no diagonal dominance"),
        ("weak-denial", holds("operators a; a^2 > 0", 1, &[square(0, 1, "a")]), "not a strict fact"),
        ("unknown-fact", holds("operators a; a^2 >= 0", 1, &[square(2, 1, "a")]), "an unknown fact"),
        ("unknown-letter", holds("operators a; a^2 >= 0", 1, &[square(0, 1, "c")]), "a letter is unknown"),
        ("empty-basis", empty, "its basis is empty"),
        ("right-of-a-square", right_of_a_square, "factor on the right"),
        ("between-an-expectation", holds("operators a, b; b*a*b >= 0 given expect(a) >= 0", 2, &[square(1, 1, "b")]), "only a scalar factor"),
        ("left-of-an-expectation", holds("operators a; a^2 <= 0 given expect(a) = 0", 2, &[multiple(1, -1, "a", "1")]), "only a scalar factor"),
        ("right-of-an-expectation", holds("operators a; a^2 <= 0 given expect(a) = 0", 2, &[multiple(1, -1, "1", "a")]), "factor on the right"),
        ("right-of-a-vector", vanishing(&lemma(), &[multiple(2, 1, "b", "b")], "b*a*b >= 0"), "factor on the right"),
        ("unproved-lemma", vanishing(&[], &[multiple(2, 2, "b", "1")], "a*b + b*a >= 0"), "lemma 1"),
        ("between-the-denial", holds("observables a, b; a >= 0", 1, &[square(1, 1, "b")]), "only a scalar factor"),
    ]
}

#[rustfmt::skip]
fn strategies() -> Vec<Case> {
    let plain = |text: &str, matrices: &[[i64; 4]]| fails(text, strategy([1, 1], matrices, [1, 0]));
    let positive = |matrix: [i64; 4], witnesses: Vec<Witness>| {
        fails("operators a; a <= 0 given a >= 0", Strategy { witnesses, ..strategy([1, 1], &[matrix], [1, 0]) })
    };
    let (disobeys, skew, holds) = ("do not obey the declarations", "not self-adjoint", "the goal is not false");
    vec![
        ("anticommuting", plain("observables a, b; a*b = b*a", &[X, Z]), ACCEPTED),
        ("weighted-product", fails("operators a; a <= 0", strategy([3, 1], &[[0, 1, 3, 0]], [1, 1])), ACCEPTED),
        ("complex", plain("operators a; i*a = 0", &[ONE, TURN]), ACCEPTED),
        ("at-equality", plain("observables a; a < 1", &[Z]), ACCEPTED),
        ("positive", positive([1, 0, 0, 0], vec![diagonal(&[1, 0])]), ACCEPTED),
        ("constrained-state", plain("observables a, b; b <= 0 given expect(a) = 0", &[X, Z]), ACCEPTED),

        ("other-weights", fails("operators a; a <= 0", strategy([1, 3], &[[0, 1, 3, 0]], [1, 1])), skew),
        ("true-at-equality", plain("observables a; a <= 1", &[Z]), holds),
        ("true-on-the-state", plain("projectors a; a = 1", &[[1, 0, 0, 0]]), holds),
        ("groups-that-do-not-commute", plain("observables a | b; a*b = b*a", &[X, Z]), disobeys),
        ("no-observable", plain("observables a; a <= 1", &[[2, 0, 0, 1]]), disobeys),
        ("no-projector", fails("projectors a; a >= 0", strategy([1, 1], &[Z], [0, 1])), disobeys),
        ("real-paulis", plain("qubits 1; Z1 <= 0", &[X, X, Z]), "has no matrix"),
        ("commuting-paulis", plain("qubits 1; Z1 <= 0", &[ONE, ONE, ONE, TURN]), disobeys),
        ("skew-operator", plain("operators a; a^2 >= 0", &[TURN]), skew),
        ("symmetric-i", plain("operators a; a <= 0", &[ONE, Z]), skew),
        ("i-that-does-not-commute", plain("operators a; a <= 0", &[Z, TURN]), disobeys),
        ("i-that-is-zero", plain("operators a; a <= 0", &[ONE, [0; 4]]), disobeys),
        ("negative-weight", fails("operators a; a^2 >= 0", strategy([1, -1], &[TURN], [1, 0])), "a weight is not positive"),
        ("zero-weight", fails("operators a; a <= 0", strategy([0, 1], &[ONE], [1, 0])), "index that is not allowed"),
        ("zero-state", fails("operators a; a^2 + 1 > 0", strategy([1, 1], &[Z], [0, 0])), "the state is zero"),
        ("too-few-matrices", plain("operators a, b; a <= 0", &[Z]), "there are 1 matrices"),
        ("too-many-matrices", plain("operators a; a <= 0", &[ONE, TURN, ONE]), "there are 3 matrices"),
        ("equation-on-the-state-alone", plain("operators a; a <= 0 given a = 1", &[Z]), "hypothesis 1"),
        ("positive-on-the-state-alone", positive(Z, vec![diagonal(&[1, 1])]), "hypothesis 1"),
        ("no-witness", positive(ONE, vec![]), "witnesses"),
        ("spare-witness", positive(ONE, vec![diagonal(&[1, 1]); 2]), "witnesses"),
        ("unmet-expectation", plain("observables a; a <= 0 given expect(a) <= 0", &[Z]), "hypothesis 1"),
        ("unmet-imaginary-part", plain("observables a; a <= 0 given expect(i*a) = 0", &[ONE, TURN]), "hypothesis 1"),
    ]
}

#[rustfmt::skip]
fn answers() -> Vec<Case> {
    let number = |value: i64| Algebraic::Rational(BigInt::from(value).into());
    let extremum = |text: &str, bound: Option<i64>, best: Option<i64>| {
        let bound = bound.map(|value| (number(value), proof(1, &[square(0, 1, "1 -a")])));
        let best = best.map(|value| (number(value), strategy([1, 1], &[Z], [1, 0])));
        theorem(statement(text), OperatorAnswer::Extremum { bound, best })
    };
    let changed = |change: fn(&mut OperatorStatement)| {
        let mut statement = statement("operators a; a^2 >= 0 given a >= 0");
        change(&mut statement);
        theorem(statement, OperatorAnswer::Holds(vec![proof(2, &[square(0, 1, "a")])]))
    };
    let (maximum, no_answer) = ("observables a; maximise 2*a", "no answer to such a statement");
    vec![
        ("maximum", extremum(maximum, Some(2), Some(2)), ACCEPTED),
        ("reached", extremum(maximum, None, Some(1)), ACCEPTED),
        ("unchanged", changed(|_| {}), ACCEPTED),

        ("no-bound", extremum(maximum, Some(1), None), NOT_ZERO),
        ("not-reached", extremum(maximum, None, Some(3)), "the goal is not false"),
        ("neither-end", extremum(maximum, None, None), "needs a bound"),
        ("extremum-of-a-goal", extremum("observables a; 2*a <= 2", Some(2), None), no_answer),
        ("no-goal-holds", theorem(statement(maximum), OperatorAnswer::Holds(vec![])), no_answer),
        ("no-goal-fails", fails(maximum, strategy([1, 1], &[Z], [1, 0])), no_answer),
        ("root-of-an-operator", changed(|it| it.hypotheses[0].1.left = Expression::Root(Expression::Variable(0).into(), 2)), "a function is applied"),
        ("undefined-constant", changed(|it| it.hypotheses[0].1.right = Expression::Reciprocal(Expression::Sum(vec![]).into())), "not defined"),
        ("strict-hypothesis", changed(|it| it.hypotheses[0].1.relation = Relation::Greater), "is strict"),
        ("unequal", changed(|it| it.goals[0].relation = Relation::Unequal), "no `!=`"),
        ("empty-group", changed(|it| it.groups.push(vec![])), "has no operator"),
        ("operator-named-i", changed(|it| it.groups[0][0].0 = "i".into()), "listed twice"),
        ("operator-named-expect", changed(|it| it.groups[0][0].0 = "expect".into()), "cannot be the name"),
    ]
}

#[test]
fn each_product_with_zero_is_paid_for() {
    let work = |k| {
        sdpcert_check::verify(&holds(&format!("operators a; (0*a)^{k} >= 0"), 1, &[]))
            .unwrap()
            .work()
            .0
    };
    assert!(work(1000) > work(2) + 100_000);
}
