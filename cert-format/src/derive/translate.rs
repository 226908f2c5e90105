//! From comparisons of expressions to facts about polynomials, as version 2 specifies them.
//!
//! The values of the given variables at which the expressions are defined are exactly those that
//! extend to a solution of the defining facts, and each extends in one way.

use super::quotient::Quotient;
use num_rational::BigRational;
use num_traits::Signed;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Definition, Fact};
use sdpcert_kernel::question::{Comparison, Expression, Function};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::axiom;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The variables and facts that the expressions so far have given rise to.
pub struct Translation<'a> {
    /// The number of variables that were given. The auxiliary ones are numbered after them.
    pub given: usize,
    /// One variable for each different root.
    pub auxiliaries: Vec<Auxiliary<'a>>,
    /// The facts that fix those roots and keep divisors from zero.
    pub defining: Vec<Fact>,
    /// The variable of each root that was met, in order.
    pub roots: Vec<usize>,
    variables: BTreeMap<(Function, Vec<Quotient>), usize>,
    divisors: BTreeSet<Polynomial>,
    budget: &'a Budget,
}

/// A variable for a root or an absolute value.
pub struct Auxiliary<'a> {
    /// The expression that first gave rise to it.
    pub expression: &'a Expression,
    /// The places of its defining facts, which follow the kernel's axioms.
    pub(super) facts: Range<usize>,
    /// Its power, less the radicand.
    pub(super) excess: Option<Quotient>,
}

/// A comparison that has been translated.
pub struct Translated<'a> {
    /// Wherever the comparison is defined, it is true exactly if this holds.
    pub fact: Fact,
    pub(super) comparison: &'a Comparison,
    pub(super) sides: [Term; 2],
    /// The greater side, less the other.
    pub(super) difference: Quotient,
}

impl Translated<'_> {
    /// The positive number and the powers of divisors whose product with the greater side, less the
    /// other, is the fact's polynomial.
    pub fn multiplier(&self) -> (BigRational, Vec<(Polynomial, i64)>) {
        let Quotient { numerator, denominator, powers } = &self.difference;
        let deciding: BTreeSet<_> = self.difference.deciding(self.fact.condition).collect();
        let powers = powers.iter().map(|(p, k)| (p.clone(), i64::from(deciding.contains(p)) - k));
        let number = BigRational::new(denominator.clone(), numerator.abs().max(1.into()));
        (number, powers.filter(|power| power.1 > 0).collect())
    }
}

/// The quotient of an expression, and the terms of its operands unless it is a polynomial.
pub(super) struct Term {
    pub quotient: Quotient,
    pub operands: Option<Vec<Term>>,
}

impl<'a> Translation<'a> {
    /// Starts with so many variables.
    pub fn new(given: usize, budget: &'a Budget) -> Self {
        let (auxiliaries, defining, roots, variables, divisors) = Default::default();
        Self { given, auxiliaries, defining, roots, variables, divisors, budget }
    }

    /// The number that a variable stands for, if it is an auxiliary one that depends on no other.
    pub fn constant(&self, variable: usize) -> Option<&'a Expression> {
        let auxiliary = self.auxiliaries.get(variable.checked_sub(self.given)?)?;
        Some(auxiliary.expression).filter(|expression| expression.is_constant())
    }

    /// Adds the facts that say that a valid expression is defined, and expands no more than that takes.
    pub fn define(&mut self, expression: &'a Expression) -> Result<()> {
        match expression {
            Expression::Min(_) | Expression::Max(_) => {}
            _ if expression.function().is_some() => return self.term(expression).map(drop),
            _ => {}
        }
        expression.operands().iter().try_for_each(|operand| self.define(operand))
    }

    /// Translates a valid comparison.
    pub fn comparison(&mut self, comparison: &'a Comparison) -> Result<Translated<'a>> {
        let sides = [self.term(&comparison.left)?, self.term(&comparison.right)?];
        let (greater, less, condition) =
            Condition::oriented(&sides[0].quotient, comparison.relation, &sides[1].quotient);
        let difference = Quotient::sum(&[greater, &less.clone().negated()], self.budget)?;
        Ok(Translated {
            fact: difference.fact(condition, self.budget)?,
            comparison,
            sides,
            difference,
        })
    }

    fn term(&mut self, expression: &'a Expression) -> Result<Term> {
        const WORDS_PER_TERM: u64 = 4;
        let budget = self.budget;
        budget.keep(WORDS_PER_TERM)?;
        let terms = expression.operands().iter().map(|operand| self.term(operand));
        let terms = terms.collect::<Result<Vec<_>>>()?;
        let operands: Vec<_> = terms.iter().map(|term| &term.quotient).collect();
        let product = |exponent| Quotient::product(&operands, exponent, budget);
        let quotient = match expression {
            Expression::Number(value) => Quotient::of(value.numer(), value.denom()),
            Expression::Variable(index) => Quotient::power(Polynomial::power(*index, 1), 1),
            Expression::Sum(_) => Quotient::sum(&operands, budget)?,
            Expression::Product(_) => product(1)?,
            Expression::Negation(_) => product(1)?.negated(),
            Expression::Power(_, k) => product(*k)?,
            Expression::Reciprocal(_) => self.invert(product(1)?)?,
            Expression::Isolated(root) => {
                self.adjoin(expression, Function::Isolated(root.clone()), Vec::new())?
            }
            Expression::Root(_, k) => {
                self.adjoin(expression, Function::Root(*k), vec![product(1)?])?
            }
            Expression::Abs(_) => self.adjoin(expression, Function::Root(2), vec![product(2)?])?,
            Expression::Min(_) | Expression::Max(_) => {
                return Err(rejected!("`min` and `max` have no translation without cases"));
            }
            Expression::Pi | Expression::Elementary(..) => {
                return Err(rejected!("a transcendental term has no translation"));
            }
        };
        let is_polynomial = terms.iter().all(|term| term.operands.is_none())
            && (expression.function().is_none() || quotient.powers.is_empty());
        Ok(Term { quotient, operands: (!is_polynomial).then_some(terms) })
    }

    /// `1 / divisor`, with the facts that keep it from zero.
    fn invert(&mut self, divisor: Quotient) -> Result<Quotient> {
        let inverse = divisor.inverse()?;
        for p in inverse.powers.keys() {
            if self.divisors.insert(p.clone()) {
                self.defining.push(Condition::Nonzero.of(p.clone()));
            }
        }
        Ok(inverse)
    }

    /// The auxiliary variable of a root, with the facts that define it if it is new.
    fn adjoin(
        &mut self,
        expression: &'a Expression,
        function: Function,
        radicands: Vec<Quotient>,
    ) -> Result<Quotient> {
        let (key, new) = ((function, radicands), self.given + self.auxiliaries.len());
        let variable = self.variables.get(&key).copied().unwrap_or(new);
        let power = |k| Quotient::power(Polynomial::power(variable, 1), k);
        self.roots.push(variable);
        if variable == new {
            let (first, mut excess) = (self.defining.len(), None);
            if let (Function::Root(k), [radicand]) = (&key.0, &key.1[..]) {
                let sum = Quotient::sum(
                    &[&power((*k).into()), &radicand.clone().negated()],
                    self.budget,
                )?;
                self.defining.push(sum.fact(Condition::Zero, self.budget)?);
                let sign = Condition::Nonnegative.of(Scaled::variable(variable).numerator);
                self.defining.extend((k % 2 == 0).then_some(sign));
                excess = Some(sum);
            } else {
                let definition = Definition::Function(key.0.clone(), Vec::new());
                for index in 0..3 {
                    self.defining.extend(axiom(variable, &definition, index, self.budget)?);
                }
            }
            self.auxiliaries.push(Auxiliary {
                expression,
                facts: first..self.defining.len(),
                excess,
            });
            self.variables.insert(key, variable);
        }
        Ok(power(1))
    }
}
