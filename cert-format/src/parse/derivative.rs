//! `diff(f, x)`, written out by the rules of differentiation.

use super::formula::{Translator, folded};
use super::tree::{Fold, Node};
use super::{Cause, ReadError, limits};
use crate::malformed;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use sdpcert_kernel::question::Elementary;
use sdpcert_kernel::question::Expression::{self, Negation, Power, Reciprocal, Root};

impl Translator<'_> {
    /// The derivative by each variable in turn. A number after a variable says how often.
    pub fn derivative(&mut self, term: &Node, by: &[Node]) -> Result<Expression, ReadError> {
        let (mut result, mut by) = (self.expression(term)?, by.iter().peekable());
        while let Some(name) = by.next() {
            let variable = self.variable(name)?;
            let order = by.next_if(|next| !next.has_names()).map_or(Ok(1), |order| {
                let value = Some(self.expander.fraction(order)?).filter(BigRational::is_integer);
                let value = value.and_then(|value| value.numer().to_usize());
                let value = value.ok_or_else(|| order.refused("must be a whole number"))?;
                limits::degree(value).map_err(|cause| cause.at(order.line))
            })?;
            for _ in 0..order {
                result.validate(usize::MAX)?;
                let derived = Rules { variable, written: &mut self.written }.derived(&result);
                result = derived.map_err(term.blame())?.unwrap_or_else(|| number(0));
            }
        }
        Ok(result)
    }
}

struct Rules<'a> {
    variable: usize,
    /// The size of all that has been copied or visited.
    written: &'a mut usize,
}

impl Rules<'_> {
    /// The derivative, unless the variable is not written in the expression.
    fn derived(&mut self, whole: &Expression) -> Result<Option<Expression>, Cause> {
        *self.written = limits::written_out(*self.written + 1)?;
        if *whole == Expression::Variable(self.variable) {
            return Ok(Some(number(1)));
        }
        // The chain rule: one term for each operand that varies.
        let mut terms = Vec::new();
        for (place, operand) in whole.operands().iter().enumerate() {
            let Some(inner) = self.derived(operand)? else { continue };
            let (is_negative, mut factors) = partial(whole, place)?;
            let size: usize = factors.iter().map(Expression::size).sum();
            *self.written = limits::written_out(*self.written + size)?;
            let is_product = matches!(whole, Expression::Product(_));
            factors.insert(if is_product { place } else { factors.len() }, inner);
            let term =
                folded(Fold::Product, factors.into_iter().flat_map(simple_factors).collect());
            terms.push(if is_negative { Negation(term.into()) } else { term });
        }
        Ok((!terms.is_empty()).then(|| folded(Fold::Sum, terms)))
    }
}

/// The derivative of the outermost operation by one operand: whether it has a minus, and its factors.
fn partial(whole: &Expression, place: usize) -> Result<(bool, Vec<Expression>), Cause> {
    Ok(match whole {
        Expression::Sum(_) => (false, Vec::new()),
        Negation(_) => (true, Vec::new()),
        Expression::Product(factors) => {
            (false, [&factors[..place], &factors[place + 1..]].concat())
        }
        Power(_, 0) => (false, vec![number(0)]),
        Power(base, k) => (false, vec![number(*k), power(base, k - 1)]),
        Reciprocal(divisor) => (true, vec![Reciprocal(power(divisor, 2).into())]),
        Root(_, k) => {
            let divisor = folded(Fold::Product, vec![number(*k), power(whole, k - 1)]);
            (false, vec![Reciprocal(divisor.into())])
        }
        Expression::Elementary(function, inner) => {
            let other = |function| vec![Expression::Elementary(function, inner.clone())];
            match function {
                Elementary::Exp => (false, other(Elementary::Exp)),
                Elementary::Log => (false, vec![Reciprocal(inner.clone())]),
                Elementary::Sin => (false, other(Elementary::Cos)),
                Elementary::Cos => (true, other(Elementary::Sin)),
                Elementary::Atan => {
                    let divisor = Expression::Sum(vec![number(1), power(inner, 2)]);
                    (false, vec![Reciprocal(divisor.into())])
                }
            }
        }
        _ => return Err(malformed!("`diff` cannot take `abs`, `min` or `max` of its variable")),
    })
}

/// The factors of an expression, without any 1, and with a fraction for the reciprocal of one.
fn simple_factors(whole: Expression) -> Vec<Expression> {
    match whole {
        Expression::Product(all) => all.into_iter().flat_map(simple_factors).collect(),
        Expression::Number(one) if one.is_one() => Vec::new(),
        Reciprocal(divisor) => match *divisor {
            Expression::Number(value) if !value.is_zero() => {
                vec![Expression::Number(value.recip())]
            }
            _ => vec![Reciprocal(divisor)],
        },
        other => vec![other],
    }
}

fn number(value: u32) -> Expression {
    Expression::Number(BigRational::from_integer(value.into()))
}

fn power(base: &Expression, exponent: u32) -> Expression {
    match exponent {
        0 => number(1),
        1 => base.clone(),
        _ => Power(base.clone().into(), exponent),
    }
}
