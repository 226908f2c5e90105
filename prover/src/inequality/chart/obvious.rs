//! Signs that show in the coefficients, since each term is a square times nonnegative coordinates.

use super::Chart;
use crate::inequality::argument::{Argument, Identity, Shared, Squares};
use crate::inequality::case::{Fact, Role};
use crate::inequality::monomial::{self, Monomial};
use crate::inequality::polynomial::Polynomial;
use sdpcert_engine::exact::Number;
use sdpcert_format::semialgebraic::Condition;

impl Chart {
    /// The refutation by one fact that is plainly false.
    pub fn obvious(&self) -> Option<Argument> {
        self.case
            .facts
            .iter()
            .find_map(|fact| self.against(fact))
            .map(|identity| self.lift(&identity))
    }

    /// Marks the hypotheses that are plainly true, and so add nothing to a product.
    pub(super) fn mark_implied(&mut self) {
        let signs = self.signs();
        for k in 0..self.case.facts.len() {
            let fact = &self.case.facts[k];
            let is_coordinate = signs.contains(&Some(k));
            if is_coordinate
                || (fact.role == Role::Given
                    && fact.is_inequality()
                    && self.terms(&fact.polynomial).is_some())
            {
                self.case.facts[k].role = if is_coordinate { Role::Given } else { Role::Implied };
            }
        }
    }

    fn against(&self, fact: &Fact) -> Option<Identity> {
        let (own, mut identity) = (vec![fact.polynomial.clone()], Identity::default());
        if fact.condition == Condition::Nonzero || fact.condition == Condition::Zero {
            identity.nonzero = own;
            return (fact.is_strict() && fact.polynomial.is_zero()).then_some(identity);
        }
        let mut negative = -&*fact.polynomial;
        if fact.is_strict() {
            identity.positive = own;
        } else {
            let strict = |(m, c): (&Monomial, &Number)| {
                Some((m.clone(), self.positive(m).filter(|_| c.sign().is_gt())?))
            };
            let (monomial, factors) = negative.0.iter().find_map(strict)?;
            let share = negative.0.remove(&monomial)?.inverse()?;
            negative = negative.scaled(&share);
            (identity.positive, identity.squares) = (factors, vec![Squares::product(share, own)]);
        }
        identity.squares.extend(self.terms(&negative)?);
        Some(identity)
    }

    /// The factors of a monomial, if each is positive.
    fn positive(&self, monomial: &[u32]) -> Option<Vec<Shared>> {
        let signs = self.signs();
        let each =
            monomial::factors(monomial).flat_map(|(i, k)| std::iter::repeat_n(i, k as usize));
        let facts = each.map(|i| Some(&self.case.facts[signs[i]?]).filter(|fact| fact.is_strict()));
        facts.map(|fact| Some(fact?.polynomial.clone())).collect()
    }

    /// The terms of a polynomial, if each is nonnegative.
    fn terms(&self, p: &Polynomial) -> Option<Vec<Squares>> {
        let signs = self.signs();
        let term = |(m, c): (&Monomial, &Number)| {
            let odd = monomial::factors(m).filter(|(_, k)| k % 2 == 1);
            let factors = odd.map(|(i, _)| Some(self.case.facts[signs[i]?].polynomial.clone()));
            let factors = factors.collect::<Option<_>>().filter(|_| c.sign().is_gt())?;
            let half = monomial::trimmed(m.iter().map(|k| k / 2).collect());
            Some(Squares::single(c.clone(), factors, Polynomial::term(half, Number::ONE)))
        };
        p.0.iter().map(term).collect()
    }
}
