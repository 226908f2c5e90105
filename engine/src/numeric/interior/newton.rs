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

    /// The shortest `ΔX` with `A(ΔX) = values`. It is `X (sum Δy_k G_k) S⁻¹`, not yet symmetrised.
    pub fn shortest(&self, values: &[T]) -> Blocks<T> {
        let s = self.operator.adjoint(&self.schur.solve(values));
        self.at.over_s(product(&self.at.point.x, &s), &self.s_inverse)
    }

    /// `A(M N S⁻¹)`, for a symmetric `N`, and `M N`.
    fn apply_over_s(&self, m: &Blocks<T>, n: &Blocks<T>) -> (Vec<T>, Blocks<T>) {
        let product = product(m, n);
        (self.operator.apply_product(&product, &self.s_inverse), product)
    }
}

/// The linearised equations at an iterate.
pub struct Newton<'a, T> {
    metric: Metric<'a, T>,
    at: &'a Iterate<T>,
    /// `A(X)` and `A(S⁻¹)`.
    images: [Vec<T>; 2],
    /// `b - A(X)`.
    primal: Vec<T>,
    /// `A(X R S⁻¹)` and `R`, where `R = sum y_k G_k - C - S`, unless that is zero.
    dual: Option<(Vec<T>, Blocks<T>)>,
}

impl<'a, T: Real> Newton<'a, T> {
    /// Forms and factors the Schur complement. With a `b`, `C` is 1 in the last block, which is a
    /// scalar. Without one, both are zero.
    pub fn new(
        operator: &'a Operator<T>,
        b: Option<&[T]>,
        at: &'a Iterate<T>,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let (Triple { x, s, y }, one) = (&at.point, T::from_f64(1.0));
        let metric = Metric::new(operator, at, budget)?;
        let images = [x, &metric.s_inverse].map(|m| operator.apply(m));
        let mut primal: Vec<T> = images[0].iter().map(|&value| -value).collect();
        let mut dual = sum(operator.adjoint(y), -one, s);
        if let (Some(b), Some(last)) = (b, dual.last_mut()) {
            add_multiple(&mut primal, one, b);
            last[(0, 0)] = last[(0, 0)] - one;
        }
        // Once the residual is down to rounding errors, dropping it saves products.
        let noise = |(r, s): (&Matrix<T>, &Matrix<T>)| {
            let size = |m: &Matrix<T>| T::dot(m.entries(), m.entries()).log2() / 2.0;
            size(r) < size(s) - T::PRECISION as f64
        };
        let is_feasible = dual.iter().zip(s).all(noise);
        let dual = (!is_feasible).then(|| (metric.apply_over_s(x, &dual).0, dual));
        Ok(Self { metric, at, images, primal, dual })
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
        let (Metric { operator, s_inverse, schur, .. }, at) = (&self.metric, self.at);
        let (target, eta, one) = (T::from_f64(sigma) * at.gap, T::from_f64(eta), T::from_f64(1.0));
        let second_order = earlier.map(|earlier| self.metric.apply_over_s(&earlier.x, &earlier.s));
        let mut unmet = vec![T::ZERO; operator.count];
        let terms = [(target, &self.images[1]), (-one, &self.images[0]), (-eta, &self.primal)];
        let terms = terms.into_iter().chain(self.dual.iter().map(|dual| (-eta, &dual.0)));
        for (factor, values) in terms.chain(second_order.iter().map(|term| (-one, &term.0))) {
            add_multiple(&mut unmet, factor, values);
        }
        let y = schur.solve(&unmet);
        let s = self.dual.iter().fold(operator.adjoint(&y), |s, dual| sum(s, eta, &dual.1));
        let turned = product(&at.point.x, &s);
        let turned =
            second_order.into_iter().fold(turned, |turned, term| sum(turned, one, &term.1));
        let mut x = at.over_s(turned, s_inverse);
        for ((change, x), s_inverse) in x.iter_mut().zip(&at.point.x).zip(s_inverse) {
            let entries = change.entries_mut().iter_mut().zip(x.entries()).zip(s_inverse.entries());
            entries.for_each(|((change, &x), &inverse)| *change = target * inverse - x - *change);
            change.symmetrise();
        }

        let mut error = operator.apply(&x);
        add_multiple(&mut error, -eta, &self.primal);
        let length = (schur.inverse_form(&error) / at.gap).to_f64().abs().sqrt();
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
        let ratio = (self.at.point.gap_after(predictor, lengths) / self.at.gap).to_f64();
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
    let share = 0.9 + 0.09 * reach.0.min(reach.1).min(1.0);
    ((share * reach.0).min(1.0), (share * reach.1).min(1.0))
}

/// The first iterate that `step` gives for these lengths or shorter ones. They come from an
/// estimate of the distance to the cone's boundary, and so may be too long.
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
