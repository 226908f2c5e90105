//! The rational univariate representation over the rationals, from its images modulo primes.

use super::System;
use super::image::{Image, Modular, Shape};
use crate::budget::Budget;
use crate::exact::Prime;
use crate::exact::bridge::numerator;
use crate::undecided::Undecided;
use malachite::base::num::arithmetic::traits::{DivExact, DivMod};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use polycore::{Fp, Primes};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// A shape is believed when this many primes give it, and no other is given by more.
const QUORUM: usize = 2;

/// A fraction is believed when it is this many bits shorter than the modulus, which is as good as
/// trying it modulo one more prime.
const SPARE_BITS: u64 = 64;

/// A finite set of points `(q_1(t), ..., q_n(t)) / q_0(t)`, one for each root `t` of `q`.
/// Coefficients are listed from the constant term up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rur {
    /// Square-free, with a positive leading coefficient.
    pub q: Vec<Integer>,
    /// The derivative of `q`.
    pub denominator: Vec<Integer>,
    /// One polynomial for each coordinate.
    pub numerators: Vec<Vec<Integer>>,
}

/// The projection of the system's complex solutions to its kept variables, if that is finite.
pub fn solve(system: &System, budget: &Budget) -> Result<Rur, Undecided> {
    let equations: Vec<_> = system.integer_equations().collect();
    let count = system.variables.count();
    let modulo = |prime| Modular {
        equations: equations
            .iter()
            .map(|f| f.map(|c| Prime(prime).element(&numerator(&c.0))))
            .collect(),
        kept: count - system.kept..count,
        prime,
        budget,
    };
    let mut primes = Primes::new();
    let mut tallies: BTreeMap<Shape, Tally> = BTreeMap::new();
    loop {
        let leader =
            tallies.values().filter(|tally| tally.votes >= QUORUM).max_by_key(|tally| tally.votes);
        if let Some(tally) = leader {
            let Shape::Finite { degree, .. } = tally.example.shape else {
                return Err(Undecided::PositiveDimensional);
            };
            if let Some(coefficients) = tally.reconstruct(budget)? {
                return Ok(Rur::new(coefficients, degree, system.kept));
            }
        }
        // Batches grow with the modulus, so that failed reconstructions stay a small share.
        let size = leader.map_or(QUORUM, |tally| (tally.votes / 8 + 1).next_multiple_of(QUORUM));
        let batch: Vec<u64> = primes.by_ref().take(size).collect();
        let example = leader.map(|tally| &tally.example);
        let images = batch.par_iter().map(|&prime| modulo(prime).image(example));
        for (image, prime) in images.collect::<Result<Vec<_>, _>>()?.into_iter().zip(batch) {
            let coefficients = image.coefficients.clone();
            tallies
                .entry(image.shape)
                .or_insert_with(|| Tally::new(image))
                .add(&coefficients, prime);
        }
    }
}

impl Rur {
    /// From the coefficients in the order of an [`Image`], followed by the leading one of `q`.
    fn new(mut coefficients: Vec<Integer>, degree: usize, coordinates: usize) -> Self {
        let leading = coefficients.pop();
        let part = |index: usize| coefficients[index * degree..][..degree].to_vec();
        let q: Vec<_> = part(0).into_iter().chain(leading).collect();
        let denominator = (1..=degree).map(|power| &q[power] * Integer::from(power)).collect();
        Self { q, denominator, numerators: (1..=coordinates).map(part).collect() }
    }

    /// The number of complex points.
    pub fn degree(&self) -> usize {
        self.q.len() - 1
    }
}

/// The images of one shape, joined by the Chinese remainder theorem.
struct Tally {
    example: Image,
    votes: usize,
    modulus: Integer,
    residues: Vec<Integer>,
}

impl Tally {
    fn new(example: Image) -> Self {
        let residues = vec![Integer::ZERO; example.coefficients.len()];
        Self { example, votes: 0, modulus: Integer::ONE, residues }
    }

    fn add(&mut self, coefficients: &[u64], prime: u64) {
        let inverse = Fp::new(1, prime) / Prime(prime).element(&self.modulus);
        for (joined, &new) in self.residues.iter_mut().zip(coefficients) {
            let digit = (Fp::new(new, prime) - Prime(prime).element(joined)) * inverse;
            *joined += &self.modulus * Integer::from(digit.value());
        }
        self.modulus *= Integer::from(prime);
        self.votes += 1;
    }

    /// The coefficients times their common denominator, followed by that denominator.
    fn reconstruct(&self, budget: &Budget) -> Result<Option<Vec<Integer>>, Undecided> {
        let mut common = Integer::ONE;
        let mut fractions = Vec::new();
        for joined in &self.residues {
            budget.check()?;
            let Some(value) = short_fraction(joined * &common % &self.modulus, &self.modulus)
            else {
                return Ok(None);
            };
            common *= Integer::from(value.denominator_ref());
            fractions.push((numerator(&value), common.clone()));
        }
        let scaled = fractions.into_iter().map(|(top, bottom)| top * (&common).div_exact(bottom));
        Ok(Some(scaled.chain([common.clone()]).collect()))
    }
}

/// The first fraction of the Euclidean algorithm that is congruent to `value` and remarkably short.
///
/// An unlucky prime can give the right shape but wrong residues. It then appears as a common
/// factor of numerator and denominator, and cancels: it only costs two more primes.
fn short_fraction(value: Integer, modulus: &Integer) -> Option<Rational> {
    let (mut previous, mut current) = ((modulus.clone(), Integer::ZERO), (value, Integer::ONE));
    loop {
        let (top, bottom) = &current;
        if top.significant_bits() + bottom.significant_bits() + SPARE_BITS
            <= modulus.significant_bits()
        {
            return Some(Rational::from_integers_ref(top, bottom));
        }
        if *top == 0 {
            return None;
        }
        let (quotient, remainder) = previous.0.div_mod(top);
        let next = (remainder, previous.1 - quotient * bottom);
        previous = std::mem::replace(&mut current, next);
    }
}
