//! One predictor-corrector step of an infeasible interior-point method, in the HKM direction, for
//!
//! `A(X) = b`, `S = sum y_k G_k - C`, `X S = μ I`, with `X` and `S` positive definite.

use super::factor::Factor;
use super::iterate::{Iterate, Triple};
use super::operator::Operator;
use crate::budget::{Budget, OutOfTime};
use crate::numeric::dense::blocks::{Blocks, product, sum};
use crate::numeric::{Matrix, Real, add_multiple};

/// A direction whose error is this long in the local norm is no longer to be trusted.
const LARGEST_ERROR: f64 = 0.1;

/// The least centring, which bounds the depth gained in one step.
const LEAST_SIGMA: f64 = 1e-3;
/// A step shorter than this is a sign that the iterate has strayed from the path.
const SHORT_STEP: f64 = 0.25;

/// Why a step was not taken.
pub enum Halt {
    /// The floating-point type is too short to go on.
    Precision,
    /// The time limit has passed.
    OutOfTime,
}

impl From<OutOfTime> for Halt {
    fn from(_: OutOfTime) -> Self {
        Self::OutOfTime
    }
}

/// The local norm at an iterate, in which a change of length below 1 stays inside the cone.
pub struct Metric<'a, T> {
    operator: &'a Operator<T>,
    at: &'a Iterate<T>,
    s_inverse: Blocks<T>,
    /// The Schur complement `<G_k, X G_l S⁻¹>`.
    schur: Factor<'a, T>,
}

impl<'a, T: Real> Metric<'a, T> {
    /// Forms and factors the Schur complement.
    pub fn new(
        operator: &'a Operator<T>,
        at: &'a Iterate<T>,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        budget.check()?;
        let s_inverse = at.s_inverse();
        let schur = Factor::new(operator, &at.point.x, &s_inverse, budget)?;
        Ok(Self { operator, at, schur: schur.ok_or(Halt::Precision)?, s_inverse })
    }

    /// The shortest `ΔX` with `A(ΔX) = values`. It is `X ΔS S⁻¹`, where `ΔS = sum Δy_k G_k`, and is
    /// not yet symmetrised. Returns `(Δy, ΔS)` and `ΔX`.
    pub fn shortest(&self, values: &[T]) -> ((Vec<T>, Blocks<T>), Blocks<T>) {
        let y = self.schur.solve(values);
        let s = self.operator.adjoint(&y);
        let x = product(&product(&self.at.point.x, &s), &self.s_inverse);
        ((y, s), x)
    }
}

/// The linearised equations at an iterate.
pub struct Newton<'a, T> {
    metric: Metric<'a, T>,
    at: &'a Iterate<T>,
    /// `b - A(X)`.
    primal: Vec<T>,
    /// `X R` and `R`, where `R = sum y_k G_k - C - S`, unless that is zero.
    dual: Option<(Blocks<T>, Blocks<T>)>,
    /// `μ`.
    gap: T,
}

impl<'a, T: Real> Newton<'a, T> {
    /// Forms and factors the Schur complement. Without `(b, C)`, both are zero.
    pub fn new(
        operator: &'a Operator<T>,
        sides: Option<(&[T], &Blocks<T>)>,
        at: &'a Iterate<T>,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let (Triple { x, s, y }, minus) = (&at.point, T::from_f64(-1.0));
        let metric = Metric::new(operator, at, budget)?;
        let mut primal: Vec<T> = operator.apply(x).into_iter().map(|value| -value).collect();
        let mut dual = sum(operator.adjoint(y), minus, s);
        if let Some((b, c)) = sides {
            add_multiple(&mut primal, -minus, b);
            dual = sum(dual, minus, c);
        }
        // Once the residual is down to rounding errors, dropping it saves products.
        let noise = |(r, s): (&Matrix<T>, &Matrix<T>)| {
            let size = |m: &Matrix<T>| T::dot(m.entries(), m.entries()).log2() / 2.0;
            size(r) < size(s) - T::PRECISION as f64
        };
        let is_feasible = dual.iter().zip(s).all(noise);
        let dual = (!is_feasible).then(|| (product(x, &dual), dual));
        Ok(Self { metric, at, primal, dual, gap: at.point.gap() })
    }

    /// The direction to `X S = σ μ I` that removes the share `η` of both residuals. Given an earlier
    /// direction, it makes up for that one's second-order term.
    ///
    /// `ΔS = η R + sum Δy_k G_k` and `ΔX = σ μ S⁻¹ - X - (X ΔS + ΔX' ΔS') S⁻¹`, symmetrised.
    pub fn direction(
        &self,
        sigma: f64,
        eta: f64,
        earlier: Option<&Triple<T>>,
    ) -> Result<Triple<T>, Halt> {
        let (x, eta, one) = (&self.at.point.x, T::from_f64(eta), T::from_f64(1.0));
        // The terms of `ΔX` that do not depend on `Δy`.
        let second_order = earlier.map(|earlier| product(&earlier.x, &earlier.s));
        let products = match (second_order, &self.dual) {
            (Some(products), Some((x_dual, _))) => Some((one, sum(products, eta, x_dual))),
            (None, Some((x_dual, _))) => Some((eta, x_dual.clone())),
            (products, None) => products.map(|products| (one, products)),
        };
        let mut known: Blocks<T> = x.iter().map(|block| block.map(|&entry| -entry)).collect();
        if sigma > 0.0 {
            known = sum(known, T::from_f64(sigma) * self.gap, &self.metric.s_inverse);
        }
        if let Some((factor, products)) = products {
            known = sum(known, -factor, &product(&products, &self.metric.s_inverse));
        }
        let unmet = |change: &Blocks<T>| {
            let mut unmet = self.metric.operator.apply(change);
            add_multiple(&mut unmet, -eta, &self.primal);
            unmet
        };
        let ((y, mut s), shortest) = self.metric.shortest(&unmet(&known));
        let mut x = sum(known, -one, &shortest);
        x.iter_mut().for_each(Matrix::symmetrise);

        let error = unmet(&x);
        let length =
            (T::dot(&error, &self.metric.schur.solve(&error)) / self.gap).to_f64().abs().sqrt();
        if let Some((_, dual)) = &self.dual {
            s = sum(s, eta, dual);
        }
        (length < LARGEST_ERROR).then_some(Triple { x, s, y }).ok_or(Halt::Precision)
    }

    /// Mehrotra's corrector, whose `σ` is small if the predictor, as far as it can go, brings `μ` far
    /// down. Far from the path its second-order term misleads, and a plain centring step goes further.
    pub fn corrector(
        &self,
        predictor: &Triple<T>,
        reach: (f64, f64),
        eta: impl Fn(f64) -> f64,
    ) -> Result<Step<T>, Halt> {
        let lengths = (reach.0.min(1.0), reach.1.min(1.0));
        let ratio = (self.at.point.gap_after(predictor, lengths) / self.gap).to_f64();
        let ratio = ratio.clamp(0.0, 1.0);
        let sigma =
            ratio.powf((3.0 * lengths.0.min(lengths.1).powi(2)).max(1.0)).clamp(LEAST_SIGMA, 0.9);
        let step = |sigma: f64, earlier: Option<&Triple<T>>| {
            let direction = self.direction(sigma, eta(sigma), earlier)?;
            Ok::<_, Halt>(Step {
                lengths: step_lengths(self.at.reach(&direction)),
                direction,
                eta: eta(sigma),
            })
        };
        let shorter = |step: &Step<T>| step.lengths.0.min(step.lengths.1);
        let corrected = step(sigma, Some(predictor))?;
        if shorter(&corrected) > SHORT_STEP {
            return Ok(corrected);
        }
        let plain = step(sigma.max(0.5), None)?;
        Ok(if shorter(&plain) > shorter(&corrected) { plain } else { corrected })
    }
}

/// A direction, how far to go in it, and the share of the residuals that a full step would remove.
pub struct Step<T> {
    pub direction: Triple<T>,
    pub lengths: (f64, f64),
    pub eta: f64,
}

/// The lengths of a step that stops short of the boundary, the more so the sooner that comes.
fn step_lengths(reach: (f64, f64)) -> (f64, f64) {
    let share = 0.9 + 0.08 * reach.0.min(reach.1).min(1.0);
    ((share * reach.0).min(1.0), (share * reach.1).min(1.0))
}

/// The first iterate that `step` gives for these lengths or shorter ones. The reach is only estimated.
pub fn backtrack<T>(
    mut lengths: (f64, f64),
    step: impl Fn((f64, f64)) -> Option<T>,
) -> Result<T, Halt> {
    // Steps shorter than this mean that rounding errors have taken over.
    const SHORTEST: f64 = 1e-4;
    while lengths.0.max(lengths.1) > SHORTEST {
        if let Some(next) = step(lengths) {
            return Ok(next);
        }
        lengths = (0.8 * lengths.0, 0.8 * lengths.1);
    }
    Err(Halt::Precision)
}
