//! Rewrites a polynomial by the rules, and bounds it term by term.

use super::{Cell, Kind, Rule, Symbol};
use crate::analysis::ledger::{DENIAL, Known, Part};
use crate::analysis::poly::{Monomial, Poly, abs, round_down};
use malachite::Rational;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;

/// A polynomial with more terms than this is truncated while it is being rewritten.
const TERMS_UNTIL_TRUNCATION: usize = 24;
/// An exact cell rounds only coefficients that are this much longer than its constants, since those
/// of low degree must cancel.
const SPARE_BITS: u64 = 200;

/// `whole` is `rest`, plus nonnegative parts and multiples of equations.
#[derive(Clone)]
pub struct Sum {
    pub whole: Poly,
    pub rest: Poly,
    parts: Vec<Part>,
    multiples: BTreeMap<Known, Poly>,
}

/// A symbol to replace by a bound, and whether it is a factor or else a divisor.
pub(super) type Choice = Option<(usize, bool)>;

impl Sum {
    fn into_parts(self) -> impl Iterator<Item = Part> {
        let multiples = self.multiples.into_iter().filter(|(_, factor)| !factor.is_zero());
        self.parts.into_iter().chain(multiples.map(|(known, factor)| Part::with(factor, &[known])))
    }
}

impl Cell<'_, '_> {
    pub fn sum(&self, whole: Poly) -> Sum {
        let rest = self.book.ledger.laurent(&whole);
        Sum { whole, rest, parts: Vec::new(), multiples: BTreeMap::new() }
    }

    /// Takes a multiple of a fact from the rest. Unless that is an equation, each term of the factor
    /// must be a positive product of symbols and squares.
    pub fn subtract(&self, sum: &mut Sum, factor: &Poly, known: Known) -> Option<()> {
        sum.rest = &sum.rest - &(factor * &self.book.ledger.poly(known));
        if self.book.ledger.condition(known) == Some(Condition::Zero) {
            let multiple = sum.multiples.entry(known).or_default();
            *multiple = &*multiple + factor;
            return Some(());
        }
        factor.0.iter().try_for_each(|(m, c)| self.record(sum, c.clone(), m, vec![known]))
    }

    /// Takes the multiple of a fact that leaves no term `c v`.
    pub fn cancel(&self, sum: &mut Sum, v: usize, known: Known) -> Option<()> {
        let (v, fact) = (Monomial::power(v, 1), self.book.ledger.poly(known));
        self.subtract(sum, &Poly::number(sum.rest.coefficient(&v) / fact.0.get(&v)?), known)
    }

    /// Replaces a variable throughout, by an equation that is linear in it.
    pub fn substitute(&mut self, sum: &mut Sum, v: usize, known: Known) -> Option<()> {
        let rule = self.linear_rule(v, known)?;
        while self.rewrite_top(sum, v, &rule)?.is_some() {}
        Some(())
    }

    /// Notes the part `weight m`, times some facts. The caller takes it from the rest.
    pub(super) fn record(
        &self,
        sum: &mut Sum,
        weight: Rational,
        m: &Monomial,
        mut facts: Vec<Known>,
    ) -> Option<()> {
        let mut factor = Monomial::default();
        for &(v, k) in &m.0 {
            if k % 2 != 0 {
                facts.push(self.symbol(v)?.sign);
            }
            (k > 0 || self.book.ledger.is_invertible(&Monomial::power(v, 1))).then_some(())?;
            factor.0.extend((k.div_euclid(2) != 0).then_some((v, k.div_euclid(2))));
        }
        if weight > 0 {
            sum.parts.push(Part { weight, factor: factor.into(), facts });
        } else if weight < 0 {
            return None;
        }
        Some(())
    }

    /// That `whole - rest` is nonnegative.
    pub fn excess(&mut self, sum: Sum) -> Known {
        let excess = &sum.whole - &sum.rest;
        self.ledger().identity(
            excess,
            Condition::Nonnegative,
            &[DENIAL],
            sum.into_parts().collect(),
        )
    }

    /// That the whole is nonnegative, if no term of the rest is negative.
    pub fn nonnegative(&mut self, mut sum: Sum) -> Option<Known> {
        for (m, c) in std::mem::take(&mut sum.rest.0) {
            self.record(&mut sum, c, &m, Vec::new())?;
        }
        Some(self.excess(sum))
    }

    /// That the whole is zero, if only equations were taken from it, and the rules leave no rest.
    pub fn zero(&mut self, mut sum: Sum) -> Option<Known> {
        self.rewrite(&mut sum, false)?;
        (sum.rest.is_zero() && sum.parts.is_empty()).then_some(())?;
        let whole = sum.whole.clone();
        if sum.multiples.is_empty() && whole.is_zero() {
            return Some(self.ledger().identity(whole, Condition::Zero, &[DENIAL], Vec::new()));
        }
        let multiples = sum.multiples.iter().map(|(known, factor)| (*known, -factor)).collect();
        let opposite = Sum { whole: -&whole, multiples, ..sum.clone() };
        let sides = [self.excess(sum), self.excess(opposite)];
        Some(self.ledger().both(whole, sides))
    }

    /// That `p = 0`, since it is a sum of these multiples of equations, up to the rules.
    pub fn combine(&mut self, p: Poly, multiples: &[(&Poly, Known)]) -> Option<Known> {
        let mut sum = self.sum(p);
        multiples.iter().try_for_each(|&(factor, known)| self.subtract(&mut sum, factor, known))?;
        self.zero(sum)
    }

    /// That `p = 0`, once some variables are replaced in turn by equations that are linear in them.
    pub fn deduce(&mut self, p: Poly, equations: &[(usize, Known)]) -> Option<Known> {
        let mut sum = self.sum(p);
        equations.iter().try_for_each(|&(v, known)| self.substitute(&mut sum, v, known))?;
        self.zero(sum)
    }

    /// The polynomial in symbols.
    pub(super) fn normal(&mut self, p: &Poly) -> Option<Poly> {
        let mut sum = self.sum(p.clone());
        self.need(&sum.rest.clone())?;
        self.rewrite(&mut sum, false).map(|()| sum.rest)
    }

    fn linear_rule(&self, v: usize, known: Known) -> Option<Rule> {
        let (scale, rest) = self.book.ledger.poly(known).linear_in(v)?;
        Some(Rule { power: 1, value: rest.scaled(&(Rational::from(-1) / &scale)), scale, known })
    }

    /// Gives `v` the rule of an equation `a v + b = 0`, where the rules make a single term of `a`.
    pub(super) fn solve(&mut self, v: usize, mut equation: Known) -> Option<()> {
        let p = self.book.ledger.poly(equation);
        p.variables().filter(|&other| other != v).try_for_each(|other| self.model(other))?;
        if p.linear_in(v).is_none() {
            let a = self.normal(&p.only(|m| m.exponent(v) == 1).mapped(|m| m.shifted(v, -1)))?;
            let inverse = a.inverse().filter(|_| self.is_unit(&a))?;
            let rest = self.normal(&(&p.only(|m| m.exponent(v) == 0) * &inverse))?;
            equation = self.combine(&Poly::variable(v) + &rest, &[(&inverse, equation)])?;
        }
        let rule = self.linear_rule(v, equation)?;
        self.add_rule(v, rule.into())
    }

    /// Whether it is a single term that has an inverse.
    pub(super) fn is_unit(&self, p: &Poly) -> bool {
        p.as_term().is_some_and(|(m, _)| self.book.ledger.is_invertible(m))
    }

    /// Applies the rules, the latest first. If `truncates`, the rest may get less on the way: each
    /// even power of a variable is a square, and so no obstacle to bounding its coefficient.
    pub(super) fn rewrite(&mut self, sum: &mut Sum, truncates: bool) -> Option<()> {
        loop {
            let applicable = sum.rest.0.keys().flat_map(|m| &m.0).filter_map(|&(v, k)| {
                let (place, rule) = self.rules.get(&v)?;
                (k >= rule.power || k < 0 && self.is_unit(&rule.value)).then_some((*place, v, rule))
            });
            let Some((_, v, rule)) = applicable.max_by_key(|each| each.0) else { return Some(()) };
            let rule = rule.clone();
            while let Some(left) = self.rewrite_top(sum, v, &rule)? {
                if truncates && left % 2 == 0 && sum.rest.0.len() > TERMS_UNTIL_TRUNCATION {
                    self.truncate(sum, Some((v, left)))?;
                }
            }
        }
    }

    /// Applies a rule once to the terms with the most extreme power of its variable, if any, and
    /// returns the power that they have then.
    fn rewrite_top(&mut self, sum: &mut Sum, v: usize, rule: &Rule) -> Option<Option<i32>> {
        let exponents = || sum.rest.0.keys().map(|m| m.exponent(v));
        let (least, top) = (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0));
        let (quotient, left) = if top >= rule.power {
            let terms = sum.rest.only(|m| m.exponent(v) == top);
            (terms.mapped(|m| m.shifted(v, -rule.power)), top - rule.power)
        } else if let Some(inverse) =
            rule.value.inverse().filter(|_| least < 0 && self.is_unit(&rule.value))
        {
            (-&(&sum.rest.only(|m| m.exponent(v) == least) * &inverse), least + rule.power)
        } else {
            return Some(None);
        };
        let length = quotient.0.values().next().map_or(0, |c| c.denominator_ref().limb_count());
        self.book.spend(quotient.0.len() * (rule.value.0.len() + 2) * (1 + length as usize / 4))?;
        let change = &rule.value - &Poly::power(v, rule.power);
        let multiple = sum.multiples.entry(rule.known).or_default();
        for (m, c) in quotient.0 {
            sum.rest.add_multiple(&c, &m, &change);
            multiple.add_term(m, c / &rule.scale);
        }
        Some(Some(left))
    }

    /// The degree in the small symbols, less the power of their logarithms.
    pub(super) fn degree(&self, m: &Monomial) -> i32 {
        let share = |&(v, k): &(usize, i32)| match self.kind(v) {
            Some(Kind::Small) => k,
            Some(Kind::Logarithm(_)) => -k.max(0),
            _ => 0,
        };
        m.0.iter().map(share).sum()
    }

    /// The small symbol of which a monomial has the highest power.
    pub(super) fn highest(&self, m: &Monomial) -> Choice {
        let small = m.0.iter().filter(|&&(v, k)| k > 0 && self.kind(v) == Some(&Kind::Small));
        small.max_by_key(|power| power.1).map(|power| (power.0, true))
    }

    /// Whether it is a symbol that no bound keeps.
    pub(super) fn is_transient(&self, v: usize) -> bool {
        match self.kind(v) {
            Some(Kind::Constant) => self.grain.is_none(),
            kind => kind == Some(&Kind::Slack),
        }
    }

    /// Lowers the rest to short coefficients and the cell's order, without slacks; or only its terms
    /// with a given power of a variable.
    pub(super) fn truncate(&mut self, sum: &mut Sum, only: Option<(usize, i32)>) -> Option<()> {
        let has_sign = |cell: &Self, m: &Monomial| {
            only.is_none_or(|(v, k)| m.exponent(v) == k)
                && m.0.iter().all(|&(v, k)| k % 2 == 0 || cell.symbol(v).is_some())
        };
        self.lower(sum, |cell, m| {
            has_sign(cell, m).then_some(())?;
            match m.0.iter().find(|power| cell.is_transient(power.0)) {
                Some(&(v, k)) => Some((v, k > 0)),
                None => cell.highest(m).filter(|_| cell.degree(m) > cell.accuracy.order),
            }
        })?;
        let bits = self.accuracy.bits + if self.grain.is_some() { SPARE_BITS } else { 0 };
        for (m, c) in std::mem::take(&mut sum.rest.0) {
            let short = if has_sign(self, &m) { round_down(&c, bits) } else { c.clone() };
            if short != c {
                self.record(sum, c - &short, &m, Vec::new())?;
            }
            sum.rest.add_term(m, short);
        }
        Some(())
    }

    /// Lowers the rest, until there is no term for which a symbol is chosen.
    pub(super) fn lower(
        &mut self,
        sum: &mut Sum,
        choose: impl Fn(&Self, &Monomial) -> Choice,
    ) -> Option<()> {
        let (mut kept, mut steps) = (Poly::default(), 0);
        while let Some((m, c)) = sum.rest.0.pop_last() {
            let Some((v, is_factor)) = choose(self, &m) else {
                kept.add_term(m, c);
                continue;
            };
            let Symbol { lower, upper, .. } = &**self.symbol(v)?;
            match if (c < 0) == is_factor { upper } else { lower } {
                Some((bound, known)) if is_factor => {
                    let cofactor = m.shifted(v, -1);
                    sum.rest.add_multiple(&c, &cofactor, bound);
                    self.record(sum, abs(&c), &cofactor, vec![*known])?;
                    steps += bound.0.len();
                }
                Some((bound, known)) if self.is_unit(bound) && bound.0.values().all(|b| *b > 0) => {
                    let (n, b) = bound.as_term()?;
                    let (cofactor, c) = (m.over(n), c / b);
                    self.record(sum, abs(&c), &cofactor, vec![*known])?;
                    sum.rest.add_term(cofactor.shifted(v, 1), c);
                }
                _ => self.record(sum, c, &m, Vec::new())?,
            }
            self.book.spend(2 + std::mem::take(&mut steps))?;
        }
        sum.rest = kept;
        Some(())
    }

    /// Lowers the rest to a short polynomial in the symbols that the cell keeps.
    pub(super) fn settle(&mut self, sum: &mut Sum) -> Option<()> {
        self.need(&sum.rest.clone())?;
        self.rewrite(sum, true)?;
        self.truncate(sum, None)?;
        self.rewrite(sum, false)
    }

    /// Gives `v` a rule with a slack, from sums for `v` and `-v` that are to be settled. One will do.
    pub(super) fn squeeze(&mut self, v: usize, sums: [Option<Sum>; 2]) -> Option<()> {
        let (below, above) =
            match sums.map(|sum| sum.and_then(|mut sum| self.settle(&mut sum).map(|()| sum))) {
                [Some(below), above] => (below, above),
                [None, above] => (above?, None),
            };
        let slack = &below.whole - &below.rest;
        let width = above.as_ref().map(|above| -&(&above.rest + &below.rest));
        if let Some(above) = above.clone().filter(|_| width.as_ref().is_some_and(Poly::is_zero)) {
            let sides = [self.excess(below), self.excess(above)];
            let equation = self.ledger().both(slack, sides);
            return self.solve(v, equation);
        }
        let (e, definition) = self.ledger().name(&slack);
        // The same sums, with the slack in the place of `v`.
        let mut restated = |mut sum: Sum, sign: i32| {
            let change = self.book.ledger.poly(definition).scaled(&sign.into());
            sum.whole = &sum.whole + &change;
            sum.multiples.insert(definition, Poly::number(sign));
            self.excess(sum)
        };
        let (sign, upper) = (restated(below, 1), width.zip(above.map(|above| restated(above, -1))));
        self.add_symbol(e, Symbol { kind: Kind::Slack, sign, lower: None, upper, origin: None });
        self.solve(v, definition)
    }

    /// Gives `v` a rule with a slack, from facts that bound it from below and above.
    pub(super) fn between(&mut self, v: usize, bounds: [Option<Known>; 2]) -> Option<()> {
        let sum = |sign: i32, known: Option<Known>| {
            let mut sum = self.sum(Poly::variable(v).scaled(&sign.into()));
            self.cancel(&mut sum, v, known?).map(|()| sum)
        };
        self.squeeze(v, [sum(1, bounds[0]), sum(-1, bounds[1])])
    }

    /// Replaces the rule of `v` by one in symbols alone, with at most one slack.
    pub(super) fn compress(&mut self, v: usize) -> Option<()> {
        let (p, value) = (Poly::variable(v), self.rules.get(&v)?.1.value.clone());
        let slacks = value.variables().filter(|&other| self.is_transient(other)).count();
        if slacks <= 1 && value.variables().all(|other| self.symbol(other).is_some()) {
            return Some(());
        }
        self.squeeze(v, [Some(self.sum(p.clone())), Some(self.sum(-&p))])
    }
}
