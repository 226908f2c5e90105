//! The text that the tactic reads. `lean/Sdpcert/Tactic/Words.lean` has its rules.

use super::identity;
use crate::export::assistant::proof::{Atom, Certificate, Reason};
use crate::export::assistant::variables::Operation;
use num_bigint::{BigInt, BigUint};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::rc::Rc;

pub const NO_ANALYSIS: &str = "Lean's checker has no transcendental functions";

/// A `Certificate` of `lean/Sdpcert/Checker`. Its first two words say whether it needs square roots,
/// and an Archimedean field.
pub fn write(certificate: &Certificate, budget: &Budget) -> Result<String> {
    let Certificate { variables, atoms, inferences } = certificate;
    // Symmetric cases share an identity.
    let mut identities = BTreeMap::new();
    for (_, reason) in inferences {
        if let Reason::Identity(lemma) = reason
            && !identities.contains_key(&Rc::as_ptr(&lemma.identity))
        {
            identities.insert(Rc::as_ptr(&lemma.identity), identity::Identity::new(lemma, budget)?);
        }
    }
    let mut words = Words::default();
    words.word(inferences.iter().any(|(_, reason)| matches!(reason, Reason::Law(_, "rootSquare"))));
    words.word(identities.values().any(identity::Identity::is_irrational));

    // The newest variables come first.
    let present = variables.iter().enumerate().rev().filter(|(_, it)| it.0 != Operation::Absent);
    let present = Vec::from_iter(present);
    let place = |variable: &usize| present.partition_point(|(other, _)| other > variable);
    words.word(present.len());
    for (variable, (operation, [left, right])) in &present {
        words.variable(*variable).word(match operation {
            Operation::Atom(index) => format!("atom {index}"),
            Operation::Integer(index) => format!("integer {index}"),
            Operation::Inverse => "inv".into(),
            Operation::Root => "root".into(),
            Operation::Max => "max".into(),
            _ => return Err(rejected!("{NO_ANALYSIS}")),
        });
        words.scaled(left).scaled(right);
    }
    words.list(atoms, |words, atom| match atom {
        Atom::Fact(fact) => _ = words.word("fact").fact(fact),
        Atom::Part(path) => _ = words.word("part").numbers(&Vec::from_iter(path.iter().rev())),
    });
    words.word(inferences.len());
    for (clause, reason) in inferences {
        words.numbers(&Vec::from_iter(clause.iter().map(|literal| literal.number())));
        match reason {
            Reason::Statement => words.word("statement"),
            Reason::Connectives => words.word("connectives"),
            Reason::Reading => words.word("reading"),
            Reason::Law(v, law) => words.word("law").word(place(v)).word(law),
            Reason::RootOfSquare(v, base) => {
                words.word("law").word(place(v)).word("rootOfSquare").scaled(base)
            }
            Reason::Congruence(v, w) => words.word("congruence").word(place(v)).word(place(w)),
            Reason::Taylor(..) | Reason::Related(_) => return Err(rejected!("{NO_ANALYSIS}")),
            Reason::Integer(p) => words.word("integer").polynomial(p),
            Reason::Identity(lemma) => identities[&Rc::as_ptr(&lemma.identity)]
                .write(words.word("identity"))
                .list(&lemma.values, |words, (name, it)| _ = words.variable(*name).scaled(it)),
            Reason::Propagation(premises) => words.word("propagation").numbers(premises),
        };
    }
    words.word(inferences.len() - 1);
    Ok(words.text)
}

/// Values of the types of Lean's checker.
#[derive(Default)]
pub struct Words {
    text: String,
}

impl Words {
    pub fn word(&mut self, word: impl Display) -> &mut Self {
        self.text.push_str(&format!(" {word}"));
        self
    }

    pub fn list<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, &T)) -> &mut Self {
        self.word(items.len());
        items.iter().for_each(|item| each(self, item));
        self
    }

    pub fn numbers(&mut self, numbers: &[impl Display]) -> &mut Self {
        self.list(numbers, |words, number| _ = words.word(number))
    }

    pub fn matrix(&mut self, rows: &[Vec<BigInt>]) -> &mut Self {
        self.list(rows, |words, row| _ = words.numbers(row))
    }

    /// A symmetric matrix as the lower triangular one with the same quadratic form.
    pub fn triangle(&mut self, rows: &[Vec<BigInt>]) -> &mut Self {
        let folded = |(i, row): (usize, &Vec<BigInt>)| {
            row[..i].iter().map(|entry| entry * 2).chain([row[i].clone()]).collect()
        };
        self.matrix(&Vec::from_iter(rows.iter().enumerate().map(folded)))
    }

    /// In Lean the variables are the primes.
    pub fn variable(&mut self, variable: usize) -> &mut Self {
        self.word(prime(variable))
    }

    pub fn polynomial(&mut self, p: &Polynomial) -> &mut Self {
        let mut terms = Vec::from_iter(p.0.iter().map(|(monomial, c)| (key(monomial), c)));
        terms.sort();
        self.list(&terms, |words, (key, c)| _ = words.word(key).word(c))
    }

    pub fn scaled(&mut self, p: &Scaled) -> &mut Self {
        self.polynomial(&p.numerator).word(&p.denominator)
    }

    pub fn fact(&mut self, fact: &Fact) -> &mut Self {
        self.word(match fact.condition {
            Condition::Positive => "positive",
            Condition::Nonnegative => "nonnegative",
            Condition::Zero => "zero",
            Condition::Nonzero => "nonzero",
        });
        self.polynomial(&fact.polynomial)
    }
}

/// A monomial as Lean has it. Polynomials rise by this.
pub fn key(Monomial(powers): &Monomial) -> BigUint {
    powers.iter().map(|&(variable, k)| BigUint::from(prime(variable)).pow(k)).product()
}

fn prime(index: usize) -> u64 {
    thread_local!(static PRIMES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });
    PRIMES.with_borrow_mut(|primes| {
        let mut candidate = primes.last().map_or(2, |last| last + 1);
        while primes.len() <= index {
            if primes.iter().all(|&p| !candidate.is_multiple_of(p)) {
                primes.push(candidate);
            }
            candidate += 1;
        }
        primes[index]
    })
}
