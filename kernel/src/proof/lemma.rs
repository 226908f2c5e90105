//! Facts about one side of a program, with their evidence.
//!
//! An *almost point* meets its side's equations, and is PSD on the face that some steps of the
//! other side leave. A value is *better* if it is further in the direction that the side optimises.

use super::sparse::SparsePoint;
use super::values::{Numbers, Values, Witness};
use crate::question::{Algebraic, Position, Side, Univariate};

/// The kinds of claim. The lemmas supply the details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// A side has a point.
    Feasible,
    /// A side has none.
    Infeasible,
    /// An optimal value has a lower bound, an upper bound, or both.
    Bounds,
    /// Both sides attain one value.
    Optimal,
    /// All that the lemmas say of each side.
    Classified,
}

/// One fact about one side. Each has its own number field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    /// The side.
    pub side: Side,
    /// The field of the evidence, and in it the factors of the model's parts.
    pub numbers: Numbers,
    /// The fact, and why it holds.
    pub evidence: Evidence,
}

/// A point of either side, or an almost point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// `X`.
    Matrix(MatrixPoint),
    /// `y`.
    Lmi(LmiPoint),
}

/// A value of the objective, by its name and as an element of a lemma's field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// The value.
    pub name: Algebraic,
    /// The same number, at the index 0. A fraction needs none, nor does the point's own value.
    pub element: Option<Values<usize>>,
}

/// A fact about a side, and the evidence for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// There is a feasible point.
    Feasible {
        /// The point.
        point: Point,
        /// Its rank.
        rank: usize,
        /// Whether the steps show that no feasible point has a higher rank.
        max_rank: bool,
        /// Steps of this side.
        steps: Vec<Step>,
    },
    /// Solutions of the equations come arbitrarily near to the cone.
    AlmostFeasible {
        /// Steps of the other side, with any products.
        directions: Vec<Step>,
        /// An almost point of this side.
        almost: Point,
    },
    /// A feasible point is at least as good as the value.
    Attains {
        /// The value.
        value: Level,
        /// The point.
        point: Point,
    },
    /// Feasible points come arbitrarily near to the value, or beat it.
    Approaches {
        /// The value.
        value: Level,
        /// A feasible point, within whose range the rest lies.
        point: Point,
        /// Steps of the other side.
        directions: Vec<Step>,
        /// An almost point of this side that is at least as good as the value.
        almost: Point,
    },
    /// Feasible points beat every value.
    Unbounded {
        /// A feasible point, within whose range the directions lie.
        point: Point,
        /// Steps that refute the other side.
        directions: Vec<Step>,
    },
    /// There is no feasible point.
    Infeasible {
        /// Steps that refute this side.
        steps: Vec<Step>,
    },
    /// No feasible point beats the value.
    Bounded {
        /// The value.
        value: Level,
        /// Steps of this side.
        steps: Vec<Step>,
        /// An almost point of the other side that is at least as good as the value, for that side.
        almost: Point,
    },
    /// No feasible point is as good as the value.
    Misses {
        /// The value.
        value: Level,
        /// As for [`Bounded`](Self::Bounded).
        steps: Vec<Step>,
        /// As for [`Bounded`](Self::Bounded).
        almost: Point,
        /// Steps that refute this side within the kernel of the almost point.
        refutation: Vec<Step>,
    },
    /// The same fact as [`Attains`](Self::Attains), by a sparse point.
    Reaches {
        /// The value.
        value: Level,
        /// The point.
        point: SparsePoint,
    },
}

/// A point `X` of the matrix side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatrixPoint {
    /// The upper triangle of `X`.
    pub values: Values<Position>,
    /// For each constraint, the numerator of `<A_k, X> - b_k` modulo `q`.
    pub residues: Vec<Univariate>,
    /// One witness for each PSD block of `X`, in order.
    pub witnesses: Vec<Witness>,
}

/// A point `y` of the lmi side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LmiPoint {
    /// `y`, indexed by constraint.
    pub values: Values<usize>,
    /// One witness for each PSD block of `sum y_k A_k - C`, in order.
    pub witnesses: Vec<Witness>,
}

/// A reducing step: a matrix `S` that is PSD on the current face and orthogonal to every feasible
/// point, so that those lie in its kernel. The last step of an infeasibility proof has a negative
/// product with them instead.
///
/// The face of a PSD block is spanned by the columns of a matrix `V`, at first the identity. The
/// witness is for `Vᵀ S V`, and the next face is `V K`, with `K` the witness's kernel basis. The
/// face of a nonnegative block is the set of scalars on which no earlier step was positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Determines `S`.
    pub direction: Direction,
    /// One witness for each PSD block, in order.
    pub witnesses: Vec<Witness>,
}

/// The matrix `S` of a reducing step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Direction {
    /// For the matrix side: `S = sum y_k A_k`, zero on free blocks. Its product is `b·y`.
    Multipliers(Values<usize>),
    /// For the lmi side: `S` itself, with every `<A_k, S> = 0`. Its product is `-<C, S>`.
    Matrix(Values<Position>),
}

impl Point {
    /// The side whose points are of this kind.
    pub fn side(&self) -> Side {
        if matches!(self, Self::Matrix(_)) { Side::Matrix } else { Side::Lmi }
    }
}

impl Evidence {
    /// Whether the fact is that some points do not exist.
    pub fn excludes(&self) -> bool {
        matches!(self, Self::Infeasible { .. } | Self::Bounded { .. } | Self::Misses { .. })
    }

    /// All its reducing steps, of either side, in the order in which they cut.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        let (first, second): (&[Step], &[Step]) = match self {
            Self::Attains { .. } | Self::Reaches { .. } => (&[], &[]),
            Self::Misses { steps, refutation, .. } => (steps, refutation),
            Self::Feasible { steps, .. }
            | Self::Infeasible { steps }
            | Self::Bounded { steps, .. }
            | Self::AlmostFeasible { directions: steps, .. }
            | Self::Approaches { directions: steps, .. }
            | Self::Unbounded { directions: steps, .. } => (steps, &[]),
        };
        first.iter().chain(second)
    }
}
