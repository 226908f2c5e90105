//! A refutation in the making. It names facts by their polynomials, so that it can be moved from one
//! case to another, and a lemma can be left out without numbering anything anew.

use super::polynomial::Polynomial;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

/// The polynomial of a fact.
pub type Shared = Rc<Polynomial>;

/// Why some facts contradict each other.
#[derive(Clone)]
pub enum Argument {
    /// By an identity.
    Close(Identity),
    /// By one argument where the polynomial meets the condition, and another where it does not.
    Split(Shared, Condition, Box<[Argument; 2]>),
}

/// `prod positive · prod nonzero² + sum squares + sum equation · multiplier = 0`.
///
/// A polynomial counts as positive also if one fact makes it nonnegative and another nonzero.
/// The sign of an equation or of a nonzero polynomial does not matter.
#[derive(Clone, Default)]
pub struct Identity {
    pub positive: Vec<Shared>,
    pub nonzero: Vec<Shared>,
    pub squares: Vec<Squares>,
    pub multiples: Vec<(Shared, Polynomial)>,
}

/// `prod factors · basisᵀ gram basis`, with nonnegative factors, a rational basis and a PSD matrix.
#[derive(Clone)]
pub struct Squares {
    pub factors: Vec<Shared>,
    pub basis: Vec<Polynomial>,
    pub gram: Symmetric,
}

impl Squares {
    /// `coefficient · prod factors · base²`.
    pub fn single(coefficient: Number, factors: Vec<Shared>, base: Polynomial) -> Self {
        Self { factors, basis: vec![base], gram: Symmetric(vec![((0, 0), coefficient)]) }
    }

    /// `coefficient · prod factors`.
    pub fn product(coefficient: Number, factors: Vec<Shared>) -> Self {
        Self::single(coefficient, factors, Polynomial::one())
    }

    /// `basisᵀ gram basis`.
    fn form(&self) -> Polynomial {
        let mut sum = Polynomial::default();
        for (i, j, value) in self.gram.mirrored() {
            for (m, c) in &self.basis[i].0 {
                sum.add_multiple(m, &(c * value), &self.basis[j]);
            }
        }
        sum
    }
}

/// The product of the polynomials of some facts.
pub fn product(factors: &[Shared]) -> Polynomial {
    Polynomial::product(factors.iter().map(Rc::as_ref))
}

impl Identity {
    /// Adds the multiples of some equations that make the identity true, if division finds them.
    pub fn modulo(self, equations: &[Shared]) -> Option<Self> {
        self.modulo_over(equations, &Polynomial::clone)
    }

    /// The same if the coefficients are in a larger field than the facts, which `embed` carries there.
    pub fn modulo_over(
        mut self,
        equations: &[Shared],
        embed: &dyn Fn(&Polynomial) -> Polynomial,
    ) -> Option<Self> {
        if equations.is_empty() {
            return Some(self);
        }
        let strict = embed(&(&product(&self.positive) * &product(&self.nonzero).pow(2)));
        let multiples = self.multiples.iter().map(|(equation, by)| &embed(equation) * by);
        let squares =
            self.squares.iter().map(|squares| &squares.form() * &embed(&product(&squares.factors)));
        let excess = squares.chain(multiples).fold(strict, |sum, term| &sum + &term);
        let divisors: Vec<_> = equations.iter().map(|equation| embed(equation)).collect();
        let quotients = (-&excess).divided(&divisors.iter().collect::<Vec<_>>())?;
        let multiples = equations.iter().cloned().zip(quotients);
        self.multiples.extend(multiples.filter(|(_, by)| !by.is_zero()));
        Some(self)
    }

    fn facts(&self) -> impl Iterator<Item = &Shared> {
        let factors = self.squares.iter().flat_map(|squares| &squares.factors);
        let equations = self.multiples.iter().map(|(equation, _)| equation);
        self.positive.iter().chain(&self.nonzero).chain(factors).chain(equations)
    }

    fn renamed(&self, places: &[usize]) -> Self {
        let each = |facts: &[Shared]| facts.iter().map(|p| p.renamed(places).into()).collect();
        let squares = |Squares { factors, basis, gram }: &Squares| Squares {
            factors: each(factors),
            basis: basis.iter().map(|p| p.renamed(places)).collect(),
            gram: gram.clone(),
        };
        let multiple =
            |(p, by): &(Shared, Polynomial)| (p.renamed(places).into(), by.renamed(places));
        Self {
            positive: each(&self.positive),
            nonzero: each(&self.nonzero),
            squares: self.squares.iter().map(squares).collect(),
            multiples: self.multiples.iter().map(multiple).collect(),
        }
    }
}

impl Argument {
    /// A split into two cases, or just the argument for one of them that does not use its fact.
    pub fn split(p: Shared, condition: Condition, first: Self, second: Self) -> Self {
        match (first.uses(&p), second.uses(&p)) {
            (_, false) => second,
            (false, _) => first,
            _ => Self::Split(p, condition, Box::new([first, second])),
        }
    }

    /// Whether it may rest on a fact about the polynomial or its negative.
    pub fn uses(&self, p: &Polynomial) -> bool {
        match self {
            Self::Close(identity) => identity.facts().any(|fact| fact.is_up_to_sign(p)),
            Self::Split(.., cases) => cases.iter().any(|case| case.uses(p)),
        }
    }

    /// The argument with variable `places[i]` for each variable `i`.
    pub fn renamed(&self, places: &[usize]) -> Self {
        match self {
            Self::Close(identity) => Self::Close(identity.renamed(places)),
            Self::Split(p, condition, cases) => Self::Split(
                p.renamed(places).into(),
                *condition,
                Box::new(cases.each_ref().map(|case| case.renamed(places))),
            ),
        }
    }
}

/// That a polynomial does not meet a condition, and the argument against its doing so.
#[derive(Clone)]
pub struct Lemma {
    pub polynomial: Shared,
    pub condition: Condition,
    pub argument: Argument,
}

/// The argument, after those of the lemmas that it needs.
pub fn with_lemmas(lemmas: &[Lemma], argument: Argument) -> Argument {
    lemmas.iter().rev().fold(argument, |rest, lemma| {
        Argument::split(lemma.polynomial.clone(), lemma.condition, lemma.argument.clone(), rest)
    })
}
