//! What is to be proved.

use crate::options::{Goal, Method, Options};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::model::Model;
use sdpcert_format::sos::SosProblem;

/// The tolerance of bounds that nobody has named one for.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;
/// The tolerance of bounds that stand in for an exact value.
pub const FALLBACK_TOLERANCE: f64 = 1e-9;

/// A model, a goal, and the evidence that the caller can take.
pub struct Task<'a> {
    pub model: &'a Model,
    /// The polynomial whose Gram problem the model is.
    pub sos: Option<&'a SosProblem>,
    pub options: &'a Options,
    /// Whether a bound may rest on an almost point, or be irrational. Version 1 has neither.
    pub takes_any_lemma: bool,
}

impl Task<'_> {
    /// Each bound to be proved, and whether it is the lower one.
    pub fn thresholds(&self) -> impl Iterator<Item = (&Expression, bool)> {
        let lower = self.options.at_least.iter().map(|value| (value, true));
        lower.chain(self.options.at_most.iter().map(|value| (value, false)))
    }

    /// The goal, unless bounds to be proved take its place.
    pub fn goal(&self) -> Option<Goal> {
        self.thresholds().next().is_none().then_some(self.options.goal)
    }

    /// Whether the goal is a classification.
    pub fn classifies(&self) -> bool {
        matches!(self.goal(), Some(Goal::Classify { .. }))
    }

    /// Whether the default method is to work alone, with no approximate solution.
    pub fn is_default_method(&self) -> bool {
        self.options.method == Method::Auto && self.options.approx.is_none()
    }

    /// The tolerance that bounds aim at, and the one that they may not miss without a note.
    pub fn tolerances(&self) -> (f64, f64) {
        match self.goal() {
            Some(Goal::Bounds { tolerance }) => (tolerance, tolerance),
            Some(_) => (FALLBACK_TOLERANCE, DEFAULT_TOLERANCE),
            None => (DEFAULT_TOLERANCE, DEFAULT_TOLERANCE),
        }
    }

    /// Refuses a model or options that make no sense.
    pub fn validate(&self) -> Result<(), Undecided> {
        let refuse = |why: &str| Err(Undecided::Invalid(why.into()));
        let (Self { model, options, .. }, tolerance) = (self, self.tolerances().0);
        model.validate().map_err(|invalid| Undecided::Invalid(invalid.to_string()))?;
        let is_fraction = |(value, _): (&Expression, bool)| matches!(value, Expression::Number(_));
        if options.approx.as_ref().is_some_and(|approx| !approx.fits(&model.problem)) {
            refuse("the approximate solution does not fit the problem")
        } else if !self.takes_any_lemma && !self.thresholds().all(is_fraction) {
            refuse("for this kind of problem, a bound must be a fraction")
        } else if !self.takes_any_lemma && self.classifies() {
            refuse("only `prove_model` can return a classification")
        } else if !(tolerance > 0.0 && tolerance.is_finite()) {
            refuse(&format!("the tolerance must be a positive number, not {tolerance}"))
        } else if self.is_default_method() {
            Ok(())
        } else if self.classifies() || model.rational().is_none() {
            refuse(
                "a classification, irrational numbers and strict inequalities need the default \
                 method, with no approximate solution",
            )
        } else if self.goal() != Some(Goal::Feasibility) {
            refuse(
                "bounds and optima are found by the default method alone, with no approximate \
                 solution",
            )
        } else {
            Ok(())
        }
    }
}
