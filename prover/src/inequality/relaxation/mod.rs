//! The semidefinite program whose points are the identities of one [`Level`].
//!
//! ```text
//! sum λ_j m_j + sum g_i v_iᵀ G_i v_i + sum h_k u_k = 0,    sum λ_j = 1
//! ```
//!
//! The `m_j` are products of strict facts, and the `g_i` products of inequalities. The negated goal is
//! among both, so that the multiplier of the goal is as unknown as the squares.

mod assemble;
mod parametric;
mod prune;
mod range;
mod readable;
mod ring;
mod shape;
mod solve;

pub use parametric::Parametric;
pub use ring::Ring;
pub use shape::Level;
pub use solve::Outcome;

use super::argument::{Shared, product};
use super::monomial::{self, Monomial};
use super::polynomial::Polynomial;
use ring::Rows;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{Number, Symmetric, Vector};
use std::collections::HashMap;

/// Writing down one entry of a Gram matrix takes about as long as so many multiplications of doubles
/// in each step of the solver.
const COST_PER_ENTRY: f64 = 25.0;

/// What a row and column of the unknown matrix stands for.
#[derive(Clone)]
enum Slot {
    /// `λ` for a product of strict facts.
    Strict(Vec<usize>),
    /// A monomial of the `v` with this index.
    Square(usize, Monomial),
    /// A coefficient, of any sign, in the multiplier of the equation with this index.
    Multiple(usize, Monomial),
}

/// The equations for the coefficients, but for `sum λ_j = 1`.
#[derive(Default)]
pub struct Relaxation {
    slots: Vec<Slot>,
    /// The factors of each `g_i`.
    weights: Vec<Vec<usize>>,
    equations: Vec<Symmetric>,
}

impl Relaxation {
    /// About what it costs to make the relaxation.
    pub fn cost_of_making(ring: &Ring, level: Level) -> f64 {
        let entries = |weight: &shape::Weight| {
            let terms =
                weight.facts.iter().map(|&k| ring.case().facts[k].polynomial.0.len() as f64);
            let terms =
                terms.product::<f64>().min(monomial::count(&ring.case().weights, level.degree));
            ring.dimension(weight.half).powi(2) * terms.sqrt() + terms
        };
        COST_PER_ENTRY * ring.weights(level).iter().map(entries).sum::<f64>()
    }

    pub fn new(ring: &Ring, level: Level, budget: &Budget) -> Result<Self, OutOfTime> {
        let mut relaxation = Self::default();
        let mut rows = Rows::new(ring);
        for facts in ring.candidates(level.degree) {
            budget.check()?;
            relaxation
                .add_scalar(&rows.of(&[], &product(&factors(ring, &facts))), Slot::Strict(facts));
        }
        relaxation.add_summands(ring, level, None, &mut rows, budget)?;
        Ok(relaxation)
    }

    /// Adds the sums of squares, but for the multiples of one fact; and then the multiples of equations.
    fn add_summands(
        &mut self,
        ring: &Ring,
        level: Level,
        without: Option<usize>,
        rows: &mut Rows,
        budget: &Budget,
    ) -> Result<(), OutOfTime> {
        let polytope = ring.polytope(level.degree);
        for weight in ring
            .weights(level)
            .into_iter()
            .filter(|weight| without.is_none_or(|k| !weight.facts.contains(&k)))
        {
            let polynomial = product(&factors(ring, &weight.facts));
            for basis in ring.bases(&weight, &polytope) {
                self.add_block(&polynomial, basis, rows, budget)?;
                self.weights.push(weight.facts.clone());
            }
        }
        for &k in &ring.equations {
            let is_first = |m: &Monomial| {
                ring.group
                    .iter()
                    .all(|g| (g.facts[k], monomial::renamed(m, &g.variables)) >= (k, m.clone()))
            };
            for m in ring.basis(level.degree - ring.degree_of(k)).into_iter().filter(is_first) {
                budget.check()?;
                self.add_scalar(
                    &rows.of(&m, &ring.case().facts[k].polynomial),
                    Slot::Multiple(k, m),
                );
            }
        }
        self.prune();
        Ok(())
    }

    fn add(&mut self, place: (usize, usize), shares: &Vector) {
        for (row, share) in shares {
            self.equations.resize_with(self.equations.len().max(row + 1), Symmetric::default);
            self.equations[*row].0.push((place, share.clone()));
        }
    }

    fn add_scalar(&mut self, shares: &Vector, slot: Slot) {
        self.add((self.slots.len(), self.slots.len()), shares);
        self.slots.push(slot);
    }

    fn add_block(
        &mut self,
        weight: &Polynomial,
        basis: Vec<Monomial>,
        rows: &mut Rows,
        budget: &Budget,
    ) -> Result<(), OutOfTime> {
        let (first, mut known) = (self.slots.len(), HashMap::new());
        for (i, m) in basis.iter().enumerate() {
            budget.check()?;
            for (j, n) in basis.iter().enumerate().skip(i) {
                let shares =
                    known.entry(monomial::product(m, n)).or_insert_with_key(|m| rows.of(m, weight));
                self.add((first + i, first + j), shares);
            }
        }
        let block = self.weights.len();
        self.slots.extend(basis.into_iter().map(|m| Slot::Square(block, m)));
        Ok(())
    }

    /// The slots of each Gram matrix.
    fn blocks(&self) -> Vec<Vec<usize>> {
        let mut blocks = vec![Vec::new(); self.weights.len()];
        for (index, slot) in self.slots.iter().enumerate() {
            if let Slot::Square(block, _) = slot {
                blocks[*block].push(index);
            }
        }
        blocks
    }

    /// About the multiplications in one step of an interior-point method.
    pub fn cost(&self) -> f64 {
        let rows = self.equations.len() as f64;
        let block = |slots: &Vec<usize>| {
            let size = slots.len() as f64;
            size * size * (20.0 * size + rows) + 200.0 * size
        };
        let entries: usize = self.equations.iter().map(|equation| equation.0.len()).sum();
        rows.powi(3) / 6.0 + self.blocks().iter().map(block).sum::<f64>() + entries as f64 * rows
    }
}

/// The polynomials of some facts. One that is only known not to vanish is taken twice.
fn factors(ring: &Ring, facts: &[usize]) -> Vec<Shared> {
    let each = facts.iter().map(|&k| &ring.case().facts[k]);
    each.flat_map(|fact| vec![fact.polynomial.clone(); if fact.is_inequality() { 1 } else { 2 }])
        .collect()
}

/// A term of an identity: a slot's scalar, or a sum of squares of combinations of a block's slots.
struct Part {
    basis: Vec<Vector>,
    gram: Symmetric,
}

impl Part {
    fn single(coefficient: Number, vector: Vector) -> Self {
        Self { basis: vec![vector], gram: Symmetric(vec![((0, 0), coefficient)]) }
    }
}
