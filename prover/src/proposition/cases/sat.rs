//! Conflict-driven clause learning, in which each clause that is learnt becomes an inference.
//!
//! The caller makes the decisions, and may add clauses at any time.

use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Atom, Clause, Literal, Reason};
use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

/// How much more a conflict counts than the one before it.
const RECENCY: f64 = 1.05;
/// Activities are scaled down when they reach this, before they can overflow.
const MOST_ACTIVITY: f64 = 1e100;

/// The inference of a clause, unless that rests on a case that was only put off.
pub type Proof = Option<usize>;

#[derive(Default)]
pub struct Solver {
    /// The first two literals of each clause are watched.
    clauses: Vec<(Clause, Proof)>,
    waiting: VecDeque<(Clause, Proof)>,
    atoms: Vec<State>,
    trail: Vec<Literal>,
    /// Where each decision stands in the trail.
    decisions: Vec<usize>,
    propagated: usize,
    bump: f64,
}

#[derive(Clone, Default)]
struct State {
    value: Option<bool>,
    level: usize,
    reason: usize,
    /// At level 0, the proof of its value.
    unit: Proof,
    activity: f64,
    /// The clauses that watch its negative and its positive literal.
    watchers: [Vec<usize>; 2],
}

fn place(literal: Literal) -> usize {
    match literal.atom {
        Atom::Fact(n) => 3 * n,
        Atom::True(n) => 3 * n + 1,
        Atom::False(n) => 3 * n + 2,
    }
}

impl Solver {
    /// Adds the clause of an inference.
    pub fn add(&mut self, inference: usize, builder: &Builder) {
        self.waiting.push_back((builder.inference(inference).clause.clone(), Some(inference)));
    }

    /// Excludes a case without a proof, until the search is [resumed](Self::resume).
    pub fn put_off(&mut self, case: impl IntoIterator<Item = Literal>) {
        self.waiting.push_back((case.into_iter().map(|literal| !literal).collect(), None));
    }

    /// Starts again with the clauses that are proved.
    pub fn resume(&mut self) {
        let Self { clauses, waiting, atoms, bump, .. } = std::mem::take(self);
        self.waiting =
            clauses.into_iter().chain(waiting).filter(|(_, proof)| proof.is_some()).collect();
        self.atoms =
            atoms.iter().map(|old| State { activity: old.activity, ..State::default() }).collect();
        self.bump = bump;
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.atoms.get(place(literal))?.value.map(|value| value == literal.holds)
    }

    /// How much a literal's atom has had to do with recent conflicts.
    pub fn activity(&self, literal: Literal) -> f64 {
        self.atoms.get(place(literal)).map_or(0.0, |state| state.activity)
    }

    /// The literals that hold.
    pub fn trail(&self) -> &[Literal] {
        &self.trail
    }

    /// Those that hold without any decision.
    pub fn given(&self) -> &[Literal] {
        &self.trail[..self.decisions.first().copied().unwrap_or(self.trail.len())]
    }

    /// Supposes a literal of some clause, which has no value yet.
    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal, 0, None);
    }

    /// Propagates and learns until no clause is false or has one literal left; or else returns the
    /// proof of the empty clause.
    pub fn settle(&mut self, builder: &mut Builder) -> Option<Proof> {
        loop {
            let conflict = match self.propagate(builder) {
                None => {
                    let (clause, proof) = self.waiting.pop_front()?;
                    self.attach(clause, proof, builder)
                }
                conflict => conflict,
            };
            let Some(conflict) = conflict else { continue };
            let learnt = self.analyse(conflict, builder);
            if learnt.0.is_empty() {
                return Some(learnt.1);
            }
            self.backtrack(self.decisions.len() - 1);
            self.waiting.push_front(learnt);
        }
    }

    /// Stores a clause, at the level where it has two literals that are not false, or propagates.
    /// Returns it if it is false there.
    fn attach(&mut self, mut clause: Clause, proof: Proof, builder: &mut Builder) -> Option<usize> {
        clause.sort_unstable();
        clause.dedup();
        let needed = clause.iter().map(|&literal| place(literal) + 1).max().unwrap_or(0);
        self.atoms.resize(needed.max(self.atoms.len()), State::default());
        let falsified = |literal| {
            (self.value(literal) == Some(false)).then(|| self.atoms[place(literal)].level)
        };
        clause.sort_by_key(|&literal| Reverse(falsified(literal).unwrap_or(usize::MAX)));
        let level = clause.get(1).map_or(Some(0), |&second| falsified(second));
        let (index, first) = (self.clauses.len(), clause.first().copied());
        if let [a, b, ..] = clause[..] {
            [a, b].into_iter().for_each(|literal| self.watchers(literal).push(index));
        }
        self.clauses.push((clause, proof));
        self.backtrack(level?);
        match first.map(|first| (first, self.value(first))) {
            None | Some((_, Some(false))) => return Some(index),
            Some((first, None)) => self.imply(first, index, builder),
            Some((_, Some(true))) => {}
        }
        None
    }

    fn watchers(&mut self, literal: Literal) -> &mut Vec<usize> {
        &mut self.atoms[place(literal)].watchers[usize::from(literal.holds)]
    }

    fn imply(&mut self, literal: Literal, reason: usize, builder: &mut Builder) {
        let others = self.clauses[reason].0.iter().filter(|&&other| other != literal);
        let units = others.map(|&other| self.atoms[place(other)].unit);
        let unit = self
            .decisions
            .is_empty()
            .then(|| propagation(&[literal], units.chain([self.clauses[reason].1]), builder));
        self.assign(literal, reason, unit.flatten());
    }

    fn assign(&mut self, literal: Literal, reason: usize, unit: Proof) {
        let state = &mut self.atoms[place(literal)];
        (state.value, state.level) = (Some(literal.holds), self.decisions.len());
        (state.reason, state.unit) = (reason, unit);
        self.trail.push(literal);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        self.trail.drain(length..).for_each(|literal| self.atoms[place(literal)].value = None);
        self.decisions.truncate(level);
        self.propagated = self.propagated.min(length);
    }

    /// Returns a clause that has become false.
    fn propagate(&mut self, builder: &mut Builder) -> Option<usize> {
        let mut conflict = None;
        while let Some(&literal) = self.trail.get(self.propagated).filter(|_| conflict.is_none()) {
            self.propagated += 1;
            for index in std::mem::take(self.watchers(!literal)) {
                if self.clauses[index].0[0] == !literal {
                    self.clauses[index].0.swap(0, 1);
                }
                let clause = &self.clauses[index].0;
                let (other, is_open) =
                    (clause[0], |&k: &usize| self.value(clause[k]) != Some(false));
                match ((2..clause.len()).find(is_open), self.value(other)) {
                    (_, Some(true)) => {}
                    (Some(k), _) => self.clauses[index].0.swap(1, k),
                    (None, None) => self.imply(other, index, builder),
                    (None, Some(false)) => conflict = conflict.or(Some(index)),
                }
                self.watchers(self.clauses[index].0[1]).push(index);
            }
        }
        conflict
    }

    /// The clause of the first unique implication point, which is empty at level 0.
    fn analyse(&mut self, conflict: usize, builder: &mut Builder) -> (Clause, Proof) {
        self.bump = (self.bump * RECENCY).max(1.0);
        if self.bump > MOST_ACTIVITY {
            self.atoms.iter_mut().for_each(|state| state.activity /= MOST_ACTIVITY);
            self.bump /= MOST_ACTIVITY;
        }
        let (mut learnt, mut units, mut reasons) = (Vec::new(), Vec::new(), Vec::new());
        let (mut seen, mut open, mut trail) = (BTreeSet::new(), 0, self.trail.iter().rev());
        let mut reason = conflict;
        loop {
            reasons.push(self.clauses[reason].1);
            for &literal in self.clauses[reason].0.iter().filter(|&&each| seen.insert(place(each)))
            {
                let state = &mut self.atoms[place(literal)];
                state.activity += self.bump;
                match state.level {
                    0 => units.push(state.unit),
                    level if level < self.decisions.len() => learnt.push(literal),
                    _ => open += 1,
                }
            }
            let next = trail.find(|&&literal| seen.contains(&place(literal)));
            let Some(&literal) = next.filter(|_| open > 0) else { break };
            open -= 1;
            if open == 0 {
                learnt.push(!literal);
                break;
            }
            reason = self.atoms[place(literal)].reason;
        }
        let proof =
            propagation(&learnt, units.into_iter().chain(reasons.into_iter().rev()), builder);
        (learnt, proof)
    }
}

fn propagation(
    clause: &[Literal],
    premises: impl Iterator<Item = Proof>,
    builder: &mut Builder,
) -> Proof {
    match premises.collect::<Option<Vec<_>>>()? {
        only if only.len() == 1 && builder.inference(only[0]).clause == clause => Some(only[0]),
        premises => Some(builder.infer(clause.into(), Reason::Propagation(premises))),
    }
}
