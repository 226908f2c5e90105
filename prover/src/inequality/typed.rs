//! Expressions that are sums of squares as they are typed. They need no Gram problem, however large.

use super::argument::{Argument, Identity, Squares};
use super::case::Fact;
use super::polynomial::Polynomial;
use sdpcert_engine::exact::Number;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Sense};

/// A constant plus positive multiples of squares of polynomials.
#[derive(Default)]
struct Sum {
    constant: Number,
    squares: Vec<(Number, Polynomial)>,
}

/// The bound on an objective that leaving out its squares gives.
pub fn bound((sense, objective): &(Sense, Expression)) -> Option<Number> {
    let (sign, mut sum) =
        (Number::from(if *sense == Sense::Minimise { 1 } else { -1 }), Sum::default());
    sum.add(&sign, objective)?;
    Some(&sum.constant * &sign)
}

/// The argument against the fact of a comparison, if its lesser side exceeds the greater by such a sum.
pub fn refutation(comparison: &Comparison, fact: &Fact) -> Option<Argument> {
    let (greater, less, _) = comparison.relation.oriented(&comparison.left, &comparison.right);
    let mut sum = Sum::default();
    sum.add(&Number::ONE, less).and_then(|()| sum.add(&Number::from(-1), greater))?;
    let Sum { constant, mut squares } = sum;
    let mut expanded = Polynomial::constant(constant.clone());
    for (c, base) in &squares {
        expanded.add_multiple(&[], c, &(base * base));
    }
    let (negative, scale) = (-&expanded).primitive();
    if squares.is_empty()
        || !fact.is_inequality()
        || constant.sign().is_lt()
        || negative != *fact.polynomial
    {
        return None;
    }
    let (own, mut identity) = (vec![fact.polynomial.clone()], Identity::default());
    let share = if fact.is_strict() {
        identity.positive = own;
        squares.extend((!constant.is_zero()).then(|| (constant, Polynomial::one())));
        scale
    } else {
        identity.squares.push(Squares::product((&constant * &scale).inverse()?, own));
        constant.inverse()?
    };
    let squares =
        squares.into_iter().map(|(c, base)| Squares::single(&c * &share, Vec::new(), base));
    identity.squares.extend(squares);
    Some(Argument::Close(identity))
}

impl Sum {
    /// Adds a multiple of an expression, if that is such a sum.
    fn add(&mut self, factor: &Number, expression: &Expression) -> Option<()> {
        match expression {
            _ if expression.is_constant() => {
                self.constant.add_product(factor, &constant(expression)?)
            }
            Expression::Sum(terms) => terms.iter().try_for_each(|term| self.add(factor, term))?,
            Expression::Negation(e) => self.add(&-factor, e)?,
            Expression::Product(factors) => {
                let (constants, others): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|e| e.is_constant());
                let [other] = others[..] else { return None };
                let times = |so_far: Number, e| Some(&so_far * &constant(e)?);
                self.add(&constants.into_iter().try_fold(factor.clone(), times)?, other)?;
            }
            Expression::Power(base, k) if k % 2 == 0 && factor.sign().is_gt() => {
                let base = polynomial(base)?.pow(k / 2);
                self.squares.extend((!base.is_zero()).then(|| (factor.clone(), base)));
            }
            _ => return None,
        }
        Some(())
    }
}

fn constant(expression: &Expression) -> Option<Number> {
    polynomial(expression).filter(Polynomial::is_constant).map(|p| p.coefficient(&[]))
}

/// The expansion of an expression with no root, and no variable in a divisor.
fn polynomial(expression: &Expression) -> Option<Polynomial> {
    let mut operands = expression.operands().iter().map(polynomial);
    match expression {
        Expression::Number(value) => Some(Polynomial::constant(value.into())),
        Expression::Variable(index) => Some(Polynomial::variable(*index)),
        Expression::Sum(_) => operands.try_fold(Polynomial::default(), |sum, p| Some(&sum + &p?)),
        Expression::Product(_) => {
            operands.try_fold(Polynomial::one(), |so_far, p| Some(&so_far * &p?))
        }
        Expression::Negation(_) => Some(-&operands.next()??),
        Expression::Power(_, k) => Some(operands.next()??.pow(*k)),
        Expression::Reciprocal(e) => Some(Polynomial::constant(constant(e)?.inverse()?)),
        Expression::Isolated(_) | Expression::Root(..) | Expression::Abs(_) => None,
    }
}
