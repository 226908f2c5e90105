//! Looks for a point of the domain at which a goal fails.

use super::formula::Sized;
use super::newton::Equations;
use super::settle::{Candidate, critical};
use super::{Constraint, Domain, evaluate, local, solution};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::scaling::Scaling;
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
const MARGINS: [f64; 4] = [1e-2, 1e-4, 1e-6, 1e-8];
/// A local minimum that fails by less than this may do so only because it is just outside the domain.
const CLEAR: f64 = 1e-9;

/// The search for a counterexample to one goal, in one scaling.
pub struct Counterexamples {
    statement: Statement,
    /// The polynomial of the negated goal.
    polynomial: Polynomial,
    negation: Comparison,
    wanted: Constraint,
    domain: Domain,
    ties: Cell<usize>,
}

impl Counterexamples {
    /// One search for each scaling, the plainest first. The system is that of the negated goal.
    pub fn new(
        statement: &Statement,
        goal: &Comparison,
        system: &System,
        views: &[Scaling],
    ) -> Vec<Self> {
        let own = system.facts.last().map(|fact| (&fact.polynomial).into()).unwrap_or_default();
        let search = |view: &Scaling| {
            let (negation, mut domain) =
                (goal.negated(), Domain::new(statement, system, &[], view));
            domain.size += goal.left.size() + goal.right.size();
            let (wanted, polynomial) =
                (Constraint::new(&negation, &domain.scales), view.applied(&own));
            Self {
                statement: statement.clone(),
                polynomial,
                negation,
                wanted,
                domain,
                ties: Cell::default(),
            }
        };
        views.iter().rev().map(search).collect()
    }

    /// Goes on for one turn.
    pub fn advance(&mut self, system: &System, effort: &Effort) -> Option<Solution> {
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
        solution(&self.statement, &self.negation, system, self.whole(point, budget), budget).ok()?
    }

    fn is_strict(&self) -> bool {
        matches!(self.wanted.condition, Condition::Positive | Condition::Nonzero)
    }

    /// The multiple of a difference of the sides that says how far it is from refuting the goal.
    fn sign(&self, difference: f64) -> f64 {
        match self.wanted.condition {
            Condition::Positive | Condition::Nonnegative => -1.0,
            Condition::Zero => difference.signum(),
            Condition::Nonzero => -difference.signum(),
        }
    }

    /// How far that is. It is negative if the difference refutes the goal.
    fn slack(&self, difference: f64) -> f64 {
        self.sign(difference) * difference
    }

    /// The slack that a start minimises, and its derivatives by the difference and its size.
    /// Every other pair of starts takes the relative one, which does not draw a homogeneous problem to the origin.
    fn measure(&self, [value, size]: Sized, start: usize) -> (f64, Sized) {
        let (sign, size) = (self.sign(value), size + f64::MIN_POSITIVE);
        if start % 4 < 2 {
            return (sign * value / size, [sign / size, -sign * value / size / size]);
        }
        let (value, slope) = self.wanted.formula.tamed(value);
        (sign * value, [sign * slope, 0.0])
    }

    fn near_minimum(&self, start: usize, budget: &Budget) -> Option<Vec<Number>> {
        let (domain, formula) = (&self.domain, &self.wanted.formula);
        let objective = |x: &[f64], gradient: &mut [f64]| {
            formula.differentiate(x, gradient, |sized| self.measure(sized, start))
        };
        let x = domain.local_minimum(objective, start);
        let slack =
            self.slack(formula.relative(&x)).min(self.slack(formula.value(&x) / formula.unit));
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
            let x = local::minimise(objective, &domain.constraints, [margin; 2], x.clone());
            domain.roundings(&x).find_map(test)
        };
        let mut margins = MARGINS.into_iter().filter(|_| slack < -CLEAR);
        domain.roundings(&x).find_map(test).or_else(|| margins.find_map(inside)).or_else(|| {
            let (x, goal) = (domain.extended(&x), self.polynomial.clone());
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
        if slack.is_nan() || slack > TIE {
            return None;
        }
        if slack > -TIE {
            self.ties.set(self.ties.get().checked_sub(1)?);
        }
        evaluate(&self.statement, Some(&self.negation), &[], candidate.exactly(budget)?, budget)
    }

    /// The multiple of a counterexample with coprime whole coordinates, if that is one too and no longer.
    fn whole(&self, point: Vec<Number>, budget: &Budget) -> Vec<Number> {
        let mut scaled: Vec<_> = point.iter().cloned().enumerate().collect();
        make_primitive(&mut scaled);
        let scaled: Vec<Number> = scaled.into_iter().map(|entry| entry.1).collect();
        let height = |point: &[Number]| point.iter().map(Number::height).max();
        let is_simpler = height(&scaled) <= height(&point);
        is_simpler
            .then(|| evaluate(&self.statement, Some(&self.negation), &[], scaled, budget))
            .flatten()
            .unwrap_or(point)
    }
}
