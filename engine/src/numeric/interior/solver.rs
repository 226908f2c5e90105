//! The steps of an [`Optimiser`](super::optimiser::Optimiser), in one floating-point type.

use super::iterate::{Iterate, Triple};
use super::newton::{Halt, Metric, Newton, Step, backtrack};
use super::operator::Operator;
use super::optimiser::Status;
use super::residual::FixedOperator;
use crate::budget::Budget;
use crate::exact::Symmetric;
use crate::numeric::dense::blocks::Blocks;
use crate::numeric::dense::radix::longest;
use crate::numeric::{Half, Layout, Matrix, Real, Sample};

/// Near the type's last bits, steps go on being taken but lead nowhere. This share is of use.
const USABLE_SHARE: f64 = 0.8;
/// After this many steps that together gain less than one bit, the type is to blame.
const MOST_IDLE_STEPS: usize = 25;
/// A round of projection that gains fewer bits than this shows that the type is too short.
const LEAST_GAIN: u64 = 2;

/// The part of the work that depends on the floating-point type.
pub trait Solve {
    fn step(&mut self, budget: &Budget) -> Result<(), Halt>;
    /// Goes back to `X = S = ρ I`, given `log2 ρ`.
    fn restart(&mut self, start: f64);
    fn status(&self) -> Status;
    fn infeasibility(&self) -> (f64, f64);
    /// `-log2 μ`.
    fn depth(&self) -> f64;
    fn sample(&self, has_s: bool) -> Sample;
    /// Corrects the sample's `X` until its residuals are below `2^-bits`.
    fn project(
        &self,
        sample: &mut Sample,
        exact: &FixedOperator,
        bits: u64,
        budget: &Budget,
    ) -> Result<(), Halt>;
}

/// The generators' entries at `τ` are `b`, and `C` is the unit matrix at `s`.
pub struct Solver<T> {
    operator: Operator<T>,
    b: Vec<T>,
    at: Iterate<T>,
    half: Half,
    /// By how much the layout's scaling divides `X_s / X_τ`.
    exponent: i64,
    /// The logarithm of the multiple of `I` that is left of the start in `X`, and in `S`.
    infeasibility: (f64, f64),
    /// The depth and the two infeasibilities when one of them last gained a whole bit.
    last_gain: [f64; 3],
    /// The steps since then.
    idle_steps: usize,
}

impl<T: Real> Solver<T> {
    /// Starts from `ρ I` for `log2 ρ`, or from a sample with its infeasibility if that is usable.
    pub fn new(
        generators: &[Symmetric],
        layout: &Layout,
        half: Half,
        start: f64,
        from: Option<(&Sample, (f64, f64))>,
    ) -> Self {
        let mut operator = Operator::<T>::new(generators, layout);
        let mut b = vec![T::ZERO; generators.len()];
        for part in operator.blocks.pop().into_iter().flat_map(|block| block.parts) {
            b[part.generator] = part.values[0] * -tau::<T>(half);
        }
        let resumed = from.and_then(|(sample, infeasibility)| {
            Some((Iterate::new(sample.to_reals().without_last_block(), &operator)?, infeasibility))
        });
        // Doubles must hold the start, and the type its square.
        let start = start.min(T::PRECISION.min(1000) as f64);
        let (at, infeasibility) =
            resumed.unwrap_or_else(|| (Iterate::scalar(&operator, start.exp2()), (start, start)));
        let d = &layout.index_exponents;
        Self {
            b,
            at,
            half,
            exponent: 2 * (d[d.len() - 2] - d[d.len() - 1]),
            infeasibility,
            last_gain: [f64::INFINITY; 3],
            idle_steps: 0,
            operator,
        }
    }
}

/// The entry of `X` at `τ`.
fn tau<T: Real>(half: Half) -> T {
    T::from_f64(if half == Half::Annihilator { 1.0 } else { -1.0 })
}

impl<T: Real> Solve for Solver<T> {
    fn step(&mut self, budget: &Budget) -> Result<(), Halt> {
        if self.status().gap < -USABLE_SHARE * T::PRECISION as f64
            || self.idle_steps > MOST_IDLE_STEPS
        {
            return Err(Halt::Precision);
        }
        let newton = Newton::new(&self.operator, Some(&self.b), &self.at, budget)?;
        let predictor = newton.direction(0.0, 1.0, None)?;
        let Step { direction, lengths, .. } =
            newton.corrector(&predictor, self.at.reach(&predictor), |_| 1.0)?;
        let (at, lengths) = backtrack(lengths, |lengths| {
            Some((Iterate::new(self.at.point.moved(&direction, lengths), &self.operator)?, lengths))
        })?;
        self.at = at;
        self.infeasibility.0 += (1.0 - lengths.0).log2();
        self.infeasibility.1 += (1.0 - lengths.1).log2();
        self.idle_steps += 1;
        let now = [-self.depth(), self.infeasibility.0, self.infeasibility.1];
        for (now, before) in now.into_iter().zip(&mut self.last_gain) {
            // An infeasibility that is below the rounding errors has nothing left to gain.
            if (-2.0 * T::PRECISION as f64..*before - 1.0).contains(&now) {
                (*before, self.idle_steps) = (now, 0);
            }
        }
        Ok(())
    }

    fn restart(&mut self, start: f64) {
        self.at = Iterate::scalar(&self.operator, start.exp2());
        (self.infeasibility, self.last_gain, self.idle_steps) =
            ((start, start), [f64::INFINITY; 3], 0);
    }

    fn status(&self) -> Status {
        let point = &self.at.point;
        let value = point.x[point.x.len() - 1][(0, 0)].log2();
        let gap = self.at.gap.log2() + point.rows().log2() - value;
        let trace = |blocks: &Blocks<T>| {
            let diagonals = blocks.iter().flat_map(|m| (0..m.rows()).map(move |i| m[(i, i)]));
            diagonals.fold(T::ZERO, |sum, entry| sum + entry).log2()
        };
        let (in_x, in_s) = self.infeasibility;
        let infeasibility = (in_x + trace(&point.s)).max(in_s + trace(&point.x)) - value;
        Status { value: (value + self.exponent as f64) * tau::<f64>(self.half), gap, infeasibility }
    }

    fn infeasibility(&self) -> (f64, f64) {
        self.infeasibility
    }

    fn depth(&self) -> f64 {
        -self.at.gap.log2()
    }

    fn sample(&self, has_s: bool) -> Sample {
        let Triple { x, s, y } = &self.at.point;
        let mut point = Triple { x: x.clone(), s: Vec::new(), y: y.clone() };
        point.x.push(Matrix::scalar(1, tau(self.half)));
        if has_s {
            point.s = s.clone();
            point.s.push(Matrix::scalar(1, T::dot(&self.b, y) * -tau::<T>(self.half)));
        }
        Sample::new(&point, self.depth())
    }

    fn project(
        &self,
        sample: &mut Sample,
        exact: &FixedOperator,
        bits: u64,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let (mut formed, mut before) = (None, u64::MAX);
        loop {
            let residuals = exact.apply(&sample.point.x);
            let size = longest(&residuals);
            if size + bits <= sample.bits {
                return Ok(());
            }
            if size + LEAST_GAIN > std::mem::replace(&mut before, size) {
                return Err(Halt::Precision);
            }
            budget.check()?;
            let metric = match &formed {
                Some(metric) => metric,
                None => formed.insert(Metric::new(&self.operator, &self.at, budget)?),
            };
            let size = size as i64;
            let residuals: Vec<T> = residuals.iter().map(|r| T::from_dyadic(r, -size)).collect();
            sample.point.subtract_from_x(metric.shortest(&residuals), size);
        }
    }
}
