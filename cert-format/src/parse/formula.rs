//! Turns a syntax tree into an [`Expression`]. Nothing is expanded and nothing cancels, so the
//! expression is defined exactly where the text is.

use super::expansion::{Expander, Expansion, as_constant};
use super::letters::Meanings;
use super::names::Written;
use super::tree::{Fold, Function, Join, Kind, Node};
use super::{ReadError, limits};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use sdpcert_kernel::question::{Expression, Interval, Isolated};

#[derive(Default)]
pub(super) struct Translator<'n> {
    pub meanings: Meanings<'n>,
    pub expander: Expander,
    /// The variables that `\sum_{cyc}` permutes, if there is no doubt which.
    pub cycle: Option<Vec<usize>>,
    /// The size of what permutations and derivatives have written.
    pub written: usize,
    /// Whether π and any exponent are read.
    pub has_functions: bool,
}

impl Translator<'_> {
    pub fn expression(&mut self, node: &Node) -> Result<Expression, ReadError> {
        self.factors(node).map(product)
    }

    /// The variable or unknown that a node names.
    pub fn variable(&mut self, node: &Node) -> Result<usize, ReadError> {
        match self.expression(node)? {
            Expression::Variable(index) => Ok(index),
            _ => Err(node.refused("must be a variable")),
        }
    }

    /// The factors that a node brings into a product: one, or several for `ab` and `ab^2`.
    pub fn factors(&mut self, node: &Node) -> Result<Vec<Expression>, ReadError> {
        if let Some(factors) = self.transcendental_term(node)? {
            return Ok(factors);
        }
        let expression = match &node.kind {
            Kind::Name(name) => {
                let indices = self
                    .meanings
                    .get(name.as_str())
                    .ok_or_else(|| node.refused("is not a number"))?;
                return Ok(indices.iter().copied().map(Expression::Variable).collect());
            }
            Kind::Power(parts) => {
                let (mut factors, exponent) =
                    (self.factors(&parts[0])?, self.expander.fraction(&parts[1])?);
                let last = factors.pop().map(|base| power(base, &exponent, node)).transpose()?;
                factors.extend(last);
                return Ok(factors);
            }
            Kind::Number(value) => {
                self.expander.forgive(node.text);
                Expression::Number((**value).clone())
            }
            Kind::Group(inner) => self.expression(inner)?,
            Kind::Sum(terms) => {
                let mut sum = Vec::new();
                for (sign, term) in terms {
                    let term = self.expression(term)?;
                    sum.push(if sign.negative {
                        Expression::Negation(Box::new(term))
                    } else {
                        term
                    });
                }
                unwrapped(Expression::Sum(sum))
            }
            Kind::Product(factors) => self.quotient(node, factors)?,
            Kind::Call(function, arguments) => match (function, &arguments[..]) {
                (&Function::Transcendental(function), [inner]) => self.applied(function, inner)?,
                (Function::Expect, [inner]) => self.expression(inner)?,
                (Function::Abs, [inner]) => Expression::Abs(Box::new(self.expression(inner)?)),
                (&Function::Radical(index), [inner]) => {
                    Expression::Root(Box::new(self.expression(inner)?), index.into())
                }
                (Function::Root, [inner, index]) => {
                    Expression::Root(Box::new(self.expression(inner)?), self.expander.index(index)?)
                }
                (Function::Root, [polynomial, lower, upper]) => {
                    self.expander.isolated(polynomial, lower, upper)?
                }
                (&Function::Fold(fold), terms) => {
                    let terms = terms.iter().map(|term| self.expression(term));
                    folded(fold, terms.collect::<Result<_, _>>()?)
                }
                (&Function::Permuted(fold, orbit), [term, names @ ..]) => {
                    folded(fold, self.permuted(node, orbit, term, names)?)
                }
                (Function::Derivative, [term, by @ ..]) if !by.is_empty() => {
                    self.derivative(term, by)?
                }
                _ => return Err(node.unsupported()),
            },
            Kind::Entry(..) | Kind::Indexed(..) => return Err(node.unsupported()),
            Kind::Matrix(_) | Kind::Spaced(_) => return Err(node.refused("is a matrix")),
        };
        Ok(vec![expression])
    }

    fn quotient(&mut self, node: &Node, factors: &[(Join, Node)]) -> Result<Expression, ReadError> {
        let ambiguous = || node.refused("has two readings: put parentheses around the divisor");
        for [(before, factor), (after, _)] in factors.array_windows() {
            // `1/2 x` is half of x, but `1/2x` and `a/b c` are written in both senses.
            let is_joined =
                *after == Join::Touching || *after == Join::Spaced && factor.number().is_none();
            if *before == Join::Over && is_joined {
                return Err(ambiguous());
            }
        }
        node.check_roots(&mut self.expander.doubts, |_| true)?;
        let mut all = Vec::new();
        for (join, factor) in factors {
            if *join != Join::Over {
                all.extend(self.factors(factor)?);
            } else if self.is_run_together(factor) {
                return Err(ambiguous());
            } else {
                let divisor = self.expression(factor)?;
                match (&mut all[..], &divisor) {
                    ([Expression::Number(top)], Expression::Number(bottom))
                        if !bottom.is_zero() =>
                    {
                        *top = self
                            .expander
                            .quotient(top, bottom)
                            .map_err(|cause| cause.at(node.line))?;
                    }
                    _ => all.push(reciprocal(divisor, factor)?),
                }
            }
        }
        Ok(product(all))
    }

    /// Whether a factor is like `bc`, `bc^2` or `-bc`.
    fn is_run_together(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::Name(name) => {
                self.meanings.get(name.as_str()).is_some_and(|factors| factors.len() > 1)
            }
            Kind::Power(parts) => self.is_run_together(&parts[0]),
            Kind::Sum(terms) => terms.iter().any(|(_, term)| self.is_run_together(term)),
            _ => false,
        }
    }
}

/// One term of many. The sum of none is 0, and their product 1.
pub(super) fn folded(fold: Fold, mut terms: Vec<Expression>) -> Expression {
    match fold {
        _ if terms.len() == 1 => terms.remove(0),
        Fold::Sum if terms.is_empty() => Expression::Number(BigRational::zero()),
        Fold::Product if terms.is_empty() => Expression::Number(BigRational::one()),
        Fold::Sum => Expression::Sum(terms),
        Fold::Product => product(terms),
        Fold::Min => Expression::Min(terms),
        Fold::Max => Expression::Max(terms),
    }
}

/// The product, in the form that its plain text reads back as: `(a*b)*c` is `a*b*c`, and `1/a` has
/// one factor.
fn product(mut factors: Vec<Expression>) -> Expression {
    match &mut factors[..] {
        [Expression::Product(first), _, ..] => {
            let first = std::mem::take(first);
            factors.splice(..1, first);
        }
        [Expression::Number(one), Expression::Reciprocal(_), ..] if one.is_one() => {
            drop(factors.remove(0))
        }
        _ => {}
    }
    unwrapped(Expression::Product(factors))
}

fn reciprocal(divisor: Expression, node: &Node) -> Result<Expression, ReadError> {
    match divisor {
        Expression::Number(value) if value.is_zero() => {
            Err(node.refused("makes a division by zero"))
        }
        divisor => Ok(Expression::Reciprocal(Box::new(divisor))),
    }
}

/// `base^(p/q)` is the `p`th power of the `q`th root.
fn power(
    mut base: Expression,
    exponent: &BigRational,
    node: &Node,
) -> Result<Expression, ReadError> {
    let [p, q] = [exponent.numer(), exponent.denom()].map(|part| small(part, node));
    let (p, q) = (p?, q?);
    if q > 1 {
        base = Expression::Root(Box::new(base), q);
    }
    if p != 1 {
        base = Expression::Power(Box::new(base), p);
    }
    match base {
        _ if !exponent.is_negative() => Ok(base),
        Expression::Number(value) if !value.is_zero() => Ok(Expression::Number(value.recip())),
        _ => reciprocal(base, node),
    }
}

/// The size of an exponent or index, if it is within the limit on degrees.
pub(super) fn small(value: &BigInt, node: &Node) -> Result<u32, ReadError> {
    let size = limits::degree(value.magnitude().to_usize().unwrap_or(usize::MAX));
    size.map(|size| u32::try_from(size).unwrap_or(u32::MAX)).map_err(|cause| cause.at(node.line))
}

impl Expander {
    pub fn fraction(&mut self, node: &Node) -> Result<BigRational, ReadError> {
        let value = match (!node.has_names()).then(|| self.polynomial(node)) {
            Some(Err(error)) if error.cause.is_past_limit() => return Err(error),
            value => value.and_then(Result::ok),
        };
        value.as_ref().and_then(as_constant).ok_or_else(|| node.refused("must be a fraction"))
    }

    /// The index of a root.
    pub fn index(&mut self, node: &Node) -> Result<u32, ReadError> {
        let index = self.fraction(node)?;
        if !index.is_integer() || index <= BigRational::one() {
            return Err(node.refused("must be a whole number above 1"));
        }
        small(index.numer(), node)
    }

    /// Reads `root(t^3 - t - 1, 1, 2)`. The polynomial's variable has no meaning outside it.
    pub fn isolated(
        &mut self,
        polynomial: &Node,
        lower: &Node,
        upper: &Node,
    ) -> Result<Expression, ReadError> {
        let mut written = Written::default();
        written.add(polynomial);
        let names: Vec<_> = written.names.keys().map(|&name| name.to_owned()).collect();
        written.check_exponents(&names, true, &mut self.doubts)?;
        let mut terms = self.polynomial(polynomial)?;
        let degree = terms.keys().map(Vec::len).max().unwrap_or(0);
        if degree == 0 || names.len() != 1 || names.iter().any(|name| super::could_be_product(name))
        {
            return Err(polynomial.refused("must be a polynomial in one letter"));
        }
        while let Some(value) = terms.values().find(|value| !value.is_integer()) {
            let denominator = Expansion::from([(Vec::new(), value.denom().clone().into())]);
            terms =
                self.multiply(&terms, &denominator).map_err(|cause| cause.at(polynomial.line))?;
        }
        let mut coefficients = vec![BigInt::zero(); degree + 1];
        for (monomial, value) in terms {
            coefficients[monomial.len()] = value.to_integer();
        }
        let interval = Interval { lower: self.fraction(lower)?, upper: self.fraction(upper)? };
        if interval.lower >= interval.upper {
            return Err(lower.refused("must be below the other end of the interval"));
        }
        Ok(Expression::Isolated(Isolated { polynomial: coefficients, interval }))
    }
}

/// The only operand of a sum or product that has one, or else the expression itself.
pub(super) fn unwrapped(expression: Expression) -> Expression {
    match expression {
        Expression::Sum(mut all) | Expression::Product(mut all) if all.len() == 1 => all.remove(0),
        other => other,
    }
}
