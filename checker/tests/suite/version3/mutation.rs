//! Whatever is still accepted after any one change is true at sample points.

use crate::mutation::{changed, changes};
use crate::rules::ACCEPTED;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use sdpcert_check::verify;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::Answer;
use sdpcert_kernel::question::{Algebraic, Expression, Formula, Relation};
use serde_json::Value;

/// The value in fractions: `Ok(None)` where it is undefined, and an error where it is irrational.
fn value(expression: &Expression, point: &[BigRational]) -> Result<Option<BigRational>, ()> {
    let operands = expression.operands().iter().map(|operand| value(operand, point));
    let Some(all) = operands.collect::<Result<Option<Vec<_>>, _>>()? else { return Ok(None) };
    Ok(match expression {
        Expression::Number(value) => Some(value.clone()),
        Expression::Variable(index) => Some(point[*index].clone()),
        Expression::Sum(_) => Some(all.into_iter().sum()),
        Expression::Product(_) => Some(all.into_iter().product()),
        Expression::Negation(_) => Some(-&all[0]),
        Expression::Reciprocal(_) => (!all[0].is_zero()).then(|| all[0].recip()),
        Expression::Power(_, k) => Some(all[0].pow((*k).try_into().unwrap())),
        Expression::Abs(_) => Some(all[0].abs()),
        Expression::Min(_) => all.into_iter().min(),
        Expression::Max(_) => all.into_iter().max(),
        Expression::Root(_, k) if k % 2 == 0 && all[0].is_negative() => None,
        Expression::Root(_, k) => {
            let root = BigRational::new(all[0].numer().nth_root(*k), all[0].denom().nth_root(*k));
            (root.pow((*k).try_into().unwrap()) == all[0]).then_some(root).ok_or(())?.into()
        }
        _ => return Err(()),
    })
}

/// False, undefined and true are -1, 0 and 1.
fn truth(formula: &Formula, point: &[BigRational]) -> Result<i8, ()> {
    let all =
        formula.operands().iter().map(|each| truth(each, point)).collect::<Result<Vec<_>, _>>()?;
    Ok(match formula {
        Formula::Comparison(comparison) => {
            let sides = value(&comparison.left, point)?.zip(value(&comparison.right, point)?);
            let holds = sides.map(|(a, b)| match comparison.relation {
                Relation::Less => a < b,
                Relation::AtMost => a <= b,
                Relation::Equal => a == b,
                Relation::Unequal => a != b,
                Relation::AtLeast => a >= b,
                Relation::Greater => a > b,
            });
            holds.map_or(0, |holds| if holds { 1 } else { -1 })
        }
        Formula::Not(_) => -all[0],
        Formula::And(_) => all.into_iter().min().unwrap_or(1),
        Formula::Or(_) => all.into_iter().max().unwrap_or(-1),
        Formula::Implies(_) => all[1].max(-all[0]),
        Formula::Iff(_) => all[0] * all[1],
    })
}

#[test]
fn no_single_change_proves_what_is_false() {
    let samples = ["-4", "-1", "0", "1/4", "1/2", "1", "4"].map(crate::support::fraction);
    let (mut accepted, mut rejected) = (0, 0);
    for (name, theorem, _) in super::cases().filter(|case| case.2 == ACCEPTED) {
        let document: Value = theorem.to_json().parse().unwrap();
        for change in changes(&document, "") {
            let text = changed(&document, &[&change]).to_string();
            let Ok(Theorem::Derived(mut mutant)) = Theorem::decode(text.as_bytes()) else {
                continue;
            };
            mutant.problem_sha256 = mutant.statement.sha256();
            if verify(&Theorem::Derived(mutant.clone())).is_err() {
                rejected += 1;
                continue;
            }
            accepted += 1;
            let statement = &mutant.statement;
            let refutes = |point: &[BigRational]| -> Result<bool, ()> {
                let all = statement
                    .formulas()
                    .map(|each| truth(each, point))
                    .collect::<Result<Vec<_>, _>>()?;
                let (given, goals) = all.split_at(statement.hypotheses.len());
                let is_whole = statement.integers.iter().all(|&n| point[n].is_integer());
                Ok(is_whole
                    && given.iter().all(|&t| t == 1)
                    && !goals.contains(&0)
                    && goals.contains(&-1))
            };
            match &mutant.answer {
                Answer::Holds { .. } => {
                    for (x, y) in samples.iter().flat_map(|x| samples.iter().map(move |y| (x, y))) {
                        assert_ne!(
                            refutes(&[x.clone(), y.clone(), x.clone()]),
                            Ok(true),
                            "{name}: {change:?}"
                        );
                    }
                }
                Answer::Fails { point, .. } => {
                    let point: Vec<_> =
                        point.names.iter().map(|name| Algebraic::bounds(name).0.clone()).collect();
                    assert_ne!(refutes(&point), Ok(false), "{name}: {change:?}");
                }
                _ => {}
            }
        }
    }
    assert!(accepted > 20 && rejected > 1000, "{accepted} and {rejected}");
}
