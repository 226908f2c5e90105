//! Changes of coordinates that hide a problem's structure and keep its answer.

use super::Random;
use super::random::Matrix;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_format::problem::{Block, Constraint, Entries, Position, Problem};
use std::collections::BTreeMap;

/// The size of the entries of a change of coordinates.
const BOUND: usize = 5;

/// Replaces each PSD block `A` of each matrix by `Tᵀ A T`, for a dense invertible integer `T`.
pub fn rotate(problem: &Problem, seed: u64) -> Problem {
    let mut random = Random::new(seed);
    let mut change = |block: &Block| {
        matches!(block, Block::Psd(_)).then(|| random.invertible(block.size(), BOUND))
    };
    let changes: Vec<_> = problem.blocks.iter().map(&mut change).collect();
    let mut problem = problem.clone();
    let constraints = problem.constraints.iter_mut().map(|row| &mut row.matrix);
    for matrix in constraints.chain([&mut problem.objective.matrix]) {
        let rotated = |part: &[(Position, BigRational)]| match &changes[part[0].0.block] {
            Some(change) => congruence(part, change),
            None => part.to_vec(),
        };
        *matrix = matrix.chunk_by(|a, b| a.0.block == b.0.block).flat_map(rotated).collect();
    }
    problem
}

/// `Tᵀ A T`, for the entries of one block.
fn congruence(entries: &[(Position, BigRational)], t: &Matrix) -> Entries {
    let (block, size) = (entries[0].0.block, t.len());
    let denominator = common_denominator(entries.iter().map(|(_, value)| value));
    let mut a_t = vec![vec![BigInt::zero(); size]; size];
    for (Position { row, column, .. }, value) in entries {
        let value = value.numer() * (&denominator / value.denom());
        for (i, j) in
            [(*row, *column)].into_iter().chain((row != column).then_some((*column, *row)))
        {
            a_t[i].iter_mut().zip(&t[j]).for_each(|(sum, factor)| *sum += &value * factor);
        }
    }
    let positions =
        (0..size).flat_map(|row| (row..size).map(move |column| Position { block, row, column }));
    let entry =
        |at: Position| (at, t.iter().zip(&a_t).map(|(t, a_t)| t[at.row] * &a_t[at.column]).sum());
    fractions(positions.map(entry), &denominator)
}

/// Replaces the equations by dense, invertible integer combinations of them.
pub fn recombine(problem: &Problem, seed: u64) -> Problem {
    let rows = &problem.constraints;
    let denominator =
        common_denominator(rows.iter().flat_map(|row| &row.matrix).map(|(_, value)| value));
    let combination = |factors: &Vec<i64>| {
        let (mut sums, mut rhs) = (BTreeMap::<_, BigInt>::new(), BigRational::zero());
        for (row, &factor) in rows.iter().zip(factors) {
            rhs += &row.rhs * BigInt::from(factor);
            for (position, value) in &row.matrix {
                *sums.entry(*position).or_default() +=
                    value.numer() * (&denominator / value.denom()) * factor;
            }
        }
        Constraint { matrix: fractions(sums.into_iter(), &denominator), rhs }
    };
    let factors = Random::new(seed).invertible(rows.len(), BOUND);
    Problem { constraints: factors.iter().map(combination).collect(), ..problem.clone() }
}

/// Puts the rows of each block, and the equations, in a random order.
pub fn shuffle(problem: &Problem, seed: u64) -> Problem {
    let (mut problem, mut random) = (problem.clone(), Random::new(seed));
    let mut orders: Vec<Vec<_>> = problem.blocks.iter().map(|b| (0..b.size()).collect()).collect();
    orders.iter_mut().for_each(|order| random.shuffle(order));
    for matrix in problem.matrices_mut() {
        for (at, _) in matrix.iter_mut() {
            let [i, j] = [at.row, at.column].map(|i| orders[at.block][i]);
            (at.row, at.column) = (i.min(j), i.max(j));
        }
        matrix.sort_by_key(|entry| entry.0);
    }
    random.shuffle(&mut problem.constraints);
    problem
}

/// Multiplies each equation by a nonzero integer of its own.
pub fn rescale(problem: &Problem, seed: u64) -> Problem {
    let (mut problem, mut random) = (problem.clone(), Random::new(seed));
    for Constraint { matrix, rhs } in &mut problem.constraints {
        let factor = BigInt::from((1 + random.below(BOUND) as i64) * [1, -1][random.below(2)]);
        matrix.iter_mut().map(|entry| &mut entry.1).chain([rhs]).for_each(|x| *x *= &factor);
    }
    problem
}

fn common_denominator<'a>(values: impl Iterator<Item = &'a BigRational>) -> BigInt {
    let fractions = values.filter(|value| !value.is_integer());
    fractions.fold(BigInt::one(), |common, value| (value * &common).denom() * common)
}

fn fractions(
    numerators: impl Iterator<Item = (Position, BigInt)>,
    denominator: &BigInt,
) -> Entries {
    let fraction = |(position, top): (Position, BigInt)| {
        (position, BigRational::new(top, denominator.clone()))
    };
    numerators.filter(|(_, top)| !top.is_zero()).map(fraction).collect()
}
