//! The variables of an assistant's checker, and expressions as polynomials in them.
//!
//! Every function is total: `1 / 0` is 0, and so are a root and a logarithm where they are undefined.

use num_bigint::BigInt;
use num_integer::Integer;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Definition, Fact};
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Function};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::meaning;
use std::collections::BTreeMap;

/// What a variable stands for. The numbers are places in the tactic's two lists of leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Atom(usize),
    Integer(usize),
    /// A variable that does not occur, of which the assistant is not told.
    Absent,
    Inverse,
    Root,
    Max,
    Pi,
    Elementary(Elementary),
}

pub struct Variables<'a> {
    /// Each operation with its arguments in lowest terms. The leaves come first.
    pub list: Vec<(Operation, [Scaled; 2])>,
    /// For a root that is an absolute value, a polynomial whose square is the radicand.
    bases: BTreeMap<usize, Scaled>,
    pub budget: &'a Budget,
}

impl<'a> Variables<'a> {
    pub fn new(leaves: impl IntoIterator<Item = Operation>, budget: &'a Budget) -> Self {
        let list = leaves.into_iter().map(|leaf| (leaf, [zero(), zero()])).collect();
        Self { list, bases: BTreeMap::new(), budget }
    }

    pub fn operation(&self, variable: usize) -> Operation {
        self.list[variable].0
    }

    pub fn base(&self, variable: usize) -> Option<&Scaled> {
        self.bases.get(&variable)
    }

    /// The polynomial that the assistant finds for an expression in the leaves.
    pub fn expand(&mut self, expression: &Expression) -> Result<Scaled> {
        let operands = expression.operands().iter().map(|operand| self.expand(operand));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let base = matches!(expression, Expression::Abs(_)).then(|| operands[0].clone());
        let value = self.value(meaning(expression, operands, self.budget)?)?;
        self.bases.extend(first_variable(&value).zip(base));
        Ok(value)
    }

    /// The fact that holds exactly where a comparison does.
    pub fn fact(&mut self, Comparison { left, relation, right }: &Comparison) -> Result<Fact> {
        let (greater, less, condition) =
            Condition::oriented(self.expand(left)?, *relation, self.expand(right)?);
        Ok(condition.of(greater.minus(&less, self.budget)?))
    }

    /// The polynomial for a definition whose arguments are in these variables.
    pub fn value(&mut self, definition: Definition) -> Result<Scaled> {
        let (function, arguments) = match definition {
            Definition::Parameter => return Ok(zero()),
            Definition::Polynomial(p) => return Ok(p),
            Definition::Function(function, arguments) => (function, arguments),
        };
        Ok(match (function, &arguments[..]) {
            (Function::Reciprocal, [p]) if p.numerator.0.is_empty() => zero(),
            (Function::Reciprocal, [p]) => {
                p.reciprocal().unwrap_or_else(|| self.variable(Operation::Inverse, [p, &zero()]))
            }
            (Function::Root(2), [p]) => self.variable(Operation::Root, [p, &zero()]),
            (Function::Max, [p, q]) => self.variable(Operation::Max, [p, q]),
            (Function::Min, [p, q]) => {
                let opposites = [p, q].map(|each| each.clone().negated());
                self.variable(Operation::Max, opposites.each_ref()).negated()
            }
            (Function::Pi, _) => self.variable(Operation::Pi, [&zero(), &zero()]),
            (Function::Elementary(f), [p]) => self.variable(Operation::Elementary(f), [p, &zero()]),
            _ => {
                return Err(rejected!(
                    "the assistant's checker has no roots but square ones, and no minimum or maximum \
                     of more than two numbers"
                ));
            }
        })
    }

    fn variable(&mut self, operation: Operation, arguments: [&Scaled; 2]) -> Scaled {
        let entry = (operation, arguments.map(lowest_terms));
        Scaled::variable(self.list.iter().position(|known| *known == entry).unwrap_or_else(|| {
            self.list.push(entry);
            self.list.len() - 1
        }))
    }
}

pub fn zero() -> Scaled {
    Polynomial::default().into()
}

/// The variable of a function's value, unless that is a number.
pub fn first_variable(value: &Scaled) -> Option<usize> {
    value.numerator.variables().next()
}

/// Divides a polynomial by the greatest common divisor of its coefficients and `other`, which is
/// returned.
pub fn cancel(p: &mut Polynomial, other: &BigInt) -> BigInt {
    let common = p.0.iter().fold(other.clone(), |common, (_, c)| common.gcd(c));
    p.0.iter_mut().for_each(|(_, c)| *c /= &common);
    common
}

pub fn lowest_terms(p: &Scaled) -> Scaled {
    let mut numerator = p.numerator.clone();
    let denominator = &p.denominator / cancel(&mut numerator, &p.denominator);
    Scaled { numerator, denominator }
}
