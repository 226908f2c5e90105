//! The coefficients of an identity, as polynomials in a variable `t` that stands for α.
//!
//! Lean's field need not have α. So `t` ranges over `[0, 1]`, which is mapped onto a short interval
//! around α, and the identity holds up to a multiple of α's polynomial.

use crate::witness::Reader;
use num_bigint::BigInt;
use num_integer::{Integer, binomial};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_format::certificate;
use sdpcert_format::lower::Raise;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Rur, Values};
use sdpcert_kernel::question::{Interval, Isolated};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;

/// The bits of the interval around α, by turns, until what is positive at α is so all over it.
pub const INTERVAL_BITS: [u64; 8] = [8, 16, 32, 64, 128, 256, 1024, 4096];

/// A polynomial in `t`, the constant first.
pub type Coefficients = Vec<BigRational>;

/// `α = start + width · t` for some `t` in `[0, 1]`.
pub struct Numbers {
    reader: Reader,
    start: BigRational,
    pub width: BigRational,
    /// The number of the variable `t`, which is above all others.
    pub t: usize,
}

impl Numbers {
    /// With an interval of so many bits.
    pub fn new(rur: &Rur, bits: u64, t: usize) -> Result<Self> {
        /// The engine's value of `α · 2^bits` is off by less than this.
        const ERROR: u8 = 2;
        let rur = certificate::Rur::raise(rur.clone()).ok_or_else(|| rejected!("α has no name"))?;
        let budget = sdpcert_engine::budget::Budget::new(Some(crate::export::FACTORING_TIME), None);
        let reader = Reader::new(&rur, &budget).map_err(|cause| rejected!("{cause}"))?;
        let unit = BigRational::new(BigInt::one(), BigInt::one() << bits);
        let start = &unit * (bridge::big_int(&reader.field.root(bits)) - ERROR);
        Ok(Self { reader, start, width: unit * BigInt::from(2 * ERROR), t })
    }

    pub fn is_rational(&self) -> bool {
        self.reader.field.degree() == 1
    }

    /// α on its interval, unless it is a fraction.
    pub fn isolated(&self) -> Option<Isolated> {
        let polynomial = bridge::big_polynomial(self.reader.field.polynomial());
        let interval = Interval { lower: self.start.clone(), upper: &self.start + &self.width };
        (!self.is_rational()).then_some(Isolated { polynomial, interval })
    }

    pub fn values<Index: Copy + Ord>(
        &self,
        array: &Values<Index>,
    ) -> BTreeMap<Index, Coefficients> {
        let (denominator, entries) = (array.denominator.clone(), array.entries.clone());
        let numbers = self.reader.numbers(&certificate::Values { denominator, entries });
        numbers.iter().map(|(index, number)| (*index, self.in_t(in_alpha(number)))).collect()
    }

    /// A polynomial in α as one in `t`, by Horner's rule.
    pub fn in_t(&self, in_alpha: Coefficients) -> Coefficients {
        in_alpha.into_iter().rev().fold(Vec::new(), |higher: Coefficients, c| {
            let mut next =
                Vec::from_iter([c].into_iter().chain(higher.iter().map(|h| h * &self.width)));
            next.iter_mut().zip(&higher).for_each(|(sum, h)| *sum += h * &self.start);
            next
        })
    }

    /// The polynomial of α in `t`, if it changes sign on `[0, 1]`. Then it is made to rise.
    pub fn q(&self) -> Option<Vec<BigInt>> {
        let q = bridge::big_polynomial(self.reader.field.polynomial());
        let (q, _) = integers(&self.in_t(q.into_iter().map(Into::into).collect()));
        let sign = q.iter().sum::<BigInt>().signum();
        (&sign * &q[0]).is_negative().then(|| q.iter().map(|c| c * &sign).collect())
    }
}

/// A number as a polynomial in α.
pub fn in_alpha(number: &Number) -> Coefficients {
    let denominator = bridge::big_int(&number.denominator().into());
    let fraction = |c| BigRational::new(bridge::big_int(c), denominator.clone());
    number.numerators().iter().map(fraction).collect()
}

/// The polynomial with these coefficients in the variable `t`.
pub fn polynomial(coefficients: &[BigRational], t: usize, budget: &Budget) -> Result<Scaled> {
    let term = |(k, c): (u32, &BigRational)| {
        Scaled::product([&Polynomial::power(t, k).into(), &c.into()], budget)
    };
    Scaled::sum(&(0..).zip(coefficients).map(term).collect::<Result<Vec<_>>>()?, budget)
}

/// `p / q`, for a multiple `p` of a polynomial `q` in the last variable, `t`.
pub fn quotient(p: &Scaled, q: &[BigInt], t: usize, budget: &Budget) -> Result<Scaled> {
    let mut groups = BTreeMap::<Monomial, Coefficients>::new();
    for (Monomial(powers), c) in &p.numerator.0 {
        let mut powers = powers.clone();
        let k = powers.pop_if(|power| power.0 == t).map_or(0, |power| power.1 as usize);
        let group = groups.entry(Monomial(powers)).or_default();
        group.resize(group.len().max(k + 1), BigRational::zero());
        group[k] = BigRational::new(c.clone(), p.denominator.clone());
    }
    let (degree, mut terms) = (q.len() - 1, Vec::new());
    for (monomial, mut rest) in groups {
        let mut quotient = vec![BigRational::zero(); rest.len().saturating_sub(degree)];
        for (k, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = &rest[k + degree] / &q[degree];
            rest[k..].iter_mut().zip(q).for_each(|(c, d)| *c -= &*digit * d);
        }
        let monomial = Polynomial::term(monomial, BigInt::one()).into();
        terms.push(Scaled::product([&monomial, &polynomial(&quotient, t, budget)?], budget)?);
    }
    Scaled::sum(&terms, budget)
}

/// The coefficient of `t^k (1 - t)^(degree - k)`, in Bernstein's way to write a polynomial. On a
/// short interval all of them have the sign of its values.
pub fn bernstein(p: &[BigRational], degree: usize, k: usize) -> BigRational {
    let weight = |j: usize| binomial(BigInt::from(degree - j), BigInt::from(k - j));
    p.iter().enumerate().take(k + 1).map(|(j, c)| c * weight(j)).sum()
}

/// Coprime integers, and the nonnegative factor that makes these fractions of them.
pub fn integers(fractions: &[BigRational]) -> (Vec<BigInt>, BigRational) {
    let denominator = fractions.iter().fold(BigInt::one(), |all, c| all.lcm(c.denom()));
    let whole = Vec::from_iter(fractions.iter().map(|c| c.numer() * (&denominator / c.denom())));
    let common = whole.iter().fold(BigInt::zero(), |all, c| all.gcd(c)).max(BigInt::one());
    (whole.iter().map(|c| c / &common).collect(), BigRational::new(common, denominator))
}
