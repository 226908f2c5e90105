//! Bounds on the optimal value of one side. They hold across a duality gap.

use super::instance::Instance;
use super::regular::{Feasibility, Minimal, Regular, Value};
use crate::program::BySide;
use crate::program::{Point, Program};
use crate::prove::{DEFAULT_TOLERANCE, outwards, places, solve};
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::Lemma;
use sdpcert_format::problem::Side;

/// Lemmas, and a note if they are not what was asked for.
pub type Outcome = (Vec<Lemma>, Option<String>);

/// A number that the optimal value is to be compared with.
pub struct Threshold<'a> {
    pub value: &'a Number,
    /// Whether the value is to be at least that, rather than at most.
    pub is_lower: bool,
}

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
    let lemmas = match minimal.value(search)? {
        Value::Finite(regular) => Bracket::new(search, &regular, tolerance)?.lemmas(&regular)?,
        Value::Unbounded(directions) => {
            vec![instance.lemmas().unbounded(&minimal.point, &directions)?]
        }
    };
    Ok((lemmas, None))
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
        match threshold.point(search, instance, &instance.program)? {
            Some(point) if instance.admits(&point)? => {
                lemmas.push(instance.lemmas().attains(threshold.value, &point)?);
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
            Value::Unbounded(_) => return threshold.exceed(search, &minimal),
            Value::Finite(regular) => {
                match threshold.point(search, instance, regular.face.program())? {
                    Some(point) if point.side() == side => regular.reach(threshold.value, point)?,
                    Some(dual) => minimal.bound(threshold.value, regular.face.lift_point(dual))?,
                    None => return threshold.refute(search, regular),
                }
            }
        };
        lemmas.push(lemma);
    }
    Ok((lemmas, None))
}

impl Threshold<'_> {
    /// The side whose points could show it.
    fn side(&self, program: &Program) -> Side {
        if self.is_lower { program.maximising() } else { program.maximising().other() }
    }

    /// Such a point, of the instance's program or of a restriction of it.
    fn point(
        &self,
        search: &mut Search,
        instance: &Instance,
        program: &Program,
    ) -> Result<Option<Point>, Stop> {
        let side = self.side(program);
        let aim = instance.aim(side);
        Ok(solve(search, program, side, Some(&program.unreported(self.value)), aim)?.point)
    }

    /// A point past the threshold, of a side that is unbounded.
    fn exceed(&self, search: &mut Search, minimal: &Minimal) -> Result<Outcome, Stop> {
        let (instance, step) = (minimal.instance, if self.is_lower { -1 } else { 1 });
        let value = Number::from(outwards(&(self.value + &step.into()), 0, !self.is_lower));
        let past = Threshold { value: &value, is_lower: !self.is_lower };
        let point =
            past.point(search, instance, &instance.program)?.ok_or_else(Undecided::unlucky)?;
        let note = format!("{}: it is unbounded, as --classify proves", self.denial());
        Ok((vec![instance.lemmas().attains(&value, &point)?], Some(note)))
    }

    /// Bounds that are tight enough to leave out a threshold, which is not the optimal value.
    fn refute(&self, search: &mut Search, regular: &Regular) -> Result<Outcome, Stop> {
        let beyond = self.side(regular.face.program()).other();
        let mut tolerance = DEFAULT_TOLERANCE;
        while tolerance.is_normal() {
            let bracket = Bracket::new(search, regular, tolerance)?;
            let sign = (&bracket.values[beyond] - self.value).sign();
            if if self.is_lower { sign.is_lt() } else { sign.is_gt() } {
                return Ok((
                    bracket.lemmas(regular)?,
                    Some(format!("{}, as these bounds show", self.denial())),
                ));
            }
            tolerance *= tolerance;
        }
        Err(Undecided::NoConvergence.into())
    }

    fn denial(&self) -> String {
        let relation = if self.is_lower { "least" } else { "most" };
        format!("the optimal value is not at {relation} the number that you gave")
    }
}

/// Nearly optimal points of a regular program, and short decimals that they reach.
pub struct Bracket {
    pub points: BySide<Point>,
    pub values: BySide<Number>,
}

impl Bracket {
    pub fn new(search: &mut Search, regular: &Regular, tolerance: f64) -> Result<Self, Stop> {
        let (program, points) = (regular.face.program(), regular.approach(search, tolerance)?);
        let rounded = |point: &Point| {
            let value = program.reported(&program.value(point).ok_or(Undecided::NotSemidefinite)?);
            let up = point.side() != program.maximising();
            Ok::<_, Undecided>(outwards(&value, places(tolerance), up).into())
        };
        Ok(Self {
            values: BySide { matrix: rounded(&points.matrix)?, lmi: rounded(&points.lmi)? },
            points,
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
