//! Bounds a polynomial on a box by its coefficients in the Bernstein basis.
//!
//! Each polynomial of that basis is a product of the claims that make the box, so the bound is an
//! identity with no squares. On a half-line, the basis is the powers of its one claim.

use super::claim::{Claim, Form, Term};
use malachite::base::num::arithmetic::traits::{Abs, BinomialCoefficient, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use sdpcert_engine::exact::bridge::numerator;
use std::rc::Rc;

/// The claims `m - lower` and `upper - m` on a monomial `m`, as far as there are any.
pub type Range = [Option<Rc<Claim>>; 2];

/// The lower (0) or upper (1) end of a range.
pub fn end(range: &Range, side: usize) -> Option<Rational> {
    range[side]
        .as_ref()
        .map(|claim| if side == 0 { -claim.form.constant() } else { claim.form.constant() })
}

/// The basis for polynomials of some degree in each of some monomials.
pub struct Basis<'a> {
    axes: Vec<Axis<'a>>,
    /// The coefficients of the polynomial 1.
    ones: Vec<Integer>,
    /// What the coefficients have been multiplied by, to keep them whole.
    scale: Rational,
}

/// A monomial is `(start + width · t) / denominator`.
struct Axis<'a> {
    claims: Vec<&'a Rc<Claim>>,
    degree: usize,
    stride: usize,
    start: Integer,
    width: Integer,
    denominator: Integer,
}

impl<'a> Basis<'a> {
    /// Nothing if a range has no end.
    pub fn new(ranges: impl IntoIterator<Item = (&'a Range, usize)>) -> Option<Self> {
        let mut basis = Self { axes: Vec::new(), ones: vec![Integer::ONE], scale: Rational::ONE };
        for (range, degree) in ranges {
            let mut claims = Vec::from_iter(range.iter().flatten());
            let (start, width) = match (end(range, 0), end(range, 1)) {
                (Some(lower), Some(upper)) if lower < upper => (lower.clone(), upper - lower),
                // On a single point, the powers of one claim need signs of both kinds; that is left out.
                (Some(lower), _) => (claims.truncate(1), (lower, Rational::ONE)).1,
                (None, upper) => (upper?, Rational::from(-1)),
            };
            let common = Rational::from(
                start.denominator_ref()
                    * (&width * Rational::from(start.denominator_ref())).denominator_ref(),
            );
            basis.scale *= (&common * (&width).abs()).pow(degree as u64);
            let one = |i: usize| match claims.len() {
                2 => Integer::from(Natural::binomial_coefficient(
                    Natural::from(degree),
                    Natural::from(i),
                )),
                _ => Integer::from(i == 0),
            };
            let stride = basis.ones.len();
            basis.ones = (0..=degree)
                .map(one)
                .flat_map(|c| basis.ones.iter().map(move |own| own * &c))
                .collect();
            let [start, width, denominator] =
                [start, width, Rational::ONE].map(|x| numerator(&(x * &common)));
            basis.axes.push(Axis { claims, degree, stride, start, width, denominator });
        }
        Some(basis)
    }

    /// The coefficients of a polynomial, each of whose terms has one exponent for each axis.
    pub fn coefficients<'b>(
        &self,
        terms: impl IntoIterator<Item = (&'b [usize], &'b Integer)>,
    ) -> Vec<Integer> {
        let mut all = vec![Integer::ZERO; self.ones.len()];
        for (exponents, c) in terms {
            all[exponents
                .iter()
                .zip(&self.axes)
                .map(|(k, axis)| k * axis.stride)
                .sum::<usize>()] += c;
        }
        for axis in &self.axes {
            let powers =
                |base: &Integer| Vec::from_iter((0..=axis.degree).map(|k| base.pow(k as u64)));
            let (widths, denominators) = (powers(&axis.width), powers(&axis.denominator));
            for first in (0..all.len()).filter(|&at| axis.exponent(at) == 0) {
                let places = (0..=axis.degree).map(|k| first + k * axis.stride);
                let mut line =
                    Vec::from_iter(places.clone().map(|at| std::mem::take(&mut all[at])));
                line.iter_mut().zip(denominators.iter().rev()).for_each(|(c, power)| *c *= power);
                shift(&mut line, &axis.start);
                line.iter_mut().zip(&widths).for_each(|(c, power)| *c *= power);
                if axis.claims.len() == 2 {
                    line.reverse();
                    shift(&mut line, &Integer::ONE);
                    line.reverse();
                }
                places.zip(line).for_each(|(at, c)| all[at] = c);
            }
        }
        all
    }

    /// The least number `M` for which `M - p` has no negative coefficient, if there is one; and the
    /// terms that then add up to `M - p`.
    pub fn greatest(&self, coefficients: &[Integer]) -> Option<(Rational, Vec<Term>)> {
        let pairs = coefficients.iter().zip(&self.ones);
        pairs.clone().all(|(c, one)| *one > 0 || *c <= 0).then_some(())?;
        let (c, one) = pairs
            .clone()
            .filter(|(_, one)| **one > 0)
            .max_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)))?;
        let most = Rational::from_integers_ref(c, one);
        let terms = pairs.enumerate().map(|(at, (c, one))| {
            let coefficient = (&most * Rational::from(one) - Rational::from(c)) / &self.scale;
            Term::new(coefficient, self.axes.iter().flat_map(|axis| axis.factors(at)))
        });
        let terms = terms.filter(|term| term.coefficient != 0).collect();
        let unit = self
            .axes
            .iter()
            .map(|axis| Rational::from((&axis.denominator).pow(axis.degree as u64)));
        Some((most / unit.product::<Rational>(), terms))
    }
}

impl Axis<'_> {
    fn exponent(&self, at: usize) -> usize {
        at / self.stride % (self.degree + 1)
    }

    /// Its share of the polynomial at some place in the basis.
    fn factors(&self, at: usize) -> impl Iterator<Item = &Rc<Claim>> {
        let counts = [self.exponent(at), self.degree - self.exponent(at)];
        self.claims.iter().zip(counts).flat_map(|(&claim, count)| std::iter::repeat_n(claim, count))
    }
}

/// From the coefficients of `p(t)` to those of `p(t + by)`.
fn shift(line: &mut [Integer], by: &Integer) {
    for first in (1..line.len()).filter(|_| *by != 0) {
        for k in (first..line.len()).rev() {
            let step = &line[k] * by;
            line[k - 1] += step;
        }
    }
}

/// The degree of some forms in a variable.
pub fn degree<'a>(forms: impl IntoIterator<Item = &'a Form>, variable: usize) -> usize {
    let powers = forms.into_iter().flat_map(|form| form.0.keys()).flat_map(|monomial| &monomial.0);
    powers.filter(|power| power.0 == variable).map(|power| power.1 as usize).max().unwrap_or(0)
}
