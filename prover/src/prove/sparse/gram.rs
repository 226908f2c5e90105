//! A part of `X` as a Gram matrix `w B Bᵀ`, with whole numbers in `B`.

use crate::program::{Point, Program};
use crate::witness::{Shape, Square, Structure};
use malachite::{Integer, Rational};
use sdpcert_engine::exact::{Number, Symmetric, combine};
use sdpcert_engine::face::Element;
use sdpcert_engine::numeric::completion;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// A block with more rows than this keeps its cliques, as no export lists all its entries.
const MOST_ROWS: usize = 2000;

/// The rows of `B`, and its fractional bits: `w` is 4 to the minus those.
pub struct Gram(pub Vec<Vec<Integer>>, pub i64);

impl Gram {
    /// Its entries at some rising places.
    pub fn at(&self, places: impl Iterator<Item = (usize, usize)>) -> Symmetric {
        let (rows, weight) = (&self.0, self.weight());
        let product = |(i, j): (usize, usize)| {
            rows[i].iter().zip(&rows[j]).map(|(a, b)| a * b).sum::<Integer>()
        };
        Symmetric(combine(places.map(|place| (place, &weight * &product(place).into())).collect()))
    }

    pub fn into_square(self) -> Square {
        let sparse =
            |row: Vec<Integer>| row.into_iter().enumerate().filter(|entry| entry.1 != 0).collect();
        (self.weight(), self.0.into_iter().map(sparse).collect())
    }

    fn weight(&self) -> Number {
        (Rational::from(1) >> (2 * self.1)).into()
    }
}

/// Gives these blocks of `X` as a Gram matrix plus a dominant rest, if it can. Cliques would leave entries
/// open, which a user may want.
pub fn complete(
    point: &mut Point,
    structure: &mut Structure,
    blocks: &[usize],
    program: &Program,
) -> Option<()> {
    let Element::Annihilator(x) = &point.element else { return None };
    let blocks: Vec<_> =
        blocks.iter().filter(|&&block| program.blocks[block].0.size() <= MOST_ROWS).collect();
    let mut cliques = Vec::new();
    for &block in &blocks {
        let (Shape::Cliques(own), first) =
            (&structure.shapes[block], program.blocks[*block].1.start)
        else {
            return None;
        };
        cliques.extend(own.iter().map(|rows| rows.iter().map(|row| first + row).collect()));
    }
    let (rows, bits) = completion(x, &point.denominator, &cliques, program.size)?;
    let is_inside = |&(i, _): &(usize, usize)| !rows[i].is_empty();
    let data = program.a.iter().chain([&program.c]).flat_map(Symmetric::places);
    let places: BTreeSet<_> =
        data.chain((0..program.size).map(|i| (i, i))).filter(is_inside).collect();
    let outside: Vec<_> = x.0.iter().filter(|entry| !is_inside(&entry.0)).cloned().collect();

    let gram = Gram(rows, bits);
    let subtracted = gram.at(places.iter().copied()).scaled(&-&point.denominator);
    let rest = combine(
        places.into_iter().map(|(i, j)| ((i, j), x.entry(i, j))).chain(subtracted.0).collect(),
    );
    if !is_dominant(&rest) {
        return None;
    }
    point.element = Element::Annihilator(Symmetric(combine([outside, rest].concat())));
    structure.shapes.extend(blocks.into_iter().map(|&block| (block, Shape::Dominant)));
    structure.square = Some(gram.into_square());
    Some(())
}

fn is_dominant(triangle: &[((usize, usize), Number)]) -> bool {
    let terms = triangle.iter().flat_map(|&((i, j), ref value)| match value.sign() {
        _ if i == j => vec![(i, value.clone())],
        Ordering::Less => vec![(i, value.clone()), (j, value.clone())],
        _ => vec![(i, -value), (j, -value)],
    });
    combine(terms.collect()).iter().all(|(_, margin)| margin.sign() == Ordering::Greater)
}
