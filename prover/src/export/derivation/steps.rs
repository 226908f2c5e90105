//! The inferences of a derivation, in words and as JSON.

use super::Argument;
use super::vocabulary::Vocabulary;
use crate::export::inequality::scribe::{LONGEST_UNLABELLED, Scribe, label, polynomial};
use crate::export::inequality::{Step, formula, math};
use crate::export::join;
use crate::export::markup::Markup;
use sdpcert_kernel::proof::{Fact, Inference, Literal, Reason};
use serde_json::{Value, json};

/// A derivation without its inferences that only repeat the statement's logic.
pub struct Account<'a> {
    argument: &'a Argument<'a>,
    words: Vocabulary<'a>,
    /// The indices of the other inferences. The first is shown as number 1.
    shown: Vec<usize>,
}

impl<'a> Account<'a> {
    pub fn new(markup: Markup, argument: &'a Argument) -> Self {
        let inferences = argument.derivation.inferences.iter().enumerate();
        let shown = inferences.filter(|(_, each)| each.reason != Reason::Statement).map(|(n, _)| n);
        Self { argument, words: Vocabulary::new(markup, argument), shown: shown.collect() }
    }

    /// The steps. Each is worked out only when it is asked for.
    pub fn steps(self) -> impl Iterator<Item = Step> + use<'a> {
        let formulas: Vec<_> =
            self.words.definitions().map(|(name, meaning)| format!("{name} = {meaning}")).collect();
        let with = if formulas.is_empty() { "." } else { ", and let:" };
        let text = format!("Suppose that there is a counterexample{with}");
        let first = Step { depth: 0, text, formulas };
        [first].into_iter().chain((0..self.shown.len()).map(move |number| self.step(number)))
    }

    pub fn to_json(&self) -> Value {
        let inferences = self.shown.iter().map(|&index| {
            let Inference { clause, reason } = &self.argument.derivation.inferences[index];
            let mut object = match self.argument.leaves.get(&index) {
                Some(leaf) => {
                    leaf.to_json(&self.denied(clause), &self.words.names, &self.words.names)
                }
                None => json!({ "premises": self.premises(reason) }),
            };
            object["clause"] = clause.iter().map(|&literal| self.words.literal(literal)).collect();
            object["reason"] = json!(self.reason(reason));
            object
        });
        json!({
            "definitions": Value::from_iter(self.words.definitions()),
            "inferences": inferences.collect::<Value>(),
        })
    }

    fn step(&self, number: usize) -> Step {
        let (index, markup, names) = (self.shown[number], self.words.markup, &self.words.names);
        let Inference { clause, reason } = &self.argument.derivation.inferences[index];
        let step =
            |text, formulas| Step { depth: 0, text: format!("({}) {text}", number + 1), formulas };
        let Some(leaf) = self.argument.leaves.get(&index) else {
            let (reason, ending) =
                (self.reason(reason), if clause.is_empty() { ", that cannot be." } else { ":" });
            return step(format!("By {reason}{ending}"), Vec::from_iter(self.implication(clause)));
        };
        let (facts, mut unused) =
            (self.denied(clause), (1..).map(|n| label(markup, &format!("F{n}"))));
        let is_long = |fact: &Fact| fact.polynomial.0.len() > LONGEST_UNLABELLED;
        let labels: Vec<_> =
            facts.iter().map(|fact| is_long(fact).then(|| unused.next()).flatten()).collect();
        let scribe = Scribe { markup, names, groups: &[], facts: &facts, labels: &labels };
        let notation = leaf.notation(markup, names);
        let mut formulas: Vec<_> = (0..facts.len()).map(|fact| scribe.defined(fact)).collect();
        formulas.extend(scribe.absurdity(&notation, leaf.equation(&facts)));
        let subject = if facts.len() == 1 {
            "The first line cannot hold".into()
        } else {
            format!("The first {} lines cannot all hold", facts.len())
        };
        step(
            format!(
                "{subject}, by the last identity{}",
                leaf.over(&notation).trim_end_matches(',')
            ) + ":",
            formulas,
        )
    }

    /// The facts that an identity's clause denies.
    fn denied(&self, clause: &[Literal]) -> Vec<Fact> {
        clause.iter().filter_map(|&literal| self.words.fact(!literal)).collect()
    }

    /// A clause, as its last literal's following from the negations of the others.
    fn implication(&self, clause: &[Literal]) -> Option<String> {
        let (&last, others) = clause.split_last()?;
        let words = |text| formula::words(self.words.markup, text);
        let supposed =
            join(others.iter().map(|&literal| self.words.literal(!literal)), &words(" and "));
        let conclusion = self.words.literal(last);
        Some(if others.is_empty() {
            conclusion
        } else {
            format!("{}{supposed}{}{conclusion}", words("if "), words(", then "))
        })
    }

    /// The numbers of the shown inferences that one rests on.
    fn premises(&self, reason: &Reason) -> Vec<usize> {
        let premises = match reason {
            Reason::Instance { lemma, .. } => std::slice::from_ref(lemma),
            Reason::Propagation(premises) => premises,
            _ => &[],
        };
        let numbers = premises.iter().filter_map(|index| self.shown.binary_search(index).ok());
        let mut numbers: Vec<_> = numbers.map(|number| number + 1).collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }

    /// A reason, to follow the word "by".
    fn reason(&self, reason: &Reason) -> String {
        let (markup, names) = (self.words.markup, &self.words.names);
        let name = |variable: usize| math(markup, markup.variable(&names[variable]));
        let premises = join(self.premises(reason).iter().map(|number| format!("({number})")), ", ");
        match reason {
            Reason::Statement => "the statement".into(),
            Reason::Reading(_) => "expanding".into(),
            Reason::Domain { .. } => "the domain".into(),
            Reason::Axiom { variable, index } if self.words.is_elementary(*variable) => {
                format!("Taylor's bound of degree {} for {}", index - index % 2, name(*variable))
            }
            Reason::Law(related) => {
                format!("the law of {}", join(related.iter().map(|&v| name(v)), ", "))
            }
            Reason::Axiom { variable, .. } => format!("the definition of {}", name(*variable)),
            Reason::Congruence(v, w) => format!("the definitions of {} and {}", name(*v), name(*w)),
            Reason::Integer(p) => {
                format!("the integrality of {}", math(markup, polynomial(markup, names, p, false)))
            }
            Reason::Identity(_) => "an identity".into(),
            Reason::Instance { substitution, .. } => {
                let values = substitution.iter().map(|(variable, value)| {
                    math(
                        markup,
                        format!(
                            "{} = {}",
                            markup.variable(&names[*variable]),
                            self.words.scaled(value)
                        ),
                    )
                });
                format!("{premises}, with {}", join(values, ", "))
            }
            Reason::Propagation(all)
                if all.iter().all(|index| self.shown.binary_search(index).is_ok()) =>
            {
                premises
            }
            Reason::Propagation(_) if premises.is_empty() => "the statement".into(),
            Reason::Propagation(_) => format!("{premises} and the statement"),
        }
    }
}
