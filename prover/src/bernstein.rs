//! Bounds a polynomial on a box by its coefficients in the Bernstein basis.
//!
//! Each polynomial of that basis is a product of the distances to the sides of the box, so the bound
//! is an identity with no squares. On a half-line, the basis is the powers of the one distance.

use malachite::base::num::arithmetic::traits::{Abs, BinomialCoefficient, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use sdpcert_engine::exact::bridge::numerator;

/// The lower and the upper end of a range, as far as it has any.
pub type Ends = [Option<Rational>; 2];

/// The basis for polynomials of some degree in each of some variables.
pub struct Basis {
    axes: Vec<Axis>,
    /// The coefficients of the polynomial 1, over `unit`.
    ones: Vec<Integer>,
    unit: Rational,
    /// What the coefficients have been multiplied by, to keep them whole.
    scale: Rational,
}

/// A variable is `(start + width · t) / denominator`.
struct Axis {
    /// Whether the basis has the distance to the lower end, and that to the upper one.
    sides: [bool; 2],
    degree: usize,
    stride: usize,
    start: Integer,
    width: Integer,
    denominator: Integer,
}

impl Basis {
    /// Nothing if a range has no end.
    pub fn new(ranges: impl IntoIterator<Item = (Ends, usize)>) -> Option<Self> {
        let (ones, unit, scale) = (vec![Integer::ONE], Rational::ONE, Rational::ONE);
        let mut basis = Self { axes: Vec::new(), ones, unit, scale };
        for (ends, degree) in ranges {
            let (sides, start, width) = match ends {
                [Some(lower), Some(upper)] if lower < upper => {
                    ([true; 2], lower.clone(), upper - lower)
                }
                // On a single point, the powers of one distance need signs of both kinds; that is left out.
                [Some(lower), _] => ([true, false], lower, Rational::ONE),
                [None, upper] => ([false, true], upper?, Rational::from(-1)),
            };
            let common = Rational::from(
                start.denominator_ref()
                    * (&width * Rational::from(start.denominator_ref())).denominator_ref(),
            );
            basis.unit *= (&common).pow(degree as u64);
            basis.scale *= (&common * (&width).abs()).pow(degree as u64);
            let one = |i: usize| match sides {
                [true, true] => Integer::from(Natural::binomial_coefficient(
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
            basis.axes.push(Axis { sides, degree, stride, start, width, denominator });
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
                if axis.sides == [true; 2] {
                    line.reverse();
                    shift(&mut line, &Integer::ONE);
                    line.reverse();
                }
                places.zip(line).for_each(|(at, c)| all[at] = c);
            }
        }
        all
    }

    /// The least number `M` for which `M - p` has no negative coefficient, if there is one.
    pub fn greatest(&self, coefficients: &[Integer]) -> Option<Rational> {
        let pairs = coefficients.iter().zip(&self.ones);
        pairs.clone().all(|(c, one)| *one > 0 || *c <= 0).then_some(())?;
        let (c, one) =
            pairs.filter(|(_, one)| **one > 0).max_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)))?;
        Some(Rational::from_integers_ref(c, one) / &self.unit)
    }

    /// The terms of `most - p`: each is a number, and for each variable the powers of its distances to
    /// the lower and the upper end.
    pub fn shortfall(
        &self,
        coefficients: &[Integer],
        most: &Rational,
    ) -> impl Iterator<Item = (Rational, Vec<[usize; 2]>)> {
        let most = most * &self.unit;
        let terms = coefficients.iter().zip(&self.ones).enumerate().map(move |(at, (c, one))| {
            let coefficient = (&most * Rational::from(one) - Rational::from(c)) / &self.scale;
            (coefficient, self.axes.iter().map(|axis| axis.powers(at)).collect())
        });
        terms.filter(|term| term.0 != 0)
    }
}

impl Axis {
    fn exponent(&self, at: usize) -> usize {
        at / self.stride % (self.degree + 1)
    }

    /// Its share of the polynomial at some place in the basis.
    fn powers(&self, at: usize) -> [usize; 2] {
        match (self.sides, self.exponent(at)) {
            ([true, true], k) => [k, self.degree - k],
            ([true, false], k) => [k, 0],
            (_, k) => [0, k],
        }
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
