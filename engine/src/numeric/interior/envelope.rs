//! The shape of a sparse Schur complement, as problems with many small blocks have.
//!
//! Two generators meet in it only if they share a block. In the reverse Cuthill-McKee order each row
//! starts near the diagonal, and the Cholesky factor has no entry before that start.

use crate::exact::Symmetric;
use std::ops::Range;

/// With fewer generators, the dense factorisation is no burden.
const LEAST_GENERATORS: usize = 200;
/// A scalar or a generator is dense if it meets more than this share of the generators or blocks.
const DENSE_SHARE: usize = 8;
/// About how many multiplications the dense kernel does in the time of one along an envelope.
const DENSE_ADVANTAGE: f64 = 10.0;

/// An order of the generators, and the envelope of the Schur complement in it.
pub struct Envelope {
    /// The row of each generator.
    pub rows: Vec<usize>,
    /// The first column of each row.
    pub starts: Vec<usize>,
    /// The entries before each row, and last of all their total.
    offsets: Vec<usize>,
    /// The blocks that are left out: scalars such as `τ`, each of which adds a dense term of rank 1.
    pub dense_scalars: Vec<usize>,
}

impl Envelope {
    /// The envelope, if factoring along it pays. Each index has its block and place, as in a layout.
    pub fn new(
        generators: &[Symmetric],
        blocks: &[Vec<usize>],
        places: &[(usize, usize)],
    ) -> Option<Self> {
        let count = generators.len();
        if count < LEAST_GENERATORS {
            return None;
        }
        let mut members = vec![Vec::new(); blocks.len()];
        for (k, generator) in generators.iter().enumerate() {
            for list in generator.places().map(|(i, _)| places[i].0) {
                if members[list].last() != Some(&k) {
                    members[list].push(k);
                }
            }
        }
        let is_dense = |&b: &usize| blocks[b].len() == 1 && DENSE_SHARE * members[b].len() > count;
        let dense_scalars: Vec<usize> = (0..blocks.len()).filter(is_dense).collect();
        dense_scalars.iter().for_each(|&b| members[b].clear());

        let mut rows = vec![0; count];
        order(&members, count).into_iter().enumerate().for_each(|(row, k)| rows[k] = row);
        let mut starts: Vec<usize> = (0..count).collect();
        for list in &members {
            let first = list.iter().map(|&k| rows[k]).min().unwrap_or(0);
            list.iter().for_each(|&k| starts[rows[k]] = starts[rows[k]].min(first));
        }
        // An entry of the factor is an inner product over the shorter of two rows.
        let (mut work, mut offsets) = (0.0, vec![0]);
        for (row, &start) in starts.iter().enumerate() {
            let length = row - start;
            let above = offsets[row] - offsets[start] - length;
            work += (length.pow(2) as f64 / 2.0).min(above as f64);
            offsets.push(offsets[row] + length + 1);
        }
        work += (count * dense_scalars.len().pow(2)) as f64 * DENSE_ADVANTAGE;
        let pays = DENSE_ADVANTAGE * work < (count as f64).powi(3) / 6.0;
        pays.then_some(Self { rows, starts, offsets, dense_scalars })
    }

    /// Where a row lies, from its start to the diagonal, among the rows laid end to end.
    pub fn span(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    /// The length of all those rows.
    pub fn length(&self) -> usize {
        self.offsets[self.rows.len()]
    }

    /// The number of entries that a factor stores.
    pub fn entries(&self) -> usize {
        self.length() + 2 * self.dense_scalars.len() * self.rows.len()
    }
}

/// The generators by breadth-first search from a far one, reversed, and then the dense ones.
fn order(members: &[Vec<usize>], count: usize) -> Vec<usize> {
    let mut blocks_of = vec![Vec::new(); count];
    for (block, list) in members.iter().enumerate() {
        list.iter().for_each(|&k| blocks_of[k].push(block));
    }
    let is_dense = |k: usize| blocks_of[k].len() > DENSE_SHARE.max(members.len() / DENSE_SHARE);
    let search = |seeds: &[usize]| {
        let mut seen: Vec<bool> = (0..count).map(is_dense).collect();
        let (mut entered, mut found, mut next) = (vec![false; members.len()], Vec::new(), 0);
        for &seed in seeds {
            found.extend((!std::mem::replace(&mut seen[seed], true)).then_some(seed));
            while let Some(&k) = found.get(next) {
                next += 1;
                for &block in &blocks_of[k] {
                    if !std::mem::replace(&mut entered[block], true) {
                        let list = members[block].iter();
                        found.extend(list.filter(|&&l| !std::mem::replace(&mut seen[l], true)));
                    }
                }
            }
        }
        found.reverse();
        found
    };
    let far = search(&(0..count).collect::<Vec<_>>());
    search(&far).into_iter().chain((0..count).filter(|&k| is_dense(k))).collect()
}
