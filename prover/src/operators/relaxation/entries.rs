//! The entries of the Gram matrices, in orbits under the symmetries.

use crate::operators::symmetry::{Symmetry, orbit};
use crate::operators::word::{Alphabet, Word};
use sdpcert_engine::budget::{Budget, OutOfTime};
use std::collections::HashMap;

pub struct Entries {
    pub blocks: Vec<Block>,
    /// Those that are not zero by symmetry. Each is one unknown.
    pub orbits: Vec<Orbit>,
}

/// The Gram matrix of some words beside the inequality with an index.
pub struct Block {
    pub fact: usize,
    pub words: Vec<Word>,
    /// Row by row.
    cells: Vec<Cell>,
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Unvisited,
    Zero,
    /// An unknown, and whether it is negated.
    Unknown(u32, bool),
}

/// The first entry of an orbit, and the number of its entries on both sides of the diagonal.
pub struct Orbit {
    pub block: usize,
    pub row: usize,
    pub column: usize,
    pub size: usize,
}

impl Block {
    pub fn new(fact: usize, words: Vec<Word>) -> Self {
        Self { fact, cells: vec![Cell::Unvisited; words.len().pow(2)], words }
    }

    /// The unknown in an entry and whether it is negated, unless the entry is zero.
    pub fn unknown(&self, row: usize, column: usize) -> Option<(usize, bool)> {
        let Cell::Unknown(index, is_negated) = self.cells[row * self.words.len() + column] else {
            return None;
        };
        Some((index as usize, is_negated))
    }

    /// The places on and above the diagonal.
    pub fn triangle(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.words.len();
        (0..size).flat_map(move |row| (row..size).map(move |column| (row, column)))
    }
}

impl Entries {
    /// There are symmetries only if all blocks belong to one fact.
    pub fn new(
        mut blocks: Vec<Block>,
        symmetries: &[Symmetry],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let (moves, mut orbits) = (&moves(&blocks, symmetries, alphabet), Vec::new());
        let images = |(block, row, column): (usize, usize, usize)| {
            moves.iter().map(move |images| {
                let ((image, j, first), (_, k, second)) =
                    (images[block][row], images[block][column]);
                ((image, j.min(k), j.max(k)), first != second)
            })
        };
        for block in 0..blocks.len() {
            for (row, column) in blocks[block].triangle() {
                if blocks[block].cells[row * blocks[block].words.len() + column] != Cell::Unvisited
                {
                    continue;
                }
                budget.check()?;
                let (members, cancels) = orbit((block, row, column), images);
                for &((block, j, k), is_negated) in &members {
                    let Block { words, cells, .. } = &mut blocks[block];
                    let cell = if cancels {
                        Cell::Zero
                    } else {
                        Cell::Unknown(orbits.len() as u32, is_negated)
                    };
                    (cells[j * words.len() + k], cells[k * words.len() + j]) = (cell, cell);
                }
                let size = members.len() * if row == column { 1 } else { 2 };
                orbits.extend((!cancels).then_some(Orbit { block, row, column, size }));
            }
        }
        Ok(Self { blocks, orbits })
    }

    /// The blocks that are not the image of an earlier one.
    pub fn representatives(&self) -> impl Iterator<Item = &Block> {
        let is_first = |(index, block): &(usize, &Block)| {
            block.unknown(0, 0).is_some_and(|(unknown, _)| self.orbits[unknown].block == *index)
        };
        self.blocks.iter().enumerate().filter(is_first).map(|each| each.1)
    }
}

/// A word's block and place, and whether it is negated.
type Image = (usize, usize, bool);

/// The image of each word of each block, under each symmetry. A block whose image was left out goes
/// to `i` times that.
fn moves(blocks: &[Block], symmetries: &[Symmetry], alphabet: &Alphabet) -> Vec<Vec<Vec<Image>>> {
    let numbered = blocks
        .iter()
        .enumerate()
        .flat_map(|(b, block)| block.words.iter().zip(0..).map(move |(word, j)| (word, (b, j))));
    let places: HashMap<&Word, (usize, usize)> = numbered.collect();
    let of_symmetry = |g: &Symmetry| {
        let image = |word| {
            let (image, is_negated) = g.image(word, alphabet);
            let (kept, negates) =
                if places.contains_key(&image) { (image, false) } else { image.turned() };
            places.get(&kept).map(|&(block, place)| (block, place, is_negated != negates))
        };
        blocks.iter().map(|block| block.words.iter().map(image).collect()).collect()
    };
    symmetries.iter().filter_map(of_symmetry).collect()
}
