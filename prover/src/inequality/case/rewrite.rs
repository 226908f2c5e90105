//! Replaces a fact by a simpler one that follows from it.

use super::{Case, Fact, Role};
use crate::inequality::argument::{Argument, Identity, Lemma, Shared, Squares, product};
use crate::inequality::polynomial::Polynomial;
use sdpcert_engine::exact::Number;
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

impl Case {
    /// Gives a fact the polynomial `new`, where `new · prod factors` is the old one modulo the equation.
    /// The factors are positive, or at least nonnegative if the fact is strict.
    pub(super) fn rewrite(
        &mut self,
        index: usize,
        new: &Polynomial,
        factors: &[Shared],
        equation: Option<&Shared>,
    ) -> Option<Lemma> {
        let Fact { polynomial: old, condition, .. } = self.facts[index].clone();
        let (new, scale) = new.primitive();
        let (new, negative, share) = (Rc::new(new.clone()), Rc::new(-&new), scale.inverse()?);
        let against = [factors, std::slice::from_ref(&negative)].concat();
        let mut identity = Identity::default();
        let (polynomial, condition) = match condition {
            Condition::Positive => {
                identity.positive = vec![old];
                identity.squares = vec![Squares::product(share, against)];
                (negative, Condition::Nonnegative)
            }
            Condition::Nonnegative => {
                identity.positive = against;
                identity.squares = vec![Squares::product(scale, vec![old])];
                (negative, Condition::Positive)
            }
            Condition::Zero => {
                identity.multiples = vec![(old, product(&against).scaled(&scale))];
                identity.nonzero = against;
                (new.clone(), Condition::Nonzero)
            }
            Condition::Nonzero => {
                identity.multiples =
                    vec![(new.clone(), (&*old * &product(factors)).scaled(&-&share))];
                identity.nonzero = vec![old];
                (new.clone(), Condition::Zero)
            }
        };
        let argument = Argument::Close(identity.modulo(equation.cloned().as_slice())?);
        self.facts[index].polynomial = new;
        Some(Lemma { polynomial, condition, argument })
    }

    /// Joins each `p != 0` with a fact that gives the sign of `p`, into `p > 0`.
    pub fn join_signs(&mut self) {
        let (mut nonzero, rest) =
            std::mem::take(&mut self.facts).into_iter().partition::<Vec<_>, _>(|fact| {
                fact.condition == Condition::Nonzero && fact.role != Role::Goal
            });
        self.facts = rest;
        for fact in self.facts.iter_mut().filter(|fact| fact.is_inequality()) {
            let same = |other: &mut Fact| other.polynomial.is_up_to_sign(&fact.polynomial);
            if fact.role != Role::Goal && nonzero.extract_if(.., same).count() > 0 {
                fact.condition = Condition::Positive;
            }
        }
        self.facts.extend(nonzero);
    }

    /// Divides each inequality of one role by those of its factors whose sign is known.
    pub fn cancel(&mut self, role: Role, lemmas: &mut Vec<Lemma>) {
        for index in 0..self.facts.len() {
            let fact = &self.facts[index];
            if !fact.is_inequality() || fact.role != role {
                continue;
            }
            let is_strict_goal = fact.role == Role::Goal && fact.is_strict();
            let divisors = self.facts.iter().filter(|other| {
                other.is_inequality()
                    && other.role != Role::Goal
                    && (other.is_strict() || is_strict_goal)
            });
            let (rest, factors) =
                factored(&fact.polynomial, divisors.map(|other| &other.polynomial));
            // A hypothesis that is a product of known factors may be the only source of one of them.
            if !factors.is_empty() && !rest.is_constant() {
                lemmas.extend(self.rewrite(index, &rest, &factors, None));
            }
        }
    }

    /// The positive polynomials whose product is `p` up to a factor of degree 0, if there are such.
    pub fn positive_factors(&self, p: &Polynomial) -> Option<Vec<Shared>> {
        let positive = self
            .facts
            .iter()
            .filter(|fact| fact.condition == Condition::Positive && fact.role != Role::Goal);
        let (rest, factors) = factored(p, positive.map(|fact| &fact.polynomial));
        rest.is_constant().then_some(factors)
    }

    /// Whether a fact says no more than that a number has the sign that it has.
    pub fn is_idle(&self, fact: &Fact) -> bool {
        let value = self.evaluated(&fact.polynomial);
        let sign = value.is_constant().then(|| Number::sign(&value.coefficient(&[])));
        sign.is_some_and(|sign| meets(sign, fact.condition))
    }
}

/// Whether a number of this sign meets the condition.
pub fn meets(sign: std::cmp::Ordering, condition: Condition) -> bool {
    match condition {
        Condition::Positive => sign.is_gt(),
        Condition::Nonnegative => sign.is_ge(),
        Condition::Zero => sign.is_eq(),
        Condition::Nonzero => sign.is_ne(),
    }
}

/// What is left of `p` after dividing by each divisor as often as possible, and the divisors used.
fn factored<'a>(
    p: &Polynomial,
    divisors: impl Iterator<Item = &'a Shared>,
) -> (Polynomial, Vec<Shared>) {
    let (mut rest, mut factors) = (p.clone(), Vec::new());
    for divisor in divisors.filter(|divisor| !divisor.is_constant() && !p.is_zero()) {
        while let Some(quotient) = rest.over(divisor) {
            rest = quotient;
            factors.push(divisor.clone());
        }
    }
    (rest, factors)
}
