//! Conic programs, restated as semidefinite ones.
//!
//! Each cone `K` has a linear map `E` into the symmetric matrices with `E(v)` PSD exactly for `v` in `K`.
//! That turns a constraint into an LMI. The cones are self-dual, so `K` is also the image of the PSD
//! cone under the adjoint: a variable `v_i` in `K` is `<E(e_i), X>`. Second-order cones use arrows:
//!
//! ```text
//! t >= |x|       [t  xᵀ ]        2ab >= |x|²    [2a  xᵀ ]
//!                [x  t I]                       [x   b I]
//! ```

use crate::input::entries::{copies, form_of, matrix_of};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_format::malformed;
use sdpcert_format::problem::{Block, Constraint, Entries, Objective, Position, Problem};
use sdpcert_format::read::{Cause, limits};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Free,
    Zero,
    Nonnegative,
    Nonpositive,
    SecondOrder,
    /// Has at least two coordinates.
    Rotated,
    Psd,
}

#[derive(Clone, Copy)]
pub(super) struct Cone {
    pub kind: Kind,
    /// The number of coordinates, or of rows for a PSD cone. Never zero.
    pub size: usize,
}

/// A coordinate of one of a list of cones: `block` is the cone. A vector's lie on the diagonal.
pub(super) type Coordinate = Position;

/// `constant + sum value · variable`. A PSD variable counts twice off the diagonal.
#[derive(Clone, Default)]
pub(super) struct Affine {
    pub terms: Entries,
    pub constant: BigRational,
}

impl Affine {
    /// `self + factor · other`.
    pub fn plus(&self, factor: i8, other: &Self) -> Self {
        let factor = BigInt::from(factor);
        let added = form_of(&other.terms).map(|(at, value)| (at, value * &factor));
        Self {
            terms: matrix_of(form_of(&self.terms).chain(added)),
            constant: &self.constant + &other.constant * &factor,
        }
    }
}

/// Optimise over variables in cones, with affine rows in cones. Absent rows are zero.
#[derive(Default)]
pub(super) struct Conic {
    pub variables: Vec<Cone>,
    pub row_cones: Vec<Cone>,
    pub rows: BTreeMap<Coordinate, Affine>,
    pub objective: Affine,
    pub maximise: bool,
}

impl Conic {
    /// The problem whose matrix side is this one. Each row gets a slack in its cone.
    pub fn matrix_side(mut self) -> Result<Problem, Cause> {
        // A row that is free says nothing, and needs no slack.
        let slack = |&cone: &Cone| {
            if cone.kind == Kind::Free { Cone { kind: Kind::Zero, ..cone } } else { cone }
        };
        let slacks: Vec<_> = self.row_cones.iter().map(slack).collect();
        let mut layout = Layout::new(self.variables.iter().chain(&slacks), Kind::Zero)?;
        let mut constraints = Vec::new();
        for row in
            coordinates(&self.row_cones).filter(|row| self.row_cones[row.block].kind != Kind::Free)
        {
            let Affine { mut terms, constant } = self.rows.remove(&row).unwrap_or_default();
            let slack = Position { block: self.variables.len() + row.block, ..row };
            terms.push((slack, BigRational::new_raw((-1).into(), copies(row))));
            constraints.push(Constraint { matrix: layout.embed(terms)?, rhs: -constant });
            limits::constraints(constraints.len())?;
        }
        let negated = !self.maximise;
        let Affine { terms, constant } = self.objective;
        let matrix = layout.embed(if negated { opposite(terms) } else { terms })?;
        Ok(Problem {
            blocks: layout.blocks,
            objective: Objective { matrix, negated, constant },
            constraints,
        })
    }

    /// The problem whose lmi side is this one, which has no PSD variables. The cone of each
    /// variable becomes one more constraint.
    pub fn lmi_side(self) -> Result<Problem, Cause> {
        let mut layout = Layout::new(self.row_cones.iter().chain(&self.variables), Kind::Free)?;
        let own_row = |at: Coordinate| Position { block: self.row_cones.len() + at.block, ..at };
        let column = |at| (at, (vec![(own_row(at), BigRational::one())], BigRational::zero()));
        let mut columns: BTreeMap<_, _> = coordinates(&self.variables).map(column).collect();
        let mut constants = Vec::new();
        for (row, affine) in self.rows {
            constants.push((row, -affine.constant));
            for (variable, value) in affine.terms {
                columns.entry(variable).or_default().0.push((row, value));
            }
        }
        let negated = self.maximise;
        let Affine { terms, constant } = self.objective;
        for (variable, value) in if negated { opposite(terms) } else { terms } {
            columns.entry(variable).or_default().1 = value;
        }
        let constraint = |(terms, rhs)| Ok(Constraint { matrix: layout.embed(terms)?, rhs });
        let constraints = columns.into_values().map(constraint).collect::<Result<_, Cause>>()?;
        let matrix = layout.embed(constants)?;
        Ok(Problem {
            blocks: layout.blocks,
            objective: Objective { matrix, negated, constant },
            constraints,
        })
    }
}

fn opposite(terms: Entries) -> Entries {
    terms.into_iter().map(|(at, value)| (at, -value)).collect()
}

fn coordinates(cones: &[Cone]) -> impl Iterator<Item = Coordinate> {
    cones.iter().enumerate().flat_map(|(block, cone)| {
        (0..cone.size).flat_map(move |row| {
            let end = if cone.kind == Kind::Psd { cone.size } else { row + 1 };
            (row..end).map(move |column| Position { block, row, column })
        })
    })
}

/// The blocks that a list of cones is embedded in.
struct Layout {
    blocks: Vec<Block>,
    /// Each cone's kind, and its block if it has one.
    cones: Vec<(Kind, Option<usize>)>,
    entries: limits::Tally,
}

impl Layout {
    /// Cones of the `void` kind need no block: zero on the matrix side, and free on the lmi side.
    fn new<'a>(cones: impl Iterator<Item = &'a Cone>, void: Kind) -> Result<Self, Cause> {
        let mut layout =
            Self { blocks: Vec::new(), cones: Vec::new(), entries: limits::Tally::default() };
        let mut rows = 0;
        for &Cone { kind, size } in cones {
            layout.cones.push((kind, (kind != void).then_some(layout.blocks.len())));
            layout.blocks.push(match kind {
                _ if kind == void => continue,
                Kind::Free | Kind::Zero => Block::Free(size),
                Kind::Nonnegative | Kind::Nonpositive => Block::Nonnegative(size),
                Kind::SecondOrder | Kind::Psd => Block::Psd(size),
                Kind::Rotated => Block::Psd(2.max(size - 1)),
            });
            rows = limits::rows(rows + size)?;
        }
        if layout.blocks.is_empty() {
            return Err(malformed!("there are no variables"));
        }
        Ok(layout)
    }

    /// The matrix `E(v)`, for a vector in which no coordinate is repeated.
    fn embed(&mut self, vector: Entries) -> Result<Entries, Cause> {
        let mut matrix = Vec::new();
        for (at, value) in vector.into_iter().filter(|(_, value)| !value.is_zero()) {
            let (kind, Some(block)) = self.cones[at.block] else {
                continue;
            };
            let size = self.blocks[block].size();
            // The entries `(row + i, column + i)` for `i` below `count` get the value.
            let (row, column, count, value) = match (kind, at.row) {
                (Kind::SecondOrder, 0) => (0, 0, size, value),
                (Kind::SecondOrder, i) => (0, i, 1, value),
                (Kind::Rotated, 0) => (0, 0, 1, value * BigInt::from(2)),
                (Kind::Rotated, 1) => (1, 1, size - 1, value),
                (Kind::Rotated, i) => (0, i - 1, 1, value),
                (Kind::Nonpositive, _) => (at.row, at.column, 1, -value),
                _ => (at.row, at.column, 1, value),
            };
            self.entries.count(&value, count)?;
            let position = |i| Position { block, row: row + i, column: column + i };
            matrix.extend((0..count).map(|i| (position(i), value.clone())));
        }
        matrix.sort_by_key(|&(position, _)| position);
        Ok(matrix)
    }
}
