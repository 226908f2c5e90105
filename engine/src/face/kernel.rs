//! The exact kernel of one block, from its digits.

use crate::budget::{Budget, OutOfTime};
use crate::exact::recognise::{self, InField};
use crate::exact::{Field, Number, Subspace, Vector, combine, complement, lattice};
use crate::numeric::{Digits, Matrix};
use malachite::Integer;
use rayon::prelude::*;
use std::sync::Arc;

/// Fewer bits than this are not worth a guess at an irrational number.
pub const LEAST_ALGEBRAIC_BITS: u64 = 32;
/// The most rows for which a whole kernel is sought in one lattice.
const LARGEST_LATTICE: usize = 130;

/// Rational vectors that span the kernel with these digits in echelon form.
///
/// Continued fractions need twice the bits of the common denominator. One lattice for the whole
/// kernel needs a small part of that, but costs more.
pub fn rational_kernel(
    kernel: &Digits,
    pivots: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<Vector>>, OutOfTime> {
    const MOST_LATTICE_BITS: u64 = 400;
    let (count, size) = (kernel.values.rows(), kernel.values.columns());
    if let Some(fractions) = recognise::fractions(kernel.values.entries(), kernel.bits) {
        return Ok(Some(sparse_rows(fractions.into_iter().map(Number::from).collect(), size)));
    }
    if size > LARGEST_LATTICE || kernel.bits > MOST_LATTICE_BITS {
        return Ok(None);
    }
    let basis =
        lattice::relations(&range_rows(kernel, pivots).columns(), kernel.bits, count, budget)?;
    Ok(basis.map(whole_rows))
}

/// One block of the limit that is neither zero nor definite, and whose kernel is not rational.
pub struct Block<'a> {
    pub indices: &'a [usize],
    /// Rows that span its range, in echelon form.
    range: Digits,
    /// Rows that span its kernel, or its range, each in two forms: the echelon form, and rows of the
    /// orthogonal projector. Either may need far fewer bits than the other.
    forms: Vec<(Digits, Spans)>,
}

/// What came of looking for a kernel's numbers in a field.
pub enum Expressed {
    /// Exact vectors that span the kernel.
    Vectors(Vec<Vector>),
    /// Numbers that the field lacks, each in fixed point with its fractional bits.
    Outside(Vec<(Integer, u64)>),
}

#[derive(Clone, Copy, PartialEq)]
enum Spans {
    Kernel,
    Range,
}

impl<'a> Block<'a> {
    /// The block at these indices, whose kernel has these digits in echelon form.
    pub fn new(indices: &'a [usize], kernel: Digits, pivots: &[usize]) -> Self {
        let range = range_rows(&kernel, pivots);
        let projector = if 2 * pivots.len() < indices.len() {
            range.projector().map(|digits| (digits, Spans::Range))
        } else {
            kernel.projector().map(|digits| (digits, Spans::Kernel))
        };
        let forms = [(kernel, Spans::Kernel)].into_iter().chain(projector);
        Self {
            indices,
            range,
            forms: forms.filter(|form| form.0.bits >= LEAST_ALGEBRAIC_BITS / 2).collect(),
        }
    }

    /// How many bits are known.
    pub fn bits(&self) -> u64 {
        self.range.bits
    }

    /// The digits of each form.
    pub fn forms(&self) -> impl Iterator<Item = &Digits> {
        self.forms.iter().map(|form| &form.0)
    }

    /// Vectors that span all the rational vectors of the kernel, unless the block is too large.
    pub fn rational_part(&self, budget: &Budget) -> Result<Vec<Vector>, OutOfTime> {
        if self.indices.len() > LARGEST_LATTICE {
            return Ok(Vec::new());
        }
        lattice::all_relations(&self.range.columns(), self.bits(), budget).map(whole_rows)
    }

    /// The kernel over a field; or else, for each form, the first number that is not found in it.
    pub fn express(&self, field: &Arc<Field>, budget: &Budget) -> Result<Expressed, OutOfTime> {
        let mut outside = Vec::new();
        'forms: for (digits, spans) in &self.forms {
            let Some(known) = InField::new(field, digits.bits) else { continue };
            let mut numbers = Vec::new();
            // Two at a time: most attempts fail at the first irrational number.
            for pair in digits.values.entries().chunks(2) {
                let found: Result<Vec<_>, _> =
                    pair.par_iter().map(|value| known.recognise(value, budget)).collect();
                for (value, number) in pair.iter().zip(found?) {
                    let Some(number) = number else {
                        outside.push((value.clone(), digits.bits));
                        continue 'forms;
                    };
                    numbers.push(number);
                }
            }
            let rows = sparse_rows(numbers, self.indices.len());
            return Ok(Expressed::Vectors(if *spans == Spans::Range {
                Subspace::orthogonal_to(rows, self.indices.len(), budget)?.vectors
            } else {
                rows
            }));
        }
        Ok(Expressed::Outside(outside))
    }
}

fn whole_rows(rows: Vec<Vec<Integer>>) -> Vec<Vector> {
    rows.into_iter()
        .map(|row| combine(row.into_iter().map(Number::from).enumerate().collect()))
        .collect()
}

/// `[I, -Y]`, given `[Yᵀ, I]`.
fn range_rows(kernel: &Digits, pivots: &[usize]) -> Digits {
    let size = kernel.values.columns();
    let mut values = Matrix::from_fn(pivots.len(), size, |row, j| {
        Integer::from(pivots[row] == j) << kernel.bits
    });
    for (k, j) in complement(pivots, size).into_iter().enumerate() {
        pivots.iter().enumerate().for_each(|(row, &i)| values[(row, j)] = -&kernel.values[(k, i)]);
    }
    Digits { values, bits: kernel.bits }
}

fn sparse_rows(entries: Vec<Number>, width: usize) -> Vec<Vector> {
    entries.chunks(width).map(|row| combine(row.iter().cloned().enumerate().collect())).collect()
}

/// A block's vectors in the indices of the whole matrix.
pub fn placed(rows: Vec<Vector>, indices: &[usize]) -> impl Iterator<Item = Vector> {
    rows.into_iter().map(|row| row.into_iter().map(|(i, value)| (indices[i], value)).collect())
}
