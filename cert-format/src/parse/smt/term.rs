//! Terms with their sharing. Each is held once, after its operands.

use crate::parse::expansion::{Expander, length};
use crate::parse::{Cause, limits};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Index;

/// The place of a term among the [`Terms`].
pub type Id = usize;

/// What a term's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// True or false.
    Bool,
    /// A real number.
    Real,
}

/// The operations to which those of the theories are reduced.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// A declared constant.
    Constant(String, Sort),
    /// A parameter of a defined function. It is told from others by its own place.
    Parameter(Id, Sort),
    /// A fraction.
    Number(BigRational),
    /// Of two or more terms.
    Sum,
    /// Of two or more terms.
    Product,
    /// Of one term.
    Negation,
    /// Of two terms. Where the divisor is zero, its value is some function of the dividend.
    Quotient,
    /// The second operand if the first is true, and otherwise the third. Both are real.
    Choice,
    /// Of two real terms.
    Less,
    /// Of two real terms.
    AtMost,
    /// Of two real terms.
    Equal,
    /// Of one formula.
    Not,
    /// Of any number of formulas.
    And,
    /// Of any number of formulas.
    Or,
    /// Of two formulas.
    Iff,
}

/// An operation on earlier terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    /// The outermost operation.
    pub operation: Operation,
    /// What it is applied to.
    pub operands: Vec<Id>,
}

/// All terms of a script.
#[derive(Default)]
pub struct Terms {
    all: Vec<Term>,
    places: HashMap<Term, Id>,
    /// Counts the work of making terms, of which a script's own length pays for some.
    pub(super) expander: Expander,
}

impl Index<Id> for Terms {
    type Output = Term;

    fn index(&self, id: Id) -> &Term {
        &self.all[id]
    }
}

impl Terms {
    /// The sort of a term.
    pub fn sort(&self, id: Id) -> Sort {
        use Operation::{Choice, Constant, Negation, Number, Parameter, Product, Quotient, Sum};
        match self[id].operation {
            Constant(_, sort) | Parameter(_, sort) => sort,
            Number(_) | Sum | Product | Negation | Quotient | Choice => Sort::Real,
            _ => Sort::Bool,
        }
    }

    /// Some terms and all that is in them, as far as their places are at least `first`.
    pub fn below(&self, roots: &[Id], first: Id) -> BTreeSet<Id> {
        let (mut found, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            if id >= first && found.insert(id) {
                pending.extend(&self[id].operands);
            }
        }
        found
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// Forgets all but the first terms.
    pub(super) fn truncate(&mut self, count: usize) {
        for term in self.all.drain(count..) {
            self.places.remove(&term);
        }
    }

    /// The term of an operation on operands of the right sorts. Arithmetic on numbers is carried out.
    pub(super) fn make(&mut self, operation: Operation, operands: Vec<Id>) -> Result<Id, Cause> {
        self.expander.charge(operands.len(), 0)?;
        let number = |&id: &Id| {
            if let Operation::Number(value) = &self[id].operation {
                Some(value.clone())
            } else {
                None
            }
        };
        let numbers: Vec<_> = operands.iter().map(number).collect();
        let value = match (&operation, &numbers[..]) {
            (Operation::Quotient, [_, Some(divisor)]) if !divisor.is_zero() => {
                let reciprocal = self.make(Operation::Number(divisor.recip()), Vec::new())?;
                return self.make(Operation::Product, vec![operands[0], reciprocal]);
            }
            _ if numbers.contains(&None) => None,
            (Operation::Negation, [Some(value)]) => Some(-value),
            (Operation::Sum, _) => Some(self.fold(numbers, BigRational::zero(), |a, b| a + b)?),
            (Operation::Product, _) => Some(self.fold(numbers, BigRational::one(), |a, b| a * b)?),
            _ => None,
        };
        let term = match value {
            Some(value) => Term { operation: Operation::Number(value), operands: Vec::new() },
            None => Term { operation, operands },
        };
        if let Some(&id) = self.places.get(&term) {
            return Ok(id);
        }
        let id = limits::written_out(self.all.len())?;
        self.places.insert(term.clone(), id);
        self.all.push(term);
        Ok(id)
    }

    fn fold(
        &mut self,
        numbers: Vec<Option<BigRational>>,
        start: BigRational,
        combine: fn(BigRational, BigRational) -> BigRational,
    ) -> Result<BigRational, Cause> {
        numbers.into_iter().flatten().try_fold(start, |total, next| {
            self.expander.charge(0, limits::size(&total) + limits::size(&next))?;
            let total = combine(total, next);
            length(&total).map(|_| total)
        })
    }

    /// A term with others in the place of some parameters.
    pub(super) fn substituted(
        &mut self,
        body: Id,
        mut values: BTreeMap<Id, Id>,
    ) -> Result<Id, Cause> {
        let first = values.keys().next().copied().unwrap_or(Id::MAX);
        for id in self.below(&[body], first) {
            if !values.contains_key(&id) {
                let Term { operation, operands } = self[id].clone();
                let operands = operands.iter().map(|old| *values.get(old).unwrap_or(old)).collect();
                values.insert(id, self.make(operation, operands)?);
            }
        }
        Ok(*values.get(&body).unwrap_or(&body))
    }
}
