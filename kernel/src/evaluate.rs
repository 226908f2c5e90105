//! The exact value of an expression, at a point whose roots the proof supplies.

use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::value::{is_named, order};
use crate::budget::Budget;
use crate::polynomial::Scaled;
use crate::proof::Numbers;
use crate::question::{Algebraic, Expression, Function};
use crate::rejection::{Result, require_count, within, within_nth};
use crate::{rejected, require};
use num_bigint::Sign;
use num_rational::BigRational;
use std::collections::{BTreeMap, BTreeSet};

/// Computes in a field. Each root that it meets takes the next of the proof's values, once that
/// has been shown to be the root.
pub(crate) struct Evaluator<'a> {
    field: &'a Field<'a>,
    values: Array<'a, usize>,
    roots: &'a [usize],
    roots_met: usize,
}

impl<'a> Evaluator<'a> {
    /// Starts at the point whose coordinates are the first values, of which there are `given`.
    pub fn new(numbers: &'a Numbers, given: usize, field: &'a Field) -> Result<Self> {
        field.budget().visit(numbers.roots.len())?;
        let roots = BTreeSet::from_iter(&numbers.roots);
        let values = field.array(&numbers.values, |n| n < given || roots.contains(&n))?;
        Ok(Self { field, values, roots: &numbers.roots, roots_met: 0 })
    }

    /// The value with an index.
    pub fn value(&self, index: usize) -> Result<Fraction> {
        self.values.number(&index, self.field.budget())
    }

    /// Establishes that no root was supplied in vain.
    pub fn finish(self) -> Result<()> {
        require_count("roots", self.roots.len(), self.roots_met)
    }

    /// The value of a valid expression, unless it is not defined.
    pub fn expression(&mut self, expression: &Expression) -> Result<Option<Fraction>> {
        let field = self.field;
        let operands = expression.operands().iter().map(|operand| self.expression(operand));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let mut operands = Option::<Vec<_>>::from_iter(operands);
        if let (Expression::Abs(_), Some([operand])) = (expression, operands.as_deref_mut()) {
            *operand = field.power(operand, 2)?;
        }
        if let Some(function) = expression.function() {
            return self.function(&function, operands);
        }
        let Some(operands) = operands else { return Ok(None) };
        Ok(Some(match expression {
            Expression::Number(value) => field.rational(value)?,
            Expression::Variable(index) => self.value(*index)?,
            Expression::Sum(_) => field.sum(operands)?,
            Expression::Negation(_) => field.sum(operands)?.negated(),
            Expression::Power(_, k) => field.power(&operands[0], *k)?,
            _ => field.product(&operands)?,
        }))
    }

    /// The value of a valid function, unless it or an argument is not defined.
    pub fn function(
        &mut self,
        function: &Function,
        arguments: Option<Vec<Fraction>>,
    ) -> Result<Option<Fraction>> {
        let (field, n) = (self.field, self.roots_met);
        self.roots_met +=
            usize::from(matches!(function, Function::Isolated(_) | Function::Root(_)));
        let root = || self.value(*self.roots.get(n).ok_or_else(|| rejected!("it has no value"))?);
        let Some(mut arguments) = arguments else { return Ok(None) };
        match function {
            Function::Reciprocal => field.reciprocal(arguments.remove(0)),
            Function::Isolated(name) => within_nth("root", n, || {
                is_named(&root()?, &Algebraic::Isolated(name.clone()), field)?;
                root().map(Some)
            }),
            Function::Root(k) => within_nth("root", n, || {
                let is_out = |x: &Fraction| -> Result<bool> {
                    Ok(k % 2 == 0 && field.sign(&x.numerator)? == Sign::Minus)
                };
                if is_out(&arguments[0])? {
                    return Ok(None);
                }
                let root = root()?;
                let excess = order(&field.power(&root, *k)?, &arguments[0], field)?;
                require!(excess == Sign::NoSign, "its power is not the radicand");
                require!(!is_out(&root)?, "it is negative");
                Ok(Some(root))
            }),
            // To call these undefined would let a connective pass over them.
            Function::Pi | Function::Elementary(_) => {
                Err(rejected!("a transcendental term has no value in a number field"))
            }
            Function::Min | Function::Max => {
                let better = if *function == Function::Max { Sign::Plus } else { Sign::Minus };
                let first = arguments.remove(0);
                let pick = |best, next| {
                    Ok(if order(&next, &best, field)? == better { next } else { best })
                };
                arguments.into_iter().try_fold(first, pick).map(Some)
            }
        }
    }

    /// The value of a polynomial, all of whose variables are among those that are known.
    pub fn polynomial(&self, p: &Scaled, known: &BTreeMap<usize, Fraction>) -> Result<Fraction> {
        let field = self.field;
        let terms = p.numerator.0.iter().map(|(monomial, coefficient)| {
            let coefficient = BigRational::new_raw(coefficient.clone(), p.denominator.clone());
            let mut factors = vec![field.rational(&coefficient)?];
            for (variable, k) in &monomial.0 {
                let value = known.get(variable).ok_or_else(|| rejected!("a variable has no value"));
                factors.push(field.power(value?, *k)?);
            }
            field.product(&factors)
        });
        field.sum(terms.collect::<Result<_>>()?)
    }
}

/// Proves that valid constant expressions are defined and are the first values, and returns those.
pub(crate) fn factors<'a>(
    expressions: impl ExactSizeIterator<Item = &'a Expression>,
    numbers: &Numbers,
    field: &Field,
) -> Result<Vec<Fraction>> {
    within("constants", || {
        let mut evaluator = Evaluator::new(numbers, expressions.len(), field)?;
        let mut factors = Vec::new();
        for (n, expression) in expressions.enumerate() {
            let (found, given) = (evaluator.expression(expression)?, evaluator.value(n)?);
            let found = found.ok_or_else(|| rejected!("a factor is not defined"))?;
            require!(order(&found, &given, field)? == Sign::NoSign, "a factor has another value");
            factors.push(given);
        }
        evaluator.finish().map(|()| factors)
    })
}

/// Proves that constant expressions are defined, and are the first of these numbers.
pub fn are_first(expressions: &[Expression], numbers: &Numbers, budget: &Budget) -> Result<()> {
    expressions.iter().try_for_each(|expression| expression.validate(0))?;
    factors(expressions.iter(), numbers, &Field::new(&numbers.rur, budget)?).map(drop)
}
