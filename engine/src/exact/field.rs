//! A real number field `Q(α)`.

use super::factor::factors;
use super::{Prime, bridge};
use crate::budget::{Budget, OutOfTime};
use malachite::base::num::arithmetic::traits::{
    CanonicalPrimitivePart, Floor, Pow, PowerOf2, Sign, SubMulAssign,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Derivative, Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Natural, Rational};
use std::cmp::Ordering;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// `Q(α)`, where α is the only root of `q` in an interval, and `q` changes sign there.
///
/// Division and linear algebra need `q` to be irreducible. Sums, products and signs do not.
#[derive(Debug)]
pub struct Field {
    q: IntegerPolynomial,
    interval: (Rational, Rational),
    /// The narrowest enclosure of α found so far.
    enclosure: Mutex<(Rational, Rational)>,
    embedding: OnceLock<(Prime, u64)>,
}

impl Field {
    /// The field of the only root of `q` between `lower` and `upper`, where `q` changes sign.
    pub fn new(q: IntegerPolynomial, lower: Rational, upper: Rational) -> Arc<Self> {
        Arc::new(Self {
            q: q.canonical_primitive_part(),
            enclosure: Mutex::new((lower.clone(), upper.clone())),
            interval: (lower, upper),
            embedding: OnceLock::new(),
        })
    }

    /// The same for a square-free `q` that may be reducible, by the factor that has the root.
    ///
    /// An end of the interval may be the root only if both are.
    pub fn minimal(
        q: IntegerPolynomial,
        lower: Rational,
        upper: Rational,
        budget: &Budget,
    ) -> Result<Arc<Self>, OutOfTime> {
        let q = q.canonical_primitive_part();
        let has_root = |p: &IntegerPolynomial| p.evaluate(&lower) * p.evaluate(&upper) <= 0;
        let factor = factors(&q, budget)?.into_iter().find(has_root);
        // Some factor changes sign, since their product does.
        Ok(Self::new(factor.unwrap_or(q), lower, upper))
    }

    /// The field of the simple root of `q` that is within `2^-bits` of `near`, if there is one.
    ///
    /// It widens the interval as far as `q'` plainly keeps its sign, to keep the ends short.
    pub fn near(q: IntegerPolynomial, near: &Rational, bits: u64) -> Option<Arc<Self>> {
        let slope = (&q).derivative();
        let widths = std::iter::successors(Some(1), |width| Some(width + 1 + width / 4));
        widths.take_while(|&width| width < bits).find_map(|width| {
            let centre = Rational::from((near << width).floor()) >> width;
            let step = Rational::power_of_2(-(width as i64));
            let (lower, upper) = (&centre - &step, centre + (step << 1u32));
            let changes_sign = (&q).evaluate(&lower) * (&q).evaluate(&upper) < 0;
            (changes_sign && keeps_sign(&slope, &lower, &upper))
                .then(|| Self::new(q.clone(), lower, upper))
        })
    }

    /// The defining polynomial.
    pub fn polynomial(&self) -> &IntegerPolynomial {
        &self.q
    }

    /// The degree of the defining polynomial.
    pub fn degree(&self) -> usize {
        self.q.coefficients_asc().len().saturating_sub(1)
    }

    /// The isolating interval, for a certificate.
    pub fn interval(&self) -> bridge::Interval {
        let (lower, upper) = &self.interval;
        bridge::Interval { lower: bridge::big_rational(lower), upper: bridge::big_rational(upper) }
    }

    /// `α · 2^bits`, with an error below 2.
    ///
    /// Each round tries a Newton step that would multiply the known bits, and bisects if the
    /// result does not enclose α.
    pub fn root(&self, bits: u64) -> Integer {
        let mut enclosure = self.enclosure.lock().unwrap_or_else(PoisonError::into_inner);
        let (lower, upper) = &mut *enclosure;
        let sign = |at: &Rational| (&self.q).evaluate(at).sign();
        let mut gain = 2;
        loop {
            let width = &*upper - &*lower;
            if width == 0 || width.floor_log_base_2_abs() < -(bits as i64) {
                return (&*lower << bits).floor();
            }
            let left = sign(&self.interval.0);
            let middle = (&*lower + &*upper) >> 1u32;
            let (value, slope) =
                ((&self.q).evaluate(&middle), (&(&self.q).derivative()).evaluate(&middle));
            if slope != 0 {
                let grid = (gain - width.floor_log_base_2_abs()).min(bits as i64 + 3);
                let guess = ((&middle - &value / slope) << grid).floor();
                let from = Rational::from(&guess - Integer::ONE) >> grid;
                let to = Rational::from(guess + Integer::from(2)) >> grid;
                if *lower <= from && to <= *upper && sign(&from) == left && sign(&to) != left {
                    (*lower, *upper, gain) = (from, to, 2 * gain);
                    continue;
                }
            }
            gain = (gain / 2).max(4);
            *(if value.sign() == left { &mut *lower } else { &mut *upper }) = middle;
        }
    }

    /// `p(α)` with a relative error below `2^-bits`.
    pub fn evaluate(&self, p: &IntegerPolynomial, bits: u64) -> Rational {
        let terms = p.coefficients_asc().len() as u64;
        // Horner's rule in fixed point loses at most this many bits.
        let loss = height(p) + terms * (self.root(0).significant_bits() + 2) + 4;
        // By Liouville's inequality, a nonzero p(α) is at least 2 to the minus this.
        let degree = self.degree() as u64;
        let least = degree * (height(p) + terms) + terms * (height(&self.q) + degree);
        let mut precision = (loss + bits + 64).next_multiple_of(256);
        loop {
            let root = self.root(precision);
            let horner =
                |sum: Integer, c: &Integer| ((sum * &root) >> precision) + (c << precision);
            let value = p.coefficients_asc().iter().rev().fold(Integer::ZERO, horner);
            if value.significant_bits() > loss + bits {
                return Rational::from(value) >> precision;
            }
            if precision > least + loss + bits + 2 {
                return Rational::ZERO;
            }
            precision *= 2;
        }
    }

    /// The polynomial of least degree that is congruent to `p` modulo `q`.
    pub fn reduce(&self, p: RationalPolynomial) -> RationalPolynomial {
        if p.len() < self.q.len() {
            return p;
        }
        let (numerator, denominator) = p.into_numerator_and_denominator();
        let (rest, factor) = pseudo_remainder(numerator, &self.q);
        RationalPolynomial::from_numerator_and_denominator(rest, denominator * factor)
    }

    /// A prime and a root of `q` modulo it. Sending α to that root maps the field's integers to
    /// the prime field, and almost surely preserves the rank of a matrix.
    pub fn embedding(&self) -> (Prime, u64) {
        *self.embedding.get_or_init(|| {
            let mut prime = Prime::FIRST;
            loop {
                match prime.root(self.q.coefficients_asc()) {
                    Some(root) => return (prime, root),
                    None => prime = prime.next(),
                }
            }
        })
    }
}

/// The bits of the largest coefficient.
pub(super) fn height(p: &IntegerPolynomial) -> u64 {
    p.coefficients_asc().iter().map(|c| c.significant_bits()).max().unwrap_or(0)
}

/// `(r, f)` with `f · p ≡ r` modulo `q`, where `f` is a power of the size of `q`'s leading term.
fn pseudo_remainder(p: IntegerPolynomial, q: &IntegerPolynomial) -> (IntegerPolynomial, Natural) {
    let mut rest = p.into_coefficients_asc();
    let Some((lead, tail)) = q.coefficients_asc().split_last() else {
        return (IntegerPolynomial::from_coefficients_asc(rest), Natural::ONE);
    };
    let rounds = rest.len().saturating_sub(tail.len());
    let factor = lead.unsigned_abs_ref().pow(rounds as u64);
    if factor != 1 {
        let factor = Integer::from(&factor);
        rest.iter_mut().for_each(|c| *c *= &factor);
    }
    for shift in (0..rounds).rev() {
        let quotient = rest.pop().unwrap_or_default() / lead;
        for (c, t) in rest[shift..].iter_mut().zip(tail) {
            c.sub_mul_assign(&quotient, t);
        }
    }
    (IntegerPolynomial::from_coefficients_asc(rest), factor)
}

/// Whether Taylor's formula at the midpoint shows that `p` has no root in the interval.
fn keeps_sign(p: &IntegerPolynomial, lower: &Rational, upper: &Rational) -> bool {
    let (middle, radius) = ((lower + upper) >> 1u32, (upper - lower) >> 1u32);
    let size = |value: Rational| if value.sign() == Ordering::Less { -value } else { value };
    let mut margin = size(p.evaluate(&middle));
    let (mut derivative, mut weight) = (p.clone(), Rational::ONE);
    for order in 1..p.len() {
        derivative = derivative.derivative();
        weight *= &radius / Rational::from(order);
        margin -= size((&derivative).evaluate(&middle)) * &weight;
    }
    margin > 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::number::tests::polynomial;

    #[test]
    fn the_factor_of_the_root_is_found() {
        // -t (t² - 2) (t - 3)
        let minimal = |lower: i32, upper: i32| {
            let q = polynomial(&[0, -6, 2, 3, -1]);
            Field::minimal(q, lower.into(), upper.into(), &Budget::default()).unwrap().q.clone()
        };
        assert_eq!(minimal(1, 2), polynomial(&[-2, 0, 1]));
        assert_eq!(minimal(-1, 1), polynomial(&[0, 1]));
        assert_eq!(minimal(3, 3), polynomial(&[-3, 1]));
    }
}
