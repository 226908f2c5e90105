//! Rational points of a large domain at which a cost is small: local minima, rounded from the inside.

use super::equation::onto;
use super::summand::rational_numbers;
use crate::inequality::Landscape;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Pow, Reciprocal};
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_format::lower::Raise;
use sdpcert_kernel::proof::{Condition, Solution};
use sdpcert_kernel::question::{Algebraic, Comparison, Expression, Formula, Statement};
use std::collections::BTreeSet;

/// The denominators to which a point is rounded. One for all coordinates keeps the certificate short.
const GRIDS: [u64; 5] = [1, 60, 10_000, 100_000_000, 1_000_000_000_000];
/// How far inside its inequalities a local minimum is sought, until a rounding stays there.
const MARGINS: [f64; 3] = [1e-9, 1e-7, 1e-4];
/// The same for any point of the domain. A wide margin makes its coordinates short.
const WIDE_MARGINS: [f64; 3] = [1e-2, 1e-5, 0.0];

/// A point of the domain, and the cost there.
#[derive(Clone)]
pub struct Point {
    pub coordinates: Vec<Rational>,
    pub cost: Rational,
}

/// A cost on a statement's domain.
pub struct Points<'a> {
    statement: &'a Statement,
    hypotheses: Vec<&'a Comparison>,
    cost: Expression,
    pub landscape: Landscape,
}

impl Point {
    pub fn solution(&self) -> Solution {
        let names = self.coordinates.iter().map(|x| Algebraic::Rational(bridge::big_rational(x)));
        Solution { numbers: rational_numbers(&self.coordinates), names: names.collect() }
    }
}

impl<'a> Points<'a> {
    /// Fails unless all hypotheses are comparisons.
    pub fn new(statement: &'a Statement, cost: Expression) -> Option<Self> {
        let hypotheses = statement.hypotheses.iter().map(|hypothesis| match hypothesis {
            Formula::Comparison(comparison) => Some(comparison),
            _ => None,
        });
        let hypotheses: Vec<_> = hypotheses.collect::<Option<_>>()?;
        let raised: Vec<_> = Raise::raise(hypotheses.iter().copied().cloned().collect())?;
        let landscape =
            Landscape::new(&raised, &Raise::raise(cost.clone())?, statement.variables.len());
        Some(Self { statement, hypotheses, cost, landscape })
    }

    /// The best exact point near the local minimum from a start, if that may be below a cost.
    pub fn descend(&self, mut x: Vec<f64>, above: Option<&Rational>) -> Option<Point> {
        let above = above.map_or(f64::INFINITY, |cost| Number::from(cost.clone()).to_f64());
        let mut best: Option<Point> = None;
        for margin in MARGINS {
            x = self.landscape.minimum(x, margin);
            if self.landscape.cost(&x) >= above {
                break;
            }
            let points = GRIDS.map(|grid| self.rounded(&x, grid));
            let is_inside = points.last().is_some_and(Option::is_some);
            best = best
                .into_iter()
                .chain(points.into_iter().flatten())
                .min_by(|a, b| a.cost.cmp(&b.cost));
            if is_inside {
                break;
            }
        }
        best
    }

    /// A point of the domain, if a descent from this start leads there.
    pub fn inside(&self, mut x: Vec<f64>) -> Option<Point> {
        WIDE_MARGINS.into_iter().find_map(|margin| {
            x = self.landscape.minimum(std::mem::take(&mut x), margin);
            GRIDS.into_iter().find_map(|grid| self.rounded(&x, grid))
        })
    }

    /// The nearest point of a grid, moved onto each equation by variables that no earlier one has,
    /// if it is in the domain.
    pub fn rounded(&self, x: &[f64], grid: u64) -> Option<Point> {
        let (grid, half) = (Rational::from(grid), Rational::from_unsigneds(1u8, 2));
        let round = |x: &f64| {
            Some(Rational::from((Rational::try_from(*x).ok()? * &grid + &half).floor()) / &grid)
        };
        let (mut x, mut fixed) =
            (x.iter().map(round).collect::<Option<Vec<_>>>()?, BTreeSet::new());
        for equation in self.hypotheses.iter().filter(|c| condition(c) == Condition::Zero) {
            let mut own = BTreeSet::new();
            [&equation.left, &equation.right]
                .into_iter()
                .for_each(|side| variables(side, &mut own));
            let free = Vec::from_iter(own.difference(&fixed).copied());
            let excess = |x: &[Rational]| excess(equation, x);
            onto(&excess, &free, &mut x).then_some(())?;
            fixed.extend(own);
        }
        let is_defined = |e| value(e, &x).is_some();
        let is_inside = self.hypotheses.iter().all(|each| holds(each, &x) == Some(true))
            && self.statement.goals.iter().flat_map(Formula::expressions).all(is_defined)
            && self.statement.integers.iter().all(|&i| *x[i].denominator_ref() == 1);
        Some(Point { cost: value(&self.cost, &x).filter(|_| is_inside)?, coordinates: x })
    }
}

/// Adds the variables of an expression to a set.
pub fn variables(e: &Expression, found: &mut BTreeSet<usize>) {
    if let Expression::Variable(index) = e {
        found.insert(*index);
    }
    e.operands().iter().for_each(|operand| variables(operand, found));
}

fn condition(comparison: &Comparison) -> Condition {
    Condition::oriented((), comparison.relation, ()).2
}

/// The greater side of a comparison, less the other.
pub fn difference(Comparison { left, relation, right }: &Comparison) -> Expression {
    let (greater, less, _) = Condition::oriented(left, *relation, right);
    Expression::Sum(vec![greater.clone(), Expression::Negation(less.clone().into())])
}

fn excess(Comparison { left, relation, right }: &Comparison, x: &[Rational]) -> Option<Rational> {
    let (greater, less, _) = Condition::oriented(left, *relation, right);
    Some(value(greater, x)? - value(less, x)?)
}

/// Whether a comparison holds at a point.
pub fn holds(comparison: &Comparison, x: &[Rational]) -> Option<bool> {
    let sign = bridge::big_int(&bridge::numerator(&excess(comparison, x)?)).sign();
    Some(condition(comparison).is_met_by(sign))
}

/// The value of an expression, if it is defined and has no function but the reciprocal.
fn value(e: &Expression, x: &[Rational]) -> Option<Rational> {
    let mut operands = e.operands().iter().map(|operand| value(operand, x));
    match e {
        Expression::Number(value) => Some(bridge::rational(value)),
        Expression::Variable(index) => x.get(*index).cloned(),
        Expression::Sum(_) => operands.sum(),
        Expression::Product(_) => operands.product(),
        Expression::Negation(_) => Some(-operands.next()??),
        Expression::Power(_, k) => Some(operands.next()??.pow(u64::from(*k))),
        Expression::Reciprocal(_) => {
            operands.next()?.filter(|c| *c != 0).map(Reciprocal::reciprocal)
        }
        _ => None,
    }
}
