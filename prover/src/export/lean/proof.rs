//! Collects a certificate for Lean's checker: `Certificate` in `lean/Sdpcert/Checker`.

use super::identity::Lemma;
use super::variables::{Operation, Variables, cancel};
use super::words::Words;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::question::Formula;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;

/// The way from the statement to one of its parts: 0 is the first operand, and 1 the second.
pub type Path = Vec<u8>;

/// The path of an operand. In Lean, `∧` and `∨` of more than two are nested to the right.
pub fn operand_path(path: &Path, formula: &Formula, operand: usize) -> Path {
    let is_last = operand + 1 == formula.operands().len() && !matches!(formula, Formula::Not(_));
    path.iter().copied().chain(vec![1; operand]).chain((!is_last).then_some(0)).collect()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Fact(Fact),
    Part(Path),
}

/// An atom or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    atom: usize,
    holds: bool,
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

impl Literal {
    /// Itself if `holds`, and else its negation.
    pub fn is(self, holds: bool) -> Self {
        if holds { self } else { !self }
    }
}

pub enum Reason {
    Statement,
    Connectives,
    Reading,
    /// A law of a variable, by its name in Lean.
    Law(usize, &'static str),
    /// That the square of this absolute value is its radicand.
    RootOfSquare(usize, Scaled),
    Congruence(usize, usize),
    Integer(Polynomial),
    Identity(Box<Lemma>),
    Propagation(Vec<usize>),
}

/// An inference that concludes a literal from the negations of the others in its clause.
pub type Link = (Literal, usize);

pub struct Proof<'a> {
    pub variables: Variables<'a>,
    atoms: BTreeMap<Atom, usize>,
    inferences: Vec<(Vec<Literal>, Reason)>,
}

impl<'a> Proof<'a> {
    pub fn new(leaves: impl IntoIterator<Item = Operation>, budget: &'a Budget) -> Self {
        let (atoms, inferences) = Default::default();
        Self { variables: Variables::new(leaves, budget), atoms, inferences }
    }

    /// That a part of the statement is true.
    pub fn part(&mut self, path: &Path) -> Literal {
        self.atom(Atom::Part(path.clone()))
    }

    /// That a fact holds. Facts that differ by a factor which does not matter have one literal.
    pub fn fact(&mut self, fact: Fact) -> Literal {
        let holds = matches!(fact.condition, Condition::Positive | Condition::Zero);
        let Fact { mut polynomial, condition } = if holds { fact } else { fact.negated() };
        cancel(&mut polynomial, &BigInt::zero());
        if !condition.is_signed() && polynomial.0.last().is_some_and(|(_, c)| c.is_negative()) {
            polynomial = polynomial.negated();
        }
        self.atom(Atom::Fact(condition.of(polynomial))).is(holds)
    }

    fn atom(&mut self, atom: Atom) -> Literal {
        let next = self.atoms.len();
        Literal { atom: *self.atoms.entry(atom).or_insert(next), holds: true }
    }

    /// Adds an inference, and returns its index.
    pub fn infer(&mut self, clause: Vec<Literal>, reason: Reason) -> usize {
        self.inferences.push((clause, reason));
        self.inferences.len() - 1
    }

    pub fn clause(&self, inference: usize) -> &[Literal] {
        &self.inferences[inference].0
    }

    /// Removes from an inference the literals that links refute. Each link may rest on earlier ones.
    pub fn discharge(&mut self, inference: usize, links: &[Link]) -> usize {
        let mut clause = BTreeSet::from_iter(self.clause(inference).iter().copied());
        let mut premises = vec![inference];
        for &(literal, link) in links.iter().rev() {
            if clause.remove(&!literal) {
                clause.extend(self.clause(link).iter().filter(|&&other| other != literal));
                premises.push(link);
            }
        }
        if premises.len() == 1 {
            return inference;
        }
        premises.reverse();
        self.infer(clause.into_iter().collect(), Reason::Propagation(premises))
    }

    /// The certificate, with only what an inference of the empty clause rests on.
    pub fn finish(self, last: usize) -> String {
        let mut used = BTreeSet::from([last]);
        for (index, (_, reason)) in self.inferences.iter().enumerate().rev() {
            if let (true, Reason::Propagation(premises)) = (used.contains(&index), reason) {
                used.extend(premises);
            }
        }
        let used = Vec::from_iter(used);
        let inferences = Vec::from_iter(used.iter().map(|&index| &self.inferences[index]));
        let named = inferences.iter().flat_map(|(clause, _)| clause).map(|literal| literal.atom);
        let named = BTreeSet::from_iter(named);
        let atoms = Vec::from_iter(self.atoms.iter().filter(|(_, index)| named.contains(index)));
        let places: BTreeMap<usize, usize> = atoms.iter().map(|(_, i)| **i).zip(0..).collect();

        let mut words = Words::default();
        let needs = |test: fn(&Reason) -> bool| inferences.iter().any(|(_, reason)| test(reason));
        words.word(needs(|reason| matches!(reason, Reason::Law(_, "rootSquare"))));
        words.word(needs(|reason| matches!(reason, Reason::Identity(it) if it.is_irrational())));
        self.variables.write(&mut words);
        words.list(&atoms, |words, (atom, _)| match atom {
            Atom::Fact(fact) => _ = words.word("fact").fact(fact),
            Atom::Part(path) => _ = words.word("part").numbers(&Vec::from_iter(path.iter().rev())),
        });
        let place = |variable: &usize| self.variables.place(*variable);
        words.list(&inferences, |words, (clause, reason)| {
            let number = |literal: &Literal| 2 * places[&literal.atom] + usize::from(literal.holds);
            words.numbers(&Vec::from_iter(clause.iter().map(number)));
            match reason {
                Reason::Statement => words.word("statement"),
                Reason::Connectives => words.word("connectives"),
                Reason::Reading => words.word("reading"),
                Reason::Law(v, law) => words.word("law").word(place(v)).word(law),
                Reason::RootOfSquare(v, base) => {
                    words.word("law").word(place(v)).word("rootOfSquare").scaled(base)
                }
                Reason::Congruence(v, w) => words.word("congruence").word(place(v)).word(place(w)),
                Reason::Integer(p) => words.word("integer").polynomial(p),
                Reason::Identity(lemma) => lemma.write(words.word("identity")),
                Reason::Propagation(premises) => {
                    let kept = |premise| used.partition_point(|other| other < premise);
                    words.word("propagation").numbers(&Vec::from_iter(premises.iter().map(kept)))
                }
            };
        });
        words.word(used.len() - 1);
        words.text
    }
}
