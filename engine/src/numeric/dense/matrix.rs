//! Dense matrices, stored by rows.

use crate::numeric::{DoubleDouble, Real};
use malachite::Integer;
use rayon::prelude::*;
use std::ops::{Index, IndexMut};

/// Work below this many multiplications of doubles is not worth a second thread.
const LEAST_PARALLEL_WORK: u64 = 400_000;

/// Strips of this many rows stay in the cache while they are read by columns.
const STRIP: usize = 16;
/// Shorter vectors are not worth the choice of an instruction set.
pub const LEAST_VECTOR: usize = 24;

/// Whether so many multiplications in `T` are worth sharing among threads.
pub fn worth_sharing<T: Real>(multiplications: usize) -> bool {
    multiplications as u64 * (T::PRECISION / <f64 as Real>::PRECISION).pow(2) > LEAST_PARALLEL_WORK
}

/// A dense matrix.
#[derive(Clone, Debug)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix with `entry(i, j)` in row `i` and column `j`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| entries.extend((0..columns).map(|j| entry(i, j))));
        Self { rows, columns, entries }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// All entries, row after row.
    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// One row.
    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    /// One row.
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    /// Applies a function to every entry.
    pub fn map<U>(&self, function: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix {
            rows: self.rows,
            columns: self.columns,
            entries: self.entries.iter().map(function).collect(),
        }
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[i * self.columns + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[i * self.columns + j]
    }
}

impl<T: Real> Matrix<T> {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![T::ZERO; rows * columns] }
    }

    /// A multiple of the identity.
    pub fn scalar(size: usize, value: T) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { value } else { T::ZERO })
    }

    /// Numbers in fixed point, with so many fractional bits.
    pub fn from_fixed(values: &Matrix<Integer>, bits: u64) -> Self {
        values.map(|value| T::from_dyadic(value, -(bits as i64)))
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        let mut result = Self::zeros(self.columns, self.rows);
        for first in (0..self.rows).step_by(STRIP) {
            for j in 0..self.columns {
                (first..self.rows.min(first + STRIP)).for_each(|i| result[(j, i)] = self[(i, j)]);
            }
        }
        result
    }

    /// The submatrix in these rows and columns.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])])
    }

    /// Adds `factor · other`.
    pub fn add(&mut self, factor: T, other: &Self) {
        add_multiple(&mut self.entries, factor, &other.entries);
    }

    /// The submatrix in these rows.
    pub fn select_rows(&self, rows: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * self.columns);
        rows.iter().for_each(|&i| entries.extend_from_slice(self.row(i)));
        Self { rows: rows.len(), columns: self.columns, entries }
    }

    /// Replaces a square matrix by its symmetric part.
    pub fn symmetrise(&mut self) {
        self.combine_triangles(T::midpoint);
    }

    /// Replaces both entries of each pair across the diagonal by a function of the two.
    pub fn combine_triangles(&mut self, function: impl Fn(T, T) -> T) {
        for first in (0..self.rows).step_by(STRIP) {
            let last = self.rows.min(first + STRIP);
            for j in 0..last {
                for i in first.max(j + 1)..last {
                    let value = function(self[(i, j)], self[(j, i)]);
                    (self[(i, j)], self[(j, i)]) = (value, value);
                }
            }
        }
    }

    /// `self · otherᵀ`, which is `self · other` for a symmetric `other`.
    pub fn times(&self, other: &Self) -> Self {
        self.sparse_product(other).unwrap_or_else(|| T::product(self, other))
    }

    /// `self · otherᵀ`, if `other` has so few nonzero entries that it pays to skip the rest.
    fn sparse_product(&self, other: &Self) -> Option<Self> {
        let advantage = if T::HAS_FAST_PRODUCT { 32 } else { 4 };
        if other.columns < advantage {
            return None;
        }
        let mut nonzero = Vec::new();
        for j in 0..other.rows {
            let row = other.row(j).iter().enumerate().filter(|entry| entry.1.split().0 != 0.0);
            nonzero.extend(row.map(|(k, &value)| (j, k, value)));
            if nonzero.len() * advantage > other.entries.len() {
                return None;
            }
        }
        let mut product = Self::zeros(self.rows, other.rows);
        product.fill_rows(0, self.rows * nonzero.len(), |i, row| {
            let factors = self.row(i);
            nonzero.iter().for_each(|&(j, k, value)| row[j] = row[j] + factors[k] * value);
        });
        Some(product)
    }

    /// `self · vector`.
    pub fn apply(&self, vector: &[T]) -> Vec<T> {
        (0..self.rows).map(|i| T::dot(self.row(i), vector)).collect()
    }

    /// `(L Lᵀ)⁻¹ b`, where this matrix is the lower triangular `L`.
    pub fn solve(&self, b: &[T]) -> Vec<T> {
        let inverses: Vec<T> = (0..self.rows).map(|i| self[(i, i)].inverse()).collect();
        let mut x = Vec::with_capacity(self.rows);
        for i in 0..self.rows {
            x.push((b[i] - T::dot(self.row(i), &x)) * inverses[i]);
        }
        for i in (0..self.rows).rev() {
            let value = x[i] * inverses[i];
            x[i] = value;
            add_multiple(&mut x[..i], -value, self.row(i));
        }
        x
    }

    /// `self⁻¹ · otherᵀ`, unless this matrix is not numerically positive definite.
    pub fn inverse_times(&self, other: &Self) -> Option<Self> {
        let upper = T::inverse_transpose(&T::cholesky(self)?);
        Some(upper.times(&other.times(&upper.transpose())))
    }

    /// Fills the rows from `first` on, on several threads if the work is worth it.
    fn fill_rows(&mut self, first: usize, work: usize, fill: impl Fn(usize, &mut [T]) + Sync) {
        let (entries, width) = (&mut self.entries[first * self.columns..], self.columns.max(1));
        if worth_sharing::<T>(work) {
            entries.par_chunks_mut(width).enumerate().for_each(|(i, row)| fill(first + i, row));
        } else {
            entries.chunks_mut(width).enumerate().for_each(|(i, row)| fill(first + i, row));
        }
    }

    pub(in crate::numeric) fn plain_product(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.rows, other.rows);
        product.fill_rows(0, self.entries.len() * other.rows, |i, row| {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = T::dot(self.row(i), other.row(j));
            }
        });
        product
    }

    pub(in crate::numeric) fn plain_triangular_square(&self) -> Self {
        let mut square = Self::zeros(self.rows, self.rows);
        square.fill_rows(0, self.rows.pow(3) / 6, |i, row| {
            (0..=i).for_each(|j| row[j] = T::dot(&self.row(i)[i..], &self.row(j)[i..]));
        });
        square.combine_triangles(|lower, _| lower);
        square
    }

    /// Works on panels of columns, so that the rows below a panel are independent of each other.
    pub(in crate::numeric) fn plain_cholesky(&self) -> Option<Self> {
        const PANEL: usize = 32;
        let n = self.rows;
        let mut lower = Self::zeros(n, n);
        for first in (0..n).step_by(PANEL) {
            let mut panel: Vec<(Vec<T>, T)> = Vec::new();
            let extend = |panel: &[(Vec<T>, T)], i: usize, row: &mut [T]| {
                for (j, (above, inverse)) in (first..).zip(panel) {
                    row[j] = (self[(i, j)] - T::dot(row, above)) * *inverse;
                }
            };
            for i in first..n.min(first + PANEL) {
                let row = lower.row_mut(i);
                extend(&panel, i, row);
                let pivot = Some(self[(i, i)] - T::dot(&row[..i], row))
                    .filter(|pivot| pivot.is_positive())?;
                let inverse = pivot.inverse_sqrt();
                row[i] = pivot * inverse;
                panel.push((row[..i].to_vec(), inverse));
            }
            let below = first + panel.len();
            lower.fill_rows(below, (n - below) * below * PANEL, |i, row| extend(&panel, i, row));
        }
        Some(lower)
    }

    pub(in crate::numeric) fn plain_inverse_transpose(&self) -> Self {
        let n = self.rows;
        let inverses: Vec<T> = (0..n).map(|i| self[(i, i)].inverse()).collect();
        let mut result = Self::zeros(n, n);
        result.fill_rows(0, n.pow(3) / 6, |j, row| {
            row[j] = inverses[j];
            (j + 1..n).for_each(|i| row[i] = -T::dot(&self.row(i)[j..i], &row[j..i]) * inverses[i]);
        });
        result
    }
}

/// Adds `factor · other` to a vector, over the length of the shorter one.
pub fn add_multiple<T: Real>(vector: &mut [T], factor: T, other: &[T]) {
    let update = Update(vector, factor, other);
    if T::PRECISION <= <DoubleDouble as Real>::PRECISION && other.len() >= LEAST_VECTOR {
        pulp::Arch::new().dispatch(update);
    } else {
        pulp::WithSimd::with_simd(update, pulp::Scalar::new());
    }
}

/// The loop of [`add_multiple`], compiled once for each instruction set.
struct Update<'a, T>(&'a mut [T], T, &'a [T]);

impl<T: Real> pulp::WithSimd for Update<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        for (a, &b) in self.0.iter_mut().zip(self.2) {
            *a = *a + self.1 * b;
        }
    }
}
