//! Counts real roots, with the signs that another polynomial takes at them.

use super::univariate;
use crate::budget::Budget;
use crate::question::{Interval, Univariate};
use crate::rejection::Result;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

/// The signed remainder sequence of `q` and `q' p`, each term up to a positive factor.
pub struct Sturm(Vec<Univariate>);

impl Sturm {
    /// The sequence for a `q` that is not constant. With `p = 1` it is the Sturm sequence of `q`.
    pub fn new(q: &[BigInt], p: &[BigInt], budget: &Budget) -> Result<Self> {
        let start = univariate::product(&univariate::derivative(q), p, budget)?;
        // A multiple of q adds no pole to q' p / q, so taking it away changes no count.
        let mut next = univariate::remainder(&start, q, budget)?;
        let mut last = q.to_vec();
        let mut terms = Vec::new();
        while !next.is_empty() {
            univariate::cancel(&mut [&mut next], budget)?;
            let after = univariate::negated(&univariate::remainder(&last, &next, budget)?);
            terms.push(last);
            (last, next) = (next, after);
        }
        terms.push(last);
        Ok(Self(terms))
    }

    /// Whether `q` and `q' p` have no common root, real or complex: the last term is their gcd.
    pub fn ends_in_constant(&self) -> bool {
        self.0.last().is_some_and(|gcd| gcd.len() == 1)
    }

    /// The sum of the signs of `p` at the distinct roots of `q` in an interval whose ends are none.
    ///
    /// By the Sturm-Tarski theorem, that is the drop in sign changes from one end to the other.
    pub fn count(&self, interval: &Interval, budget: &Budget) -> Result<i64> {
        let before = self.sign_changes(&interval.lower, budget)?;
        Ok(before - self.sign_changes(&interval.upper, budget)?)
    }

    fn sign_changes(&self, x: &BigRational, budget: &Budget) -> Result<i64> {
        let (mut changes, mut previous) = (0, Sign::NoSign);
        for term in &self.0 {
            let sign = univariate::evaluate(term, x.numer(), x.denom(), budget)?.sign();
            if sign != Sign::NoSign {
                changes += i64::from(sign == -previous);
                previous = sign;
            }
        }
        Ok(changes)
    }
}
