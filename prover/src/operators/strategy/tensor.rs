//! A strategy in floating point, on a tensor product with one factor for each party.

use crate::operators::hermitian::Hermitian;
use crate::operators::polynomial::Polynomial;
use crate::operators::word::Word;
use num_complex::Complex64;
use sdpcert_engine::exact::Number;
use std::borrow::Cow;

pub type State = Vec<Complex64>;

/// Products of letters, with their coefficients.
pub type Terms = Vec<(Vec<usize>, Complex64)>;

#[derive(Clone)]
pub struct Tensor {
    /// For each letter, its matrix on its party's factor, and the distance between that factor's indices.
    pub letters: Vec<(Hermitian, usize)>,
    /// A unit vector.
    pub state: State,
}

pub fn terms(p: &Polynomial) -> Terms {
    let term = |(word, c): (&Word, &Number)| {
        let unit = if word.is_imaginary { Complex64::I } else { Complex64::ONE };
        (word.letters.iter().map(|&letter| usize::from(letter)).collect(), unit * c.to_f64())
    };
    p.0.iter().map(term).collect()
}

/// `<a, b>`.
pub fn dot(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

/// Adds a multiple of another vector.
pub fn add(sum: &mut [Complex64], factor: Complex64, other: &[Complex64]) {
    sum.iter_mut().zip(other).for_each(|(x, y)| *x += factor * y);
}

/// Scales a vector to length 1, and returns the length that it had.
pub fn normalise(vector: &mut [Complex64]) -> f64 {
    let length = dot(vector, vector).re.sqrt();
    vector.iter_mut().for_each(|x| *x /= length.max(f64::MIN_POSITIVE));
    length
}

impl Tensor {
    /// The first index of each line along a letter's factor.
    fn lines(&self, letter: usize) -> impl Iterator<Item = usize> + use<> {
        let (size, stride) = (self.letters[letter].0.size, self.letters[letter].1);
        (0..self.state.len()).step_by(size * stride).flat_map(move |start| start..start + stride)
    }

    fn times(&self, letter: usize, vector: &[Complex64]) -> State {
        let ((matrix, stride), mut image) =
            (&self.letters[letter], vec![Complex64::ZERO; vector.len()]);
        for start in self.lines(letter) {
            for (j, row) in matrix.entries.chunks_exact(matrix.size).enumerate() {
                let mut sum = Complex64::ZERO;
                for (k, entry) in row.iter().enumerate() {
                    sum += entry * vector[start + k * stride];
                }
                image[start + j * stride] = sum;
            }
        }
        image
    }

    /// The vector after some letters have acted on it in turn.
    fn through<'a>(
        &self,
        letters: impl Iterator<Item = &'a usize>,
        vector: &'a [Complex64],
    ) -> Cow<'a, [Complex64]> {
        letters.fold(vector.into(), |vector, &letter| self.times(letter, &vector).into())
    }

    /// `p v`.
    pub fn apply(&self, p: &Terms, vector: &[Complex64]) -> State {
        let mut sum = vec![Complex64::ZERO; vector.len()];
        p.iter().for_each(|(word, c)| add(&mut sum, *c, &self.through(word.iter().rev(), vector)));
        sum
    }

    /// Adds the gradient of `Re <bra, p ket>` by each letter that has a place for one. Only its Hermitian part counts.
    pub fn add_gradients(
        &self,
        p: &Terms,
        [bra, ket]: [&[Complex64]; 2],
        gradients: &mut [Option<Hermitian>],
    ) {
        for (word, c) in p {
            for (place, &letter) in word.iter().enumerate() {
                let Some(gradient) = &mut gradients[letter] else { continue };
                let left = self.through(word[..place].iter(), bra);
                let right = self.through(word[place + 1..].iter().rev(), ket);
                let (size, stride) = (gradient.size, self.letters[letter].1);
                for start in self.lines(letter) {
                    for (j, row) in gradient.entries.chunks_exact_mut(size).enumerate() {
                        let factor = c * right[start + j * stride];
                        for (k, entry) in row.iter_mut().enumerate() {
                            *entry += factor * left[start + k * stride].conj();
                        }
                    }
                }
            }
        }
    }
}
