//! All that a search has derived. Only what a finished proof rests on becomes an inference.

mod emit;
mod prune;

use super::poly::{Monomial, Poly};
use malachite::Rational;
use malachite::base::num::basic::traits::One;
use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Condition, Definition, Literal, Reason};
use sdpcert_kernel::question::{Elementary, Function};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// An entry of the ledger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known(usize);

/// In an [identity](Ledger::identity), the negation of what it proves.
pub const DENIAL: Known = Known(usize::MAX);

/// What an entry says.
#[derive(Clone)]
pub enum Claim {
    Fact(Poly, Condition),
    /// A part of the statement is true, or is false; or the negation of that.
    Part(Literal),
    Absurd,
}

/// A summand of an identity: `weight` times the product of the `facts`, times `factor` if one of
/// those is an equation, and otherwise times its square.
#[derive(Clone)]
pub struct Part {
    pub weight: Rational,
    pub factor: Poly,
    pub facts: Vec<Known>,
}

/// What a further variable stands for. Without a function, that is its one argument.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub function: Option<Function>,
    pub arguments: Vec<Poly>,
}

enum Why {
    Supposed,
    /// The clause of this rule denies the premises, in order, and ends with the claim if there is one.
    Rule(Reason, Vec<Known>),
    Identity(Vec<Known>, Vec<Part>),
    /// The negation of the claim was supposed, and led to the absurdity.
    Discharge {
        supposed: Known,
        absurd: Known,
    },
    /// These entries refute each other, by this inference or else by their form.
    Clash(Vec<Known>, Option<usize>),
}

/// The variables and entries of a derivation in the making.
///
/// A positive variable may be [inverted](Self::invert). Its negative powers then stand for powers
/// of one more variable, and identities need hold only once the two have cancelled.
pub struct Ledger {
    pub builder: Builder,
    entries: Vec<(Claim, Why)>,
    /// Each variable that was defined here, and whether it is a constant.
    terms: BTreeMap<usize, (Rc<Term>, bool)>,
    variables: BTreeMap<Rc<Term>, usize>,
    /// For an inverted variable `s`: the variable `r`, and that `r s - 1 = 0`.
    inverses: BTreeMap<usize, (usize, Known)>,
    /// For each such `r`, its `s`.
    inverted: BTreeMap<usize, usize>,
}

impl Part {
    /// `weight` times the product of some facts.
    pub fn product(weight: impl Into<Rational>, facts: &[Known]) -> Self {
        Self { weight: weight.into(), factor: Poly::number(1), facts: facts.into() }
    }

    /// A multiple of an equation; or a square times some inequalities.
    pub fn with(factor: Poly, facts: &[Known]) -> Self {
        Self { weight: Rational::ONE, factor, facts: facts.into() }
    }
}

impl Claim {
    pub fn negated(&self) -> Self {
        match self {
            Self::Fact(p, Condition::Positive) => Self::Fact(-p, Condition::Nonnegative),
            Self::Fact(p, Condition::Nonnegative) => Self::Fact(-p, Condition::Positive),
            Self::Fact(p, Condition::Zero) => Self::Fact(p.clone(), Condition::Nonzero),
            Self::Fact(p, Condition::Nonzero) => Self::Fact(p.clone(), Condition::Zero),
            Self::Part(literal) => Self::Part(!*literal),
            Self::Absurd => Self::Fact(Poly::default(), Condition::Nonnegative),
        }
    }
}

impl Ledger {
    /// Starts with the variables of a statement.
    pub fn new(given: usize) -> Self {
        let (entries, terms, variables, inverses, inverted) = Default::default();
        Self { builder: Builder::new(given), entries, terms, variables, inverses, inverted }
    }

    /// A new variable, even if another has this definition.
    pub fn fresh(&mut self, function: Option<Function>, arguments: Vec<Poly>) -> usize {
        let mut written = Vec::from_iter(arguments.iter().map(|p| self.lifted(p).to_scaled()));
        let variable = self.builder.define(match &function {
            Some(function) => Definition::Function(function.clone(), written),
            None => Definition::Polynomial(written.remove(0)),
        });
        let is_constant = arguments.iter().all(|p| self.is_constant(p));
        self.terms.insert(variable, (Term { function, arguments }.into(), is_constant));
        variable
    }

    /// The variable for a function of some arguments.
    pub fn define(&mut self, function: Function, arguments: Vec<Poly>) -> usize {
        let term = Term { function: Some(function), arguments };
        if let Some(&variable) = self.variables.get(&term) {
            return variable;
        }
        let variable = self.fresh(term.function, term.arguments);
        self.variables.insert(self.terms[&variable].0.clone(), variable);
        variable
    }

    /// The variable for `f(p)`.
    pub fn apply(&mut self, f: Elementary, p: &Poly) -> usize {
        self.define(Function::Elementary(f), vec![p.clone()])
    }

    pub fn pi(&mut self) -> usize {
        self.define(Function::Pi, Vec::new())
    }

    /// A new variable `v` for a polynomial, and that `v - p = 0`.
    pub fn name(&mut self, p: &Poly) -> (usize, Known) {
        let variable = self.fresh(None, vec![p.clone()]);
        (variable, self.definition(variable, &Poly::variable(variable) - p, &[]))
    }

    /// The equation that defines a variable, given that it is defined.
    pub fn definition(&mut self, variable: usize, zero: Poly, domain: &[Known]) -> Known {
        self.rule(Claim::Fact(zero, Condition::Zero), Reason::Axiom { variable, index: 0 }, domain)
    }

    /// Allows negative powers of a variable, given that it is positive.
    pub fn invert(&mut self, variable: usize, is_positive: Known) {
        let s = Poly::variable(variable);
        let inverse = self.fresh(Some(Function::Reciprocal), vec![s.clone()]);
        let is_nonzero = self.nonzero(&s, is_positive);
        let product = &Poly::variable(inverse) * &s;
        let equation = self.definition(inverse, &product - &Poly::number(1), &[is_nonzero]);
        self.inverses.insert(variable, (inverse, equation));
        self.inverted.insert(inverse, variable);
    }

    pub fn is_invertible(&self, monomial: &Monomial) -> bool {
        monomial.0.iter().all(|power| self.inverses.contains_key(&power.0))
    }

    pub fn term(&self, variable: usize) -> Option<Rc<Term>> {
        self.terms.get(&variable).map(|entry| entry.0.clone())
    }

    pub fn is_constant(&self, p: &Poly) -> bool {
        p.variables().all(|variable| self.terms.get(&variable).is_some_and(|entry| entry.1))
    }

    /// The variables of some polynomials, and all that those rest on.
    pub fn closure(&self, all: impl IntoIterator<Item = Poly>) -> BTreeSet<usize> {
        let mut pending =
            Vec::from_iter(all.into_iter().flat_map(|p| Vec::from_iter(p.variables())));
        let mut found = BTreeSet::new();
        while let Some(v) = pending.pop() {
            if let Some((term, _)) = self.terms.get(&v).filter(|_| !found.contains(&v)) {
                pending.extend(term.arguments.iter().flat_map(Poly::variables));
            }
            found.insert(v);
        }
        found
    }

    /// The value of `v` at which the polynomial of a fact vanishes, if that is linear in it.
    pub fn solved(&self, v: usize, known: Known) -> Option<Poly> {
        let (slope, rest) = self.poly(known).linear_in(v)?;
        Some(rest.scaled(&(Rational::from(-1) / slope)))
    }

    /// Whether the proof of an entry has an earlier one in it.
    pub fn rests_on(&self, known: Known, earlier: Known) -> bool {
        let (mut pending, mut seen) = (vec![known], BTreeSet::new());
        while let Some(next) = pending.pop() {
            if next <= earlier || next == DENIAL || !seen.insert(next) {
                seen.insert(next);
                continue;
            }
            match &self.entries[next.0].1 {
                Why::Supposed => {}
                Why::Rule(_, premises) | Why::Clash(premises, _) => pending.extend(premises),
                Why::Identity(strict, parts) => {
                    pending.extend(parts.iter().flat_map(|part| &part.facts).chain(strict))
                }
                Why::Discharge { absurd, .. } => pending.push(*absurd),
            }
        }
        seen.contains(&earlier)
    }

    pub fn claim(&self, known: Known) -> &Claim {
        &self.entries[known.0].0
    }

    /// The polynomial of an entry that is a fact, with negative powers for inverses.
    pub fn poly(&self, known: Known) -> Poly {
        match self.claim(known) {
            Claim::Fact(p, _) => self.laurent(p),
            _ => Poly::default(),
        }
    }

    pub fn condition(&self, known: Known) -> Option<Condition> {
        if let Claim::Fact(_, condition) = self.claim(known) { Some(*condition) } else { None }
    }

    /// A polynomial with negative powers in the place of inverses.
    pub fn laurent(&self, p: &Poly) -> Poly {
        if !p.variables().any(|variable| self.inverted.contains_key(&variable)) {
            return p.clone();
        }
        let factor = |m: Monomial, &(v, k): &(usize, i32)| match self.inverted.get(&v) {
            Some(&s) => m.shifted(s, -k),
            None => m.shifted(v, k),
        };
        p.mapped(|m| m.0.iter().fold(Monomial::default(), factor))
    }

    /// A polynomial with inverses in the place of negative powers.
    fn lifted(&self, p: &Poly) -> Poly {
        if p.0.keys().all(|m| m.0.iter().all(|power| power.1 > 0)) {
            return p.clone();
        }
        let factor = |m: Monomial, &(v, k): &(usize, i32)| match self.inverses.get(&v) {
            Some(&(inverse, _)) if k < 0 => m.shifted(inverse, -k),
            _ => m.shifted(v, k),
        };
        p.mapped(|m| m.0.iter().fold(Monomial::default(), factor))
    }

    fn enter(&mut self, claim: Claim, why: Why) -> Known {
        self.entries.push((claim, why));
        Known(self.entries.len() - 1)
    }

    pub fn suppose(&mut self, claim: Claim) -> Known {
        self.enter(claim, Why::Supposed)
    }

    /// What follows by a rule whose clause denies these premises, and ends with the claim.
    pub fn rule(&mut self, claim: Claim, reason: Reason, premises: &[Known]) -> Known {
        self.enter(claim, Why::Rule(reason, premises.into()))
    }

    /// A fact, since the product of the `strict` ones and the parts add up to zero.
    pub fn identity(
        &mut self,
        p: Poly,
        is: Condition,
        strict: &[Known],
        parts: Vec<Part>,
    ) -> Known {
        self.enter(Claim::Fact(p, is), Why::Identity(strict.into(), parts))
    }

    /// The absurdity of some entries: two opposite ones, or those that an inference denies.
    pub fn clash(&mut self, entries: &[Known], inference: Option<usize>) -> Known {
        self.enter(Claim::Absurd, Why::Clash(entries.into(), inference))
    }

    /// The negation of a supposition that has led to an absurdity.
    pub fn discharge(&mut self, supposed: Known, absurd: Known) -> Known {
        self.enter(self.claim(supposed).negated(), Why::Discharge { supposed, absurd })
    }

    /// `p != 0`, given that `p` or `-p` is positive.
    pub fn nonzero(&mut self, p: &Poly, is_positive: Known) -> Known {
        let sign = if self.poly(is_positive) == self.laurent(p) { -1 } else { 1 };
        let parts = vec![Part::with(Poly::number(sign), &[DENIAL])];
        self.identity(p.clone(), Condition::Nonzero, &[is_positive], parts)
    }

    /// `p = 0`, given that `p` and `-p` are nonnegative.
    pub fn both(&mut self, p: Poly, sides: [Known; 2]) -> Known {
        self.identity(p, Condition::Zero, &[DENIAL], vec![Part::product(1, &sides)])
    }
}
