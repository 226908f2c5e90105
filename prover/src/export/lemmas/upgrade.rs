//! The claim of a version 1 certificate as lemmas.

use sdpcert_format::certificate::{Certificate, Claim, Values};
use sdpcert_format::expression::{Algebraic, Isolated};
use sdpcert_format::lemma::{Embedding, Evidence, Lemma, Level, Point, ProgramClaim};
use sdpcert_format::problem::{Problem, Side};

/// The claim and the lemmas of a verified certificate about this problem.
///
/// A level gets only its name. If that is no fraction, the level is the value of the lemma's point.
pub fn upgrade(certificate: &Certificate, problem: &Problem) -> (ProgramClaim, Vec<Lemma>) {
    let Certificate { claim, rur, x, y, steps, .. } = certificate;
    let lemma = |side, evidence| Lemma {
        side,
        field: Embedding { rur: rur.clone(), constants: no_values() },
        evidence,
    };
    let point = |side| match side {
        Side::Matrix => x.clone().map(Point::Matrix),
        Side::Lmi => y.clone().map(Point::Lmi),
    };
    let attained = |level: &dyn Fn(Side) -> Option<Algebraic>| {
        let about = |side| {
            let value = Level { name: level(side)?, element: no_values() };
            Some(lemma(side, Evidence::Attains { value, point: point(side)? }))
        };
        [Side::Matrix, Side::Lmi].into_iter().filter_map(about).collect()
    };
    match claim {
        &Claim::Feasible { side, rank, max_rank } => {
            let evidence =
                |point| Evidence::Feasible { point, rank, max_rank, steps: steps.clone() };
            let lemma = point(side).map(|point| lemma(side, evidence(point)));
            (ProgramClaim::Feasible, Vec::from_iter(lemma))
        }
        &Claim::Infeasible { side } => {
            let evidence = Evidence::Infeasible { steps: steps.clone() };
            (ProgramClaim::Infeasible, vec![lemma(side, evidence)])
        }
        Claim::Bounds { lower, upper } => {
            let maximising = if problem.objective.negated { Side::Lmi } else { Side::Matrix };
            let bound = |side| if side == maximising { lower } else { upper };
            (ProgramClaim::Bounds, attained(&|side| bound(side).clone().map(Algebraic::Rational)))
        }
        Claim::Optimal { polynomial, interval } => {
            let name = if interval.lower == interval.upper {
                Algebraic::Rational(interval.lower.clone())
            } else {
                let (polynomial, interval) = (polynomial.clone(), interval.clone());
                Algebraic::Isolated(Isolated { polynomial, interval })
            };
            (ProgramClaim::Optimal, attained(&|_| Some(name.clone())))
        }
    }
}

fn no_values() -> Values<usize> {
    Values { denominator: 1.into(), entries: Vec::new() }
}
