//! Sparse matrices over Q(α).

use super::field::Field;
use super::univariate;
use crate::budget::Budget;
use crate::question::{Position, Univariate};
use crate::rejection::Result;
use num_bigint::BigInt;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The memory of a row, or of an entry besides its coefficients.
const WORDS_PER_ITEM: u64 = 4;

/// A matrix of numerators over one denominator.
pub struct Matrix<'a> {
    /// For each row, the columns and numerators of its entries. No column occurs twice in a row.
    pub rows: Vec<Vec<(usize, Cow<'a, [BigInt]>)>>,
    pub columns: usize,
    /// Positive at α.
    pub denominator: Univariate,
}

impl<'a> Matrix<'a> {
    /// A matrix with no entries yet.
    pub fn zero(
        rows: usize,
        columns: usize,
        denominator: &[BigInt],
        budget: &Budget,
    ) -> Result<Self> {
        budget.keep(rows as u64 * WORDS_PER_ITEM)?;
        let denominator = univariate::copy(denominator, budget)?;
        Ok(Self { rows: vec![Vec::new(); rows], columns, denominator })
    }

    /// The symmetric matrix with this upper triangle.
    pub fn symmetric(
        size: usize,
        triangle: &'a [(Position, Univariate)],
        denominator: &[BigInt],
        budget: &Budget,
    ) -> Result<Self> {
        let mut matrix = Self::zero(size, size, denominator, budget)?;
        for (Position { row, column, .. }, p) in triangle {
            budget.keep(2 * WORDS_PER_ITEM)?;
            matrix.rows[*row].push((*column, p.into()));
            if row != column {
                matrix.rows[*column].push((*row, p.into()));
            }
        }
        Ok(matrix)
    }

    /// Sets a numerator that has not been set before.
    pub fn insert(
        &mut self,
        row: usize,
        column: usize,
        p: &[BigInt],
        budget: &Budget,
    ) -> Result<()> {
        budget.keep(WORDS_PER_ITEM)?;
        self.rows[row].push((column, univariate::copy(p, budget)?.into()));
        Ok(())
    }

    /// The transpose.
    pub fn transposed(&self, budget: &Budget) -> Result<Matrix<'static>> {
        let mut transposed =
            Matrix::zero(self.columns, self.rows.len(), &self.denominator, budget)?;
        for (i, row) in self.rows.iter().enumerate() {
            for (j, p) in row {
                transposed.insert(*j, i, p, budget)?;
            }
        }
        Ok(transposed)
    }

    /// `self · other`, with degrees below that of `q`.
    pub fn times(&self, other: &Matrix, field: &Field) -> Result<Matrix<'static>> {
        let budget = field.budget();
        let denominator = univariate::product(&self.denominator, &other.denominator, budget)?;
        let mut product = Matrix::zero(self.rows.len(), other.columns, &denominator, budget)?;
        for (row, result) in self.rows.iter().zip(&mut product.rows) {
            let mut sums = BTreeMap::<usize, Univariate>::new();
            for (k, a) in row {
                for (j, b) in &other.rows[*k] {
                    univariate::add_product(sums.entry(*j).or_default(), a, b, budget)?;
                }
            }
            result.extend(sums.into_iter().map(|(j, p)| (j, p.into())));
        }
        field.reduce(&mut product.polynomials())?;
        for row in &mut product.rows {
            row.retain(|(_, p)| !p.is_empty());
        }
        Ok(product)
    }

    /// The denominator and all numerators. A positive factor common to them changes no entry.
    pub fn polynomials(&mut self) -> Vec<&mut Univariate> {
        let numerators = self.rows.iter_mut().flatten().map(|(_, p)| p.to_mut());
        [&mut self.denominator].into_iter().chain(numerators).collect()
    }
}
