//! Sparse Gaussian elimination modulo a prime, steered by doubles.
//!
//! Every entry is carried twice. Its residue says whether it is zero, so ranks are exact. Its
//! double says how large it is, so the pivots have nearly the greatest volume.

use super::Prime;
use crate::budget::{Budget, OutOfTime};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pivot may be this much smaller than its row's largest entry, if that keeps the rows sparse.
const THRESHOLD: f64 = 0.1;

/// An entry of a sparse row.
#[derive(Clone, Copy)]
pub struct Entry {
    pub column: usize,
    pub residue: u64,
    /// The entry's value; 0 throughout a matrix whose pivots need only be sparse.
    pub size: f64,
}

/// A row of the matrix that is independent of the earlier ones.
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    inverse: u64,
    /// The multiples of earlier reduced rows that were subtracted from it.
    multipliers: Vec<(usize, u64)>,
    /// What was left of it, without the pivot and divided by it.
    rest: Vec<Entry>,
}

/// An LU factorisation of a maximal set of independent rows.
pub struct Elimination {
    prime: Prime,
    pub pivots: Vec<Pivot>,
}

impl Elimination {
    /// Eliminates the rows, the shortest first. A column from `reserved` on becomes a pivot only
    /// for a row that has nothing else left.
    pub fn new(
        rows: &[Vec<Entry>],
        width: usize,
        reserved: usize,
        prime: Prime,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let mut uses = vec![0usize; width];
        rows.iter().flatten().for_each(|entry| uses[entry.column] += 1);
        let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
        order.sort_by_key(|&row| rows[row].len());

        let mut done = Self { prime, pivots: Vec::new() };
        let mut work = Workspace::new(width);
        for row in order {
            budget.check()?;
            rows[row].iter().for_each(|entry| uses[entry.column] -= 1);
            let (multipliers, mut rest) = work.reduce(&rows[row], &done);
            let Some(chosen) = choose(&rest, &uses, reserved) else { continue };
            let Entry { column, residue, size } = rest.swap_remove(chosen);
            let inverse = prime.inverse(residue);
            let divide = prime.times(inverse);
            for entry in &mut rest {
                entry.residue = divide(entry.residue);
                entry.size = Some(entry.size / size).filter(|size| size.is_finite()).unwrap_or(0.0);
            }
            work.pivot_of[column] = Some(done.pivots.len());
            done.pivots.push(Pivot { row, column, inverse, multipliers, rest });
        }
        Ok(done)
    }

    /// Solves `A x = b` modulo the prime, for a regular `A`.
    pub fn solve(&self, b: &[u64]) -> Vec<u64> {
        let prime = self.prime;
        let mut reduced: Vec<u64> = Vec::with_capacity(b.len());
        for pivot in &self.pivots {
            let known =
                prime.dot(pivot.multipliers.iter().map(|&(k, factor)| (factor, reduced[k])));
            reduced.push(prime.mul(prime.sub(b[pivot.row], known), pivot.inverse));
        }
        let mut x = vec![0; b.len()];
        for (pivot, &value) in self.pivots.iter().zip(&reduced).rev() {
            let known = prime.dot(pivot.rest.iter().map(|entry| (entry.residue, x[entry.column])));
            x[pivot.column] = prime.sub(value, known);
        }
        x
    }
}

/// Among the large entries, the one whose column the fewest remaining rows use.
fn choose(row: &[Entry], uses: &[usize], reserved: usize) -> Option<usize> {
    let open = || row.iter().enumerate().filter(|(_, entry)| entry.column < reserved);
    let largest = open().map(|(_, entry)| entry.size.abs()).fold(0.0, f64::max);
    let large =
        open().filter(|(_, entry)| entry.size.is_nan() || entry.size.abs() >= THRESHOLD * largest);
    let best = large.min_by(|(_, a), (_, b)| {
        uses[a.column].cmp(&uses[b.column]).then(b.size.abs().total_cmp(&a.size.abs()))
    });
    best.map(|(index, _)| index).or((!row.is_empty()).then_some(0))
}

/// One row in dense form.
struct Workspace {
    values: Vec<(u64, f64)>,
    seen: Vec<bool>,
    pivot_of: Vec<Option<usize>>,
    /// The pivots that the row has met and that are still to be applied.
    pending: BinaryHeap<Reverse<usize>>,
    /// The other columns that it has met.
    others: Vec<usize>,
}

impl Workspace {
    fn new(width: usize) -> Self {
        Self {
            values: vec![(0, 0.0); width],
            seen: vec![false; width],
            pivot_of: vec![None; width],
            pending: BinaryHeap::new(),
            others: Vec::new(),
        }
    }

    /// Clears the pivot columns of a row. Returns the multipliers and what is left.
    fn reduce(&mut self, row: &[Entry], done: &Elimination) -> (Vec<(usize, u64)>, Vec<Entry>) {
        let mut multipliers = Vec::new();
        self.add(row, 1, 1.0, done.prime);
        while let Some(Reverse(k)) = self.pending.pop() {
            if let Some(entry) = self.take(done.pivots[k].column) {
                multipliers.push((k, entry.residue));
                self.add(
                    &done.pivots[k].rest,
                    done.prime.sub(0, entry.residue),
                    -entry.size,
                    done.prime,
                );
            }
        }
        let others = std::mem::take(&mut self.others);
        (multipliers, others.into_iter().filter_map(|column| self.take(column)).collect())
    }

    fn add(&mut self, row: &[Entry], residue: u64, size: f64, prime: Prime) {
        let times = prime.times(residue);
        for entry in row {
            let value = &mut self.values[entry.column];
            *value = (prime.add(value.0, times(entry.residue)), value.1 + size * entry.size);
            if !std::mem::replace(&mut self.seen[entry.column], true) {
                match self.pivot_of[entry.column] {
                    Some(k) => self.pending.push(Reverse(k)),
                    None => self.others.push(entry.column),
                }
            }
        }
    }

    fn take(&mut self, column: usize) -> Option<Entry> {
        self.seen[column] = false;
        let (residue, size) = std::mem::take(&mut self.values[column]);
        (residue != 0).then_some(Entry { column, residue, size })
    }
}
