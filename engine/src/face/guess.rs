//! Guesses the exact kernel of the path's limit from its digits.

use super::Stop;
use super::kernel::{Block, Expressed, LEAST_ALGEBRAIC_BITS, placed, rational_kernel};
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Field, Number, Vector, recognise};
use crate::numeric::{Digits, Half, Layout, Sample};
use crate::threads;
use malachite::Integer;
use std::sync::Arc;

/// How many numbers are tried as the generator of a new field.
const MOST_GENERATORS: usize = 12;
/// How many blocks these numbers are drawn from.
const SOURCE_BLOCKS: usize = 2;
/// A search for a minimal polynomial in more bits than this is worth a thread.
const LONG_BITS: u64 = 1_000;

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
        self.irrational.iter().map(Block::bits).min()
    }

    /// Vectors that span all the rational vectors of the kernel.
    pub fn rational_part(&self, budget: &Budget) -> Result<Vec<Vector>, OutOfTime> {
        let mut rows = self.rational.clone();
        for block in &self.irrational {
            rows.extend(placed(block.rational_part(budget)?, block.indices));
        }
        Ok(rows)
    }

    /// Vectors that span the kernel, over the known field if there is one.
    ///
    /// Otherwise it tries the fields that earlier guesses came upon, and then those that some of the
    /// numbers generate, which it adds to those.
    pub fn kernel(
        &self,
        known: Option<&Arc<Field>>,
        seen_fields: &mut Vec<Arc<Field>>,
        budget: &Budget,
    ) -> Result<Option<Vec<Vector>>, Stop> {
        if self.irrational.is_empty() {
            return Ok(Some(self.rational.clone()));
        }
        let mut fields: Vec<Arc<Field>> = seen_fields.iter().chain(known).cloned().collect();
        let mut candidates = if known.is_some() { Vec::new() } else { self.generators() };
        let mut searches = 0..MOST_GENERATORS;
        loop {
            while let Some(field) = fields.pop() {
                match (
                    express(&self.irrational, &field, budget)?,
                    known.filter(|known| !Arc::ptr_eq(known, &field)),
                ) {
                    (Expressed::Vectors(rows), None) => {
                        return Ok(Some([&self.rational[..], &rows].concat()));
                    }
                    (Expressed::Vectors(_), Some(known)) if field.degree() > known.degree() => {
                        return Err(Stop::LargerField(field));
                    }
                    (Expressed::Vectors(_), Some(_)) => {}
                    (Expressed::Outside(outside), _) => drop(candidates.splice(0..0, outside)),
                }
            }
            // Long searches go two at a time, whatever the number of threads.
            let count = 1 + usize::from(candidates.last().is_some_and(|last| last.1 > LONG_BITS));
            let next = std::iter::from_fn(|| searches.next().and(candidates.pop()));
            let next: Vec<_> = next.take(count).collect();
            let Some((_, bits)) = next.first() else { return Ok(None) };
            budget.report(format_args!("looking for a minimal polynomial in {bits} bits"));
            let search = |(value, bits): &(Integer, u64)| recognise::field_of(value, *bits, budget);
            let found: Result<Vec<_>, _> =
                threads::map(true, next.iter(), search).into_iter().collect();
            fields.extend(found?.into_iter().rev().flatten().filter(|field| {
                seen_fields.iter().chain(known).all(|old| old.polynomial() != field.polynomial())
            }));
            seen_fields.extend(fields.iter().cloned());
        }
    }

    /// Irrational numbers that may generate the field, the most promising last.
    ///
    /// Their minimal polynomials can differ tenfold in length, so there is one of each kind: from each
    /// form of each kernel, and from the diagonal of each block of the point, where that is unique.
    fn generators(&self) -> Vec<(Integer, u64)> {
        let irrational = |digits: &Digits| {
            let mut values = digits.values.entries().iter();
            let found = values.find(|&value| recognise::fractions([value], digits.bits).is_none());
            found.map(|value| (value.clone(), digits.bits))
        };
        let sources = self.irrational.iter().take(SOURCE_BLOCKS);
        let forms = sources.flat_map(Block::forms).filter_map(irrational);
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
            Expressed::Vectors(found) => rows.extend(placed(found, block.indices)),
            Expressed::Outside(outside) => {
                // `(value + 3α) / 16`. All but a few such combinations generate both numbers.
                let join = |(value, bits): (Integer, u64)| {
                    ((value + field.root(bits + 1) * Integer::from(3)) >> 4u32, bits - 4)
                };
                return Ok(Expressed::Outside(outside.into_iter().map(join).collect()));
            }
        }
    }
    Ok(Expressed::Vectors(rows))
}
