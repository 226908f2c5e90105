//! The start of an outline: its roots, and the facts that it takes from the statement.

use super::Outline;
use crate::export::inequality::known::Standing;
use crate::export::inequality::scribe::{LONGEST_UNLABELLED, label};
use crate::export::inequality::{formula, math};
use crate::export::join;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::Expression;

/// A hypothesis with more terms than this is called by its number.
const LONGEST_UNNUMBERED: usize = 2;

impl Outline<'_> {
    pub(super) fn open(&mut self) {
        let (markup, argument) = (self.markup, self.argument);
        let Some((goal, given)) = argument.facts.split_last() else { return };
        for fact in given {
            self.known.push(fact.clone(), Standing::Told);
        }
        self.known.push(goal.clone(), Standing::Pending(argument.margin.clone()));
        if !argument.is_stated {
            let claim = math(markup, formula::comparison(markup, &argument.goal, &argument.names));
            self.say(format!("Claim: {claim}."), Vec::new());
        }
        let roots = argument.roots().map(|(name, root)| {
            let root = formula::expression(markup, root, &argument.names);
            math(markup, format!("{} = {root}", markup.variable(name)))
        });
        if !argument.auxiliaries.is_empty() {
            self.say(format!("Let {}.", join(roots, ", ")), Vec::new());
        }
        let needed: Vec<_> = self.parts[0].needs.range(..given.len()).map(|need| *need.0).collect();
        let lines: Vec<_> = needed.into_iter().filter_map(|fact| self.source(fact)).collect();
        if !lines.is_empty() {
            self.say("We have".into(), lines);
        }
    }

    /// Labels a fact of the statement, and says where it comes from unless that is plain to see.
    fn source(&mut self, fact: usize) -> Option<String> {
        let (markup, argument) = (self.markup, self.argument);
        let (terms, words) =
            (argument.facts[fact].polynomial.0.len(), |it| formula::words(markup, it));
        let Some(number) = fact.checked_sub(argument.defining) else {
            self.known.labels[fact] = (terms > LONGEST_UNLABELLED).then(|| self.new_label());
            if argument.facts[fact].condition == Condition::Nonnegative && terms == 1 {
                return None;
            }
            let is_divisor = argument.facts[fact].condition == Condition::Nonzero;
            let why = if is_divisor { words(", as a divisor") } else { String::new() };
            return Some(self.scribe().defined(fact) + &why);
        };
        let name = || label(markup, &format!("H{}", number + 1));
        self.known.labels[fact] = (terms > LONGEST_UNNUMBERED).then(name);
        let (hypothesis, stated) = (&argument.hypotheses[number], self.scribe().defined(fact));
        let is_division =
            |e: &Expression| matches!(e, Expression::Reciprocal(_)) && !e.is_constant();
        let divides = hypothesis.left.any(&is_division) || hypothesis.right.any(&is_division);
        let typed = formula::comparison(markup, hypothesis, &argument.names);
        let from = if stated.ends_with(&typed) { String::new() } else { words(", from ") + &typed };
        (divides || terms > LONGEST_UNNUMBERED).then(|| stated + &from)
    }
}
