//! Whether an infeasible side is so strongly or only weakly.

use super::driver::{Driver, Face};
use super::feasibility::{Answer, reduce};
use super::record::Draft;
use crate::note::Matter;
use crate::program::{Point, Program};
use crate::witness::Fact;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_engine::face::{Element, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;

impl Driver<'_> {
    /// Settles that, if the side has been refuted.
    pub fn classify_infeasible(&mut self) -> Result<(), Stop> {
        let side = self.side;
        let Some(Face::Empty(steps, boundary)) = &self.faces[side] else { return Ok(()) };
        let refuted = Fact::Infeasible { side, steps: steps.clone() };
        let finer = match boundary.clone() {
            Some(almost) => Some(Fact::AlmostFeasible { directions: Vec::new(), almost }),
            None if steps.len() == 1 => None,
            None => self.settle(Matter::Strength(side), |driver| {
                strength(driver.search, &driver.instance.program, side)
            })?,
        };
        let facts = match finer {
            Some(strongly @ Fact::Infeasible { .. }) => vec![strongly],
            weakly => weakly.into_iter().chain([refuted]).collect(),
        };
        self.report().verdict = Some(Draft::new(ProgramClaim::Classified, facts));
        Ok(())
    }
}

/// A refutation of an infeasible side in one step, or else that it is almost feasible.
///
/// Such steps are the points of another program, and a refutation of that one is an almost point
/// with its directions.
fn strength(search: &mut Search, program: &Program, side: Side) -> Result<Fact, Stop> {
    let Answer { steps, point } = reduce(search, &single_steps(program, side), side.other())?;
    if let Some(Point { element, .. }) = point {
        let steps = vec![split(element, program).element.primitive()];
        return Ok(Fact::Infeasible { side, steps });
    }
    let mut directions: Vec<Point> = steps?.into_iter().map(|step| split(step, program)).collect();
    let almost = directions.pop().ok_or(Undecided::Fault("a refutation has no steps"))?;
    let directions = directions.into_iter().map(|point| point.element).collect();
    Ok(Fact::AlmostFeasible { directions, almost })
}

/// The program whose other side holds the steps of a side that have the product -1.
///
/// That is one more equation: a free scalar for the lmi side, or a constraint for the matrix side.
fn single_steps(program: &Program, side: Side) -> Program {
    let mut steps = program.clone();
    steps.c = Symmetric::default();
    if side == Side::Matrix {
        let last = steps.add_free_scalar();
        for (a, b) in steps.a.iter_mut().zip(&program.b).filter(|(_, b)| !b.is_zero()) {
            a.0.push(((last, last), b.clone()));
        }
        steps.c.0.push(((last, last), -&Number::ONE));
    } else {
        steps.a.push(program.c.clone());
        steps.b = vec![Number::ZERO; program.a.len()];
        steps.b.push(Number::ONE);
    }
    steps
}

/// An element of that program as one of the first, over minus its entry for the new equation.
fn split(element: Element, program: &Program) -> Point {
    let (element, last) = match element {
        Element::Annihilator(Symmetric(mut x)) => {
            let last = x.pop_if(|((i, _), _)| *i == program.size).map(|entry| entry.1);
            (Element::Annihilator(Symmetric(x)), last)
        }
        Element::Span(mut y) => {
            let last = y.pop_if(|(k, _)| *k == program.a.len()).map(|entry| entry.1);
            (Element::Span(y), last)
        }
    };
    Point { element, denominator: -&last.unwrap_or_default() }
}
