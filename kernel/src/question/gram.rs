//! The semidefinite program that decides whether a polynomial is a sum of squares.
//!
//! A sum of squares of polynomials in the monomials `v` is `vᵀ G v` with `G` PSD, and conversely.
//! So the identity `m (p - t) = s_0 + sum s_i g_i + sum u_j h_j` is one linear equation for each
//! monomial, in the Gram matrices of the `s_i`, the coefficients of the `u_j`, and `t`.
//!
//! # Why the monomials are enough
//!
//! Leading forms of squares cannot cancel, so if `s_i g_i` has degree at most `d`, each polynomial
//! squared in `s_i` has degree at most `(d - deg g_i) / 2`. Every block starts with all monomials
//! within its bound. Then a monomial `a` of `s_0` is dropped if the equation for `a²` reads
//! `G_aa = 0`: that is, `a²` does not occur in `m p`, in any other summand, or as a product of two
//! other monomials that remain. A PSD matrix with `G_aa = 0` has a zero row `a`, so no solution is
//! lost, and the argument repeats.

use super::program::{Block, Constraint, Objective, Position, Problem};
use super::squares::{Exponents, SosProblem, Terms, degree, total};
use crate::limits;
use crate::rejection::Result;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// The Gram problem. Its matrix side is feasible exactly if the identity has a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gram {
    /// The problem. With a lower bound, its last block is `t`, and it maximises `t`.
    pub problem: Problem,
    /// What each block stands for. Their sum is the multiplier times the polynomial.
    pub blocks: Vec<GramBlock>,
    /// For each constraint, the monomial whose coefficients it compares.
    pub equations: Vec<Exponents>,
}

/// The summand `weight · vᵀ G v` for a PSD block `G`, or `weight · uᵀ v` for a free block `u`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GramBlock {
    /// Which summand this is.
    pub role: Role,
    /// `v`, in rising lexicographic order, and never empty.
    pub monomials: Vec<Exponents>,
    /// 1, `g_i`, `h_j` or the multiplier.
    pub weight: Terms,
}

/// A summand of the identity. A constraint whose degree is above the limit has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `s_0`, always the first block.
    Squares,
    /// `s_i g_i`, for the inequality with this index.
    Inequality(usize),
    /// `u_j h_j`, for the equality with this index.
    Equality(usize),
    /// `t` times the multiplier.
    Bound,
}

impl SosProblem {
    /// Derives the Gram problem, unless the question is malformed or too large.
    pub fn gram(&self) -> Result<Gram> {
        self.validate()?;
        let mut equations = Equations::default();
        for (monomial, value) in &self.polynomial {
            for (other, factor) in &self.multiplier {
                equations.of(product(monomial, other), &[value, factor])?.rhs += value * factor;
            }
        }

        let mut blocks = Vec::new();
        let inequalities =
            self.inequalities.iter().enumerate().map(|(i, g)| (Role::Inequality(i), g));
        let equalities = self.equalities.iter().enumerate().map(|(j, h)| (Role::Equality(j), h));
        let bound = self.lower_bound.then_some((Role::Bound, &self.multiplier));
        for (role, weight) in inequalities.chain(equalities).chain(bound) {
            let room = degree(weight).and_then(|used| self.degree.checked_sub(used));
            let highest = match role {
                Role::Bound => Some(0),
                Role::Equality(_) => room,
                _ => room.map(|room| room / 2),
            };
            if let Some(highest) = highest {
                let block =
                    GramBlock { role, monomials: self.monomials(highest)?, weight: weight.clone() };
                equations.add(blocks.len() + 1, &block)?;
                blocks.push(block);
            }
        }

        let one = vec![0; self.variables.len()];
        let mut monomials =
            prune(self.monomials(self.degree / 2)?, |square| equations.involves(square));
        if monomials.is_empty() {
            monomials.push(one.clone());
        }
        let squares =
            GramBlock { role: Role::Squares, monomials, weight: vec![(one, BigRational::one())] };
        equations.add(0, &squares)?;
        blocks.insert(0, squares);

        let mut objective = Objective::default();
        if self.lower_bound {
            let t = Position { block: blocks.len() - 1, row: 0, column: 0 };
            objective.matrix.push((t, BigRational::one()));
        }
        let (equations, constraints) = equations.finish();
        let problem = Problem {
            blocks: blocks.iter().map(GramBlock::shape).collect(),
            objective,
            constraints,
        };
        Ok(Gram { problem, blocks, equations })
    }

    /// All monomials up to a degree, in rising lexicographic order.
    fn monomials(&self, highest: u32) -> Result<Vec<Exponents>> {
        let mut monomials = vec![Vec::new()];
        for _ in &self.variables {
            let longer = monomials.iter().flat_map(|start: &Exponents| {
                (0..=highest - total(start)).map(move |exponent| [start, &[exponent][..]].concat())
            });
            monomials = longer.zip(0..=limits::MONOMIALS.1).map(|(monomial, _)| monomial).collect();
            limits::MONOMIALS.admit(monomials.len())?;
        }
        Ok(monomials)
    }
}

impl GramBlock {
    fn shape(&self) -> Block {
        match self.role {
            Role::Squares | Role::Inequality(_) => Block::Psd(self.monomials.len()),
            Role::Equality(_) | Role::Bound => Block::Free(self.monomials.len()),
        }
    }
}

/// The equation of each monomial so far.
#[derive(Default)]
struct Equations {
    rows: BTreeMap<Exponents, Constraint>,
    words: usize,
}

impl Equations {
    /// The equation of a monomial, which is about to gain the product of some numbers.
    fn of(&mut self, monomial: Exponents, factors: &[&BigRational]) -> Result<&mut Constraint> {
        const PER_ENTRY: usize = 32;
        let exponents = monomial.len();
        let row = self
            .rows
            .entry(monomial)
            .or_insert_with(|| Constraint { matrix: Vec::new(), rhs: BigRational::zero() });
        let numbers = factors.iter().copied().chain([&row.rhs]);
        let length: usize = numbers
            .flat_map(|value| [value.numer(), value.denom()])
            .map(|part| part.iter_u64_digits().len())
            .sum();
        // Squared, because a gcd takes quadratic time.
        let cost = length.saturating_pow(2).saturating_add(PER_ENTRY + exponents);
        self.words = self.words.saturating_add(cost);
        limits::GRAM_WORDS.admit(self.words)?;
        Ok(row)
    }

    fn add(&mut self, block: usize, summand: &GramBlock) -> Result<()> {
        for (row, a) in summand.monomials.iter().enumerate() {
            let cells = match summand.shape() {
                Block::Psd(_) => {
                    summand.monomials.iter().map(|b| product(a, b)).enumerate().skip(row).collect()
                }
                _ => vec![(row, a.clone())],
            };
            for (column, monomial) in cells {
                for (other, value) in &summand.weight {
                    let entry = (Position { block, row, column }, value.clone());
                    self.of(product(&monomial, other), &[value])?.matrix.push(entry);
                }
            }
        }
        Ok(())
    }

    /// Whether the monomial's equation says more than `0 = 0`.
    fn involves(&self, monomial: &Exponents) -> bool {
        self.rows.get(monomial).is_some_and(says_something)
    }

    fn finish(mut self) -> (Vec<Exponents>, Vec<Constraint>) {
        self.rows.retain(|_, row| says_something(row));
        for row in self.rows.values_mut() {
            row.matrix.sort_by_key(|&(position, _)| position);
        }
        self.rows.into_iter().unzip()
    }
}

fn says_something(row: &Constraint) -> bool {
    !row.matrix.is_empty() || !row.rhs.is_zero()
}

/// Drops, for as long as there is one, a monomial whose square is not `wanted` and is not the
/// product of two others that remain. `monomials` is sorted.
fn prune(monomials: Vec<Exponents>, wanted: impl Fn(&Exponents) -> bool) -> Vec<Exponents> {
    // The monomial whose square is the product of two others.
    let middle = |i: usize, j: usize| {
        let sums = monomials[i].iter().zip(&monomials[j]).map(|(a, b)| a + b);
        let is_square = sums.clone().all(|sum| sum % 2 == 0);
        is_square.then(|| monomials.binary_search(&sums.map(|sum| sum / 2).collect()).ok())?
    };
    // The reasons to keep each monomial.
    let mut reasons: Vec<_> =
        monomials.iter().map(|a| usize::from(wanted(&product(a, a)))).collect();
    for i in 0..monomials.len() {
        (0..i).filter_map(|j| middle(i, j)).for_each(|k| reasons[k] += 1);
    }
    let mut remaining: Vec<_> = (0..monomials.len()).collect();
    while let Some(place) = remaining.iter().position(|&i| reasons[i] == 0) {
        let dropped = remaining.remove(place);
        remaining.iter().filter_map(|&j| middle(dropped, j)).for_each(|k| reasons[k] -= 1);
    }
    remaining.into_iter().map(|i| monomials[i].clone()).collect()
}

fn product(a: &Exponents, b: &Exponents) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_costs_its_numbers_its_exponents_and_a_fixed_part() -> Result<()> {
        let mut equations = Equations::default();
        equations.of(vec![0; 5], &[&BigRational::one()])?;
        assert_eq!(equations.words, 3 * 3 + 5 + 32);
        Ok(())
    }
}
