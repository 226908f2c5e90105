//! What each part of a refutation rests on, and so which of its cases it can do without.

use super::Move;
use std::collections::BTreeMap;

/// Facts by index, each with whether it is used as one that is not 0.
pub type Needs = BTreeMap<usize, bool>;

/// A move, with all those that belong to its cases.
#[derive(Clone, Default)]
pub struct Part {
    pub needs: Needs,
    /// For a split, the move at which each case starts.
    pub cases: [usize; 2],
    /// The case that does not need its own fact, if there is one. It then stands for the split.
    pub enough: Option<usize>,
    /// The move after its last.
    end: usize,
}

/// The part that starts at each move, in a refutation of so many facts.
pub fn plan(moves: &[Move], facts: usize) -> Vec<Part> {
    let (mut counts, mut waiting, mut count) = (Vec::new(), Vec::new(), facts);
    for next in moves {
        counts.push(count);
        if let Move::Split(_) = next {
            count += 1;
            waiting.push(count);
        } else {
            count = waiting.pop().unwrap_or(count);
        }
    }
    let mut parts = vec![Part::default(); moves.len()];
    for (at, next) in moves.iter().enumerate().rev() {
        parts[at] = if let Move::Close(leaf) = next {
            Part { needs: united(leaf.needs()), end: at + 1, ..Part::default() }
        } else {
            let (own, cases) = (counts[at], [at + 1, parts[at + 1].end]);
            let enough = (0..2).find(|&n| !parts[cases[n]].needs.contains_key(&own));
            let kept = (0..2).filter(|&n| enough.is_none_or(|enough| enough == n));
            let needs = kept.flat_map(|n| parts[cases[n]].needs.range(..own));
            let needs = united(needs.map(|(&k, &is_strict)| (k, is_strict)));
            Part { needs, cases, enough, end: parts[cases[1]].end }
        };
    }
    parts
}

fn united(all: impl Iterator<Item = (usize, bool)>) -> Needs {
    let mut needs = Needs::new();
    all.for_each(|(k, is_strict)| *needs.entry(k).or_default() |= is_strict);
    needs
}
