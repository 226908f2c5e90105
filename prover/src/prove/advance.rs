//! The iterates at which an optimisation may stop when the time runs out.
//!
//! The values of successive iterates can get worse. So it stops only at one that beats all earlier
//! such iterates on both sides, and a longer time limit gives no wider bounds than a shorter one.

use sdpcert_engine::numeric::{Half, Status};

/// An iterate's values are those of its exact points if its infeasibility is so many bits below its gap.
const FEASIBLE_BITS: f64 = 6.0;
/// The least gain in the gap, in bits. A smaller one could be undone by rounding.
const LEAST_GAIN: f64 = 1.0;

/// The best such iterate so far.
#[derive(Default)]
pub struct Advance {
    /// The logarithms of its primal value, of its dual value, and of its relative gap.
    best: Option<[f64; 3]>,
    is_current: bool,
}

impl Advance {
    /// Takes note of a new iterate of an optimisation over this half.
    pub fn observe(&mut self, status: &Status, half: Half) {
        let primal = if half == Half::Span { -status.value } else { status.value };
        let dual = primal + (1.0 + status.gap.exp2()).log2();
        let beats = |[low, high, gap]: [f64; 3]| {
            primal >= low && dual <= high && status.gap < gap - LEAST_GAIN
        };
        self.is_current =
            status.infeasibility < status.gap - FEASIBLE_BITS && self.best.is_none_or(beats);
        if self.is_current {
            self.best = Some([primal, dual, status.gap]);
        }
    }

    /// Whether the latest iterate is the best.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// Whether an earlier iterate was the best, so that the optimisation must go on to beat it.
    pub fn is_behind(&self) -> bool {
        self.best.is_some() && !self.is_current
    }
}
