//! Facial reduction, one exact step at a time.

use super::expose::Found;
use super::finsler::{Weight, definite_weight};
use super::reduction::Reduction;
use super::stop::{Exit, Stop};
use super::{Descent, Element, Pencil};
use crate::budget::Budget;
use crate::exact::{Field, Number, Subspace};
use crate::numeric::Half;
use crate::threads;
use crate::undecided::Undecided;
use std::sync::Arc;

/// With a point in hand, the proof that its rank is maximal is worth only this many bits.
const BITS_FOR_RANK: u64 = 1_900;

/// The bits of the central path are far dearer than those of Gauss-Newton, so it gets only one in so many.
pub const BITS_PER_PATH_BIT: u64 = 4;

/// What a descent has to find, if there is a point at all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// A point of maximum rank, and the steps that show it.
    MaximumRank,
    /// Any point.
    AnyPoint,
}

/// How a descent ended.
pub enum End {
    /// At this positive definite element of the last pencil, which is a point of maximum rank.
    Interior(Element),
    /// With a step that forces `τ = 0`.
    Contradiction,
    /// Early, with this point of the first pencil; and why, if the aim was higher.
    Point(Element, Option<Undecided>),
}

/// What all the work for one certificate shares.
#[derive(Clone)]
pub struct Search {
    /// The time limit.
    pub budget: Budget,
    /// The digits of a face at which to give up.
    pub most_bits: u64,
    /// The field of all irrational numbers so far.
    pub(super) field: Option<Arc<Field>>,
}

/// Receives a point that turns up during the search for a step.
pub(super) struct Incumbent {
    aim: Aim,
    point: Option<Element>,
}

impl Search {
    /// Runs the work, and starts it again in a larger field whenever it needs one.
    pub fn run<R>(
        budget: &Budget,
        most_bits: u64,
        mut work: impl FnMut(&mut Self) -> Result<R, Stop>,
    ) -> Result<R, Undecided> {
        let mut search = Self { budget: budget.clone(), most_bits, field: None };
        loop {
            match work(&mut search) {
                Ok(result) => return Ok(result),
                Err(Stop::LargerField(field)) => search.field = Some(field),
                Err(Stop::Undecided(reason)) => return Err(reason),
            }
        }
    }

    /// Does some work that recognises no face from more than these bits.
    pub fn within<R>(&mut self, bits: u64, work: impl FnOnce(&mut Self) -> R) -> R {
        let most_bits = self.most_bits;
        self.most_bits = most_bits.min(bits);
        let outcome = work(self);
        self.most_bits = most_bits;
        outcome
    }

    /// Does two pieces of work side by side. The second's result is kept only if `calls_for_second`
    /// holds of the first's, and the search still has no field: only then would running the two in
    /// turn have given the same.
    pub fn beside<A: Send, B: Send>(
        &mut self,
        first: impl FnOnce(&mut Self) -> A + Send,
        second: impl FnOnce(&mut Self) -> B + Send,
        calls_for_second: impl FnOnce(&A) -> bool + Send,
    ) -> (A, Option<B>) {
        if self.field.is_some() {
            return (first(self), None);
        }
        let (budget, recall) = self.budget.recallable();
        let (mut other, own) = (Self { budget, ..self.clone() }, &mut *self);
        let lead = move || {
            let result = first(own);
            let is_wanted = own.field.is_none() && calls_for_second(&result);
            if !is_wanted {
                recall();
            }
            (result, is_wanted)
        };
        let ((first, is_wanted), second) = threads::join(true, lead, || second(&mut other));
        if is_wanted {
            self.field = other.field;
        }
        (first, is_wanted.then_some(second))
    }

    /// The field of all irrational numbers so far.
    pub fn field(&self) -> Option<&Arc<Field>> {
        self.field.as_ref()
    }

    /// Takes a number's field for that of the search, unless it has one, which must hold the number.
    pub fn adopt(&mut self, number: &Number) {
        self.field = self.field.take().or_else(|| number.field().cloned());
    }

    /// The precision at which to give up on the central path.
    pub fn most_path_bits(&self) -> u64 {
        self.most_bits / BITS_PER_PATH_BIT
    }

    /// Reduces until the half has an interior point, or no point with `τ > 0`.
    pub fn descend(&mut self, descent: &mut Descent, half: Half, aim: Aim) -> Result<End, Stop> {
        // The first point found, with the field that it is written in.
        let mut kept: Option<(Element, Option<Arc<Field>>)> = None;
        let most_bits = self.most_bits;
        let end = loop {
            let (mut incumbent, field) = (Incumbent { aim, point: None }, self.field.clone());
            let open = kept.is_none().then_some(&mut incumbent);
            let found = self.step_or_interior(&descent.pencil, half.other(), open);
            let lifted = |point: Element| {
                let own = point.entries().into_iter().find_map(Number::field).cloned();
                let point = descent.lift(point, &self.budget.extended());
                point.map(|point| (point, own.or(field.clone())))
            };
            kept = kept.or(incumbent.point.map(lifted).transpose()?);
            match found {
                Ok(Found::Interior(point)) => break Ok(End::Interior(point)),
                Ok(Found::Boundary(step, kernel)) => match descent.take(step, kernel, &self.budget)
                {
                    Ok(true) => {}
                    Ok(false) => break Ok(End::Contradiction),
                    Err(late) => break Err(late.into()),
                },
                Err(Exit::Satisfied(found)) => {
                    let point;
                    (point, self.field) = lifted(found)?;
                    break Ok(End::Point(point, None));
                }
                Err(Exit::Stop(stop)) => break Err(stop),
            }
        };
        self.most_bits = most_bits;
        match (end, kept) {
            (Err(Stop::Undecided(reason)), Some((point, field))) => {
                self.field = field;
                Ok(End::Point(point, Some(reason)))
            }
            (end, _) => end,
        }
    }

    /// The same as [`Self::step_or_interior`], with no eye for points along the way.
    pub(super) fn step(&mut self, pencil: &Pencil, wanted: Half) -> Result<Found, Stop> {
        self.step_or_interior(pencil, wanted, None).map_err(|exit| match exit {
            Exit::Stop(stop) => stop,
            Exit::Satisfied(_) => Undecided::Fault("a point was found that nobody sought").into(),
        })
    }

    /// A nonzero PSD element of the wanted half, or an interior one of the other.
    ///
    /// The wanted half may be the more degenerate one, with a limit that is slow to show its range.
    /// Then a singular element of the other half comes first, and serves as a reducing step for the
    /// wanted half's own problem.
    fn step_or_interior(
        &mut self,
        pencil: &Pencil,
        wanted: Half,
        mut incumbent: Option<&mut Incumbent>,
    ) -> Result<Found, Exit> {
        let (other, kernel) = match self.expose(pencil, wanted, incumbent.as_deref_mut())? {
            Found::Interior(element) if element.half() == wanted => {
                return Ok(Found::Boundary(element, None));
            }
            Found::Boundary(element, kernel) if element.half() != wanted => (element, kernel),
            found => return Ok(found),
        };
        if let Some(incumbent) = incumbent.filter(|_| !pencil.tau(&other).is_zero()) {
            self.keep(other.clone(), incumbent)?;
        }
        let (reduction, reduced) = Reduction::by(pencil, &other, kernel, &self.budget)?;
        Ok(match self.step_or_interior(&reduced, wanted, None)? {
            Found::Boundary(step, _) => {
                Found::Boundary(reduction.lift(pencil, &step, &self.budget)?, None)
            }
            Found::Interior(inner) => {
                let lifted = reduction.lift(pencil, &inner, &self.budget)?;
                let [own, step] = [&lifted, &other].map(|element| pencil.matrix(element));
                let weight = definite_weight(&own, &step, pencil.size, Weight::Tight, &self.budget);
                Found::Interior(lifted.plus(&weight?, &other).primitive())
            }
        })
    }

    /// Takes a point. That ends the search if any point will do, and otherwise limits the bits that
    /// are spent on proving the maximum rank.
    pub(super) fn keep(&mut self, point: Element, incumbent: &mut Incumbent) -> Result<(), Exit> {
        if incumbent.aim == Aim::AnyPoint {
            return Err(Exit::Satisfied(point));
        }
        incumbent.point = Some(point);
        self.most_bits = self.most_bits.min(BITS_FOR_RANK);
        Ok(())
    }

    /// A point whose range lies in a subspace that is only guessed. Failure proves nothing.
    pub(super) fn point_within(
        &self,
        pencil: &Pencil,
        half: Half,
        range: &Subspace,
    ) -> Result<Option<Element>, Stop> {
        let (reduction, reduced) = Reduction::onto(pencil, half, range, &self.budget)?;
        let mut descent = Descent::new(reduced, &[], &self.budget)?;
        let mut search = Self { most_bits: self.most_bits.min(BITS_FOR_RANK), ..self.clone() };
        let point = match search.descend(&mut descent, half, Aim::AnyPoint) {
            Ok(End::Interior(point)) => descent.lift(point, &self.budget)?,
            Ok(End::Point(point, _)) => point,
            _ => return Ok(self.budget.check().map(|()| None)?),
        };
        Ok(Some(reduction.lift(pencil, &point, &self.budget)?))
    }
}

impl Incumbent {
    /// Whether there is no point yet.
    pub(super) fn is_empty(&self) -> bool {
        self.point.is_none()
    }
}
