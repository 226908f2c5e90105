//! The best exact point so far on each side, and the optimisations that improve them.

use super::ascent::Ascent;
use super::feasibility::{Answer, solve};
use super::reduced::{Interior, Reduced};
use crate::program::{BySide, Point, Program};
use crate::proof::Proof;
use crate::witness::Certifier;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Subject;
use sdpcert_format::problem::Side;

/// A side that takes more than this share of the remaining time is put off, so that it cannot cost
/// the other side its bound. That one is optimised meanwhile, for the second share.
const PROBING_SHARE: f64 = 0.05;
const MEANWHILE_SHARE: f64 = 0.1;
/// The shares for the last side that was put off, and for one before it.
const LAST_SHARE: f64 = 0.95;
const EARLIER_SHARE: f64 = 0.6;
/// The share for the first of two optimisations. It is taken up again if the second leaves time.
const ASCENT_SHARE: f64 = 0.5;
/// This share of the tolerance is for the points. The rest is for writing them as short decimals.
const USABLE_TOLERANCE: f64 = 0.9;

/// Two points, between whose values the optimum lies.
pub struct Bracket<'a> {
    /// The problem.
    pub program: &'a Program,
    /// Each side's best point and its value. A side has none if it is undecided or infeasible.
    pub best: BySide<Option<(Point, Number)>>,
    /// Why a side has no point, or may have a weak one.
    pub failures: BySide<Option<Undecided>>,
    /// Whether the lmi side of a sum of squares has been found infeasible.
    pub is_unbounded: bool,
    interiors: BySide<Interior>,
    ascents: BySide<Option<Ascent>>,
}

/// What the search for points on the two sides came to.
pub enum Start<'a> {
    /// At least one side has a point.
    Points(Box<Bracket<'a>>),
    /// A side is infeasible, and this is the proof.
    Refuted(Box<Proof>),
}

impl<'a> Bracket<'a> {
    /// Decides the feasibility of both sides, `first` first, and optimises to the tolerance.
    pub fn find(
        search: &mut Search,
        certifier: &Certifier<'a>,
        first: Side,
        tolerance: f64,
    ) -> Result<Start<'a>, Stop> {
        let mut bracket = Self {
            program: certifier.program,
            best: BySide::default(),
            failures: BySide::default(),
            is_unbounded: false,
            interiors: BySide::default(),
            ascents: BySide::default(),
        };
        let decide = |search: &mut Search, side: Side, share: f64| {
            search.attempt(share, |search| {
                solve(search, certifier.program, side, None, Aim::MaximumRank)
            })
        };
        let probe = |side: Side| move |search: &mut Search| decide(search, side, PROBING_SHARE);
        let has_point = |answer: &_| matches!(answer, Ok(Ok(Answer { point: Some(_), .. })));
        let probed = search.beside(probe(first), probe(first.other()), has_point);
        let mut probed = [probed.0].into_iter().chain(probed.1);
        let mut open = vec![first, first.other()];
        for is_probe in [true, false] {
            for &side in &open {
                let share = if open.last() == Some(&side) { LAST_SHARE } else { EARLIER_SHARE };
                let share = if is_probe { PROBING_SHARE } else { share };
                let answer = probed.next().unwrap_or_else(|| decide(search, side, share))?;
                if let Some(mut proof) = bracket.take(answer, certifier, side)? {
                    let remark = "side, whose value may be unbounded";
                    proof.notes.extend(
                        (side != first).then(|| format!("this is not about the {first} {remark}")),
                    );
                    return Ok(Start::Refuted(Box::new(proof)));
                }
            }
            let is_late = |side: Side| {
                matches!(bracket.interiors[side], Interior::OutOfReach(Undecided::OutOfTime))
                    || bracket.failures[side] == Some(Undecided::OutOfTime)
            };
            open.retain(|&side| is_probe && is_late(side));
            let share = if open.is_empty() { 1.0 } else { MEANWHILE_SHARE };
            search.attempt(share, |search| bracket.tighten(search, tolerance))??;
            if open.is_empty() {
                break;
            }
        }
        let failure = bracket.failures.iter().flatten().next().cloned();
        match failure {
            Some(reason) if bracket.best.iter().all(Option::is_none) => Err(reason.into()),
            _ => Ok(Start::Points(Box::new(bracket))),
        }
    }

    /// Takes a side's first point. Returns the proof that there is none, if that ends the work.
    fn take(
        &mut self,
        answer: Result<Answer, Undecided>,
        certifier: &Certifier,
        side: Side,
    ) -> Result<Option<Proof>, Stop> {
        self.failures[side] = answer.as_ref().err().cloned();
        let Ok(mut answer) = answer else { return Ok(None) };
        match answer.point.take() {
            Some(point) => {
                self.interiors[side] = match (answer.steps, answer.unproved) {
                    (Some(steps), _) if steps.is_empty() => Interior::Present,
                    (Some(steps), _) => Interior::After(steps),
                    (None, reason) => reason.map(Interior::OutOfReach).unwrap_or_default(),
                };
                self.offer(point);
                // An optimisation of the other side alone could now serve both.
                self.ascents = BySide::default();
            }
            None if side == Side::Lmi && matches!(certifier.subject, Subject::Sos(_)) => {
                self.is_unbounded = true;
            }
            None => return Ok(Some(answer.certify(certifier, side)?)),
        }
        Ok(None)
    }

    /// Optimises over each side, unless one run serves both.
    pub fn tighten(&mut self, search: &mut Search, tolerance: f64) -> Result<(), Stop> {
        let first = self.first_side();
        let is_alone = self.best[first.other()].is_none()
            || self.interiors.iter().any(|interior| matches!(interior, Interior::Present));
        let share = if is_alone { 1.0 } else { ASCENT_SHARE };
        for (side, share, is_repeat) in
            [(first, share, false), (first.other(), 1.0, false), (first, 1.0, true)]
        {
            if self.best[side].is_none()
                || self.is_within(tolerance)
                || (is_repeat && self.failures[side] != Some(Undecided::OutOfTime))
            {
                continue;
            }
            self.failures[side] = match search.budget.check() {
                Ok(()) => search.attempt(share, |s| self.improve(s, side, tolerance))?.err(),
                Err(late) => Some(late.into()),
            };
            if is_alone && self.failures[side] == Some(Undecided::OutOfTime) {
                break;
            }
        }
        Ok(())
    }

    /// The side to optimise first: one whose reduction is all that the other needs, if there is one.
    fn first_side(&self) -> Side {
        let rank = |side: Side| match self.interiors[side] {
            Interior::After(_) => 0,
            Interior::Present => 1,
            Interior::OutOfReach(_) => 2,
            Interior::Unknown => 3,
        };
        if rank(Side::Lmi) < rank(Side::Matrix) { Side::Lmi } else { Side::Matrix }
    }

    /// The optimisation from which to seek the exact optimum.
    pub fn ascent(&mut self, search: &mut Search) -> Result<&mut Ascent, Stop> {
        let side = self.first_side();
        let ascent = self.resume(search, side)?;
        Ok(self.ascents[side].insert(ascent))
    }

    /// Takes a side's optimisation out of its place, or starts one.
    fn resume(&mut self, search: &mut Search, side: Side) -> Result<Ascent, Stop> {
        if let Some(ascent) = self.ascents[side].take() {
            return Ok(ascent);
        }
        let value = self.best[side].as_ref().map(|best| best.1.approximate(16)).unwrap_or_default();
        let problem = Reduced::new(search, self.program, side, &value, &self.interiors)?;
        Ok(Ascent::new(problem.ok_or(Undecided::NoConvergence)?)?)
    }

    /// Takes ever better points from one side's optimisation, until they are good enough.
    fn improve(&mut self, search: &mut Search, side: Side, tolerance: f64) -> Result<(), Stop> {
        let mut ascent = self.resume(search, side)?;
        let serves_both = ascent.problem.serves_both_sides();
        // A run that serves one side alone leaves most of the tolerance to the other.
        let allowed = tolerance / if serves_both { 1.5 } else { 8.0 };
        let outcome = ascent.approach(search, self.program, allowed, |points, arrived| {
            points.into_iter().for_each(|point| self.offer(point));
            (arrived && !serves_both) || self.is_within(tolerance)
        });
        self.ascents[side] = Some(ascent);
        Ok(outcome?)
    }

    /// The points alone, without the memory of the optimisations.
    pub fn settled(self) -> Self {
        Self { ascents: BySide::default(), ..self }
    }

    /// Keeps the point if it is better than its side's present one.
    pub fn offer(&mut self, point: Point) {
        let (side, Some(value)) = (point.side(), self.program.value(&point)) else { return };
        let gain = self.best[side].as_ref().map(|best| (&value - &best.1).sign());
        if gain.is_none_or(|gain| gain.is_gt() == (side == Side::Matrix)) {
            self.best[side] = Some((point, value));
        }
    }

    /// The distance between the bounds, in the sense of the tolerance.
    pub fn width(&self) -> Option<f64> {
        let (lower, upper) = (&self.best.matrix.as_ref()?.1, &self.best.lmi.as_ref()?.1);
        let size = [lower, upper].map(|value| self.program.reported(value).to_f64().abs());
        Some((upper - lower).to_f64() / size[0].min(size[1]).max(1.0))
    }

    fn is_within(&self, tolerance: f64) -> bool {
        self.width().is_some_and(|width| width <= USABLE_TOLERANCE * tolerance)
    }
}
