//! Small matrices that are PSD exactly if a member of the algebra is.
//!
//! The colours in row `i` divide the columns into *cells*. Let `V` have a column of zeros and ones
//! for each. Its range holds the unit vector `e_i`, and each member `M` maps that range to itself,
//! in the same way for all rows of a fibre. So `M` is PSD if and only if the *quotient* `Vᵀ M V`
//! is, for one row of each fibre. This is the regular representation of de Klerk, Pasechnik and
//! Schrijver, in a basis that needs no square roots.

use super::algebra::Algebra;
use crate::exact::{Number, Symmetric, Vector};
use std::ops::Range;

/// The linear map `M ↦ ⊕ Vᵀ M V`.
pub struct Representation {
    /// The diagonal blocks of the image.
    pub parts: Vec<Part>,
    /// The image of each matrix of the algebra's basis.
    images: Vec<Symmetric>,
    /// For each colour that a quotient has met, its part and its cell there.
    cells: Vec<Option<(usize, usize)>>,
}

/// A quotient; or a whole block, if its quotients would be no smaller. Like blocks share their parts.
pub struct Part {
    /// The index of the first block that it stands for.
    pub block: usize,
    /// Its rows in the image.
    pub rows: Range<usize>,
}

/// The rows with one colour in some row of the fibre.
struct Cell {
    colour: usize,
    /// One of them.
    row: usize,
    size: usize,
}

/// An orbit, a place in the image, and an amount to add there.
type Term = (usize, (usize, usize), usize);

impl Representation {
    /// That of an algebra.
    pub fn new(algebra: &Algebra) -> Self {
        let configuration = &algebra.configuration;
        let mut own = Self {
            parts: Vec::new(),
            images: vec![Symmetric::default(); algebra.dimension()],
            cells: vec![None; configuration.colouring.count],
        };
        let (mut seen, mut terms) = (vec![false; own.cells.len()], Vec::new());
        for (block, rows) in configuration.blocks.iter().enumerate() {
            let is_new =
                |&i: &usize| !std::mem::replace(&mut seen[configuration.colour(i, i)], true);
            let with_cells = |i| (i, cells(algebra, i, rows));
            let fibres: Vec<_> = rows.clone().filter(is_new).map(with_cells).collect();
            let entries: usize = fibres.iter().map(|(_, cells)| cells.len().pow(2)).sum();
            if entries >= rows.len().pow(2) {
                own.add_whole(algebra, block, &mut terms);
            } else {
                for (i, cells) in fibres {
                    own.add_quotient(algebra, block, i, &cells, &mut terms);
                }
            }
        }
        terms.sort_unstable();
        for terms in terms.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let ((orbit, place, _), sum) = (terms[0], terms.iter().map(|t| t.2).sum::<usize>());
            own.images[orbit].0.push((place, Number::from(sum as i64)));
        }
        own
    }

    /// The image of the member with these coordinates.
    pub fn image(&self, coordinates: &Vector) -> Symmetric {
        Symmetric::combination(coordinates, &self.images)
    }

    /// The adjoint map: the products of a matrix with the images of the basis.
    pub fn products(&self, x: &Symmetric) -> Vector {
        let products = self.images.iter().map(|image| image.dot(x)).enumerate();
        products.filter(|product| !product.1.is_zero()).collect()
    }

    /// The part of a row's fibre, and the cell of each column; unless the block was kept whole.
    /// The row itself is alone in cell 0.
    pub fn partition(&self, algebra: &Algebra, row: usize) -> Option<(usize, Vec<u32>)> {
        let configuration = &algebra.configuration;
        let block = configuration.blocks.partition_point(|rows| rows.end <= row);
        let cell = |j| self.cells[configuration.colour(row, j)];
        let columns = configuration.blocks[block].clone().map(|j| u32::try_from(cell(j)?.1).ok());
        Some((cell(row)?.0, columns.collect::<Option<_>>()?))
    }

    /// Adds a part with so many rows, and returns the first.
    fn add_part(&mut self, block: usize, size: usize) -> usize {
        let first = self.parts.last().map_or(0, |part| part.rows.end);
        self.parts.push(Part { block, rows: first..first + size });
        first
    }

    fn add_whole(&mut self, algebra: &Algebra, block: usize, terms: &mut Vec<Term>) {
        let rows = &algebra.configuration.blocks[block];
        let first = self.add_part(block, rows.len());
        let moved = |i: usize| first + i - rows.start;
        for i in rows.clone() {
            terms.extend((i..rows.end).map(|j| (algebra.orbit(i, j), (moved(i), moved(j)), 1)));
        }
    }

    /// All rows of a cell have the same number of entries of each orbit in the columns of another.
    fn add_quotient(
        &mut self,
        algebra: &Algebra,
        block: usize,
        row: usize,
        cells: &[Cell],
        terms: &mut Vec<Term>,
    ) {
        let (part, first) = (self.parts.len(), self.add_part(block, cells.len()));
        cells.iter().enumerate().for_each(|(a, cell)| self.cells[cell.colour] = Some((part, a)));
        for j in algebra.configuration.blocks[block].clone() {
            let b = self.cells[algebra.configuration.colour(row, j)].map_or(0, |(_, b)| b);
            let term = |(a, cell): (usize, &Cell)| {
                (algebra.orbit(cell.row, j), (first + a, first + b), cell.size)
            };
            terms.extend(cells[..=b].iter().enumerate().map(term));
        }
    }
}

/// The cells of a row in its block, starting with its own.
fn cells(algebra: &Algebra, row: usize, block: &Range<usize>) -> Vec<Cell> {
    let key = |j| (j != row, algebra.configuration.colour(row, j), j);
    let mut columns: Vec<_> = block.clone().map(key).collect();
    columns.sort_unstable();
    let cells = columns.chunk_by(|a, b| a.1 == b.1);
    cells.map(|cell| Cell { colour: cell[0].1, row: cell[0].2, size: cell.len() }).collect()
}
