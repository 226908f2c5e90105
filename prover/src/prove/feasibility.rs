//! Decides whether one side is feasible: the default method.

use super::driver::Driver;
use super::record::Draft;
use crate::note::{Matter, Note};
use crate::program::{Point, Program, half};
use crate::witness::Fact;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Descent, Element, End, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;

/// The answer for one side.
pub struct Answer {
    /// The reducing steps, or why they were not found. Without a point, the last is a contradiction.
    /// A search for any point may find one without them.
    pub steps: Result<Vec<Element>, Undecided>,
    /// A feasible point.
    pub point: Option<Point>,
}

impl Driver<'_> {
    /// Proves the side feasible, with maximum rank if that can be done; or infeasible.
    pub fn feasibility(&mut self) -> Result<(), Stop> {
        let (side, instance) = (self.side, self.instance);
        // The rank of a Gram matrix is no part of the claim that a polynomial is a sum of squares.
        let aim = if self.task.sos.is_some() { Aim::AnyPoint } else { Aim::MaximumRank };
        let Answer { steps, point } = solve(self.search, &instance.program, side, None, aim)?;
        let verdict = match point {
            Some(point) if instance.admits(&point, &self.search.budget.unlimited())? => {
                let open = steps.as_ref().err().map(|why| Note::Open(Matter::Rank, why.clone()));
                self.record.notes.extend(open);
                let steps = steps.unwrap_or_default();
                Draft::new(ProgramClaim::Feasible, [Fact::Feasible { point, steps }])
            }
            _ => Draft::new(ProgramClaim::Infeasible, [Fact::Infeasible { side, steps: steps? }]),
        };
        self.report().verdict = Some(verdict);
        Ok(())
    }
}

/// The complete facial reduction of a side.
pub fn reduce(search: &mut Search, program: &Program, side: Side) -> Result<Answer, Stop> {
    solve(search, program, side, None, Aim::MaximumRank)
}

/// Answers for the points of a side; with a bound, for those whose value is at least that good.
///
/// Each round of the descent follows the central path (the paper's step 1), finds the rank and the
/// kernel of its limit (steps 2 and 3), recognises that kernel exactly, and solves for an exact
/// matrix with it (steps 4 and 5). That matrix is a reducing step, or at last the point.
pub fn solve(
    search: &mut Search,
    program: &Program,
    side: Side,
    bound: Option<&Number>,
    aim: Aim,
) -> Result<Answer, Stop> {
    bound.into_iter().for_each(|bound| search.adopt(bound));
    let (pencil, scales) = program.homogeneous(side, bound);
    let tau = pencil.size - 1;
    let mut descent = Descent::new(pencil, &program.free(), &search.budget)?;
    let end = search.descend(&mut descent, half(side), aim)?;
    // What has been found is worth lifting, even if the search has used up its time.
    let budget = search.budget.extended();
    let point = |element: Element| Some(scales.point(descent.top(), element, tau));
    let point = match end {
        End::Interior(element) => point(descent.lift(element, &budget)?),
        End::Contradiction => None,
        End::Point(element, unproved) => {
            return Ok(Answer {
                steps: unproved.map_or(Ok(Vec::new()), Err),
                point: point(element),
            });
        }
    };
    let steps = descent.steps(&budget)?.into_iter().map(|step| scales.strip(step).primitive());
    Ok(Answer { steps: Ok(steps.collect()), point })
}
