//! Random problems built around a point of maximum rank and the reducing steps that show it.

use super::random::Matrix;
use super::{Answer, Generated, Random};
use num_rational::BigRational;
use sdpcert_format::problem::{Block, Constraint, Objective, Position, Problem};

/// The size of the entries of a random equation.
const BOUND: usize = 5;

/// A dense problem with `m >= 1` equations, whose `n × n` points have rank at most `rank`. One
/// reducing step, hidden among the equations, shows the rational face.
pub fn hidden_face(n: usize, rank: usize, m: usize, seed: u64) -> Generated {
    let layout = [(Block::Psd(n), vec![0, n - rank])];
    build(&layout, m - 1, true, &mut Random::new(seed))
}

/// A small problem with up to two PSD blocks, nonnegative and free scalars, and up to three
/// reducing steps. One in three is infeasible, often only weakly.
pub fn planted(seed: u64) -> Generated {
    let random = &mut Random::new(seed);
    let steps = random.below(4);
    let mut blocks = vec![Block::Psd(2 + random.below(4))];
    for kind in [Block::Psd, Block::Nonnegative, Block::Free] {
        if random.below(3) == 0 {
            blocks.push(kind(1 + random.below(3)));
        }
    }
    let cuts = |block: Block| {
        let mut cuts = vec![0];
        for step in 0..steps {
            let width = if matches!(block, Block::Free(_)) { 0 } else { random.below(3) };
            cuts.push(block.size().min(cuts[step] + width));
        }
        (block, cuts)
    };
    let layout: Vec<_> = blocks.into_iter().map(cuts).collect();
    build(&layout, random.below(5), random.below(3) > 0, random)
}

/// Step `s` forces the rows `cuts[s]..cuts[s + 1]` of each block to zero, once the earlier rows are.
/// The planted point is positive definite on the rows that are left, and meets `extra` random
/// equations. An infeasible problem also demands that a positive sum over those rows be -1.
fn build(
    layout: &[(Block, Vec<usize>)],
    extra: usize,
    feasible: bool,
    random: &mut Random,
) -> Generated {
    let blocks: Vec<_> = layout.iter().map(|(block, _)| *block).collect();
    let steps = layout[0].1.len() - 1;
    let step = |s: usize, random: &mut Random| -> Vec<Matrix> {
        let part = |(block, cuts): &(Block, Vec<usize>)| {
            let end = if matches!(block, Block::Free(_)) { 0 } else { block.size() };
            staircase_block(
                block.size(),
                cuts[s],
                *cuts.get(s + 1).unwrap_or(&end),
                cuts[s],
                random,
            )
        };
        layout.iter().map(part).collect()
    };
    let mut rows: Vec<_> = (0..steps).map(|s| (step(s, random), 0)).collect();
    if !feasible {
        rows.push((step(steps, random), -1));
    }

    let part = |(block, cuts): &(Block, Vec<usize>)| {
        staircase_block(block.size(), cuts[steps], block.size(), 0, random)
    };
    let point: Vec<_> = layout.iter().map(part).collect();
    for _ in 0..extra {
        let matrix: Vec<_> =
            blocks.iter().map(|block| random.symmetric(block.size(), BOUND)).collect();
        let term = |at: Position| {
            let copies = if at.row == at.column { 1 } else { 2 };
            copies * matrix[at.block][at.row][at.column] * point[at.block][at.row][at.column]
        };
        let rhs = positions(&blocks).map(term).sum();
        rows.push((matrix, rhs));
    }

    let rational = |value: i64| BigRational::from_integer(value.into());
    let constraint = |(matrix, rhs): (Vec<Matrix>, i64)| {
        let entries = positions(&blocks).map(|at| (at, matrix[at.block][at.row][at.column]));
        let matrix =
            entries.filter(|&(_, value)| value != 0).map(|(at, value)| (at, rational(value)));
        Constraint { matrix: matrix.collect(), rhs: rational(rhs) }
    };
    let constraints = rows.into_iter().map(constraint).collect();
    let cones = layout.iter().filter(|(block, _)| !matches!(block, Block::Free(_)));
    let rank = cones.map(|(block, cuts)| block.size() - cuts[steps]).sum();
    let answer = if feasible { Answer::Feasible { rank } } else { Answer::Infeasible };
    let problem = Problem { blocks, objective: Objective::default(), constraints };
    Generated { problem, answer }.disguised(random.bits())
}

/// Positive definite on `start..end`, random in the first `noisy` rows and columns, and else zero.
fn staircase_block(
    size: usize,
    start: usize,
    end: usize,
    noisy: usize,
    random: &mut Random,
) -> Matrix {
    let (noise, definite) = (random.symmetric(size, BOUND), random.positive_definite(end - start));
    let entry = |i: usize, j: usize| match (i.min(j), i.max(j)) {
        (low, _) if low < noisy => noise[i][j],
        (low, high) if low >= start && high < end => definite[i - start][j - start],
        _ => 0,
    };
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

fn positions(blocks: &[Block]) -> impl Iterator<Item = Position> {
    blocks.iter().enumerate().flat_map(|(block, &kind)| {
        (0..kind.size()).flat_map(move |row| {
            let end = if matches!(kind, Block::Psd(_)) { kind.size() } else { row + 1 };
            (row..end).map(move |column| Position { block, row, column })
        })
    })
}
