//! The real points of a rational univariate representation.

use super::Rur;
use crate::budget::Budget;
use crate::exact::{Field, Number};
use crate::undecided::Undecided;
use malachite::base::num::arithmetic::traits::{Abs, Sign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};
use rayon::prelude::*;

/// A real root of a square-free polynomial: `numerator / 2^bits` if it is exact, and otherwise the
/// only root strictly between that and `(numerator + 1) / 2^bits`, of which neither is a root.
#[derive(Clone, Debug)]
pub struct Root {
    numerator: Integer,
    bits: u64,
    exact: bool,
}

impl Rur {
    /// The real roots of `q`, each with its point to about `bits` bits.
    pub fn real_points(
        &self,
        bits: u64,
        budget: &Budget,
    ) -> Result<Vec<(Root, Vec<Rational>)>, Undecided> {
        let roots = self.real_roots(budget)?.into_par_iter();
        roots.map(|root| Ok((root.clone(), self.point(root, bits, budget)?))).collect()
    }

    /// The point at a root, over the field of the irreducible factor of `q` that has that root.
    pub fn exact_point(&self, root: &Root, budget: &Budget) -> Result<Vec<Number>, Undecided> {
        let polynomial = |p: &Vec<Integer>| IntegerPolynomial::from_coefficients_asc(p.clone());
        let (lower, upper) = root.interval();
        let field = Field::minimal(polynomial(&self.q), lower, upper, budget)?;
        let at_root = |p: &Vec<Integer>| Number::new(&field, polynomial(p));
        let unit = at_root(&self.denominator)
            .inverse()
            .ok_or(Undecided::Fault("a denominator is zero"))?;
        Ok(self.numerators.iter().map(|numerator| &at_root(numerator) * &unit).collect())
    }

    /// The real roots of `q`, by bisection and Descartes' rule of signs.
    fn real_roots(&self, budget: &Budget) -> Result<Vec<Root>, Undecided> {
        let mut roots = Vec::new();
        let range = root_bound_bits(&self.q);
        let stretched: Vec<_> =
            self.q.iter().zip(0..).map(|(c, power)| c << (range * power)).collect();
        // The entry (p, c, k) is for the interval [c, c + 1) 2^(range - k), which p sees as [0, 1).
        let mut pending =
            vec![(stretched.clone(), Integer::ZERO, 0), (shift_left(stretched), -Integer::ONE, 0)];
        while let Some((local, cell, depth)) = pending.pop() {
            budget.check()?;
            let image = shift_right(local.iter().rev().cloned().collect());
            let (at_left, at_right) = (local[0] == 0, image[0] == 0);
            let signs: Vec<_> = image.iter().filter(|c| **c != 0).map(Sign::sign).collect();
            let inside = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
            let isolated = inside == 1 && !at_left && !at_right && depth >= range;
            if isolated || (inside == 0 && at_left) {
                let numerator = cell << range.saturating_sub(depth);
                roots.push(Root { numerator, bits: depth.saturating_sub(range), exact: at_left });
            } else if inside > 0 {
                let halved = local.into_iter().zip((0..=self.degree()).rev());
                let halved: Vec<_> = halved.map(|(c, power)| c << power).collect();
                pending.push((
                    shift_right(halved.clone()),
                    (&cell << 1u32) + Integer::ONE,
                    depth + 1,
                ));
                pending.push((halved, cell << 1u32, depth + 1));
            }
        }
        Ok(roots)
    }

    /// The point at a root, each coordinate within about `2^-bits` of the largest or of 1.
    ///
    /// The root is narrowed until both ends of its interval give the same point to that accuracy.
    /// That proves nothing, but takes far fewer digits than the rigorous bounds of a `Field`.
    fn point(
        &self,
        mut root: Root,
        bits: u64,
        budget: &Budget,
    ) -> Result<Vec<Rational>, Undecided> {
        let mut precision = bits + bits / 2;
        loop {
            root.narrow(&self.q, precision, budget)?;
            precision *= 2;
            let at = |end: &Integer| -> Option<Vec<Integer>> {
                let denominator = evaluate(&self.denominator, end, root.bits);
                let quotient =
                    |p: &Vec<Integer>| (evaluate(p, end, root.bits) << bits) / &denominator;
                (denominator != 0).then(|| self.numerators.iter().map(quotient).collect())
            };
            if let (Some(left), Some(right)) = (at(&root.numerator), at(&root.upper_numerator())) {
                let size = left.iter().map(|c| c.abs() >> bits).fold(Integer::ONE, Ord::max);
                if left.iter().zip(right).all(|(a, b)| (a - b).abs() <= size) {
                    return Ok(left.into_iter().map(|c| Rational::from(c) >> bits).collect());
                }
            }
        }
    }
}

impl Root {
    fn upper_numerator(&self) -> Integer {
        &self.numerator + Integer::from(!self.exact)
    }

    /// The ends of the interval, which coincide for an exact root.
    fn interval(&self) -> (Rational, Rational) {
        let end = |numerator| Rational::from(numerator) >> self.bits;
        (end(self.numerator.clone()), end(self.upper_numerator()))
    }

    /// Quadratic interval refinement: cut the interval in `2^step` cells, and try the one where
    /// the secant meets zero. The step doubles on success and halves on failure; 1 is bisection.
    fn narrow(&mut self, q: &[Integer], bits: u64, budget: &Budget) -> Result<(), Undecided> {
        let mut step = 1;
        let mut ends =
            [&self.numerator, &self.upper_numerator()].map(|end| evaluate(q, end, self.bits));
        while !self.exact && self.bits < bits {
            budget.check()?;
            step = step.min(bits - self.bits);
            let [left, right] = &ends;
            let guess = if step > 1 {
                (left << step) / (left - right)
            } else {
                let middle =
                    evaluate(q, &((&self.numerator << 1u32) + Integer::ONE), self.bits + 1);
                Integer::from(middle.sign() == left.sign())
            };
            let cell = (&self.numerator << step) + guess;
            let values =
                [&cell, &(&cell + Integer::ONE)].map(|end| evaluate(q, end, self.bits + step));
            if values[0].sign() == values[1].sign() {
                step /= 2;
                continue;
            }
            self.numerator = cell + Integer::from(values[1] == 0);
            self.bits += step;
            self.exact = values.contains(&Integer::ZERO);
            (ends, step) = (values, 2 * step);
        }
        Ok(())
    }
}

/// `2^(bits · d) p(numerator / 2^bits)`, for a list of `d + 1` coefficients.
fn evaluate(p: &[Integer], numerator: &Integer, bits: u64) -> Integer {
    let terms = p.iter().rev().zip(0..);
    terms.fold(Integer::ZERO, |value, (c, power)| value * numerator + (c << (bits * power)))
}

/// All roots are smaller than 2 to this power, by Fujiwara's bound.
fn root_bound_bits(q: &[Integer]) -> u64 {
    let mut sizes = q.iter().rev().map(SignificantBits::significant_bits);
    let leading = sizes.next().unwrap_or(0);
    let bounds = sizes.zip(1..).map(|(size, gap)| (size + 1).saturating_sub(leading).div_ceil(gap));
    bounds.max().unwrap_or(0) + 1
}

/// `p(x + 1)`.
fn shift_right(mut p: Vec<Integer>) -> Vec<Integer> {
    for start in 0..p.len() {
        for index in (start + 1..p.len()).rev() {
            let (lower, upper) = p.split_at_mut(index);
            lower[index - 1] += &upper[0];
        }
    }
    p
}

/// `p(x - 1)`.
fn shift_left(p: Vec<Integer>) -> Vec<Integer> {
    let mirror = |p: Vec<Integer>| -> Vec<Integer> {
        p.into_iter().enumerate().map(|(power, c)| if power % 2 == 1 { -c } else { c }).collect()
    };
    mirror(shift_right(mirror(p)))
}
