//! The signs that can be seen: of powers, products and sums, and after taking hypotheses away.

use super::scene::{Kind, Name, Scene};
use super::summand::{Known, Summand};
use super::terms::{Terms, UNIT, monomial};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeSet;

/// The signs of all variables are sought so many times, since each may need later ones.
const PASSES: usize = 2;
/// So many of the facts that mention a term are looked at, which keeps the time linear.
const MOST_MENTIONS: usize = 16;
/// So many facts may be used beside one for each term, and so many terms in each for a variable's sign.
const SPARE_FACTS: usize = 8;
const LONGEST_FACT: usize = 64;

impl Scene {
    /// That a polynomial is not negative, or even positive, if that can be seen.
    pub fn sign(&mut self, p: &Terms) -> Option<Known> {
        let summands = self.summands(p, usize::MAX)?;
        self.ledger.sum(summands)
    }

    /// A term as a summand, if the signs of its factors show that it is not negative.
    pub fn summand(&self, m: &Monomial, c: &Rational) -> Option<Summand> {
        let odd = m.0.iter().filter(|power| power.1 % 2 == 1);
        let factors = odd.map(|power| self.signs.get(&power.0).cloned()).collect::<Option<_>>();
        let base = monomial(m.0.iter().map(|&(variable, k)| (variable, k / 2)));
        let factors = factors.filter(|_| self.is_nonnegative(m, c))?;
        Some(Summand::Product(c.abs(), factors, base.into()))
    }

    /// The same as a strict summand, if no factor is zero.
    fn strict_summand(&self, m: &Monomial, c: &Rational) -> Option<Summand> {
        m.0.iter().try_fold(Summand::number(c.abs()), |product, (variable, k)| {
            let sign = self.signs.get(variable).filter(|sign| sign.is_strict())?;
            Some(product.times_all(sign, *k))
        })
    }

    fn is_nonnegative(&self, m: &Monomial, c: &Rational) -> bool {
        let mut odd = m.0.iter().filter(|power| power.1 % 2 == 1);
        let is_negative = |sign: &Known| sign.p.0.values().any(|c| *c < 0);
        let flip = |so_far, (v, _): &(usize, u32)| Some(so_far ^ is_negative(self.signs.get(v)?));
        *c == 0 || odd.try_fold(*c < 0, flip) == Some(false)
    }

    /// Summands that add up to a polynomial. Each term of unknown sign is cancelled by the fact that
    /// leaves the fewest such terms; and so are the others, while that raises a negative constant.
    pub fn summands(&self, p: &Terms, longest: usize) -> Option<Vec<Summand>> {
        let (mut rest, mut summands, mut used) = (p.clone(), Vec::new(), BTreeSet::new());
        let mut pending: Vec<Monomial> = p.0.keys().cloned().collect();
        let mut allowed = pending.len() + SPARE_FACTS;
        while let Some(m) = pending.pop() {
            let c = rest.coefficient(&m);
            let is_fine = self.is_nonnegative(&m, &c);
            if m == UNIT || c == 0 || (is_fine && rest.coefficient(&UNIT) >= 0) {
                continue;
            }
            let facts = self.mentions.get(&m).into_iter().flatten().take(MOST_MENTIONS);
            let options = facts.filter_map(|fact| {
                let factor = &c / fact.p.coefficient(&m);
                let is_signed = fact.condition.is_signed() && factor > 0;
                let is_short = fact.p.0.len() <= longest;
                let is_usable = (is_signed || fact.condition == Condition::Zero) && is_short;
                (is_usable && !used.contains(&fact.literal)).then(|| {
                    let loss = &factor * fact.p.coefficient(&UNIT);
                    ((self.harm(&rest, fact, &factor), loss, !fact.is_strict()), fact, factor)
                })
            });
            let best = options.min_by(|a, b| a.0.cmp(&b.0));
            match best.filter(|((harm, loss, _), ..)| !is_fine || (*harm <= 0 && *loss < 0)) {
                Some((_, fact, factor)) if used.len() < allowed => {
                    rest.add_multiple(&-&factor, &fact.p);
                    pending.extend(fact.p.0.keys().cloned());
                    allowed += if used.is_empty() { fact.p.0.len() } else { 0 };
                    used.insert(fact.literal);
                    summands.push(fact.by(factor));
                }
                _ if is_fine => {}
                _ => return None,
            }
        }
        let mut is_strict = summands.iter().any(Summand::is_strict);
        for (m, c) in &rest.0 {
            let plain = self.summand(m, c)?;
            let strict = (!is_strict).then(|| self.strict_summand(m, c)).flatten();
            is_strict |= strict.is_some();
            summands.push(strict.unwrap_or(plain));
        }
        Some(summands)
    }

    /// By how many the terms of unknown sign grow if a multiple of a fact is taken from a polynomial.
    fn harm(&self, p: &Terms, fact: &Known, factor: &Rational) -> isize {
        let change = |(m, c): (&Monomial, &Rational)| {
            let before = p.coefficient(m);
            let after = &before - factor * c;
            isize::from(self.is_nonnegative(m, &before))
                - isize::from(self.is_nonnegative(m, &after))
        };
        fact.p.0.iter().filter(|term| *term.0 != UNIT).map(change).sum()
    }

    /// Finds the signs of the variables and names.
    pub(super) fn find_signs(&mut self) {
        let all: Vec<usize> = (0..self.variables).chain(self.names.keys().copied()).collect();
        for _ in 0..PASSES {
            all.iter().for_each(|&variable| self.find_sign(variable));
            let divisors = self.names.values().filter(|name| name.kind == Kind::Reciprocal);
            for divisor in Vec::from_iter(divisors.filter_map(|name| name.domain.clone())) {
                self.sharpen(&divisor);
            }
        }
    }

    /// Makes strict the signs of the factors in a term that is not zero, and of their radicands.
    fn sharpen(&mut self, nonzero: &Known) -> Option<()> {
        for &(variable, _) in &nonzero.p.as_term()?.0.0 {
            let Some(mut sign) = self.signs.get(&variable).cloned() else { continue };
            let v = Terms::variable(variable);
            if !sign.is_strict() {
                let rest = nonzero.p.over(&sign.p)?;
                sign =
                    self.ledger.by_contradiction((*sign.p).clone(), Condition::Positive, |d| {
                        Some(vec![nonzero.by(1), d.by(1).times(&sign).times_square(&rest)])
                    })?;
                self.signs.insert(variable, sign.clone());
            }
            if let Some(Name { kind: Kind::Root(k), argument, equation, .. }) =
                self.names.get(&variable).cloned()
            {
                let radicand =
                    self.ledger.by_contradiction(argument, Condition::Nonzero, |zero| {
                        let multiples = [equation, zero.clone()]
                            .map(|each| Summand::Multiple(each, -&v.pow(k)));
                        Some(
                            [&[Summand::number(1).times_all(&sign, 2 * k)], &multiples[..]]
                                .concat(),
                        )
                    })?;
                self.sharpen(&radicand);
            }
        }
        Some(())
    }

    pub(super) fn find_sign(&mut self, variable: usize) {
        let before = self.signs.get(&variable).map(Known::is_strict);
        if before == Some(true) {
            return;
        }
        let (v, name) = (Terms::variable(variable), self.names.get(&variable).cloned());
        let found = [1, -1].into_iter().find_map(|side: i32| {
            let own = v.scaled(&side.into());
            let of_name = name.as_ref().and_then(|name| self.sign_of_name(&own, side, name));
            of_name.or_else(|| {
                let summands = before.is_none().then(|| self.summands(&own, LONGEST_FACT))??;
                self.ledger.sum(summands)
            })
        });
        if let Some(sign) = found.filter(|sign| Some(sign.is_strict()) > before) {
            self.signs.insert(variable, sign);
        }
    }

    /// The sign of `own`, which is `side` times a name, from that of its argument.
    fn sign_of_name(&mut self, own: &Terms, side: i32, name: &Name) -> Option<Known> {
        let mut summands = self.summands(&name.argument.scaled(&side.into()), usize::MAX)?;
        let Name { kind, equation, .. } = name;
        let k = match *kind {
            Kind::Sum => {
                summands.push(equation.by(side));
                return self.ledger.sum(summands);
            }
            Kind::Reciprocal => {
                let argument = self.ledger.sum(summands)?;
                return self.ledger.by_contradiction(own.clone(), Condition::Positive, |denial| {
                    Some(vec![Summand::number(1), denial.by(1).times(&argument), equation.by(1)])
                });
            }
            Kind::Root(k) => k,
        };
        let is_strict = summands.iter().any(Summand::is_strict);
        summands.push(equation.by(side));
        let weak = self.signs.get(&own.variables().next()?).filter(|_| side == 1).cloned();
        let condition = if is_strict { Condition::Positive } else { Condition::Nonnegative };
        // The summands add up to `own^k`, and one more is its negative.
        self.ledger.by_contradiction(own.clone(), condition, |denial| {
            summands.push(match k % 2 {
                1 => Summand::number(1).times_all(denial, k),
                _ => denial.by(1).times_power(&weak.filter(|_| is_strict)?, k - 1),
            });
            Some(summands)
        })
    }
}
