//! Guesses the exact kernel of the path's limit from its digits.

use super::Stop;
use crate::budget::{Budget, OutOfTime};
use crate::exact::recognise::{self, InField};
use crate::exact::{Field, Number, Subspace, Vector, combine, lattice};
use crate::numeric::volume::complement;
use crate::numeric::{Digits, Half, Layout, Matrix, Sample};
use malachite::Integer;
use std::sync::Arc;

/// Fewer bits than this are not worth a guess at an irrational number.
const LEAST_ALGEBRAIC_BITS: u64 = 32;
/// How many numbers are tried as the generator of a new field.
const MOST_GENERATORS: usize = 8;

/// One block of the limit that is neither zero nor definite, and whose kernel is not rational.
struct Block<'a> {
    indices: &'a [usize],
    /// Rows that span its kernel, or its range, each in two forms: the echelon form, and rows of the
    /// orthogonal projector. Either may need far fewer bits than the other.
    forms: Vec<(Digits, Spans)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Spans {
    Kernel,
    Range,
}

/// What the guess is made from.
pub struct Guess<'a> {
    pub layout: &'a Layout,
    /// An earlier point and a later one. The digits in which they agree are taken to be right.
    pub samples: [&'a Sample; 2],
    pub half: Half,
    /// The rank of each block.
    pub ranks: &'a [usize],
    /// The field of the faces found so far.
    pub field: Option<&'a Arc<Field>>,
}

impl Guess<'_> {
    /// Vectors that span the kernel.
    pub fn kernel(&self, budget: &Budget) -> Result<Option<Vec<Vector>>, Stop> {
        let (mut rows, mut irrational) = (Vec::new(), Vec::new());
        for (block, (indices, &rank)) in self.layout.blocks.iter().zip(self.ranks).enumerate() {
            if rank == 0 {
                rows.extend(indices.iter().map(|&i| vec![(i, Number::ONE)]));
            } else if rank < indices.len() {
                let Some((pivots, digits)) =
                    self.samples[1].kernel(self.samples[0], self.layout, self.half, block, rank)
                else {
                    return Ok(None);
                };
                match rational_kernel(&digits, &pivots, budget)? {
                    Some(found) => rows.extend(placed(found, indices)),
                    None if digits.bits < LEAST_ALGEBRAIC_BITS => return Ok(None),
                    None => irrational.push(Block::new(indices, digits, &pivots)),
                }
            }
        }
        if irrational.is_empty() {
            return Ok(Some(rows));
        }
        Ok(self.algebraic(&irrational, budget)?.map(|found| [rows, found].concat()))
    }

    /// Tries the known field, and then the fields that some of the numbers generate.
    fn algebraic(&self, blocks: &[Block], budget: &Budget) -> Result<Option<Vec<Vector>>, Stop> {
        let mut tried: Vec<Arc<Field>> = Vec::new();
        let mut candidates = match self.field {
            Some(field) => match express(blocks, field, budget)? {
                Ok(rows) => return Ok(Some(rows)),
                Err(outside) => outside,
            },
            None => self.generators(blocks),
        };
        for _ in 0..MOST_GENERATORS {
            let Some((value, bits)) = candidates.pop() else { break };
            budget.report(format_args!("looking for a minimal polynomial in {bits} bits"));
            let Some(field) = recognise::field_of(&value, bits, budget)? else { continue };
            if tried.iter().chain(self.field).any(|known| known.polynomial() == field.polynomial())
            {
                continue;
            }
            match (express(blocks, &field, budget)?, self.field) {
                (Ok(rows), None) => return Ok(Some(rows)),
                (Ok(_), Some(known)) if field.degree() > known.degree() => {
                    return Err(Stop::LargerField(field));
                }
                (Ok(_), Some(_)) => {}
                (Err(outside), _) => candidates.extend(outside),
            }
            tried.push(field);
        }
        Ok(None)
    }

    /// Irrational numbers that may generate the field, the most promising last.
    ///
    /// Their minimal polynomials can differ tenfold in length, so there is one of each kind: from each
    /// form of each kernel, and from the diagonal of each block of the point, where that is unique.
    fn generators(&self, blocks: &[Block]) -> Vec<(Integer, u64)> {
        let irrational = |digits: &Digits| {
            let found = digits
                .values
                .entries()
                .iter()
                .find(|&value| recognise::fractions([value], digits.bits).is_none());
            found.map(|value| (value.clone(), digits.bits))
        };
        let forms = blocks
            .iter()
            .take(MOST_GENERATORS / 4)
            .flat_map(|block| &block.forms)
            .filter_map(|form| irrational(&form.0));
        let diagonals = self.samples[1].diagonals(self.samples[0], self.layout);
        let mut found: Vec<_> = forms
            .chain(diagonals.iter().filter_map(irrational).take(MOST_GENERATORS / 4))
            .collect();
        found.reverse();
        found
    }
}

/// The kernels over a field; or else numbers that generate the field together with one outside it.
fn express(
    blocks: &[Block],
    field: &Arc<Field>,
    budget: &Budget,
) -> Result<Result<Vec<Vector>, Vec<(Integer, u64)>>, OutOfTime> {
    let mut rows = Vec::new();
    for block in blocks {
        match block.express(field, budget)? {
            Ok(found) => rows.extend(placed(found, block.indices)),
            Err(outside) => {
                let join = |(value, bits): (Integer, u64)| {
                    ((value + field.root(bits + 1) * Integer::from(3)) >> 4u32, bits - 4)
                };
                return Ok(Err(outside.into_iter().map(join).collect()));
            }
        }
    }
    Ok(Ok(rows))
}

impl<'a> Block<'a> {
    fn new(indices: &'a [usize], kernel: Digits, pivots: &[usize]) -> Self {
        let projector = if 2 * pivots.len() < indices.len() {
            range_rows(&kernel, pivots).projector().map(|digits| (digits, Spans::Range))
        } else {
            kernel.projector().map(|digits| (digits, Spans::Kernel))
        };
        let forms = [(kernel, Spans::Kernel)].into_iter().chain(projector);
        Self {
            indices,
            forms: forms.filter(|form| form.0.bits >= LEAST_ALGEBRAIC_BITS / 2).collect(),
        }
    }

    /// The kernel over a field; or else, for each form, the first number that is not found in it.
    fn express(
        &self,
        field: &Arc<Field>,
        budget: &Budget,
    ) -> Result<Result<Vec<Vector>, Vec<(Integer, u64)>>, OutOfTime> {
        let mut outside = Vec::new();
        'forms: for (digits, spans) in &self.forms {
            let Some(known) = InField::new(field, digits.bits) else { continue };
            let mut numbers = Vec::new();
            for value in digits.values.entries() {
                let Some(number) = known.recognise(value, budget)? else {
                    outside.push((value.clone(), digits.bits));
                    continue 'forms;
                };
                numbers.push(number);
            }
            let rows = sparse_rows(numbers, self.indices.len());
            return Ok(Ok(if *spans == Spans::Range {
                Subspace::orthogonal_to(rows, self.indices.len(), budget)?.vectors
            } else {
                rows
            }));
        }
        Ok(Err(outside))
    }
}

/// Rational vectors that span the kernel with these digits in echelon form.
///
/// Continued fractions need twice the bits of the common denominator. One lattice for the whole
/// kernel needs a small part of that, but costs more.
pub fn rational_kernel(
    kernel: &Digits,
    pivots: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<Vector>>, OutOfTime> {
    const LARGEST_LATTICE: usize = 100;
    const MOST_LATTICE_BITS: u64 = 400;
    let (count, size) = (kernel.values.rows(), kernel.values.columns());
    if let Some(fractions) = recognise::fractions(kernel.values.entries(), kernel.bits) {
        return Ok(Some(sparse_rows(fractions.into_iter().map(Number::from).collect(), size)));
    }
    if size > LARGEST_LATTICE || kernel.bits > MOST_LATTICE_BITS {
        return Ok(None);
    }
    let range = range_rows(kernel, pivots).values;
    let forms: Vec<Vec<Integer>> =
        (0..size).map(|j| (0..range.rows()).map(|i| range[(i, j)].clone()).collect()).collect();
    let basis = lattice::relations(&forms, kernel.bits, count, budget)?;
    Ok(basis.map(|basis| {
        sparse_rows(basis.into_iter().take(count).flatten().map(Number::from).collect(), size)
    }))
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
fn placed(rows: Vec<Vector>, indices: &[usize]) -> impl Iterator<Item = Vector> {
    rows.into_iter().map(|row| row.into_iter().map(|(i, value)| (indices[i], value)).collect())
}
