//! A refutation in words: what is supposed, the cases, and the identity that ends each.

use super::identity::{Leaf, polynomial};
use super::{Argument, formula, math};
use crate::export::join;
use crate::export::markup::Markup;
use crate::export::notation::Notation;
use num_traits::One;
use sdpcert_format::inequality::Move;
use sdpcert_format::semialgebraic::{Condition, Fact, System};
use sdpcert_format::statement::{Relation, Statement};
use std::collections::HashSet;

/// A fact with more terms than this gets a name, by which the identities call it.
const LONGEST_UNNAMED: usize = 3;

/// A sentence, and the formulas that follow it.
pub struct Step {
    /// The number of first cases that it is in.
    pub depth: usize,
    pub text: String,
    pub formulas: Vec<String>,
}

/// The present case.
pub struct Outline {
    markup: Markup,
    names: Vec<String>,
    /// All the names of the statement, those of its unknowns too.
    taken: Vec<String>,
    facts: Vec<Fact>,
    /// The name of each long fact.
    labels: Vec<Option<String>>,
    /// The names for long facts that are still free.
    unused: Box<dyn Iterator<Item = String>>,
    /// For each second case to come: how many facts it keeps, and the one that it gains.
    waiting: Vec<(usize, Fact)>,
}

/// The names of a system's variables: the statement's, and then new ones for the roots.
pub fn names(statement: &Statement, system: &System) -> Vec<String> {
    let roots = fresh("r", &statement.variables).take(system.auxiliaries.len());
    statement.variables.iter().cloned().chain(roots).collect()
}

fn fresh(letter: &'static str, taken: &[String]) -> impl Iterator<Item = String> + use<> {
    let taken: HashSet<String> = taken.iter().cloned().collect();
    (1..).map(move |k| format!("{letter}{k}")).filter(move |name| !taken.contains(name))
}

/// The relation of a fact's polynomial to 0.
pub fn relation(condition: Condition) -> Relation {
    match condition {
        Condition::Positive => Relation::Greater,
        Condition::Nonnegative => Relation::AtLeast,
        Condition::Zero => Relation::Equal,
        Condition::Nonzero => Relation::Unequal,
    }
}

impl Outline {
    /// The steps of an argument. Each is worked out only when it is asked for.
    pub fn steps(
        markup: Markup,
        statement: &Statement,
        argument: &Argument,
    ) -> impl Iterator<Item = Step> {
        let (system, names) = (&argument.system, names(statement, &argument.system));
        let mut outline = Self {
            markup,
            unused: Box::new(fresh("f", &names)),
            names,
            taken: statement.names(),
            facts: Vec::new(),
            labels: Vec::new(),
            waiting: Vec::new(),
        };
        let names = &outline.names;
        let roots = names[system.given..].iter().zip(&system.auxiliaries);
        let roots = roots.map(|(name, root)| {
            math(
                markup,
                format!("{} = {}", markup.variable(name), formula::expression(markup, root, names)),
            )
        });
        let with = if system.auxiliaries.is_empty() {
            String::new()
        } else {
            format!(", with {}", join(roots, ", "))
        };
        let text = format!(
            "Suppose that {}. Then{with}:",
            math(markup, formula::comparison(markup, &argument.supposed, names))
        );
        let first = Step {
            depth: 0,
            text,
            formulas: system.facts.iter().map(|fact| outline.assume(fact.clone())).collect(),
        };
        let mut leaves = argument.leaves.iter();
        let rest = argument.moves.iter().flat_map(move |next| match next {
            Move::Split(fact) => vec![outline.split(fact)],
            Move::Close(_) => leaves
                .next()
                .map(|leaf| outline.close(leaf))
                .into_iter()
                .chain(outline.resume())
                .collect(),
        });
        [first].into_iter().chain(rest)
    }

    /// Adds a fact to the case, and states it.
    fn assume(&mut self, fact: Fact) -> String {
        let markup = self.markup;
        let is_long = fact.polynomial.len() > LONGEST_UNNAMED;
        let label = if is_long { self.unused.next() } else { None };
        let label = label.map(|label| markup.variable(&label));
        let named = label.as_ref().map(|label| format!("{label} = ")).unwrap_or_default();
        let (p, sign) = (
            polynomial(markup, &self.names, &fact.polynomial, false),
            formula::relation(markup, relation(fact.condition)),
        );
        self.labels.push(label);
        self.facts.push(fact);
        format!("{named}{p} {sign} 0")
    }

    fn split(&mut self, fact: &Fact) -> Step {
        let depth = self.waiting.len();
        self.waiting.push((self.facts.len(), fact.negated()));
        Step {
            depth,
            text: format!("If {}:", math(self.markup, self.assume(fact.clone()))),
            formulas: Vec::new(),
        }
    }

    fn resume(&mut self) -> Option<Step> {
        let (kept, fact) = self.waiting.pop()?;
        self.facts.truncate(kept);
        self.labels.truncate(kept);
        Some(Step {
            depth: self.waiting.len(),
            text: format!("So {}.", math(self.markup, self.assume(fact))),
            formulas: Vec::new(),
        })
    }

    /// `-m = sum of the other terms`, one term to a line.
    fn close(&self, leaf: &Leaf) -> Step {
        let (markup, notation) =
            (self.markup, Notation::new(self.markup, &leaf.field, &self.taken));
        let twice =
            |&k: &usize| vec![k; if self.facts[k].condition == Condition::Nonzero { 2 } else { 1 }];
        let left = match &leaf.identity.strict.iter().flat_map(twice).collect::<Vec<_>>()[..] {
            [] => "-1".to_owned(),
            [k] if self.labels[*k].is_none() => {
                polynomial(markup, &self.names, &self.facts[*k].polynomial, true)
            }
            strict => format!("-{}", self.product(strict)),
        };
        let terms = leaf
            .terms(&self.facts)
            .map(|term| term.text(&notation, &self.names, self.product(term.facts)));
        let line = |(k, term): (usize, String)| match (k, term.strip_prefix('-')) {
            (0, _) => format!("{left} = {term}"),
            (_, Some(size)) => format!("{}- {size}", markup.pick("    ", "\\qquad {} ")),
            (_, None) => format!("{}+ {term}", markup.pick("    ", "\\qquad {} ")),
        };
        let mut formulas: Vec<String> = terms.enumerate().map(line).collect();
        formulas.extend(formulas.is_empty().then(|| format!("{left} = 0")));
        let field = match leaf.field.degree() {
            1 | 2 => String::new(),
            _ => format!(
                " over {},",
                notation.field(markup.pick::<fn(String) -> String>(|text| text, super::inline))
            ),
        };
        let text = format!(
            "That cannot be, since in this identity{field} the left side is negative and no term on the right is:"
        );
        Step { depth: self.waiting.len(), text, formulas }
    }

    /// A product of facts, each by its name or written out.
    fn product(&self, facts: &[usize]) -> String {
        let mut facts = facts.to_vec();
        facts.sort_unstable();
        let power = |same: &[usize]| {
            let base = self.labels[same[0]].clone().unwrap_or_else(|| {
                let p = &self.facts[same[0]].polynomial;
                let text = polynomial(self.markup, &self.names, p, false);
                let is_variable =
                    matches!(&p[..], [(m, c)] if c.is_one() && m.iter().sum::<u32>() == 1);
                if is_variable { text } else { format!("({text})") }
            });
            self.markup.power(&base, same.len())
        };
        self.markup.product(facts.chunk_by(|a, b| a == b).map(power))
    }
}
