//! Sparse Gaussian elimination modulo a prime, steered by doubles.
//!
//! Every entry is carried twice. Its residue says whether it is zero, so ranks are exact. Its
//! double says how large it is, so the pivots have nearly the greatest volume.

use super::{Prime, doubles};
use crate::budget::{Budget, OutOfTime};
use polycore::sample::Rng;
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
    ///
    /// A column that one row has to itself, such as a slack variable's, causes no fill. It is that
    /// row's pivot unless it is more than `leeway` bits smaller than a pivot should be.
    pub fn new(
        rows: &[Vec<Entry>],
        width: usize,
        reserved: usize,
        leeway: u64,
        prime: Prime,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let mut uses = vec![0usize; width];
        rows.iter().flatten().for_each(|entry| uses[entry.column] += 1);
        let least = doubles::scale(THRESHOLD, -(leeway as i64));
        let singleton = |row: &Vec<Entry>| {
            let entry = row[choose(row, &uses, reserved, least)?];
            (uses[entry.column] == 1 && entry.column < reserved).then_some(entry.column)
        };
        let singletons: Vec<Option<usize>> = rows.iter().map(singleton).collect();
        let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
        order.sort_by_key(|&row| (singletons[row].is_none(), rows[row].len()));

        let mut done = Self { prime, pivots: Vec::new() };
        let mut work = Workspace::new(width);
        // A row that is orthogonal to a random solution of the earlier ones depends on them.
        // That solution is renewed whenever dependent rows have cost as much as it does.
        let (mut probe, mut wasted, mut price) = (None::<Vec<u64>>, 0, width);
        for row in order {
            budget.check()?;
            rows[row].iter().for_each(|entry| uses[entry.column] -= 1);
            if probe.as_ref().is_some_and(|probe| prime.dot(pairs(&rows[row], probe)) == 0) {
                continue;
            }
            let (multipliers, mut rest) = work.reduce(&rows[row], &done);
            let own = singletons[row].and_then(|j| rest.iter().position(|entry| entry.column == j));
            let Some(chosen) = own.or_else(|| choose(&rest, &uses, reserved, THRESHOLD)) else {
                wasted +=
                    multipliers.iter().map(|&(k, _)| done.pivots[k].rest.len()).sum::<usize>();
                if wasted > price {
                    (probe, wasted) = (Some(done.random_solution(width)), 0);
                }
                continue;
            };
            price += rest.len();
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

    /// Solves `A x = b` modulo the prime, for a nonsingular `A`.
    pub fn solve(&self, b: &[u64]) -> Vec<u64> {
        let prime = self.prime;
        let mut reduced: Vec<u64> = Vec::with_capacity(b.len());
        for pivot in &self.pivots {
            let known =
                prime.dot(pivot.multipliers.iter().map(|&(k, factor)| (factor, reduced[k])));
            reduced.push(prime.mul(prime.sub(b[pivot.row], known), pivot.inverse));
        }
        self.substitute(vec![0; b.len()], &reduced)
    }

    fn random_solution(&self, width: usize) -> Vec<u64> {
        let mut random = Rng::new(self.pivots.len() as u64);
        let x = (0..width).map(|_| random.nonzero(self.prime.0)).collect();
        self.substitute(x, &vec![0; self.pivots.len()])
    }

    /// Sets the pivots' unknowns so that the reduced rows have these values.
    fn substitute(&self, mut x: Vec<u64>, values: &[u64]) -> Vec<u64> {
        for (pivot, &value) in self.pivots.iter().zip(values).rev() {
            x[pivot.column] = self.prime.sub(value, self.prime.dot(pairs(&pivot.rest, &x)));
        }
        x
    }
}

/// The factors in the product of a row with a vector.
fn pairs(row: &[Entry], x: &[u64]) -> impl Iterator<Item = (u64, u64)> {
    row.iter().map(|entry| (entry.residue, x[entry.column]))
}

/// Among the entries of at least this share of the largest, the one whose column the fewest remaining rows use.
fn choose(row: &[Entry], uses: &[usize], reserved: usize, share: f64) -> Option<usize> {
    let open = || row.iter().enumerate().filter(|(_, entry)| entry.column < reserved);
    let largest = open().map(|(_, entry)| entry.size.abs()).fold(0.0, f64::max);
    let large =
        open().filter(|(_, entry)| entry.size.is_nan() || entry.size.abs() >= share * largest);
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
