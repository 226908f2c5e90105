//! Whether an infeasible side is so strongly or only weakly.

use super::instance::Instance;
use super::regular::reduce;
use crate::program::{Point, Program};
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_engine::face::{Element, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::Lemma;
use sdpcert_format::problem::Side;

/// The lemmas that settle a side, which these steps refute.
///
/// It is strongly infeasible if one step can do that. Such steps are the points of another program,
/// and a refutation of that one is an almost point with its directions.
pub fn classify(
    search: &mut Search,
    instance: &Instance,
    side: Side,
    steps: &[Element],
) -> Result<Vec<Lemma>, Stop> {
    let (program, lemmas) = (&instance.program, instance.lemmas());
    if steps.len() == 1 {
        return Ok(vec![lemmas.infeasible(side, steps)?]);
    }
    let (found, step) = reduce(search, &single_steps(program, side), side.other())?;
    let mut directions: Vec<Point> = found.into_iter().map(|step| split(step, program)).collect();
    if let Some(Point { element, .. }) = step {
        return Ok(vec![lemmas.infeasible(side, &[split(element, program).element.primitive()])?]);
    }
    let almost = directions.pop().ok_or_else(Undecided::unlucky)?;
    let directions: Vec<Element> = directions.into_iter().map(|point| point.element).collect();
    Ok(vec![lemmas.almost_feasible(&directions, &almost)?, lemmas.infeasible(side, steps)?])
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
