//! What the driver for programs has to say beside a certificate. None of it is part of the claim.

use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::Side;
use std::fmt;

/// A remark, such as why a claim is weaker than the goal.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// Something was tried, and is left open for this reason.
    Open(Matter, Undecided),
    /// The two sides were optimised each on its own, and their values stay apart.
    Gap,
    /// The optimal value is known, and a side has no point with it.
    NoOptimalPair,
    /// The claim is that the dual of this side is infeasible, and the side itself is not settled.
    DualInfeasible(Side),
    /// The same claim, where the checker has also accepted a proof that this side is unbounded.
    Unbounded(Side),
    /// A polynomial's lower bound is one of many, without a greatest.
    NoBestBound,
    /// The claim is bounds that leave out the user's number.
    Refuted {
        /// That number.
        threshold: Threshold,
        /// Whether the value is unbounded.
        is_unbounded: bool,
    },
    /// No point of this side reaches the user's number, and no bound leaves it out.
    Unreached(Side, Threshold),
    /// The exact point is this near to the user's approximate one, in every entry.
    Near(f64),
    /// The default method gave up for this reason, and `cpm` found the point.
    Rescued(Undecided),
    /// The search for a point of least rank could not solve the systems of this lower rank.
    LowerRank(usize, Undecided),
}

/// What a stage of the search tries to settle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matter {
    /// Whether the side has a point.
    Feasibility(Side),
    /// That a point's rank is maximal.
    Rank,
    /// Whether an infeasible side is so strongly or weakly.
    Strength(Side),
    /// A nearly optimal point of the side.
    Bound(Side),
    /// Bounds that are as close as was asked.
    Tolerance,
    /// Whether the optimal value obeys the user's bound.
    Threshold,
    /// The side's exact optimal value.
    Value(Side),
    /// Whether the side attains that.
    Attainment(Side),
    /// The way to a point, in the paper's terms.
    Explanation,
}

/// A number that the reported optimal value is compared with.
#[derive(Clone, Debug, PartialEq)]
pub struct Threshold {
    /// The number.
    pub value: Number,
    /// Whether the optimal value is to be at least that, rather than at most.
    pub is_lower: bool,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // A search with something in hand stops a little before the limit, to write that down.
            Self::Open(matter, Undecided::OutOfTime) => write!(f, "{matter} within the time limit"),
            Self::Open(matter, reason) => write!(f, "{matter}: {reason}"),
            Self::Gap => f.write_str(
                "each side was optimised and their values stay apart: there appears to be a \
                 duality gap",
            ),
            Self::NoOptimalPair => f.write_str(
                "no pair of points has equal values: an optimum is not attained, or there is a \
                 duality gap",
            ),
            Self::DualInfeasible(side) => {
                write!(f, "this is not about the {side} side, whose value may be unbounded")
            }
            Self::Unbounded(side) => write!(
                f,
                "the checker has accepted a proof of unboundedness, but the certificate is not about \
                 the {side} side: it says only that the dual is infeasible"
            ),
            Self::NoBestBound => {
                f.write_str("there is no best bound: the dual problem is infeasible")
            }
            Self::Refuted { threshold, is_unbounded } => {
                let least = if threshold.is_lower { "least" } else { "most" };
                let why =
                    if *is_unbounded { ": it is unbounded" } else { ", as these bounds show" };
                write!(f, "the optimal value is not at {least} {threshold}{why}")
            }
            Self::Unreached(side, threshold) => write!(
                f,
                "no point of the {side} side reaches {threshold}, though that may be its limit"
            ),
            Self::Near(distance) => write!(
                f,
                "no entry of the exact point is further than {distance:.1e} from the approximate one"
            ),
            Self::Rescued(reason) => write!(f, "the point was found by cpm, as {reason}"),
            Self::LowerRank(rank, reason) => {
                write!(f, "a point of lower rank may exist: at rank {rank}, {reason}")
            }
        }
    }
}

/// That it is open.
impl fmt::Display for Matter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Feasibility(side) => write!(f, "the {side} side was not decided"),
            Self::Rank => f.write_str("the rank is not proved to be maximal"),
            Self::Strength(side) => {
                write!(f, "whether the {side} side is only weakly infeasible was not settled")
            }
            Self::Bound(side) => write!(f, "the bound from the {side} side was not made tight"),
            Self::Tolerance => f.write_str("the tolerance was not met"),
            Self::Threshold => f.write_str("the bound that you gave was not settled"),
            Self::Value(side) => write!(f, "the exact optimum of the {side} side was not found"),
            Self::Attainment(side) => {
                write!(f, "whether the {side} side attains the value was not settled")
            }
            Self::Explanation => f.write_str("there is no explanation"),
        }
    }
}

/// Its number, which has no short name if it is irrational.
impl fmt::Display for Threshold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value.to_rational() {
            Some(value) => value.fmt(f),
            None => f.write_str("the number that you gave"),
        }
    }
}
