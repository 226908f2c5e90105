//! Reads a comparison as a fact about a polynomial, with variables in the place of named subterms.

use super::variables::Variables;
use crate::budget::Budget;
use crate::polynomial::Scaled;
use crate::proof::{Condition, Definition, Fact};
use crate::question::{Comparison, Expression};
use crate::rejection::{Result, within_nth};
use crate::{rejected, require};
use std::collections::BTreeSet;
use std::iter::repeat_n;

/// Wherever the comparison is defined, so is each variable that names a subterm, and the comparison
/// is true exactly if the fact holds.
pub struct Read {
    pub fact: Fact,
    pub named: BTreeSet<usize>,
}

/// Proves that each name is defined as its subterm, and expands the rest of a valid comparison.
pub fn read(
    Comparison { left, relation, right }: &Comparison,
    names: &[(usize, usize)],
    variables: &Variables,
    budget: &Budget,
) -> Result<Read> {
    let mut reader = Reader { names, position: 0, variables, budget };
    let (left, right) = (reader.term(left)?, reader.term(right)?);
    require!(reader.names.is_empty(), "the names are not those of subterms in rising order");
    let (greater, less, condition) = Condition::oriented(left, *relation, right);
    let named = names.iter().map(|&(_, variable)| variable).collect();
    Ok(Read { fact: condition.of(greater.minus(&less, budget)?), named })
}

struct Reader<'a> {
    /// The names that have not been used yet.
    names: &'a [(usize, usize)],
    /// The number of subterms that have been read.
    position: usize,
    variables: &'a Variables<'a>,
    budget: &'a Budget,
}

impl Reader<'_> {
    /// A polynomial that equals the expression wherever that is defined.
    fn term(&mut self, expression: &Expression) -> Result<Scaled> {
        let operands = expression.operands().iter().map(|operand| self.term(operand));
        let meaning = meaning(expression, operands.collect::<Result<_>>()?, self.budget)?;
        let position = self.position;
        self.position += 1;
        within_nth("subterm", position, || match (self.names, meaning) {
            (&[(named, variable), ref rest @ ..], meaning) if named == position => {
                self.names = rest;
                let is_same = is_same(self.variables.definition(variable)?, &meaning, self.budget)?;
                require!(is_same, "its name is defined as something else");
                Ok(Scaled::variable(variable))
            }
            (_, Definition::Polynomial(p)) => Ok(p),
            _ => Err(rejected!("it is no polynomial, and has no name")),
        })
    }
}

/// What the outermost operation of a valid expression makes of these operands. The reciprocal of a
/// nonzero number is a polynomial.
pub fn meaning(
    expression: &Expression,
    operands: Vec<Scaled>,
    budget: &Budget,
) -> Result<Definition> {
    budget.visit(1)?;
    let power = |k: u32| Scaled::product(repeat_n(&operands[0], k as usize), budget);
    let polynomial = match (expression, expression.function()) {
        (Expression::Reciprocal(_), _) if let Some(number) = operands[0].reciprocal() => number,
        (Expression::Abs(_), Some(root)) => return Ok(Definition::Function(root, vec![power(2)?])),
        (_, Some(function)) => return Ok(Definition::Function(function, operands)),
        (Expression::Number(value), _) => {
            let value = Scaled::from(value);
            Scaled::product([&value], budget)?
        }
        (Expression::Variable(index), _) => Scaled::variable(*index),
        (Expression::Sum(_), _) => Scaled::sum(&operands, budget)?,
        (Expression::Negation(_), _) => Scaled::sum(&operands, budget)?.negated(),
        (Expression::Power(_, k), _) => power(*k)?,
        _ => Scaled::product(&operands, budget)?,
    };
    Ok(Definition::Polynomial(polynomial))
}

/// Whether two definitions do the same to equal polynomials.
fn is_same(a: &Definition, b: &Definition, budget: &Budget) -> Result<bool> {
    let mut is_same = match (a, b) {
        (Definition::Polynomial(_), Definition::Polynomial(_)) => true,
        (Definition::Function(f, ps), Definition::Function(g, qs)) => {
            f == g && ps.len() == qs.len()
        }
        _ => false,
    };
    for (p, q) in a.arguments().iter().zip(b.arguments()) {
        is_same &= p.minus(q, budget)?.0.is_empty();
    }
    Ok(is_same)
}
