//! Closes in on the least expectation of one target: from below by relaxations, from above by strategies.

use super::growth::{grow, halves};
use super::polynomial::Polynomial;
use super::problem::Problem;
use super::record::{Aim, Ends};
use super::relaxation::{Estimate, Relaxation, Wish};
use super::strategy::{Seesaw, optimal};
use super::symmetry::{Symmetry, generators};
use super::word::Word;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use std::collections::BTreeSet;

/// Up to so many equations, a relaxation is solved exactly if it may be sharp; and up to so many, if
/// it has no interior to round in.
const SHARP_EQUATIONS: usize = 400;
const DEGENERATE_EQUATIONS: usize = 1500;
/// The Schur complement of more equations would take gigabytes.
const MOST_EQUATIONS: usize = 14_000;
/// The share by which the words grow while that costs nothing, and afterwards, when the work grows
/// with their sixth power.
const FAST_GROWTH: f64 = 1.0;
const SLOW_GROWTH: f64 = 0.3;
/// The see-saw's least multiplications, and those for each cubed equation of a relaxation, which
/// give it about a third of the time.
const FIRST_WORK: f64 = 2e6;
const WORK_PER_CUBE: f64 = 0.02;
/// Each end is computed to this share of the tolerance.
const SHARE: f64 = 0.1;
/// Ends that are this close, relatively, may be equal.
const CLOSE: f64 = 1e-5;

/// Is called whenever an end has moved.
pub type Improved<'a> = &'a dyn Fn(&Ends) -> Result<(), Undecided>;

pub struct Inquiry {
    problem: Problem,
    symmetries: Vec<Symmetry>,
    words: BTreeSet<Word>,
    seesaw: Seesaw,
    /// The bound of the last relaxation that had one.
    floor: Option<f64>,
    /// The see-saw's last work, which at least doubles.
    work: f64,
    /// How often the ends have been close, and yet were not made equal.
    misses: usize,
    pub ends: Ends,
}

impl Inquiry {
    pub fn new(problem: Problem, ends: Ends) -> Self {
        let (symmetries, seesaw) =
            (generators(&problem), Seesaw::new(&problem, SHARE * ends.tolerance()));
        let words = halves(&problem, &symmetries);
        Self { problem, symmetries, words, seesaw, floor: None, work: FIRST_WORK, misses: 0, ends }
    }

    /// Tries the next relaxation, and strategies for about as long. Says whether it is worth going on.
    pub fn advance(&mut self, improved: Improved, budget: &Budget) -> Result<bool, Undecided> {
        let relaxation = Relaxation::new(&self.problem, &self.words, &self.symmetries, budget)?;
        if relaxation.size() > MOST_EQUATIONS {
            return self.seek_strategies(improved, budget).map(|()| false);
        }
        let estimate = relaxation.estimate(
            self.floor(),
            &|bound| self.gap(bound, relaxation.size()),
            budget,
        )?;
        let is_rounded = self.round(&relaxation, estimate.as_ref(), improved, budget)?;
        self.floor = estimate.as_ref().map(|estimate| estimate.bound).or(self.floor);
        self.work = (2.0 * self.work).max(WORK_PER_CUBE * (relaxation.size() as f64).powi(3));
        self.seek_strategies(improved, budget)?;
        let limit = if is_rounded { SHARP_EQUATIONS } else { DEGENERATE_EQUATIONS };
        if !self.ends.are_final() && relaxation.size() <= limit {
            self.sharpen(estimate.as_ref().filter(|_| is_rounded), limit, improved, budget)?;
        }
        // An extremum that two relaxations have not made exact is left as it is.
        let seems_unbounded = self.seesaw.has_escaped() && self.ends.lower.is_none();
        self.misses += usize::from(self.ends.are_within_tolerance() || seems_unbounded);
        if self.ends.are_final()
            || self.misses > usize::from(relaxation.size() <= SHARP_EQUATIONS / 2)
        {
            return Ok(false);
        }
        let share = if relaxation.size() <= SHARP_EQUATIONS { FAST_GROWTH } else { SLOW_GROWTH };
        let weights = estimate.as_ref().map(|estimate| &estimate.weights);
        Ok(grow(&mut self.words, share, weights, &self.problem, &self.symmetries))
    }

    /// Whether the present words show that the hypotheses contradict each other.
    pub fn is_vacuous(&self, budget: &Budget) -> Result<bool, Undecided> {
        if !self.problem.has_hypotheses() || self.ends.has_strategy() {
            return Ok(false);
        }
        let absurd = self.problem.with_target(Polynomial::constant(Number::from(-1)));
        let relaxation = Relaxation::new(&absurd, &self.words, &[], budget)?;
        Ok(relaxation.size() <= SHARP_EQUATIONS
            && relaxation.solve(&absurd, Wish::Positive, budget)?.is_some())
    }

    /// How near to a relaxation's optimum is near enough, if that is about this bound. A large one
    /// that settles nothing only points the way to the next.
    fn gap(&self, bound: f64, equations: usize) -> f64 {
        const ROUGH: f64 = 0.02;
        let gain = self.floor.map_or(0.0, |floor| bound - floor);
        let distance = gain.abs().min(self.seesaw.value() - bound);
        (SHARE * self.ends.tolerance()).max(if equations > SHARP_EQUATIONS {
            ROUGH * distance
        } else {
            0.0
        })
    }

    /// A value that the next bound is expected to beat.
    fn floor(&self) -> f64 {
        /// For observables, the target's size is a bound.
        const SAFETY: f64 = 4.0;
        let size = self.problem.target.size().max(f64::MIN_POSITIVE.sqrt());
        self.floor.map_or(-SAFETY * size, |floor| floor - size / SAFETY)
    }

    fn seek_strategies(&mut self, improved: Improved, budget: &Budget) -> Result<(), Undecided> {
        budget.report(format_args!("seeking a strategy"));
        self.seesaw.allow(self.work);
        while !self.ends.are_final() && self.seesaw.advance(self.ends.enough(), budget)? {
            self.offer_strategy(improved, budget)?;
            if self.ends.aim != Aim::Extremum && self.problem.has_hypotheses() {
                self.seesaw.forget();
            }
        }
        Ok(())
    }

    /// Rounds the see-saw's best strategy, to as few bits as will do.
    fn offer_strategy(&mut self, improved: Improved, budget: &Budget) -> Result<(), Undecided> {
        // An error in the numbers changes an optimal value only by its square.
        let finest =
            (self.problem.target.size() / self.ends.tolerance()).log2().max(0.0) as i32 / 2 + 6;
        for bits in [0, 1, 2, 4, 8, finest] {
            let Some(strategy) =
                self.seesaw.rounded(bits).filter(|each| each.is_admissible(&self.problem))
            else {
                continue;
            };
            let Some(value) = strategy.value(&self.problem.target) else { continue };
            let is_faithful = value.to_f64() <= self.seesaw.value() + SHARE * self.ends.tolerance();
            let is_wanted = is_faithful
                || bits == finest
                || self.problem.has_hypotheses()
                || self.ends.aim != Aim::Extremum;
            if is_wanted
                && self.ends.offer_strategy(&self.problem, &strategy, &value, false, budget)?
            {
                improved(&self.ends)?;
                if is_faithful || self.ends.are_final() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Offers the bound of an estimate, and says whether nothing went wrong with that.
    fn round(
        &mut self,
        relaxation: &Relaxation,
        estimate: Option<&Estimate>,
        improved: Improved,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let Some(estimate) = estimate else { return Ok(false) };
        if self.ends.wants_bound(estimate.bound) {
            let Some(decomposition) = relaxation.round(estimate, budget)? else { return Ok(false) };
            if !self.ends.offer_bound(&self.problem, &decomposition, false, budget)? {
                return Ok(false);
            }
            improved(&self.ends)?;
        }
        Ok(estimate.gap
            <= self
                .gap(estimate.bound, relaxation.size())
                .max(CLOSE * estimate.bound.abs().max(1.0)))
    }

    /// Solves the relaxation exactly, if that may settle the question, and takes a strategy from its squares.
    fn sharpen(
        &mut self,
        estimate: Option<&Estimate>,
        limit: usize,
        improved: Improved,
        budget: &Budget,
    ) -> Result<(), Undecided> {
        let may_reach = |value: f64| {
            estimate.is_none_or(|each| each.bound >= value - CLOSE * value.abs().max(1.0))
        };
        let is_open = self.problem.has_hypotheses() || !self.seesaw.value().is_finite();
        let proof = match self.ends.aim {
            Aim::Nonnegative => Some(Wish::Zero),
            Aim::Positive => Some(Wish::Positive),
            Aim::Extremum => None,
        };
        let wishes = [
            proof.filter(|_| may_reach(0.0)),
            (is_open || may_reach(self.seesaw.value())).then_some(Wish::Best),
        ];
        for wish in wishes.into_iter().flatten() {
            let relaxation = Relaxation::new(&self.problem, &self.words, &[], budget)?;
            if self.ends.are_final() || relaxation.size() > limit {
                break;
            }
            let Some(exact) = relaxation.solve(&self.problem, wish, budget)? else { continue };
            let (problem, decomposition) = (&exact.problem, &exact.decomposition);
            if self.ends.offer_bound(problem, decomposition, exact.is_best, budget)? {
                improved(&self.ends)?;
            }
            if exact.is_best
                && !self.ends.are_final()
                && let Some(strategy) = optimal(problem, decomposition, budget)
                    .filter(|each| each.is_admissible(problem))
                && self.ends.offer_strategy(
                    problem,
                    &strategy,
                    &decomposition.bound,
                    true,
                    budget,
                )?
            {
                improved(&self.ends)?;
            }
        }
        Ok(())
    }
}
