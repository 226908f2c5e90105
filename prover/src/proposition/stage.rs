//! The ways to decide whether goals hold. A new one implements [`Stage`], and joins [`Stages::new`].

use super::point::{Point, counterexample};
use super::theory::{Outcome, Supposition, Theory};
use crate::inequality::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Answer, Derivation, Reason, Solution};
use sdpcert_kernel::question::{Formula, Statement};
use sdpcert_kernel::statement::clauses;

/// What a stage finds out about a statement with goals, and no unknowns.
pub enum Verdict {
    Holds(Derivation),
    /// The goal with this index is false at the point.
    Fails(usize, Box<Solution>),
}

/// A search that takes turns with others.
pub trait Stage {
    /// The verdict, if this turn finds it. Each turn has more effort than the last, and none
    /// follows a verdict.
    fn advance(&mut self, effort: &Effort) -> Option<Verdict>;
}

/// All the stages for one statement.
pub struct Stages(Vec<Box<dyn Stage>>);

impl Stages {
    /// If the search of version 2 works on the same statement, the stages are its `rivals`, and
    /// need not repeat its work.
    pub fn new(statement: &Statement, rivals: bool, budget: &Budget) -> Self {
        let mut stages: Vec<Box<dyn Stage>> = Vec::new();
        if !rivals && let Some(whole) = Whole::new(statement, budget) {
            stages.push(Box::new(whole));
        }
        Self(stages)
    }
}

impl Stage for Stages {
    fn advance(&mut self, effort: &Effort) -> Option<Verdict> {
        self.0.iter_mut().find_map(|stage| stage.advance(effort))
    }
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds(derivation) => Self::Holds { found: Vec::new(), derivation },
            Verdict::Fails(goal, point) => Self::Fails { goal, point: *point },
        }
    }
}

/// Hands a statement of comparisons with one goal to the theory as it is.
struct Whole(Statement, Theory);

impl Whole {
    fn new(statement: &Statement, budget: &Budget) -> Option<Self> {
        let suppositions = statement.formulas().enumerate().map(|(part, formula)| {
            let Formula::Comparison(comparison) = formula else { return None };
            let truth = part < statement.hypotheses.len();
            Some(Supposition::Part { part, truth, comparison: comparison.clone() })
        });
        let theory = Theory::new(suppositions.collect::<Option<_>>()?, budget)?;
        (statement.goals.len() == 1).then(|| Self(statement.clone(), theory))
    }
}

impl Stage for Whole {
    fn advance(&mut self, effort: &Effort) -> Option<Verdict> {
        let mut builder = Builder::new(self.0.variables.len());
        let point: Point = match self.1.advance(effort, &mut builder)? {
            Outcome::Point(point) => point,
            Outcome::Refuted(inference) => {
                let units = clauses(&self.0).into_iter().filter(|clause| clause.len() == 1);
                let units = units.map(|unit| builder.infer(unit, Reason::Statement));
                let premises = units.chain([inference]).collect();
                let last = builder.infer(Vec::new(), Reason::Propagation(premises));
                return Some(Verdict::Holds(builder.finish(&mut [last])));
            }
        };
        let (goal, solution) = counterexample(&self.0, &point, effort.budget)?;
        Some(Verdict::Fails(goal, solution.into()))
    }
}
