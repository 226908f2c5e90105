//! Bounds a polynomial from below by a multiple of its dominant monomial.
//!
//! Exponentials go first, then logarithms and constants, each by its bounds. What is left is a
//! polynomial in the small symbols, which is at least its least coefficient in Bernstein's basis.

use super::{Cell, Kind, Sum};
use crate::analysis::ledger::{DENIAL, Known, Part};
use crate::analysis::poly::{Monomial, Poly, fraction, raised, round_down, to_f64};
use crate::bernstein::Basis;
use crate::structure::whole_factor;
use malachite::base::num::arithmetic::traits::Factorial;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Natural, Rational};
use sdpcert_engine::exact::bridge::numerator;
use sdpcert_kernel::proof::{Condition, Reason};
use sdpcert_kernel::question::Elementary::Exp;
use sdpcert_kernel::question::Function;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The most coefficients in Bernstein's basis. Each is a summand with a long product of facts.
const MOST_COEFFICIENTS: usize = 400;
/// The highest power of `1 / y` by which `exp(-y)` is bounded, for each unit of the cell's order.
const DECAY_PER_ORDER: i32 = 8;

impl Cell<'_, '_> {
    /// Proves a fact on the cell.
    pub fn prove(&mut self, p: &Poly, condition: Condition) -> Option<Known> {
        match condition {
            Condition::Zero => {
                let sum = self.sum(p.clone());
                self.need(&sum.rest.clone())?;
                self.zero(sum)
            }
            Condition::Nonzero => {
                let sign =
                    [p.clone(), -p].iter().find_map(|p| self.prove(p, Condition::Positive))?;
                Some(self.ledger().nonzero(p, sign))
            }
            _ => self.conclude(self.sum(p.clone()), condition),
        }
    }

    /// Proves that the whole of a sum is positive, or nonnegative.
    pub fn conclude(&mut self, mut sum: Sum, condition: Condition) -> Option<Known> {
        self.floor(&mut sum, None)?;
        if condition == Condition::Nonnegative {
            return self.nonnegative(sum);
        }
        let (m, c) = sum.rest.as_term().map(|(m, c)| (m.clone(), c.clone()))?;
        (c > 0 && self.book.ledger.is_invertible(&m)).then_some(())?;
        // The sum of `m`, `(whole - c m) / c` and `-whole / c`, times an even power of the divisors.
        let half = Monomial(
            m.0.iter().filter(|power| power.1 < 0).map(|&(v, k)| (v, (1 - k) / 2)).collect(),
        );
        let strict = m
            .times(&half.pow(2))
            .0
            .into_iter()
            .map(|(v, k)| Some(vec![self.symbol(v)?.sign; k as usize]));
        let strict = strict.collect::<Option<Vec<_>>>()?.concat();
        let (whole, excess) = (sum.whole.clone(), self.excess(sum));
        let part = |known| Part {
            weight: Rational::ONE / &c,
            ..Part::with(half.clone().into(), &[known])
        };
        Some(self.ledger().identity(whole, condition, &strict, vec![part(excess), part(DENIAL)]))
    }

    /// A number `c` and the fact `p - c m >= 0`, by a rough bound.
    pub fn at_least(&mut self, p: &Poly, m: &Monomial) -> Option<(Rational, Known)> {
        let mut sum = self.sum(p.clone());
        self.floor(&mut sum, Some(m))?;
        Some((sum.rest.coefficient(m), self.excess(sum)))
    }

    /// Rough bounds on a polynomial, where it has any.
    pub(super) fn range(&mut self, p: &Poly) -> [Option<Rational>; 2] {
        let mut least = |p: Poly| {
            let mut sum = self.sum(p);
            self.floor(&mut sum, Some(&Monomial::default())).and(sum.rest.as_number())
        };
        [least(p.clone()), least(-p).map(|c| -c)]
    }

    /// How a monomial behaves at the corner: it is less than a constant if it tends to zero.
    pub(super) fn growth(&self, m: &Monomial) -> Ordering {
        let total = |is_wanted: fn(&Kind) -> bool| -> i32 {
            m.0.iter()
                .filter(|power| self.kind(power.0).is_some_and(is_wanted))
                .map(|power| power.1)
                .sum()
        };
        let exponent = self.leading(&self.exponent(m));
        let by_exponent = exponent.0.last_key_value().and_then(|(_, c)| c.partial_cmp(&0));
        by_exponent
            .unwrap_or(Ordering::Equal)
            .then(0.cmp(&total(|kind| *kind == Kind::Small)))
            .then(total(|kind| matches!(kind, Kind::Logarithm(_))).cmp(&0))
    }

    /// The terms that grow fastest.
    pub(super) fn leading(&self, p: &Poly) -> Poly {
        let Some(top) = p.0.keys().max_by(|a, b| self.growth(&a.over(b))) else {
            return Poly::default();
        };
        p.only(|m| self.growth(&m.over(top)).is_eq())
    }

    /// The logarithm of the exponentials in a monomial.
    fn exponent(&self, m: &Monomial) -> Poly {
        let mut exponent = Poly::default();
        for &(v, k) in &m.0 {
            if let Some(Kind::Exponential(term)) = self.kind(v) {
                exponent.add_multiple(&k.into(), &Monomial::default(), term);
            }
        }
        exponent
    }

    /// Lowers the rest to a multiple of one monomial: roughly to the given one, or else to its own.
    pub(super) fn floor(&mut self, sum: &mut Sum, given: Option<&Monomial>) -> Option<()> {
        self.settle(sum)?;
        let Some(top) = given.cloned().or_else(|| self.leading(&sum.rest).0.into_keys().next())
        else {
            return Some(());
        };
        let mut unit =
            top.only(|v| matches!(self.kind(v), Some(Kind::Exponential(_) | Kind::Logarithm(_))));
        self.lower_exponentials(sum, &unit)?;
        let small =
            BTreeSet::from_iter(sum.rest.variables().chain(top.0.iter().map(|power| power.0)));
        for t in small.into_iter().filter(|&v| self.kind(v) == Some(&Kind::Small)) {
            let least = sum.rest.0.keys().map(|m| m.exponent(t)).min().unwrap_or(0);
            unit = unit.shifted(t, given.map_or(least, |m| m.exponent(t)));
        }
        let unit = given.cloned().unwrap_or(unit);
        self.note_logarithms(&sum.rest, &unit);
        let order = self.accuracy.order;
        let lowering = |most: i32| {
            let unit = &unit;
            move |cell: &Self, m: &Monomial| {
                let ratio = m.over(unit);
                let other =
                    ratio.0.iter().find(|&&(v, k)| k < 0 || cell.kind(v) != Some(&Kind::Small));
                let other = other.map(|&(v, k)| (v, k > 0));
                other.or_else(|| cell.highest(&ratio).filter(|_| cell.degree(&ratio) > most))
            }
        };
        if given.is_none() {
            for most in (1..=2 * order).rev() {
                self.lower(sum, lowering(most))?;
                if let Some(degrees) = self.degrees(&sum.rest, &unit) {
                    if self.is_plainly_positive(&sum.rest, &unit) {
                        break;
                    }
                    return self.bernstein(sum, &unit, &degrees);
                }
            }
        }
        self.lower(sum, lowering(0))?;
        let c = sum.rest.coefficient(&unit);
        let short = round_down(&c, self.accuracy.bits);
        sum.rest = Poly::term(unit.clone(), short.clone());
        self.record(sum, c - short, &unit, Vec::new())
    }

    /// Asks for a finer grain if a logarithm has a higher power than the `t` that outweighs it.
    fn note_logarithms(&mut self, p: &Poly, unit: &Monomial) {
        let outweighs = |m: &Monomial| {
            m.0.iter().any(|&(v, k)| matches!(self.kind(v), Some(Kind::Logarithm(t)) if (1..k).contains(&m.exponent(*t))))
        };
        if let Some(grain) = self.grain.filter(|_| p.0.keys().any(|m| outweighs(&m.over(unit)))) {
            self.needs.root =
                self.needs.root.max(2 * grain.root).min(super::exponential::FINEST_ROOT);
        }
    }

    /// Leaves only terms with the exponentials of the unit.
    fn lower_exponentials(&mut self, sum: &mut Sum, unit: &Monomial) -> Option<()> {
        let ratio = |cell: &Self, m: &Monomial| {
            m.over(unit).only(|v| matches!(cell.kind(v), Some(Kind::Exponential(_))))
        };
        let ratios = BTreeSet::from_iter(sum.rest.0.keys().map(|m| ratio(self, m)));
        for small in ratios.into_iter().filter(|small| !small.0.is_empty()) {
            let mut decay = None;
            for (m, c) in sum.rest.only(|m| ratio(self, m) == small).0 {
                if c > 0 {
                    sum.rest.0.remove(&m);
                    self.record(sum, c, &m, Vec::new())?;
                    continue;
                }
                decay = decay.or_else(|| self.decay(&small));
                let (bound, known) = decay.as_ref()?;
                self.subtract(sum, &(&Poly::term(m, -c) * bound), *known)?;
            }
        }
        Some(())
    }

    /// For a product `m = exp(-y)` of exponentials: a term `b`, and that `1/m - 1/b >= 0`.
    fn decay(&mut self, m: &Monomial) -> Option<(Poly, Known)> {
        let exponent = -&self.exponent(m);
        let top = self
            .leading(&exponent)
            .0
            .into_keys()
            .next()?
            .only(|v| self.kind(v) != Some(&Kind::Constant));
        let (c, _) = self.at_least(&exponent, &top)?;
        (c > 0 && self.growth(&top).is_gt()).then_some(())?;
        let least = Poly::term(top, round_down(&(c * fraction(63, 64)), 8));
        // The greatest term of the series of `exp(y)` is that of a degree near `y`.
        let size = to_f64(self.range(&least)[0].as_ref()?);
        let degree = (size as i32).clamp(1, DECAY_PER_ORDER * self.accuracy.order) | 1;
        let less = self.ledger().fresh(Some(Function::Elementary(Exp)), vec![least.clone()]);
        let greater = self.ledger().apply(Exp, &exponent);
        let monotony = self.law(&[less, greater])?;
        let taylor = self.invoke(Reason::Axiom { variable: less, index: degree as usize + 1 })?;
        let factorial = Rational::from(Natural::factorial(degree as u64));
        let term = least.pow(degree as u32).scaled(&(Rational::ONE / factorial));
        let mut sum = self.sum(&Poly::from(m.pow(-1)) - &term);
        self.subtract(&mut sum, &Poly::number(1), monotony)?;
        self.cancel(&mut sum, less, taylor)?;
        self.model(greater)?;
        self.rewrite(&mut sum, false)?;
        Some((term.inverse()?, self.nonnegative(sum)?))
    }

    /// The upper bound of a small symbol, and the fact that says so.
    fn reach(&self, t: usize) -> Option<(Rational, Known)> {
        let (bound, known) = self.symbol(t)?.upper.as_ref()?;
        Some((bound.as_number()?, *known))
    }

    /// Whether the constant term outweighs twice the negative ones.
    fn is_plainly_positive(&self, p: &Poly, unit: &Monomial) -> bool {
        let greatest = |(m, c): (&Monomial, &Rational)| {
            m.over(unit)
                .0
                .iter()
                .try_fold(c.clone(), |c, &(t, k)| Some(c * raised(&self.reach(t)?.0, k)))
        };
        let negative =
            p.0.iter().filter(|term| *term.1 < 0).map(greatest).sum::<Option<Rational>>();
        negative.is_some_and(|negative| p.coefficient(unit) + (negative << 1u32) > 0)
    }

    /// The degree in each small symbol, unless Bernstein's basis would be too large.
    fn degrees(&self, p: &Poly, unit: &Monomial) -> Option<Vec<(usize, usize)>> {
        let p = p.mapped(|m| m.over(unit));
        let degree = |t| (t, p.0.keys().map(|m| m.exponent(t) as usize).max().unwrap_or(0));
        let degrees = Vec::from_iter(BTreeSet::from_iter(p.variables()).into_iter().map(degree));
        let count = degrees.iter().try_fold(1usize, |count, (_, d)| count.checked_mul(d + 1))?;
        (count <= MOST_COEFFICIENTS).then_some(degrees)
    }

    /// Writes the rest as a constant, plus positive multiples of each `t^k (h - t)^(d - k)`.
    fn bernstein(
        &mut self,
        sum: &mut Sum,
        unit: &Monomial,
        degrees: &[(usize, usize)],
    ) -> Option<()> {
        let reaches = degrees.iter().map(|&(t, _)| self.reach(t)).collect::<Option<Vec<_>>>()?;
        let ranges = reaches.iter().map(|(h, _)| [Some(Rational::ZERO), Some(h.clone())]);
        let basis = Basis::new(ranges.zip(degrees.iter().map(|each| each.1)))?;
        let scale = -whole_factor(sum.rest.0.values());
        let terms = Vec::from_iter(sum.rest.0.iter().map(|(m, c)| {
            let m = m.over(unit);
            let exponents = degrees.iter().map(|&(t, _)| m.exponent(t) as usize);
            (Vec::from_iter(exponents), numerator(&(c * &scale)))
        }));
        let negated = basis.coefficients(terms.iter().map(|(exponents, c)| (&exponents[..], c)));
        self.book.spend(negated.len() * degrees.iter().map(|each| each.1).sum::<usize>())?;
        let least = round_down(&(basis.greatest(&negated)? / &scale), 8);
        for (c, powers) in basis.shortfall(&negated, &(&least * &scale)) {
            let (mut m, mut facts) = (unit.clone(), Vec::new());
            for ((&(t, _), (_, known)), [own, other]) in degrees.iter().zip(&reaches).zip(powers) {
                m = m.shifted(t, own as i32);
                facts.extend(vec![*known; other]);
            }
            self.record(sum, -c / &scale, &m, facts)?;
        }
        sum.rest = Poly::term(unit.clone(), least);
        Some(())
    }
}
