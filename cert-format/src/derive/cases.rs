//! Turns a binary tree of cases into unit propagations.

use super::builder::Builder;
use sdpcert_kernel::proof::{Literal, Reason};
use std::collections::{BTreeMap, BTreeSet};

/// A tree that is walked with each split before its first case, and that before its second.
#[derive(Default)]
pub struct Cases {
    /// The splits above the present case, each with the refutation of its first case if that is done.
    open: Vec<(Literal, Option<Refuted>)>,
    done: Option<Refuted>,
}

/// If all that it needs holds, its premises propagate to a contradiction, from the last to the first.
struct Refuted {
    needs: BTreeSet<Literal>,
    premises: Vec<usize>,
}

impl Cases {
    /// Whether every case is closed.
    pub fn is_closed(&self) -> bool {
        self.done.is_some()
    }

    /// The number of splits above the present case.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Enters the case in which a literal holds. That in which it fails comes later.
    pub fn split(&mut self, literal: Literal) {
        self.open.push((literal, None));
    }

    /// Closes the present case by an inference whose literals are all false there, and enters the
    /// second case of the last split that still has one.
    pub fn close(&mut self, inference: usize, builder: &mut Builder) {
        let needs = builder.inference(inference).clause.iter().map(|&literal| !literal).collect();
        let mut refuted = Refuted { needs, premises: vec![inference] };
        while let Some((literal, first)) = self.open.pop() {
            let Some(first) = first else {
                self.open.push((literal, Some(refuted)));
                return;
            };
            // Only the smaller case is stated as a clause, so that a deep tree stays short.
            let mut cases = [(first, literal), (refuted, !literal)];
            cases.sort_by_key(|(case, _)| case.needs.len() + case.premises.len());
            let [(mut small, of_small), (mut large, of_large)] = cases;
            large.premises.push(small.stated(builder));
            small.needs.remove(&of_small);
            large.needs.remove(&of_large);
            large.needs.extend(small.needs);
            refuted = large;
        }
        self.done = Some(refuted);
    }

    /// If every case is closed, the inference that says what they refute. Where `known` has an
    /// implication for a literal that they need, its suppositions take that literal's place.
    pub fn finish(
        self,
        known: impl Fn(Literal) -> Option<usize>,
        builder: &mut Builder,
    ) -> Option<usize> {
        let Refuted { needs, mut premises } = self.done?;
        let sources: BTreeMap<_, _> =
            needs.iter().map(|&literal| (literal, known(literal))).collect();
        let mut needs = BTreeSet::new();
        for (literal, source) in sources {
            match source.and_then(|source| builder.inference(source).clause.split_last()) {
                Some((_, denied)) => needs.extend(denied.iter().map(|&literal| !literal)),
                None => needs.extend([literal]),
            }
            premises.extend(source);
        }
        Some(Refuted { needs, premises }.stated(builder))
    }
}

impl Refuted {
    fn stated(&self, builder: &mut Builder) -> usize {
        match self.premises[..] {
            [only] => only,
            _ => builder.infer(
                self.needs.iter().map(|&literal| !literal).collect(),
                Reason::Propagation(self.premises.iter().rev().copied().collect()),
            ),
        }
    }
}
