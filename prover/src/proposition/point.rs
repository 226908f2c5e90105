//! Exact points, and what the formulas of a statement say there.

use crate::program::constants::{Evaluator, name};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_format::expression::Expression as Plain;
use sdpcert_format::lower::{Lower, Raise};
use sdpcert_format::statement as plain;
use sdpcert_kernel::proof::{Condition, Numbers, Solution};
use sdpcert_kernel::question::{Algebraic, Comparison, Expression, Formula, Statement};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The values of some variables. The others are 0. They need not lie in one field.
pub type Point = BTreeMap<usize, Number>;

/// The first goal that is false at a point, and the point as a certificate has it; unless the point
/// is outside the domain, or every goal is true.
pub fn counterexample(
    statement: &Statement,
    point: &Point,
    budget: &Budget,
) -> Option<(usize, Solution)> {
    let count = statement.variables.len();
    let mut at = At::new(point, count, budget)?;
    for hypothesis in &statement.hypotheses {
        at.truth(hypothesis)??.then_some(())?;
    }
    let truths = statement.goals.iter().map(|goal| at.truth(goal)?).collect::<Option<Vec<_>>>()?;
    let goal = truths.iter().position(|truth| !truth)?;

    let roots = std::mem::take(&mut at.roots);
    // The field is complete once every root has been met.
    at.evaluator.values(&roots, budget).ok()?;
    let mut values = at.evaluator.variables.clone();
    for root in &roots {
        values.push(
            at.plain_values(std::slice::from_ref(root))?
                .map_or(Number::ZERO, |mut one| one.remove(0)),
        );
    }
    let names = values[..count].iter().map(|value| Some(name(value, budget).ok()?.lower()));
    let names = names.collect::<Option<Vec<_>>>()?;
    let is_whole = |&v: &usize| matches!(&names[v], Algebraic::Rational(n) if n.is_integer());
    statement.integers.iter().all(is_whole).then_some(())?;
    let (rur, written) = crate::witness::numbers(&values).ok()?;
    let roots = (count..values.len()).collect();
    let numbers = Numbers { rur: rur.lower(), values: written.lower(), roots };
    Some((goal, Solution { numbers, names }))
}

/// The number that has a name.
pub fn number(name: &Algebraic, budget: &Budget) -> Option<Number> {
    Evaluator::over(None).values([&Plain::raise(name.clone().into())?], budget).ok()??.pop()
}

/// The point whose first coordinates have these names.
pub fn point_of(names: &[Algebraic], budget: &Budget) -> Option<Point> {
    names.iter().enumerate().map(|(v, name)| Some((v, number(name, budget)?))).collect()
}

/// Whether a number of this sign meets a condition.
pub fn meets(sign: Ordering, condition: Condition) -> bool {
    match condition {
        Condition::Positive => sign.is_gt(),
        Condition::Nonnegative => sign.is_ge(),
        Condition::Zero => sign.is_eq(),
        Condition::Nonzero => sign.is_ne(),
    }
}

/// Evaluates at one point. Its methods return nothing if that is beyond them, and `Some(None)` for
/// what is not defined there.
pub struct At<'a> {
    evaluator: Evaluator,
    /// Each root and absolute value so far, in the kernel's order.
    roots: Vec<Plain>,
    /// While a [cell](Self::cell) is made, the comparisons that keep the winners so far.
    walls: Option<Vec<plain::Comparison>>,
    budget: &'a Budget,
}

impl<'a> At<'a> {
    /// Brings the first `count` coordinates into one field.
    pub fn new(point: &Point, count: usize, budget: &'a Budget) -> Option<Self> {
        let mut values =
            Vec::from_iter((0..count).map(|v| point.get(&v).cloned().unwrap_or_default()));
        let fields = Vec::from_iter(values.iter().filter_map(Number::field));
        if fields.iter().any(|field| !Arc::ptr_eq(field, fields[0])) {
            let names = values.iter().map(|value| Some(Plain::from(name(value, budget).ok()?)));
            values = Evaluator::over(None)
                .values(&names.collect::<Option<Vec<_>>>()?, budget)
                .ok()??;
        }
        Some(Self { evaluator: Evaluator::at(values), roots: Vec::new(), walls: None, budget })
    }

    /// The truth of a formula, in Kleene's logic.
    pub fn truth(&mut self, formula: &Formula) -> Option<Option<bool>> {
        let operands = formula.operands().iter().map(|operand| self.truth(operand));
        let operands = operands.collect::<Option<Vec<_>>>()?;
        let not = |truth: Option<bool>| truth.map(|truth| !truth);
        let join = |operands: &[Option<bool>], decisive| match operands.contains(&Some(decisive)) {
            true => Some(decisive),
            false => (!operands.contains(&None)).then_some(!decisive),
        };
        Some(match formula {
            Formula::Comparison(Comparison { left, relation, right }) => {
                let sides = [self.plain(left)?, self.plain(right)?];
                self.plain_values(&sides)?.map(|sides| {
                    let (greater, less, condition) =
                        Condition::oriented(&sides[0], *relation, &sides[1]);
                    meets((greater - less).sign(), condition)
                })
            }
            Formula::Not(_) => not(operands[0]),
            Formula::And(_) => join(&operands, false),
            Formula::Or(_) => join(&operands, true),
            Formula::Implies(_) => join(&[not(operands[0]), operands[1]], true),
            Formula::Iff(_) => operands[0].zip(operands[1]).map(|(a, b)| a == b),
        })
    }

    /// The value of a term.
    pub fn value(&mut self, expression: &Expression) -> Option<Number> {
        let plain = self.plain(expression)?;
        self.plain_values(&[plain])??.pop()
    }

    /// The question for an extremum on a part of the domain that holds this point, whose coordinates
    /// have these names. There the integers are fixed, and each `min`, `max` and `abs` has one winner.
    pub fn cell(mut self, statement: &Statement, names: &[Algebraic]) -> Option<plain::Statement> {
        let (mut cell, mut reasons) = (plain::Statement::default(), Vec::new());
        statement.hypotheses.iter().try_for_each(|each| self.reasons(each, true, &mut reasons))?;
        self.walls = Some(Vec::new());
        for (Comparison { left, relation, right }, truth) in reasons {
            let (left, relation, right) =
                (self.plain(left)?, Raise::raise(*relation)?, self.plain(right)?);
            let comparison = plain::Comparison { left, relation, right };
            cell.hypotheses.push(if truth { comparison } else { comparison.negated() });
        }
        for &v in &statement.integers {
            let (left, right) = (Plain::Variable(v), Plain::raise(names[v].clone().into())?);
            cell.hypotheses.push(plain::Comparison {
                left,
                relation: plain::Relation::Equal,
                right,
            });
        }
        let (sense, objective) = statement.objective.as_ref()?;
        cell.objective = Some((Raise::raise(*sense)?, self.plain(objective)?));
        cell.hypotheses.extend(self.walls?);
        cell.variables.clone_from(&statement.variables);
        Some(cell)
    }

    /// Lists comparisons with their truth values here, which give a formula the one that it has.
    fn reasons<'f>(
        &mut self,
        formula: &'f Formula,
        truth: bool,
        all: &mut Vec<(&'f Comparison, bool)>,
    ) -> Option<()> {
        if let Formula::Comparison(comparison) = formula {
            all.push((comparison, truth));
        }
        let mut operands = Vec::new();
        for operand in formula.operands() {
            operands.extend(self.truth(operand)?.map(|value| (operand, value)));
        }
        let is_decisive = |&(operand, value): &(&Formula, bool)| match formula {
            Formula::And(_) => !value,
            Formula::Or(_) => value,
            Formula::Implies(two) => value == std::ptr::eq(operand, &two[1]),
            _ => false,
        };
        let needed = operands.iter().copied().find(is_decisive).map_or(operands, |one| vec![one]);
        needed.into_iter().try_for_each(|(operand, value)| self.reasons(operand, value, all))
    }

    fn plain_values(&mut self, expressions: &[Plain]) -> Option<Option<Vec<Number>>> {
        self.evaluator.values(expressions, self.budget).ok()
    }

    /// The expression with the winner in the place of each `min` and `max`.
    fn plain(&mut self, expression: &Expression) -> Option<Plain> {
        let operands = expression.operands().iter().map(|operand| self.plain(operand));
        let mut operands = operands.collect::<Option<Vec<_>>>()?;
        let plain = match expression {
            Expression::Sum(_) => Plain::Sum(operands),
            Expression::Product(_) => Plain::Product(operands),
            Expression::Negation(_) => Plain::Negation(operands.pop()?.into()),
            Expression::Reciprocal(_) => Plain::Reciprocal(operands.pop()?.into()),
            Expression::Power(_, k) => Plain::Power(operands.pop()?.into(), *k),
            Expression::Root(_, k) => Plain::Root(operands.pop()?.into(), *k),
            Expression::Abs(_) if self.walls.is_none() => Plain::Abs(operands.pop()?.into()),
            Expression::Abs(_) | Expression::Min(_) | Expression::Max(_) => {
                if matches!(expression, Expression::Abs(_)) {
                    operands.push(Plain::Negation(operands[0].clone().into()));
                }
                // A sum is undefined where one of its terms is.
                let Some(values) = self.plain_values(&operands)? else {
                    return Some(Plain::Sum(operands));
                };
                let order = |a: &usize, b: &usize| (&values[*a] - &values[*b]).sign();
                let (all, is_least) = (0..values.len(), matches!(expression, Expression::Min(_)));
                let winner = if is_least { all.min_by(order) } else { all.max_by(order) };
                let winner = operands.swap_remove(winner?);
                let relation =
                    if is_least { plain::Relation::AtMost } else { plain::Relation::AtLeast };
                let wall = |right| plain::Comparison { left: winner.clone(), relation, right };
                if let Some(walls) = &mut self.walls {
                    walls.extend(operands.into_iter().map(wall));
                }
                return Some(winner);
            }
            _ => Plain::raise(expression.clone())?,
        };
        if matches!(plain, Plain::Isolated(_) | Plain::Root(..) | Plain::Abs(_)) {
            self.roots.push(plain.clone());
        }
        Some(plain)
    }
}
