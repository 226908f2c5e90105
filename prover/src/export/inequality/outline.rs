//! A refutation in words: what is supposed, the cases, and the identity that ends each.

use super::identity::{Leaf, labelled};
use super::{Argument, Move, Step, formula, fresh, math};
use crate::export::join;
use crate::export::markup::Markup;
use sdpcert_kernel::proof::Fact;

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

impl Outline {
    /// The steps of an argument. Each is worked out only when it is asked for.
    pub fn steps(
        markup: Markup,
        taken: Vec<String>,
        argument: &Argument,
    ) -> impl Iterator<Item = Step> {
        let mut outline = Self {
            markup,
            unused: Box::new(fresh("f", &argument.names)),
            names: argument.names.clone(),
            taken,
            facts: Vec::new(),
            labels: Vec::new(),
            waiting: Vec::new(),
        };
        let names = &outline.names;
        let roots = argument.roots();
        let roots = roots.map(|(name, root)| {
            math(
                markup,
                format!("{} = {}", markup.variable(name), formula::expression(markup, root, names)),
            )
        });
        let with = if argument.auxiliaries.is_empty() {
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
            formulas: argument.facts.iter().map(|fact| outline.assume(fact.clone())).collect(),
        };
        let rest = argument.moves.iter().flat_map(move |next| match next {
            Move::Split(fact) => vec![outline.split(fact)],
            Move::Close(leaf) => {
                [outline.close(leaf)].into_iter().chain(outline.resume()).collect()
            }
        });
        [first].into_iter().chain(rest)
    }

    /// Adds a fact to the case, and states it.
    fn assume(&mut self, fact: Fact) -> String {
        let (label, text) = labelled(self.markup, &self.names, &fact, &mut self.unused);
        self.labels.push(label);
        self.facts.push(fact);
        text
    }

    fn split(&mut self, fact: &Fact) -> Step {
        let depth = self.waiting.len();
        self.waiting.push((self.facts.len(), fact.clone().negated()));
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

    fn close(&self, leaf: &Leaf) -> Step {
        let (why, formulas) =
            leaf.written(self.markup, (&self.facts, &self.labels), &self.names, &self.taken);
        Step { depth: self.waiting.len(), text: format!("That cannot be, {why}"), formulas }
    }
}
