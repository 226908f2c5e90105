//! Makes a matrix positive definite by adding enough of a reducing step (Finsler's lemma).

use crate::budget::Budget;
use crate::exact::{Number, Symmetric, combine};
use crate::numeric::{Definite, MOST_BITS};
use crate::undecided::Undecided;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;

/// How much of the step to add. Any excess is squared by each further step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weight {
    /// At most 4 times the least that will do.
    Tight,
    /// The first that is found to do.
    Any,
}

/// A power of two `λ` that makes `matrix + λ · step` positive definite. A large enough one does that
/// if the step is PSD and the matrix is definite on its kernel.
pub fn definite_weight(
    matrix: &Symmetric,
    step: &Symmetric,
    size: usize,
    weight: Weight,
    budget: &Budget,
) -> Result<Number, Undecided> {
    let exponents = |matrix: &Symmetric| -> Vec<i64> {
        matrix.0.iter().map(|entry| entry.1.split().1).collect()
    };
    let (own, top) = (exponents(matrix), exponents(step).into_iter().max().unwrap_or(0));
    let indices: Vec<usize> = (0..size).collect();
    let factor = |exponent: i64| Number::from(Rational::power_of_2(exponent - top));
    let works = |exponent: i64| {
        let sum = Symmetric(combine([matrix.0.clone(), step.scaled(&factor(exponent)).0].concat()));
        Definite::new(&sum, &indices, &Number::ONE, MOST_BITS, budget).map(|found| found.is_some())
    };
    let (mut low, mut high) =
        (own.iter().copied().min().unwrap_or(0), own.iter().copied().max().unwrap_or(0) + 8);
    let mut stride = 16;
    while !works(high)? {
        if stride > MOST_BITS as i64 {
            return Err(Undecided::NotRecognised { bits: MOST_BITS });
        }
        (low, high, stride) = (high, high + stride, stride * 3 / 2);
    }
    while weight == Weight::Tight && high - low > 1 {
        let middle = low.midpoint(high);
        *(if works(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(factor(high + 1))
}
