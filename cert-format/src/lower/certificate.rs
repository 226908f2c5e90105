//! Each claim of version 1 is made by one or two lemmas.

use super::{Lower, Lowered};
use crate::certificate::{Certificate, Claim, Subject};
use num_traits::{One, Zero};
use sdpcert_kernel::arithmetic::univariate;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{self, Evidence, Lemma, Level, Numbers, Point, Proof, Values};
use sdpcert_kernel::question::{Algebraic, Interval, Isolated, Side, Univariate};
use sdpcert_kernel::rejection::{Result, within};
use sdpcert_kernel::{limits, rejected, require};

impl Certificate {
    /// Its claim and evidence, for the kernel.
    #[doc(hidden)]
    pub fn proof(&self, budget: &Budget) -> Result<Lowered> {
        let mut points = [self.x.lower().map(Point::Matrix), self.y.lower().map(Point::Lmi)];
        let mut steps = self.steps.lower();
        let mut point = |side: Side| {
            let missing = || rejected!("the claim needs {}, and there is none", name(side));
            points[usize::from(side == Side::Lmi)].take().ok_or_else(missing)
        };
        let mut attains = |(side, name)| -> Result<_> {
            Ok((
                side,
                Evidence::Attains { value: Level { name, element: None }, point: point(side)? },
            ))
        };
        let (claim, mut evidence) = match &self.claim {
            &Claim::Feasible { side, rank, max_rank } => {
                let (point, steps) = (point(side.lower())?, std::mem::take(&mut steps));
                (
                    proof::Claim::Feasible,
                    vec![(side.lower(), Evidence::Feasible { point, rank, max_rank, steps })],
                )
            }
            Claim::Infeasible { side } => (
                proof::Claim::Infeasible,
                vec![(side.lower(), Evidence::Infeasible { steps: std::mem::take(&mut steps) })],
            ),
            Claim::Bounds { lower, upper } => {
                require!(
                    lower.is_some() || upper.is_some(),
                    "the claim needs a bound, and there is none"
                );
                let maximising = match &self.subject {
                    Subject::Sdp(problem) => problem.objective.maximising().lower(),
                    Subject::Sos(_) => Side::Matrix,
                };
                let bounds = [(maximising, lower), (maximising.other(), upper)].into_iter();
                let bounds = bounds
                    .filter_map(|(side, bound)| Some((side, Algebraic::Rational(bound.clone()?))));
                (proof::Claim::Bounds, bounds.map(attains).collect::<Result<_>>()?)
            }
            Claim::Optimal { polynomial, interval } => {
                let value =
                    within("optimal value", || named(polynomial, interval.lower(), budget))?;
                (
                    proof::Claim::Optimal,
                    vec![attains((Side::Matrix, value.clone()))?, attains((Side::Lmi, value))?],
                )
            }
        };
        // Nothing may ride along unchecked, for another program to take as verified.
        require!(steps.is_empty(), "the claim has no use for steps");
        if let Some(point) = points.iter().flatten().next() {
            return Err(rejected!("the claim has no use for {}", name(point.side())));
        }
        evidence.sort_by_key(|&(side, _)| side);
        let values = Values { denominator: One::one(), entries: Vec::new() };
        let numbers = Numbers { rur: self.rur.lower(), values, roots: Vec::new() };
        let lemma = |(side, evidence)| Lemma { side, numbers: numbers.clone(), evidence };
        let proof = Proof::Lemmas(claim, evidence.into_iter().map(lemma).collect());
        Ok(Lowered { proof, origins: [0, 1].map(|n| (("lemma", n), Vec::new())).into() })
    }
}

/// What messages call the point on a side.
fn name(side: Side) -> &'static str {
    if side == Side::Matrix { "a point X" } else { "a point y" }
}

/// An optimal value. A fraction has an interval that is a single point.
fn named(polynomial: &Univariate, interval: Interval, budget: &Budget) -> Result<Algebraic> {
    [&interval.lower, &interval.upper].into_iter().try_for_each(limits::fraction)?;
    let [lower, upper] = [&interval.lower, &interval.upper].map(|end| (end.numer(), end.denom()));
    if lower != upper {
        return Ok(Algebraic::Isolated(Isolated { polynomial: polynomial.clone(), interval }));
    }
    univariate::validate(polynomial)?;
    require!(polynomial.len() > 1, "the polynomial is constant");
    let is_root = univariate::evaluate(polynomial, lower.0, lower.1, budget)?.is_zero();
    require!(is_root, "the fraction is not a root of the polynomial");
    Ok(Algebraic::Rational(interval.lower))
}
