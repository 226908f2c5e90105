//! The numbers of a certificate, as ratios of polynomials in α whose denominators are positive.
//!
//! So the sign of a number is always the sign of its numerator.

use super::root::Root;
use super::univariate;
use crate::budget::Budget;
use crate::proof::{Rur, Values};
use crate::question::Univariate;
use crate::rejection::{Result, nth, within};
use crate::{limits, require};
use num_bigint::{BigInt, Sign};
use num_traits::Signed;
use std::borrow::Cow;
use std::slice;

/// The field Q(α), with a denominator `q0` that does not vanish at α.
pub struct Field<'a> {
    root: Root<'a>,
    q0: &'a [BigInt],
    q0_is_negative: bool,
}

/// A sparse array of numbers with one denominator.
pub struct Array<'a, Index: Clone> {
    /// The numerators, in strictly rising order of index.
    pub entries: Cow<'a, [(Index, Univariate)]>,
    /// Positive at α.
    pub denominator: Univariate,
}

impl<'a> Field<'a> {
    /// Proves that the RUR defines one real number α, and that `q0(α)` is not zero.
    pub fn new(rur: &'a Rur, budget: &'a Budget) -> Result<Self> {
        within("RUR", || {
            let root = Root::isolate(&rur.q, &rur.interval, budget)?;
            univariate::validate(&rur.q0)?;
            let sign = root.sign(&rur.q0)?;
            require!(sign != Sign::NoSign, "q0 vanishes at the root");
            Ok(Self { root, q0: &rur.q0, q0_is_negative: sign == Sign::Minus })
        })
    }

    /// Pays for all that is computed in the field.
    pub fn budget(&self) -> &'a Budget {
        self.root.budget
    }

    /// The sign of `p(α)`.
    pub fn sign(&self, p: &[BigInt]) -> Result<Sign> {
        self.root.sign(p)
    }

    /// Whether `p(α)` is zero.
    pub fn vanishes(&self, p: &[BigInt]) -> Result<bool> {
        Ok(self.sign(p)? == Sign::NoSign)
    }

    /// Whether `p` is a multiple of `q`, and so zero at α and at every other root of `q`.
    pub fn is_multiple_of_q(&self, p: &[BigInt]) -> Result<bool> {
        Ok(univariate::remainder(p, self.root.q(), self.budget())?.is_empty())
    }

    /// Brings the degrees below that of `q`. The values at α all gain the same positive factor.
    pub fn reduce(&self, polynomials: &mut [&mut Univariate]) -> Result<()> {
        let length = polynomials.iter().map(|p| p.len()).max().unwrap_or(0);
        let reduce =
            |p: &mut &mut Univariate| univariate::reduce(p, length, self.root.q(), self.budget());
        polynomials.iter_mut().try_for_each(reduce)
    }

    /// Establishes that the values have distinct, allowed indices, and gives the numbers they mean.
    pub fn array<'v, Index: Copy + Ord>(
        &self,
        values: &'v Values<Index>,
        allowed: impl Fn(Index) -> bool,
    ) -> Result<Array<'v, Index>> {
        limits::integer(&values.denominator)?;
        require!(values.denominator.is_positive(), "the denominator is not positive");
        let mut previous = None;
        for (n, (index, p)) in values.entries.iter().enumerate() {
            require!(allowed(*index), "listed value {} has an index that is not allowed", nth(n));
            require!(
                previous.replace(index) < Some(index),
                "listed value {} has an index that is repeated or out of order",
                nth(n)
            );
            require!(!p.is_empty(), "listed value {} is the zero polynomial", nth(n));
            univariate::validate(p)?;
        }
        let mut array =
            Array { entries: Cow::from(&values.entries), denominator: univariate::one() };
        // Zeros need no denominator, and without one a face of coordinates stays short.
        if !values.entries.is_empty() {
            let denominator = slice::from_ref(&values.denominator);
            array.denominator = univariate::product(denominator, self.q0, self.budget())?;
            if self.q0_is_negative {
                let numerators = array.entries.to_mut().iter_mut().map(|(_, p)| p);
                for p in numerators.chain([&mut array.denominator]) {
                    *p = univariate::negated(p);
                }
            }
        }
        Ok(array)
    }
}

impl<Index: Clone + Ord> Array<'_, Index> {
    /// The numerator at an index, unless it is zero.
    pub fn get(&self, index: &Index) -> Option<&Univariate> {
        let found = self.entries.binary_search_by(|(other, _)| other.cmp(index));
        found.ok().map(|n| &self.entries[n].1)
    }
}
