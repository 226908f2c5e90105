//! The best bound and the best strategy so far, written for the kernel.

use super::problem::Problem;
use super::relaxation::Decomposition;
use super::strategy::Strategy;
use super::vanishing::Lemma;
use super::write::{self, Level};
use crate::program::constants::name;
use crate::prove::{DEFAULT_TOLERANCE, outwards, places};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lower::Lower;
use sdpcert_kernel::proof::{self, OperatorAnswer, Refutation};
use sdpcert_kernel::question::{Algebraic, Sense};

/// A strategy's value is stated exactly if it has at most so many bits.
const SHORT_BITS: u64 = 40;

/// What is asked of the target's least expectation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Nonnegative,
    Positive,
    Extremum,
}

/// A value of the target, the name of the objective's value there, and the evidence.
pub struct End<T> {
    value: f64,
    name: Algebraic,
    pub evidence: T,
}

/// For a goal, an end is kept only if it decides.
pub struct Ends {
    pub aim: Aim,
    /// Of an extremum: its sense, and how closely it is to be enclosed if it need not be exact.
    sense: Sense,
    tolerance: Option<f64>,
    lemmas: Vec<Lemma>,
    pub lower: Option<End<Refutation>>,
    pub upper: Option<End<proof::Strategy>>,
}

impl Ends {
    pub fn new(aim: Aim, sense: Sense, tolerance: Option<f64>, lemmas: Vec<Lemma>) -> Self {
        Self { aim, sense, tolerance, lemmas, lower: None, upper: None }
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(DEFAULT_TOLERANCE)
    }

    pub fn has_strategy(&self) -> bool {
        self.upper.is_some()
    }

    fn values(&self) -> [f64; 2] {
        [
            self.lower.as_ref().map_or(f64::NEG_INFINITY, |end| end.value),
            self.upper.as_ref().map_or(f64::INFINITY, |end| end.value),
        ]
    }

    /// How far apart the ends are: relatively, or absolutely below 1.
    fn width(&self) -> f64 {
        let [lower, upper] = self.values();
        if (upper - lower).is_finite() {
            (upper - lower) / lower.abs().max(upper.abs()).max(1.0)
        } else {
            f64::INFINITY
        }
    }

    pub fn are_within_tolerance(&self) -> bool {
        self.width() <= self.tolerance()
    }

    fn are_equal(&self) -> bool {
        self.lower.as_ref().zip(self.upper.as_ref()).is_some_and(|(a, b)| a.name == b.name)
    }

    /// Whether nothing more is wanted.
    pub fn are_final(&self) -> bool {
        match self.aim {
            Aim::Extremum => {
                self.are_equal() || self.tolerance.is_some() && self.are_within_tolerance()
            }
            _ => self.lower.is_some() || self.upper.is_some(),
        }
    }

    /// A value below which no strategy need be sought.
    pub fn enough(&self) -> f64 {
        match self.aim {
            Aim::Extremum => self.values()[0] + self.tolerance() / 2.0,
            _ => -self.tolerance().sqrt(),
        }
    }

    /// Whether a bound of about this value is worth writing.
    pub fn wants_bound(&self, value: f64) -> bool {
        value > if self.aim == Aim::Extremum { self.values()[0] } else { 0.0 }
    }

    /// What the answer to an extremum leaves open.
    pub fn shortcoming(&self) -> Option<String> {
        match (&self.lower, &self.upper) {
            (None, _) => Some("no bound was found; there may be none".into()),
            (_, None) => Some("no strategy was found, so the bound may not be sharp".into()),
            _ if !self.are_within_tolerance() => {
                Some(format!("the tolerance of {:e} was not reached", self.tolerance()))
            }
            _ => (!self.are_final()).then(|| "the exact value was not found".into()),
        }
    }

    /// The answer to an extremum.
    pub fn extremum(&self) -> OperatorAnswer {
        OperatorAnswer::Extremum {
            bound: self.lower.as_ref().map(|end| (end.name.clone(), end.evidence.clone())),
            best: self.upper.as_ref().map(|end| (end.name.clone(), end.evidence.clone())),
        }
    }

    /// Takes a bound if it is of use, and says so. It is stated as it is if it `is_sharp`, and else as a decimal.
    pub fn offer_bound(
        &mut self,
        problem: &Problem,
        decomposition: &Decomposition,
        is_sharp: bool,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let level = self.level(&decomposition.bound, is_sharp, false);
        let is_of_use = match self.aim {
            Aim::Nonnegative => decomposition.bound.sign().is_ge(),
            Aim::Positive => decomposition.bound.sign().is_gt(),
            Aim::Extremum => level.to_f64() > self.values()[0],
        };
        let (is_strict, stated) = (self.aim == Aim::Positive, self.stated(&level));
        let written = is_of_use.then(|| {
            write::identity(
                problem,
                decomposition,
                Level { value: &level, is_strict, name: Some(&stated) },
                budget,
            )
        });
        let Some(identity) = unless_indefinite(written)? else { return Ok(false) };
        let evidence = Refutation { lemmas: self.lemmas.clone(), identity };
        self.lower =
            Some(End { value: level.to_f64(), name: name(&stated, budget)?.lower(), evidence });
        Ok(true)
    }

    /// The same for a strategy with its value.
    pub fn offer_strategy(
        &mut self,
        problem: &Problem,
        strategy: &Strategy,
        value: &Number,
        is_sharp: bool,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let level = self.level(value, is_sharp || value.height() <= SHORT_BITS, true);
        let is_of_use = match self.aim {
            Aim::Nonnegative => value.sign().is_lt(),
            Aim::Positive => value.sign().is_le(),
            Aim::Extremum => level.to_f64() < self.values()[1] || is_sharp,
        };
        let stated = self.stated(&level);
        let written = is_of_use.then(|| write::strategy(problem, strategy, Some(&stated), budget));
        let Some(evidence) = unless_indefinite(written)? else { return Ok(false) };
        self.upper =
            Some(End { value: level.to_f64(), name: name(&stated, budget)?.lower(), evidence });
        Ok(true)
    }

    /// The value of the target that a claim states: for a goal 0, and else this one, or a decimal above or below.
    fn level(&self, value: &Number, is_exact: bool, is_above: bool) -> Number {
        match self.aim {
            Aim::Extremum if is_exact => value.clone(),
            Aim::Extremum => outwards(value, places(self.tolerance()), is_above).into(),
            _ => Number::ZERO,
        }
    }

    /// The objective's value, where the target has this one.
    fn stated(&self, level: &Number) -> Number {
        if self.sense == Sense::Maximise { -level } else { level.clone() }
    }
}

/// What was written, unless a matrix turned out not to be PSD.
fn unless_indefinite<T>(written: Option<Result<T, Undecided>>) -> Result<Option<T>, Undecided> {
    match written {
        Some(Err(Undecided::NotSemidefinite)) => Ok(None),
        other => other.transpose(),
    }
}
