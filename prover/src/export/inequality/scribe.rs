//! Writes facts, and equations between their products.

use super::factors::factored;
use super::formula;
use super::orbits::{Group, collected};
use super::term::{Equation, Term, as_variable};
use crate::export::join;
use crate::export::markup::{Markup, add, grouped};
use crate::export::notation::Notation;
use num_traits::Signed;
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_format::derive::comparison_of;
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Fact};

/// A fact with more terms than this gets a label, by which the identities call it.
pub const LONGEST_UNLABELLED: usize = 3;
/// An equation with more characters than this gets a line for each term.
const LONGEST_LINE: usize = 100;
/// The same for LaTeX, which takes about so many to fill a line.
const LONGEST_SOURCE: usize = 160;
/// A multiplier with more terms than this is searched for symmetric sums.
const LONGEST_PLAIN: usize = 8;

/// The facts that terms name by index, and the words for them.
#[derive(Clone, Copy)]
pub struct Scribe<'a> {
    pub markup: Markup,
    pub names: &'a [String],
    pub groups: &'a [Group],
    pub facts: &'a [Fact],
    pub labels: &'a [Option<String>],
}

impl Scribe<'_> {
    /// The label of a fact, or else its polynomial.
    pub fn name(&self, fact: usize) -> String {
        let written = || polynomial(self.markup, self.names, &self.facts[fact].polynomial, false);
        self.labels[fact].clone().unwrap_or_else(written)
    }

    /// A fact, by its name.
    pub fn cited(&self, fact: usize) -> String {
        format!("{} {}", self.name(fact), sign(self.markup, self.facts[fact].condition))
    }

    /// A fact written out, after its label if it has one.
    pub fn defined(&self, fact: usize) -> String {
        let label = self.labels[fact].iter().map(|label| format!("{label} = "));
        label.chain([stated(self.markup, self.names, &self.facts[fact])]).collect()
    }

    /// A product of facts, in which equal ones are neighbours.
    pub fn product(&self, factors: &[usize]) -> String {
        let power = |same: &[usize]| {
            let is_atom = self.labels[same[0]].is_some()
                || as_variable(&self.facts[same[0]].polynomial).is_some();
            let name = self.name(same[0]);
            self.markup.power(&if is_atom { name } else { format!("({name})") }, same.len())
        };
        self.markup.product(factors.chunk_by(|a, b| a == b).map(power))
    }

    /// The negative of a fact's polynomial, times other facts.
    pub fn negative(&self, fact: usize, factors: &[usize]) -> String {
        if self.labels[fact].is_some() {
            return format!("-{}", self.markup.product([self.product(factors), self.name(fact)]));
        }
        let own = polynomial(self.markup, self.names, &self.facts[fact].polynomial, true);
        let own = if factors.is_empty() { own } else { format!("({own})") };
        self.markup.product([self.product(factors), own])
    }

    /// The lines of `0 > -positive = sum others >= 0`.
    pub fn absurdity(&self, notation: &Notation, equation: Equation) -> Vec<String> {
        let Equation { positive, others } = equation;
        let left = match positive.facts[..] {
            [k] if positive.coefficient == Number::ONE => self.negative(k, &[]),
            _ => format!("-{}", self.term(notation, None, &positive.gathered(self.facts))),
        };
        self.lines(notation, format!("0 > {left}"), others, Condition::Nonnegative)
    }

    /// The lines of `left = sum terms`, which meets a condition.
    pub fn lines(
        &self,
        notation: &Notation,
        left: String,
        terms: Vec<Term>,
        condition: Condition,
    ) -> Vec<String> {
        let terms = self.terms(notation, terms);
        let length = terms.iter().chain([&left]).map(String::len).sum::<usize>();
        let mut terms =
            if length <= self.markup.pick(LONGEST_LINE, LONGEST_SOURCE) || terms.is_empty() {
                vec![add(terms)]
            } else {
                terms
            };
        let margin = self.markup.pick("  ", "\\qquad {} ");
        for (n, term) in terms.iter_mut().enumerate() {
            *term = match term.strip_prefix('-') {
                _ if n == 0 => format!("{left} = {term}"),
                Some(size) => format!("{margin}- {size}"),
                None => format!("{margin}+ {term}"),
            };
        }
        if let Some(last) = terms.last_mut() {
            last.extend([" ", &sign(self.markup, condition)]);
        }
        terms
    }

    /// The terms of a sum, as few as its symmetries allow.
    pub fn terms(&self, notation: &Notation, terms: Vec<Term>) -> Vec<String> {
        let terms = factored(terms, self.facts, self.names.len());
        let terms = terms.into_iter().map(|term| term.gathered(self.facts));
        let terms = collected(terms, self.groups, self.facts);
        terms.iter().map(|(group, term)| self.term(notation, *group, term)).collect()
    }

    /// A term, or the sum of its images under a group.
    fn term(&self, notation: &Notation, group: Option<&Group>, term: &Term) -> String {
        let markup = self.markup;
        let own = match &term.polynomial {
            _ if term.lacks_polynomial() => String::new(),
            p if term.is_square => markup.power(&format!("({})", sum(notation, self.names, p)), 2),
            p if group.is_none() && p.len() > LONGEST_PLAIN => {
                grouped(self.multiplier(notation, p))
            }
            p if p.iter().all(|term| term.0.degree() == 0) => grouped(sum(notation, self.names, p)),
            p => format!("({})", sum(notation, self.names, p)),
        };
        let factors =
            [monomial(markup, self.names, &term.monomial), self.product(&term.facts), own];
        notation.multiple(&term.coefficient, self.summed(group, markup.product(factors)))
    }

    /// A polynomial, with one sum for each group.
    fn multiplier(&self, notation: &Notation, p: &[(Monomial, Number)]) -> String {
        let terms = p
            .iter()
            .map(|(m, c)| Term { monomial: m.clone(), ..Term::product(c.clone(), Vec::new()) });
        let terms = collected(terms, self.groups, &[]);
        let groups = self.groups.iter().map(Some).chain([None]);
        add(groups.filter_map(|group| {
            let is_own =
                |own: Option<&Group>| own.map(std::ptr::from_ref) == group.map(std::ptr::from_ref);
            let own = terms.iter().filter(|term| is_own(term.0));
            let own: Vec<_> =
                own.map(|(_, it)| (it.monomial.clone(), it.coefficient.clone())).collect();
            (!own.is_empty()).then(|| self.summed(group, sum(notation, self.names, &own)))
        }))
    }

    /// The sum of a formula over a group if there is one, as a statement would have it.
    fn summed(&self, group: Option<&Group>, formula: String) -> String {
        let Some(Group { is_cyclic, variables, .. }) = group else { return formula };
        let name = |&v: &usize| self.markup.variable(&self.names[v]);
        let named = variables.iter().map(|all| format!("({})", join(all.iter().map(name), ", ")));
        let (word, named) = (if *is_cyclic { "cyc" } else { "sym" }, named.collect::<String>());
        match self.markup {
            Markup::Plain => format!("sum({word}{named}, {formula})"),
            Markup::Latex if formula.starts_with('-') => {
                format!("\\sum_{{\\mathrm{{{word}}}{named}}} ({formula})")
            }
            Markup::Latex => format!("\\sum_{{\\mathrm{{{word}}}{named}}} {}", grouped(formula)),
        }
    }
}

/// A name in square brackets, which no variable has.
pub fn label(markup: Markup, name: &str) -> String {
    markup.pick(format!("[{name}]"), format!("[\\mathrm{{{name}}}]"))
}

/// A polynomial with these terms, in this order.
pub fn sum(notation: &Notation, names: &[String], terms: &[(Monomial, Number)]) -> String {
    add(terms.iter().map(|(m, c)| notation.multiple(c, monomial(notation.markup, names, m))))
}

/// A polynomial of a fact, or its negative. The highest term comes first, but for `1 - x` and its like.
pub fn polynomial(markup: Markup, names: &[String], p: &Polynomial, is_negated: bool) -> String {
    let mut terms: Vec<_> = p.0.iter().rev().collect();
    if let [(_, a), (_, b)] = terms[..]
        && a.is_negative() != is_negated
        && b.is_negative() == is_negated
    {
        terms.reverse();
    }
    markup.sum(terms.into_iter().map(|(m, c)| {
        let c = bridge::integer(c);
        ((if is_negated { -c } else { c }).into(), monomial(markup, names, m))
    }))
}

/// A fact.
pub fn stated(markup: Markup, names: &[String], fact: &Fact) -> String {
    let written = polynomial(markup, names, &fact.polynomial, false);
    format!("{written} {}", sign(markup, fact.condition))
}

/// A condition, to follow what meets it.
pub fn sign(markup: Markup, condition: Condition) -> String {
    let relation = comparison_of(&condition.of(Polynomial::default())).relation;
    format!("{} 0", formula::relation(markup, relation))
}

fn monomial(markup: Markup, names: &[String], Monomial(powers): &Monomial) -> String {
    let power = |&(v, k): &(usize, u32)| markup.power(&markup.variable(&names[v]), k as usize);
    markup.product(powers.iter().map(power))
}
