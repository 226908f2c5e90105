//! Sparse polynomials in several variables. Every operation is paid for before it is done.

use crate::budget::{Budget, words};
use crate::limits;
use crate::rejection::Result;
use crate::require;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::{Ordering, Reverse};
use std::collections::btree_map::{BTreeMap, Entry};

/// The memory of a term, besides its powers and digits.
const WORDS_PER_TERM: u64 = 12;

/// Variables in strictly rising order, each with a positive exponent.
///
/// Monomials are ordered as the lists of the exponents of all variables are, lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Monomial(pub Vec<(usize, u32)>);

/// Nonzero integer coefficients, in strictly rising order of monomial.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(pub Vec<(Monomial, BigInt)>);

/// A polynomial with rational coefficients. It need not be in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scaled {
    /// It has the sign of the whole.
    pub numerator: Polynomial,
    /// A positive integer.
    pub denominator: BigInt,
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(usize, u32)| (Reverse(variable), exponent);
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    /// The sum of the exponents.
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
    }

    /// The product, if its degree is within the limit.
    pub fn times(&self, other: &Self) -> Result<Self> {
        limits::TERM_DEGREE.admit(self.degree() + other.degree())?;
        let mut powers = [&self.0[..], &other.0].concat();
        powers.sort_unstable();
        powers.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0 };
            is_same
        });
        Ok(Self(powers))
    }

    /// Pays for keeping it in a term with this coefficient.
    pub fn keep(&self, coefficient: &BigInt, budget: &Budget) -> Result<()> {
        budget.keep(WORDS_PER_TERM + 2 * self.0.len() as u64 + words(coefficient))
    }
}

impl Polynomial {
    /// One term.
    pub fn term(monomial: Monomial, coefficient: BigInt) -> Self {
        Self(Vec::from_iter((!coefficient.is_zero()).then_some((monomial, coefficient))))
    }

    /// A constant.
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    /// A power of a variable.
    pub fn power(variable: usize, exponent: u32) -> Self {
        let powers = (exponent > 0).then_some((variable, exponent));
        Self::term(Monomial(Vec::from_iter(powers)), BigInt::one())
    }

    /// The variables of each term in turn.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|(monomial, _)| &monomial.0).map(|&(variable, _)| variable)
    }

    /// Establishes that it is well formed, in so many variables, and within the limits.
    pub fn validate(&self, variables: usize) -> Result<()> {
        let is_well_formed = |(Monomial(powers), coefficient): &(Monomial, BigInt)| {
            powers.is_sorted_by(|a, b| a.0 < b.0)
                && powers.iter().all(|&(variable, exponent)| variable < variables && exponent > 0)
                && !coefficient.is_zero()
        };
        require!(
            self.0.iter().all(is_well_formed) && self.0.is_sorted_by(|a, b| a.0 < b.0),
            "terms must be nonzero and sorted, in known variables"
        );
        self.0.iter().try_for_each(|(monomial, _)| limits::TERM_DEGREE.admit(monomial.degree()))
    }

    /// `sum a_i · b_i`.
    pub fn dot<'a>(
        pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut sum = BTreeMap::<Monomial, BigInt>::new();
        for (a, b) in pairs {
            budget.visit(1)?;
            for ((m, c), (n, d)) in a.0.iter().flat_map(|s| b.0.iter().map(move |t| (s, t))) {
                budget.visit(1 + (m.0.len() + n.0.len()) / 4)?;
                let (monomial, coefficient) = (m.times(n)?, budget.multiply(c, d)?);
                let entry = sum.entry(monomial);
                match &entry {
                    Entry::Occupied(known) => budget.spend(words(known.get()), 1)?,
                    Entry::Vacant(new) => new.key().keep(&coefficient, budget)?,
                }
                *entry.or_default() += coefficient;
            }
        }
        Ok(Self(sum.into_iter().filter(|(_, c)| !c.is_zero()).collect()))
    }

    /// The product of all the factors.
    pub fn product<'a>(
        factors: impl IntoIterator<Item = &'a Self>,
        budget: &Budget,
    ) -> Result<Self> {
        factors.into_iter().try_fold(Self::constant(1), |a, b| a.times(b, budget))
    }

    /// `self · other`.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let ((n, d), terms) = match (&self.0[..], &other.0[..]) {
            ([single], terms) | (terms, [single]) => (single, terms),
            _ => return Self::dot([(self, other)], budget),
        };
        // Multiplying by one term keeps the order of the others.
        let terms = terms.iter().map(|(m, c)| {
            let (monomial, coefficient) = (m.times(n)?, budget.multiply(c, d)?);
            monomial.keep(&coefficient, budget).map(|()| (monomial, coefficient))
        });
        terms.collect::<Result<_>>().map(Self)
    }

    /// A copy.
    pub fn copy(&self, budget: &Budget) -> Result<Self> {
        self.0.iter().try_for_each(|(monomial, c)| monomial.keep(c, budget))?;
        Ok(self.clone())
    }

    /// `-self`.
    #[must_use]
    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(monomial, c)| (monomial, -c)).collect())
    }

    /// The sign of the nonzero number by which it is a multiple of another, if there is one.
    /// Zero is taken to be a positive multiple of itself.
    pub fn ratio(&self, other: &Self, budget: &Budget) -> Result<Option<Sign>> {
        let (Some((_, a)), Some((_, b))) = (self.0.first(), other.0.first()) else {
            return Ok((self == other).then_some(Sign::Plus));
        };
        let mut is_multiple = self.0.len() == other.0.len();
        for ((m, c), (n, d)) in self.0.iter().zip(&other.0) {
            is_multiple &= m == n && budget.multiply(c, b)? == budget.multiply(d, a)?;
        }
        Ok(is_multiple.then(|| a.sign() * b.sign()))
    }

    /// The polynomial with others in the place of some variables.
    pub fn substituted(&self, values: &BTreeMap<usize, Scaled>, budget: &Budget) -> Result<Scaled> {
        // Terms with the same powers of those variables share the product of the values.
        let mut groups = BTreeMap::<Vec<(usize, u32)>, Self>::new();
        for (monomial, coefficient) in &self.0 {
            monomial.keep(coefficient, budget)?;
            let (replaced, kept) = monomial.0.iter().partition(|(v, _)| values.contains_key(v));
            groups.entry(replaced).or_default().0.push((Monomial(kept), coefficient.clone()));
        }
        let terms = groups.into_iter().map(|(replaced, rest)| {
            let power = |(variable, k)| std::iter::repeat_n(&values[&variable], k as usize);
            let rest = Scaled::from(rest);
            Scaled::product(replaced.into_iter().flat_map(power).chain([&rest]), budget)
        });
        Scaled::sum(&terms.collect::<Result<Vec<_>>>()?, budget)
    }
}

impl From<Polynomial> for Scaled {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl From<&BigRational> for Scaled {
    fn from(value: &BigRational) -> Self {
        let numerator = Polynomial::constant(value.numer().clone());
        Self { numerator, denominator: value.denom().clone() }
    }
}

impl Scaled {
    /// A variable.
    pub fn variable(variable: usize) -> Self {
        Polynomial::power(variable, 1).into()
    }

    /// Establishes that it is well formed, in so many variables, and within the limits.
    pub fn validate(&self, variables: usize) -> Result<()> {
        require!(self.denominator.is_positive(), "the denominator is not positive");
        self.numerator.validate(variables)
    }

    /// The sum of all the terms.
    pub fn sum<'a>(
        terms: impl IntoIterator<Item = &'a Self> + Clone,
        budget: &Budget,
    ) -> Result<Self> {
        let denominator = budget.lcm(terms.clone().into_iter().map(|term| &term.denominator))?;
        let share = |term: &'a Self| {
            let (share, _) = budget.divide(&denominator, &term.denominator)?;
            Ok((Polynomial::constant(share), &term.numerator))
        };
        let shares = terms.into_iter().map(share).collect::<Result<Vec<_>>>()?;
        let numerator = Polynomial::dot(shares.iter().map(|(share, p)| (share, *p)), budget)?;
        Ok(Self { numerator, denominator })
    }

    /// The product of all the factors.
    pub fn product<'a>(
        factors: impl IntoIterator<Item = &'a Self>,
        budget: &Budget,
    ) -> Result<Self> {
        factors.into_iter().try_fold(Polynomial::constant(1).into(), |a: Self, b| {
            let numerator = a.numerator.times(&b.numerator, budget)?;
            Ok(Self { numerator, denominator: budget.multiply(&a.denominator, &b.denominator)? })
        })
    }

    /// `-self`.
    #[must_use]
    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    /// A positive multiple of `self - other`.
    pub fn minus(&self, other: &Self, budget: &Budget) -> Result<Polynomial> {
        let ours = Polynomial::constant(other.denominator.clone());
        let theirs = Polynomial::constant(-&self.denominator);
        Polynomial::dot([(&ours, &self.numerator), (&theirs, &other.numerator)], budget)
    }

    /// The reciprocal, if it is a nonzero constant.
    pub fn reciprocal(&self) -> Option<Self> {
        let [(monomial, value)] = &self.numerator.0[..] else { return None };
        let numerator = Polynomial::constant(&self.denominator * value.signum());
        monomial.0.is_empty().then(|| Self { numerator, denominator: value.abs() })
    }
}
