//! From a point in doubles to exact points near it.

use super::newton::{Equations, Rounded};
use super::{Domain, simplest};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::scaling::Scaling;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::numeric::Real;
use sdpcert_format::semialgebraic::Condition;

/// The distances within which coordinates are rounded, one attempt after another.
const DISTANCES: [f64; 12] =
    [0.5, 0.2, 0.05, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10, 1e-13, 0.0];
/// More coordinates than this are rounded to a distance below this with powers of 2 as denominators.
/// Otherwise each would lengthen the common denominator.
const MOST_FRACTIONS: usize = 12;
const FINE: f64 = 1e-3;
/// A local minimum is taken to lie on the boundary of an inequality if it is this near.
const ACTIVE: f64 = 1e-5;

/// A point in doubles, and how to make it exact.
pub struct Candidate<'a> {
    /// The values of all the variables.
    pub x: Vec<f64>,
    given: Vec<Number>,
    scaling: &'a Scaling,
    /// The equations, and the variables that were solved for.
    solved: Option<(&'a Equations, Vec<usize>)>,
}

impl Candidate<'_> {
    /// The exact values of the statement's variables.
    pub fn exactly(&self, budget: &Budget) -> Option<Vec<Number>> {
        let values = match &self.solved {
            Some((equations, moving)) => {
                &equations.exactly(&self.x, moving, &self.given, budget)?
            }
            None => &self.given,
        };
        Some(values.iter().enumerate().map(|(i, value)| value * &self.scaling.factor(i)).collect())
    }
}

impl Domain {
    /// A point that seems to be in the domain: this one, or else one with some coordinates solved for.
    pub(super) fn candidate(&self, given: Vec<Number>) -> Option<Candidate<'_>> {
        let x: Vec<f64> = given.iter().map(Number::to_f64).collect();
        if self.may_contain(&x) {
            return Some(Candidate { x, given, scaling: &self.scaling, solved: None });
        }
        let (equations, x) = (self.equations.as_ref()?, self.extended(&x));
        self.solved(equations, equations.dependent(&x), x, given)
    }

    fn solved<'a>(
        &'a self,
        equations: &'a Equations,
        moving: Vec<usize>,
        mut x: Vec<f64>,
        given: Vec<Number>,
    ) -> Option<Candidate<'a>> {
        (0..given.len()).filter(|i| !moving.contains(i)).for_each(|i| x[i] = given[i].to_f64());
        let x = equations.solve(x, &moving).filter(|x| self.may_contain(x))?;
        Some(Candidate { x, given, scaling: &self.scaling, solved: Some((equations, moving)) })
    }

    /// The values of all the system's variables.
    pub(super) fn extended(&self, x: &[f64]) -> Vec<f64> {
        x.iter().copied().chain(self.further.iter().map(|formula| formula.value(x))).collect()
    }

    /// Ever finer roundings of a point, and of its multiple with the largest coordinate 1.
    pub(super) fn roundings(&self, x: &[f64]) -> impl Iterator<Item = Candidate<'_>> {
        let largest = x.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let scaled: Vec<f64> = x.iter().map(|value| value / largest).collect();
        let both = roundings(x).into_iter().zip(roundings(&scaled));
        let mut points: Vec<_> = both.flat_map(|(own, scaled)| [own, scaled]).flatten().collect();
        points.dedup();
        points.into_iter().filter_map(|given| self.candidate(given))
    }

    /// The solutions of some equations near a point, with ever finer roundings of the free coordinates.
    pub(super) fn solutions<'a>(
        &'a self,
        equations: &'a Equations,
        x: Vec<f64>,
    ) -> impl Iterator<Item = Candidate<'a>> {
        let (moving, points) = (equations.dependent(&x), roundings(&x[..self.variables]));
        points
            .into_iter()
            .flatten()
            .filter_map(move |given| self.solved(equations, moving.clone(), x.clone(), given))
    }

    /// The equations, and the inequalities whose boundary the point seems to be on.
    pub(super) fn active(&self, x: &[f64]) -> Vec<Polynomial> {
        let is_active = |(p, condition): &&(Polynomial, Condition)| {
            let (value, gradient) = Rounded::new(p).at(x);
            let reach = ACTIVE * (f64::dot(&gradient, &gradient) * (1.0 + f64::dot(x, x))).sqrt();
            *condition == Condition::Zero
                || (*condition == Condition::Nonnegative && value <= reach)
        };
        self.facts.iter().filter(is_active).map(|fact| fact.0.clone()).collect()
    }
}

/// Lagrange's equations for a critical point on the zeros of some polynomials, and the point with its multipliers.
pub fn critical(
    objective: &Polynomial,
    active: Vec<Polynomial>,
    x: &[f64],
) -> (Equations, Vec<f64>) {
    let mut lagrangian = Equations::normalised(objective);
    for (k, p) in active.iter().enumerate() {
        lagrangian =
            &lagrangian - &(&Polynomial::variable(x.len() + k) * &Equations::normalised(p));
    }
    let equations = Equations::new((0..x.len() + active.len()).map(|i| lagrangian.derivative(i)));
    let start = [x, &vec![0.0; active.len()]].concat();
    let mut multipliers = equations.dependent(&start);
    multipliers.retain(|&i| i >= x.len());
    let point = equations.solve(start.clone(), &multipliers).unwrap_or(start);
    (equations, point)
}

/// A multiple of a power of 2 within a distance.
fn dyadic(value: f64, distance: f64) -> Option<Number> {
    let step = distance.log2().floor().exp2();
    simplest(if step > 0.0 { (value / step).round() * step } else { value }, 0.0)
}

/// The simplest points within each distance: absolutely, and relative to each coordinate.
fn roundings(x: &[f64]) -> Vec<Option<Vec<Number>>> {
    let within = |distance: f64, floor: f64| {
        let round = if x.len() > MOST_FRACTIONS && distance < FINE { dyadic } else { simplest };
        x.iter().map(|&value| round(value, distance * value.abs().max(floor))).collect()
    };
    DISTANCES
        .into_iter()
        .flat_map(|distance| [within(distance, 1.0), within(distance, 0.0)])
        .collect()
}
