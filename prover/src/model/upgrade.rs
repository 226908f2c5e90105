//! The claim of a version 1 certificate as lemmas, for a model that version 1 cannot name.

use crate::program::Program;
use crate::witness::Reader;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Certificate, Claim, Values};
use sdpcert_format::expression::{Algebraic, Isolated};
use sdpcert_format::lemma::{Embedding, Evidence, Lemma, Level, Point};
use sdpcert_format::problem::{Problem, Side};

/// The lemmas of a verified certificate about this problem.
pub fn lemmas(
    certificate: Certificate,
    problem: &Problem,
    budget: &Budget,
) -> Result<Vec<Lemma>, Undecided> {
    let Certificate { claim, rur, x, y, steps, .. } = certificate;
    let (reader, program) = (Reader::new(&rur, budget)?, Program::new(problem));
    let level = |name: Algebraic, value: &Number| Level { name, element: reader.single(value) };
    let rational = |value| level(Algebraic::Rational(Clone::clone(value)), &Number::from(value));
    let optimum = y.as_ref().map(|y| Element::Span(reader.numbers(&y.values)));
    let optimum = optimum.map(|y| program.reported(&program.product(&y))).unwrap_or_default();
    let field = Embedding { rur, constants: Values { denominator: 1.into(), entries: Vec::new() } };
    let lemma = |side, evidence| Lemma { side, field: field.clone(), evidence };
    if let Claim::Infeasible { side } = claim {
        return Ok(vec![lemma(side, Evidence::Infeasible { steps })]);
    }
    let points = [(Side::Matrix, x.map(Point::Matrix)), (Side::Lmi, y.map(Point::Lmi))];
    let about = |(side, point): (Side, Option<Point>)| {
        let value = match &claim {
            &Claim::Feasible { rank, max_rank, .. } => {
                return Some(lemma(
                    side,
                    Evidence::Feasible { point: point?, rank, max_rank, steps: steps.clone() },
                ));
            }
            Claim::Bounds { lower, .. } if side == program.maximising() => {
                rational(lower.as_ref()?)
            }
            Claim::Bounds { upper, .. } => rational(upper.as_ref()?),
            Claim::Optimal { interval, .. } if interval.lower == interval.upper => {
                rational(&interval.lower)
            }
            Claim::Optimal { polynomial, interval } => {
                let root = Isolated { polynomial: polynomial.clone(), interval: interval.clone() };
                level(Algebraic::Isolated(root), &optimum)
            }
            Claim::Infeasible { .. } => return None,
        };
        Some(lemma(side, Evidence::Attains { value, point: point? }))
    };
    Ok(points.into_iter().filter_map(about).collect())
}
