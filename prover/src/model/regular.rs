//! Double facial reduction, after Lourenço, Muramatsu and Tsuchiya.
//!
//! A side is confined to its minimal face, and then the other side of that smaller program to its
//! own. Both sides of the result have an interior, and their common optimal value is that of the
//! first side, whether or not it attains it or has a duality gap.

use super::instance::Instance;
use super::restriction::Restriction;
use crate::program::{BySide, Point, Program};
use crate::prove::{Answer, Ascent, solve};
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Element, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::{Evidence, Lemma};
use sdpcert_format::problem::Side;

/// What facial reduction finds of a side.
#[allow(clippy::large_enum_variant, reason = "it is matched at once")]
pub enum Feasibility<'a> {
    /// It has points.
    Feasible(Minimal<'a>),
    /// These steps refute it. If they do so only by cutting into a strict block, there is a point too.
    Infeasible(Vec<Element>, Option<Point>),
}

/// A feasible side on its minimal face.
pub struct Minimal<'a> {
    pub instance: &'a Instance<'a>,
    /// A point of maximum rank.
    pub point: Point,
    /// The steps that lead to its face.
    pub steps: Vec<Element>,
    pub face: Restriction<'a>,
}

/// What the second reduction finds.
#[allow(clippy::large_enum_variant, reason = "it is matched at once")]
pub enum Value<'a> {
    /// The value is finite.
    Finite(Regular<'a>),
    /// These directions improve it without bound.
    Unbounded(Vec<Element>),
}

/// A side with a finite value, as a program whose sides both have an interior.
pub struct Regular<'a> {
    pub minimal: &'a Minimal<'a>,
    /// The steps of the second reduction, along which the side's points recede.
    pub directions: Vec<Element>,
    pub face: Restriction<'a>,
    /// A point of its lmi side, which no restriction changes.
    y: Point,
}

/// The steps and the point of a complete facial reduction.
pub fn reduce(
    search: &mut Search,
    program: &Program,
    side: Side,
) -> Result<(Vec<Element>, Option<Point>), Stop> {
    let Answer { steps, point, unproved } = solve(search, program, side, None, Aim::MaximumRank)?;
    Ok((steps.ok_or(unproved.unwrap_or_else(Undecided::unlucky))?, point))
}

impl<'a> Feasibility<'a> {
    /// Decides a side.
    pub fn of(search: &mut Search, instance: &'a Instance, side: Side) -> Result<Self, Stop> {
        let program = &instance.program;
        match reduce(search, program, side)? {
            (steps, Some(point)) if instance.admits(&point)? => {
                let face = Restriction::new(program, side, &steps, None, &search.budget)?;
                Ok(Self::Feasible(Minimal { instance, point, steps, face }))
            }
            (steps, point) => Ok(Self::Infeasible(steps, point)),
        }
    }
}

impl Minimal<'_> {
    /// Reduces the other side on this face.
    pub fn value(&self, search: &mut Search) -> Result<Value<'_>, Stop> {
        let (program, other) = (self.face.program(), self.point.side().other());
        let (steps, point) = reduce(search, program, other)?;
        let Some(point) = point else { return Ok(Value::Unbounded(self.face.lift_steps(steps))) };
        let face = Restriction::new(program, other, &steps, None, &search.budget)?;
        let directions = self.face.lift_steps(steps);
        let y = if other == Side::Lmi { point } else { self.point.clone() };
        Ok(Value::Finite(Regular { minimal: self, directions, face, y }))
    }

    /// That no point beats a value, given a point of the other side on this face that reaches it.
    ///
    /// If that is a point of the whole program, the lemma says so, which bounds both sides.
    pub fn bound(&self, value: &Number, dual: Point) -> Result<Lemma, Undecided> {
        let (almost, lemmas) = (self.face.lift_point(dual), self.instance.lemmas());
        if self.steps.is_empty() && self.instance.admits(&almost)? {
            return lemmas.attains(value, &almost);
        }
        lemmas.bounded(value, &self.steps, &almost, None)
    }
}

impl Regular<'_> {
    /// The side that was reduced first.
    pub fn side(&self) -> Side {
        self.minimal.point.side()
    }

    /// The optimal value, as it is reported, and a point of each side of this program that has it.
    pub fn optimum(&self, search: &mut Search) -> Result<(Number, BySide<Point>), Stop> {
        let program = self.face.program();
        let optimum = Ascent::regular(search, program, &self.y)?.optimum(search)?;
        let points = by_side(optimum.points).ok_or_else(Undecided::unlucky)?;
        Ok((program.reported(&optimum.value), points))
    }

    /// Definite points of this program whose values are within the tolerance, or else why they are not.
    pub fn approach(
        &self,
        search: &mut Search,
        tolerance: f64,
    ) -> Result<(BySide<Point>, Option<Undecided>), Stop> {
        let (program, mut found) = (self.face.program(), None);
        let mut ascent = Ascent::regular(search, program, &self.y)?;
        let outcome = ascent.approach(search, program, tolerance / 2.0, |points, arrived| {
            found = by_side(points).or(found.take());
            arrived
        });
        let points =
            found.ok_or_else(|| outcome.clone().err().unwrap_or(Undecided::NoConvergence))?;
        Ok((points, outcome.err()))
    }

    /// A point of this program as a solution of the whole program's equations.
    pub fn lift(&self, point: Point) -> Point {
        self.minimal.face.lift_point(self.face.lift_point(point))
    }

    /// That the side attains a value, or else that it approaches it, given a point of this program
    /// that reaches it.
    pub fn reach(&self, value: &Number, point: Point) -> Result<Lemma, Undecided> {
        let (almost, instance) = (self.lift(point), self.minimal.instance);
        if self.directions.is_empty() && instance.admits(&almost)? {
            return instance.lemmas().attains(value, &almost);
        }
        instance.lemmas().approaches(value, &self.minimal.point, &self.directions, &almost)
    }

    /// What the side reaches and what it cannot beat, given the points of this program that have
    /// those values. With `both`, the same for the other side follows, if both are true points.
    pub fn enclose(
        &self,
        values: &BySide<Number>,
        points: &BySide<Point>,
        both: bool,
    ) -> Result<Vec<Lemma>, Undecided> {
        let (side, other, Minimal { instance, steps, .. }) =
            (self.side(), self.side().other(), self.minimal);
        let (almost, writer) = (self.lift(points[other].clone()), instance.lemmas());
        let reached = self.reach(&values[side], points[side].clone())?;
        let is_mutual = steps.is_empty() && matches!(reached.evidence, Evidence::Attains { .. });
        let mut lemmas = vec![reached, writer.bounded(&values[other], steps, &almost, None)?];
        if both && is_mutual && instance.admits(&almost)? {
            lemmas.push(writer.attains(&values[other], &almost)?);
            lemmas.push(writer.bounded(
                &values[side],
                &[],
                &self.lift(points[side].clone()),
                None,
            )?);
        }
        Ok(lemmas)
    }
}

/// The points by their sides, if there is one of each.
fn by_side(points: Vec<Point>) -> Option<BySide<Point>> {
    let [first, second] = <[Point; 2]>::try_from(points).ok()?;
    let (matrix, lmi) =
        if first.side() == Side::Matrix { (first, second) } else { (second, first) };
    Some(BySide { matrix, lmi })
}
