//! The entries of `X` as a vector of unknowns, and the equations `A(X) = b` and `X [Y; I] = 0` in them.
//!
//! Every block has its own `Y`. A nonnegative scalar counts as a block of size 1, and a free
//! scalar takes part in the linear equations only.

use crate::input::entries::{form_of, position};
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use polycore::dense;
use sdpcert_engine::algebra::{Coefficient, within};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::bridge;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::{Block, Position, Problem};
use std::collections::BTreeSet;
use std::ops::Range;

/// The most entries of `X` for which a system is written: those of a 20 × 20 matrix. It is
/// dense in them, and Gröbner bases are out of reach long before.
const MAX_ENTRIES: usize = 210;

/// A kernel profile, the paper's ι: the block and the row of each independent column of `X`.
pub type Profile = BTreeSet<(usize, usize)>;

/// A linear equation in the entries of `X`: its coefficients, followed by its right side.
pub type Linear = Vec<Rational>;

/// A problem's equations, with `X` laid out as a vector (the paper's `X_hvec`).
#[derive(Clone, Debug)]
pub struct Unknowns {
    /// The entries. Free scalars come first, and so are the first to be eliminated.
    pub entries: Vec<Position>,
    /// The block and the rows of each matrix that must be PSD.
    pub cones: Vec<(usize, Range<usize>)>,
    /// `A(X) = b`, in reduced echelon form.
    pub constraints: Vec<Linear>,
    pub free_scalars: usize,
    pub several_blocks: bool,
}

/// One entry of `X [Y; I] = 0`.
pub struct KernelEquation {
    /// Each term is an entry of `X`, times an entry of `Y` or times 1.
    pub terms: Vec<(usize, Option<usize>)>,
    /// Whether the others imply it, by the symmetry of `[Y; I]ᵀ X [Y; I]`.
    pub implied: bool,
}

/// The nonzero rows of the reduced echelon form, and their leading columns.
pub fn echelon(equations: impl IntoIterator<Item = Linear>) -> (Vec<Linear>, Vec<usize>) {
    let mut rows: Vec<Vec<_>> =
        equations.into_iter().map(|row| row.into_iter().map(Coefficient).collect()).collect();
    let pivots = dense::rref(&mut rows);
    let nonzero = rows.into_iter().take(pivots.len());
    (nonzero.map(|row| row.into_iter().map(|c| c.0).collect()).collect(), pivots)
}

impl Unknowns {
    /// Lays out a problem, unless it is too large.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Undecided> {
        let (mut entries, mut cones) = (Vec::new(), Vec::new());
        for (block, &kind) in problem.blocks.iter().enumerate() {
            let rows = 0..kind.size().min(MAX_ENTRIES + 1);
            match kind {
                Block::Psd(_) => cones.push((block, rows)),
                Block::Nonnegative(_) => cones.extend(rows.map(|row| (block, row..row + 1))),
                Block::Free(_) => entries.extend(rows.map(|row| position(block, row, row))),
            }
        }
        let free_scalars = entries.len();
        let triangles = cones.iter().flat_map(|(block, rows)| {
            rows.clone().flat_map(move |row| {
                (row..rows.end).map(move |column| position(*block, row, column))
            })
        });
        entries.extend(triangles.take(MAX_ENTRIES + 1));
        if entries.len() > MAX_ENTRIES {
            return Err(Undecided::SystemTooLarge(format!("X has over {MAX_ENTRIES} entries")));
        }
        let several_blocks = problem.blocks.len() > 1;
        let mut unknowns =
            Self { entries, cones, constraints: Vec::new(), free_scalars, several_blocks };
        for constraint in &problem.constraints {
            let terms = form_of(&constraint.matrix)
                .map(|(at, value)| (unknowns.index(at), bridge::rational(&value)));
            unknowns.constraints.push(unknowns.linear(terms, bridge::rational(&constraint.rhs)));
        }
        within(budget, move |_| {
            Ok(Self { constraints: echelon(unknowns.constraints).0, ..unknowns })
        })
    }

    /// The number of rows that count towards the rank.
    pub fn rows(&self) -> usize {
        self.cones.iter().map(|(_, rows)| rows.len()).sum()
    }

    /// The place of an entry in the vector.
    pub fn index(&self, at: Position) -> usize {
        let (free, rest) = self.entries.split_at(self.free_scalars);
        free.binary_search(&at)
            .unwrap_or_else(|_| free.len() + rest.partition_point(|entry| *entry < at))
    }

    /// The vector of a matrix, given by its nonzero entries.
    pub fn vector(&self, entries: impl IntoIterator<Item = (Position, Rational)>) -> Vec<Rational> {
        let mut vector = vec![Rational::ZERO; self.entries.len()];
        entries.into_iter().for_each(|(at, value)| vector[self.index(at)] = value);
        vector
    }

    /// The equation whose left side is the sum of these terms.
    pub fn linear(
        &self,
        terms: impl IntoIterator<Item = (usize, Rational)>,
        right: Rational,
    ) -> Linear {
        let mut equation = vec![Rational::ZERO; self.entries.len()];
        terms.into_iter().for_each(|(entry, value)| equation[entry] += value);
        equation.push(right);
        equation
    }

    /// `X12`, or `X10_12` where that would be unclear, or `X3_1_2` in the third of several blocks.
    pub fn name(&self, letter: char, block: usize, row: usize, column: usize) -> String {
        let (block, row, column) = (block + 1, row + 1, column + 1);
        match (self.several_blocks, row.max(column)) {
            (true, _) => format!("{letter}{block}_{row}_{column}"),
            (false, ..10) => format!("{letter}{row}{column}"),
            (false, _) => format!("{letter}{row}_{column}"),
        }
    }

    pub fn entry_name(&self, entry: usize) -> String {
        let Position { block, row, column } = self.entries[entry];
        self.name('X', block, row, column)
    }

    /// Each cone's block, its rows in ι, and its other rows.
    pub fn split(
        &self,
        profile: &Profile,
    ) -> impl Iterator<Item = (usize, Vec<usize>, Vec<usize>)> {
        self.cones.iter().map(|(block, rows)| {
            let (inside, outside) = rows.clone().partition(|&row| profile.contains(&(*block, row)));
            (*block, inside, outside)
        })
    }

    /// The names of the entries of `Y`, row by row, and the equations `X [Y; I] = 0`.
    ///
    /// `Y_ij` is the weight of column `i` of `X` in the kernel vector of column `j`.
    pub fn kernel(&self, profile: &Profile) -> (Vec<String>, Vec<KernelEquation>) {
        let (mut names, mut equations) = (Vec::new(), Vec::new());
        for (block, inside, outside) in self.split(profile) {
            for (j, &column) in outside.iter().enumerate() {
                for &row in inside.iter().chain(&outside) {
                    let entry = |column| self.index(position(block, row, column));
                    let weights = (names.len() + j..).step_by(outside.len()).map(Some);
                    let terms = inside.iter().copied().map(entry).zip(weights);
                    let implied = row > column && outside.contains(&row);
                    equations.push(KernelEquation {
                        terms: terms.chain([(entry(column), None)]).collect(),
                        implied,
                    });
                }
            }
            for &row in &inside {
                names.extend(outside.iter().map(|&column| self.name('Y', block, row, column)));
            }
        }
        (names, equations)
    }
}
