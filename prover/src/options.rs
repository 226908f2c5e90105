//! What to prove, and how.

use crate::input::Approximation;
use sdpcert_format::expression::Expression;
use sdpcert_format::problem::Side;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The settings of a search. Start from the default, which needs no tuning, and change fields.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The side whose feasibility is decided. Bounds and optima concern both.
    pub side: Side,
    /// The kind of claim wanted.
    pub goal: Goal,
    /// A lower bound to prove on the optimal value, which may be sharp. It takes the goal's place.
    ///
    /// If it is no bound, the result is bounds that show this. Only [`prove_model`](crate::prove_model)
    /// takes a constant other than a plain number, and proves a bound across a duality gap.
    pub at_least: Option<Expression>,
    /// An upper bound to prove, in the same way.
    pub at_most: Option<Expression>,
    /// The method.
    pub method: Method,
    /// When to give up. There is no limit by default.
    pub time_limit: Option<Duration>,
    /// An approximate solution to stay near.
    pub approx: Option<Approximation>,
    /// Whether to describe the point found in the paper's terms.
    pub explain: bool,
    /// Is called now and then with a short description of the work in hand.
    #[allow(clippy::type_complexity, reason = "an alias would have to be public too")]
    pub progress: Option<Arc<dyn Fn(&str) + Send + Sync>>,
    /// Whether each point must be listed in full, with plain witnesses, as before version 3.
    pub(crate) is_dense: bool,
    /// Is set once the search has something to certify, so that a watchdog knows to wait for it.
    pub(crate) has_answer: Arc<AtomicBool>,
}

impl Options {
    /// The tolerance, if the goal is bounds.
    pub(crate) fn tolerance(&self) -> Option<f64> {
        if let Goal::Bounds { tolerance } = self.goal { Some(tolerance) } else { None }
    }
}

/// The kind of claim wanted. An infeasible problem gets a proof of that, whatever the goal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// A feasible point of maximum rank.
    #[default]
    Feasibility,
    /// The exact optimal value, or else bounds on it.
    Optimum,
    /// Bounds on the optimal value.
    Bounds {
        /// Their distance, relative to the value, or absolute if that is below 1.
        tolerance: f64,
    },
    /// Whether a side is strongly or weakly infeasible, or unbounded; or else its exact value, and
    /// whether that is attained. Only [`prove_model`](crate::prove_model) takes it.
    Classify {
        /// Whether to classify the other side too.
        both_sides: bool,
    },
}

/// The way to a feasible point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Facial reduction, with each face recognised from its digits.
    #[default]
    Auto,
    /// The paper's hybrid method, with the critical point method for its last step.
    Cpm,
    /// The same on the radical of the system, which Macaulay2 computes.
    CpmRad,
    /// The symbolic search of Henrion, Naldi and Safey El Din for a point of least rank.
    Hns,
    /// The same on radicals.
    HnsRad,
}
