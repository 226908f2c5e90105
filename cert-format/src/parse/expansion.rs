//! Expanded polynomial expressions, and arithmetic on them within a limit on the work.

use super::limits::size;
use super::{Cause, Doubts, limits};
use crate::malformed;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Nonzero terms. A monomial is the sorted list of its symbols, each as often as its exponent.
pub(super) type Expansion<S> = BTreeMap<Vec<S>, BigRational>;

pub(super) fn constant<S: Ord + Copy>(value: BigRational) -> Expansion<S> {
    let term = (!value.is_zero()).then(|| (Vec::new(), value));
    term.into_iter().collect()
}

pub(super) fn negated<S: Ord + Copy>(mut expression: Expansion<S>) -> Expansion<S> {
    for value in expression.values_mut() {
        *value = -std::mem::take(value);
    }
    expression
}

pub(super) fn as_constant<S: Ord + Copy>(expression: &Expansion<S>) -> Option<BigRational> {
    let is_constant = expression.keys().all(Vec::is_empty);
    is_constant.then(|| expression.values().next().cloned().unwrap_or_default())
}

pub(super) fn reciprocal<S: Ord + Copy>(expression: &Expansion<S>) -> Result<Expansion<S>, Cause> {
    match as_constant(expression) {
        Some(value) if value.is_zero() => Err(malformed!("division by zero")),
        Some(value) => Ok(constant(value.recip())),
        None => Err(malformed!("a variable stands in a denominator or under a negative exponent")),
    }
}

/// The bits of a computed number, if they are within the limit.
pub(super) fn length(value: &BigRational) -> Result<usize, Cause> {
    limits::bits(size(value))
}

/// Adds and multiplies, and refuses once the work is past [`limits::EXPANSION`].
#[derive(Default)]
pub(super) struct Expander {
    work: usize,
    /// Whether the limit is [`limits::MATRIX_EXPANSION`] instead.
    pub has_matrices: bool,
    /// The memory that matrices take, for [`limits::MATRIX_BYTES`].
    pub matrix_bytes: Rc<Cell<usize>>,
    /// The second readings that only the values show.
    pub doubts: Doubts,
}

impl Expander {
    /// Takes off the work that a number or name pays for, with the symbols and spaces around it.
    pub fn forgive(&mut self, leaf: &str) {
        const AROUND: usize = 4;
        let bytes = leaf.len().saturating_add(AROUND);
        self.work = self.work.saturating_sub(limits::EXPANSION_PER_BYTE.saturating_mul(bytes));
    }

    pub fn raise<S: Ord + Copy>(
        &mut self,
        base: &Expansion<S>,
        exponent: usize,
    ) -> Result<Expansion<S>, Cause> {
        if let Some(value) = as_constant(base) {
            // A numerator or denominator of `b` bits is at least `2^(b - 1)`.
            let least = size(&value).saturating_sub(2).saturating_mul(exponent);
            limits::bits(least.max(exponent))?;
            let power = value.pow(exponent);
            self.charge(0, length(&power)?)?;
            return Ok(constant(power));
        }
        limits::degree(exponent)?;
        let Some(half) = (exponent > 0).then(|| self.raise(base, exponent / 2)).transpose()? else {
            return Ok(constant(BigRational::one()));
        };
        // Squaring is quicker for one term, and repeated multiplication for many.
        let (mut power, done) = match base.len() {
            1 => (self.multiply(&half, &half)?, exponent / 2 * 2),
            _ => (half, exponent / 2),
        };
        for _ in done..exponent {
            power = self.multiply(&power, base)?;
        }
        Ok(power)
    }

    pub fn multiply<S: Ord + Copy>(
        &mut self,
        left: &Expansion<S>,
        right: &Expansion<S>,
    ) -> Result<Expansion<S>, Cause> {
        let mut product = Expansion::new();
        for (monomial, a) in left {
            for (other, b) in right {
                let mut monomial = [monomial.as_slice(), other].concat();
                let degree = limits::degree(monomial.len())?;
                monomial.sort();
                self.charge(degree, size(a) + size(b))?;
                let value = if b.is_one() { a.clone() } else { a * b };
                self.add_term(&mut product, monomial, value)?;
            }
        }
        Ok(product)
    }

    pub fn copy<S: Clone>(&mut self, terms: &Expansion<S>) -> Result<Expansion<S>, Cause> {
        for (monomial, value) in terms {
            self.charge(monomial.len() + size(value) / 64, 0)?;
        }
        Ok(terms.clone())
    }

    /// The quotient by a fraction that is not zero.
    pub fn quotient(
        &mut self,
        top: &BigRational,
        bottom: &BigRational,
    ) -> Result<BigRational, Cause> {
        self.charge(0, size(top) + size(bottom))?;
        let quotient = top / bottom;
        length(&quotient).map(|_| quotient)
    }

    pub fn add<S: Ord + Copy>(
        &mut self,
        sum: &mut Expansion<S>,
        terms: Expansion<S>,
    ) -> Result<(), Cause> {
        terms.into_iter().try_for_each(|(monomial, value)| self.add_term(sum, monomial, value))
    }

    fn add_term<S: Ord + Copy>(
        &mut self,
        sum: &mut Expansion<S>,
        monomial: Vec<S>,
        mut value: BigRational,
    ) -> Result<(), Cause> {
        if let Some(earlier) = sum.remove(&monomial) {
            self.charge(0, size(&earlier) + size(&value))?;
            value += earlier;
        }
        length(&value)?;
        if !value.is_zero() {
            sum.insert(monomial, value);
        }
        Cause::limit(sum.len(), limits::ENTRIES, "the number of terms").map(drop)
    }

    /// Counts the work of one operation on terms. Its gcd takes time quadratic in the bits.
    pub fn charge(&mut self, degree: usize, bits: usize) -> Result<(), Cause> {
        const PER_TERM: usize = 16;
        let cost = (bits / 64).saturating_pow(2).saturating_add(PER_TERM + degree);
        let what = "the work of expanding products";
        let limit = if self.has_matrices { limits::MATRIX_EXPANSION } else { limits::EXPANSION };
        self.work = Cause::limit(self.work.saturating_add(cost), limit, what)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigInt;

    /// Stored files must stay within the limit, so a rise in any of these needs a reason.
    #[test]
    fn the_work_of_each_operation_is_fixed() -> Result<(), Cause> {
        // Ten words long, and of degree 3.
        let long = BigRational::from(BigInt::one() << 638);
        let term = Expansion::from([(vec!['x'; 3], long.clone())]);
        let cost = |operation: &dyn Fn(&mut Expander) -> Result<(), Cause>| {
            let mut expander = Expander::default();
            operation(&mut expander).map(|()| expander.work)
        };
        assert_eq!(cost(&|work| work.multiply(&term, &term).map(drop))?, 16 + 6 + 20 * 20);
        assert_eq!(cost(&|work| work.copy(&term).map(drop))?, 16 + 3 + 10);
        assert_eq!(cost(&|work| work.quotient(&long, &long).map(drop))?, 16 + 20 * 20);
        assert_eq!(cost(&|work| work.add(&mut term.clone(), term.clone()))?, 16 + 20 * 20);
        // By squaring, `x^8` takes products of the degrees 0, 1, 2, 4 and 8.
        let x = Expansion::from([(vec!['x'], BigRational::one())]);
        assert_eq!(cost(&|work| work.raise(&x, 8).map(drop))?, 5 * 16 + 15);

        let mut expander = Expander { work: 1000, ..Expander::default() };
        expander.forgive("x1");
        assert_eq!(expander.work, 1000 - 16 * (2 + 4));
        Ok(())
    }
}
