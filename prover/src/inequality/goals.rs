//! Whether the goals of a statement hold. In each turn, every open goal is attacked from both sides.

use super::domain::frame;
use super::inquiry::Inquiry;
use super::point::Counterexamples;
use super::search::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::inequality::{InequalityClaim, Refutation};
use sdpcert_format::statement::Statement;

/// The search for that, between its turns.
pub struct Decision {
    open: Vec<(usize, Vec<Counterexamples>, Inquiry)>,
    proofs: Vec<Option<Refutation>>,
}

impl Decision {
    pub fn new(statement: &Statement, budget: &Budget) -> Result<Self, Undecided> {
        let (frame, mut open) = (frame(statement), Vec::new());
        for (index, goal) in statement.goals.iter().enumerate() {
            let inquiry = Inquiry::new(&frame, &goal.negated(), budget)?;
            let points = Counterexamples::new(&frame, goal, &inquiry.system, &inquiry.views);
            open.push((index, points, inquiry));
        }
        Ok(Self { proofs: vec![None; open.len()], open })
    }

    /// That the goals hold or that one fails, if this turn tells. There is no turn after that.
    pub fn advance(&mut self, effort: &Effort) -> Result<Option<InequalityClaim>, Undecided> {
        let Self { open, proofs } = self;
        // The goals share the search for points, since many goals are mostly many easy ones.
        let share = effort.over(open.len() as f64);
        for (goal, points, inquiry) in open.iter_mut() {
            if let Some(point) =
                points.iter_mut().find_map(|view| view.advance(&inquiry.system, &share))
            {
                return Ok(Some(InequalityClaim::Fails { goal: *goal, point }));
            }
            if let Some(argument) = inquiry.advance(effort) {
                proofs[*goal] = Some(inquiry.written(&argument, effort.budget)?);
            }
        }
        open.retain(|(goal, ..)| proofs[*goal].is_none());
        Ok(open.is_empty().then(|| InequalityClaim::Holds {
            found: Vec::new(),
            proofs: proofs.drain(..).flatten().collect(),
        }))
    }
}

/// That the goals hold or that one fails, if the turns up to some effort tell.
pub fn decide(statement: &Statement, limit: Effort) -> Result<Option<InequalityClaim>, Undecided> {
    let mut decision = Decision::new(statement, limit.budget)?;
    limit.turns().find_map(|effort| decision.advance(&effort).transpose()).transpose()
}

/// The same as one step of a larger search, to which a failure means nothing.
pub fn decide_within(statement: &Statement, most: f64, budget: &Budget) -> Option<InequalityClaim> {
    decide(statement, Effort { most, budget, tally: &Default::default() }).ok()?
}
