//! An exact matrix in one half of a pencil.

use crate::exact::{Number, Symmetric, Vector, combine, make_primitive};
use crate::numeric::{Half, Layout, Sample};

/// An element of one half, up to a positive factor.
#[derive(Clone, Debug)]
pub enum Element {
    /// `X`.
    Annihilator(Symmetric),
    /// The `y` of `sum y_k G_k`.
    Span(Vector),
}

impl Element {
    /// One half of a numerical point, in the pencil's own coordinates. It is only near that half.
    pub fn near(sample: &Sample, layout: &Layout, half: Half) -> Self {
        let lowest = |exponents: &[i64]| exponents.iter().copied().min().unwrap_or(0);
        if half == Half::Span {
            let (g, shift) = (&layout.generator_exponents, lowest(&layout.generator_exponents));
            let y = sample.y().iter().enumerate().map(|(k, y)| (k, (y << (g[k] - shift)).into()));
            return Self::Span(combine(y.collect()));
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
