//! The fields and variants of version 1, by name and in order. Stored certificates rely on both.

use super::wire::{Wire, written_as};
use crate::certificate::{
    Certificate, Claim, Direction, Interval, LmiPoint, MatrixPoint, Polynomial, Rur, Step, Subject,
    Values, Witness,
};
use crate::problem::{Block, Constraint, Entries, Objective, Position, Problem, Side};
use crate::sos::{SosProblem, Terms};
use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Serialize};

/// Writes a struct as these fields. All are required, and no other is allowed.
macro_rules! record {
    ($type:ty { $($field:ident: $field_type:ty),* $(,)? }) => {
        const _: () = {
            type Remote = $type;
            #[derive(Serialize, Deserialize)]
            #[serde(remote = "Remote", deny_unknown_fields, expecting = "an object")]
            struct Layout {
                $(#[serde(with = "Wire")] $field: $field_type),*
            }
            written_as!($type, Layout::serialize, Layout::deserialize);
        };
    };
}

record!(Certificate {
    claim: Claim,
    subject: Subject,
    problem_sha256: String,
    rur: Rur,
    x: Option<MatrixPoint>,
    y: Option<LmiPoint>,
    steps: Vec<Step>,
});
record!(Problem { blocks: Vec<Block>, objective: Objective, constraints: Vec<Constraint> });
record!(Objective { matrix: Entries, negated: bool, constant: BigRational });
record!(Constraint { matrix: Entries, rhs: BigRational });
record!(SosProblem {
    variables: Vec<String>,
    polynomial: Terms,
    multiplier: Terms,
    inequalities: Vec<Terms>,
    equalities: Vec<Terms>,
    degree: u32,
    lower_bound: bool,
});
record!(Rur { q: Polynomial, q0: Polynomial, interval: Interval });
record!(Interval { lower: BigRational, upper: BigRational });
record!(Values<usize> { denominator: BigInt, entries: Vec<(usize, Polynomial)> });
record!(Values<(usize, usize)> { denominator: BigInt, entries: Vec<((usize, usize), Polynomial)> });
record!(Values<Position> { denominator: BigInt, entries: Vec<(Position, Polynomial)> });
record!(MatrixPoint { values: Values<Position>, residues: Vec<Polynomial>, witnesses: Vec<Witness> });
record!(LmiPoint { values: Values<usize>, witnesses: Vec<Witness> });
record!(Step { direction: Direction, witnesses: Vec<Witness> });
record!(Witness {
    pivots: Vec<usize>,
    kernel: Values<(usize, usize)>,
    exponents: Vec<i32>,
    factor: Vec<Vec<BigInt>>,
});

#[derive(Serialize, Deserialize)]
#[serde(remote = "Claim", rename_all = "snake_case", deny_unknown_fields)]
enum ClaimLayout {
    Feasible {
        #[serde(with = "Wire")]
        side: Side,
        rank: usize,
        max_rank: bool,
    },
    Infeasible {
        #[serde(with = "Wire")]
        side: Side,
    },
    Bounds {
        #[serde(with = "Wire")]
        lower: Option<BigRational>,
        #[serde(with = "Wire")]
        upper: Option<BigRational>,
    },
    Optimal {
        #[serde(with = "Wire")]
        polynomial: Polynomial,
        #[serde(with = "Wire")]
        interval: Interval,
    },
}
written_as!(Claim, ClaimLayout::serialize, ClaimLayout::deserialize);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Subject", rename_all = "snake_case")]
enum SubjectLayout {
    Sdp(#[serde(with = "Wire")] Problem),
    Sos(#[serde(with = "Wire")] SosProblem),
}
written_as!(Subject, SubjectLayout::serialize, SubjectLayout::deserialize);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Side", rename_all = "snake_case")]
enum SideLayout {
    Matrix,
    Lmi,
}
written_as!(Side, SideLayout::serialize, SideLayout::deserialize);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Block", rename_all = "snake_case")]
enum BlockLayout {
    Psd(usize),
    Nonnegative(usize),
    Free(usize),
}
written_as!(Block, BlockLayout::serialize, BlockLayout::deserialize);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Direction", rename_all = "snake_case")]
enum DirectionLayout {
    Multipliers(#[serde(with = "Wire")] Values<usize>),
    Matrix(#[serde(with = "Wire")] Values<Position>),
}
written_as!(Direction, DirectionLayout::serialize, DirectionLayout::deserialize);
