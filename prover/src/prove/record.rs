//! The best answer so far, to which every stage reports.

use super::bracket::{Bracket, Ends, places};
use super::symmetry::Symmetry;
use super::task::Task;
use super::transform::Transform;
use crate::note::{Matter, Note};
use crate::options::Goal;
use crate::program::{BySide, Instance};
use crate::witness::{Bound, Fact, Structure};
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;
use std::sync::Arc;

/// An answer whose facts have not been written yet.
#[derive(Clone)]
pub struct Draft {
    pub claim: ProgramClaim,
    pub facts: Vec<Fact>,
    pub notes: Vec<Note>,
}

/// All that is proved about one side. It has an answer at any moment after the first point or refutation.
pub struct Record {
    /// The side.
    pub side: Side,
    /// The data, in the field of the facts.
    pub instance: Instance,
    /// The reduction that led to those from the user's data, if there was one.
    pub symmetry: Option<Arc<Symmetry>>,
    /// An answer that says more than the bracket does.
    pub verdict: Option<Draft>,
    /// The bounds on the side's optimal value.
    pub bracket: Bracket,
    /// Steps that refute the other side.
    pub dual_refutation: Option<Vec<Element>>,
    /// That the side is unbounded.
    pub unbounded: Option<Fact>,
    /// Why a side has no point, or may have a weak one.
    pub failures: BySide<Option<Undecided>>,
    /// What to say beside any answer.
    pub notes: Vec<Note>,
    /// Why the search ended early.
    pub interruption: Option<Undecided>,
    /// How the points of the bracket are given, if not in full.
    pub structure: Option<Structure>,
}

impl Draft {
    /// With no notes.
    pub fn new(claim: ProgramClaim, facts: impl IntoIterator<Item = Fact>) -> Self {
        Self { claim, facts: facts.into_iter().collect(), notes: Vec::new() }
    }

    /// What these ends say of a side in a classification. With `both`, two feasible points say the
    /// same of the other side.
    pub fn classified(side: Side, Ends(ends): Ends, both: bool) -> Self {
        let is_mutual = ends.iter().all(|end| end.is_some_and(Bound::is_attained));
        let about = |side: Side| {
            let excluded = ends[side.other()].cloned().map(Bound::excluding);
            ends[side].cloned().into_iter().chain(excluded).map(Fact::Bound)
        };
        let sides = [side].into_iter().chain((both && is_mutual).then(|| side.other()));
        Self::new(ProgramClaim::Classified, sides.flat_map(about))
    }
}

impl Record {
    /// With nothing proved.
    pub fn new(side: Side, instance: Instance) -> Self {
        Self {
            side,
            bracket: Bracket::new(instance.program.maximising()),
            instance,
            symmetry: None,
            verdict: None,
            dual_refutation: None,
            unbounded: None,
            failures: BySide::default(),
            notes: Vec::new(),
            interruption: None,
            structure: None,
        }
    }

    /// Some of its facts as those of the user's data, and those data.
    pub fn restored(&self, facts: Vec<Fact>) -> (Vec<Fact>, &Instance) {
        let Some(symmetry) = &self.symmetry else { return (facts, &self.instance) };
        let lifted = |fact: Fact| fact.lifted(|element| symmetry.lift(element));
        (facts.into_iter().map(lifted).collect(), &symmetry.whole)
    }

    /// Grows with what is proved, so that searches in different fields can be compared.
    pub fn merit(&self) -> (bool, usize, f64) {
        let ends = self.bracket.tightest();
        let facts = ends.count() + usize::from(self.dual_refutation.is_some());
        (self.verdict.is_some(), facts, -ends.width())
    }

    /// Whether it has more than ends that other bounds could beat.
    pub fn is_decisive(&self) -> bool {
        self.verdict.is_some() || self.dual_refutation.is_some()
    }

    /// Why there is no answer, if there is none.
    pub fn failure(&self) -> Undecided {
        let [own, other] = [self.side, self.side.other()].map(|side| &self.failures[side]);
        let reason = self.interruption.iter().chain(own).chain(other).next();
        reason.cloned().unwrap_or(Undecided::NoConvergence)
    }

    /// The ends to certify: feasible points if they will do, as they bound both sides.
    pub fn ends(&self, task: &Task) -> Ends<'_> {
        let points = self.bracket.of_points();
        if !task.takes_any_lemma || points.are_within(task.tolerances().0) {
            return points;
        }
        self.bracket.tightest()
    }

    /// The answer in place of a verdict: the bracket, or else that the other side is infeasible.
    pub fn fallback(&self, task: &Task) -> Option<Draft> {
        let (side, ends) = (self.side, self.ends(task));
        if let Some(steps) = &self.dual_refutation
            && ends.0[side.other()].is_none()
            && task.sos.is_none()
            && !task.classifies()
        {
            let refuted = Fact::Infeasible { side: side.other(), steps: steps.clone() };
            let note = match self.unbounded {
                Some(_) => Note::Unbounded(side),
                None => Note::DualInfeasible(side),
            };
            return Some(Draft {
                notes: vec![note],
                ..Draft::new(ProgramClaim::Infeasible, [refuted])
            });
        }
        let mut draft = self.decimals(task, ends, places(task.tolerances().0))?;
        if ends.width() > task.tolerances().1 {
            draft.notes = self.shortcomings(ends);
        }
        Some(draft)
    }

    /// These ends as a claim, rounded outwards to so many decimal places.
    pub fn decimals(&self, task: &Task, ends: Ends, places: u64) -> Option<Draft> {
        let rounded = BySide::from_fn(|side| Some(self.bracket.rounded(ends.0[side]?, places)));
        let draft = match task.goal() {
            Some(Goal::Classify { both_sides }) => {
                let both = both_sides && self.side == task.options.side;
                let is_tight = ends.are_within(task.tolerances().1);
                let ends = Ends(BySide::from_fn(|side| rounded[side].as_ref()));
                Draft::classified(self.side, ends, both && is_tight)
            }
            _ => {
                let bounds = [rounded.matrix, rounded.lmi].into_iter().flatten();
                Draft::new(ProgramClaim::Bounds, bounds.map(Fact::Bound))
            }
        };
        (!draft.facts.is_empty()).then_some(draft)
    }

    /// Why these ends miss the tolerance.
    fn shortcomings(&self, ends: Ends) -> Vec<Note> {
        if self.dual_refutation.is_some() && ends.0[self.side.other()].is_none() {
            return vec![Note::NoBestBound];
        }
        let failure = |side: Side| {
            let matter = ends.0[side].map_or(Matter::Feasibility(side), |_| Matter::Bound(side));
            Some(Note::Open(matter, self.failures[side].clone()?))
        };
        let late = self.interruption.clone().map(|why| Note::Open(Matter::Tolerance, why));
        late.into_iter().chain([Side::Matrix, Side::Lmi].into_iter().flat_map(failure)).collect()
    }
}
