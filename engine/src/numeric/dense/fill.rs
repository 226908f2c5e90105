//! The Cholesky factorisation of a sparse matrix, in the order of minimum degree.

use super::lanes::{Lanes, add_scaled};
use crate::numeric::{Matrix, Real};
use std::sync::Arc;

/// A smaller matrix is factored densely.
const LEAST_SIZE: usize = 48;
/// So is one whose factor has more than one entry in so many.
const DENSE_ADVANTAGE: usize = 10;

/// Where the factor `L` has entries.
pub struct Fill {
    /// The indices in the order of elimination, each with the earlier ones in its row of `L`.
    rows: Vec<(usize, Vec<u32>)>,
}

impl Fill {
    /// The fill of a matrix with entries at these places of one triangle, if it is sparse enough.
    pub fn new(size: usize, places: &[(u32, u32)]) -> Option<Self> {
        let mut room = size * size / DENSE_ADVANTAGE;
        if size < LEAST_SIZE || places.len() > room {
            return None;
        }
        // The neighbours of each index as a set of bits, itself among them.
        let mut graph = vec![vec![0u64; size.div_ceil(64)]; size];
        let links = places.iter().map(|&(i, j)| (i as usize, j as usize));
        for (i, j) in links.chain((0..size).map(|i| (i, i))) {
            graph[i][j / 64] |= 1 << (j % 64);
            graph[j][i / 64] |= 1 << (i % 64);
        }
        let degree = |set: &Vec<u64>| set.iter().map(|word| word.count_ones()).sum::<u32>();
        let mut degrees: Vec<u32> = graph.iter().map(degree).collect();
        let (mut earlier, mut rows) = (vec![Vec::new(); size], Vec::new());
        for _ in 0..size {
            let pivot = (0..size).min_by_key(|&i| degrees[i])?;
            room = room.checked_sub(std::mem::replace(&mut degrees[pivot], u32::MAX) as usize)?;
            let clique = std::mem::take(&mut graph[pivot]);
            for i in (0..size).filter(|&i| i != pivot && clique[i / 64] >> (i % 64) & 1 == 1) {
                graph[i].iter_mut().zip(&clique).for_each(|(own, more)| *own |= more);
                graph[i][pivot / 64] &= !(1 << (pivot % 64));
                degrees[i] = degree(&graph[i]);
                earlier[i].push(pivot as u32);
            }
            rows.push((pivot, std::mem::take(&mut earlier[pivot])));
        }
        Some(Self { rows })
    }
}

/// A positive definite matrix as `L Lᵀ`, where `L` is triangular in the fill's order.
pub struct SparseCholesky<T> {
    fill: Arc<Fill>,
    /// For each index, the entries of its row before the diagonal, and the reciprocal of that.
    rows: Vec<(Vec<T>, T)>,
}

impl<T: Real> SparseCholesky<T> {
    /// Fails unless the matrix, which must be zero outside the fill, is numerically positive definite.
    pub fn new(matrix: &Matrix<T>, fill: &Arc<Fill>) -> Option<Self> {
        let size = matrix.rows();
        let (mut rows, mut columns) = (vec![(Vec::new(), T::ZERO); size], vec![&[][..]; size]);
        let mut scattered = vec![T::ZERO; size];
        for (i, earlier) in &fill.rows {
            for j in earlier.iter().map(|&j| j as usize) {
                let (entries, inverse) = &rows[j];
                let less = |rest: T, (&k, &entry): (&u32, &T)| rest - entry * scattered[k as usize];
                scattered[j] =
                    columns[j].iter().zip(entries).fold(matrix[(*i, j)], less) * *inverse;
            }
            let take = |&j: &u32| std::mem::replace(&mut scattered[j as usize], T::ZERO);
            let entries: Vec<T> = earlier.iter().map(take).collect();
            let pivot = Some(matrix[(*i, *i)] - T::dot(&entries, &entries));
            rows[*i] = (entries, pivot.filter(|pivot| pivot.is_positive())?.inverse_sqrt());
            columns[*i] = earlier;
        }
        Some(Self { fill: Arc::clone(fill), rows })
    }

    /// Multiplies `N` vectors by `L⁻¹`.
    pub fn forward<const N: usize>(&self, x: &mut [[T; N]]) {
        for (i, earlier) in &self.fill.rows {
            let ((entries, inverse), mut rest) = (&self.rows[*i], x[*i]);
            for (&j, &entry) in earlier.iter().zip(entries) {
                add_scaled(&mut rest, -entry, &x[j as usize]);
            }
            x[*i] = rest.map(|value| value * *inverse);
        }
    }

    /// Multiplies them by `L⁻ᵀ`.
    pub fn backward<const N: usize>(&self, x: &mut [[T; N]]) {
        for (i, earlier) in self.fill.rows.iter().rev() {
            let (entries, inverse) = &self.rows[*i];
            let solved = x[*i].map(|value| value * *inverse);
            x[*i] = solved;
            for (&j, &entry) in earlier.iter().zip(entries) {
                add_scaled(&mut x[j as usize], -entry, &solved);
            }
        }
    }

    /// `other · M⁻¹`, where `M` is the matrix.
    pub fn solve_rows(&self, other: &Matrix<T>) -> Matrix<T> {
        let entries: usize = self.rows.iter().map(|row| row.0.len()).sum();
        other.map_rows(self.rows.len(), 2 * entries, &|mut rows: Vec<Lanes<T>>| {
            self.forward(&mut rows);
            self.backward(&mut rows);
            rows
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_is_solved_in_spite_of_its_fill() {
        let (side, size) = (11, 121);
        let is_edge = |i: usize, j: usize| [1, side].contains(&i.abs_diff(j));
        let entry = |i, j| if i == j { 5.0 } else { -f64::from(is_edge(i, j)) };
        let matrix = Matrix::from_fn(size, size, entry);
        let pairs = (0..size).flat_map(|i| (0..i).map(move |j| (j, i)));
        let edges: Vec<_> =
            pairs.filter(|&(i, j)| is_edge(i, j)).map(|(i, j)| (i as u32, j as u32)).collect();
        let fill = Arc::new(Fill::new(size, &edges).unwrap());

        let x = Matrix::from_fn(13, size, |i, j| ((i * j) % 5) as f64);
        let found = SparseCholesky::new(&matrix, &fill).unwrap().solve_rows(&x.times(&matrix));
        assert!(found.entries().iter().zip(x.entries()).all(|(a, b)| (a - b).abs() < 1e-12));
        assert!(SparseCholesky::new(&matrix.map(|entry| entry.min(3.0)), &fill).is_none());
    }
}
