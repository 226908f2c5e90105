//! Uses up equations, each of which lowers the dimension by one.

use super::{Case, Fact, Role};
use crate::inequality::argument::{Argument, Identity, Lemma, Shared, Squares};
use crate::inequality::monomial;
use crate::inequality::polynomial::Polynomial;
use sdpcert_engine::exact::Number;
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

/// No variable is eliminated if that raises a degree above this. A chain of roots would double it each time.
const HIGHEST_DEGREE: i64 = 128;

impl Case {
    /// Solves equations for variables, and then makes the facts homogeneous by an equation.
    pub fn use_equations(&mut self, lemmas: &mut Vec<Lemma>) {
        loop {
            while self.eliminate(lemmas, false) {}
            if self.homogenise(lemmas) || !self.eliminate(lemmas, true) {
                break;
            }
        }
        self.facts = self
            .facts
            .iter()
            .filter(|fact| fact.role == Role::Goal || !self.is_idle(fact))
            .cloned()
            .collect();
    }

    /// Puts a polynomial in the place of a variable that an equation gives as one.
    ///
    /// An affine equation that could be solved for several variables is better used to homogenise,
    /// which keeps their symmetry. So it is taken only as a last resort, and only the others with it.
    fn eliminate(&mut self, lemmas: &mut Vec<Lemma>, is_last_resort: bool) -> bool {
        let (plain, ones) = (self.plain_variables(), vec![1; self.weights.len()]);
        let solved = |(index, fact): (usize, &Fact)| {
            let p = &fact.polynomial;
            let is_alone = |&i: &usize| {
                let mut terms = p.0.keys().filter(|m| monomial::exponent(m, i) > 0);
                terms.next() == Some(&monomial::power(i, 1)) && terms.next().is_none()
            };
            let mut alone = plain.iter().copied().filter(is_alone);
            let (variable, is_only) = (alone.next_back()?, alone.next().is_none());
            let is_wanted = match fact.role {
                _ if fact.condition != Condition::Zero => false,
                Role::Root(_) => p.0.len() == 2,
                _ if p.degree(&ones) > 1 => is_only,
                _ => {
                    is_only
                        || p.is_homogeneous(&ones)
                        || (is_last_resort && self.hypotheses().count() > 1)
                }
            };
            let rise = p.degree(&ones) - 1;
            let stays_low = |fact: &Fact| {
                let added = rise * i64::from(fact.polynomial.degree_in(variable));
                added == 0
                    || fact.polynomial == *p
                    || fact.polynomial.degree(&ones) + added <= HIGHEST_DEGREE
            };
            (is_wanted && self.facts.iter().all(stays_low)).then_some((index, variable))
        };
        let Some((index, variable)) = self.facts.iter().enumerate().find_map(solved) else {
            return false;
        };
        let equation = &self.facts[index].polynomial;
        let Some(share) = equation.coefficient(&monomial::power(variable, 1)).inverse() else {
            return false;
        };
        let value = &Polynomial::variable(variable) - &equation.scaled(&share);
        self.rewrite_all(index, |p| Some(p.substituted(variable, &value)), lemmas)
    }

    /// With an equation `U = 1`, where `U` is homogeneous, raises all terms of a fact to one degree.
    fn homogenise(&mut self, lemmas: &mut Vec<Lemma>) -> bool {
        let gradings = [self.weights.clone(), self.graded(&vec![1; self.weights.len()], i64::MIN)];
        for (index, equation) in self.hypotheses().collect::<Vec<_>>() {
            let Some(share) = equation.coefficient(&[]).inverse() else { continue };
            let unit = &Polynomial::one() - &equation.scaled(&share);
            for weights in gradings.iter().filter(|weights| unit.is_homogeneous(weights)) {
                let step = unit.degree(weights);
                if step > 0
                    && self.rewrite_all(index, |p| p.homogenised(&unit, step, weights), lemmas)
                {
                    self.weights.clone_from(weights);
                    lemmas.extend(self.assume_positive(&unit, &equation));
                    return true;
                }
            }
        }
        false
    }

    /// The equations that define no root, with their indices.
    pub(super) fn hypotheses(&self) -> impl Iterator<Item = (usize, Shared)> {
        let is_wanted = |fact: &Fact| fact.condition == Condition::Zero && fact.role == Role::Given;
        let wanted = self.facts.iter().enumerate().filter(move |(_, fact)| is_wanted(fact));
        wanted.map(|(index, fact)| (index, fact.polynomial.clone()))
    }

    /// Drops an equation, after changing each other fact by a multiple of it; or does nothing.
    fn rewrite_all(
        &mut self,
        index: usize,
        change: impl Fn(&Polynomial) -> Option<Polynomial>,
        lemmas: &mut Vec<Lemma>,
    ) -> bool {
        let attempt = || {
            let (mut case, mut needed) = (self.clone(), Vec::new());
            let equation = case.facts.remove(index).polynomial;
            let changed = case.facts.iter().map(|fact| change(&fact.polynomial));
            for (index, new) in changed.collect::<Option<Vec<_>>>()?.iter().enumerate() {
                if *new != *case.facts[index].polynomial {
                    needed.push(case.rewrite(index, new, &[], Some(&equation))?);
                }
            }
            Some((case, needed))
        };
        let Some((case, needed)) = attempt() else { return false };
        *self = case;
        lemmas.extend(needed);
        true
    }

    /// Adds the fact that a polynomial is positive, which the equation makes 1.
    fn assume_positive(&mut self, unit: &Polynomial, equation: &Shared) -> Option<Lemma> {
        let (unit, value) = unit.primitive();
        let negative = Rc::new(-&unit);
        let squares = vec![Squares::product(Number::inverse(&value)?, vec![negative.clone()])];
        let identity =
            Identity { squares, ..Identity::default() }.modulo(std::slice::from_ref(equation))?;
        self.facts.push(Fact::new(unit, Condition::Positive, Role::Given));
        Some(Lemma {
            polynomial: negative,
            condition: Condition::Nonnegative,
            argument: Argument::Close(identity),
        })
    }
}
