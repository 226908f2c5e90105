//! Bounds on the optimal value of one side. They hold across a duality gap.

use super::instance::Instance;
use super::regular::{Feasibility, Regular, Value};
use crate::program::{BySide, Point, Program};
use crate::prove::{DEFAULT_TOLERANCE, Threshold, outwards, places};
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::Lemma;
use sdpcert_format::problem::Side;

/// Lemmas, and a note if they are not what was asked for.
pub type Outcome = (Vec<Lemma>, Option<String>);

/// What the notes call a threshold, which may have no short name.
const GIVEN: &str = "the number that you gave";

/// Bounds within the tolerance; or else that the side is infeasible or unbounded.
pub fn within(
    search: &mut Search,
    instance: &Instance,
    side: Side,
    tolerance: f64,
) -> Result<Outcome, Stop> {
    let minimal = match Feasibility::of(search, instance, side)? {
        Feasibility::Feasible(minimal) => minimal,
        Feasibility::Infeasible(steps, _) => {
            return Ok((vec![instance.lemmas().infeasible(side, &steps)?], None));
        }
    };
    Ok(match minimal.value(search)? {
        Value::Finite(regular) => {
            let bracket = Bracket::new(search, &regular, tolerance)?;
            let note =
                bracket.shortfall.as_ref().map(|why| format!("the tolerance was not met: {why}"));
            (bracket.lemmas(&regular)?, note)
        }
        Value::Unbounded(directions) => {
            (vec![instance.lemmas().unbounded(&minimal.point, &directions)?], None)
        }
    })
}

/// That the side's optimal value obeys each threshold; or else bounds that show that it does not.
pub fn thresholds(
    search: &mut Search,
    instance: &Instance,
    side: Side,
    thresholds: &[Threshold],
) -> Result<Outcome, Stop> {
    // A point is the simplest proof, and needs no reduction of the side.
    let (mut lemmas, mut open) = (Vec::new(), Vec::new());
    for threshold in thresholds {
        match reaching(threshold, search, instance, &instance.program)? {
            Some(point) if instance.admits(&point)? => {
                lemmas.push(instance.lemmas().attains(&threshold.value, &point)?);
            }
            _ => open.push(threshold),
        }
    }
    if open.is_empty() {
        return Ok((lemmas, None));
    }
    let minimal = match Feasibility::of(search, instance, side)? {
        Feasibility::Feasible(minimal) => minimal,
        Feasibility::Infeasible(steps, _) => {
            return Ok((vec![instance.lemmas().infeasible(side, &steps)?], None));
        }
    };
    let value = minimal.value(search)?;
    for threshold in open {
        let lemma = match &value {
            Value::Unbounded(_) => return exceed(threshold, search, instance),
            Value::Finite(regular) => {
                match reaching(threshold, search, instance, regular.face.program())? {
                    Some(point) if point.side() == side => {
                        regular.reach(&threshold.value, point)?
                    }
                    Some(dual) => minimal.bound(&threshold.value, regular.face.lift_point(dual))?,
                    None => return refute(threshold, search, regular),
                }
            }
        };
        lemmas.push(lemma);
    }
    Ok((lemmas, None))
}

/// A point that reaches a threshold, of the instance's program or of a restriction of it.
fn reaching(
    threshold: &Threshold,
    search: &mut Search,
    instance: &Instance,
    program: &Program,
) -> Result<Option<Point>, Stop> {
    let side = threshold.side(program);
    threshold.point(search, program, side, instance.aim(side))
}

/// A point past a threshold, of a side that is unbounded.
fn exceed(
    threshold: &Threshold,
    search: &mut Search,
    instance: &Instance,
) -> Result<Outcome, Stop> {
    let (is_lower, step) = (!threshold.is_lower, if threshold.is_lower { -1 } else { 1 });
    let past = Threshold {
        value: outwards(&(&threshold.value + &step.into()), 0, is_lower).into(),
        is_lower,
    };
    let point =
        reaching(&past, search, instance, &instance.program)?.ok_or_else(Undecided::unlucky)?;
    let note = format!("{}: it is unbounded, as --classify proves", threshold.denial(GIVEN));
    Ok((vec![instance.lemmas().attains(&past.value, &point)?], Some(note)))
}

/// Bounds that are tight enough to leave out a threshold, which is not the optimal value.
fn refute(threshold: &Threshold, search: &mut Search, regular: &Regular) -> Result<Outcome, Stop> {
    let beyond = threshold.side(regular.face.program()).other();
    let mut tolerance = DEFAULT_TOLERANCE;
    while tolerance.is_normal() {
        let bracket = Bracket::new(search, regular, tolerance)?;
        if threshold.is_refuted_by(&bracket.values[beyond]) {
            let note = format!("{}, as these bounds show", threshold.denial(GIVEN));
            return Ok((bracket.lemmas(regular)?, Some(note)));
        }
        tolerance *= tolerance;
    }
    Err(Undecided::NoConvergence.into())
}

/// Nearly optimal points of a regular program, and short decimals that they reach.
pub struct Bracket {
    pub points: BySide<Point>,
    pub values: BySide<Number>,
    /// Why they are not within the tolerance, if they are not.
    shortfall: Option<Undecided>,
}

impl Bracket {
    pub fn new(search: &mut Search, regular: &Regular, tolerance: f64) -> Result<Self, Stop> {
        let (program, (points, shortfall)) =
            (regular.face.program(), regular.approach(search, tolerance)?);
        let rounded = |point: &Point| {
            let value = program.reported(&program.value(point).ok_or(Undecided::NotSemidefinite)?);
            let up = point.side() != program.maximising();
            Ok::<_, Undecided>(outwards(&value, places(tolerance), up).into())
        };
        Ok(Self {
            values: BySide { matrix: rounded(&points.matrix)?, lmi: rounded(&points.lmi)? },
            points,
            shortfall,
        })
    }

    fn lemmas(&self, regular: &Regular) -> Result<Vec<Lemma>, Undecided> {
        let (side, other) = (regular.side(), regular.side().other());
        let dual = regular.face.lift_point(self.points[other].clone());
        Ok(vec![
            regular.reach(&self.values[side], self.points[side].clone())?,
            regular.minimal.bound(&self.values[other], dual)?,
        ])
    }
}
