//! Interval arithmetic on the monomials of some claims, in which each bound is a claim with a proof.

use super::bernstein::{Basis, Range, end};
use super::claim::{Claim, Form, Term, is_absurd};
use malachite::base::num::arithmetic::traits::{
    Abs, Ceiling, CeilingSqrt, CheckedSqrt, Floor, FloorSqrt,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A bound of more bits than this is rounded outwards, and keeps this many.
const MOST_BITS: u64 = 96;
const KEPT_BITS: i64 = 24;
/// A bound is not improved to one beyond `2^±n`, with this `n` for each degree. Some claims would
/// otherwise square it in every round.
const MOST_EXPONENT: u64 = 32;
/// A bound counts as better if it cuts off at least one such part of a range.
const LEAST_GAIN: u32 = 16;

/// Terms that refute the claims, once a range is empty.
pub type Empty = Vec<Term>;

/// What is known of each monomial.
#[derive(Clone, Default)]
pub struct Ranges {
    ranges: BTreeMap<Monomial, Range>,
    /// How many bounds have been improved.
    gains: usize,
}

/// The monomial of one variable.
pub fn single(variable: usize) -> Monomial {
    Monomial(vec![(variable, 1)])
}

/// 1 for a lower bound, and -1 for an upper one.
fn sign(side: usize) -> Rational {
    Rational::from(if side == 0 { 1 } else { -1 })
}

/// The two factors from whose ranges that of a monomial is found.
pub fn factors(Monomial(powers): &Monomial) -> Option<[Monomial; 2]> {
    match powers[..] {
        [] | [(_, 1)] => None,
        [(v, k)] => Some([k / 2, k - k / 2].map(|k| Monomial(vec![(v, k)]))),
        _ => Some([&powers[..1], &powers[1..]].map(|part| Monomial(part.into()))),
    }
}

impl Ranges {
    pub fn get(&self, monomial: &Monomial) -> &Range {
        self.ranges.get(monomial).unwrap_or(&[None, None])
    }

    /// Takes a claim as the lower (0) or upper (1) bound of a monomial.
    pub fn set(&mut self, monomial: &Monomial, side: usize, claim: Rc<Claim>) -> Result<(), Empty> {
        let range = self.ranges.entry(monomial.clone()).or_default();
        range[side] = Some(claim);
        self.gains += 1;
        let terms = Vec::from_iter(range.iter().flatten().map(|claim| Term::new(1, [claim])));
        if terms.len() == 2 && is_absurd(&terms) { Err(terms) } else { Ok(()) }
    }

    /// Narrows the ranges by the claims, in at most so many rounds.
    pub fn contract(&mut self, claims: &[Rc<Claim>], rounds: usize) -> Result<(), Empty> {
        let (mut products, mut pending) = (BTreeMap::new(), Vec::new());
        pending.extend(claims.iter().flat_map(|claim| claim.form.0.keys().cloned()));
        while let Some(monomial) = pending.pop() {
            if let Some(factors) = factors(&monomial)
                && products.insert((monomial.degree(), monomial), factors.clone()).is_none()
            {
                pending.extend(factors);
            }
        }
        for _ in 0..rounds {
            let before = self.gains;
            products
                .iter()
                .try_for_each(|((_, product), factors)| self.multiply(product, factors))?;
            for claim in claims.iter().filter(|claim| claim.condition != Condition::Nonzero) {
                let sides = if claim.condition == Condition::Zero { 2 } else { 1 };
                (0..sides).try_for_each(|side| self.solve(claim, &sign(side)))?;
            }
            for ((_, square), [root, _]) in products.iter().rev().filter(|(_, [a, b])| a == b) {
                (0..2).try_for_each(|side| self.root(square, root, side))?;
            }
            if self.gains == before {
                break;
            }
        }
        Ok(())
    }

    /// Takes a bound if it is better. The terms refute its negation, which they are given.
    fn improve(
        &mut self,
        monomial: &Monomial,
        (side, mut value): (usize, Rational),
        refutation: impl Fn(&Rc<Claim>) -> Vec<Term>,
    ) -> Result<(), Empty> {
        if value.significant_bits() > MOST_BITS {
            let shift = KEPT_BITS - value.floor_log_base_2_abs();
            value = (Rational::from(((value * sign(side)) << shift).floor()) >> shift) * sign(side);
        }
        let (range, mut must_be_strict) = (self.get(monomial), false);
        if let Some(old) = end(range, side) {
            if value != 0
                && value.floor_log_base_2_abs().unsigned_abs() > MOST_EXPONENT * monomial.degree()
            {
                return Ok(());
            }
            let gain = (&value - &old) * sign(side);
            let width = (end(range, 1 - side).unwrap_or_default() - &old).abs();
            must_be_strict = gain == 0 && range[side].as_ref().is_some_and(|old| !old.is_strict());
            if !must_be_strict && (gain <= 0 || gain * Rational::from(LEAST_GAIN) < width) {
                return Ok(());
            }
        }
        let claim = Claim::derived(Form::offset(monomial, &value).times(&sign(side)), refutation);
        let claim = claim.filter(|claim| claim.is_strict() || !must_be_strict);
        claim.map_or(Ok(()), |claim| self.set(monomial, side, claim))
    }

    /// Bounds each monomial of `sign · claim >= 0` by the others.
    fn solve(&mut self, claim: &Rc<Claim>, sign: &Rational) -> Result<(), Empty> {
        let terms = Vec::from_iter(claim.form.terms().map(|(monomial, c)| {
            let c = c * sign;
            let greatest = self.get(monomial)[usize::from(c > 0)].as_ref();
            (monomial, greatest.map(|bound| Term::new((&c).abs(), [bound])), c)
        }));
        let size = |term: &Term| &term.coefficient * term.factors[0].form.constant();
        let open = terms.iter().filter(|term| term.1.is_none()).count();
        let total = terms.iter().flat_map(|term| &term.1).map(size).sum::<Rational>()
            + claim.form.constant() * sign;
        for (k, (monomial, own, c)) in terms.iter().enumerate() {
            if open == usize::from(own.is_none()) {
                let rest = &total - own.as_ref().map_or(Rational::ZERO, size);
                self.improve(monomial, (usize::from(*c < 0), -rest / c), |negation| {
                    let others = terms.iter().enumerate().filter(|other| other.0 != k);
                    let own = [Term::new(sign.clone(), [claim]), Term::new(c.abs(), [negation])];
                    others.filter_map(|(_, other)| other.1.clone()).chain(own).collect()
                })?;
            }
        }
        Ok(())
    }

    /// Bounds a product by its factors.
    fn multiply(&mut self, product: &Monomial, [a, b]: &[Monomial; 2]) -> Result<(), Empty> {
        let ranges = [a, b].map(|factor| self.get(factor).clone());
        if let Some(basis) = Basis::new(ranges.iter().map(|range| (range, 1))) {
            for (side, c) in [-1, 1].map(Integer::from).iter().enumerate() {
                let Some((most, terms)) =
                    basis.greatest(&basis.numbers.coefficients([(&[1, 1][..], c)]))
                else {
                    continue;
                };
                let refutation = |negation: &_| [&terms[..], &[Term::new(1, [negation])]].concat();
                self.improve(product, (side, -most * sign(side)), refutation)?;
            }
        }
        if a != b {
            return Ok(());
        }
        self.improve(product, (0, Rational::ZERO), |negation| {
            vec![Term::new(1, [negation]), Term::square(Polynomial::term(a.clone(), 1.into()))]
        })
    }

    /// Bounds a monomial on one side by its square.
    fn root(&mut self, square: &Monomial, root: &Monomial, side: usize) -> Result<(), Empty> {
        let range = self.get(square).clone();
        if let Some((bound, c)) = range[1].as_ref().zip(end(&range, 1).filter(|c| *c >= 0)) {
            let r = square_root(&c, true);
            self.improve(root, (side, -&r * sign(side)), |n| {
                vec![Term::new(1, [n, n]), Term::new(&r << 1, [n]), Term::new(1, [bound])]
            })?;
        }
        if let Some((bound, c)) = range[0].as_ref().zip(end(&range, 0).filter(|c| *c > 0))
            && let Some(old) = self.get(root)[side].clone()
        {
            // The old bound must exclude the other branch of the root.
            let r = square_root(&c, false);
            let room = &r - old.form.constant();
            if room > 0 {
                self.improve(root, (side, r * sign(side)), |n| {
                    vec![
                        Term::new(1, [n, &old]),
                        Term::new(room.clone(), [n]),
                        Term::new(Rational::ONE, [bound]),
                    ]
                })?;
            }
        }
        Ok(())
    }
}

/// The square root, or a fraction a little above or below it.
fn square_root(c: &Rational, is_above: bool) -> Rational {
    c.checked_sqrt().unwrap_or_else(|| {
        let shift = KEPT_BITS / 2 - c.floor_log_base_2_abs() / 2;
        let scaled = c << (2 * shift);
        Rational::from(if is_above {
            scaled.ceiling().ceiling_sqrt()
        } else {
            scaled.floor().floor_sqrt()
        }) >> shift
    })
}
