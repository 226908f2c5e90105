//! Polynomials with integer coefficients, constant term first and with no zero at the end.

use crate::budget::{Budget, words};
use crate::limits;
use crate::question::Univariate;
use crate::rejection::Result;
use crate::require;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// The memory of a coefficient besides its digits.
const WORDS_PER_COEFFICIENT: u64 = 8;

/// Establishes that a polynomial of the certificate is within the limits and has no trailing zero.
pub fn validate(p: &[BigInt]) -> Result<()> {
    limits::FIELD_DEGREE.admit(p.len().saturating_sub(1))?;
    p.iter().try_for_each(limits::integer)?;
    require!(!p.last().is_some_and(Zero::is_zero), "a polynomial ends with a zero coefficient");
    Ok(())
}

/// The constant 1.
pub fn one() -> Univariate {
    vec![BigInt::one()]
}

/// `-p`.
pub fn negated(p: &[BigInt]) -> Univariate {
    p.iter().map(|c| -c).collect()
}

/// `p'`.
pub fn derivative(p: &[BigInt]) -> Univariate {
    p.iter().enumerate().skip(1).map(|(i, c)| c * i).collect()
}

/// A copy of `p`.
pub fn copy(p: &[BigInt], budget: &Budget) -> Result<Univariate> {
    budget.keep(memory(p))?;
    Ok(p.to_vec())
}

/// `p · 2^bits`.
pub fn shifted(p: &[BigInt], bits: u64, budget: &Budget) -> Result<Univariate> {
    budget.keep(p.len() as u64 * WORDS_PER_COEFFICIENT)?;
    p.iter().map(|c| budget.shift(c, bits)).collect()
}

/// Adds `p` to `sum`.
pub fn add(sum: &mut Univariate, p: &[BigInt], budget: &Budget) -> Result<()> {
    let before = memory(sum);
    budget.spend(sum.len() as u64 + memory(p), 1)?;
    sum.resize(sum.len().max(p.len()), BigInt::zero());
    sum.iter_mut().zip(p).for_each(|(sum, c)| *sum += c);
    budget.keep(memory(sum).saturating_sub(before))?;
    trim(sum);
    Ok(())
}

/// Adds `a · b` to `sum`.
pub fn add_product(
    sum: &mut Univariate,
    a: &[BigInt],
    b: &[BigInt],
    budget: &Budget,
) -> Result<()> {
    let before = memory(sum);
    let length = sum.len().max((a.len() + b.len()).saturating_sub(1));
    budget.spend(length as u64, WORDS_PER_COEFFICIENT)?;
    sum.reserve_exact(length - sum.len());
    sum.resize(length, BigInt::zero());
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            sum[i + j] += budget.multiply(a, b)?;
        }
    }
    budget.keep(memory(sum).saturating_sub(before))?;
    trim(sum);
    Ok(())
}

/// `a · b`.
pub fn product(a: &[BigInt], b: &[BigInt], budget: &Budget) -> Result<Univariate> {
    let mut product = Vec::new();
    add_product(&mut product, a, b, budget)?;
    Ok(product)
}

/// Replaces `p` by the remainder of `|c|^e · p` modulo `q`, where `c` leads `q`.
///
/// `p` has at most `length` coefficients, and `e` is `length - deg q`, or 0 if that is negative.
/// So polynomials reduced with one `length` keep their signs and ratios at every root of `q`.
pub fn reduce(p: &mut Univariate, length: usize, q: &[BigInt], budget: &Budget) -> Result<()> {
    let Some((lead, tail)) = q.split_last().filter(|_| length >= q.len()) else {
        return Ok(());
    };
    let magnitude = lead.abs();
    p.resize(length, BigInt::zero());
    for _ in tail.len()..length {
        let top = p.pop().unwrap_or_default();
        // p ← |c| p - sign(c) top t^shift q, in which the term `top` cancels.
        let top = if lead.is_negative() { -top } else { top };
        for c in p.iter_mut() {
            *c = budget.multiply(c, &magnitude)?;
        }
        for (c, d) in p.iter_mut().rev().zip(tail.iter().rev()) {
            *c -= budget.multiply(&top, d)?;
        }
    }
    trim(p);
    p.shrink_to_fit();
    budget.keep(memory(p))
}

/// A positive multiple of the remainder of `p` modulo `q`.
pub fn remainder(p: &[BigInt], q: &[BigInt], budget: &Budget) -> Result<Univariate> {
    let mut rest = copy(p, budget)?;
    reduce(&mut rest, p.len(), q, budget)?;
    Ok(rest)
}

/// Divides the polynomials by the positive gcd of all their coefficients, and returns that.
pub fn cancel(polynomials: &mut [&mut Univariate], budget: &Budget) -> Result<BigInt> {
    let mut content = BigInt::zero();
    for c in polynomials.iter().flat_map(|p| p.iter()) {
        content = budget.gcd(c, &content)?;
    }
    if content > BigInt::one() {
        for c in polynomials.iter_mut().flat_map(|p| p.iter_mut()) {
            (*c, _) = budget.divide(c, &content)?;
        }
    }
    Ok(content)
}

/// `p(x / scale) · scale^(deg p)`, by Horner's rule.
pub fn evaluate(p: &[BigInt], x: &BigInt, scale: &BigInt, budget: &Budget) -> Result<BigInt> {
    let (mut value, mut power) = (BigInt::zero(), BigInt::one());
    for c in p.iter().rev() {
        value = budget.multiply(&value, x)? + budget.multiply(c, &power)?;
        power = budget.multiply(&power, scale)?;
    }
    Ok(value)
}

fn trim(p: &mut Univariate) {
    while p.pop_if(|c| c.is_zero()).is_some() {}
}

fn memory(p: &[BigInt]) -> u64 {
    p.iter().map(|c| words(c) + WORDS_PER_COEFFICIENT).sum()
}
