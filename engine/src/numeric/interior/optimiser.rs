//! Maximises the ratio `s / τ` of the last two diagonal entries over the PSD elements of one half.
//!
//! In the annihilator, that is to maximise `s` with `τ = 1`. In the span, it is to minimise `τ` with
//! `s ≥ 1`. Either way the dual variables form an element of the other half that is PSD but for `τ`.

use super::iterate::Iterate;
use super::memory::{afford_next, afford_start};
use super::newton::{Halt, Metric, Newton, Step, backtrack};
use super::operator::Operator;
use super::residual::FixedOperator;
use crate::budget::{Budget, OutOfTime};
use crate::exact::Symmetric;
use crate::numeric::dense::blocks::{Blocks, inner};
use crate::numeric::dense::sliced::longest;
use crate::numeric::{Half, Layout, Matrix, Real, Sample, with_precision};
use crate::undecided::Undecided;

/// Near the type's last bits, steps go on being taken but lead nowhere. This share is of use.
const USABLE_SHARE: f64 = 0.8;
/// After this many steps that together gain less than one bit, the type is to blame.
const MOST_IDLE_STEPS: usize = 25;
/// A type that gives out before the gap has this share of its bits is not the cause.
const BLAMELESS_SHARE: f64 = 0.3;
/// The start is `X = S = ρ I`, where `ρ` is this times the size. The method needs a start that is
/// larger than the solution, and pays about one step for each factor of 10 in excess.
const START: f64 = 100.0;
/// Each new start raises `ρ` to this power, which keeps pace with the types' lengths.
const RESTART_POWER: f64 = 3.0;
/// A round of projection that gains fewer bits than this shows that the type is too short.
const LEAST_GAIN: u64 = 2;
/// The bits of a fixed-point sample that the errors of a residual's many terms may spoil.
const NOISY_BITS: u64 = 24;

/// How far an iterate is from optimal. All three are binary logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    /// `s / τ`.
    pub value: f64,
    /// The duality gap, relative to the value.
    pub gap: f64,
    /// How much the starting point's infeasibility still counts, in the same terms as the gap.
    pub infeasibility: f64,
}

impl Status {
    /// The leading bits in which the iterate is both feasible and optimal.
    pub fn accuracy(&self) -> f64 {
        -self.gap.max(self.infeasibility)
    }
}

/// A primal-dual interior-point method, which can go on in a longer type when one gives out.
///
/// Every call must be given the generators and the layout that it was started with.
pub struct Optimiser {
    half: Half,
    /// `log2 ρ`.
    start: f64,
    solver: Box<dyn Solve>,
}

impl Optimiser {
    /// Starts in doubles. The generators must be independent, and `s` and `τ` blocks of their own.
    pub fn new(generators: &[Symmetric], layout: &Layout, half: Half) -> Result<Self, Undecided> {
        afford_start(layout)?;
        let start = (START * layout.places.len() as f64).log2();
        let solver = Box::new(Solver::<f64>::new(generators, layout, half, start, None));
        Ok(Self { half, start, solver })
    }

    /// Takes one step, and says whether it could: not so if the type has given out.
    pub fn step(&mut self, budget: &Budget) -> Result<bool, OutOfTime> {
        succeeded(self.solver.step(budget))
    }

    /// Goes on from the current point in the next longer type, unless this one has `most_bits`.
    ///
    /// If the start is well beyond a solution, the infeasibility soon counts for less than the gap
    /// (Kojima, Megiddo and Mizuno). If the steps have stalled before that, as they do where an
    /// interior is very thin, the method starts again from much further out.
    pub fn widen(
        &mut self,
        generators: &[Symmetric],
        layout: &Layout,
        most_bits: u64,
    ) -> Result<(), Undecided> {
        let sample = self.sample();
        afford_next(layout, sample.precision, most_bits)?;
        let Status { gap, infeasibility, .. } = self.status();
        let mut from = Some((&sample, self.solver.infeasibility()));
        if infeasibility > gap - 1.0 && -gap < BLAMELESS_SHARE * sample.precision as f64 {
            (self.start, from) = (RESTART_POWER * self.start, None);
        }
        self.solver = with_precision!(path: sample.precision + 1, T => {
            Box::new(Solver::<T>::new(generators, layout, self.half, self.start, from))
        });
        Ok(())
    }

    /// How far the current point is from optimal.
    pub fn status(&self) -> Status {
        self.solver.status()
    }

    /// The current point.
    pub fn sample(&self) -> Sample {
        self.solver.sample()
    }

    /// The current point, with `X` moved until its residuals are `guard` bits below `μ`; and whether
    /// the type was long enough for that.
    ///
    /// Rounding errors leave residuals that no later step removes. An exact solve would put them
    /// into a few entries, magnified by its condition, and `X` would leave the cone. In the iterate's
    /// own metric, each eigenvalue moves only in proportion to its size.
    pub fn projected(
        &self,
        generators: &[Symmetric],
        layout: &Layout,
        guard: u64,
        budget: &Budget,
    ) -> Result<(Sample, bool), OutOfTime> {
        let wanted = self.solver.depth().max(0.0) as u64 + guard;
        let mut sample = self.sample().lengthened(wanted + NOISY_BITS);
        let operator = FixedOperator::new(generators, layout, sample.bits);
        let reached = succeeded(self.solver.project(&mut sample, &operator, wanted, budget))?;
        Ok((sample, reached))
    }
}

fn succeeded(outcome: Result<(), Halt>) -> Result<bool, OutOfTime> {
    match outcome {
        Ok(()) => Ok(true),
        Err(Halt::Precision) => Ok(false),
        Err(Halt::OutOfTime) => Err(OutOfTime),
    }
}

/// The part of the work that depends on the floating-point type.
trait Solve {
    fn step(&mut self, budget: &Budget) -> Result<(), Halt>;
    fn status(&self) -> Status;
    fn infeasibility(&self) -> (f64, f64);
    /// `-log2 μ`.
    fn depth(&self) -> f64;
    fn sample(&self) -> Sample;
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
struct Solver<T> {
    operator: Operator<T>,
    b: Vec<T>,
    c: Blocks<T>,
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
    fn new(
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
        let last = operator.blocks.len() - 1;
        let c = operator
            .blocks
            .iter()
            .enumerate()
            .map(|(k, block)| Matrix::scalar(block.size, T::from_f64(f64::from(k == last))));
        let resumed = from.and_then(|(sample, infeasibility)| {
            Some((Iterate::new(sample.to_reals().without_last_block())?, infeasibility))
        });
        // Doubles must hold the start, and the type its square.
        let start = start.min(T::PRECISION.min(1000) as f64);
        let (at, infeasibility) = resumed.unwrap_or_else(|| {
            (Iterate::scalar(&operator, start.exp2(), start.exp2()), (start, start))
        });
        let d = &layout.index_exponents;
        Self {
            b,
            c: c.collect(),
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
        let newton = Newton::new(&self.operator, Some((&self.b, &self.c)), &self.at, budget)?;
        let predictor = newton.direction(0.0, 1.0, None)?;
        let Step { direction, lengths, .. } =
            newton.corrector(&predictor, self.at.reach(&predictor), |_| 1.0)?;
        let (at, lengths) = backtrack(lengths, |lengths| {
            Some((Iterate::new(self.at.point.moved(&direction, lengths))?, lengths))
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

    fn status(&self) -> Status {
        let point = &self.at.point;
        let value = inner(&self.c, &point.x).log2();
        let gap = inner(&point.x, &point.s).log2() - value;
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
        -self.at.point.gap().log2()
    }

    fn sample(&self) -> Sample {
        let mut point = self.at.point.clone();
        point.x.push(Matrix::scalar(1, tau(self.half)));
        point.s.push(Matrix::scalar(1, T::dot(&self.b, &point.y) * -tau::<T>(self.half)));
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
            sample.point.subtract_from_x(metric.shortest(&residuals).1, size);
        }
    }
}
