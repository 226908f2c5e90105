//! Looks for the point of the domain at which an objective is best.

use super::formula::{Formula, Sized};
use super::settle::{Candidate, critical};
use super::{Domain, evaluate, local};
use crate::inequality::case::Case;
use crate::inequality::inquiry::system;
use crate::inequality::polynomial::Polynomial;
use crate::inequality::scaling::Scaling;
use crate::inequality::search::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Relation, Sense, Statement};

/// A later point replaces an earlier, simpler one only if it is better by this much, relatively.
const BETTER: f64 = 1e-12;
/// The value of a local minimum is right only to about this, so a smaller gain is not pursued.
const NEWS: f64 = 1e-7;
/// How far inside the domain a local minimum is moved, for as long as rounding moves it out.
const MARGINS: [f64; 4] = [1e-10, 1e-8, 1e-6, 1e-3];
/// The starts get this many times the effort that they get for a counterexample, since here they always serve.
const EAGERNESS: f64 = 3.0;
/// With more variables than this, Lagrange's equations are dense work, and their solution hardly ever short.
const MOST_FOR_LAGRANGE: usize = 32;

/// A point of the domain.
#[derive(Clone)]
pub struct Record {
    pub point: Vec<Number>,
    /// The objective there.
    pub value: Number,
    cost: f64,
}

/// The search for the best point.
pub struct Lowest<'a> {
    views: Vec<View<'a>>,
    /// The scale of the objective. A value below it is not measured relative to itself.
    pub unit: f64,
    /// The best point so far.
    pub best: Option<Record>,
    /// The least cost of a local minimum that has been worked on.
    settled: f64,
    /// Whether a rounded point goes before an equally good critical one, which may have a high degree.
    pub prefers_fractions: bool,
}

/// The problem in one scaling.
struct View<'a> {
    statement: &'a Statement,
    objective: &'a Expression,
    /// The objective in its unit, or the negative of that if it is to be maximised.
    cost: Formula,
    /// The equation that gives the objective to the variable after the statement's.
    equation: Polynomial,
    domain: Domain,
}

impl<'a> Lowest<'a> {
    pub fn new(
        statement: &'a Statement,
        (sense, objective): &'a (Sense, Expression),
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let (mut wider, count) = (statement.clone(), statement.variables.len());
        wider.variables.extend(
            (0..).map(|k| format!("z{k}")).find(|name| !statement.variables.contains(name)),
        );
        let (left, right) = (objective.clone(), Expression::Variable(count));
        let system = system(&wider, &Comparison { left, relation: Relation::Equal, right })?;
        let equation =
            system.facts.last().map(|fact| (&fact.polynomial).into()).unwrap_or_default();
        let scalings =
            Scaling::views(&[Case::new(&system, statement.hypotheses.len(), 0, budget)?]);
        let unit = scalings[0].factor(count).to_f64();
        let factor = if *sense == Sense::Minimise { 1.0 } else { -1.0 } / unit;
        let view = |scaling: &Scaling| {
            let domain = Domain::new(statement, &system, &[objective], scaling);
            let cost = Formula::new(factor, objective, &domain.scales);
            View { statement, objective, cost, equation: scaling.applied(&equation), domain }
        };
        let views = scalings.iter().map(view).collect();
        Ok(Self { views, unit, best: None, settled: f64::INFINITY, prefers_fractions: false })
    }

    /// Tries the next simple points, and says whether one is better than the best so far.
    pub fn try_simple_points(&mut self, effort: &Effort) -> bool {
        let mut is_better = false;
        for view in &mut self.views {
            let simple = view.domain.simple_points(effort.most).into_iter();
            let candidates = simple.filter_map(|given| view.domain.candidate(given));
            is_better |= view.consider(candidates, &mut self.best, effort.budget);
        }
        is_better
    }

    /// The same for the local minima from the next starts.
    pub fn try_local_minima(&mut self, effort: &Effort) -> bool {
        let mut is_better = false;
        for view in &mut self.views {
            for (cost, x) in view.minima(effort) {
                if !is_below(cost, self.settled, NEWS) {
                    break;
                }
                if self.prefers_fractions {
                    let roundings = view.domain.roundings(&x);
                    is_better |= view.consider(roundings, &mut self.best, effort.budget);
                }
                is_better |= view.settle(cost, &x, &mut self.best, effort.budget);
                self.settled = self.best.as_ref().map_or(self.settled, |best| best.cost.min(cost));
            }
        }
        is_better
    }
}

impl View<'_> {
    /// The function to minimise, whose gradient is added to a vector.
    fn tamed_cost(&self, x: &[f64], gradient: &mut [f64]) -> f64 {
        self.cost.differentiate(x, gradient, |[value, _]: Sized| {
            let (value, slope) = self.cost.tamed(value);
            (value, [slope, 0.0])
        })
    }

    /// Local minima with their costs, the lowest first. There is a start however large the statement is.
    fn minima(&mut self, effort: &Effort) -> Vec<(f64, Vec<f64>)> {
        let starts =
            self.domain.next_starts((EAGERNESS * effort.most).max(self.domain.steps_per_start()));
        let mut minima: Vec<_> = starts
            .take_while(|_| effort.allows(0.0))
            .map(|start| self.domain.local_minimum(|x, slope| self.tamed_cost(x, slope), start))
            .map(|x| (self.cost.value(&x), x))
            .filter(|(cost, x)| cost.is_finite() && self.domain.is_near(x))
            .collect();
        minima.sort_by(|a, b| a.0.total_cmp(&b.0));
        minima
    }

    /// Considers exact points near a local minimum: the critical point itself, its roundings, and
    /// those of points ever further inside the domain.
    fn settle(&self, cost: f64, x: &[f64], best: &mut Option<Record>, budget: &Budget) -> bool {
        let (domain, mut is_better) = (&self.domain, false);
        if domain.variables <= MOST_FOR_LAGRANGE {
            let all = domain.extended(x);
            let active = [domain.active(&all), vec![self.equation.clone()]].concat();
            let (lagrange, start) = critical(&Polynomial::variable(domain.variables), active, &all);
            is_better |= self.consider(domain.solutions(&lagrange, start), best, budget);
        }
        is_better |= self.consider(domain.roundings(x), best, budget);
        for margin in MARGINS {
            let objective = |x: &[f64], gradient: &mut [f64]| self.tamed_cost(x, gradient);
            let is_behind = |cost| best.as_ref().is_none_or(|best| is_below(cost, best.cost, NEWS));
            let inside = is_behind(cost)
                .then(|| local::minimise(objective, &domain.constraints, [margin; 2], x.to_vec()));
            let Some(inside) = inside.filter(|x| is_behind(self.cost.value(x))) else { break };
            is_better |= self.consider(domain.roundings(&inside), best, budget);
        }
        is_better
    }

    /// Takes the first of the best candidates that is in the domain, if it improves on the best so far.
    fn consider<'b>(
        &self,
        candidates: impl Iterator<Item = Candidate<'b>>,
        best: &mut Option<Record>,
        budget: &Budget,
    ) -> bool {
        let mut candidates: Vec<_> =
            candidates.map(|candidate| (self.cost.value(&candidate.x), candidate)).collect();
        candidates.retain(|(cost, _)| {
            cost.is_finite() && best.as_ref().is_none_or(|best| is_below(*cost, best.cost, BETTER))
        });
        while let Some(least) = candidates.iter().map(|candidate| candidate.0).reduce(f64::min) {
            let first = candidates.iter().position(|other| !is_below(least, other.0, BETTER));
            let (cost, candidate) = candidates.remove(first.unwrap_or(0));
            let Some(point) = candidate.exactly(budget) else {
                // Its equals are the same point, or as hard to recognise.
                candidates.retain(|other| is_below(least, other.0, BETTER));
                continue;
            };
            let values =
                evaluate(self.statement, None, std::slice::from_ref(self.objective), point, budget);
            if let Some((value, point)) = values.as_deref().and_then(<[_]>::split_last) {
                *best = Some(Record { point: point.to_vec(), value: value.clone(), cost });
                return true;
            }
        }
        false
    }
}

/// Whether a cost is below another by a relative margin.
fn is_below(cost: f64, other: f64, margin: f64) -> bool {
    cost + margin * (1.0 + cost.abs()) < other
}
