//! Polynomials in several variables with integer coefficients, and a limit on expanding them.

use crate::malformed;
use crate::parse::{Cause, limits};
use crate::sos::{Monomial, total};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// The most [`Work`] for one system or identity: about ten million products of short terms.
pub const MAX_WORK: usize = 1 << 28;
/// The cost of a term, besides its exponents and digits.
pub(super) const WORDS_PER_TERM: usize = 24;

/// The nonzero terms, in strictly rising lexicographic order. No list of exponents ends with a zero.
pub type Multivariate = Vec<(Monomial, BigInt)>;

/// The words that have been computed so far, each counted before it is.
#[derive(Default)]
pub struct Work(usize);

impl Work {
    /// Their number.
    pub fn words(&self) -> usize {
        self.0
    }

    /// Counts so many words.
    pub(crate) fn spend(&mut self, words: usize) -> Result<(), Cause> {
        self.0 = Cause::limit(self.0.saturating_add(words), MAX_WORK, "the size of the expansion")?;
        Ok(())
    }

    /// Counts a term with so many exponents, made from two integers.
    pub(super) fn term(&mut self, exponents: usize, a: &BigInt, b: &BigInt) -> Result<(), Cause> {
        let [a, b] = [a, b].map(|integer| integer.iter_u64_digits().len());
        self.spend(a.saturating_mul(b).saturating_add(WORDS_PER_TERM + exponents))
    }

    /// `a · b`, for integers.
    pub(super) fn times(&mut self, a: &BigInt, b: &BigInt) -> Result<BigInt, Cause> {
        self.term(0, a, b).map(|()| a * b)
    }

    /// `sum a_i · b_i`.
    pub(super) fn dot<'a>(
        &mut self,
        pairs: impl IntoIterator<Item = (&'a Multivariate, &'a Multivariate)>,
    ) -> Result<Multivariate, Cause> {
        let mut sum = BTreeMap::<Monomial, BigInt>::new();
        for (a, b) in pairs {
            for ((m, c), (n, d)) in a.iter().flat_map(|s| b.iter().map(move |t| (s, t))) {
                let (long, short) = if m.len() < n.len() { (n, m) } else { (m, n) };
                self.term(long.len(), c, d)?;
                let mut monomial = long.clone();
                // Each degree is within the limit, so no sum overflows.
                monomial.iter_mut().zip(short).for_each(|(sum, exponent)| *sum += exponent);
                limits::degree(total(&monomial) as usize)?;
                *sum.entry(monomial).or_default() += c * d;
            }
        }
        Ok(sum.into_iter().filter(|(_, c)| !c.is_zero()).collect())
    }

    /// The product of all the factors.
    pub(super) fn product<'a>(
        &mut self,
        factors: impl IntoIterator<Item = &'a Multivariate>,
    ) -> Result<Multivariate, Cause> {
        factors.into_iter().try_fold(constant(BigInt::one()), |a, b| self.dot([(&a, b)]))
    }

    /// Divides a nonzero polynomial by the integer that leaves coprime coefficients, the last of
    /// them positive. Returns that integer.
    pub(super) fn make_primitive(&mut self, p: &mut Multivariate) -> Result<BigInt, Cause> {
        let mut content = BigInt::zero();
        for (_, c) in p.iter() {
            content = self.gcd(&content, c)?;
        }
        if p.last().is_some_and(|(_, c)| c.is_negative()) {
            content = -content;
        }
        p.iter_mut().for_each(|(_, c)| *c /= &content);
        Ok(content)
    }

    /// The nonnegative greatest common divisor.
    pub(super) fn gcd(&mut self, a: &BigInt, b: &BigInt) -> Result<BigInt, Cause> {
        // The binary method passes over the longer number about once for each of its bits.
        const PASSES_PER_WORD: usize = 8;
        if a.is_one() {
            return Ok(BigInt::one());
        }
        let longer = if a.bits() < b.bits() { b } else { a };
        (0..PASSES_PER_WORD).try_for_each(|_| self.term(0, longer, longer))?;
        Ok(a.gcd(b))
    }
}

/// The constant polynomial.
pub(super) fn constant(value: BigInt) -> Multivariate {
    if value.is_zero() { Vec::new() } else { vec![(Vec::new(), value)] }
}

/// A power of one variable.
pub(super) fn power(variable: usize, exponent: u32) -> Monomial {
    let mut monomial = vec![0; variable];
    monomial.push(exponent);
    trimmed(monomial)
}

/// The monomial without the zeros at its end.
pub(super) fn trimmed(mut monomial: Monomial) -> Monomial {
    while monomial.pop_if(|exponent| *exponent == 0).is_some() {}
    monomial
}

/// `-p`.
pub(super) fn negated(p: &Multivariate) -> Multivariate {
    p.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect()
}

/// Confirms that `p` is a well-formed polynomial in so many variables, within the limit on degrees.
pub(super) fn validate(p: &Multivariate, variables: usize) -> Result<(), Cause> {
    let well_formed = |(monomial, c): &(Monomial, BigInt)| {
        monomial.len() <= variables && monomial.last() != Some(&0) && !c.is_zero()
    };
    if !p.iter().all(well_formed) || !p.is_sorted_by(|a, b| a.0 < b.0) {
        return Err(malformed!(
            "terms must be nonzero and sorted, in known variables, with no last exponent 0"
        ));
    }
    p.iter().try_for_each(|(monomial, _)| limits::degree(total(monomial) as usize).map(drop))
}
