//! The transcendental functions have their axioms and laws and no others, and a point that is given
//! by a derivation lies in the domain.

use super::proofs::*;
use crate::rules::ACCEPTED;
use crate::version2::Case;
use sdpcert_format::read;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::*;
use sdpcert_kernel::question::Elementary::{self, Exp, Log, Sin};
use sdpcert_kernel::question::{Algebraic, Expression, Function, Statement};

const U: usize = 2;

fn stated(text: &str) -> Statement {
    read::proposition(format!("variables x, y\n{text}").as_bytes(), &[]).unwrap().0.0
}

fn of(f: Elementary, argument: &str) -> Definition {
    Definition::Function(Function::Elementary(f), vec![scaled(argument)])
}

fn pi() -> Definition {
    Definition::Function(Function::Pi, Vec::new())
}

/// A goal about `u = f(x)`, which is this fact by this rule.
fn by(goal: &str, f: Elementary, [fact, opposite]: [&str; 2], reason: Reason) -> Draft {
    Draft::new(stated(goal), vec![of(f, "x")])
        .given(&["F0"])
        .read(["!F0", opposite], &[(1, U)])
        .infer(&[fact], reason)
}

fn tangent(f: Elementary, index: usize) -> Draft {
    by("exp(x) >= 1 + x", f, ["u >= 1 + x", "u < 1 + x"], Reason::Axiom { variable: U, index })
}

/// `exp(x) <= 0` fails at a point. In the derivation, `x` is π and `y` is its exponential.
fn placed(text: &str, goal: usize, coordinates: Vec<Expression>) -> Theorem {
    let draft = Draft::new(Statement::default(), vec![pi(), of(Exp, "x")])
        .given(&["F0"])
        .given(&["!F0", "F1"])
        .given(&["!F1", "T2"])
        .read(["!T2", "y <= 0"], &[(0, 0), (1, 1)])
        .infer(&["y > 0"], Reason::Law(vec![1]));
    let Theorem::Derived(theorem) = draft.absurd(&[0, 1, 2, 3, 4]) else { panic!() };
    let Answer::Holds { derivation, .. } = theorem.answer else { panic!() };
    answer(stated(text), Answer::FailsAt { goal, point: Place { coordinates, derivation } })
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let positive = |goal, f, related: &[usize]| by(goal, f, ["u > 0", "u <= 0"], Reason::Law(related.into()));
    let absurd = |draft: Draft| draft.absurd(&[0, 1, 2]);
    let zero = || Algebraic::Rational(Default::default());
    let at = |text, y: Expression| placed(text, 0, vec![Expression::Pi, y]);
    let evaluated = |text| answer(stated(text), Answer::Fails { goal: 0, point: Solution { numbers: numbers(&[], &[]), names: vec![zero(), zero()] } });
    let as_constant = |definition| {
        let draft = Draft::new(stated("x^2 >= 0"), vec![definition]).identity(&["u = 0"], &[0], &[]).done();
        but(draft, |_, derivation| {
            let Reason::Identity(identity) = &mut derivation.inferences[0].reason else { panic!() };
            identity.constants = vec![U];
        })
    };
    let shadowed = but(absurd(positive("exp(x) > 0", Exp, &[U])), |statement, _| {
        statement.hypotheses = stated("x > pi").goals;
        statement.variables[1] = "pi".into();
    });
    let (no_value, no_law, misread) = ("a transcendental term has no value", "there is no law", "its part is no comparison");
    vec![
        ("tangent", absurd(tangent(Exp, 2)), ACCEPTED),
        ("positive", absurd(positive("exp(x) > 0", Exp, &[U])), ACCEPTED),
        ("at-pi", at("exp(x) <= 0", zero().into()), ACCEPTED),

        ("another-function", absurd(tangent(Sin, 2)), "its name is defined as something else"),
        ("another-degree", absurd(tangent(Exp, 4)), "is not the one that the rule gives"),
        ("no-degree", absurd(tangent(Exp, 0)), "there is no such axiom"),
        ("without-its-range", absurd(by("log(x) <= x - 1", Log, ["u <= x - 1", "u > x - 1"], Reason::Axiom { variable: U, index: 3 })), "facts in the clause"),
        ("positive-sine", absurd(positive("sin(x) > 0", Sin, &[U])), no_law),
        ("law-of-nothing", absurd(positive("exp(x) > 0", Exp, &[])), no_law),
        ("law-of-a-variable", absurd(positive("exp(x) > 0", Exp, &[0])), "has no definition"),
        ("law-without-its-condition", absurd(positive("exp(x) > 0", Exp, &[U, U])), "facts in the clause"),
        ("axiom-as-a-lemma", tangent(Exp, 2).instance(&["u >= 1 + y"], 2, &[(0, "y")]).done(), "is no lemma"),
        ("law-as-a-lemma", positive("exp(x) > 0", Exp, &[U]).instance(&["y > 0"], 2, &[(U, "y")]).done(), "is no lemma"),
        ("pi-in-a-field", as_constant(pi()), no_value),
        ("exponential-in-a-field", as_constant(of(Exp, "1")), no_value),
        ("evaluated", evaluated("exp(x) < 0"), no_value),
        ("evaluated-beside-false", evaluated("(x > 0 and pi > 0)"), no_value),
        ("variable-named-pi", shadowed, "beside a variable of that name"),
        ("undefined-coordinate", at("exp(x) <= 0", Expression::Elementary(Log, Box::new(zero().into()))), misread),
        ("other-goal-undefined", at("exp(x) <= 0 and log(y) < 0", zero().into()), misread),
        ("hypothesis-not-shown", at("exp(x) <= 0 given y > 0", zero().into()), misread),
        ("variable-coordinate", at("exp(x) <= 0", Expression::Variable(0)), "a variable that is not listed"),
        ("pi-as-an-integer", at("exp(x) <= 0 given x integer", zero().into()), "is not named as an integer"),
        ("one-coordinate", placed("exp(x) <= 0", 0, vec![Expression::Pi]), "coordinates"),
        ("no-such-goal", placed("exp(x) <= 0", 1, vec![Expression::Pi; 2]), "there is no such goal"),
    ]
}
