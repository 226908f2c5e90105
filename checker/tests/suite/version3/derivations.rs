//! Every clause follows by its rule, and only lemmas are substituted into.

use super::proofs::*;
use crate::rules::ACCEPTED;
use crate::version2::Case;
use crate::version2::programs::with_root_2;
use sdpcert_format::lower::Lower;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::*;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Function, Relation, Statement};

const U: usize = 2;
const V: usize = 3;

fn function(function: Function, arguments: &[&str]) -> Definition {
    Definition::Function(function, arguments.iter().map(|text| scaled(text)).collect())
}

/// `(x + y)^12 >= 0`, with `u` for a subterm.
fn named(u: &str, subterm: usize) -> Theorem {
    Draft::new(statement(&[], &[atom("(x + y)^12 >= 0")]), vec![Definition::Polynomial(scaled(u))])
        .given(&["F0"])
        .read(["!F0", "-u^12 > 0"], &[(subterm, U)])
        .identity(&["u^12 >= 0"], &[0], &[(&[], 1, "u^6")])
        .absurd(&[0, 1, 2])
}

/// Two goals from the lemma `u^2 >= 0`, of which the second takes this value for `u`.
fn lemma(value: &str) -> Theorem {
    Draft::new(
        statement(&[], &[atom("x^2 >= 0"), atom("(y - 1/2)^2 >= 0")]),
        vec![Definition::Parameter],
    )
    .given(&["F0", "F1"])
    .identity(&["u^2 >= 0"], &[0], &[(&[], 1, "u")])
    .instance(&["x^2 >= 0"], 1, &[(U, "x")])
    .instance(&["(2*y - 1)^2 >= 0"], 1, &[(U, value)])
    .read(["!F0", "x^2 < 0"], &[])
    .read(["!F1", "(2*y - 1)^2 < 0"], &[])
    .absurd(&[2, 3, 4, 5, 0])
}

/// `1/x != 0`, since `x u = 1`.
fn reciprocal(variable: usize, domain: &str) -> Theorem {
    let definitions = ["x", "y"].map(|divisor| function(Function::Reciprocal, &[divisor]));
    Draft::new(statement(&[], &[atom("1/x != 0")]), definitions.into())
        .given(&["F0"])
        .read(["!F0", "u = 0"], &[(1, U)])
        .infer(&["!F0", domain], Reason::Domain { reading: 0, variable })
        .axiom(&["x = 0", "u*x - 1 = 0"], U, 0)
        .identity(&["u*x - 1 != 0", "u != 0"], &[], &[(&[0], 1, "1"), (&[1], -1, "x")])
        .absurd(&[0, 1, 2, 3, 4])
}

/// `max(x, y) >= y`, by an axiom of this function.
fn extreme(of: Function, index: usize) -> Theorem {
    let [x, y] = [0, 1].map(Expression::Variable);
    let goal = Comparison {
        left: Expression::Max(vec![x, y.clone()]),
        relation: Relation::AtLeast,
        right: y,
    };
    Draft::new(statement(&[], &[Formula::Comparison(goal)]), vec![function(of, &["x", "y"])])
        .given(&["F0"])
        .read(["!F0", "u < y"], &[(2, U)])
        .axiom(&["u >= y"], U, index)
        .absurd(&[0, 1, 2])
}

/// `x <= 0 or x >= 1`, with these integers.
fn integer(integers: Vec<usize>) -> Theorem {
    let goal = Formula::Or(vec![atom("x <= 0"), atom("x >= 1")]);
    Draft::new(Statement { integers, ..statement(&[], &[goal]) }, vec![])
        .given(&["F0"])
        .given(&["!F0", "F1"])
        .given(&["!F0", "F2"])
        .read(["!F1", "x > 0"], &[])
        .read(["!F2", "x < 1"], &[])
        .infer(&["x <= 0", "x >= 1"], Reason::Integer(polynomial("x")))
        .absurd(&[0, 1, 2, 3, 4, 5])
}

/// `y > 0`, from `x > 0` and a connective of the two, which is said to have this clause.
fn ponens(join: fn([Formula; 2]) -> Formula, clause: &[&str]) -> Theorem {
    let [x, y] = ["x > 0", "y > 0"].map(atom);
    Draft::new(statement(&[x.clone(), join([x, y.clone()])], &[y]), vec![])
        .given(&["T0"])
        .given(&["T1"])
        .given(&["F2"])
        .read(["!T0", "x > 0"], &[])
        .read(["!F2", "y <= 0"], &[])
        .read(["!F3", "x <= 0"], &[])
        .read(["!T4", "y > 0"], &[])
        .given(clause)
        .absurd(&[0, 1, 2, 3, 4, 5, 6, 7])
}

/// `sqrt(x) = sqrt(y)` if `x = y`, where `v` is this root of `y`.
fn congruent(index: u32) -> Theorem {
    let definitions =
        vec![function(Function::Root(2), &["x"]), function(Function::Root(index), &["y"])];
    let goal = atom(&format!("sqrt(x) = y^(1/{index})"));
    Draft::new(statement(&[atom("x = y")], &[goal]), definitions)
        .given(&["T0"])
        .given(&["F1"])
        .read(["!T0", "x = y"], &[])
        .read(["!F1", "u != v"], &[(1, U), (3, V)])
        .infer(&["x != y", "u = v"], Reason::Congruence(U, V))
        .absurd(&[0, 1, 2, 3, 4])
}

/// `sqrt(radicand) > 1`, with the value √2 for that root: `(1 - √2)(1 + √2) + 1 = 0`.
fn constant(radicand: &str) -> Theorem {
    let theorem = Draft::new(
        statement(&[], &[atom(&format!("sqrt({radicand}) > 1"))]),
        vec![function(Function::Root(2), &[radicand])],
    )
    .given(&["F0"])
    .read(["!F0", "u <= 1"], &[(1, U)])
    .identity(&["u > 1"], &[], &[(&[0], 1, "1")])
    .absurd(&[0, 1, 2]);
    but(theorem, |_, derivation| {
        let identity = identity(derivation, 2);
        (identity.constants, identity.numbers) = (vec![U], numbers(&[1], &[0]));
        identity.numbers.rur = with_root_2().rur.lower();
        identity.numbers.values.entries[0].1.insert(0, 0.into());
        identity.coefficients.entries[0].1.push(1.into());
    })
}

fn identity(derivation: &mut Derivation, inference: usize) -> &mut Identity {
    let Reason::Identity(identity) = &mut derivation.inferences[inference].reason else { panic!() };
    identity
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let power = |change: fn(&mut Statement, &mut Derivation)| but(named("x + y", 2), change);
    let positive = |definitions| Draft::new(statement(&[atom("x > 0")], &[atom("y > 0")]), definitions).given(&["T0"]).read(["!T0", "x > 0"], &[]);
    let root_of = |radicand, k| positive(vec![function(Function::Root(k), &[radicand])]);
    let implies: fn([Formula; 2]) -> Formula = |two| Formula::Implies(two.into());
    let no_lemma = "is no lemma";
    let other_fact = "is not the one that the rule gives";
    vec![
        ("named-subterm", named("x + y", 2), ACCEPTED),
        ("lemma", lemma("y - 1/2"), ACCEPTED),
        ("reciprocal", reciprocal(U, "x != 0"), ACCEPTED),
        ("maximum", extreme(Function::Max, 2), ACCEPTED),
        ("integer", integer(vec![0]), ACCEPTED),
        ("implies", ponens(implies, &["!T1", "F3", "T4"]), ACCEPTED),
        ("iff", ponens(|two| Formula::Iff(two.into()), &["!T1", "F3", "T4"]), ACCEPTED),
        ("congruence", congruent(2), ACCEPTED),
        ("constant", constant("2"), ACCEPTED),

        // The tables.
        ("circular-definition", named("u + 1", 2), "definition 1: terms must be nonzero and sorted, in known variables"),
        ("negative-denominator", power(|_, d| d.definitions[0] = Definition::Polynomial(sdpcert_kernel::polynomial::Scaled { denominator: (-1).into(), ..scaled("-x - y") })), "the denominator is not positive"),
        ("function-without-an-argument", power(|_, d| d.definitions.push(function(Function::Max, &[]))), "cannot take 0 arguments"),
        ("root-that-is-none", power(|_, d| { let Expression::Isolated(root) = Expression::from(crate::version2::programs::root(&[1, 0, 1], "-1", "1").lower()) else { panic!() }; d.definitions.push(function(Function::Isolated(root), &[])) }), "the interval holds 0 roots"),
        ("unread-root-that-is-none", power(|s, _| s.hypotheses.push(Formula::Comparison(Comparison { left: Expression::Variable(0), relation: Relation::Equal, right: crate::version2::programs::root(&[1, 0, 1], "-1", "1").lower().into() }))), "a named root: the interval holds 0 roots"),
        ("variable-twice-in-a-monomial", power(|_, d| d.facts[0].polynomial.0[0].0 = Monomial(vec![(U, 6), (U, 6)])), "fact 1: terms must be"),
        ("missing-fact", power(|_, d| d.facts.clear()), "none of the facts"),
        ("name-of-another-polynomial", named("x - y", 2), "subterm 3: its name is defined as something else"),
        ("name-of-another-subterm", named("x + y", 1), "subterm 2: its name is defined as something else"),
        ("name-past-the-end", named("x + y", 9), "not those of subterms"),
        ("name-that-is-a-parameter", power(|_, d| d.definitions[0] = Definition::Parameter), "defined as something else"),
        ("name-that-is-a-variable", power(|_, d| d.readings[0].names[0].1 = 0), "has no definition"),
        ("name-of-another-function", extreme(Function::Min, 2), "defined as something else"),
        ("unnamed-reciprocal", but(reciprocal(U, "x != 0"), |_, d| d.readings[0].names.clear()), "it is no polynomial, and has no name"),
        ("reading-of-a-connective", but(integer(vec![0]), |_, d| d.readings[0].part = 0), "its part is no comparison"),

        // The statement's clauses and readings.
        ("goal-as-a-hypothesis", positive(vec![]).given(&["T1"]).done(), "no such clause"),
        ("one-of-two-goals", but(lemma("y - 1/2"), |_, d| d.inferences[0].clause.truncate(1)), "no such clause"),
        ("converse", ponens(implies, &["!T1", "T3", "F4"]), "no such clause"),
        ("or-as-implies", ponens(|two| Formula::Or(two.into()), &["!T1", "F3", "T4"]), "no such clause"),
        ("operand-of-or-defined", ponens(|two| Formula::Or(two.into()), &["T3", "F3"]), "no such clause"),
        ("false-and-as-false-or", but(integer(vec![0]), |s, _| s.goals[0] = Formula::And(s.goals[0].operands().into())), "no such clause"),
        ("reading-with-the-other-sign", positive(vec![]).read(["!T0", "x < 0"], &[]).done(), other_fact),
        ("weak-read-as-strict", positive(vec![]).read(["!F0", "x < 0"], &[]).done(), other_fact),
        ("reading-of-another-part", but(lemma("y - 1/2"), |_, d| d.inferences[4].reason = Reason::Reading(1)), "about another comparison"),
        ("reading-without-its-fact", power(|_, d| d.inferences[1].clause.truncate(1)), "there are 0 facts in the clause, not 1"),
        ("domain-of-another-divisor", reciprocal(V, "y != 0"), "names nothing there"),
        ("domain-as-a-sign", reciprocal(U, "x > 0"), other_fact),

        // Axioms.
        ("reciprocal-of-zero", positive(vec![function(Function::Reciprocal, &["y"])]).axiom(&["u*y = 1"], U, 0).done(), "facts in the clause"),
        ("even-root-of-anything", root_of("y", 2).axiom(&["u^2 = y"], U, 0).done(), "facts in the clause"),
        ("odd-root-nonnegative", root_of("y", 3).axiom(&["u >= 0"], U, 1).done(), "no such axiom"),
        ("axiom-of-a-parameter", positive(vec![Definition::Parameter]).axiom(&["u = 0"], U, 0).done(), "no such axiom"),
        ("other-argument-of-a-maximum", extreme(Function::Max, 1), other_fact),
        ("missing-argument-of-a-maximum", extreme(Function::Max, 3), "no such axiom"),
        ("minimum-as-a-maximum", positive(vec![function(Function::Min, &["x", "y"])]).axiom(&["u >= y"], U, 2).done(), other_fact),
        ("congruence-of-two-functions", congruent(3), "different functions"),
        ("real-as-an-integer", integer(vec![1]), "a variable is no integer"),
        ("integer-that-is-no-variable", integer(vec![0, 2]), "the integers are not variables"),

        // Identities.
        ("false-identity", positive(vec![]).identity(&["y > 0"], &[], &[(&[0], 1, "1")]).done(), "the equation does not hold"),
        ("negative-square", positive(vec![]).identity(&["y^2 <= 0"], &[0], &[(&[], -1, "y")]).done(), "not shown positive definite"),
        ("weak-fact-as-strict", positive(vec![]).identity(&["y^2 > 0"], &[0], &[(&[], 1, "y")]).done(), "fact 1 is not strict"),
        ("unequal-as-a-factor", positive(vec![]).identity(&["y >= 0", "y = 0"], &[0], &[(&[1], 1, "1")]).done(), "factor of unknown sign"),
        ("fact-outside-the-clause", positive(vec![]).identity(&["x >= 0"], &[0], &[(&[1], 1, "1")]).done(), "the clause does not have"),
        ("part-as-a-fact", positive(vec![]).identity(&["T0"], &[0], &[]).done(), "none of the facts"),
        ("value-of-another-root", constant("3"), "its power is not the radicand"),
        ("value-of-a-root-that-varies", constant("x"), "a variable has no value"),
        ("value-of-a-parameter", but(lemma("y - 1/2"), |_, d| identity(d, 1).constants.push(U)), "one of them has no value"),

        // Lemmas.
        ("other-instance", lemma("y"), other_fact),
        ("instance-of-a-hypothesis", positive(vec![]).infer(&["x > 0"], Reason::Propagation(vec![0, 1])).instance(&["y > 0"], 2, &[(0, "y")]).done(), no_lemma),
        ("instance-of-a-definition", root_of("x", 2).axiom(&["u >= 0"], U, 1).instance(&["y >= 0"], 2, &[(U, "y")]).done(), no_lemma),
        ("instance-of-a-branch", but(integer(vec![0]), |_, d| d.inferences[6].reason = Reason::Instance { lemma: 5, substitution: vec![] }), no_lemma),
        ("instance-of-a-congruence", but(congruent(2), |_, d| d.inferences[5].reason = Reason::Instance { lemma: 4, substitution: vec![] }), no_lemma),
        ("constant-replaced", root_of("2", 2).axiom(&["u >= 0"], U, 1).instance(&["y >= 0"], 2, &[(U, "y")]).done(), "a constant or an unknown variable is replaced"),
        ("instance-of-itself", positive(vec![]).instance(&[], 2, &[]).done(), "not an earlier one"),

        // Propagation.
        ("no-premise", positive(vec![]).absurd(&[]), "no contradiction"),
        ("no-contradiction", positive(vec![]).absurd(&[0, 1]), "no contradiction"),
        ("two-literals-left", positive(vec![]).absurd(&[1, 0]), "premise 1 has two literals left"),
        ("premise-of-itself", positive(vec![]).absurd(&[2]), "not an earlier one"),
        ("no-inference", power(|_, d| d.inferences.clear()), "does not end with the empty clause"),
        ("no-empty-clause", power(|_, d| d.inferences.truncate(3)), "does not end with the empty clause"),
    ]
}
