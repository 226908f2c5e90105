//! Seeks good strategies from random starts, by improving each party and the state in turn.

use super::Strategy;
use super::descent::{Descent, Landscape};
use super::parties::{Parties, Spectrum};
use super::rounding::rounded;
use super::tensor::{Tensor, normalise};
use crate::operators::hermitian::Hermitian;
use crate::operators::problem::Problem;
use crate::random::Random;
use num_complex::Complex64;
use sdpcert_engine::budget::{Budget, OutOfTime};

/// The dimension of a party, and whether its numbers are complex, in the order of the tries.
const SHAPES: [(usize, bool); 10] = [
    (1, false),
    (2, false),
    (2, true),
    (3, false),
    (4, false),
    (3, true),
    (4, true),
    (5, false),
    (6, false),
    (8, false),
];
/// The matrices of a larger space would take too many bytes.
const MOST_DIMENSION: usize = 1 << 12;
/// Hypotheses between operators are checked as dense matrices.
const MOST_CONSTRAINED_DIMENSION: usize = 16;
/// Every start gets so many sweeps, and a promising one up to so many.
const FIRST_SWEEPS: usize = 25;
const MOST_SWEEPS: usize = 3000;
/// A start is promising if this many times its last gain would make it the best.
const PATIENCE: f64 = 60.0;

pub struct Seesaw {
    parties: Parties,
    landscape: Landscape,
    qubits: usize,
    is_complex: bool,
    random: Random,
    /// The multiplications that it may still do.
    credit: f64,
    /// The work spent on each shape that fits.
    spent: Vec<((usize, bool), f64)>,
    best: Option<(f64, Tensor)>,
    /// The accuracy to which a value is polished.
    accuracy: f64,
}

impl Seesaw {
    pub fn new(problem: &Problem, accuracy: f64) -> Self {
        let (parties, qubits) = (Parties::new(problem), problem.alphabet.qubits);
        let most =
            if parties.others.is_empty() { MOST_DIMENSION } else { MOST_CONSTRAINED_DIMENSION };
        let fits = |&(size, _): &(usize, bool)| {
            let dimension =
                (qubits as f64).exp2() * (size as f64).powi((parties.count - qubits) as i32);
            dimension <= most as f64 && (size == 1 || parties.count > qubits)
        };
        let spent = SHAPES.into_iter().filter(fits).map(|shape| (shape, 0.0)).collect();
        let (landscape, is_complex) = (Landscape::new(problem, &parties), problem.is_complex());
        Self {
            parties,
            landscape,
            qubits,
            is_complex,
            random: Random::default(),
            credit: 0.0,
            spent,
            best: None,
            accuracy,
        }
    }

    /// Allows it so many more multiplications.
    pub fn allow(&mut self, work: f64) {
        self.credit = self.credit.max(0.0) + work;
    }

    /// Goes on until those are spent or the value is low enough, and says whether it fell.
    pub fn advance(&mut self, enough: f64, budget: &Budget) -> Result<bool, OutOfTime> {
        let before = self.value();
        while self.credit > 0.0 && self.value() > enough && !self.has_escaped() {
            let next =
                (0..self.spent.len()).min_by(|&a, &b| self.spent[a].1.total_cmp(&self.spent[b].1));
            let Some(next) = next else { break };
            let start = self.start(self.spent[next].0);
            let (mut descent, best) =
                (Descent::new(start, &self.landscape, &self.parties), self.value());
            for sweep in 0..MOST_SWEEPS {
                budget.check()?;
                let gain = descent.sweep();
                let is_hopeless = descent.merit - PATIENCE * gain > best;
                let is_settled = sweep >= FIRST_SWEEPS && (is_hopeless || descent.merit < enough);
                if gain * PATIENCE.powi(2) < self.accuracy
                    || is_settled
                    || self.landscape.is_escape(descent.merit)
                {
                    break;
                }
            }
            (self.credit, self.spent[next].1) =
                (self.credit - descent.work, self.spent[next].1 + descent.work);
            if descent.merit < best - self.accuracy {
                self.best = Some((descent.merit, descent.tensor));
            }
        }
        Ok(self.value() < before)
    }

    /// Drops the best strategy, so that others get their turn.
    pub fn forget(&mut self) {
        self.best = None;
    }

    /// Whether the values seem to have no bound.
    pub fn has_escaped(&self) -> bool {
        self.landscape.is_escape(self.value())
    }

    /// The least value so far.
    pub fn value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    /// The best strategy, with its numbers rounded to so many bits.
    pub fn rounded(&self, bits: i32) -> Option<Strategy> {
        Some(rounded(&self.best.as_ref()?.1, &self.parties, self.is_complex, bits))
    }

    fn start(&mut self, (size, is_complex): (usize, bool)) -> Tensor {
        let (is_complex, qubits) = (is_complex || self.is_complex, self.qubits);
        let sizes = Vec::from_iter(
            (0..self.parties.count).map(|party| if party < qubits { 2 } else { size }),
        );
        let mut entry = || {
            Complex64::new(
                self.random.signed(),
                if is_complex { self.random.signed() } else { 0.0 },
            )
        };
        let letter = |(letter, (&party, spectrum)): (usize, (&usize, &Spectrum))| {
            let matrix = match party < qubits {
                true => pauli(letter % 3),
                false => spectrum.project(Hermitian::from_fn(size, |_, _| entry())),
            };
            (matrix, sizes[party + 1..].iter().product())
        };
        let letters =
            self.parties.of.iter().zip(&self.parties.spectra).enumerate().map(letter).collect();
        let mut state = Vec::from_iter((0..sizes.iter().product()).map(|_| entry()));
        normalise(&mut state);
        Tensor { letters, state }
    }
}

fn pauli(axis: usize) -> Hermitian {
    let (zero, one, i) = (Complex64::ZERO, Complex64::ONE, Complex64::I);
    let entries = [[zero, one, one, zero], [zero, -i, i, zero], [one, zero, zero, -one]];
    Hermitian { size: 2, entries: entries[axis].to_vec() }
}
