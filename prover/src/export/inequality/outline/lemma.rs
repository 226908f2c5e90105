//! Tells a split as an inference: one case is short, so the fact of the other holds.

use super::{LOOKAHEAD, Outline};
use crate::export::inequality::known::Standing;
use crate::export::inequality::margin::Margin;
use crate::export::inequality::scribe::polynomial;
use crate::export::inequality::term::Term;
use crate::export::inequality::{Move, math};

/// A fact with more terms than this is not written out where an identity gives it.
const LONGEST_EXPANDED: usize = 8;

impl Outline<'_> {
    /// If the split at a move can be told so, adds that fact and returns the move at which its case starts.
    pub(super) fn lemma(&mut self, at: usize) -> Option<usize> {
        let fact = self.fact(at, 1)?;
        let is_evident = self.known.is_evident(&fact);
        if is_evident || self.is_case_covered(at, 0, LOOKAHEAD) {
            let index = self.assume(fact);
            let stated = math(self.markup, self.scribe().defined(index));
            if is_evident {
                self.evident.push(stated);
            } else {
                self.say(format!("By symmetry with the above, {stated}."), Vec::new());
            }
            return Some(self.parts[at].cases[1]);
        }
        let count = self.known.facts.len();
        (0..2).find_map(|closed| {
            let rest = self.infer(at, closed).map(|()| self.parts[at].cases[1 - closed]);
            self.known.truncate(count + usize::from(rest.is_some()));
            rest
        })
    }

    /// Solves the identity that closes one case of a split for the polynomial of the other.
    fn infer(&mut self, at: usize, closed: usize) -> Option<()> {
        let (denied, fact) = (self.fact(at, closed)?, self.fact(at, 1 - closed)?);
        fact.condition.is_signed().then_some(())?;
        let index = self.known.push(denied, Standing::Told);
        let end = self.skip(self.parts[at].cases[closed]);
        let Move::Close(leaf) = &self.argument.moves[end] else { return None };
        let (factors, terms) = leaf.equation(&self.known.facts).solved_for(index)?;
        if let Some(margin) = self.cancelled(&factors, &terms) {
            self.known.truncate(index);
            self.known.push(fact, Standing::Pending(margin));
            return Some(());
        }
        let needs = self.parts[end].needs.clone();
        self.suppose(&needs);
        self.known.remember(&needs);
        self.known.truncate(index);
        self.assume(fact);

        let (scribe, notation) = (self.scribe(), leaf.notation(self.markup, &self.taken));
        let (fact, over) = (&self.known.facts[index], leaf.over(&notation));
        let (cited, whole) =
            (math(self.markup, scribe.cited(index)), [&factors[..], &[index]].concat());
        let is_implicit = fact.polynomial.0.len() > LONGEST_EXPANDED;
        let (text, left) = match (factors.is_empty(), is_implicit) {
            (true, true) => ("Let".into(), scribe.name(index)),
            (true, false) => {
                let label = self.known.labels[index].iter().map(|label| format!("{label} = "));
                let written = polynomial(self.markup, scribe.names, &fact.polynomial, false);
                ("We have".into(), label.chain([written]).collect())
            }
            (false, true) => (format!("We have {cited}, where"), scribe.product(&whole)),
            (false, false) => {
                let defined = math(self.markup, scribe.defined(index));
                (format!("We have {defined}, since"), scribe.product(&whole))
            }
        };
        let lines = scribe.lines(&notation, left, terms, fact.condition);
        self.say(text + &over, lines);
        Some(())
    }

    /// The margin of `sum terms / prod factors`, if that only takes factors out of a pending fact.
    fn cancelled(&self, factors: &[usize], terms: &[Term]) -> Option<Margin> {
        let [term] = terms else { return None };
        let is_pending = |k: &usize| self.known.margin(*k).is_some();
        let (pending, others): (Vec<usize>, Vec<usize>) =
            term.facts.iter().copied().partition(is_pending);
        let [goal] = pending[..] else { return None };
        if !term.is_product() || factors.iter().any(is_pending) {
            return None;
        }
        let mut margin = self.known.margin(goal)?.clone();
        margin.scale(&term.coefficient.to_rational()?);
        for (facts, exponent) in [(&others[..], 1), (factors, -1)] {
            facts.iter().for_each(|&k| margin.multiply(&self.known.facts[k].polynomial, exponent));
        }
        Some(margin)
    }
}
