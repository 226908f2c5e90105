//! Local minima of a statement as it is typed. Nothing is multiplied out, so it may have any size.

use super::formula::Formula;
use super::{Constraint, local};
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::Comparison;

/// A cost and some constraints, in doubles.
pub struct Landscape {
    cost: Formula,
    constraints: Vec<Constraint>,
}

impl Landscape {
    pub fn new(hypotheses: &[Comparison], cost: &Expression, variables: usize) -> Self {
        let scales = vec![1.0; variables];
        let constraints = hypotheses.iter().map(|each| Constraint::new(each, &scales)).collect();
        Self { cost: Formula::new(1.0, cost, &scales), constraints }
    }

    pub fn cost(&self, x: &[f64]) -> f64 {
        self.cost.value(x)
    }

    /// A point near a local minimum, at which the inequalities hold by about a margin.
    pub fn minimum(&self, start: Vec<f64>, margin: f64) -> Vec<f64> {
        // Each constraint has its own penalty, so the weight of the cost grows with their number.
        let weight = (self.constraints.len() as f64).sqrt().max(1.0);
        let cost = |x: &[f64], gradient: &mut [f64]| {
            self.cost.differentiate(x, gradient, |[value, _]| {
                let (value, slope) = self.cost.tamed(value);
                (weight * value, [weight * slope, 0.0])
            })
        };
        local::minimise(cost, &self.constraints, [margin; 2], start)
    }
}
