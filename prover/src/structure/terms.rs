//! Polynomials with rational coefficients, whose monomials list only the variables that they have.

use malachite::base::num::arithmetic::traits::{Gcd, Lcm, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Natural, Rational};
use sdpcert_engine::exact::bridge;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

/// The monomial 1.
pub const UNIT: Monomial = Monomial(Vec::new());

/// The nonzero terms. The last is the leading one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terms(pub BTreeMap<Monomial, Rational>);

/// The product of some powers of variables.
pub fn monomial(powers: impl IntoIterator<Item = (usize, u32)>) -> Monomial {
    let mut powers: Vec<_> = powers.into_iter().filter(|power| power.1 > 0).collect();
    powers.sort_unstable();
    powers.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        earlier.1 += if is_same { later.1 } else { 0 };
        is_same
    });
    Monomial(powers)
}

/// `a · b`.
pub fn times(a: &Monomial, b: &Monomial) -> Monomial {
    monomial(a.0.iter().chain(&b.0).copied())
}

/// `a / b`, if that is a monomial.
pub fn quotient(a: &Monomial, b: &Monomial) -> Option<Monomial> {
    let mut powers = a.0.clone();
    for &(variable, k) in &b.0 {
        let place = powers.binary_search_by_key(&variable, |power| power.0).ok()?;
        powers[place].1 = powers[place].1.checked_sub(k)?;
    }
    Some(monomial(powers))
}

/// The least positive integer whose product with each fraction is whole.
pub fn denominator<'a>(fractions: impl IntoIterator<Item = &'a Rational>) -> Rational {
    fractions.into_iter().fold(Natural::ONE, |lcm, c| lcm.lcm(c.denominator_ref())).into()
}

/// The positive factor that makes some fractions whole and coprime.
pub fn whole_factor<'a>(fractions: impl IntoIterator<Item = &'a Rational> + Clone) -> Rational {
    let gcd = fractions.clone().into_iter().fold(Natural::ZERO, |g, c| g.gcd(c.numerator_ref()));
    denominator(fractions) / Rational::from(gcd.max(Natural::ONE))
}

impl Terms {
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        [(monomial, coefficient)].into_iter().collect()
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(UNIT, value.into())
    }

    pub fn variable(index: usize) -> Self {
        Monomial(vec![(index, 1)]).into()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// Its value, if it has no variable.
    pub fn as_constant(&self) -> Option<Rational> {
        self.variables().next().is_none().then(|| self.coefficient(&UNIT))
    }

    /// Its only term.
    pub fn as_term(&self) -> Option<(&Monomial, &Rational)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    /// Each term by itself.
    pub fn each(&self) -> impl Iterator<Item = Self> {
        self.0.iter().map(|(m, c)| Self::term(m.clone(), c.clone()))
    }

    /// The variables of each term in turn.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.keys().flat_map(|m| &m.0).map(|power| power.0)
    }

    pub fn degree(&self) -> u64 {
        self.0.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        self.0.extend((sum != 0).then_some((monomial, sum)));
    }

    /// Adds `factor · other`.
    pub fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        other.0.iter().for_each(|(m, c)| self.add_term(m.clone(), factor * c));
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.0.iter().map(|(m, c)| (m.clone(), c * factor)).collect()
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if let Some((m, c)) = self.as_term() {
            let powers = m.0.iter().map(|&(variable, k)| (variable, k * exponent));
            return Self::term(monomial(powers), c.pow(u64::from(exponent)));
        }
        (0..exponent).fold(Self::constant(1), |product, _| &product * self)
    }

    /// The coefficients of the powers of one variable, the lowest first.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default()];
        for (m, c) in &self.0 {
            let (own, rest): (Vec<(usize, u32)>, _) =
                m.0.iter().partition(|power| power.0 == variable);
            let k = own.first().map_or(0, |power| power.1 as usize);
            coefficients.resize(coefficients.len().max(k + 1), Self::default());
            coefficients[k].add_term(Monomial(rest), c.clone());
        }
        coefficients
    }

    /// The polynomial with another in the place of each variable.
    pub fn composed(&self, image: impl Fn(usize) -> Self) -> Self {
        let term = |(m, c): (&Monomial, &Rational)| {
            m.0.iter().fold(Self::constant(c.clone()), |p, &(v, k)| &p * &image(v).pow(k))
        };
        self.0.iter().flat_map(|each| term(each).0).collect()
    }

    /// `self / divisor`, if that is a polynomial.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let (lead, unit) = divisor.0.last_key_value()?;
        let (mut rest, mut result) = (self.clone(), Self::default());
        while let Some((m, c)) = rest.0.last_key_value() {
            let next = Self::term(quotient(m, lead)?, c / unit);
            rest.add_multiple(&Rational::from(-1), &(&next * divisor));
            result.0.extend(next.0);
        }
        Some(result)
    }

    /// The positive multiple with coprime whole coefficients, and the factor that gives it.
    pub fn primitive(&self) -> (Polynomial, Rational) {
        let factor = whole_factor(self.0.values());
        (self.whole(&factor), factor)
    }

    fn whole(&self, factor: &Rational) -> Polynomial {
        let whole = |c| bridge::big_int(&bridge::numerator(&(c * factor)));
        Polynomial(self.0.iter().map(|(m, c)| (m.clone(), whole(c))).collect())
    }

    pub fn written(&self) -> Scaled {
        let factor = denominator(self.0.values());
        let denominator = bridge::big_int(&bridge::numerator(&factor));
        Scaled { numerator: self.whole(&factor), denominator }
    }
}

impl From<Monomial> for Terms {
    fn from(monomial: Monomial) -> Self {
        Self::term(monomial, Rational::ONE)
    }
}

impl FromIterator<(Monomial, Rational)> for Terms {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(m, c)| sum.add_term(m, c));
        sum
    }
}

impl std::iter::Sum for Terms {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.flat_map(|summand| summand.0).collect()
    }
}

impl Add for &Terms {
    type Output = Terms;

    fn add(self, other: Self) -> Terms {
        let mut sum = self.clone();
        sum.add_multiple(&Rational::ONE, other);
        sum
    }
}

impl Sub for &Terms {
    type Output = Terms;

    fn sub(self, other: Self) -> Terms {
        self + &-other
    }
}

impl Neg for &Terms {
    type Output = Terms;

    fn neg(self) -> Terms {
        Terms(self.0.iter().map(|(m, c)| (m.clone(), -c)).collect())
    }
}

impl Mul for &Terms {
    type Output = Terms;

    fn mul(self, other: Self) -> Terms {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        pairs.map(|((m, c), (n, d))| (times(m, n), c * d)).collect()
    }
}
