//! A list of symmetric matrices, and the two subspaces that it defines.

use crate::budget::{Budget, OutOfTime};
use crate::exact::{Number, Symmetric, System, Vector, combine, make_primitive};
use crate::numeric::{Half, Layout, Sample};
use std::borrow::Cow;

/// The generators `G_k`. Their span and their annihilator are the two [`Half`]s.
///
/// The entry that makes a problem homogeneous, `τ`, is the last on the diagonal.
#[derive(Clone)]
pub struct Pencil {
    /// The number of rows.
    pub size: usize,
    /// The generators, which may depend on each other.
    pub generators: Vec<Symmetric>,
}

/// An element of one half, up to a positive factor.
#[derive(Clone, Debug)]
pub enum Element {
    /// `X`.
    Annihilator(Symmetric),
    /// The `y` of `sum y_k G_k`.
    Span(Vector),
}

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
            Element::Annihilator(x) => x.get(index, index).cloned().unwrap_or_default(),
            Element::Span(y) => y.iter().fold(Number::ZERO, |mut sum, (k, factor)| {
                self.generators[*k]
                    .get(index, index)
                    .into_iter()
                    .for_each(|entry| sum.add_product(factor, entry));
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

impl Element {
    /// One half of a numerical point, in the pencil's own coordinates. It is only near that half.
    pub fn near(sample: &Sample, layout: &Layout, half: Half) -> Self {
        let lowest = |exponents: &[i64]| exponents.iter().copied().min().unwrap_or(0);
        if half == Half::Span {
            let (g, shift) = (&layout.generator_exponents, lowest(&layout.generator_exponents));
            return Self::Span(combine(
                sample
                    .y()
                    .iter()
                    .enumerate()
                    .map(|(k, y)| (k, (y << (g[k] - shift)).into()))
                    .collect(),
            ));
        }
        let (d, shift) = (&layout.index_exponents, 2 * lowest(&layout.index_exponents));
        let mut entries = Vec::new();
        for (indices, block) in layout.blocks.iter().zip(sample.blocks(half)) {
            for (a, &i) in indices.iter().enumerate() {
                let row = indices.iter().zip(block.row(a)).skip(a);
                entries.extend(
                    row.map(|(&j, value)| ((i, j), (value << (d[i] + d[j] - shift)).into())),
                );
            }
        }
        Self::Annihilator(Symmetric(combine(entries)))
    }

    /// The half that the element is in.
    pub fn half(&self) -> Half {
        if matches!(self, Self::Span(_)) { Half::Span } else { Half::Annihilator }
    }

    /// The element of a pencil, given one of its selection of these generators.
    pub fn unselected(self, chosen: &[usize]) -> Self {
        match self {
            Self::Span(y) => {
                Self::Span(y.into_iter().map(|(k, value)| (chosen[k], value)).collect())
            }
            x => x,
        }
    }

    /// The positive multiple with whole entries and no common factor.
    pub fn primitive(mut self) -> Self {
        match &mut self {
            Self::Annihilator(x) => make_primitive(&mut x.0),
            Self::Span(y) => make_primitive(y),
        };
        self
    }

    /// Applies a function to every entry, and drops those that become zero.
    fn map(&self, function: impl Fn(&Number) -> Number) -> Self {
        match self {
            Self::Annihilator(x) => Self::Annihilator(Symmetric(combine(
                x.0.iter().map(|(place, value)| (*place, function(value))).collect(),
            ))),
            Self::Span(y) => {
                Self::Span(combine(y.iter().map(|(k, value)| (*k, function(value))).collect()))
            }
        }
    }

    /// The nonzero entries of `X` or `y`.
    pub fn entries(&self) -> Vec<&Number> {
        match self {
            Self::Annihilator(x) => x.0.iter().map(|entry| &entry.1).collect(),
            Self::Span(y) => y.iter().map(|entry| &entry.1).collect(),
        }
    }

    /// The largest absolute value of an entry.
    pub fn largest(&self) -> f64 {
        self.entries().into_iter().map(|entry| entry.to_f64().abs()).fold(0.0, f64::max)
    }

    /// The element times a number.
    pub fn scaled(&self, factor: &Number) -> Self {
        self.map(|entry| entry * factor)
    }

    /// A multiple with whole rational entries, right to so many bits.
    pub fn approximated(&self, bits: u64) -> Self {
        self.map(|entry| entry.approximate(bits).into()).primitive()
    }

    /// `self + factor · other`, where both are in the same half.
    pub fn plus(&self, factor: &Number, other: &Self) -> Self {
        fn sum<I: Ord + Copy>(
            a: &[(I, Number)],
            factor: &Number,
            b: &[(I, Number)],
        ) -> Vec<(I, Number)> {
            combine(
                a.iter().cloned().chain(b.iter().map(|(i, value)| (*i, factor * value))).collect(),
            )
        }
        match (self, other) {
            (Self::Annihilator(a), Self::Annihilator(b)) => {
                Self::Annihilator(Symmetric(sum(&a.0, factor, &b.0)))
            }
            (Self::Span(a), Self::Span(b)) => Self::Span(sum(a, factor, b)),
            _ => self.clone(),
        }
    }
}
