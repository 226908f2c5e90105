//! Decides whether one side is feasible: the default method.

use crate::program::{Point, Program, Scales, half};
use crate::proof::Proof;
use crate::witness::Certifier;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Descent, Element, End, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Claim, Subject};
use sdpcert_format::problem::Side;

/// The precision at which a search gives up. The longest floating-point type has a little more.
pub const SEARCH_BITS: u64 = 16_000;

/// The answer for one side.
pub struct Answer {
    /// All the reducing steps, if they were found. Without a point, the last is a contradiction.
    pub steps: Option<Vec<Element>>,
    /// A feasible point.
    pub point: Option<Point>,
    /// Why the steps were not found, if they were asked for.
    pub unproved: Option<Undecided>,
}

/// Proves the side feasible with maximum rank, or infeasible.
pub fn prove(certifier: &Certifier, side: Side) -> Result<Proof, Undecided> {
    // The rank of a Gram matrix is no part of the claim that a polynomial is a sum of squares.
    let aim =
        if matches!(certifier.subject, Subject::Sos(_)) { Aim::AnyPoint } else { Aim::MaximumRank };
    let budget = certifier.search_budget();
    Search::run(&budget, SEARCH_BITS, |search| solve(search, certifier.program, side, None, aim))?
        .certify(certifier, side)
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
    let descent = Descent::new(pencil, &program.free(), &search.budget)?;
    descend(search, descent, &scales, side, aim)
}

/// A point of the other side with the same value as this one, if there is any.
///
/// The given point is the first reducing step, since the product of the two matrices must vanish.
pub fn complementary(
    search: &mut Search,
    program: &Program,
    point: &Point,
) -> Result<Option<Point>, Stop> {
    let unit = point.denominator.inverse().ok_or(Undecided::NotSemidefinite)?;
    let (element, side) = (point.element.scaled(&unit), point.side().other());
    let (pencil, scales) = program.homogeneous(side, Some(&program.product(&element)));
    let mut descent = Descent::new(pencil, &program.free(), &search.budget)?;
    descent.repeat(scales.element(element), &search.budget)?;
    Ok(descend(search, descent, &scales, side, Aim::AnyPoint)?.point)
}

fn descend(
    search: &mut Search,
    mut descent: Descent,
    scales: &Scales,
    side: Side,
    aim: Aim,
) -> Result<Answer, Stop> {
    let tau = descent.top().size - 1;
    let end = search.descend(&mut descent, half(side), aim)?;
    // What has been found is worth lifting, even if the search has used up its time.
    let budget = search.budget.extended();
    let point = |element: Element| Some(scales.point(descent.top(), element, tau));
    let point = match end {
        End::Interior(element) => point(descent.lift(element, &budget)?),
        End::Contradiction => None,
        End::Point(element, unproved) => {
            return Ok(Answer { steps: None, point: point(element), unproved });
        }
    };
    let steps = descent.steps(&budget)?.into_iter().map(|step| scales.strip(step).primitive());
    Ok(Answer { steps: Some(steps.collect()), point, unproved: None })
}

impl Answer {
    /// The steps to go into a certificate.
    pub fn steps(&self) -> &[Element] {
        self.steps.as_deref().unwrap_or_default()
    }

    /// The certificate of this answer.
    pub fn certify(&self, certifier: &Certifier, side: Side) -> Result<Proof, Undecided> {
        let Some(point) = &self.point else {
            return certifier.claim(Claim::Infeasible { side }, &[], self.steps());
        };
        let mut proof = certifier.feasible(point, self.steps())?;
        proof.notes.extend(self.note());
        Ok(proof)
    }

    /// What falls short of the aim.
    pub fn note(&self) -> Option<String> {
        self.unproved.as_ref().map(|why| format!("the rank is not proved to be maximal: {why}"))
    }
}
