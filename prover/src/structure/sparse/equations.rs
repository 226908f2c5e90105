//! The equations of a relaxation: for each monomial, the entries of the blocks that make it.

use super::Problem;
use super::pattern::Block;
use crate::structure::terms::{Terms, UNIT, times};
use malachite::Rational;
use sdpcert_kernel::polynomial::Monomial;
use std::collections::{BTreeMap, BTreeSet};

/// An entry of a block's upper triangle, and its coefficient in one equation.
pub struct Entry {
    pub block: usize,
    pub place: (usize, usize),
    pub coefficient: Rational,
    /// Whether it is in no equation of a higher monomial.
    pub leads: bool,
}

/// Blocks, and their equations. Each but the constant one has an entry that leads, so they can be
/// solved one by one, from the highest monomial down.
pub struct Equations {
    pub blocks: Vec<Block>,
    pub of: BTreeMap<Monomial, Vec<Entry>>,
}

impl Equations {
    /// Drops the rows that must be zero, or whose rounding nothing could absorb. Fails if that leaves
    /// a term of the objective unmade.
    pub fn new(problem: &Problem, mut blocks: Vec<Block>) -> Option<Self> {
        loop {
            let of = entries(problem, &blocks);
            let mut dropped = BTreeSet::new();
            for (m, entries) in of.iter().filter(|(m, _)| **m != UNIT) {
                let is_signed = |side| {
                    entries.iter().all(|e| e.place.0 == e.place.1 && (e.coefficient > 0) == side)
                };
                let is_zero =
                    !problem.objective.0.contains_key(m) && (is_signed(true) || is_signed(false));
                if is_zero || !entries.iter().any(|entry| entry.leads) {
                    dropped.extend(entries.iter().map(|entry| (entry.block, entry.place.1)));
                }
            }
            if dropped.is_empty() {
                let is_made = problem.objective.0.keys().chain([&UNIT]).all(|m| of.contains_key(m));
                return is_made.then_some(Self { blocks, of });
            }
            dropped
                .into_iter()
                .rev()
                .for_each(|(block, row)| drop(blocks[block].basis.remove(row)));
            blocks.retain(|block| !block.basis.is_empty());
            blocks.sort();
            blocks.dedup();
        }
    }
}

fn entries(problem: &Problem, blocks: &[Block]) -> BTreeMap<Monomial, Vec<Entry>> {
    let (mut equations, one) = (BTreeMap::<_, Vec<_>>::new(), Terms::constant(1));
    for (block, Block { constraint, basis }) in blocks.iter().enumerate() {
        let weight = constraint.map_or(&one, |k| &problem.constraints[k].p);
        for place in (0..basis.len()).flat_map(|i| (i..basis.len()).map(move |j| (i, j))) {
            let product = times(&basis[place.0], &basis[place.1]);
            for (rank, (m, c)) in weight.0.iter().rev().enumerate() {
                let entry = Entry { block, place, coefficient: c.clone(), leads: rank == 0 };
                equations.entry(times(m, &product)).or_default().push(entry);
            }
        }
    }
    equations
}
