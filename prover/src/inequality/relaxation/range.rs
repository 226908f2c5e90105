//! Short vectors in the range of a Gram matrix, as candidates for the squares of a proof.

use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Subspace, Symmetric, Vector, combine, dense, make_primitive};
use sdpcert_engine::numeric::{Cholesky, Matrix, Real, add_multiple};

/// Sums of three vectors are tried in ranges of at most this dimension.
const LARGEST_FOR_TRIPLES: usize = 7;
/// A reduction that needs more sweeps, or a larger multiple of a vector, leads to no short squares.
const MOST_SWEEPS: usize = 8;
const LARGEST_MULTIPLE: f64 = 100.0;

/// A rational range.
pub struct Range {
    basis: Vec<Vector>,
    /// For each of those vectors `v`, one whose square is `vᵀ G⁺ v`; unless doubles cannot factor `G`.
    images: Vec<Vec<f64>>,
}

impl Range {
    /// That of a matrix, if it is rational, with a basis of small whole numbers.
    pub fn new(gram: &Symmetric, size: usize, budget: &Budget) -> Option<Self> {
        let range = Subspace::kernel(gram, size, budget).ok()?.complement();
        if range.vectors.iter().flatten().any(|entry| entry.1.field().is_some()) {
            return None;
        }
        let (basis, free) = (range.short_basis(budget).ok()?.transpose().rows, &range.free);
        let entry = |i: usize, j: usize| gram.entry(free[i], free[j]).to_f64();
        let factor = Cholesky::new(Matrix::from_fn(free.len(), free.len(), entry));
        let image = |vector: &Vector| {
            let entries = dense(vector, size);
            let mut image: Vec<_> = free.iter().map(|&i| entries[i].to_f64()).collect();
            factor.as_ref()?.forward(&mut image);
            Some(image)
        };
        Some(Self { images: basis.iter().filter_map(image).collect(), basis })
    }

    /// Changes to a basis that is short for `G⁺`, by Lagrange's reduction of each pair. The shorter `v`
    /// is, the more of `v vᵀ` fits under `G`. Returns nothing if the basis stays as it was.
    pub fn adapt(&mut self) -> Option<()> {
        let (count, mut outcome) = (self.images.len(), None);
        let pairs = (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
        for (i, j) in std::iter::repeat_n(pairs, MOST_SWEEPS).flatten().filter(|(i, j)| i != j) {
            let other = self.images[j].clone();
            let multiple = -(f64::dot(&self.images[i], &other) / f64::dot(&other, &other)).round();
            if (1.0..=LARGEST_MULTIPLE).contains(&multiple.abs()) {
                add_multiple(&mut self.images[i], multiple, &other);
                self.basis[i] = sum(&[(1, &self.basis[i]), (multiple as i64, &self.basis[j])]);
                outcome = Some(());
            }
        }
        outcome
    }

    /// The basis, and small combinations of two or three of its vectors.
    pub fn short_vectors(&self) -> Vec<Vector> {
        let basis = &self.basis;
        let mut found = basis.clone();
        for (k, u) in basis.iter().enumerate() {
            for (l, v) in basis[..k].iter().enumerate() {
                found.extend(
                    [(1, 1), (1, -1), (1, -2), (2, -1), (1, 2), (2, 1)]
                        .map(|(a, b)| sum(&[(a, u), (b, v)])),
                );
                for w in basis[..l].iter().filter(|_| basis.len() <= LARGEST_FOR_TRIPLES) {
                    found.extend(
                        [(1, 1), (1, -1), (-1, 1), (-1, -1)]
                            .map(|(a, b)| sum(&[(1, u), (a, v), (b, w)])),
                    );
                }
            }
        }
        found.iter_mut().for_each(|vector| drop(make_primitive(vector)));
        found
    }
}

fn sum(terms: &[(i64, &Vector)]) -> Vector {
    let terms = terms
        .iter()
        .flat_map(|&(factor, vector)| vector.iter().map(move |(i, c)| (*i, c * &factor.into())));
    combine(terms.collect())
}
