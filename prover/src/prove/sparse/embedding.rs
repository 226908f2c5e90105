//! A program as one over small and second-order cones, and the way back.
//!
//! A large sparse block becomes a cone for each clique of a chordal pattern, with equations that make the
//! cliques agree (Fukuda, Kojima, Murota and Nakata). Two scalars that occur only as their difference become a free one.

use super::arrow::{Arrow, Columns};
use crate::program::{Point, Program};
use crate::witness::Shape;
use malachite::Integer;
use sdpcert_engine::exact::{Number, Symmetric, Vector, combine};
use sdpcert_engine::face::Element;
use sdpcert_engine::numeric::{Clique, Cone, Conic, Whole, cliques};
use sdpcert_format::problem::Block;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// No PSD cone has more rows. Beyond that, products in double-doubles cost more than sparsity saves.
pub const MOST_ROWS: usize = 100;
/// An arrow with at most so many rows is written in full, which is hardly longer and needs no version 3.
const MOST_WHOLE_ARROW: usize = 12;

#[derive(Default)]
pub struct Embedding {
    pub conic: Conic,
    /// The blocks that the points do not list in full.
    pub shapes: BTreeMap<usize, Shape>,
    /// Those of them that are no arrows.
    pub decomposed: Vec<usize>,
    /// The number of the program's own equations.
    equations: usize,
    /// The number of coordinates.
    width: usize,
    /// The places of `X` that are coordinates.
    entries: Vec<((usize, usize), usize)>,
    /// Two scalars, and the coordinate that is their difference.
    differences: Vec<([usize; 2], usize)>,
    /// Each arrow, its first coordinate, and whether it is listed in full.
    arrows: Vec<(Arrow, usize, bool)>,
}

impl Embedding {
    /// There is none if a large block has no structure, or if it has but the points may not be `sparse`.
    /// A long arrow that `is_named` counts as any other block, so that all its entries get values.
    pub fn new(program: &Program, sparse: bool, is_named: impl Fn(usize) -> bool) -> Option<Self> {
        let mut columns = Columns::new();
        for (k, matrix) in program.a.iter().chain([&program.c]).enumerate() {
            matrix.0.iter().for_each(|(place, value)| {
                columns.entry(*place).or_default().push((k, value.clone()))
            });
        }
        let equations = program.a.len();
        let conic = Conic {
            rows: vec![Vector::new(); equations],
            b: program.b.clone(),
            ..Conic::default()
        };
        let (mut embedding, mut signed) =
            (Self { conic, equations, ..Self::default() }, Vec::new());
        for (index, (block, rows)) in program.blocks.iter().enumerate() {
            let used = rows.clone().filter(|&i| columns.contains_key(&(i, i)));
            match *block {
                Block::Free(_) => used.for_each(|i| embedding.add_scalar(Cone::Free, i, &columns)),
                Block::Nonnegative(_) | Block::Psd(1) => signed.extend(used),
                Block::Psd(size) => match Arrow::find(&columns, rows.clone()) {
                    Some(arrow) if size <= MOST_WHOLE_ARROW => {
                        embedding.add_arrow(arrow, None, &columns)
                    }
                    Some(arrow) if sparse && !is_named(index) => {
                        embedding.add_arrow(arrow, Some((index, rows.start)), &columns)
                    }
                    _ if size <= MOST_ROWS => {
                        embedding.add_cliques(
                            &[Clique { rows: (0..size).collect(), parent: None }],
                            rows.clone(),
                            &columns,
                        );
                    }
                    _ if !sparse => return None,
                    _ => embedding.decompose(index, rows.clone(), &columns)?,
                },
            }
        }
        embedding.add_signed(&signed, &columns);
        let Conic { rows, c, .. } = &mut embedding.conic;
        rows.iter_mut().chain([c]).for_each(|row| row.sort_by_key(|entry| entry.0));
        Some(embedding)
    }

    /// Whether it has a second-order cone that no PSD block of two rows is.
    pub fn has_long_arrow(&self) -> bool {
        self.arrows.iter().any(|arrow| arrow.0.leaves.len() > 1)
    }

    /// The point `X` for an `x` inside the cones.
    pub fn matrix_point(&self, Whole { values, denominator }: Whole) -> Option<Point> {
        let twice = |j: usize| &values[j] << 1u8;
        let mut entries: Vec<(_, Integer)> =
            self.entries.iter().map(|&(place, j)| (place, twice(j))).collect();
        for &([plus, minus], j) in &self.differences {
            entries.push(if values[j] > 0 {
                ((plus, plus), twice(j))
            } else {
                ((minus, minus), -twice(j))
            });
        }
        for (arrow, start, is_whole) in &self.arrows {
            entries.extend(arrow.matrix(&values[*start..][..arrow.leaves.len() + 2], *is_whole)?);
        }
        let x = Symmetric(combine(
            entries.into_iter().map(|(place, value)| (place, value.into())).collect(),
        ));
        Some(Point { element: Element::Annihilator(x), denominator: (denominator << 1u8).into() })
    }

    /// The point `y`. Its `Z` is the sum of the cliques' own, in which the further equations cancel.
    pub fn lmi_point(&self, Whole { values, denominator }: Whole) -> Point {
        let y = values.into_iter().take(self.equations).map(Number::from).enumerate();
        Point { element: Element::Span(combine(y.collect())), denominator: denominator.into() }
    }

    /// A row of `A`, or after those `c`.
    fn row(&mut self, k: usize) -> &mut Vector {
        if k == self.equations { &mut self.conic.c } else { &mut self.conic.rows[k] }
    }

    /// Adds the next coordinate, with these data, and returns it.
    fn add_coordinate(&mut self, column: Vector) -> usize {
        let coordinate = self.width;
        column.into_iter().for_each(|(k, value)| self.row(k).push((coordinate, value)));
        self.width += 1;
        coordinate
    }

    fn add_scalar(&mut self, cone: Cone, i: usize, columns: &Columns) {
        self.conic.cones.push(cone);
        let coordinate = self.add_coordinate(columns[&(i, i)].clone());
        self.entries.push(((i, i), coordinate));
    }

    /// Adds the nonnegative scalars. Opposite ones would leave the other side no interior.
    fn add_signed(&mut self, scalars: &[usize], columns: &Columns) {
        let key = |i: usize, sign: i64| {
            let signed = |(k, value): &(usize, Number)| (*k, (value * &sign.into()).to_rational());
            columns[&(i, i)].iter().map(signed).collect::<Vec<_>>()
        };
        let (mut waiting, mut partners) = (HashMap::<_, Vec<_>>::new(), BTreeMap::new());
        for &i in scalars {
            if let Some(plus) = waiting.get_mut(&key(i, -1)).and_then(Vec::pop) {
                partners.insert(plus, Some(i));
            } else {
                waiting.entry(key(i, 1)).or_default().push(i);
                partners.insert(i, None);
            }
        }
        for (plus, minus) in partners {
            let Some(minus) = minus else {
                self.add_scalar(Cone::Nonnegative, plus, columns);
                continue;
            };
            self.conic.cones.push(Cone::Free);
            let coordinate = self.add_coordinate(columns[&(plus, plus)].clone());
            self.differences.push(([plus, minus], coordinate));
        }
    }

    /// Adds an arrow. It is given by cliques if it comes with its block's index and first row.
    fn add_arrow(&mut self, arrow: Arrow, block: Option<(usize, usize)>, columns: &Columns) {
        let start = self.width;
        arrow.columns(columns).into_iter().for_each(|column| _ = self.add_coordinate(column));
        self.conic.cones.push(Cone::SecondOrder(self.width - start));
        if let Some((index, first)) = block {
            let edges = arrow.leaves.iter().map(|&leaf| arrow.place(leaf));
            self.shapes.insert(
                index,
                Shape::Cliques(edges.map(|(i, j)| vec![i - first, j - first]).collect()),
            );
        }
        self.arrows.push((arrow, start, block.is_none()));
    }

    fn decompose(&mut self, index: usize, rows: Range<usize>, columns: &Columns) -> Option<()> {
        let places = columns.range((rows.start, 0)..(rows.end, 0));
        let pairs: Vec<_> = places.map(|((i, j), _)| (i - rows.start, j - rows.start)).collect();
        let cliques = cliques(rows.len(), &pairs, MOST_ROWS)?;
        self.add_cliques(&cliques, rows, columns);
        self.decomposed.push(index);
        self.shapes
            .insert(index, Shape::Cliques(cliques.into_iter().map(|clique| clique.rows).collect()));
        Some(())
    }

    /// Adds a cone for each clique of the block with these rows, and equations that tie each to its parent.
    fn add_cliques(&mut self, cliques: &[Clique], block: Range<usize>, columns: &Columns) {
        let mut starts = Vec::new();
        for Clique { rows, .. } in cliques {
            let cone =
                if rows.len() == 1 { Cone::Nonnegative } else { Cone::Semidefinite(rows.len()) };
            starts.push(self.width);
            self.width += cone.dimension();
            self.conic.cones.push(cone);
        }
        let coordinate = |n: usize, (i, j): (usize, usize)| {
            let [i, j] = [i, j].map(|row| cliques[n].rows.binary_search(&(row - block.start)).ok());
            Some(starts[n] + j? * (j? + 1) / 2 + i?)
        };
        // For each place, the first clique that has it, and its coordinate there.
        let mut homes = BTreeMap::new();
        for (n, Clique { rows, parent }) in cliques.iter().enumerate() {
            let places = (0..rows.len())
                .flat_map(|j| (0..=j).map(move |i| (block.start + rows[i], block.start + rows[j])));
            for (own, place) in (starts[n]..).zip(places) {
                if let Some(earlier) = parent.and_then(|parent| coordinate(parent, place)) {
                    self.conic.rows.push(vec![(earlier, Number::from(-1)), (own, Number::ONE)]);
                    self.conic.b.push(Number::ZERO);
                } else {
                    homes.insert(place, (n, own));
                    self.entries.push((place, own));
                }
            }
        }
        // Each matrix keeps to one clique as far as it can, or an entry that many have would couple them all.
        let (data, mut latest) = (columns.range((block.start, 0)..(block.end, 0)), BTreeMap::new());
        for (place, column) in data.clone() {
            column.iter().for_each(|(k, _)| {
                _ = latest.insert(*k, homes[place].0.max(*latest.get(k).unwrap_or(&0)))
            });
        }
        for (&place, column) in data {
            let copies = Number::from(if place.0 == place.1 { 1 } else { 2 });
            for (k, value) in column {
                self.row(*k).push((
                    coordinate(latest[k], place).unwrap_or(homes[&place].1),
                    value * &copies,
                ));
            }
        }
    }
}
