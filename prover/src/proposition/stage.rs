//! The ways to decide whether goals hold. A new one implements [`Stage`], and joins [`Stages::new`].

use super::cases::{Cases, FEW_VARIABLES};
use crate::inequality::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_kernel::proof::{Answer, Derivation, Solution};
use sdpcert_kernel::question::{Expression, Statement};

/// The effort up to which the search of version 2 has absolute values to itself, since more tools
/// read its proofs.
const HEAD_START: f64 = 2e6;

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
    pub fn new(statement: &Statement, rivals: bool, _budget: &Budget) -> Self {
        let mut stages: Vec<Box<dyn Stage>> = Vec::new();
        let is_piecewise = |e: &Expression| matches!(e, Expression::Abs(_)) && !e.is_constant();
        let is_wanted = !rivals || statement.expressions().any(|side| side.any(&is_piecewise));
        let searching = is_wanted.then(|| Cases::new(statement)).flatten();
        let is_wide = statement.variables.len() > FEW_VARIABLES;
        let is_curved = searching.as_ref().is_some_and(Cases::has_products);
        let linearised = (is_wide && is_curved).then(|| Cases::linearised(statement)).flatten();
        for cases in searching.into_iter().chain(linearised) {
            stages.push(Box::new(Late(if rivals { HEAD_START } else { 0.0 }, cases)));
        }
        Self(stages)
    }
}

impl Stage for Stages {
    fn advance(&mut self, effort: &Effort) -> Option<Verdict> {
        self.0.iter_mut().find_map(|stage| stage.advance(effort))
    }
}

/// The verdict on some goals, if the turns up to an effort find it.
pub fn decide(statement: &Statement, limit: Effort) -> Option<Verdict> {
    let mut stages = Stages::new(statement, false, limit.budget);
    limit.turns().find_map(|effort| stages.advance(&effort))
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds(derivation) => Self::Holds { found: Vec::new(), derivation },
            Verdict::Fails(goal, point) => Self::Fails { goal, point: *point },
        }
    }
}

/// A stage that sits out the turns below some effort.
struct Late<S>(f64, S);

impl<S: Stage> Stage for Late<S> {
    fn advance(&mut self, effort: &Effort) -> Option<Verdict> {
        self.1.advance(Some(effort).filter(|effort| effort.most >= self.0)?)
    }
}
