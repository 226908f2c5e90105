//! `M = L D Lᵀ` for a sparse `M`, by supernodes. Everything is indexed by the pattern's places.

use super::pattern::Pattern;
use crate::budget::{Budget, OutOfTime};
use crate::numeric::{Matrix, Real, add_multiple};
use std::ops::Range;

/// The most columns that are eliminated together. They should stay in the cache.
const PANEL: usize = 64;
/// The most columns that one product of matrices updates.
const STRIP: usize = 128;

/// The lower triangle of a matrix; and once that is factored, `D` on the diagonal and `L` below it.
pub struct Ldl<'a, T> {
    pattern: &'a Pattern,
    values: Vec<T>,
}

impl<'a, T: Real> Ldl<'a, T> {
    /// The zero matrix.
    pub fn zero(pattern: &'a Pattern) -> Self {
        Self { pattern, values: vec![T::ZERO; pattern.entries()] }
    }

    /// A column, from the diagonal on.
    pub fn column(&self, j: usize) -> &[T] {
        &self.values[self.pattern.starts[j]..self.pattern.starts[j + 1]]
    }

    /// Adds to an entry of the pattern, in either triangle.
    pub fn add(&mut self, (i, j): (usize, usize), value: T) {
        self.add_to_column(i.min(j), &[i.max(j) as u32], T::from_f64(1.0), &[value]);
    }

    /// Adds a multiple of a vector to a column, which must have its rising rows.
    pub fn add_to_column(&mut self, j: usize, rows: &[u32], factor: T, vector: &[T]) {
        let own = self.pattern.rows(j);
        let column = &mut self.values[self.pattern.starts[j]..][..own.len()];
        let mut at = 0;
        for (k, &row) in rows.iter().enumerate() {
            if own[at] != row {
                at += if own[at + 1] == row { 1 } else { own[at..].partition_point(|&i| i < row) };
            } else if k > 0 {
                column[at] = column[at] + factor * vector[k];
                at += 1;
                continue;
            }
            // If the last row is where it would be without gaps, there are none.
            if own.get(at + rows.len() - k - 1) == rows.last() {
                return add_multiple(&mut column[at..], factor, &vector[k..rows.len()]);
            }
            column[at] = column[at] + factor * vector[k];
            at += 1;
        }
    }

    /// Factors the matrix. `accept` is given each column with its pivot, and says what to take for
    /// that, or else that there is no factor.
    pub fn factor(
        mut self,
        accept: &dyn Fn(usize, T) -> Option<T>,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        for node in &self.pattern.supernodes {
            let first = node.rows[0] as usize;
            for start in (0..node.width).step_by(PANEL) {
                let end = node.width.min(start + PANEL);
                if end - start == PANEL {
                    budget.check()?;
                }
                if self.eliminate(first + start..first + end, &node.rows[end..], accept).is_none() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(self))
    }

    /// Factors some columns of one supernode, and subtracts their product from the rows below.
    fn eliminate(
        &mut self,
        panel: Range<usize>,
        below: &[u32],
        accept: &dyn Fn(usize, T) -> Option<T>,
    ) -> Option<()> {
        let starts = &self.pattern.starts;
        let mut whole = Matrix::zeros(below.len(), panel.len());
        let mut divided = whole.clone();
        for j in panel.clone() {
            let (column, later) = self.values[starts[j]..].split_at_mut(starts[j + 1] - starts[j]);
            column[0] = accept(j, column[0])?;
            let inverse = column[0].inverse();
            for k in j + 1..panel.end {
                let target = &mut later[starts[k] - starts[j + 1]..];
                add_multiple(target, -column[k - j] * inverse, &column[k - j..]);
            }
            for (i, &entry) in column[panel.end - j..].iter().enumerate() {
                (whole[(i, j - panel.start)], divided[(i, j - panel.start)]) =
                    (entry, entry * inverse);
            }
            column[1..].iter_mut().for_each(|entry| *entry = *entry * inverse);
        }
        for start in (0..below.len()).step_by(STRIP) {
            let (end, all) = (below.len().min(start + STRIP), 0..panel.len());
            let product = T::product(
                &divided.part(start..end, all.clone()),
                &whole.part(start..below.len(), all),
            );
            for (k, i) in (start..end).enumerate() {
                self.add_to_column(
                    below[i] as usize,
                    &below[i..],
                    T::from_f64(-1.0),
                    &product.row(k)[k..],
                );
            }
        }
        Some(())
    }

    /// Multiplies by the inverse of the matrix that was factored.
    pub fn solve(&self, x: &mut [T]) {
        for j in 0..x.len() {
            let value = x[j];
            self.below(j).for_each(|(i, entry)| x[i] = x[i] - entry * value);
            x[j] = value / self.column(j)[0];
        }
        self.backward(x);
    }

    /// Multiplies by `L⁻ᵀ`.
    pub fn backward(&self, x: &mut [T]) {
        for j in (0..x.len()).rev() {
            x[j] = self.below(j).fold(x[j], |sum, (i, entry)| sum - entry * x[i]);
        }
    }

    /// The rows and the entries of a column below its diagonal.
    fn below(&self, j: usize) -> impl Iterator<Item = (usize, T)> {
        self.pattern.rows(j)[1..]
            .iter()
            .zip(&self.column(j)[1..])
            .map(|(&i, &entry)| (i as usize, entry))
    }

    /// Factors the matrix, unless it is not numerically positive definite.
    pub fn definite(self, budget: &Budget) -> Result<Option<Self>, OutOfTime> {
        self.factor(&|_, pivot| pivot.is_positive().then_some(pivot), budget)
    }
}
