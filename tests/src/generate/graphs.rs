//! Graphs with much symmetry, and programs for their Lovász numbers, at any size.

use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_format::problem::{Block, Constraint, Entries, Objective, Position, Problem};

/// A graph, by its adjacency matrix.
pub struct Graph(Vec<Vec<bool>>);

impl Graph {
    /// The graph on these vertices in which two are joined if they stand in a symmetric relation.
    pub fn new<T>(vertices: &[T], related: impl Fn(&T, &T) -> bool) -> Self {
        Self(vertices.iter().map(|u| vertices.iter().map(|v| related(u, v)).collect()).collect())
    }

    /// The sets of `k` out of `n` things, joined if they are disjoint. For `n >= 2k` its Lovász
    /// number is the number of sets that hold one given thing.
    pub fn kneser(n: u32, k: u32) -> Self {
        let sets: Vec<u64> = (0..1 << n).filter(|set: &u64| set.count_ones() == k).collect();
        Self::new(&sets, |a, b| a & b == 0)
    }

    /// The residues modulo a prime `p = 4k + 1`, joined if they differ by a square. Its Lovász number
    /// is `√p`.
    pub fn paley(p: usize) -> Self {
        let mut is_square = vec![false; p];
        (1..p).for_each(|x| is_square[x * x % p] = true);
        Self::new(&Vec::from_iter(0..p), |a, b| is_square[(p + a - b) % p])
    }

    /// The words of a length over so many letters, joined if they differ in fewer than `distance`
    /// places. Schrijver's number is Delsarte's bound on codes with that distance.
    pub fn hamming(length: u32, letters: usize, distance: usize) -> Self {
        let word = |n: usize| (0..length).map(|i| n / letters.pow(i) % letters).collect::<Vec<_>>();
        let words: Vec<_> = (0..letters.pow(length)).map(word).collect();
        Self::new(&words, |a, b| a.iter().zip(b).filter(|(a, b)| a != b).count() < distance)
    }

    /// The graph without its first vertex, whose symmetry has several orbits of vertices.
    #[must_use]
    pub fn punctured(&self) -> Self {
        Self::new(&Vec::from_iter(1..self.order()), |&i, &j| self.0[i][j])
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.0.len()
    }

    /// The largest sum of the entries of a PSD matrix that has trace 1 and vanishes on the edges.
    pub fn lovasz(&self) -> Problem {
        let n = self.order();
        let all = (0..n).flat_map(|i| (i..n).map(move |j| entry(0, i, j, 1))).collect();
        let trace = equation((0..n).map(|i| entry(0, i, i, 1)).collect(), 1);
        let edges = self.pairs(true).map(|(i, j)| equation(vec![entry(0, i, j, 1)], 0));
        Problem {
            blocks: vec![Block::Psd(n)],
            objective: Objective { matrix: all, ..Objective::default() },
            constraints: [trace].into_iter().chain(edges).collect(),
        }
    }

    /// Schrijver's variant, in which no entry is negative.
    pub fn schrijver(&self) -> Problem {
        let mut problem = self.lovasz();
        let slack = |(k, (i, j))| equation(vec![entry(0, i, j, 1), entry(1, k, k, -2)], 0);
        problem.constraints.extend(self.pairs(false).enumerate().map(slack));
        problem.blocks.push(Block::Nonnegative(self.pairs(false).count()));
        problem
    }

    /// The Lovász number as the largest trace of a moment matrix, less its first entry of 1.
    pub fn moments(&self) -> Problem {
        let rows = 1..=self.order();
        let tied = |i| equation(vec![entry(0, 0, i, 1), entry(0, i, i, -2)], 0);
        let edges = self.pairs(true).map(|(i, j)| equation(vec![entry(0, i + 1, j + 1, 1)], 0));
        let one = [equation(vec![entry(0, 0, 0, 1)], 1)].into_iter();
        Problem {
            blocks: vec![Block::Psd(self.order() + 1)],
            constraints: one.chain(rows.clone().map(tied)).chain(edges).collect(),
            objective: Objective {
                matrix: rows.map(|i| entry(0, i, i, 1)).collect(),
                ..Objective::default()
            },
        }
    }

    /// The edges, or the other pairs.
    fn pairs(&self, joined: bool) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..self.order()).flat_map(|i| (i + 1..self.order()).map(move |j| (i, j)));
        pairs.filter(move |&(i, j)| self.0[i][j] == joined)
    }
}

/// Problems side by side, so that their optimal values add up.
pub fn side_by_side(problems: impl IntoIterator<Item = Problem>) -> Problem {
    let mut sum =
        Problem { blocks: Vec::new(), objective: Objective::default(), constraints: Vec::new() };
    for mut problem in problems {
        problem.matrices_mut().flatten().for_each(|(at, _)| at.block += sum.blocks.len());
        sum.blocks.extend(problem.blocks);
        sum.objective.matrix.extend(problem.objective.matrix);
        sum.constraints.extend(problem.constraints);
    }
    sum
}

fn entry(block: usize, row: usize, column: usize, value: i64) -> (Position, BigRational) {
    (Position { block, row, column }, BigInt::from(value).into())
}

fn equation(matrix: Entries, rhs: i64) -> Constraint {
    Constraint { matrix, rhs: BigInt::from(rhs).into() }
}
