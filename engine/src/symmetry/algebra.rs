//! The symmetric matrices that are constant on the colours of a configuration.

use super::colouring::{Colouring, Dice};
use super::configuration::{Configuration, MOST_ENTRIES};
use super::data::Data;
use super::pattern::Pattern;
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Number, Symmetric, Vector, combine, dense};
use malachite::Rational;
use std::collections::BTreeMap;

/// A symmetry must divide the unknowns by this. A lesser one would leave the blocks as they are.
const LEAST_GAIN: usize = 10;

/// The symmetric part of a coherent algebra that holds `C`, and the sum of each [`Class`].
///
/// Its basis has a matrix of zeros and ones for each *orbit*: a colour with its mirror image. If
/// the symmetry comes from a group, those are unions of its orbits on the entries.
pub struct Algebra {
    pub(super) configuration: Configuration,
    /// The orbit of each colour.
    orbits: Colouring,
    /// The number of entries in each orbit, in both triangles.
    sizes: Vec<usize>,
    /// The class of each equation that has one.
    classes: Vec<Option<usize>>,
}

/// Equations that all say the same of a member of the algebra.
pub struct Class {
    /// Each with the factor that makes it equal to the first there.
    pub members: Vector,
    /// The coordinates of the sum of their matrices, with those factors.
    pub matrix: Vector,
    /// The same sum of their right sides.
    pub rhs: Number,
}

impl Algebra {
    /// The algebra of the data, if it is found to have far fewer dimensions than they have unknowns.
    pub fn find(data: &Data, budget: &Budget) -> Result<Option<Self>, OutOfTime> {
        let entries: usize = data.blocks.iter().map(|rows| rows.len() * rows.len()).sum();
        let largest = data.blocks.iter().max_by_key(|rows| rows.len());
        let Some(largest) = largest.filter(|_| entries <= MOST_ENTRIES) else { return Ok(None) };
        let (most, dice) = (data.unknowns() / LEAST_GAIN, &mut Dice::new(budget));
        let mut pattern = Pattern::new(data, dice);
        pattern.drop_repetitions(dice);
        if !(pattern.settle(data, most, dice, budget)? && pattern.has_like_rows(largest, dice)) {
            return Ok(None);
        }
        let configuration = Configuration::new(data, &mut pattern, most, dice, budget)?;
        let algebra = configuration.map(|found| Self::new(found, pattern.classes));
        Ok(algebra.filter(|algebra| algebra.dimension() <= most))
    }

    fn new(configuration: Configuration, classes: Vec<Option<usize>>) -> Self {
        let count = configuration.colouring.count;
        let (mut marks, mut counts) = (vec![0; count], vec![0; count]);
        for rows in &configuration.blocks {
            for (i, j) in rows.clone().flat_map(|i| rows.clone().map(move |j| (i, j))) {
                let colour = configuration.colour(i, j);
                if counts[colour] == 0 {
                    marks[colour] = configuration.mark(i, j);
                }
                counts[colour] += 1;
            }
        }
        let orbits = Colouring::by(&marks);
        let mut sizes = vec![0; orbits.count];
        counts.iter().enumerate().for_each(|(colour, count)| sizes[orbits.of(colour)] += count);
        Self { configuration, orbits, sizes, classes }
    }

    /// The number of orbits.
    pub fn dimension(&self) -> usize {
        self.orbits.count
    }

    /// The orbit of an entry within a block.
    pub(super) fn orbit(&self, i: usize, j: usize) -> usize {
        self.orbits.of(self.configuration.colour(i, j))
    }

    /// The coordinates of the member that has these products with the matrices of the basis.
    pub fn with_products(&self, mut products: Vector) -> Vector {
        for (orbit, product) in &mut products {
            *product = &*product * &Rational::from_unsigneds(1, self.sizes[*orbit]).into();
        }
        products
    }

    /// The coordinates of a member, which are read off one entry of each orbit.
    pub fn coordinates(&self, member: &Symmetric) -> Vector {
        let mut values = vec![None; self.dimension()];
        member.0.iter().for_each(|((i, j), value)| values[self.orbit(*i, *j)] = Some(value));
        let values = values.into_iter().enumerate();
        values.filter_map(|(orbit, value)| Some((orbit, value?.clone()))).collect()
    }

    /// The member with these coordinates.
    pub fn member(&self, coordinates: &Vector) -> Symmetric {
        let values = dense(coordinates, self.dimension());
        let blocks = self.configuration.blocks.iter();
        let places =
            blocks.flat_map(|rows| rows.clone().flat_map(|i| (i..rows.end).map(move |j| (i, j))));
        let entries = places.map(|(i, j)| ((i, j), &values[self.orbit(i, j)]));
        Symmetric(
            entries.filter(|entry| !entry.1.is_zero()).map(|(at, x)| (at, x.clone())).collect(),
        )
    }

    /// The equations of the data in classes. A member that meets the sum of each meets them all.
    pub fn classes(&self, data: &Data) -> Vec<Class> {
        let mut classes = BTreeMap::<usize, Vec<usize>>::new();
        for (k, class) in self.classes.iter().enumerate() {
            class.iter().for_each(|&class| classes.entry(class).or_default().push(k));
        }
        classes.into_values().filter_map(|members| self.class(&members, data)).collect()
    }

    fn class(&self, members: &[usize], data: &Data) -> Option<Class> {
        let products = |k: usize| {
            combine(data.a[k].functional().map(|((i, j), a)| (self.orbit(i, j), a)).collect())
        };
        let lead = |k| products(k).into_iter().next().map_or_else(|| data.b[k].clone(), |x| x.1);
        let (first, count) = (*members.first()?, Number::from(members.len() as i64));
        let usual = lead(first);
        let with_factor = |&k: &usize| match lead(k) {
            own if own == usual => Some((k, Number::ONE)),
            own => Some((k, &usual * &own.inverse()?)),
        };
        let total = products(first).into_iter().map(|(orbit, product)| (orbit, &product * &count));
        Some(Class {
            members: members.iter().filter_map(with_factor).collect(),
            matrix: self.with_products(total.collect()),
            rhs: &data.b[first] * &count,
        })
    }
}
