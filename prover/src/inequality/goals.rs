//! Whether the goals of a statement hold. In each turn, every open goal is attacked from both sides.

use super::domain::frame;
use super::inquiry::Inquiry;
use super::point::Counterexamples;
use super::search::Effort;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::inequality::InequalityClaim;
use sdpcert_format::statement::Statement;

/// That the goals hold or that one fails, if the turns up to some effort tell.
pub fn decide(statement: &Statement, limit: Effort) -> Result<Option<InequalityClaim>, Undecided> {
    let (frame, mut open) = (frame(statement), Vec::new());
    for (index, goal) in statement.goals.iter().enumerate() {
        let inquiry = Inquiry::new(&frame, &goal.negated(), limit.budget)?;
        open.push((
            index,
            Counterexamples::new(&frame, goal, &inquiry.system, &inquiry.views),
            inquiry,
        ));
    }
    let mut proofs = vec![None; open.len()];
    for effort in limit.turns() {
        // The goals share the search for points, since many goals are mostly many easy ones.
        let share = effort.over(open.len() as f64);
        for (goal, points, inquiry) in &mut open {
            if let Some(point) =
                points.iter_mut().find_map(|view| view.advance(&inquiry.system, &share))
            {
                return Ok(Some(InequalityClaim::Fails { goal: *goal, point }));
            }
            if let Some(argument) = inquiry.advance(&effort) {
                proofs[*goal] = Some(inquiry.written(&argument, effort.budget)?);
            }
        }
        open.retain(|(goal, ..)| proofs[*goal].is_none());
        if open.is_empty() {
            let proofs = proofs.into_iter().flatten().collect();
            return Ok(Some(InequalityClaim::Holds { found: Vec::new(), proofs }));
        }
    }
    Ok(None)
}
