//! A list of symmetric matrices, and the two subspaces that it defines.

use super::Element;
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Basis, Number, Symmetric, System, Vector};
use rayon::prelude::*;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The generators `G_k`. Their span and their annihilator are the two [halves](crate::numeric::Half).
///
/// The entry that makes a problem homogeneous, `τ`, is the last on the diagonal.
#[derive(Clone)]
pub struct Pencil {
    /// The number of rows.
    pub size: usize,
    /// The generators, which may depend on each other.
    pub generators: Vec<Symmetric>,
}

/// A row and a column.
type Place = (usize, usize);

impl Pencil {
    /// The element as a matrix.
    pub fn matrix<'a>(&self, element: &'a Element) -> Cow<'a, Symmetric> {
        match element {
            Element::Annihilator(x) => Cow::Borrowed(x),
            Element::Span(y) => Cow::Owned(Symmetric::combination(y, &self.generators)),
        }
    }

    /// The element's diagonal entry at this index.
    pub fn diagonal(&self, element: &Element, index: usize) -> Number {
        match element {
            Element::Annihilator(x) => x.entry(index, index),
            Element::Span(y) => y.iter().fold(Number::ZERO, |mut sum, (k, factor)| {
                sum.add_product(factor, &self.generators[*k].entry(index, index));
                sum
            }),
        }
    }

    /// The element's `τ`.
    pub fn tau(&self, element: &Element) -> Number {
        self.diagonal(element, self.size - 1)
    }

    /// The equations of the annihilator, in the entries that any generator uses. `τ` comes last.
    pub fn equations(&self, budget: &Budget) -> Result<(System, usize), OutOfTime> {
        let last = self.size.saturating_sub(1);
        let mut places: Vec<(usize, usize)> =
            self.generators.iter().flat_map(Symmetric::places).collect();
        places.push((last, last));
        places.sort_unstable();
        places.dedup();
        let row = |g: &Symmetric| {
            g.0.iter()
                .map(|(place, value)| (places.partition_point(|p| p < place), value.clone()))
                .collect()
        };
        let tau = places.len() - 1;
        Ok((
            System::new(self.generators.iter().map(row).collect(), places.len(), tau, budget)?,
            tau,
        ))
    }

    /// The equations `S W = 0` in the `y` of `S`, and the row and column that each stands for.
    pub fn vanishing(
        &self,
        w: &Basis,
        budget: &Budget,
    ) -> Result<(Vec<Place>, Vec<Vector>), OutOfTime> {
        let mut equations = BTreeMap::<Place, Vector>::new();
        if w.width > 0 {
            let product = |g: &Symmetric| budget.check().map(|()| g.times(w));
            let products: Result<Vec<_>, _> =
                self.generators.par_iter().with_min_len(16).map(product).collect();
            for (k, rows) in products?.into_iter().enumerate() {
                for (i, row) in rows {
                    for (j, value) in row {
                        equations.entry((i, j)).or_default().push((k, value));
                    }
                }
            }
        }
        Ok(equations.into_iter().unzip())
    }

    /// The pencil of some of the generators.
    pub fn select(&self, chosen: &[usize]) -> Cow<'_, Self> {
        if chosen.len() == self.generators.len() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            size: self.size,
            generators: chosen.iter().map(|&k| self.generators[k].clone()).collect(),
        })
    }
}
