//! Decides claims that the simplex method cannot: by ranges, samples, boxes, descents, and then the theory.

use super::boxes;
use super::claim::{Claim, refute};
use super::descent::Descents;
use super::ranges::Ranges;
use super::sample::Sampler;
use crate::inequality::Effort;
use crate::proposition::theory::{Outcome, Supposition, Theory};
use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Condition, Literal};
use std::rc::Rc;

/// The rounds in which the ranges are narrowed at first.
const ROUNDS: usize = 8;
/// Samples get less than a turn's effort, as this power of it, since a point is mostly found early or never.
const SAMPLES: (f64, f64) = (30.0, 0.75);
/// The theory's polynomials are dense, so its first turn takes this times that power of the variables.
const SETUP: (f64, i32) = (4.0, 4);
/// With more inequalities than this, none is tried alone.
const MOST_ALONE: usize = 8;

/// One fact of a case.
#[derive(Clone)]
pub struct Item {
    pub literal: Literal,
    pub claim: Rc<Claim>,
    /// What the theory is told for it, unless a typed comparison says it too.
    pub supposition: Option<Supposition>,
}

/// The search for an outcome of some items that are linked by their variables.
pub struct Nonlinear {
    items: Vec<Item>,
    claims: Vec<Rc<Claim>>,
    begun: Option<(Ranges, Sampler)>,
    descents: Descents,
    /// The theory of each subset that may be absurd alone, and that of all the items.
    theories: Option<(Vec<Theory>, Option<Theory>)>,
    /// The greatest effort so far.
    spent: f64,
}

impl Nonlinear {
    pub fn new(items: Vec<Item>) -> Self {
        let claims = items.iter().map(|item| Rc::clone(&item.claim)).collect();
        Self {
            items,
            claims,
            begun: None,
            descents: Descents::default(),
            theories: None,
            spent: 0.0,
        }
    }

    /// The outcome, if this effort is the first to find it.
    pub fn advance(&mut self, effort: &Effort, builder: &mut Builder) -> Option<Outcome> {
        (effort.most >= 2.0 * self.spent).then(|| self.spent = effort.most)?;
        if self.begun.is_none() {
            let mut ranges = Ranges::default();
            if let Err(terms) = ranges.contract(&self.claims, ROUNDS) {
                return Some(Outcome::Refuted(refute(&terms, builder)));
            }
            let sampler = Sampler::new(&self.claims, &ranges);
            self.begun = Some((ranges, sampler));
        }
        let ((ranges, sampler), budget) = (self.begun.as_mut()?, effort.budget);
        if let Some(point) = sampler.advance(SAMPLES.0 * effort.most.powf(SAMPLES.1), budget) {
            return Some(Outcome::Point(point));
        }
        if let Some(lemma) = boxes::refutation(&self.claims, ranges, effort.most, builder, budget) {
            return Some(Outcome::Refuted(lemma));
        }
        if let Some(point) = self.descents.advance(&self.claims, effort) {
            return Some(Outcome::Point(point));
        }
        let count = boxes::variables(&self.claims).len() as f64;
        effort.allows(SETUP.0 * count.powi(SETUP.1)).then_some(())?;
        let (parts, whole) = self.theories.get_or_insert_with(|| theories(&self.items, effort));
        let share = effort.over(parts.len() as f64);
        let mut outcomes = parts.iter_mut().filter_map(|part| part.advance(&share, builder));
        let refuted = outcomes.find(|outcome| matches!(outcome, Outcome::Refuted(_)));
        refuted.or_else(|| whole.as_mut()?.advance(effort, builder))
    }
}

/// The theory of each nonlinear inequality beside the linear ones and the equations, which gives
/// short clauses and small programs; and that of all. The longest inequality is the goal.
fn theories(items: &[Item], effort: &Effort) -> (Vec<Theory>, Option<Theory>) {
    let is_hard = |item: &&Item| {
        let is_typed = matches!(item.supposition, Some(Supposition::Part { .. }));
        (is_typed || item.claim.form.degree() > 1) && item.claim.condition != Condition::Zero
    };
    let mut items = Vec::from_iter(items.iter().filter(|item| item.supposition.is_some()));
    items.sort_by_key(|item| {
        let form = &item.claim.form;
        (
            is_hard(item),
            item.claim.condition != Condition::Zero,
            item.claim.is_strict(),
            form.degree(),
            form.0.len(),
        )
    });
    let theory = |items: &[&Item]| {
        Theory::new(items.iter().flat_map(|item| item.supposition.clone()).collect(), effort.budget)
    };
    let (easy, hard) = items.split_at(items.partition_point(|item| !is_hard(item)));
    let alone = hard.iter().filter(|_| (2..=MOST_ALONE).contains(&hard.len()));
    (alone.filter_map(|item| theory(&[easy, &[item]].concat())).collect(), theory(&items))
}
