//! Looks for a point of the domain at which a goal fails.

use super::newton::Equations;
use super::settle::{Candidate, critical};
use super::{Constraint, Domain, evaluate, local, solution};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::search::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, make_primitive};
use sdpcert_format::inequality::Solution;
use sdpcert_format::semialgebraic::{Condition, System};
use sdpcert_format::statement::{Comparison, Statement};
use std::cell::Cell;

/// Two sides that differ by less than this, relatively, may differ either way.
const TIE: f64 = 1e-14;
/// A local minimum that comes this near to failing may be near a point where the sides are equal.
const NEAR: f64 = 1e-7;
/// Exact tests of ties are dear, and most are at the points of equality of a true statement. So a
/// turn has only a few: one for each time that its effort has doubled from this.
const EFFORT_FOR_TIES: f64 = 1e6;

/// How far inside the domain a counterexample is sought, if rounding moves it out.
const MARGINS: [f64; 3] = [1e-2, 1e-4, 1e-6];

/// The search for a counterexample to one goal.
pub struct Counterexamples<'a> {
    statement: &'a Statement,
    system: &'a System,
    negation: Comparison,
    wanted: Constraint,
    domain: Domain,
    ties: Cell<usize>,
    /// Whether a point that seems to be in the domain has been met.
    pub is_inhabited: Cell<bool>,
}

impl<'a> Counterexamples<'a> {
    /// The system is that of the negated goal.
    pub fn new(statement: &'a Statement, goal: &Comparison, system: &'a System) -> Self {
        let (negation, domain) = (goal.negated(), Domain::new(statement, system, &[]));
        let (ties, is_inhabited) = Default::default();
        Self { statement, system, wanted: (&negation).into(), negation, domain, ties, is_inhabited }
    }

    /// Goes on for one turn.
    pub fn advance(&mut self, effort: &Effort) -> Option<Solution> {
        let budget = effort.budget;
        let ties = (effort.most / EFFORT_FOR_TIES).log2() as usize;
        let allowed = if self.is_strict() { ties } else { 4 * ties + 4 };
        self.ties.set(allowed);
        let mut simple = self.domain.simple_points(effort.most).into_iter();
        let point = simple
            .find_map(|given| self.test(&self.domain.candidate(given)?, budget))
            .or_else(|| {
                self.ties.set(allowed);
                let mut starts =
                    self.domain.next_starts(effort.most).take_while(|_| budget.check().is_ok());
                starts.find_map(|start| self.near_minimum(start, budget))
            })?;
        solution(self.statement, &self.negation, self.system, self.whole(point, budget), budget)
            .ok()?
    }

    fn is_strict(&self) -> bool {
        matches!(self.wanted.condition, Condition::Positive | Condition::Nonzero)
    }

    /// How far a difference of the sides is from refuting the goal. It is negative if it does.
    fn slack(&self, difference: f64) -> f64 {
        match self.wanted.condition {
            Condition::Positive | Condition::Nonnegative => -difference,
            Condition::Zero => difference.abs(),
            Condition::Nonzero => -difference.abs(),
        }
    }

    fn near_minimum(&self, start: usize, budget: &Budget) -> Option<Vec<Number>> {
        let (domain, formula) = (&self.domain, &self.wanted.formula);
        // The relative difference does not draw a homogeneous problem to the origin.
        let difference =
            |x: &[f64]| if start % 4 < 2 { formula.relative(x) } else { formula.value(x).asinh() };
        let x = domain.local_minimum(|x| self.slack(difference(x)), start);
        let slack = self.slack(formula.relative(&x)).min(self.slack(formula.value(&x)));
        if slack.is_nan()
            || slack > NEAR
            || !domain.is_near(&x)
            || (slack > -TIE && self.ties.get() == 0)
        {
            return None;
        }
        let test = |candidate: Candidate| self.test(&candidate, budget);
        // A clear counterexample on a curved boundary has rational ones inside.
        let inside = |margin: f64| {
            let x = local::minimise(
                |x| self.slack(difference(x)),
                &domain.constraints,
                [margin; 2],
                x.clone(),
            );
            domain.roundings(&x).find_map(test)
        };
        let mut margins = MARGINS.into_iter().filter(|_| slack < -NEAR);
        domain.roundings(&x).find_map(test).or_else(|| margins.find_map(inside)).or_else(|| {
            let (x, goal) =
                (domain.extended(&x), Polynomial::from(&self.system.facts.last()?.polynomial));
            let mut active = domain.active(&x);
            let (lagrange, start) = critical(&goal, active.clone(), &x);
            active.extend((self.wanted.condition == Condition::Zero).then_some(goal));
            let boundary = Equations::new(active);
            domain.solutions(&boundary, x).chain(domain.solutions(&lagrange, start)).find_map(test)
        })
    }

    /// The exact point, if it is a counterexample.
    fn test(&self, candidate: &Candidate, budget: &Budget) -> Option<Vec<Number>> {
        let slack = self.slack(self.wanted.formula.relative(&candidate.x));
        self.is_inhabited.set(self.is_inhabited.get() || slack.is_finite());
        if slack.is_nan() || slack > TIE {
            return None;
        }
        if slack > -TIE {
            self.ties.set(self.ties.get().checked_sub(1)?);
        }
        evaluate(self.statement, Some(&self.negation), &[], candidate.exactly(budget)?, budget)
    }

    /// The multiple of a counterexample with coprime whole coordinates, if that is one too and no longer.
    fn whole(&self, point: Vec<Number>, budget: &Budget) -> Vec<Number> {
        let mut scaled: Vec<_> = point.iter().cloned().enumerate().collect();
        make_primitive(&mut scaled);
        let scaled: Vec<Number> = scaled.into_iter().map(|entry| entry.1).collect();
        let height = |point: &[Number]| point.iter().map(Number::height).max();
        let is_simpler = height(&scaled) <= height(&point);
        is_simpler
            .then(|| evaluate(self.statement, Some(&self.negation), &[], scaled, budget))
            .flatten()
            .unwrap_or(point)
    }
}
