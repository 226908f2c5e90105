//! Splits the argument of a function into an anchor and a small rest, and expands in that rest.

use super::{Cell, Kind, Symbol};
use crate::analysis::ledger::{Claim, DENIAL, Known, Part};
use crate::analysis::poly::{Monomial, Poly, abs, fraction, round_down, round_up, to_f64};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use sdpcert_kernel::limits::TERM_DEGREE;
use sdpcert_kernel::proof::{Condition, Reason};
use sdpcert_kernel::question::Elementary::{self, Atan, Cos, Exp, Log, Sin};
use sdpcert_kernel::question::Function;

/// An anchor has a quarter of the bits of a constant, so that the rest to this power is negligible.
pub const ORDER_FOR_CONSTANTS: i32 = 6;
const SHARE_OF_ANCHOR: u64 = 4;

impl Cell<'_, '_> {
    /// Gives `v = f(p)` its rule.
    pub(super) fn elementary(&mut self, v: usize, f: Elementary, p: &Poly) -> Option<()> {
        let expanded = match f {
            Exp => self.exponential(v, p),
            Log => self.logarithm(v, p),
            Sin | Cos => self.wave(v, f, p),
            Atan => self.arctangent(v, p),
        };
        expanded.or_else(|| match f {
            _ if self.book.ledger.is_constant(p) && self.grain.is_some() => self.constant(v),
            Sin | Cos => self.amplitude(v, p),
            _ => self.monotone(v, f, p),
        })
    }

    /// A polynomial in the symbols that the cell keeps, and that is close to `p`.
    pub(super) fn estimate(&mut self, p: &Poly) -> Option<Poly> {
        let settled = |cell: &mut Self, p: Poly| {
            let mut sum = cell.sum(p);
            cell.settle(&mut sum).map(|()| sum.rest)
        };
        settled(self, p.clone()).or_else(|| Some(-&settled(self, -p)?))
    }

    /// A short number that is close to another.
    pub(super) fn short(&self, value: &Rational) -> Rational {
        let bits = self.accuracy.bits / SHARE_OF_ANCHOR;
        if value.denominator_ref() >> bits == 0 {
            return value.clone();
        }
        Rational::from((value << bits).floor()) >> bits
    }

    /// What `p` is close to at the corner, as a short number; or in an exact cell, all that does not
    /// vanish there.
    pub(super) fn anchor(&mut self, p: &Poly) -> Option<Poly> {
        let estimate = self.estimate(p)?;
        Some(match self.grain {
            Some(_) => estimate.only(|m| self.growth(m).is_ge()),
            None => Poly::number(self.short(&estimate.coefficient(&Monomial::default()))),
        })
    }

    /// Whether `|p|` is plainly at most so many halves.
    pub(super) fn is_within(&mut self, p: &Poly, halves: i64) -> bool {
        self.range(p)
            .iter()
            .all(|end| end.as_ref().is_some_and(|end| abs(end) <= fraction(halves, 2)))
    }

    /// A variable for `p`, whose rule is short and in symbols alone.
    pub(super) fn named(&mut self, p: &Poly) -> Option<(usize, Known)> {
        let (w, definition) = self.ledger().name(p);
        self.solve(w, definition)?;
        self.compress(w).map(|()| (w, definition))
    }

    /// Gives `v = f(p)` its rule by Taylor's bounds, for `p` close to the centre of the series.
    pub(super) fn series(&mut self, v: usize, f: Elementary, p: &Poly) -> Option<()> {
        if self.rules.contains_key(&v) {
            return Some(());
        }
        let centre = Poly::number(i32::from(f == Log));
        if let Some(offset) = (p - &centre).as_number() {
            return self.taylor(v, self.terms(f, to_f64(&offset).abs())?);
        }
        // The powers of a name are squares, and so their coefficients can be bounded one by one.
        let (w, definition) = self.named(&(p - &centre))?;
        let argument = &Poly::variable(w) + &centre;
        let y = self.ledger().apply(f, &argument);
        self.taylor_in(y, self.accuracy.order as usize)?;
        let equation = self.congruence(v, y, definition);
        self.solve(v, equation)
    }

    /// That two variables with one function are equal, given an equation between their arguments.
    pub(super) fn congruence(&mut self, v: usize, w: usize, equation: Known) -> Known {
        let equal = Claim::Fact(&Poly::variable(v) - &Poly::variable(w), Condition::Zero);
        self.ledger().rule(equal, Reason::Congruence(v, w), &[equation])
    }

    fn taylor_in(&mut self, variable: usize, n: usize) -> Option<()> {
        let bounds = [n, n + 1].map(|index| self.invoke(Reason::Axiom { variable, index }));
        self.between(variable, [Some(bounds[0]?), Some(bounds[1]?)])
    }

    /// The same for a number, whose long bounds are paid for first.
    fn taylor(&mut self, variable: usize, n: usize) -> Option<()> {
        self.book.spend(n * (4 + n / 16))?;
        self.taylor_in(variable, n)
    }

    /// The even degree at which the remainder at this distance from the centre is negligible.
    fn terms(&self, f: Elementary, distance: f64) -> Option<usize> {
        let (mut logarithm, wanted) = (0.0, distance.min(1.0).log2() - self.accuracy.bits as f64);
        (1..TERM_DEGREE.1 as usize).find(|&n| {
            logarithm +=
                distance.log2() - if matches!(f, Log | Atan) { 0.0 } else { (n as f64).log2() };
            n % 2 == 0 && (distance == 0.0 || logarithm < wanted)
        })
    }

    /// Bounds a rising function by its values beyond the ends of the argument's range.
    fn monotone(&mut self, v: usize, f: Elementary, p: &Poly) -> Option<()> {
        let ([least, most], far) = (self.range(p), Rational::from(super::exponential::FARTHEST));
        let bits = self.accuracy.bits / SHARE_OF_ANCHOR;
        let margin = |end: &Rational| {
            (abs(end) + if *end == 0 { fraction(1, 64) } else { 0.into() }) >> bits
        };
        let mut least = least.map(|end| round_down(&(&end - margin(&end)), bits));
        let mut most = most.map(|end| round_up(&(&end + margin(&end)), bits));
        if f == Exp {
            least = least.filter(|end| *end >= -&far).map(|end| end.min(far.clone()));
            most = most.filter(|end| *end <= far).map(|end| end.max(-far));
        }
        let is_capped = |end: &&Rational| f == Exp && abs(end) == super::FARTHEST;
        if let Some(end) = least.iter().chain(&most).find(is_capped) {
            // More digits would be slow, and of no use so far from the argument.
            let cap = self.ledger().apply(f, &Poly::number(end.clone()));
            let rule = Cell::new(self.book, super::Accuracy::ROUGH, None).constant_rule(cap)?;
            self.add_rule(cap, rule)?;
        }
        let [less, greater] =
            [least, most].map(|end| Some(self.ledger().apply(f, &Poly::number(end?))));
        let below = less.and_then(|less| self.law(&[less, v]));
        let below = below.or_else(|| if f == Exp { self.law(&[v]) } else { None });
        let above = greater.and_then(|greater| self.law(&[v, greater]));
        self.between(v, [below, above])
    }

    /// Bounds a sine or cosine by `±1`.
    fn amplitude(&mut self, v: usize, p: &Poly) -> Option<()> {
        let bounds = self.unit_bounds(v, p)?;
        self.between(v, bounds.map(Some))
    }

    /// `1 + v >= 0` and `1 - v >= 0`, for the sine or the cosine of `p`.
    pub fn unit_bounds(&mut self, v: usize, p: &Poly) -> Option<[Known; 2]> {
        let [s, c] = [Sin, Cos].map(|f| self.ledger().apply(f, p));
        let (circle, other) = (self.law(&[s, c])?, Poly::variable(if v == s { c } else { s }));
        Some([1, -1].map(|sign| {
            let p = &Poly::number(1) + &Poly::variable(v).scaled(&sign.into());
            let half = |part| Part { weight: fraction(1, 2), ..part };
            let parts = [
                Part::with(p.clone(), &[]),
                Part::with(other.clone(), &[]),
                Part::with(Poly::number(-1), &[circle]),
            ];
            self.ledger().identity(p, Condition::Nonnegative, &[DENIAL], parts.map(half).into())
        }))
    }

    /// In an exact cell, makes a symbol of a constant or of its negative. If its sign is not plain,
    /// it gets a slack instead.
    pub(super) fn constant(&mut self, v: usize) -> Option<()> {
        let mut rough = Cell::new(self.book, self.accuracy, None);
        let [least, most] = rough.range(&Poly::variable(v));
        let is_negative = most.is_some_and(|most| most < 0);
        if !is_negative && least.is_none_or(|least| least <= 0) {
            let rule = self.constant_rule(v)?;
            return self.add_rule(v, rule);
        }
        let (s, definition) = rough
            .ledger()
            .name(&Poly::variable(v).scaled(&if is_negative { -1 } else { 1 }.into()));
        rough.solve(s, definition)?;
        let (size, one) = (Poly::variable(s), Monomial::default());
        let sign = rough.prove(&size, Condition::Positive)?;
        let lower = rough.at_least(&size, &one).map(|(c, known)| (Poly::number(c), known));
        let upper = rough.at_least(&-&size, &one).map(|(c, known)| (Poly::number(-c), known));
        self.add_symbol(
            s,
            Symbol { kind: Kind::Constant, sign, lower, upper, origin: Some((v, is_negative)) },
        );
        self.solve(v, definition)
    }

    /// The function and the argument of the variable that a symbol is, and whether it is the negative.
    pub(super) fn origin(&self, s: usize) -> Option<(usize, Elementary, Poly, bool)> {
        let (v, is_negative) = self.symbol(s)?.origin?;
        let term = self.book.ledger.term(v)?;
        let Some(Function::Elementary(f)) = term.function else { return None };
        Some((v, f, term.arguments[0].clone(), is_negative))
    }
}
