//! Splits a Gram matrix with symmetries into small blocks, in floating point.
//!
//! The matrices with its pattern generate an algebra. An eigenvector of a random one generates an
//! irreducible subspace, and one such subspace of each kind decides whether a matrix is PSD (Murota,
//! Kanno, Kojima and Kojima). An error here can cost accuracy, but not soundness.

use super::entries::Block;
use crate::operators::hermitian::Hermitian;
use crate::random::Random;
use std::collections::BTreeMap;

/// Eigenvalues that are closer than this are one, and a vector that is shorter is zero. The entries
/// are about 1.
const NEGLIGIBLE: f64 = 1e-6;
/// So many random matrices generate the algebra.
const GENERATORS: usize = 3;

/// A unit vector within one orbit of words.
pub struct Direction {
    pub words: Vec<usize>,
    pub values: Vec<f64>,
}

/// An orthonormal basis of one irreducible subspace of each kind.
pub fn subspaces(block: &Block) -> Vec<Vec<Direction>> {
    let mut orbits = BTreeMap::<_, Vec<usize>>::new();
    (0..block.words.len()).for_each(|j| orbits.entry(block.unknown(j, j)).or_default().push(j));
    let orbits = Vec::from_iter(orbits.into_values());
    if orbits.len() == block.words.len() {
        return vec![
            orbits.into_iter().map(|words| Direction { words, values: vec![1.0] }).collect(),
        ];
    }
    let count =
        block.triangle().filter_map(|(j, k)| block.unknown(j, k)).map(|each| each.0 + 1).max();
    let mut random = Random::default();
    let values =
        [(); GENERATORS].map(|()| (0..count.unwrap_or(0)).map(|_| random.signed()).collect());
    let algebra = Algebra { block, orbits, values };

    let mut found: Vec<Subspace> = Vec::new();
    for (index, words) in algebra.orbits.iter().enumerate() {
        let pairs =
            Hermitian::from_fn(words.len(), |j, k| algebra.entry(0, words[j], words[k]).into())
                .eigen();
        for space in pairs.chunk_by(|a, b| b.0 - a.0 < NEGLIGIBLE) {
            let space: Vec<Vec<f64>> =
                space.iter().map(|pair| pair.1.iter().map(|z| z.re).collect()).collect();
            let known = found.iter().flat_map(|subspace| &subspace[index]);
            // An earlier subspace of this kind has a whole vector in the eigenspace.
            if known.flat_map(|u| space.iter().map(move |v| dot(u, v).powi(2))).sum::<f64>() < 0.5 {
                found.push(algebra.generated(index, space[0].clone()));
            }
        }
    }
    let directions = |subspace: Subspace| {
        let by_orbit = subspace.into_iter().zip(&algebra.orbits);
        by_orbit
            .flat_map(|(all, words)| {
                all.into_iter().map(|values| Direction { words: words.clone(), values })
            })
            .collect()
    };
    found.into_iter().map(directions).collect()
}

/// For each orbit of words, orthonormal vectors within it.
type Subspace = Vec<Vec<Vec<f64>>>;

struct Algebra<'a> {
    block: &'a Block,
    orbits: Vec<Vec<usize>>,
    /// For each random matrix, the value of each unknown.
    values: [Vec<f64>; GENERATORS],
}

impl Algebra<'_> {
    fn entry(&self, matrix: usize, j: usize, k: usize) -> f64 {
        let value = |(unknown, is_negated): (usize, bool)| {
            self.values[matrix][unknown] * if is_negated { -1.0 } else { 1.0 }
        };
        self.block.unknown(j, k).map_or(0.0, value)
    }

    /// The least subspace that holds a vector within an orbit, and that the algebra keeps.
    fn generated(&self, orbit: usize, start: Vec<f64>) -> Subspace {
        let mut subspace: Subspace = vec![Vec::new(); self.orbits.len()];
        subspace[orbit].push(start.clone());
        let mut pending = std::collections::VecDeque::from([(orbit, start)]);
        while let Some((from, vector)) = pending.pop_front() {
            for (matrix, to) in (0..GENERATORS)
                .flat_map(|matrix| (0..self.orbits.len()).map(move |to| (matrix, to)))
            {
                let entry = |&j: &usize| {
                    self.orbits[from]
                        .iter()
                        .zip(&vector)
                        .map(|(&k, x)| self.entry(matrix, j, k) * x)
                        .sum()
                };
                if let Some(new) =
                    orthogonalised(self.orbits[to].iter().map(entry).collect(), &subspace[to])
                {
                    subspace[to].push(new.clone());
                    pending.push_back((to, new));
                }
            }
        }
        subspace
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The unit vector that is left of one beside some orthonormal others, if any is.
fn orthogonalised(mut vector: Vec<f64>, others: &[Vec<f64>]) -> Option<Vec<f64>> {
    for other in others.iter().chain(others) {
        let share = dot(&vector, other);
        vector.iter_mut().zip(other).for_each(|(x, y)| *x -= share * y);
    }
    let length = dot(&vector, &vector).sqrt();
    (length > NEGLIGIBLE).then(|| vector.iter().map(|x| x / length).collect())
}
