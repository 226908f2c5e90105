//! Collects the clauses of a certificate for an assistant's checker.

use super::lemma::Lemma;
use super::variables::{Operation, Variables, cancel};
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

/// The path of an operand. A conjunction or disjunction of more than two is nested to the right.
pub fn operand_path(path: &Path, formula: &Formula, operand: usize) -> Path {
    let is_last = operand + 1 == formula.operands().len() && !matches!(formula, Formula::Not(_));
    path.iter().copied().chain(vec![1; operand]).chain((!is_last).then_some(0)).collect()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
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
    /// Twice the place of its atom, and one more unless it is a negation.
    pub fn number(self) -> usize {
        2 * self.atom + usize::from(self.holds)
    }

    /// Itself if `holds`, and else its negation.
    pub fn is(self, holds: bool) -> Self {
        if holds { self } else { !self }
    }
}

pub enum Reason {
    Statement,
    Connectives,
    Reading,
    /// A law of a variable, by the name that Lean's checker has for it.
    Law(usize, &'static str),
    /// That the square of this absolute value is its radicand.
    RootOfSquare(usize, Scaled),
    Congruence(usize, usize),
    /// Taylor's bound on a variable, by the number of its axiom.
    Taylor(usize, usize),
    /// The law that relates these transcendental variables.
    Related(Vec<usize>),
    Integer(Polynomial),
    Identity(Lemma),
    Propagation(Vec<usize>),
}

/// An inference that concludes a literal from the negations of the others in its clause.
pub type Link = (Literal, usize);

/// Inferences that end with the empty clause, if the statement is supposed to be false.
pub struct Certificate {
    /// The operation of each variable, and its arguments.
    pub variables: Vec<(Operation, [Scaled; 2])>,
    pub atoms: Vec<Atom>,
    pub inferences: Vec<(Vec<Literal>, Reason)>,
}

impl Certificate {
    /// The fact that a literal states, unless it is about a part.
    pub fn fact(&self, literal: Literal) -> Option<Fact> {
        let Atom::Fact(fact) = self.atoms[literal.atom].clone() else { return None };
        Some(if literal.holds { fact } else { fact.negated() })
    }
}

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
    pub fn finish(self, last: usize) -> Certificate {
        let mut used = BTreeSet::from([last]);
        for (index, (_, reason)) in self.inferences.iter().enumerate().rev() {
            if let (true, Reason::Propagation(premises)) = (used.contains(&index), reason) {
                used.extend(premises);
            }
        }
        let kept = self.inferences.into_iter().enumerate().filter(|(n, _)| used.contains(n));
        let (used, mut inferences): (Vec<_>, Vec<_>) = kept.unzip();
        let named = inferences.iter().flat_map(|(clause, _)| clause).map(|literal| literal.atom);
        let named = BTreeSet::from_iter(named);
        let atoms = self.atoms.into_iter().filter(|(_, index)| named.contains(index));
        let (atoms, indices): (Vec<_>, Vec<_>) = atoms.unzip();
        let places: BTreeMap<usize, usize> = indices.into_iter().zip(0..).collect();
        for (clause, reason) in &mut inferences {
            clause.iter_mut().for_each(|literal| literal.atom = places[&literal.atom]);
            if let Reason::Propagation(premises) = reason {
                premises.iter_mut().for_each(|it| *it = used.partition_point(|other| other < it));
            }
        }
        Certificate { variables: self.variables.list, atoms, inferences }
    }
}
