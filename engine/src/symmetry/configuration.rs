//! Colours every entry of every block, and refines that by products of matrices.

use super::colouring::{Colouring, Dice, unordered};
use super::data::Data;
use super::pattern::Pattern;
use crate::budget::{Budget, OutOfTime};
use crate::numeric::{Matrix, Real};
use std::ops::Range;

/// The most entries that are coloured. Beyond this a dense solution is too long to write anyway.
pub const MOST_ENTRIES: usize = 1 << 23;
/// Products of matrices with so few entries, of this many bits and a sign, are exact in doubles.
const VALUE_BITS: u32 = 20;

/// A coherent configuration: for any two colours `a` and `b`, the number of `k` such that `(i, k)`
/// has `a` and `(k, j)` has `b` depends only on the colour of `(i, j)`.
///
/// An entry and its mirror image may differ in colour. The rows whose diagonal entries have one
/// colour are a *fibre*.
pub struct Configuration {
    /// The rows of each block.
    pub blocks: Vec<Range<usize>>,
    /// The colours of all entries, row after row.
    pub colouring: Colouring,
    /// For each row, the place in that list that its entry in column 0 would have.
    origins: Vec<usize>,
}

impl Configuration {
    /// The coarsest one that is stable under the pattern's refinement too, unless its upper
    /// triangles are sure to have more than so many colours.
    pub fn new(
        data: &Data,
        pattern: &mut Pattern,
        most: usize,
        dice: &mut Dice,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let (mut origins, mut length) = (Vec::new(), 0);
        for rows in &data.blocks {
            origins.extend((0..rows.len()).map(|i| length + i * rows.len() - rows.start));
            length += rows.len() * rows.len();
        }
        let mut own =
            Self { blocks: data.blocks.clone(), colouring: Colouring::plain(length), origins };
        loop {
            own.split_by_pattern(pattern);
            while own.split_by_products(dice) {
                budget.check()?;
                if own.colouring.count > 2 * most {
                    return Ok(None);
                }
            }
            let marks: Vec<_> = pattern.places.iter().map(|&(i, j)| own.mark(i, j)).collect();
            if !pattern.colouring.refine(&marks) {
                return Ok(Some(own));
            }
            if !pattern.settle(data, most, dice, budget)? {
                return Ok(None);
            }
        }
    }

    /// The colour of an entry within a block.
    pub fn colour(&self, i: usize, j: usize) -> usize {
        self.colouring.of(self.origins[i] + j)
    }

    /// A mark for the colours of an entry and of its mirror image.
    pub fn mark(&self, i: usize, j: usize) -> u64 {
        unordered(self.colour(i, j), self.colour(j, i))
    }

    fn split_by_pattern(&mut self, pattern: &Pattern) {
        let mut marks = vec![0; self.colouring.colours.len()];
        for (&(i, j), &colour) in pattern.places.iter().zip(&pattern.colouring.colours) {
            marks[self.origins[i] + j] = u64::from(colour) + 1;
            marks[self.origins[j] + i] = u64::from(colour) + 1;
        }
        self.colouring.refine(&marks);
    }

    /// Marks the entries by the product of two random matrices that are constant on each colour.
    fn split_by_products(&mut self, dice: &mut Dice) -> bool {
        let short = |word: u64| (word.cast_signed() >> (63 - VALUE_BITS)) as f64;
        let values = [(); 2]
            .map(|()| dice.words(self.colouring.count).into_iter().map(short).collect::<Vec<_>>());
        let mut marks = Vec::with_capacity(self.colouring.colours.len());
        for size in self.blocks.iter().map(Range::len) {
            if size == 1 {
                marks.push(0);
                continue;
            }
            let colours = &self.colouring.colours[marks.len()..][..size * size];
            let [left, right] = values.each_ref().map(|values| {
                let entries = colours.iter().map(|&colour| values[colour as usize]);
                Matrix::from_entries(size, size, entries.collect())
            });
            let product = f64::product(&left, &right);
            marks.extend(product.entries().iter().map(|&entry| (entry as i64).cast_unsigned()));
        }
        self.colouring.refine(&marks)
    }
}
