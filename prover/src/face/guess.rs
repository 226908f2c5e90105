//! Guesses the exact kernel of the path's limit from its digits.

use super::Stop;
use crate::budget::{Budget, OutOfTime};
use crate::exact::recognise::{self, InField};
use crate::exact::{Field, Number, Subspace, Vector, combine, complement, lattice};
use crate::numeric::{Digits, Half, Layout, Matrix, Sample};
use malachite::Integer;
use rayon::prelude::*;
use std::sync::Arc;

/// Fewer bits than this are not worth a guess at an irrational number.
const LEAST_ALGEBRAIC_BITS: u64 = 32;
/// How many numbers are tried as the generator of a new field.
const MOST_GENERATORS: usize = 12;
/// How many blocks these numbers are drawn from.
const SOURCE_BLOCKS: usize = 2;
/// The most rows for which a whole kernel is sought in one lattice.
const LARGEST_LATTICE: usize = 130;

/// One block of the limit that is neither zero nor definite, and whose kernel is not rational.
struct Block<'a> {
    indices: &'a [usize],
    /// Rows that span its range, in echelon form.
    range: Digits,
    /// Rows that span its kernel, or its range, each in two forms: the echelon form, and rows of the
    /// orthogonal projector. Either may need far fewer bits than the other.
    forms: Vec<(Digits, Spans)>,
}

/// Exact vectors; or else some numbers, each in fixed point with its fractional bits.
type Expressed = Result<Vec<Vector>, Vec<(Integer, u64)>>;

#[derive(Clone, Copy, PartialEq)]
enum Spans {
    Kernel,
    Range,
}

/// The kernel of one limit, as far as it is rational, and the digits of the rest.
pub struct Guess<'a> {
    layout: &'a Layout,
    samples: [&'a Sample; 2],
    rational: Vec<Vector>,
    irrational: Vec<Block<'a>>,
}

impl<'a> Guess<'a> {
    /// Reads the kernel off the digits in which an earlier point and a later one agree, taking the
    /// blocks to have these ranks. Nothing if the limit is zero or definite, or the digits too few.
    pub fn new(
        layout: &'a Layout,
        samples: [&'a Sample; 2],
        half: Half,
        ranks: &[usize],
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        if !(1..layout.places.len()).contains(&ranks.iter().sum::<usize>()) {
            return Ok(None);
        }
        let mut guess = Self { layout, samples, rational: Vec::new(), irrational: Vec::new() };
        for (block, (indices, &rank)) in layout.blocks.iter().zip(ranks).enumerate() {
            if rank == 0 {
                guess.rational.extend(indices.iter().map(|&i| vec![(i, Number::ONE)]));
            } else if rank < indices.len() {
                let Some((pivots, digits)) =
                    samples[1].kernel(samples[0], layout, half, block, rank)
                else {
                    return Ok(None);
                };
                match rational_kernel(&digits, &pivots, budget)? {
                    Some(found) => guess.rational.extend(placed(found, indices)),
                    None if digits.bits < LEAST_ALGEBRAIC_BITS => return Ok(None),
                    None => guess.irrational.push(Block::new(indices, digits, &pivots)),
                }
            }
        }
        Ok(Some(guess))
    }

    /// How many bits are known of the blocks that do not look rational, if there are any.
    pub fn irrational_bits(&self) -> Option<u64> {
        self.irrational.iter().map(|block| block.range.bits).min()
    }

    /// Vectors that span all the rational vectors of the kernel.
    pub fn rational_part(&self, budget: &Budget) -> Result<Vec<Vector>, OutOfTime> {
        let mut rows = self.rational.clone();
        for Block { indices, range, .. } in
            self.irrational.iter().filter(|block| block.indices.len() <= LARGEST_LATTICE)
        {
            rows.extend(placed(
                whole_rows(lattice::all_relations(&range.columns(), range.bits, budget)?),
                indices,
            ));
        }
        Ok(rows)
    }

    /// Vectors that span the kernel, over the known field if there is one.
    ///
    /// Otherwise it tries the fields that earlier guesses came upon, and then those that some of the
    /// numbers generate, which it adds to the hunches.
    pub fn kernel(
        &self,
        known: Option<&Arc<Field>>,
        hunches: &mut Vec<Arc<Field>>,
        budget: &Budget,
    ) -> Result<Option<Vec<Vector>>, Stop> {
        if self.irrational.is_empty() {
            return Ok(Some(self.rational.clone()));
        }
        let mut fields: Vec<Arc<Field>> = hunches.iter().chain(known).cloned().collect();
        let mut candidates = if known.is_some() { Vec::new() } else { self.generators() };
        let mut searches = 0..MOST_GENERATORS;
        loop {
            while let Some(field) = fields.pop() {
                match (
                    express(&self.irrational, &field, budget)?,
                    known.filter(|known| !Arc::ptr_eq(known, &field)),
                ) {
                    (Ok(rows), None) => return Ok(Some([&self.rational[..], &rows].concat())),
                    (Ok(_), Some(known)) if field.degree() > known.degree() => {
                        return Err(Stop::LargerField(field));
                    }
                    (Ok(_), Some(_)) => {}
                    (Err(outside), _) => drop(candidates.splice(0..0, outside)),
                }
            }
            let Some(((value, bits), _)) = candidates.pop().zip(searches.next()) else {
                return Ok(None);
            };
            budget.report(format_args!("looking for a minimal polynomial in {bits} bits"));
            let found = recognise::field_of(&value, bits, budget)?;
            fields.extend(found.filter(|field| {
                hunches.iter().chain(known).all(|old| old.polynomial() != field.polynomial())
            }));
            hunches.extend(fields.iter().cloned());
        }
    }

    /// Irrational numbers that may generate the field, the most promising last.
    ///
    /// Their minimal polynomials can differ tenfold in length, so there is one of each kind: from each
    /// form of each kernel, and from the diagonal of each block of the point, where that is unique.
    fn generators(&self) -> Vec<(Integer, u64)> {
        let irrational = |digits: &Digits| {
            let found = digits
                .values
                .entries()
                .iter()
                .find(|&value| recognise::fractions([value], digits.bits).is_none());
            found.map(|value| (value.clone(), digits.bits))
        };
        let forms = self
            .irrational
            .iter()
            .take(SOURCE_BLOCKS)
            .flat_map(|block| &block.forms)
            .filter_map(|form| irrational(&form.0));
        let diagonals = self.samples[1].diagonals(self.samples[0], self.layout);
        let mut found: Vec<_> =
            forms.chain(diagonals.iter().filter_map(irrational).take(SOURCE_BLOCKS)).collect();
        found.reverse();
        found
    }
}

/// The kernels over a field; or else numbers that generate the field together with one outside it.
fn express(blocks: &[Block], field: &Arc<Field>, budget: &Budget) -> Result<Expressed, OutOfTime> {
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

    /// The kernel over a field; or else, for each form, the first number that is not found in it.
    fn express(&self, field: &Arc<Field>, budget: &Budget) -> Result<Expressed, OutOfTime> {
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
