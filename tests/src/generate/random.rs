//! Random integers and matrices that are the same on every machine, for ever.

/// A dense matrix of small integers.
pub(super) type Matrix = Vec<Vec<i64>>;

/// Steele, Lea and Flood's SplitMix64.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// Starts the sequence for a seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The next 64 bits.
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number from 0 to `count - 1`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }

    /// An integer from `-bound` to `bound`.
    pub fn integer(&mut self, bound: usize) -> i64 {
        self.below(2 * bound + 1) as i64 - bound as i64
    }

    /// Puts a list in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|i| items.swap(i, self.below(i + 1)));
    }

    pub(super) fn symmetric(&mut self, size: usize, bound: usize) -> Matrix {
        let lower: Matrix =
            (1..=size).map(|length| (0..length).map(|_| self.integer(bound)).collect()).collect();
        (0..size).map(|i| (0..size).map(|j| lower[i.max(j)][i.min(j)]).collect()).collect()
    }

    /// An invertible matrix with entries of size 1 to `bound`, which is at least 2.
    pub(super) fn invertible(&mut self, size: usize, bound: usize) -> Matrix {
        loop {
            let mut entry = |_| (1 + self.below(bound) as i64) * [1, -1][self.below(2)];
            let matrix: Matrix = (0..size).map(|_| (0..size).map(&mut entry).collect()).collect();
            if is_invertible_modulo_prime(matrix.clone()) {
                return matrix;
            }
        }
    }

    /// `B Bᵀ` for an invertible `B`.
    pub(super) fn positive_definite(&mut self, size: usize) -> Matrix {
        let factor = self.invertible(size, 2);
        let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(x, y)| x * y).sum();
        factor.iter().map(|a| factor.iter().map(|b| dot(a, b)).collect()).collect()
    }
}

fn is_invertible_modulo_prime(mut rows: Matrix) -> bool {
    const PRIME: i64 = (1 << 31) - 1;
    for column in 0..rows.len() {
        let Some(index) = rows.iter().position(|row| row[column] != 0) else {
            return false;
        };
        let pivot = rows.swap_remove(index);
        for row in &mut rows {
            let factor = row[column];
            for (entry, other) in row.iter_mut().zip(&pivot) {
                *entry = (*entry * pivot[column] - factor * other) % PRIME;
            }
        }
    }
    true
}
