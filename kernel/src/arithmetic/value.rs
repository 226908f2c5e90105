//! Compares numbers with each other, and with what a claim says of them.

use super::field::Field;
use super::fraction::Fraction;
use super::root::Root;
use super::univariate;
use crate::budget::Budget;
use crate::question::{Algebraic, Interval, Isolated};
use crate::rejection::Result;
use crate::{limits, require};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use std::slice;

/// The sign of `value - bound`.
pub fn compare(value: &Fraction, bound: &BigRational, field: &Field) -> Result<Sign> {
    limits::fraction(bound)?;
    field.sign(&value.plus(&-bound, field.budget())?.numerator)
}

/// The sign of `a - b`.
pub fn order(a: &Fraction, b: &Fraction, field: &Field) -> Result<Sign> {
    let mut difference = univariate::product(&a.numerator, &b.denominator, field.budget())?;
    let minus_b = univariate::negated(&b.numerator);
    univariate::add_product(&mut difference, &minus_b, &a.denominator, field.budget())?;
    field.sign(&difference)
}

/// Proves that a name denotes one real number, and returns a fraction within `2^-255` of it.
pub fn approximate(name: &Algebraic, budget: &Budget) -> Result<BigRational> {
    match name {
        Algebraic::Rational(value) => {
            limits::fraction(value)?;
            Ok(value.clone())
        }
        Algebraic::Isolated(root) => {
            Root::isolate(&root.polynomial, &root.interval, budget)?.approximation()
        }
    }
}

/// Proves that the value is the number with this name.
pub fn is_named(value: &Fraction, name: &Algebraic, field: &Field) -> Result<()> {
    let is_it = match name {
        Algebraic::Rational(name) => compare(value, name, field)? == Sign::NoSign,
        Algebraic::Isolated(Isolated { polynomial, interval }) => {
            Root::isolate(polynomial, interval, field.budget())?;
            is_within(value, interval, field)? && is_root(value, polynomial, field)?
        }
    };
    require!(is_it, "the number is not the one that is named");
    Ok(())
}

/// Whether the value lies in the closed interval.
fn is_within(value: &Fraction, interval: &Interval, field: &Field) -> Result<bool> {
    let above = compare(value, &interval.lower, field)? != Sign::Minus;
    Ok(compare(value, &interval.upper, field)? != Sign::Plus && above)
}

/// Whether `p(value)` is zero, by Horner's rule.
fn is_root(value: &Fraction, p: &[BigInt], field: &Field) -> Result<bool> {
    let budget = field.budget();
    let (mut numerator, mut denominator) = (value.numerator.clone(), value.denominator.clone());
    field.reduce(&mut [&mut denominator, &mut numerator])?;
    univariate::cancel(&mut [&mut denominator, &mut numerator], budget)?;
    // The partial result is sum / scale.
    let (mut sum, mut scale) = (Vec::new(), univariate::one());
    for c in p.iter().rev() {
        sum = univariate::product(&sum, &numerator, budget)?;
        scale = univariate::product(&scale, &denominator, budget)?;
        univariate::add_product(&mut sum, slice::from_ref(c), &scale, budget)?;
        field.reduce(&mut [&mut sum, &mut scale])?;
    }
    field.vanishes(&sum)
}
