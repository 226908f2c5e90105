//! The map `A(X) = (<G_k, X>)_k` in floating point, and its adjoint.

use super::envelope::Envelope;
use crate::exact::{Number, Symmetric};
use crate::numeric::dense::blocks::Blocks;
use crate::numeric::{Layout, Matrix, Real};
use std::sync::Arc;

/// The scaled generators, block by block.
pub struct Operator<T> {
    pub blocks: Vec<Block<T>>,
    /// The number of generators.
    pub count: usize,
    /// The shape of the Schur complement, if it is sparse.
    pub envelope: Option<Arc<Envelope>>,
}

/// What the generators have in one block.
pub struct Block<T> {
    /// The number of rows.
    pub size: usize,
    /// The places of the upper triangle that any part meets. Those of the last parts come first.
    pub pattern: Vec<(u32, u32)>,
    /// The parts, with the densest first.
    pub parts: Vec<Part<T>>,
}

/// One generator's part in one block.
pub struct Part<T> {
    pub generator: usize,
    /// Where the places of its upper triangle stand in the block's pattern.
    pub slots: Vec<u32>,
    /// The entries there.
    pub values: Vec<T>,
    /// The rows that it meets, in rising order.
    pub support: Vec<usize>,
    /// How much of the pattern this part and the later ones meet.
    pub live: usize,
}

/// A generator, the places of its entries in one block, and those entries.
type Entries<T> = (usize, Vec<(usize, usize)>, Vec<T>);

impl<T> Operator<T> {
    /// Converts the generators by a function that is given each entry and its scaling exponent.
    pub fn with(
        generators: &[Symmetric],
        layout: &Layout,
        convert: impl Fn(&Number, i64) -> T,
    ) -> Self {
        let mut blocks: Vec<Vec<Entries<T>>> = layout.blocks.iter().map(|_| Vec::new()).collect();
        let d = &layout.index_exponents;
        for (generator, matrix) in generators.iter().enumerate() {
            for &((i, j), ref value) in &matrix.0 {
                let ((block, row), (_, column)) = (layout.places[i], layout.places[j]);
                let parts = &mut blocks[block];
                if parts.last().is_none_or(|part| part.0 != generator) {
                    parts.push((generator, Vec::new(), Vec::new()));
                }
                if let Some((_, places, values)) = parts.last_mut() {
                    places.push((row, column));
                    values
                        .push(convert(value, layout.generator_exponents[generator] + d[i] + d[j]));
                }
            }
        }
        let sized = layout.blocks.iter().zip(blocks);
        let blocks = sized.map(|(indices, parts)| Block::new(indices.len(), parts)).collect();
        Self { blocks, count: generators.len(), envelope: layout.envelope.clone() }
    }
}

impl<T> Block<T> {
    fn new(size: usize, mut entries: Vec<Entries<T>>) -> Self {
        entries.sort_by_key(|part| std::cmp::Reverse(part.1.len()));
        let (mut pattern, mut parts) = (Vec::new(), Vec::new());
        let mut slot_of: Vec<Option<u32>> = vec![None; size * size];
        // For each row, the last generator that was seen to meet it.
        let mut met = vec![None; size];
        for (generator, places, values) in entries.into_iter().rev() {
            let slot = |&(i, j): &(usize, usize)| {
                *slot_of[i * size + j].get_or_insert_with(|| {
                    pattern.push((i as u32, j as u32));
                    pattern.len() as u32 - 1
                })
            };
            let slots = places.iter().map(slot).collect();
            let rows = places.iter().flat_map(|&(i, j)| [i, j]);
            let mut support: Vec<usize> =
                rows.filter(|&i| met[i].replace(generator) != Some(generator)).collect();
            support.sort_unstable();
            parts.push(Part { generator, slots, values, support, live: pattern.len() });
        }
        parts.reverse();
        Self { size, pattern, parts }
    }

    /// The places of the pattern.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pattern.iter().map(|&(i, j)| (i as usize, j as usize))
    }
}

impl<T> Part<T> {
    /// The entries of its upper triangle, each with its place in its block.
    pub fn entries(&self, block: &Block<T>) -> impl Iterator<Item = ((usize, usize), &T)> {
        let places = self.slots.iter().map(|&slot| block.pattern[slot as usize]);
        places.map(|(i, j)| (i as usize, j as usize)).zip(&self.values)
    }
}

impl<T: Real> Operator<T> {
    /// The generators, scaled by the layout.
    pub fn new(generators: &[Symmetric], layout: &Layout) -> Self {
        Self::with(generators, layout, T::from_number)
    }

    /// `A(M)`. The blocks need not be symmetric.
    pub fn apply(&self, m: &[Matrix<T>]) -> Vec<T> {
        let mut result = vec![T::ZERO; self.count];
        let (mut folded, mut gathered) = (Vec::new(), Vec::new());
        for (block, m) in self.blocks.iter().zip(m) {
            let fold = |(i, j)| if i == j { m[(i, i)] } else { m[(i, j)] + m[(j, i)] };
            folded.clear();
            folded.extend(block.places().map(fold));
            for part in &block.parts {
                gathered.clear();
                gathered.extend(part.slots.iter().map(|&slot| folded[slot as usize]));
                result[part.generator] = result[part.generator] + T::dot(&gathered, &part.values);
            }
        }
        result
    }

    /// `sum y_k G_k`.
    pub fn adjoint(&self, y: &[T]) -> Blocks<T> {
        let mut sums = Vec::new();
        let block = |block: &Block<T>| {
            sums.clear();
            sums.resize(block.pattern.len(), T::ZERO);
            for part in &block.parts {
                for (&slot, &value) in part.slots.iter().zip(&part.values) {
                    sums[slot as usize] = sums[slot as usize] + y[part.generator] * value;
                }
            }
            let mut matrix = Matrix::zeros(block.size, block.size);
            for ((i, j), &sum) in block.places().zip(&sums) {
                (matrix[(i, j)], matrix[(j, i)]) = (sum, sum);
            }
            matrix
        };
        self.blocks.iter().map(block).collect()
    }
}
