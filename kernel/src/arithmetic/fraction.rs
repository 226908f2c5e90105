//! The operations of Q(α). Nothing is inverted modulo `q`, so `q` may be reducible.

use super::field::{Array, Field};
use super::univariate;
use crate::budget::Budget;
use crate::question::Univariate;
use crate::rejection::Result;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// The number `numerator(α) / denominator(α)`.
pub struct Fraction {
    pub numerator: Univariate,
    /// Positive at α.
    pub denominator: Univariate,
}

impl Fraction {
    /// The number `p(α)`.
    pub fn whole(p: Univariate) -> Self {
        Self { numerator: p, denominator: univariate::one() }
    }

    /// `-self`.
    pub fn negated(self) -> Self {
        Self { numerator: univariate::negated(&self.numerator), ..self }
    }
}

impl<Index: Clone + Ord> Array<'_, Index> {
    /// The number at an index.
    pub fn number(&self, index: &Index, budget: &Budget) -> Result<Fraction> {
        let numerator = univariate::copy(self.get(index).map_or(&[], Vec::as_slice), budget)?;
        Ok(Fraction { numerator, denominator: univariate::copy(&self.denominator, budget)? })
    }
}

impl Field<'_> {
    /// A fraction with a positive denominator, as a number of the field.
    pub fn rational(&self, value: &BigRational) -> Result<Fraction> {
        let constant = |c: &BigInt| Vec::from_iter((!c.is_zero()).then(|| c.clone()));
        self.product(&[Fraction {
            numerator: constant(value.numer()),
            denominator: constant(value.denom()),
        }])
    }

    /// `sum + a · b`.
    pub fn add_product(&self, sum: &Fraction, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let product = |p: &[BigInt], q: &[BigInt]| univariate::product(p, q, self.budget());
        let (above, below) =
            (product(&a.numerator, &b.numerator)?, product(&a.denominator, &b.denominator)?);
        let mut numerator = product(&sum.numerator, &below)?;
        univariate::add_product(&mut numerator, &above, &sum.denominator, self.budget())?;
        let mut denominator = product(&sum.denominator, &below)?;
        self.reduce(&mut [&mut numerator, &mut denominator])?;
        Ok(Fraction { numerator, denominator })
    }

    /// The product of all the factors.
    pub fn product<'f>(&self, factors: impl IntoIterator<Item = &'f Fraction>) -> Result<Fraction> {
        let (zero, one) = (Fraction::whole(Vec::new()), Fraction::whole(univariate::one()));
        factors.into_iter().try_fold(one, |product, next| self.add_product(&zero, &product, next))
    }

    /// `base^k`.
    pub fn power(&self, base: &Fraction, k: u32) -> Result<Fraction> {
        self.product(std::iter::repeat_n(base, k as usize))
    }

    /// The sum of all the terms. Denominators that differ by a rational factor are taken once, or
    /// those of a long sum would pile up.
    pub fn sum(&self, terms: Vec<Fraction>) -> Result<Fraction> {
        let budget = self.budget();
        let mut groups = BTreeMap::<Univariate, Vec<(BigInt, Univariate)>>::new();
        for Fraction { numerator, mut denominator } in terms {
            let content = univariate::cancel(&mut [&mut denominator], budget)?;
            groups.entry(denominator).or_default().push((content, numerator));
        }
        let mut sum = Fraction::whole(Vec::new());
        for (denominator, terms) in groups {
            let common = budget.lcm(terms.iter().map(|(content, _)| content))?;
            let mut numerator = Vec::new();
            for (content, p) in &terms {
                let (share, _) = budget.divide(&common, content)?;
                univariate::add_product(&mut numerator, &[share], p, budget)?;
            }
            let scale = Fraction { numerator: vec![BigInt::one()], denominator: vec![common] };
            sum = self.add_product(&sum, &scale, &Fraction { numerator, denominator })?;
        }
        Ok(sum)
    }

    /// `1 / x`, unless `x` is zero.
    pub fn reciprocal(&self, x: Fraction) -> Result<Option<Fraction>> {
        Ok(match self.sign(&x.numerator)? {
            Sign::NoSign => None,
            Sign::Plus => Some(Fraction { numerator: x.denominator, denominator: x.numerator }),
            Sign::Minus => Some(Fraction {
                numerator: univariate::negated(&x.denominator),
                denominator: univariate::negated(&x.numerator),
            }),
        })
    }

    /// `sum + a · b`, for arrays `sum` and `b`.
    pub fn add_multiple<Index: Clone + Ord>(
        &self,
        sum: &Array<Index>,
        a: &Fraction,
        b: &Array<Index>,
    ) -> Result<Array<'static, Index>> {
        let product = |p: &[BigInt], q: &[BigInt]| univariate::product(p, q, self.budget());
        let below = product(&a.denominator, &b.denominator)?;
        let mut numerators = BTreeMap::<Index, Univariate>::new();
        for (array, factor) in [(sum, &below), (b, &product(&a.numerator, &sum.denominator)?)] {
            for (index, p) in array.entries.iter() {
                let numerator = numerators.entry(index.clone()).or_default();
                univariate::add_product(numerator, factor, p, self.budget())?;
            }
        }
        let mut denominator = product(&sum.denominator, &below)?;
        self.reduce(&mut numerators.values_mut().chain([&mut denominator]).collect::<Vec<_>>())?;
        let entries = numerators.into_iter().filter(|(_, p)| !p.is_empty()).collect();
        Ok(Array { entries, denominator })
    }
}
