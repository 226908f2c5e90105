//! Makes a numerical strategy exact, within the relations that its shape settles.
//!
//! A complex space becomes a real one of twice the dimension, with each real part before its imaginary part.

use super::parties::{Parties, Spectrum};
use super::tensor::Tensor;
use super::{Columns, Strategy, combination, dot, unit};
use crate::operators::hermitian::Hermitian;
use malachite::Rational;
use num_complex::Complex64;
use sdpcert_engine::exact::{Number, Vector, combine};

/// The strategy with its numbers rounded to so many bits. The imaginary unit gets a matrix if it
/// `has_i`, or if any number is not real.
pub fn rounded(tensor: &Tensor, parties: &Parties, has_i: bool, bits: i32) -> Strategy {
    let entries = tensor.letters.iter().flat_map(|letter| &letter.0.entries).chain(&tensor.state);
    let grid =
        Grid { parts: if has_i || entries.into_iter().any(|z| z.im != 0.0) { 2 } else { 1 }, bits };
    let size = tensor.state.len() * grid.parts;
    let (mut matrices, mut ranges) = (Vec::new(), Vec::<Vec<Vector>>::new());
    for (letter, (matrix, stride)) in tensor.letters.iter().enumerate() {
        let mut basis = Basis::default();
        for vector in parties.orthogonal[letter].iter().flat_map(|&earlier| &ranges[earlier]) {
            basis.extend(vector);
        }
        let taken = basis.0.len();
        matrices.push(grid.spread(
            &grid.matrix(matrix, &parties.spectra[letter], &mut basis),
            *stride,
            size,
        ));
        ranges.push(basis.0.drain(taken..).map(|each| each.0).collect());
    }
    matrices.extend((grid.parts == 2).then(|| (0..size).map(|k| turned(&unit(k))).collect()));
    Strategy { weights: vec![Number::ONE; size], matrices, state: grid.direction(&tensor.state) }
}

struct Grid {
    /// The real numbers in one entry.
    parts: usize,
    bits: i32,
}

/// `i` times a complex vector.
fn turned(vector: &Vector) -> Vector {
    combine(vector.iter().map(|(j, x)| (j ^ 1, if j % 2 == 0 { x.clone() } else { -x })).collect())
}

impl Grid {
    fn number(&self, value: f64) -> Number {
        let unit = f64::from(self.bits).exp2();
        Rational::try_from((value * unit).round() / unit).unwrap_or_default().into()
    }

    fn vector(&self, entries: impl Iterator<Item = Complex64>) -> Vector {
        let parts = entries.flat_map(|z| [z.re, z.im].into_iter().take(self.parts));
        combine(parts.map(|x| self.number(x)).enumerate().collect())
    }

    /// The multiple of a vector whose largest entry is 1.
    fn direction(&self, vector: &[Complex64]) -> Vector {
        let largest = vector
            .iter()
            .max_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr()))
            .unwrap_or(&Complex64::ONE);
        self.vector(vector.iter().map(|z| z / largest))
    }

    /// A vector, and for complex numbers also `i` times it.
    fn both(&self, vector: Vector) -> impl Iterator<Item = Vector> + use<> {
        let other = turned(&vector);
        [vector, other].into_iter().take(self.parts)
    }

    /// Rounds the eigenvalues and eigenvectors, and makes the latter orthogonal to the basis, which they join.
    fn matrix(&self, matrix: &Hermitian, spectrum: &Spectrum, basis: &mut Basis) -> Columns {
        if spectrum.ends == [None, None] {
            let column = |k| self.both(self.vector((0..matrix.size).map(|j| matrix[(j, k)])));
            return (0..matrix.size).flat_map(column).collect();
        }
        let exact = |value: f64| {
            let near = self.number(value);
            spectrum.end(near.to_f64()).cloned().unwrap_or(near)
        };
        let mut pairs = Vec::from_iter(
            matrix.eigen().into_iter().map(|(value, vector)| (exact(value), vector)),
        );
        // The least eigenvalue takes the space that the others leave.
        let (least, size) = (pairs[0].0.clone(), matrix.size * self.parts);
        pairs.retain(|pair| pair.0 != least);
        let mut columns = Vec::from_iter((0..size).map(|k| combination([(&least, &unit(k))])));
        for (value, vector) in pairs.iter().rev() {
            for vector in self.both(self.direction(vector)) {
                let Some((new, share)) = basis.extend(&vector) else { continue };
                let weight = &(value - &least) * share;
                for (k, x) in new {
                    columns[*k] =
                        combination([(&Number::ONE, &columns[*k]), (&(x * &weight), new)]);
                }
            }
        }
        columns
    }

    /// A matrix on one factor, as one on the whole space.
    fn spread(&self, local: &Columns, stride: usize, size: usize) -> Columns {
        let (parts, stride) = (self.parts, stride * self.parts);
        let column = |k: usize| {
            let place = k / stride % (local.len() / parts);
            let start = k - place * stride - k % parts;
            local[place * parts + k % parts]
                .iter()
                .map(|(j, x)| (start + j / parts * stride + j % parts, x.clone()))
                .collect()
        };
        (0..size).map(column).collect()
    }
}

/// Orthogonal vectors, each with 1 over its square.
#[derive(Default)]
struct Basis(Vec<(Vector, Number)>);

impl Basis {
    /// Adds what is left of a vector beside the others, unless that is zero.
    fn extend(&mut self, vector: &Vector) -> Option<&(Vector, Number)> {
        let shares =
            Vec::from_iter(self.0.iter().map(|(other, share)| -&(&dot(other, vector) * share)));
        let new = combination(
            shares.iter().zip(self.0.iter().map(|each| &each.0)).chain([(&Number::ONE, vector)]),
        );
        let share = dot(&new, &new).inverse()?;
        self.0.push((new, share));
        self.0.last()
    }
}
