//! The state that the stages of a search share, and the first of them: the reductions.
//!
//! No stage has a share of the time. Each is bounded by the precision that it may use, and the time
//! limit only ends the sequence, so a longer limit proves all that a shorter one does.

use super::ascent::Ascent;
use super::feasibility::{Answer, reduce};
use super::record::{Draft, Record};
use super::regular::{Minimal, Regular};
use super::task::Task;
use super::transform::Transform;
use crate::note::{Matter, Note};
use crate::options::Goal;
use crate::program::{BySide, Instance, Point};
use crate::witness::{Bound, Fact, Reason};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::face::{Element, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Works on the question about one side, in one field.
pub struct Driver<'a> {
    pub task: &'a Task<'a>,
    pub search: &'a mut Search,
    pub instance: &'a Instance,
    /// The side that is asked about.
    pub side: Side,
    pub record: &'a mut Record,
    /// The earlier time limit that holds once there is an answer to write.
    pub reserved: &'a Budget,
    /// The facial reduction of each side.
    pub faces: BySide<Option<Face>>,
    /// The double reduction that starts with each side.
    pub regular: BySide<Option<Arc<Regular>>>,
    /// The optimisation of each of those.
    pub ascents: BySide<Option<Ascent>>,
}

/// What facial reduction has found of a side.
pub enum Face {
    /// Its minimal face.
    Minimal(Minimal),
    /// These steps refute it. If they do so only by cutting into a strict block, there is a point too.
    Empty(Vec<Element>, Option<Point>),
    /// It gave up for this reason, with so many bits to recognise a face from.
    Open(Undecided, u64),
}

impl Driver<'_> {
    /// The record, to add something that is proved.
    pub fn report(&mut self) -> &mut Record {
        self.search.budget = self.reserved.clone();
        self.task.options.has_answer.store(true, Ordering::Relaxed);
        self.record
    }

    /// Records a bound, and shows it if the question is about the optimal value.
    pub fn offer(&mut self, bound: Bound) {
        self.report().bracket.offer(bound);
        if self.task.goal() != Some(Goal::Feasibility) {
            self.record.bracket.announce(&self.search.budget);
        }
    }

    /// Does work whose failure ends the search only if the time has run out.
    pub fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Result<T, Undecided>, Stop> {
        match work(self) {
            Err(Stop::Undecided(why)) if why != Undecided::OutOfTime => Ok(Err(why)),
            outcome => outcome.map(Ok),
        }
    }

    /// The same, with a note if the matter stays open.
    pub fn settle<T>(
        &mut self,
        matter: Matter,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outcome = self.attempt(work);
        if let Ok(Err(why)) | Err(Stop::Undecided(why)) = &outcome {
            self.record.notes.push(Note::Open(matter, why.clone()));
        }
        Ok(outcome?.ok())
    }

    /// Whether there is no value to bound, or none that the caller could be told of.
    pub fn has_no_value(&self) -> bool {
        let is_dual_needed = !self.task.takes_any_lemma && self.task.sos.is_none();
        matches!(self.faces[self.side], Some(Face::Empty(..)))
            || self.record.unbounded.is_some()
            || (is_dual_needed && self.record.dual_refutation.is_some())
    }

    /// Reduces both sides at once, where that gives the same as reducing them in turn.
    pub fn reduce_both(&mut self, bits: u64) -> Result<(), Stop> {
        let (side, program) = (self.side, &*self.instance.program);
        if self.faces.iter().any(Option::is_some) {
            return Ok(());
        }
        let work = |side: Side| {
            move |search: &mut Search| search.within(bits, |search| reduce(search, program, side))
        };
        let has_point = |answer: &_| matches!(answer, Ok(Answer { point: Some(_), .. }));
        let (own, other) = self.search.beside(work(side), work(side.other()), has_point);
        let own = self.learn(side, own, bits);
        other.map_or(Ok(()), |other| self.learn(side.other(), other, bits)).and(own)
    }

    /// A side's minimal face, if it is feasible. No face is recognised from more than these bits.
    pub fn minimal(&mut self, side: Side, bits: u64) -> Result<Option<Minimal>, Stop> {
        match &self.faces[side] {
            Some(Face::Minimal(minimal)) => return Ok(Some(minimal.clone())),
            Some(Face::Empty(..)) => return Ok(None),
            Some(Face::Open(why, tried)) if *tried >= bits => return Err(why.clone().into()),
            _ => {}
        }
        let program = &self.instance.program;
        let answer = self.search.within(bits, |search| reduce(search, program, side));
        self.learn(side, answer, bits)?;
        self.minimal(side, bits)
    }

    /// Records what a side's facial reduction has come to.
    fn learn(&mut self, side: Side, answer: Result<Answer, Stop>, bits: u64) -> Result<(), Stop> {
        let Answer { steps, point } = match answer {
            Err(Stop::Undecided(why)) => Answer { steps: Err(why), point: None },
            answer => answer?,
        };
        let mut is_admitted = false;
        if let Some(point) = &point {
            is_admitted = self.instance.admits(point, &self.search.budget.extended())?;
            let value = self.instance.program.reported_value(point)?;
            let bound = Bound { value, solution: point.clone(), reason: Reason::Attains };
            if is_admitted {
                self.offer(bound);
            } else if side != self.side {
                self.offer(bound.excluding());
            }
        }
        match (steps, point) {
            (Err(Undecided::OutOfTime), _) => return Err(Undecided::OutOfTime.into()),
            (Err(why), _) => self.faces[side] = Some(Face::Open(why, bits)),
            // The other side's strict inequalities have no bearing on this side's value.
            (Ok(steps), Some(point)) if is_admitted || side != self.side => {
                self.faces[side] = Some(Face::Minimal(Minimal { steps, point }));
            }
            (Ok(steps), boundary) => self.refuted(side, steps, boundary),
        }
        Ok(())
    }

    /// Records that a side is infeasible.
    fn refuted(&mut self, side: Side, steps: Vec<Element>, boundary: Option<Point>) {
        self.faces[side] = Some(Face::Empty(steps.clone(), boundary));
        if side == self.side {
            let fact = Fact::Infeasible { side, steps };
            self.report().verdict = Some(Draft::new(ProgramClaim::Infeasible, [fact]));
        } else {
            self.report().dual_refutation.get_or_insert(steps);
        }
    }

    /// The double reduction that starts with a side, unless that side is infeasible or unbounded.
    /// If only its second half fails, it is returned without that, and the failure is recorded.
    pub fn regular(&mut self, side: Side, bits: u64) -> Result<Option<Arc<Regular>>, Stop> {
        if let Some(regular) = self.regular[side].as_ref().filter(|known| known.dual.is_some()) {
            return Ok(Some(Arc::clone(regular)));
        }
        let Some(own) = self.minimal(side, bits)? else { return Ok(None) };
        let mut regular = Regular::new(self.instance, own, &self.search.budget)?;
        let other = side.other();
        match self.attempt(|driver| driver.reduce_dual(&mut regular, bits))? {
            Ok(None) => (self.ascents[side], self.record.failures[other]) = (None, None),
            Ok(Some(directions)) => {
                if side == self.side {
                    let (point, directions) = (regular.own.point, directions.clone());
                    self.report().unbounded = Some(Fact::Unbounded { point, directions });
                }
                self.refuted(other, directions, None);
                return Ok(None);
            }
            Err(why) => self.record.failures[other] = Some(why),
        }
        Ok(Some(Arc::clone(self.regular[side].insert(Arc::new(regular)))))
    }

    /// Makes the second reduction, or else returns the steps that refute the other side on the face.
    fn reduce_dual(
        &mut self,
        regular: &mut Regular,
        bits: u64,
    ) -> Result<Option<Vec<Element>>, Stop> {
        let (other, is_whole) = (regular.side().other(), regular.own.steps.is_empty());
        if is_whole {
            self.minimal(other, bits)?;
        }
        let dual = match &self.faces[other] {
            // A side that has an interior keeps it when the other is confined.
            Some(Face::Minimal(known)) if known.steps.is_empty() => {
                regular.dual = Some(known.clone());
                return Ok(None);
            }
            Some(Face::Minimal(known)) if is_whole => known.clone(),
            Some(Face::Empty(steps, _)) if is_whole => return Ok(Some(steps.clone())),
            _ => {
                let program = regular.chain.program();
                let reduce = |search: &mut Search| reduce(search, program, other);
                let Answer { steps, point } = self.search.within(bits, reduce)?;
                let Some(point) = point else { return Ok(Some(regular.chain.lift_steps(steps?))) };
                Minimal { steps: steps?, point }
            }
        };
        regular.complete(dual, &self.search.budget)?;
        Ok(None)
    }
}
