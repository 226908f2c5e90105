//! Sparse polynomials with rational coefficients, in which an exponent may be negative.

use malachite::base::num::arithmetic::traits::{Abs, Floor, Gcd, Lcm, Pow, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Natural, Rational};
use sdpcert_engine::exact::bridge;
use sdpcert_kernel::polynomial::{self as kernel, Polynomial, Scaled};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg, Sub};

/// Variables in falling order, with nonzero exponents. So to put earlier variables in the place of
/// a factor makes a monomial less.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(pub Vec<(usize, i32)>);

/// The nonzero coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Poly(pub BTreeMap<Monomial, Rational>);

impl Monomial {
    pub fn power(variable: usize, exponent: i32) -> Self {
        Self::default().shifted(variable, exponent)
    }

    pub fn exponent(&self, variable: usize) -> i32 {
        self.0.iter().find(|power| power.0 == variable).map_or(0, |power| power.1)
    }

    /// The product with a power of a variable.
    pub fn shifted(&self, variable: usize, by: i32) -> Self {
        let mut product = self.clone();
        product.shift(variable, by);
        product
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        other.0.iter().for_each(|&(variable, by)| product.shift(variable, by));
        product
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.pow(-1))
    }

    /// The power, for a nonzero `k`.
    pub fn pow(&self, k: i32) -> Self {
        Self(self.0.iter().map(|&(variable, exponent)| (variable, exponent * k)).collect())
    }

    /// The factor in some of the variables.
    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|power| is_kept(power.0)).collect())
    }

    fn shift(&mut self, variable: usize, by: i32) {
        match self.0.binary_search_by(|power| variable.cmp(&power.0)) {
            _ if by == 0 => {}
            Ok(place) if self.0[place].1 == -by => drop(self.0.remove(place)),
            Ok(place) => self.0[place].1 += by,
            Err(place) => self.0.insert(place, (variable, by)),
        }
    }
}

impl Poly {
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let mut term = Self::default();
        term.add_term(monomial, coefficient);
        term
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub fn variable(variable: usize) -> Self {
        Self::power(variable, 1)
    }

    pub fn power(variable: usize, exponent: i32) -> Self {
        Monomial::power(variable, exponent).into()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// Its only term, if it has just one.
    pub fn as_term(&self) -> Option<(&Monomial, &Rational)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    pub fn as_number(&self) -> Option<Rational> {
        self.variables().next().is_none().then(|| self.coefficient(&Monomial::default()))
    }

    /// The reciprocal of a single term.
    pub fn inverse(&self) -> Option<Self> {
        self.as_term().map(|(monomial, c)| Self::term(monomial.pow(-1), c.reciprocal()))
    }

    /// The variables of each term in turn.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.keys().flat_map(|monomial| &monomial.0).map(|power| power.0)
    }

    /// The sum of some of the terms.
    pub fn only(&self, is_kept: impl Fn(&Monomial) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|(m, _)| is_kept(m))
                .map(|(m, c)| (m.clone(), c.clone()))
                .collect(),
        )
    }

    /// `(a, b)`, if it is `a v + b` for a nonzero number `a`, and `b` has no `v`.
    pub fn linear_in(&self, v: usize) -> Option<(Rational, Self)> {
        let (a, b) = (self.0.get(&Monomial::power(v, 1))?, self.only(|m| m.exponent(v) == 0));
        (b.0.len() + 1 == self.0.len()).then(|| (a.clone(), b))
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            _ if coefficient == 0 => {}
            Entry::Vacant(place) => drop(place.insert(coefficient)),
            Entry::Occupied(mut place) => {
                *place.get_mut() += coefficient;
                if *place.get() == 0 {
                    place.remove();
                }
            }
        }
    }

    /// Adds `c m p`.
    pub fn add_multiple(&mut self, c: &Rational, m: &Monomial, p: &Self) {
        p.0.iter().for_each(|(n, d)| self.add_term(m.times(n), c * d));
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let mut product = Self::default();
        product.add_multiple(factor, &Monomial::default(), self);
        product
    }

    pub fn pow(&self, k: u32) -> Self {
        (0..k).fold(Self::number(1), |power, _| &power * self)
    }

    /// The polynomial with other monomials.
    pub fn mapped(&self, map: impl Fn(&Monomial) -> Monomial) -> Self {
        let mut image = Self::default();
        self.0.iter().for_each(|(m, c)| image.add_term(map(m), c.clone()));
        image
    }

    /// A positive number, and the polynomial with coprime integer coefficients that it multiplies.
    /// No exponent may be negative.
    pub fn primitive(&self) -> (Rational, Polynomial) {
        let (mut above, mut below) = (Natural::ZERO, Natural::ONE);
        for c in self.0.values() {
            (above, below) = (above.gcd(c.numerator_ref()), below.lcm(c.denominator_ref()));
        }
        let content = Rational::from_naturals(above.max(Natural::ONE), below);
        let terms = self.0.iter().map(|(m, c)| {
            let powers = m.0.iter().rev().map(|&(variable, k)| (variable, k.unsigned_abs()));
            (
                kernel::Monomial(powers.collect()),
                bridge::big_int(&bridge::numerator(&(c / &content))),
            )
        });
        let mut terms = Vec::from_iter(terms);
        terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        (content, Polynomial(terms))
    }

    /// The kernel's form. No exponent may be negative.
    pub fn to_scaled(&self) -> Scaled {
        let (content, mut numerator) = self.primitive();
        let (above, denominator) = bridge::big_rational(&content).into_raw();
        numerator.0.iter_mut().for_each(|term| term.1 *= &above);
        Scaled { numerator, denominator }
    }
}

impl From<Monomial> for Poly {
    fn from(monomial: Monomial) -> Self {
        Self::term(monomial, Rational::ONE)
    }
}

impl From<&Polynomial> for Poly {
    fn from(p: &Polynomial) -> Self {
        let terms = p.0.iter().map(|(m, c)| {
            let powers = m.0.iter().rev().map(|&(variable, k)| (variable, k.cast_signed()));
            (Monomial(powers.collect()), bridge::integer(c).into())
        });
        Self(terms.collect())
    }
}

impl From<&Scaled> for Poly {
    fn from(p: &Scaled) -> Self {
        let denominator = Rational::from(bridge::integer(&p.denominator));
        Self::from(&p.numerator).scaled(&denominator.reciprocal())
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly(self.0.iter().map(|(m, c)| (m.clone(), -c)).collect())
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        let mut sum = self.clone();
        other.0.iter().for_each(|(m, c)| sum.add_term(m.clone(), c.clone()));
        sum
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        self + &-other
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        let mut product = Poly::default();
        self.0.iter().for_each(|(m, c)| product.add_multiple(c, m, other));
        product
    }
}

pub fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

pub fn to_f64(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

/// The number itself if it is short; or else the greatest below it with so many significant bits.
pub fn round_down(value: &Rational, bits: u64) -> Rational {
    let odd_bits = |n: &Natural| n.significant_bits() - n.trailing_zeros().unwrap_or(0);
    if odd_bits(value.numerator_ref()) + 2 * odd_bits(value.denominator_ref()) <= bits + 3 {
        return value.clone();
    }
    let shift = bits.cast_signed() - value.floor_log_base_2_abs();
    Rational::from((value << shift).floor()) >> shift
}

pub fn round_up(value: &Rational, bits: u64) -> Rational {
    -round_down(&-value, bits)
}

pub fn abs(value: &Rational) -> Rational {
    value.abs()
}

pub fn raised(value: &Rational, k: i32) -> Rational {
    value.pow(i64::from(k))
}
