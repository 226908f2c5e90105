//! Every fact of version 2's translation is derived in the kernel, whatever the statement's shape.

use super::programs::rationals;
use super::proofs::{ONE, terms};
use crate::support::{at, values, witness};
use num_rational::BigRational;
use quickcheck::Gen;
use sdpcert_check::verify;
use sdpcert_format::certificate::MatrixPoint;
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::{Contradiction, InequalityClaim, InequalityTheorem, Move};
use sdpcert_format::read;
use sdpcert_format::semialgebraic::{Condition, Identity, Summand, Work};
use sdpcert_format::statement::{Comparison, Relation, Statement};
use sdpcert_format::theorem::Theorem;

/// The proof of goals that are their hypotheses. Every defining fact takes part, with the coefficient 0.
fn by_assumption(mut statement: Statement) -> Option<Theorem> {
    statement.hypotheses = statement.goals.clone();
    let count = statement.goals.len();
    let proofs = statement.goals.iter().enumerate().map(|(n, goal)| {
        let system = statement.system(&goal.negated(), &mut Work::default()).ok()?;
        let (negation, defining) = (system.facts.len() - 1, system.facts.len() - 1 - count);
        let (mut strict, mut weak) = (defining + n, negation);
        if matches!(system.facts[strict].condition, Condition::Nonnegative | Condition::Zero) {
            (strict, weak) = (weak, strict);
        }
        let is_equation = system.facts[weak].condition == Condition::Zero;
        let summand = |facts| Summand { facts, basis: vec![terms(&[(ONE, 1)])] };
        let mut summands = vec![summand(if is_equation { vec![weak; 2] } else { vec![weak] })];
        let mut witnesses = Vec::from_iter((!is_equation).then(|| witness(&[0], &[])));
        let equation = system.facts.iter().position(|fact| fact.condition == Condition::Zero);
        for (index, fact) in system.facts[..defining].iter().enumerate() {
            match (equation, fact.condition) {
                (Some(equation), _) => summands.push(summand(vec![index, equation])),
                (None, Condition::Nonzero) => continue,
                _ => {
                    summands.push(summand(vec![index]));
                    witnesses.push(witness(&[], &[]));
                }
            }
        }
        let identity = Identity { strict: vec![strict], summands };
        let model = identity.model(&system, &mut Work::default()).ok()?;
        let gram = MatrixPoint {
            values: values(1, &[(at(0, 0, 0), &[if is_equation { -1 } else { 1 }])]),
            residues: vec![Vec::new(); model.problem.constraints.len()],
            witnesses,
        };
        let close = Move::Close(Contradiction { identity, field: rationals(), gram }.into());
        model.parts.is_empty().then(|| vec![close])
    });
    let claim = InequalityClaim::Holds { found: vec![], proofs: proofs.collect::<Option<_>>()? };
    Some(Theorem::Inequality(InequalityTheorem {
        claim,
        problem_sha256: statement.sha256(),
        statement,
    }))
}

/// Few leaves, so that factors often cancel and roots often repeat.
fn expression(depth: u32, random: &mut Gen) -> Expression {
    let mut pick = |count: usize| *random.choose(&Vec::from_iter(0..count)).unwrap();
    let (kind, small) = (pick(if depth == 0 { 3 } else { 14 }), pick(4));
    let mut operand = || Box::new(expression(depth - 1, random));
    match kind {
        0 | 1 => Expression::Variable(kind),
        2 => Expression::Number(BigRational::new(
            [1, -2, 0, 3][small].into(),
            [1, 1, 1, 2][small].into(),
        )),
        3..=5 => Expression::Sum(vec![*operand(), *operand()]),
        6 | 7 => Expression::Product(vec![*operand(), *operand()]),
        8 | 9 => Expression::Reciprocal(operand()),
        10 => Expression::Negation(operand()),
        11 => Expression::Power(operand(), small.try_into().unwrap()),
        12 => Expression::Root(operand(), [2, 3][small % 2]),
        _ => Expression::Abs(operand()),
    }
}

#[test]
fn seeded_statements_follow_from_themselves() {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
    let (mut random, mut tried) = (Gen::from_size_and_seed(0, 24), 0);
    for _ in 0..1500 {
        let mut statement = read::statement(b"x >= y", &[]).unwrap();
        statement.goals = Vec::from_iter((0..2).map(|n| Comparison {
            left: expression(4 - n, &mut random),
            relation: *random.choose(&[Less, AtMost, Equal, Unequal, AtLeast, Greater]).unwrap(),
            right: expression(2, &mut random),
        }));
        if let Some(theorem) = by_assumption(statement.clone()) {
            verify(&theorem).unwrap_or_else(|why| panic!("{statement}{why}"));
            tried += 1;
        }
    }
    assert!(tried > 500, "{tried}");
}

#[test]
fn so_do_those_in_which_spellings_meet() {
    for text in [
        "1/(x^2 - 1) + 1/((x - 1)*(x + 1)) > sqrt(y)",
        "1/(x + 1)^2 >= 1/(x^2 + 2*x + 1) + sqrt(y)",
        "x/(x + 1) + 1/(x + 1) = 1",
        "sqrt(x*y/y) + sqrt(x) > abs(y) - sqrt(y^2)",
        "1/(0/(x*(y + 1)) + 0/(x + 2) + 2) < sqrt(x)",
        "cbrt(1/(1 + 1/(1 + 1/x))) != 1/sqrt(x/y)",
        "1/x^600 > sqrt(y)",
        "(1/(x + 1) + 1/(x + 2) + 1/(x + 3) + 1/(x + 4) + 1/(x + 5) + 1/(x + 6))^20 > 0",
        "a/(b+c+d+e) + b/(c+d+e+a) + c/(d+e+a+b) + d/(e+a+b+c) + e/(a+b+c+d) >= 5/4",
    ] {
        let theorem = by_assumption(read::statement(text.as_bytes(), &[]).unwrap());
        let (used, allowed) =
            verify(&theorem.unwrap()).unwrap_or_else(|why| panic!("{text}: {why}")).work();
        assert!(used < allowed / 10, "{text}: {used}");
    }
}

#[test]
fn ten_times_the_goals_take_ten_times_the_work() {
    let work = |goals: usize| {
        let text: Vec<_> = (1..=goals).map(|k| format!("x^2 + {k} > 0")).collect();
        let statement = read::statement(text.join("\n").as_bytes(), &[]).unwrap();
        let proof = |k: usize| {
            use super::proofs::{Part::Square, X, close};
            let k = [k.try_into().unwrap()];
            vec![close(
                &[],
                &[Square(&[1], ONE, &[0]), Square(&[1], X, &[]), Square(&k, ONE, &[])],
                2,
            )]
        };
        let proofs = (1..=goals)
            .map(|k| if k == 1 { vec![super::proofs::square_plus_one()] } else { proof(k - 1) });
        let claim = InequalityClaim::Holds { found: vec![], proofs: proofs.collect() };
        let theorem = InequalityTheorem { claim, problem_sha256: statement.sha256(), statement };
        verify(&Theorem::Inequality(theorem)).unwrap().work().0
    };
    assert!(work(3000) < 11 * work(300));
}
