//! Makes a theorem of lemmas, in the oldest version of the format that can hold them.

use sdpcert_format::certificate::{Certificate, Claim, Interval, Subject};
use sdpcert_format::expression::Algebraic;
use sdpcert_format::lemma::{Evidence, Lemma, Point, ProgramClaim, ProgramTheorem};
use sdpcert_format::model::Model;
use sdpcert_format::problem::Side;
use sdpcert_format::sos::SosProblem;
use sdpcert_format::theorem::Theorem;

/// The claim about a model; or about the polynomial whose Gram problem it is, if version 1 can say that.
pub fn encode(
    claim: ProgramClaim,
    mut lemmas: Vec<Lemma>,
    model: &Model,
    sos: Option<&SosProblem>,
) -> Theorem {
    lemmas.sort_by_key(|lemma| (lemma.side == Side::Lmi, lemma.evidence.excludes()));
    let maximising = model.problem.objective.maximising();
    let (Some(problem), Some(claim)) = (model.plain(), basic_claim(claim, &lemmas, maximising))
    else {
        let (model, problem_sha256) = (model.clone(), model.sha256());
        return Theorem::Program(ProgramTheorem { claim, model, problem_sha256, lemmas });
    };
    let subject = sos.cloned().map_or_else(|| Subject::Sdp(problem.clone()), Subject::Sos);
    let mut certificate = Certificate {
        claim,
        problem_sha256: subject.sha256(),
        subject,
        rur: lemmas[0].field.rur.clone(),
        x: None,
        y: None,
        steps: Vec::new(),
    };
    for lemma in lemmas {
        let point;
        (point, certificate.steps) = match lemma.evidence {
            Evidence::Feasible { point, steps, .. } => (Some(point), steps),
            Evidence::Infeasible { steps } => (None, steps),
            Evidence::Attains { point, .. } => (Some(point), Vec::new()),
            _ => continue,
        };
        match point {
            Some(Point::Matrix(x)) => certificate.x = Some(x),
            Some(Point::Lmi(y)) => certificate.y = Some(y),
            None => {}
        }
    }
    Theorem::Basic(certificate)
}

/// The claim as version 1 makes it. That has one field, no almost points, and only rational bounds.
fn basic_claim(claim: ProgramClaim, lemmas: &[Lemma], maximising: Side) -> Option<Claim> {
    let Lemma { side, field, evidence } = lemmas.first()?;
    if lemmas.iter().any(|lemma| lemma.field.rur != field.rur) {
        return None;
    }
    Some(match (claim, evidence) {
        (ProgramClaim::Feasible, &Evidence::Feasible { rank, max_rank, .. }) => {
            Claim::Feasible { side: *side, rank, max_rank }
        }
        (ProgramClaim::Infeasible, _) => Claim::Infeasible { side: *side },
        (ProgramClaim::Optimal, Evidence::Attains { value, .. }) => {
            let (lower, upper) = value.name.bounds();
            let interval = Interval { lower: lower.clone(), upper: upper.clone() };
            Claim::Optimal { polynomial: value.name.polynomial(), interval }
        }
        (ProgramClaim::Bounds, _) => {
            let (mut lower, mut upper) = (None, None);
            for lemma in lemmas {
                let Evidence::Attains { value, .. } = &lemma.evidence else { return None };
                let Algebraic::Rational(value) = &value.name else { return None };
                *(if lemma.side == maximising { &mut lower } else { &mut upper }) =
                    Some(value.clone());
            }
            Claim::Bounds { lower, upper }
        }
        _ => return None,
    })
}
