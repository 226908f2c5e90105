//! Simple curves along which a goal seems to fail. Doubles choose them, and a proof must follow.

use malachite::Rational;
use num_rational::BigRational;
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Formula, Relation, Statement};

/// Sides that differ by less than this, relatively, may be equal.
const TIE: f64 = 1e-12;
/// The steps that may go into evaluating the statement along curves.
const STEPS: usize = 400_000;
/// The most constants of the hypotheses that serve as coordinates.
const MOST_CONSTANTS: usize = 4;

/// `b + a · s^e`, as `(b, a, e)`.
type Coordinate = (BigRational, i32, i32);

/// The coordinates that every statement gets, the simplest first.
#[rustfmt::skip]
const COORDINATES: [(i32, i32, i32); 17] = [
    (0, 0, 0), (0, 1, 1), (0, -1, 1), (1, 0, 0), (0, 1, -1), (0, -1, -1), (-1, 0, 0), (0, 1, 2), (0, -1, 2),
    (1, -1, 1), (1, 1, 1), (1, -1, -1), (1, 1, -1), (0, 2, 1), (0, -2, 1), (0, 1, -2), (0, 1, 3),
];

pub fn number(value: impl Into<num_bigint::BigInt>) -> Expression {
    Expression::Number(value.into().into())
}

/// Points that are terms in a parameter `s`, at which the hypotheses seem true and a goal false for
/// each sample of the unknowns. The parameters are terms in the unknowns, and are tried in turn.
pub fn curves<'a>(
    statement: &'a Statement,
    parameters: &'a [Expression],
    samples: &'a [Vec<f64>],
) -> impl Iterator<Item = Vec<Expression>> + 'a {
    let (count, coordinates) = (statement.variables.len(), coordinates(statement));
    let size: usize = statement.expressions().map(Expression::size).sum();
    let rounded = Vec::from_iter(
        coordinates.iter().map(|(b, a, e)| (Number::from(b).to_f64(), f64::from(*a), *e)),
    );
    let fails = move |ranks: &[usize], s: &Expression, unknowns: &Vec<f64>| {
        let s = value(s, unknowns);
        let point = ranks.iter().map(|&rank| rounded[rank]).map(|(b, a, e)| b + a * s.powi(e));
        let at = Vec::from_iter(point.chain(unknowns.iter().copied()));
        statement.hypotheses.iter().all(|each| seems(each, true, &at))
            && statement.goals.iter().any(|each| seems(each, false, &at))
    };
    let choices = coordinates.len();
    let equal = (0..choices).map(move |rank| vec![rank; count]);
    let all = (0..count * choices).flat_map(move |total| sums(count, total));
    let all = all.take(STEPS / (size + count) / parameters.len()).chain(equal);
    all.filter(move |ranks| ranks.iter().all(|&rank| rank < choices)).filter_map(move |ranks| {
        let s = parameters
            .iter()
            .find(|s| samples.iter().rev().all(|sample| fails(&ranks, s, sample)))?;
        Some(ranks.iter().map(|&rank| term(&coordinates[rank], s)).collect())
    })
}

/// The lists of so many numbers with a sum.
fn sums(count: usize, total: usize) -> impl Iterator<Item = Vec<usize>> {
    let mut first = vec![0; count];
    first[0] = total;
    std::iter::successors(Some(first), |list| {
        let (mut next, k) = (list.clone(), list.iter().position(|&each| each > 0)?);
        *next.get_mut(k + 1)? += 1;
        next[0] = std::mem::take(&mut next[k]) - 1;
        Some(next)
    })
}

/// The usual coordinates, and those that stay at or come near to a constant in a hypothesis.
fn coordinates(statement: &Statement) -> Vec<Coordinate> {
    let mut all =
        Vec::from_iter(COORDINATES.map(|(b, a, e)| (BigRational::from_integer(b.into()), a, e)));
    let sides = statement
        .hypotheses
        .iter()
        .flat_map(Formula::expressions)
        .filter(|side| side.is_constant());
    let constants =
        sides.filter_map(|side| crate::inequality::simplest(value(side, &[]), TIE)?.to_rational());
    let constants = std::collections::BTreeSet::<Rational>::from_iter(
        constants.filter(|c| ![-1, 0, 1].iter().any(|n| c == n)),
    );
    for constant in constants.iter().take(MOST_CONSTANTS).map(bridge::big_rational) {
        all.insert(4, (constant.clone(), 0, 0));
        all.extend([(1, -1), (-1, -1), (-1, 1), (1, 1)].map(|(a, e)| (constant.clone(), a, e)));
    }
    all
}

fn term((b, a, e): &Coordinate, s: &Expression) -> Expression {
    let power = if e.abs() == 1 {
        s.clone()
    } else {
        Expression::Power(s.clone().into(), e.unsigned_abs())
    };
    let power = if *e < 0 { Expression::Reciprocal(power.into()) } else { power };
    let moving = match a {
        0 => return Expression::Number(b.clone()),
        1 => power,
        -1 => Expression::Negation(power.into()),
        _ => Expression::Product(vec![number(*a), power]),
    };
    if *b == BigRational::default() {
        moving
    } else {
        Expression::Sum(vec![Expression::Number(b.clone()), moving])
    }
}

/// The value of a term in doubles, which is no number where it is not defined.
pub fn value(expression: &Expression, at: &[f64]) -> f64 {
    let operands = expression.operands().iter().map(|operand| value(operand, at));
    let first = || value(&expression.operands()[0], at);
    match expression {
        Expression::Number(value) => Number::from(value).to_f64(),
        Expression::Isolated(root) => super::point::number(
            &sdpcert_kernel::question::Algebraic::Isolated(root.clone()),
            &Default::default(),
        )
        .map_or(f64::NAN, |root| root.to_f64()),
        Expression::Variable(index) => at[*index],
        Expression::Sum(_) => operands.sum(),
        Expression::Product(_) => operands.product(),
        Expression::Negation(_) => -first(),
        Expression::Reciprocal(_) => {
            Some(first()).filter(|x| *x != 0.0).map_or(f64::NAN, f64::recip)
        }
        Expression::Power(_, k) => first().powf(f64::from(*k)),
        Expression::Root(_, k) => match first() {
            x if k % 2 == 1 => x.abs().powf(f64::from(*k).recip()).copysign(x),
            x => x.powf(f64::from(*k).recip()),
        },
        Expression::Abs(_) => first().abs(),
        Expression::Min(_) => operands.fold(f64::INFINITY, f64::min),
        Expression::Max(_) => operands.fold(f64::NEG_INFINITY, f64::max),
        Expression::Pi => std::f64::consts::PI,
        Expression::Elementary(function, _) => match function {
            Elementary::Exp => first().exp(),
            Elementary::Log => first().ln(),
            Elementary::Sin => first().sin(),
            Elementary::Cos => first().cos(),
            Elementary::Atan => first().atan(),
        },
    }
}

/// Whether a formula seems to have a truth value.
fn seems(formula: &Formula, truth: bool, at: &[f64]) -> bool {
    let mut operands = formula.operands().iter().map(|operand| seems(operand, truth, at));
    match formula {
        Formula::Comparison(Comparison { left, relation, right }) => {
            let (left, right) = (value(left, at), value(right, at));
            let is_tie =
                left.is_finite() && (left - right).abs() <= TIE * left.abs().min(right.abs());
            let holds = match relation {
                Relation::Less => left < right && !is_tie,
                Relation::AtMost => left < right || is_tie,
                Relation::Equal => is_tie,
                Relation::Unequal => !is_tie,
                Relation::AtLeast => left > right || is_tie,
                Relation::Greater => left > right && !is_tie,
            };
            holds == truth && !(left - right).is_nan()
        }
        Formula::Not(operand) => seems(operand, !truth, at),
        Formula::And(_) | Formula::Or(_) if matches!(formula, Formula::And(_)) == truth => {
            operands.all(|holds| holds)
        }
        Formula::And(_) | Formula::Or(_) => operands.any(|holds| holds),
        Formula::Implies(two) if truth => seems(&two[0], false, at) || seems(&two[1], true, at),
        Formula::Implies(two) => seems(&two[0], true, at) && seems(&two[1], false, at),
        Formula::Iff(two) => (seems(&two[0], true, at) == seems(&two[1], true, at)) == truth,
    }
}
