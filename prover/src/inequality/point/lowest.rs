//! Looks for the point of the domain at which an objective is best.

use super::formula::Formula;
use super::settle::{Candidate, critical};
use super::{Domain, evaluate};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::search::Effort;
use crate::inequality::system;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Relation, Sense, Statement};

/// A later point replaces an earlier, simpler one only if it is better by this much, relatively.
const BETTER: f64 = 1e-12;
/// The value of a local minimum is right only to about this, so a smaller gain is not pursued.
const NEWS: f64 = 1e-7;

/// A point of the domain.
#[derive(Clone)]
pub struct Record {
    pub point: Vec<Number>,
    /// The objective there.
    pub value: Number,
}

/// The search for the best point.
pub struct Lowest<'a> {
    statement: &'a Statement,
    objective: &'a Expression,
    /// The objective, or its negative if it is to be maximised.
    cost: Formula,
    /// The equation that gives the objective to the variable after the statement's.
    equation: Polynomial,
    domain: Domain,
    /// The best point so far, and its cost.
    best: Option<(Record, f64)>,
    /// The least cost of a local minimum that has been made exact.
    settled: f64,
}

impl<'a> Lowest<'a> {
    pub fn new(
        statement: &'a Statement,
        sense: Sense,
        objective: &'a Expression,
    ) -> Result<Self, Undecided> {
        let (mut wider, count) = (statement.clone(), statement.variables.len());
        wider.variables.extend(
            (0..).map(|k| format!("z{k}")).find(|name| !statement.variables.contains(name)),
        );
        let system = system(
            &wider,
            &Comparison {
                left: objective.clone(),
                relation: Relation::Equal,
                right: Expression::Variable(count),
            },
        )?;
        let equation =
            system.facts.last().map(|fact| (&fact.polynomial).into()).unwrap_or_default();
        let sign = Formula::Number(if sense == Sense::Minimise { 1.0 } else { -1.0 });
        let (cost, domain) = (
            Formula::Product(vec![sign, objective.into()]),
            Domain::new(statement, &system, &[objective]),
        );
        Ok(Self {
            statement,
            objective,
            cost,
            equation,
            domain,
            best: None,
            settled: f64::INFINITY,
        })
    }

    pub fn best(&self) -> Option<&Record> {
        self.best.as_ref().map(|best| &best.0)
    }

    /// Goes on for one turn, and says whether that found a better point.
    pub fn advance(&mut self, effort: &Effort) -> bool {
        let (budget, mut best) = (effort.budget, self.best.take());
        let before = best.as_ref().map(|best| best.1);
        let (simple, starts) =
            (self.domain.simple_points(effort.most), self.domain.next_starts(effort.most));
        let domain = &self.domain;
        self.consider(
            simple.into_iter().filter_map(|given| domain.candidate(given)),
            &mut best,
            budget,
        );

        let minima = starts
            .take_while(|_| budget.check().is_ok())
            .map(|start| domain.local_minimum(|x| self.cost.value(x).asinh(), start));
        let mut minima: Vec<_> = minima
            .map(|x| (self.cost.value(&x), x))
            .filter(|(cost, x)| cost.is_finite() && domain.is_near(x))
            .collect();
        minima.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut settled = self.settled;
        for (cost, x) in minima {
            if cost + NEWS * (1.0 + cost.abs()) > settled {
                break;
            }
            let all = domain.extended(&x);
            let active = [domain.active(&all), vec![self.equation.clone()]].concat();
            let (lagrange, start) = critical(&Polynomial::variable(domain.variables), active, &all);
            self.consider(domain.solutions(&lagrange, start), &mut best, budget);
            self.consider(domain.roundings(&x), &mut best, budget);
            settled = best.as_ref().map_or(settled, |best| best.1);
        }
        (self.best, self.settled) = (best, settled);
        self.best.as_ref().map(|best| best.1) != before
    }

    /// Takes the first of the best candidates that is in the domain, if it improves on the best so far.
    fn consider<'b>(
        &self,
        candidates: impl Iterator<Item = Candidate<'b>>,
        best: &mut Option<(Record, f64)>,
        budget: &Budget,
    ) {
        let is_below = |cost: f64, other: f64| cost + BETTER * (1.0 + cost.abs()) < other;
        let mut candidates: Vec<_> =
            candidates.map(|candidate| (self.cost.value(&candidate.x), candidate)).collect();
        candidates.retain(|(cost, _)| {
            cost.is_finite() && best.as_ref().is_none_or(|best| is_below(*cost, best.1))
        });
        while let Some(least) = candidates.iter().map(|candidate| candidate.0).reduce(f64::min) {
            let (cost, candidate) = candidates
                .remove(candidates.iter().position(|other| !is_below(least, other.0)).unwrap_or(0));
            let Some(point) = candidate.exactly(budget) else {
                // Its equals are the same point, or as hard to recognise.
                candidates.retain(|other| is_below(least, other.0));
                continue;
            };
            let values =
                evaluate(self.statement, None, std::slice::from_ref(self.objective), point, budget);
            if let Some((value, point)) = values.as_deref().and_then(<[_]>::split_last) {
                *best = Some((Record { point: point.to_vec(), value: value.clone() }, cost));
                return;
            }
        }
    }
}
