//! Expressions to many digits. That tells a tie from a near miss far sooner than a number field does.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor, FloorRoot, Pow, Reciprocal};
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_format::expression::Expression;
use std::cmp::Ordering;

/// The bits of a root. A difference of less than half as many counts as 0.
const BITS: u64 = 400;

/// How `a` seems to compare with `b` at a point; nothing if that takes an exact test, or one is not defined.
pub fn compare(a: &Expression, b: &Expression, point: &[Number]) -> Option<Ordering> {
    let point: Vec<Rational> = point.iter().map(|value| value.approximate(BITS)).collect();
    let difference = value(a, &point)? - value(b, &point)?;
    Some(if is_tie(&difference) { Ordering::Equal } else { difference.cmp(&0.into()) })
}

fn is_tie(difference: &Rational) -> bool {
    *difference == 0 || difference.floor_log_base_2_abs() < -(BITS as i64) / 2
}

fn value(expression: &Expression, point: &[Rational]) -> Option<Rational> {
    let mut operands = expression.operands().iter().map(|operand| value(operand, point));
    match expression {
        Expression::Number(value) => Some(bridge::rational(value)),
        Expression::Isolated(root) => Some(super::formula::isolated(root)?.approximate(BITS)),
        Expression::Variable(index) => point.get(*index).cloned(),
        Expression::Sum(_) => operands.sum(),
        Expression::Product(_) => operands.product(),
        Expression::Negation(_) => Some(-operands.next()??),
        Expression::Reciprocal(_) => {
            operands.next()?.filter(|e| !is_tie(e)).map(Rational::reciprocal)
        }
        Expression::Power(_, k) => Some(operands.next()??.pow(u64::from(*k))),
        Expression::Abs(_) => Some(operands.next()??.abs()),
        Expression::Root(_, k) => {
            let (radicand, k) = (operands.next()??, u64::from(*k));
            let root =
                Rational::from(((&radicand).abs() << (k * BITS)).floor().floor_root(k)) >> BITS;
            // A root magnifies the error of a radicand that should be 0.
            let is_clear = radicand == 0 || radicand.floor_log_base_2_abs() > -(BITS as i64) / 4;
            (is_clear && (k % 2 == 1 || radicand >= 0))
                .then(|| if radicand < 0 { -root } else { root })
        }
    }
}
