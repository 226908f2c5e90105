//! The whole truth about a side, or as much of it as can be settled.

use super::bounds::{Bracket, Outcome};
use super::infeasible;
use super::instance::Instance;
use super::regular::{Feasibility, Minimal, Regular, Value};
use super::restriction::Restriction;
use crate::program::BySide;
use crate::prove::{Answer, FALLBACK_TOLERANCE, solve};
use sdpcert_engine::face::{Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::{Evidence, Lemma};
use sdpcert_format::problem::Side;

/// The share of the remaining time for each finer question. The rest is for the coarser answer.
const FINER_SHARE: f64 = 0.85;

/// Classifies a side. With `both`, it adds the other side's lemmas if they come for nothing.
pub fn classify(
    search: &mut Search,
    instance: &Instance,
    side: Side,
    both: bool,
) -> Result<Outcome, Stop> {
    let lemmas = instance.lemmas();
    let open = |question: &str, reason: Undecided| {
        Some(format!("for the {side} side, {question} is not settled: {reason}"))
    };
    let minimal = match Feasibility::of(search, instance, side)? {
        Feasibility::Feasible(minimal) => minimal,
        Feasibility::Infeasible(steps, Some(boundary)) => {
            let weakly =
                vec![lemmas.almost_feasible(&[], &boundary)?, lemmas.infeasible(side, &steps)?];
            return Ok((weakly, None));
        }
        Feasibility::Infeasible(steps, None) => {
            let finer = |search: &mut Search| infeasible::classify(search, instance, side, &steps);
            return Ok(match search.attempt(FINER_SHARE, finer)? {
                Ok(settled) => (settled, None),
                Err(reason) => {
                    (vec![lemmas.infeasible(side, &steps)?], open("weak or strong", reason))
                }
            });
        }
    };
    let feasible = |reason| {
        Ok((vec![lemmas.feasible(&minimal.point, &minimal.steps)?], open("the value", reason)))
    };
    let regular = match search.attempt(FINER_SHARE, |search| minimal.value(search))? {
        Ok(Value::Finite(regular)) => regular,
        Ok(Value::Unbounded(directions)) => {
            return Ok((vec![lemmas.unbounded(&minimal.point, &directions)?], None));
        }
        Err(reason) => return feasible(reason),
    };
    let reason = match search.attempt(FINER_SHARE, |search| exact(search, &regular, both))? {
        Ok((settled, unsettled)) => {
            return Ok((settled, unsettled.and_then(|why| open("attainment", why))));
        }
        Err(reason) => reason,
    };
    match search.attempt(1.0, |search| Bracket::new(search, &regular, FALLBACK_TOLERANCE))? {
        Ok(Bracket { values, points, .. }) => {
            Ok((regular.enclose(&values, &points, both)?, open("the exact value", reason)))
        }
        Err(_) => feasible(reason),
    }
}

/// The lemmas about the exact value; and why it is not known whether that is attained, if it is not.
fn exact(
    search: &mut Search,
    regular: &Regular,
    both: bool,
) -> Result<(Vec<Lemma>, Option<Undecided>), Stop> {
    let (side, Minimal { instance, steps, .. }) = (regular.side(), regular.minimal);
    let (value, points) = regular.optimum(search)?;
    let values = BySide { matrix: value.clone(), lmi: value.clone() };
    let mut lemmas = regular.enclose(&values, &points, both)?;
    if matches!(lemmas[0].evidence, Evidence::Attains { .. }) {
        return Ok((lemmas, None));
    }

    // The optimal points are the feasible ones in the kernel of the almost point.
    let almost = regular.lift(points[side.other()].clone());
    let face = Restriction::new(&instance.program, side, steps, Some(&almost), &search.budget)?;
    let decide =
        |search: &mut Search| solve(search, face.program(), side, None, instance.aim(side));
    let Answer { steps: refutation, point, unproved } = match search.attempt(1.0, decide)? {
        Ok(answer) => answer,
        Err(reason) => return Ok((lemmas, Some(reason))),
    };
    match (point.map(|point| face.lift_point(point)), refutation) {
        (Some(point), _) if instance.admits(&point)? => {
            lemmas[0] = instance.lemmas().attains(&value, &point)?
        }
        (_, Some(refutation)) => {
            let refutation = face.lift_steps(refutation);
            lemmas[1] = instance.lemmas().bounded(&value, steps, &almost, Some(&refutation))?;
        }
        _ => return Ok((lemmas, unproved)),
    }
    Ok((lemmas, None))
}
