//! A model, the values of terms in it, and their text.

use crate::program::constants::{Evaluator, name};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use polycore::Uni;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::lower::{Lower, Raise};
use sdpcert_format::read::smt::{Id, Operation, Sort, Terms};
use sdpcert_kernel::question::{Algebraic, Isolated};
use std::collections::BTreeMap;

/// The value of each variable of a query, by the term that it stands for. Any other constant is 0 or false.
pub struct Model(pub BTreeMap<Id, Algebraic>);

/// The values of terms in one field. A formula has 1 if it is true, and otherwise 0.
pub struct Values {
    known: BTreeMap<Id, Number>,
    /// The dividend and the value of each quotient by zero. Any other such quotient is 0.
    by_zero: Vec<[Number; 2]>,
    budget: Budget,
}

impl Model {
    pub fn values(&self, terms: &Terms, budget: Budget) -> Result<Values, Undecided> {
        let lost = || Undecided::Fault("a number of the model has no value");
        let names = self.0.values().map(|name| Expression::raise(name.clone().into()));
        let names = names.collect::<Option<Vec<_>>>().ok_or_else(lost)?;
        let numbers = Evaluator::over(None).values(&names, &budget)?.ok_or_else(lost)?;
        let known = self.0.keys().zip(numbers).map(|(&id, number)| match terms.sort(id) {
            Sort::Real => (id, number),
            Sort::Bool => (id, truth(number.sign().is_gt())),
        });
        let mut values = Values { known: known.collect(), by_zero: Vec::new(), budget };
        for &id in self.0.keys().filter(|&&id| terms[id].operation == Operation::Quotient) {
            let [dividend, divisor] = [0, 1].map(|n| values.of(terms, terms[id].operands[n]));
            let (dividend, divisor) = (dividend?, divisor?);
            if divisor.is_zero() && values.by_zero.iter().all(|[other, _]| *other != dividend) {
                values.by_zero.push([dividend, values.known[&id].clone()]);
            }
        }
        Ok(values)
    }
}

fn truth(value: bool) -> Number {
    Number::from(i64::from(value))
}

impl Values {
    fn of(&self, terms: &Terms, id: Id) -> Result<Number, Undecided> {
        /// Squaring a shared term doubles this, and no clock is looked at within one product.
        const MOST_BITS: u64 = 1 << 24;
        let mut found: BTreeMap<Id, Number> = BTreeMap::new();
        for id in terms.below(&[id], 0) {
            self.budget.check()?;
            let operands = Vec::from_iter(terms[id].operands.iter().map(|operand| &found[operand]));
            if operands.iter().map(|operand| operand.height()).sum::<u64>() > MOST_BITS {
                return Err(Undecided::Unsupported("the value is too long"));
            }
            let value = self.known.get(&id).cloned();
            found
                .insert(id, value.unwrap_or_else(|| self.applied(&terms[id].operation, &operands)));
        }
        Ok(found.remove(&id).unwrap_or_default())
    }

    fn applied(&self, operation: &Operation, operands: &[&Number]) -> Number {
        let order = || (operands[0] + &-operands[1]).sign();
        match operation {
            Operation::Constant(..) | Operation::Parameter(..) => Number::ZERO,
            Operation::Number(value) => value.into(),
            Operation::Sum => operands.iter().fold(Number::ZERO, |sum, &term| &sum + term),
            Operation::Product => operands.iter().fold(Number::ONE, |all, &factor| &all * factor),
            Operation::Negation => -operands[0],
            Operation::Quotient => match operands[1].inverse() {
                Some(inverse) => operands[0] * &inverse,
                None => {
                    let entry = self.by_zero.iter().find(|[dividend, _]| dividend == operands[0]);
                    entry.map(|[_, value]| value.clone()).unwrap_or_default()
                }
            },
            Operation::Choice => operands[1 + usize::from(operands[0].is_zero())].clone(),
            Operation::Less => truth(order().is_lt()),
            Operation::AtMost => truth(order().is_le()),
            Operation::Equal | Operation::Iff => truth(order().is_eq()),
            Operation::Not => truth(operands[0].is_zero()),
            Operation::And => truth(operands.iter().all(|operand| !operand.is_zero())),
            Operation::Or => truth(operands.iter().any(|operand| !operand.is_zero())),
        }
    }

    /// The value of a term, as SMT-LIB writes it.
    pub fn text(&self, terms: &Terms, id: Id) -> Result<String, Undecided> {
        let value = self.of(terms, id)?;
        match terms.sort(id) {
            Sort::Bool => Ok((!value.is_zero()).to_string()),
            Sort::Real => self.real(&value),
        }
    }

    /// The definition of `/0`, the quotient by zero, if the assertions have one.
    pub fn division_by_zero(&self) -> Result<Option<String>, Undecided> {
        let mut body = "0.0".to_owned();
        for [dividend, value] in &self.by_zero {
            body = format!("(ite (= x {}) {} {body})", self.real(dividend)?, self.real(value)?);
        }
        Ok((!self.by_zero.is_empty())
            .then(|| format!("(define-fun /0 ((x Real) (y Real)) Real {body})")))
    }

    fn real(&self, value: &Number) -> Result<String, Undecided> {
        Ok(match name(value, &self.budget)?.lower() {
            Algebraic::Rational(value) => {
                let (top, bottom) = (value.numer().abs(), value.denom());
                let size = if bottom.is_one() {
                    format!("{top}.0")
                } else {
                    format!("(/ {top}.0 {bottom}.0)")
                };
                signed(value.numer(), size)
            }
            Algebraic::Isolated(root) => root_object(&root),
        })
    }
}

fn signed(sign: &BigInt, size: String) -> String {
    if sign.is_negative() { format!("(- {size})") } else { size }
}

/// `(root-obj p k)` is the `k`th real root of `p`, from below. The standard has no notation; this is Z3's.
fn root_object(Isolated { polynomial, interval }: &Isolated) -> String {
    let term = |(degree, coefficient): (usize, &BigInt)| {
        let factor = signed(coefficient, coefficient.abs().to_string());
        let power = if degree == 1 { "x".to_owned() } else { format!("(^ x {degree})") };
        match degree {
            0 => factor,
            _ if coefficient.is_one() => power,
            _ => format!("(* {factor} {power})"),
        }
    };
    let terms =
        polynomial.iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero());
    // By Cauchy's bound, no root of an integer polynomial is as large as this.
    let bound: BigInt = polynomial.iter().map(Signed::abs).sum();
    let whole = Uni::new(polynomial.iter().cloned().map(BigRational::from).collect());
    let index = whole.sturm(&(-bound).into(), &interval.upper);
    format!("(root-obj (+ {}) {index})", Vec::from_iter(terms.map(term)).join(" "))
}
