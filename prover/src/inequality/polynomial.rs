//! Polynomials in several variables, over a number field.

use super::monomial::{self, Monomial};
use sdpcert_engine::exact::{Number, bridge, make_primitive};
use sdpcert_format::semialgebraic::Multivariate;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg, Sub};

/// The nonzero terms. The last is the leading one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Monomial, Number>);

impl Polynomial {
    /// `coefficient · monomial`.
    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        [(monomial, coefficient)].into_iter().collect()
    }

    /// A constant.
    pub fn constant(value: Number) -> Self {
        Self::term(Vec::new(), value)
    }

    /// 1.
    pub fn one() -> Self {
        Self::constant(Number::ONE)
    }

    /// One variable.
    pub fn variable(index: usize) -> Self {
        Self::term(monomial::power(index, 1), Number::ONE)
    }

    /// The product of some polynomials.
    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>) -> Self {
        factors.into_iter().fold(Self::one(), |product, factor| &product * factor)
    }

    /// `self^exponent`.
    pub fn pow(&self, exponent: u32) -> Self {
        Self::product((0..exponent).map(|_| self))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.0.keys().all(Vec::is_empty)
    }

    /// Whether this is `other` or `-other`.
    pub fn is_up_to_sign(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys()) && (self == other || *self == -other)
    }

    /// The variable, if this is just that.
    pub fn as_variable(&self) -> Option<usize> {
        let index = self.0.keys().next()?.len().checked_sub(1)?;
        (self.0.len() == 1 && *self == Self::variable(index)).then_some(index)
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, monomial: &[u32]) -> Number {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// The highest degree of a term, when the variables have these weights.
    pub fn degree(&self, weights: &[i64]) -> i64 {
        self.0.keys().map(|m| monomial::degree(m, weights)).max().unwrap_or(0)
    }

    /// Whether all terms have one degree.
    pub fn is_homogeneous(&self, weights: &[i64]) -> bool {
        let degree = self.degree(weights);
        self.0.keys().all(|m| monomial::degree(m, weights) == degree)
    }

    /// The highest power of one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.0.keys().map(|m| monomial::exponent(m, variable)).max().unwrap_or(0)
    }

    /// The coefficients of the powers of one variable, the lowest first.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(variable) as usize + 1];
        for (m, c) in &self.0 {
            let rest = monomial::with_exponent(m, variable, 0);
            coefficients[monomial::exponent(m, variable) as usize].add_term(rest, c);
        }
        coefficients
    }

    /// Adds `coefficient · monomial`.
    pub fn add_term(&mut self, monomial: Monomial, coefficient: &Number) {
        self.add_product(monomial, coefficient, &Number::ONE);
    }

    fn add_product(&mut self, monomial: Monomial, a: &Number, b: &Number) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if a.is_zero() || b.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(a * b)),
            Entry::Occupied(mut sum) => {
                sum.get_mut().add_product(a, b);
                if sum.get().is_zero() {
                    sum.remove();
                }
            }
        }
    }

    /// Adds `coefficient · monomial · other`.
    pub fn add_multiple(&mut self, monomial: &[u32], coefficient: &Number, other: &Self) {
        for (m, c) in &other.0 {
            self.add_product(monomial::product(monomial, m), coefficient, c);
        }
    }

    /// `factor · self`.
    pub fn scaled(&self, factor: &Number) -> Self {
        self.0.iter().map(|(m, c)| (m.clone(), c * factor)).collect()
    }

    /// The positive multiple with coprime whole coefficients, and the factor that gives it.
    pub fn primitive(&self) -> (Self, Number) {
        let mut terms: Vec<_> = self.0.clone().into_iter().collect();
        let factor = make_primitive(&mut terms);
        (Self(terms.into_iter().collect()), factor.into())
    }

    /// The derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let term = |(m, c): (&Monomial, &Number)| {
            let k = monomial::exponent(m, variable);
            Some((
                monomial::with_exponent(m, variable, k.checked_sub(1)?),
                c * &i64::from(k).into(),
            ))
        };
        self.0.iter().filter_map(term).collect()
    }

    /// The polynomial with variable `places[i]` for each variable `i`.
    pub fn renamed(&self, places: &[usize]) -> Self {
        Self(self.0.iter().map(|(m, c)| (monomial::renamed(m, places), c.clone())).collect())
    }

    /// The polynomial with another in the place of one variable.
    pub fn substituted(&self, variable: usize, value: &Self) -> Self {
        let coefficients = self.coefficients_in(variable).into_iter().rev();
        coefficients.reduce(|sum, next| &(&sum * value) + &next).unwrap_or_default()
    }

    /// The polynomial with `images[i]` for each variable `i`, by Horner's rule.
    pub fn composed(&self, images: &[Self]) -> Self {
        let last = self.0.keys().map(Vec::len).max().and_then(|count| count.checked_sub(1));
        let Some(last) = last else { return self.clone() };
        let coefficients = self.coefficients_in(last).into_iter().rev().map(|c| c.composed(images));
        coefficients.reduce(|sum, next| &(&sum * &images[last]) + &next).unwrap_or_default()
    }

    /// The homogeneous polynomial in which powers of `unit` raise each term to the highest degree.
    pub fn homogenised(&self, unit: &Self, step: i64, weights: &[i64]) -> Option<Self> {
        let (top, mut sum, mut powers) = (self.degree(weights), Self::default(), vec![Self::one()]);
        for (m, c) in &self.0 {
            let lack = top - monomial::degree(m, weights);
            let exponent = (lack % step == 0).then_some((lack / step) as usize)?;
            (powers.len()..=exponent).for_each(|k| powers.push(&powers[k - 1] * unit));
            sum.add_multiple(m, c, &powers[exponent]);
        }
        Some(sum)
    }

    /// A quotient for each divisor, if dividing by leading terms leaves no remainder.
    pub fn divided(&self, divisors: &[&Self]) -> Option<Vec<Self>> {
        let mut quotients = vec![Self::default(); divisors.len()];
        let leads = divisors
            .iter()
            .map(|divisor| divisor.0.last_key_value().and_then(|(m, c)| Some((m, c.inverse()?))));
        let (leads, mut rest) = (leads.collect::<Option<Vec<_>>>()?, self.clone());
        while let Some((m, c)) = rest.0.last_key_value() {
            let k = leads.iter().position(|lead| monomial::divides(lead.0, m))?;
            let (m, c) = (monomial::quotient(m, leads[k].0)?, c * &leads[k].1);
            rest.add_multiple(&m, &-&c, divisors[k]);
            quotients[k].add_term(m, &c);
        }
        Some(quotients)
    }

    /// `self / divisor`, if that is a polynomial.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        // The lowest terms are multiplied like the highest, which rules out most divisors at once.
        let lowest = self.0.keys().next().zip(divisor.0.keys().next());
        lowest
            .is_none_or(|(m, n)| monomial::divides(n, m))
            .then(|| self.divided(&[divisor])?.pop())?
    }

    /// The certificate's form of a polynomial with whole rational coefficients.
    pub fn written(&self) -> Multivariate {
        self.0.iter().map(|(m, c)| (m.clone(), bridge::big_int(&c.numerators()[0]))).collect()
    }
}

impl From<&Multivariate> for Polynomial {
    fn from(terms: &Multivariate) -> Self {
        terms.iter().map(|(m, c)| (m.clone(), bridge::integer(c).into())).collect()
    }
}

impl FromIterator<(Monomial, Number)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Number)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(m, c)| sum.add_term(m, &c));
        sum
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let mut sum = self.clone();
        sum.add_multiple(&[], &Number::ONE, other);
        sum
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(|(m, c)| (m.clone(), -c)).collect())
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let mut product = Polynomial::default();
        self.0.iter().for_each(|(m, c)| product.add_multiple(m, c, other));
        product
    }
}
