//! Sums and products of values, where their sizes fit.

use super::matrix::{Matrix, Value, unsized_identity};
use super::scalar::Arithmetic;
use crate::malformed;
use crate::parse::{Cause, limits};

impl Arithmetic {
    /// The sum. The scalar 0 fits any size, and `I` any square.
    pub fn sum(&mut self, left: Value, right: Value) -> Result<Value, Cause> {
        use Value::{Identity, Matrix as Full, Scalar};
        let work = &mut self.expander;
        let (mut sum, term) = match (left, right) {
            (Scalar(mut a), Scalar(b)) => return work.add(&mut a, b).map(|()| Scalar(a)),
            (Identity(mut a), Identity(b)) => return work.add(&mut a, b).map(|()| Identity(a)),
            (Scalar(zero), other) | (other, Scalar(zero)) if zero.is_empty() => return Ok(other),
            (Full(a), Full(b)) if a.size() == b.size() => (a, b),
            (Full(a), Identity(b)) | (Identity(b), Full(a)) if a.rows == a.columns => {
                let term = Matrix::identity(a.rows, &b, work)?;
                (a, term)
            }
            (Full(a), Scalar(b)) | (Scalar(b), Full(a)) if a.size() == (1, 1) => {
                (a, Matrix::identity(1, &b, work)?)
            }
            (Scalar(_), Identity(_)) | (Identity(_), Scalar(_)) => return Err(unsized_identity()),
            (Scalar(_), other) | (other, Scalar(_)) => {
                return Err(malformed!(
                    "a scalar does not match {other} (multiply it by `I` or by `ones`)"
                ));
            }
            (a, b) => return Err(malformed!("{a} does not match {b}")),
        };
        term.entries.drain().try_for_each(|(place, entry)| sum.add(place, entry, work))?;
        Ok(Full(sum))
    }

    /// The product. With `only_diagonal`, a product of two matrices lacks its other entries.
    pub fn product(
        &mut self,
        left: Value,
        right: Value,
        only_diagonal: bool,
    ) -> Result<Value, Cause> {
        use Value::{Identity, Matrix as Full, Scalar};
        match (left, right) {
            (Scalar(factor), other) | (other, Scalar(factor)) => {
                other.map(|entry| self.multiply(&entry, &factor))
            }
            (Full(a), Full(b)) if a.columns == b.rows => {
                self.matrix_product(&a, &b, only_diagonal).map(Full)
            }
            (single, other) | (other, single) if single.is_scalar() => {
                let factor = single.into_scalar().unwrap_or_default();
                other.map(|entry| self.multiply(&entry, &factor))
            }
            (Identity(factor), other) | (other, Identity(factor)) => {
                other.map(|entry| self.multiply(&entry, &factor))
            }
            (a, b) => Err(malformed!("{a} cannot be multiplied by {b}")),
        }
    }

    /// The product entry by entry. `I` takes the size of the other factor.
    pub fn entrywise(&mut self, left: Value, right: Value) -> Result<Value, Cause> {
        use Value::{Identity, Matrix as Full};
        let (mut a, b) = match (left, right) {
            (Full(a), Full(b)) if a.size() == b.size() => (a, b),
            (Full(a), Identity(b)) | (Identity(b), Full(a)) if a.rows == a.columns => {
                let b = Matrix::identity(a.rows, &b, &mut self.expander)?;
                (a, b)
            }
            (a, b) if a.is_scalar() || b.is_scalar() => return self.product(a, b, false),
            (a, b) => return Err(malformed!("{a} does not match {b}")),
        };
        for ((row, column), left) in std::mem::take(&mut a.entries).drain() {
            let term = self.multiply_entries(&left, &b.get(row, column))?;
            a.add((row, column), term, &mut self.expander)?;
        }
        Ok(Full(a))
    }

    pub fn matrix_product(
        &mut self,
        a: &Matrix,
        b: &Matrix,
        only_diagonal: bool,
    ) -> Result<Matrix, Cause> {
        let mut product = Matrix::zeros(a.rows, b.columns)?;
        for ((row, k), left) in a.entries.range(..) {
            let (first, last) = if only_diagonal { (row, row) } else { (0, b.columns) };
            for ((_, column), right) in b.entries.range((k, first)..=(k, last)) {
                let term = self.multiply_entries(&left, &right)?;
                product.add((row, column), term, &mut self.expander)?;
            }
        }
        Ok(product)
    }

    pub fn kronecker(&mut self, a: &Matrix, b: &Matrix) -> Result<Matrix, Cause> {
        limits::matrix_entries(a.entries.len().saturating_mul(b.entries.len()))?;
        let mut product =
            Matrix::zeros(a.rows.saturating_mul(b.rows), a.columns.saturating_mul(b.columns))?;
        for ((i, j), left) in a.entries.range(..) {
            for ((k, l), right) in b.entries.range(..) {
                let term = self.multiply_entries(&left, &right)?;
                product.add((i * b.rows + k, j * b.columns + l), term, &mut self.expander)?;
            }
        }
        Ok(product)
    }
}
