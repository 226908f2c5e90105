//! The terms of an identity, and the ways to make an equation of them shorter.

use malachite::Integer;
use num_traits::One;
use sdpcert_engine::exact::{Number, make_primitive};
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Fact};
use std::collections::BTreeMap;

/// `coefficient · monomial · prod facts · polynomial`, or with the square of the polynomial.
#[derive(Clone)]
pub struct Term {
    pub coefficient: Number,
    pub monomial: Monomial,
    /// Their indices, in rising order.
    pub facts: Vec<usize>,
    /// Its coefficients are coprime whole numbers. The highest term comes first, and is positive.
    pub polynomial: Vec<(Monomial, Number)>,
    pub is_square: bool,
}

/// What like terms have in common.
pub type Shape = (Monomial, Vec<(Monomial, Vec<Integer>)>, Vec<usize>, bool);

/// `positive + sum others = 0`, although the first is positive and none of the others negative.
pub struct Equation {
    pub positive: Term,
    pub others: Vec<Term>,
}

impl Term {
    /// The facts and the polynomial may come in any order, and that with any factor.
    pub fn new(
        coefficient: Number,
        mut facts: Vec<usize>,
        mut polynomial: Vec<(Monomial, Number)>,
        is_square: bool,
    ) -> Self {
        facts.sort_unstable();
        polynomial.sort_by(|a, b| b.0.cmp(&a.0));
        let mut share =
            Number::from(make_primitive(&mut polynomial)).inverse().unwrap_or(Number::ONE);
        if polynomial.first().is_some_and(|term| term.1.sign().is_lt()) {
            polynomial.iter_mut().for_each(|term| term.1 = -&term.1);
            share = -&share;
        }
        let coefficient = &coefficient * &if is_square { &share * &share } else { share };
        Self { coefficient, monomial: Monomial::default(), facts, polynomial, is_square }
    }

    /// `coefficient · prod facts`.
    pub fn product(coefficient: Number, facts: Vec<usize>) -> Self {
        Self::new(coefficient, facts, vec![(Monomial::default(), Number::ONE)], true)
    }

    /// Whether the polynomial is 1.
    pub fn lacks_polynomial(&self) -> bool {
        matches!(&self.polynomial[..], [(m, c)] if m.0.is_empty() && *c == Number::ONE)
    }

    /// Whether it is a multiple of its facts alone.
    pub fn is_product(&self) -> bool {
        self.lacks_polynomial() && self.monomial.0.is_empty()
    }

    pub fn shape(&self) -> Shape {
        let whole = self.polynomial.iter().map(|(m, c)| (m.clone(), c.numerators().to_vec()));
        (self.monomial.clone(), whole.collect(), self.facts.clone(), self.is_square)
    }

    /// The same with one monomial for the variables that divide its square, or are inequalities.
    pub fn gathered(mut self, facts: &[Fact]) -> Self {
        let mut powers: BTreeMap<usize, u32> = self.monomial.0.iter().copied().collect();
        self.facts.retain(|&k| {
            let variable = as_variable(&facts[k].polynomial);
            let variable = variable.filter(|_| facts[k].condition != Condition::Zero);
            variable.map(|v| *powers.entry(v).or_default() += 1).is_none()
        });
        let first = self.polynomial.first().filter(|_| self.is_square).map(|term| term.0.clone());
        for (v, _) in first.unwrap_or_default().0 {
            let exponent = |m: &Monomial| m.0.iter().find(|it| it.0 == v).map_or(0, |it| it.1);
            let common = self.polynomial.iter().map(|term| exponent(&term.0)).min().unwrap_or(0);
            for (Monomial(own), _) in &mut self.polynomial {
                own.iter_mut().filter(|it| it.0 == v).for_each(|it| it.1 -= common);
                own.retain(|it| it.1 > 0);
            }
            *powers.entry(v).or_default() += 2 * common;
        }
        Self { monomial: Monomial(powers.into_iter().filter(|it| it.1 > 0).collect()), ..self }
    }

    /// The same with variable `places[v]` for each `v`, and with these facts.
    pub fn renamed(&self, places: &[usize], facts: Vec<usize>) -> Self {
        let polynomial = self.polynomial.iter().map(|(m, c)| (moved(m, places), c.clone()));
        let term = Self::new(self.coefficient.clone(), facts, polynomial.collect(), self.is_square);
        Self { monomial: moved(&self.monomial, places), ..term }
    }
}

impl Equation {
    /// Cancels the facts that all terms have, and adds to the first the others that are like it.
    pub fn new(mut positive: Term, mut others: Vec<Term>) -> Self {
        for k in positive.facts.clone() {
            if !others.is_empty() && others.iter().all(|term| term.facts.contains(&k)) {
                for term in others.iter_mut().chain([&mut positive]) {
                    let place = term.facts.partition_point(|&other| other < k);
                    term.facts.remove(place);
                }
            }
        }
        let is_like = |term: &mut Term| term.is_product() && term.facts == positive.facts;
        for like in others.extract_if(.., is_like).collect::<Vec<_>>() {
            positive.coefficient.add_product(&like.coefficient, &Number::ONE);
        }
        Self { positive, others }
    }

    /// If a fact is a factor of the first term, and no term has it twice: the terms that multiply it,
    /// whose sum is positive, and those whose sum is that multiple of its negative.
    pub fn gathered_for(&self, fact: usize) -> Option<(Vec<Term>, Vec<Term>)> {
        let all = [&self.positive].into_iter().chain(&self.others).cloned();
        let (mut with, without): (Vec<_>, Vec<_>) = all.partition(|it| it.facts.contains(&fact));
        for term in &mut with {
            let count = term.facts.extract_if(.., |k| *k == fact).count();
            (count == 1).then_some(())?;
        }
        self.positive.facts.contains(&fact).then_some((with, without))
    }

    /// If a fact is a factor just once, and of a product of facts: the other factors, and the terms
    /// whose sum is their product with the negative of the fact.
    pub fn solved_for(&self, fact: usize) -> Option<(Vec<usize>, Vec<Term>)> {
        let all = [&self.positive].into_iter().chain(&self.others);
        let (with, without): (Vec<_>, Vec<_>) = all.partition(|term| term.facts.contains(&fact));
        let [own] = with[..] else { return None };
        let factors: Vec<_> = own.facts.iter().copied().filter(|&k| k != fact).collect();
        let share = own.coefficient.inverse()?;
        let divided =
            |term: &Term| Term { coefficient: &term.coefficient * &share, ..term.clone() };
        (own.is_product() && own.is_square && factors.len() + 1 == own.facts.len())
            .then(|| (factors, without.into_iter().map(divided).collect()))
    }
}

/// The variable, if the polynomial is just that.
pub fn as_variable(p: &Polynomial) -> Option<usize> {
    let [(m, c)] = &p.0[..] else { return None };
    (c.is_one() && m.degree() == 1).then(|| m.0[0].0)
}

/// The polynomial with variable `places[v]` for each `v`.
pub fn renamed(p: &Polynomial, places: &[usize]) -> Polynomial {
    let mut terms: Vec<_> = p.0.iter().map(|(m, c)| (moved(m, places), c.clone())).collect();
    terms.sort_unstable();
    Polynomial(terms)
}

fn moved(Monomial(powers): &Monomial, places: &[usize]) -> Monomial {
    let mut powers: Vec<_> = powers.iter().map(|&(v, k)| (places[v], k)).collect();
    powers.sort_unstable();
    Monomial(powers)
}
