//! A refutation in words: the facts that it uses, the cases, and the identity that ends each.
//!
//! It leaves out the cases that are not needed or that repeat others. A case that one identity
//! closes is told as a `lemma`, and the goal is supposed to fail only once that is of use.

mod lemma;
mod opening;

use super::identity::Leaf;
use super::known::{Known, Standing};
use super::margin::Margin;
use super::orbits::{Group, groups};
use super::plan::{Needs, Part, plan};
use super::scribe::{LONGEST_UNLABELLED, Scribe, label, sign};
use super::{Argument, Move, Step, math};
use crate::export::markup::{Markup, add};
use crate::inequality::symmetries;
use num_bigint::Sign::NoSign;
use sdpcert_kernel::proof::Fact;
use std::collections::VecDeque;

/// Whether a case only repeats others is looked into for so many splits deep.
const LOOKAHEAD: usize = 12;
/// A direct proof may multiply the goal by a sum of so many terms.
const LONGEST_MULTIPLIER: usize = 6;

/// The steps of an argument. Each is worked out only when it is asked for.
pub struct Outline<'a> {
    markup: Markup,
    argument: &'a Argument,
    /// All the names of the statement, those of its unknowns too.
    taken: Vec<String>,
    parts: Vec<Part>,
    symmetries: Vec<Vec<usize>>,
    groups: Vec<Group>,
    known: Known,
    /// What remains to be told, last first.
    tasks: Vec<Task>,
    ready: VecDeque<Step>,
    /// The number of first cases that the next step is in.
    depth: usize,
    /// The number of labels `[F1]`, `[F2]` and so on that are in use.
    labelled: usize,
    /// Whether the goal has been supposed to fail.
    is_indirect: bool,
    /// Facts that are evident, and wait to be told in one sentence.
    evident: Vec<String>,
}

enum Task {
    /// The part that starts at this move.
    Refute(usize),
    /// That part has been told.
    Remember(usize),
    /// The second case of the split at this move, whose fact has this index.
    Resume(usize, usize),
}

impl<'a> Outline<'a> {
    pub fn new(markup: Markup, taken: Vec<String>, argument: &'a Argument) -> Self {
        let Argument { facts, names, auxiliaries, defining, moves, .. } = argument;
        let given = names.len() - auxiliaries.len();
        let symmetries = symmetries(facts, *defining, given, names.len());
        let (known, ready, depth, labelled, is_indirect, evident) = Default::default();
        let mut outline = Self {
            markup,
            argument,
            taken,
            parts: plan(moves, facts.len()),
            groups: groups(&symmetries, given),
            symmetries,
            known,
            tasks: vec![Task::Refute(0)],
            ready,
            depth,
            labelled,
            is_indirect,
            evident,
        };
        outline.open();
        outline
    }

    fn scribe(&self) -> Scribe<'_> {
        let (Known { facts, labels, .. }, names) = (&self.known, &self.argument.names);
        Scribe { markup: self.markup, names, groups: &self.groups, facts, labels }
    }

    fn say(&mut self, text: String, formulas: Vec<String>) {
        let depth = self.depth;
        if !self.evident.is_empty() {
            let text = format!("Term by term, {}.", std::mem::take(&mut self.evident).join(", "));
            self.ready.push_back(Step { depth, text, formulas: Vec::new() });
        }
        self.ready.push_back(Step { depth, text, formulas });
    }

    /// Adds a fact to the case, with a label if it is long, and returns its index.
    fn assume(&mut self, fact: Fact) -> usize {
        let is_long = fact.polynomial.0.len() > LONGEST_UNLABELLED;
        let index = self.known.push(fact, Standing::Told);
        self.known.labels[index] = is_long.then(|| self.new_label());
        index
    }

    fn new_label(&mut self) -> String {
        self.labelled += 1;
        label(self.markup, &format!("F{}", self.labelled))
    }

    /// The fact of one case of the split at a move.
    fn fact(&self, at: usize, case: usize) -> Option<Fact> {
        let Move::Split(fact) = &self.argument.moves[at] else { return None };
        Some(if case == 0 { fact.clone() } else { fact.clone().negated() })
    }

    /// Passes over the splits that are not needed, and returns the move after them.
    fn skip(&mut self, mut at: usize) -> usize {
        while let Some(case) = self.parts[at].enough
            && let Some(fact) = self.fact(at, case)
        {
            self.known.push(fact, Standing::Hidden);
            at = self.parts[at].cases[case];
        }
        at
    }

    /// Whether a part, or else each of its cases, repeats one that has been told.
    fn is_covered(&mut self, at: usize, lookahead: usize) -> bool {
        let count = self.known.facts.len();
        let at = self.skip(at);
        let is_covered = self.known.repeats(&self.symmetries)
            || (lookahead > 0 && (0..2).all(|case| self.is_case_covered(at, case, lookahead - 1)));
        self.known.truncate(count);
        is_covered
    }

    fn is_case_covered(&mut self, at: usize, case: usize, lookahead: usize) -> bool {
        let Some(fact) = self.fact(at, case) else { return false };
        let index = self.known.push(fact, Standing::Told);
        let is_covered = self.is_covered(self.parts[at].cases[case], lookahead);
        self.known.truncate(index);
        is_covered
    }

    /// Supposes that the goal fails, in each of these forms that has not been told.
    fn suppose(&mut self, needs: &Needs) {
        for &fact in needs.keys() {
            let Some(margin) = self.known.margin(fact) else { continue };
            let margin = margin.written(&self.scribe(), &self.argument.goal, false);
            if self.known.facts[fact].polynomial.0.len() > LONGEST_UNLABELLED {
                let name =
                    if self.is_indirect { self.new_label() } else { label(self.markup, "G") };
                self.known.labels[fact] = Some(name);
            }
            self.known.standings[fact] = Standing::Told;
            let (name, sign) = (self.scribe().name(fact), self.known.facts[fact].condition);
            let equal = if name == margin { name } else { format!("{name} = {margin}") };
            let text = if self.is_indirect { "Also" } else { "Suppose that the claim fails. Then" };
            self.say(text.into(), vec![format!("{equal} {}", self::sign(self.markup, sign))]);
            self.is_indirect = true;
        }
    }

    fn refute(&mut self, at: usize) {
        let at = self.skip(at);
        let Some(fact) = self.fact(at, 0) else { return self.close(at) };
        if let Some(rest) = self.lemma(at) {
            return self.tasks.push(Task::Refute(rest));
        }
        self.suppose(&self.parts[at].needs.clone());
        let (index, first) = (self.assume(fact), self.parts[at].cases[0]);
        self.say(format!("If {}:", math(self.markup, self.scribe().defined(index))), Vec::new());
        self.depth += 1;
        self.tasks.extend([Task::Resume(at, index), Task::Remember(first), Task::Refute(first)]);
    }

    fn resume(&mut self, at: usize, index: usize) {
        let (Some(fact), second) = (self.fact(at, 1), self.parts[at].cases[1]) else { return };
        let (first, is_signed) = (self.known.labels[index].take(), fact.condition.is_signed());
        self.known.truncate(index);
        self.depth -= 1;
        self.known.push(fact, Standing::Told);
        let stated = match first {
            Some(first) if is_signed => {
                self.known.labels[index] = Some(self.new_label());
                let sign = sign(self.markup, self.known.facts[index].condition);
                format!("{} = -{first} {sign}", self.scribe().name(index))
            }
            label => {
                self.known.labels[index] = label;
                self.scribe().cited(index)
            }
        };
        let stated = math(self.markup, stated);
        if self.is_covered(second, LOOKAHEAD) {
            return self.say(format!("If {stated}, symmetry leads to a case above."), Vec::new());
        }
        self.say(format!("So {stated}."), Vec::new());
        self.tasks.extend([Task::Remember(second), Task::Refute(second)]);
    }

    fn close(&mut self, at: usize) {
        let Move::Close(leaf) = &self.argument.moves[at] else { return };
        let goal = self.argument.facts.last().filter(|_| self.depth == 0);
        if goal.is_some_and(|it| it.polynomial.0.is_empty() && !it.condition.is_met_by(NoSign)) {
            return self.say("The difference of the sides expands to 0.".into(), Vec::new());
        }
        if self.conclude(leaf).is_some() {
            return;
        }
        self.suppose(&self.parts[at].needs.clone());
        let notation = leaf.notation(self.markup, &self.taken);
        let lines = self.scribe().absurdity(&notation, leaf.equation(&self.known.facts));
        let is_vacuous = self.depth == 0 && !self.is_indirect;
        let text = if is_vacuous { "The hypotheses cannot all hold" } else { "That cannot be" };
        self.say(format!("{text}, since{}", leaf.over(&notation)), lines);
    }

    /// Tells the last identity as a direct proof, if it gives the sign of the goal's margin outright.
    fn conclude(&mut self, leaf: &Leaf) -> Option<()> {
        let mut pending =
            leaf.needs().map(|need| need.0).filter(|&k| self.known.margin(k).is_some());
        let goal = pending.next().filter(|&k| pending.all(|other| other == k))?;
        let margin = self.known.margin(goal).filter(|margin| margin.has_only_divisors())?;
        let condition = self.known.facts[goal].clone().negated().condition;
        if self.is_indirect || self.depth > 0 || !condition.is_signed() {
            return None;
        }
        let (scribe, notation) = (self.scribe(), leaf.notation(self.markup, &self.taken));
        let equation = leaf.equation(&self.known.facts);
        let written = |margin: &Margin| margin.written(&scribe, &self.argument.goal, true);
        let (left, terms) = if let Some((factors, terms)) = equation.solved_for(goal) {
            let mut margin = margin.clone();
            factors.iter().for_each(|&k| margin.multiply(&self.known.facts[k].polynomial, 1));
            (written(&margin), terms)
        } else {
            let (multiplier, terms) = equation.gathered_for(goal)?;
            (multiplier.len() <= LONGEST_MULTIPLIER).then_some(())?;
            let factors = [add(scribe.terms(&notation, multiplier)), written(margin)];
            (self.markup.product(factors.map(|factor| self.markup.factor(factor))), terms)
        };
        let lines = scribe.lines(&notation, left, terms, condition);
        self.say(format!("The claim holds, since{}", leaf.over(&notation)), lines);
        Some(())
    }
}

impl Iterator for Outline<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        while self.ready.is_empty() {
            match self.tasks.pop()? {
                Task::Refute(at) => self.refute(at),
                Task::Remember(at) => self.known.remember(&self.parts[at].needs),
                Task::Resume(at, index) => self.resume(at, index),
            }
        }
        self.ready.pop_front()
    }
}
