//! A PSD block that is a second-order cone.
//!
//! Each matrix of the data is `[p, wᵀ; w, q I]` there, up to the order of the rows. That is PSD exactly if
//! `((p + q)/2, (p - q)/2, w)` lies in the cone. Of `X` the data see only the corner `a`, the border `u` and the
//! trace `b` of the rest. Those belong to a PSD matrix exactly if `(a + b, a - b, 2u)` lies in the cone.

use malachite::{Integer, Rational};
use sdpcert_engine::exact::{Number, Vector, combine};
use std::collections::BTreeMap;
use std::ops::Range;

/// For each place of `X` that the data touch, its entry in each `A_k`, and after those in `C`.
pub type Columns = BTreeMap<(usize, usize), Vector>;

pub struct Arrow {
    /// The row of the corner.
    pub hub: usize,
    /// The other rows.
    pub leaves: Vec<usize>,
}

impl Arrow {
    /// The block with these rows, if it is one.
    pub fn find(columns: &Columns, rows: Range<usize>) -> Option<Self> {
        let places = || {
            columns
                .range((rows.start, 0)..(rows.end, 0))
                .map(|entry| *entry.0)
                .filter(|(i, j)| i != j)
        };
        let first = places().next()?;
        [first.0, first.1].into_iter().find_map(|hub| {
            let leaves: Vec<_> = rows.clone().filter(|&i| i != hub).collect();
            let diagonal = columns.get(&(hub, hub)).and(columns.get(&(leaves[0], leaves[0])))?;
            let is_arrow = places().all(|(i, j)| i == hub || j == hub)
                && leaves.iter().all(|&i| columns.get(&(i, i)) == Some(diagonal));
            is_arrow.then_some(Self { hub, leaves })
        })
    }

    /// The data of each coordinate of the cone.
    pub fn columns(&self, columns: &Columns) -> Vec<Vector> {
        let of = |place| columns.get(&place).cloned().unwrap_or_default();
        let half = |i: usize, sign: i8| {
            let factor = Number::from(Rational::from_signeds(sign, 2));
            of((i, i)).into_iter().map(move |(k, value)| (k, &value * &factor))
        };
        let corner = [1, -1]
            .map(|sign| combine(half(self.hub, 1).chain(half(self.leaves[0], sign)).collect()));
        corner.into_iter().chain(self.leaves.iter().map(|&i| of(self.place(i)))).collect()
    }

    /// Twice a definite `X` for a point inside the cone, in numbers that are long enough to round to: all
    /// of it, or else its diagonal and its border. It is `(a, u)(a, u)ᵀ / a`, with the rest of `b` shared out.
    pub fn matrix(&self, x: &[Integer], is_whole: bool) -> Option<Vec<((usize, usize), Integer)>> {
        let (a, u) = (Some(&x[0] + &x[1]).filter(|a| *a > 0)?, &x[2..]);
        let mut diagonal: Vec<_> = u.iter().map(|u| u * u / &a).collect();
        let (rest, count) =
            (&x[0] - &x[1] - diagonal.iter().sum::<Integer>(), Integer::from(u.len()));
        let share = &rest / &count;
        diagonal.iter_mut().for_each(|entry| *entry += &share);
        diagonal[0] += rest - share * count;
        let mut entries = Vec::new();
        for (k, (&i, entry)) in self.leaves.iter().zip(diagonal).enumerate() {
            entries.extend([((i, i), entry), (self.place(i), u[k].clone())]);
            entries.extend(
                (0..if is_whole { k } else { 0 })
                    .map(|l| ((self.leaves[l], i), &u[l] * &u[k] / &a)),
            );
        }
        entries.push(((self.hub, self.hub), a));
        Some(entries)
    }

    /// The place of a leaf's entry in the border.
    pub fn place(&self, leaf: usize) -> (usize, usize) {
        (leaf.min(self.hub), leaf.max(self.hub))
    }
}
