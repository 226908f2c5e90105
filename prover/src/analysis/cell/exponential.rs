//! The rules of `exp` and `log`.

use super::{Cell, Kind, Rule, Symbol};
use crate::analysis::ledger::{DENIAL, Known, Part};
use crate::analysis::poly::{Monomial, Poly, abs, fraction, raised, round_down, to_f64};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Floor, Lcm};
use malachite::{Natural, Rational};
use sdpcert_kernel::proof::{Condition, Reason};
use sdpcert_kernel::question::Elementary::{Exp, Log};

/// The greatest number whose exponential is worked out. That has 24,000 bits.
pub const FARTHEST: i32 = 1 << 14;
/// The highest power of a symbol that stands for an exponential, and the finest grain.
const HIGHEST_POWER: i32 = 400;
pub const FINEST_ROOT: u32 = 60;
/// The logarithms of primes up to this are symbols of their own, so that `log 6 = log 2 + log 3`.
const GREATEST_PRIME: u32 = 100;

impl Cell<'_, '_> {
    /// Gives `v = exp(p)` its rule.
    pub(super) fn exponential(&mut self, v: usize, p: &Poly) -> Option<()> {
        let anchor = self.anchor(p)?;
        if anchor.as_number().is_some_and(|a| abs(&a) > FARTHEST) {
            return None;
        } else if anchor != *p {
            let rest = p - &anchor;
            self.is_within(&rest, 2).then_some(())?;
            let near = self.ledger().apply(Exp, &rest);
            self.series(near, Exp, &rest)?;
            return if near == v { Some(()) } else { self.exp_sum(v, &anchor, &rest) };
        }
        let Some((m, c)) = p.0.last_key_value() else { return self.series(v, Exp, p) };
        let first = Poly::term(m.clone(), c.clone());
        match self.grain {
            _ if first != *p => self.exp_sum(v, &first, &(p - &first)),
            None if abs(c) <= 1 => self.series(v, Exp, p),
            None => self.exp_sum(v, &p.scaled(&fraction(1, 2)), &p.scaled(&fraction(1, 2))),
            Some(_) => self.exp_term(v, m, c),
        }
    }

    /// Gives `v = exp(p + q)` the rule `exp(p) exp(q)`.
    fn exp_sum(&mut self, v: usize, p: &Poly, q: &Poly) -> Option<()> {
        let [p, q] = [p, q].map(|each| self.ledger().apply(Exp, each));
        let equation = self.law(&[p, q, v])?;
        self.solve(v, equation)
    }

    /// In an exact cell, makes `v = exp(c m)` a power of one symbol for each `m`.
    fn exp_term(&mut self, v: usize, m: &Monomial, c: &Rational) -> Option<()> {
        let (grain, term) = (self.grain?, |c: Rational| Poly::term(m.clone(), c));
        // The logarithm that `m` is, up to its sign.
        let log = if let [(s, 1)] = m.0[..] {
            self.origin(s).filter(|origin| origin.1 == Log)
        } else {
            None
        };
        let is_small =
            matches!(m.0[..], [(s, 1)] if matches!(self.kind(s), Some(Kind::Logarithm(_))));
        let below = u32::try_from(c.denominator_ref()).unwrap_or(u32::MAX);
        if is_small && below > 1 && below <= FINEST_ROOT / grain.root {
            self.needs.root = self.needs.root.lcm((below * grain.root).lcm(2)).min(FINEST_ROOT);
            return None;
        }
        let unit = if log.is_some() && below == 1 { 1 } else { grain.unit };
        let count = c * Rational::from(unit);
        let is_usable = abs(&count) <= HIGHEST_POWER
            && below <= HIGHEST_POWER as u32
            && !(is_small && below > 1);
        if is_usable
            && !unit.is_multiple_of(below)
            && self.needs.unit.lcm(below) <= HIGHEST_POWER as u32
        {
            self.needs.unit = self.needs.unit.lcm(below);
        }
        let is_multiple = is_usable && unit.is_multiple_of(below);
        if let Some((log, _, _, is_negative)) = &log
            && *c == if *is_negative { -1 } else { 1 }
        {
            let equation = self.law(&[*log, v])?;
            return self.solve(v, equation);
        }
        let is_inverted = log.as_ref().is_some_and(|log| log.3 && below == 1);
        if (*c < 0) != is_inverted {
            let [opposite, one] = [term(-c), Poly::default()].map(|p| self.ledger().apply(Exp, &p));
            let equation = self.law(&[v, opposite, one])?;
            return self.solve(v, equation);
        } else if is_multiple && abs(&count) > 1 {
            let half = Rational::from((count >> 1u32).floor()) / Rational::from(unit);
            return self.exp_sum(v, &term(half.clone()), &term(c - half));
        } else if !self.book.ledger.is_constant(&term(c.clone())) {
            let (g, definition) = self.ledger().name(&Poly::variable(v));
            let parts = vec![Part::product(1, &[DENIAL]), Part::product(1, &[definition])];
            let is_positive = self.law(&[v])?;
            let sign = self.ledger().identity(
                Poly::variable(g),
                Condition::Positive,
                &[is_positive],
                parts,
            );
            let (kind, origin) = (Kind::Exponential(term(c.clone())), Some((v, false)));
            self.add_symbol(g, Symbol { kind, sign, lower: None, upper: None, origin });
            return self.solve(v, definition);
        }
        self.constant(v)?;
        if log.is_some() && is_multiple {
            // The symbol is a root, and so one of its powers has a rule.
            let g = self.rules.get(&v)?.1.value.variables().next()?;
            let (whole, equation) = self.exp_power(v, &term(c.clone()), unit)?;
            let (power, value) = (unit as i32, self.normal(&Poly::variable(whole))?);
            let known =
                self.combine(&Poly::power(g, power) - &value, &[(&Poly::number(1), equation)])?;
            self.add_rule(g, Rule { power, value, scale: 1.into(), known }.into())?;
        }
        Some(())
    }

    /// For `v = exp(p)`: the variable `w = exp(k p)`, and that `v^k - w = 0`.
    pub fn exp_power(&mut self, v: usize, p: &Poly, k: u32) -> Option<(usize, Known)> {
        let (mut last, mut equations) = (v, Vec::new());
        for j in 2..=k {
            let next = self.ledger().apply(Exp, &p.scaled(&j.into()));
            equations.insert(0, (next, self.law(&[last, v, next])?));
            last = next;
        }
        Some((last, self.deduce(&Poly::variable(v).pow(k) - &Poly::variable(last), &equations)?))
    }

    /// A term that is close to `p` at the corner, relatively. It has an inverse.
    pub(super) fn scale_of(&mut self, p: &Poly) -> Option<Poly> {
        let estimate = self.estimate(p)?;
        let leading = self.leading(&estimate);
        let (m, c) = leading.0.first_key_value()?;
        let bits = self.accuracy.bits / 4;
        let scale = if self.grain.is_none() {
            let c = estimate.0.get(&Monomial::default())?;
            Poly::number(raised(&round_down(&raised(c, -1), bits), -1))
        } else if leading.0.len() == 1 {
            Poly::term(m.clone(), c.clone())
        } else {
            let m = m.only(|v| self.kind(v) != Some(&Kind::Constant));
            Poly::term(m.clone(), round_down(&self.at_least(&leading, &m)?.0, bits))
        };
        self.is_unit(&scale).then_some(scale)
    }

    /// Gives `v = log(p)` its rule.
    pub(super) fn logarithm(&mut self, v: usize, p: &Poly) -> Option<()> {
        if let Some(number) = p.as_number() {
            return self.log_number(v, &number);
        }
        let scale = self.scale_of(p).filter(|scale| scale.0.values().all(|c| *c > 0))?;
        if scale != *p {
            let is_constant = self.grain.is_some() && self.book.ledger.is_constant(p);
            (!is_constant || self.normal(p)? == scale).then_some(())?;
            let ratio = p * &scale.inverse()?;
            self.is_within(&(&ratio - &Poly::number(1)), 1).then_some(())?;
            let near = self.ledger().apply(Log, &ratio);
            self.series(near, Log, &ratio)?;
            return if near == v { Some(()) } else { self.log_product(v, &scale, &ratio) };
        }
        let &(s, k) = p.as_term()?.0.0.first()?;
        if k < 0 {
            self.log_product(v, p, &Poly::variable(s))
        } else if *p != Poly::variable(s) {
            self.log_product(v, &Poly::variable(s), &(p * &Poly::power(s, -1)))
        } else if let Some((exponential, Exp, ..)) = self.origin(s) {
            let equation = self.law(&[exponential, v])?;
            self.solve(v, equation)
        } else if self.kind(s) == Some(&Kind::Small) {
            self.log_small(v, s)
        } else {
            None
        }
    }

    /// Gives `v` its rule, as one of the logarithms of `p`, `q` and their product.
    fn log_product(&mut self, v: usize, p: &Poly, q: &Poly) -> Option<()> {
        let related = [p, q, &(p * q)].map(|each| self.ledger().apply(Log, each));
        let equation = self.law(&related)?;
        self.solve(v, equation)
    }

    fn log_number(&mut self, v: usize, a: &Rational) -> Option<()> {
        (*a > 0).then_some(())?;
        let (p, size) = (Poly::number(a.clone()), a.floor_log_base_2_abs());
        let factor = match self.grain {
            _ if *a == 1 => return self.series(v, Log, &p),
            Some(_) if *a.denominator_ref() != 1u32 => {
                return self.log_product(v, &p, &Poly::number(a.to_denominator()));
            }
            Some(_) => {
                let divides =
                    |d: &u32| *a != *d && a.numerator_ref().divisible_by(Natural::from(*d));
                (2..GREATEST_PRIME)
                    .find(divides)
                    .filter(|_| size < i64::from(HIGHEST_POWER))?
                    .into()
            }
            None if (to_f64(a) - 1.0).abs() <= 0.25 => return self.series(v, Log, &p),
            None if *a < 1 => return self.log_product(v, &p, &p.inverse()?),
            None if *a > 2 => Rational::from(1) << (size / 2).max(1),
            None => fraction(5, 4),
        };
        self.log_product(v, &Poly::number(a / &factor), &Poly::number(factor))
    }

    /// Makes a symbol of `-v`, for the logarithm `v` of a small symbol `t`.
    fn log_small(&mut self, v: usize, t: usize) -> Option<()> {
        let h = self.symbol(t)?.upper.as_ref()?.0.clone();
        let (l, definition) = self.ledger().name(&-&Poly::variable(v));
        // `log t < log(9h/8)`
        let beyond = self.ledger().apply(Log, &h.scaled(&fraction(9, 8)));
        let (mut below, monotony) = (self.sum(Poly::variable(l)), self.law(&[v, beyond])?);
        self.cancel(&mut below, l, definition)?;
        self.cancel(&mut below, v, monotony)?;
        let sign = self.conclude(below.clone(), Condition::Positive)?;
        self.floor(&mut below, Some(&Monomial::default()))?;
        let lower = Some((below.rest.clone(), self.excess(below)));

        // `log h - log t <= h/t - 1`
        let [quotient, reach] = [&h * &Poly::power(t, -1), h].map(|p| self.ledger().apply(Log, &p));
        let product = self.law(&[v, quotient, reach])?;
        let tangent = self.invoke(Reason::Axiom { variable: quotient, index: 3 })?;
        let mut above = self.sum(-&Poly::variable(l));
        for (variable, known) in [(l, definition), (v, product), (quotient, tangent)] {
            self.cancel(&mut above, variable, known)?;
        }
        self.floor(&mut above, Some(&Monomial::power(t, -1)))?;
        let upper = Some((-&above.rest, self.excess(above)));
        self.add_symbol(
            l,
            Symbol { kind: Kind::Logarithm(t), sign, lower, upper, origin: Some((v, true)) },
        );
        self.solve(v, definition)
    }
}
