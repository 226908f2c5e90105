//! The rules of `sin`, `cos`, `atan` and π.

use super::{Cell, Kind};
use crate::analysis::ledger::Known;
use crate::analysis::poly::{Poly, abs, fraction, round_down};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::Elementary::{self, Atan, Cos, Sin};
use sdpcert_kernel::question::Function;

/// The series of `sin` and `cos` are summed up to this argument. Greater ones are halved.
const WIDEST: i32 = 8;

impl Cell<'_, '_> {
    /// The variables for the sine and the cosine.
    pub fn waves(&mut self, p: &Poly) -> [usize; 2] {
        [Sin, Cos].map(|f| self.ledger().apply(f, p))
    }

    /// Gives `v = f(p)` its rule, for `sin` or `cos`.
    pub(super) fn wave(&mut self, v: usize, f: Elementary, p: &Poly) -> Option<()> {
        let anchor = self.anchor(p)?;
        self.book.ledger.is_constant(&anchor).then_some(())?;
        if anchor != *p {
            let rest = p - &anchor;
            self.is_within(&rest, 4).then_some(())?;
            if anchor.is_zero() {
                return self.series(v, f, p);
            }
            let [s, c] = self.waves(&rest);
            self.series(s, Sin, &rest).and(self.series(c, Cos, &rest))?;
            return self.wave_sum(v, f, &anchor, &rest);
        }
        let Some((m, c)) = p.0.last_key_value() else { return self.series(v, f, p) };
        let first = Poly::term(m.clone(), c.clone());
        let pi = self.ledger().pi();
        let is_pi = matches!(m.0[..], [(s, 1)] if self.symbol(s)?.origin == Some((pi, false)));
        match self.grain {
            _ if first != *p => self.wave_sum(v, f, &first, &(p - &first)),
            None if abs(c) <= WIDEST => self.series(v, f, p),
            // Each doubling loses about two bits.
            None if 2 * c.floor_log_base_2_abs() > self.accuracy.bits.cast_signed() => None,
            None => self.wave_sum(v, f, &p.scaled(&fraction(1, 2)), &p.scaled(&fraction(1, 2))),
            Some(_) if is_pi => self.wave_of_pi(v, f, &m.clone().into(), c),
            Some(_) => None,
        }
    }

    /// The addition formula for `f(p + q)`.
    pub fn addition(&mut self, f: Elementary, p: &Poly, q: &Poly) -> Option<Known> {
        let related =
            [&self.waves(p)[..], &self.waves(q), &[self.ledger().apply(f, &(p + q))]].concat();
        self.law(&related)
    }

    fn wave_sum(&mut self, v: usize, f: Elementary, p: &Poly, q: &Poly) -> Option<()> {
        let equation = self.addition(f, p, q)?;
        self.solve(v, equation)
    }

    /// In an exact cell, reduces `v = f(c π)` to the first quadrant, and there to square roots if
    /// `c` is a multiple of `1/12`.
    fn wave_of_pi(&mut self, v: usize, f: Elementary, pi: &Poly, c: &Rational) -> Option<()> {
        let (p, angle) = (pi.scaled(c), |c: &Rational| pi.scaled(c));
        let first = if *c < 0 {
            // `sin(p + q) = cos(p)` and `cos(p + q) = -sin(p)`, for a right angle `q`.
            let (right, other) = (angle(&fraction(1, 2)), if f == Sin { Cos } else { Sin });
            let equation = self.addition(other, &p, &right)?;
            let [s, c] = self.waves(&right);
            let sum = self.ledger().apply(other, &(&p + &right));
            self.need(&(&Poly::variable(s) + &Poly::variable(c)))?;
            let sign = Poly::number(if f == Sin { -1 } else { 1 });
            let equation = self.combine(
                &(&sign * &Poly::variable(v)) - &Poly::variable(sum),
                &[(&Poly::number(1), equation)],
            )?;
            return self.solve(v, equation);
        } else if *c > fraction(1, 2) {
            Rational::from(c.floor()).max(1.into()) >> 1u32
        } else if *c == fraction(1, 2) || *c == fraction(1, 3) {
            c >> 1u32
        } else if *c == fraction(5, 12) {
            fraction(1, 4)
        } else if *c == fraction(1, 4) || *c == fraction(1, 6) {
            let square = self.squared(v, f, &p, *c == fraction(1, 4))?;
            return self.by_square(v, square);
        } else {
            return None;
        };
        self.wave_sum(v, f, &angle(&first), &angle(&(c - &first)))
    }

    /// For `v = f(p)` with `p = π/4`, or else `π/6`: a fraction, and that `v²` less that is zero.
    fn squared(
        &mut self,
        v: usize,
        f: Elementary,
        p: &Poly,
        is_quarter: bool,
    ) -> Option<(Rational, Known)> {
        let [s, c] = self.waves(p);
        let (circle, [sine, cosine]) = (self.law(&[s, c])?, [s, c].map(Poly::variable));
        let number = |above, below| Poly::number(fraction(above, below));
        let excess = |value: &Rational| &Poly::variable(v).pow(2) - &Poly::number(value.clone());
        let sign = if f == Sin { 1 } else { -1 };
        if is_quarter {
            let one = self.ledger().apply(Atan, &Poly::number(1));
            let (equal, value) = (self.law(&[one, s, c])?, fraction(1, 2));
            let multiples =
                [(&number(1, 2), circle), (&(&(&sine + &cosine) * &number(sign, 2)), equal)];
            return Some((value.clone(), self.combine(excess(&value), &multiples)?));
        }
        // `cos(3p) = c (c² - 3 s²)` is zero, and `c` is not.
        let twice = p.scaled(&2.into());
        let ([s2, c2], right) = (self.waves(&twice), self.waves(&p.scaled(&3.into()))[1]);
        let formulas = [
            (right, self.addition(Cos, p, &twice)?),
            (s2, self.addition(Sin, p, p)?),
            (c2, self.addition(Cos, p, p)?),
        ];
        let difference = &cosine.pow(2) - &sine.pow(2).scaled(&3.into());
        self.model(right)?;
        let triple = self.deduce(&(&cosine * &difference) - &Poly::variable(right), &formulas)?;
        let product = self.combine(&cosine * &difference, &[(&number(1, 1), triple)])?;
        let is_positive =
            Cell::new(self.book, self.accuracy, None).prove(&cosine, Condition::Positive)?;
        let vanishes = self.divided(difference, product, is_positive);
        let value = fraction(2 - sign, 4);
        let multiples = [(&Poly::number(value.clone()), circle), (&number(-sign, 4), vanishes)];
        Some((value.clone(), self.combine(excess(&value), &multiples)?))
    }

    /// Gives a positive constant the rule of a square root, given its square.
    fn by_square(&mut self, v: usize, (square, equation): (Rational, Known)) -> Option<()> {
        let square = Poly::number(square);
        let r = self.ledger().define(Function::Root(2), vec![square.clone()]);
        let (root, definition) = (Poly::variable(r), self.root_equation(r, 2, &square)?);
        let (sum, difference) = (&Poly::variable(v) + &root, &Poly::variable(v) - &root);
        let multiples = [(&Poly::number(1), equation), (&Poly::number(-1), definition)];
        let product = self.combine(&sum * &difference, &multiples)?;
        let is_positive =
            Cell::new(self.book, self.accuracy, None).prove(&sum, Condition::Positive)?;
        let equation = self.divided(difference, product, is_positive);
        self.solve(v, equation)
    }

    /// Gives π its rule.
    pub(super) fn pi(&mut self, v: usize) -> Option<()> {
        if self.grain.is_some() {
            return self.constant(v);
        }
        let one = self.ledger().apply(Atan, &Poly::number(1));
        let equation = self.law(&[one, v])?;
        self.solve(v, equation)
    }

    /// Gives `v = atan(p)` its rule.
    pub(super) fn arctangent(&mut self, v: usize, p: &Poly) -> Option<()> {
        let (anchor, one) = (self.anchor(p)?, Poly::number(1));
        let leading = self.leading(&anchor);
        let first = match (p.as_number(), self.grain) {
            (Some(a), None) if abs(&a) <= fraction(1, 4) => return self.series(v, Atan, p),
            (Some(a), None) => {
                let size =
                    Rational::from((abs(&a) << 1u32).floor()).clamp(1.into(), 4.into()) >> 2u32;
                Poly::number(if a < 0 { -size } else { size })
            }
            (Some(a), _) if a == 1 => {
                let pi = self.ledger().pi();
                let equation = self.law(&[v, pi])?;
                return self.solve(v, equation);
            }
            (Some(a), _) if a < 0 => {
                let [opposite, zero] = [-p, Poly::default()].map(|p| self.ledger().apply(Atan, &p));
                let equation = self.law(&[v, opposite, zero])?;
                return self.solve(v, equation);
            }
            _ if anchor.is_zero() => {
                return self.is_within(p, 1).then(|| self.series(v, Atan, p))?;
            }
            (_, Some(_))
                if self.book.ledger.is_constant(p)
                    && anchor.as_number().is_none_or(|_| anchor == *p) =>
            {
                return None;
            }
            // At infinity, `atan(p) = atan(±1) + atan(q)` for a `q` that tends to `±1`.
            _ if leading.variables().any(|s| self.kind(s) != Some(&Kind::Constant)) => {
                Poly::number(if *leading.0.values().next()? < 0 { -1 } else { 1 })
            }
            _ if anchor.as_number().is_some() => anchor,
            _ => Poly::number(round_down(self.range(&anchor)[0].as_ref()?, 12)),
        };
        let (rise, divisor) = (p - &first, &one + &(&first * p));
        let rest = match divisor.as_number() {
            Some(_) => &rise * &divisor.inverse()?,
            None => {
                let r = self.ledger().define(Function::Reciprocal, vec![divisor.clone()]);
                let (equation, rest) =
                    (self.reciprocal_equation(r, &divisor)?, &rise * &Poly::variable(r));
                let condition = self.combine(&(&rest * &divisor) - &rise, &[(&rise, equation)])?;
                self.facts.push(condition);
                rest
            }
        };
        let [a, b] = [&first, &rest].map(|each| self.ledger().apply(Atan, each));
        if rest.as_number().is_none() && self.is_within(&rest, 1) {
            self.series(b, Atan, &rest)?;
        } else if rest.as_number().is_none()
            && (self.grain.is_none() || self.book.ledger.is_constant(&leading))
        {
            return None;
        }
        let equation = self.law(&[a, b, v])?;
        self.solve(v, equation)
    }
}
