//! The exact optimal value, and whether it is attained.

use super::bounds::Wanted;
use super::bracket::Ends;
use super::driver::Driver;
use super::effort::SEARCH_BITS;
use super::feasibility::{Answer, solve};
use super::record::Draft;
use super::regular::Regular;
use super::task::{DEFAULT_TOLERANCE, FALLBACK_TOLERANCE};
use super::transform::{Chain, Standing, Transform};
use crate::note::{Matter, Note};
use crate::options::Goal;
use crate::program::{BySide, Point};
use crate::witness::{Bound, Fact, Reason};
use sdpcert_engine::face::{Element, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use std::sync::Arc;

impl Driver<'_> {
    /// Finds the optimum; or else bounds, with the reason; or that there is no value.
    ///
    /// Bounds come first, so that there is an answer at any time limit. The exact search takes up the
    /// same optimisation.
    pub fn optimum(&mut self) -> Result<(), Stop> {
        self.enclose(DEFAULT_TOLERANCE, Wanted::Any)?;
        if self.has_no_value() {
            return Ok(());
        }
        let Some(regular) = self.any_regular()? else { return Ok(()) };
        self.exact(&regular)?;
        if self.record.verdict.is_some() {
            return Ok(());
        }
        let wanted = if self.task.classifies() { Wanted::Any } else { Wanted::Points };
        self.enclose(FALLBACK_TOLERANCE, wanted)
    }

    /// A complete double reduction. Bounds can meet without one, as the first points may do.
    fn any_regular(&mut self) -> Result<Option<Arc<Regular>>, Stop> {
        let (side, is_complete) = (self.side, |regular: &Arc<Regular>| regular.dual.is_some());
        let known = [side, side.other()].map(|side| self.regular[side].clone());
        let known = known.into_iter().flatten().find(is_complete);
        if known.is_some() || !self.record.bracket.tightest().are_within(DEFAULT_TOLERANCE) {
            return Ok(known);
        }
        self.settle(Matter::Value(side), |driver| {
            let regular = driver.regular(side, SEARCH_BITS)?.filter(is_complete);
            let failure = driver.record.failures[side.other()].clone();
            Ok(regular.ok_or(failure.unwrap_or(Undecided::NoConvergence))?)
        })
    }

    /// Leads the optimum of a regular program back, and seeks optimal points where that gives none.
    fn exact(&mut self, regular: &Regular) -> Result<(), Stop> {
        let (side, other) = (regular.side(), regular.side().other());
        let found = self.settle(Matter::Value(self.side), |driver| driver.optimal_ends(regular))?;
        let Some(mut ends) = found else { return Ok(()) };
        self.conclude(regular, &ends);
        if !ends[side].is_attained() {
            let (steps, almost) = (&regular.own.steps, &ends[other].solution);
            match self.optimal_point(steps, almost)? {
                Some(Ok(point)) => {
                    (ends[side].solution, ends[side].reason) = (point, Reason::Attains)
                }
                Some(Err(refutation)) => {
                    self.no_optimal_pair();
                    // For ordinary data an optimum ends in the claim `bounds`, which has no room for this.
                    if self.task.classifies() || !self.instance.is_ordinary() {
                        let (steps, refutation) = (steps.clone(), Some(refutation));
                        ends[other].reason = Reason::Excludes { steps, refutation };
                    }
                }
                None => {}
            }
            self.conclude(regular, &ends);
        }
        if ends[side].is_attained() && !ends[other].is_attained() && !self.task.classifies() {
            match self.optimal_point(&[], &ends[side].solution)? {
                Some(Ok(point)) => {
                    (ends[other].solution, ends[other].reason) = (point, Reason::Attains);
                }
                Some(Err(_)) => self.no_optimal_pair(),
                None => {}
            }
            self.conclude(regular, &ends);
        }
        Ok(())
    }

    /// The two bounds that the optimal points of a regular program give. They have the same value.
    fn optimal_ends(&mut self, regular: &Regular) -> Result<BySide<Bound>, Stop> {
        let mut ascent = self.ascent(regular)?;
        let budget = self.search.budget.clone();
        let (first, points) = (ascent.problem.side, ascent.optimum(self.search));
        self.ascents[regular.side()] = Some(ascent);
        let [own, other] = points?.map(|point| {
            regular.bound(point, Standing::Feasible, self.instance, &budget.extended())
        });
        Ok(BySide::starting(first, own?, other?))
    }

    /// A point with the value of an almost point of the other side, or the steps that show that
    /// there is none. Such points are the feasible ones in its kernel.
    fn optimal_point(
        &mut self,
        steps: &[Element],
        almost: &Point,
    ) -> Result<Option<Result<Point, Vec<Element>>>, Stop> {
        let (side, instance) = (almost.side().other(), self.instance);
        self.settle(Matter::Attainment(side), |Self { search, .. }| {
            let mut face = Chain::new(&instance.program);
            face.confine(side, steps, Some(almost), &search.budget)?;
            let Answer { steps, point } =
                solve(search, face.program(), side, None, instance.aim(side))?;
            Ok(match point.map(|point| Point { element: face.lift(point.element), ..point }) {
                Some(point) if instance.admits(&point, &search.budget.extended())? => Ok(point),
                _ => Err(face.lift_steps(steps?)),
            })
        })
    }

    /// Says why an optimum does not end in the claim `optimal`, unless the claim itself will.
    fn no_optimal_pair(&mut self) {
        if !self.task.classifies() && self.instance.is_ordinary() {
            self.record.notes.retain(|note| *note != Note::Gap);
            self.record.notes.push(Note::NoOptimalPair);
        }
    }

    /// Makes two ends with the same value the verdict, if the caller can take them.
    fn conclude(&mut self, regular: &Regular, ends: &BySide<Bound>) {
        let (side, is_pair) = (self.side, ends.iter().all(Bound::is_attained));
        let borrowed = Ends(BySide::from_fn(|side| Some(&ends[side])));
        let verdict = match self.task.options.goal {
            Goal::Classify { both_sides } => {
                Draft::classified(side, borrowed, both_sides && side == self.task.options.side)
            }
            _ if is_pair => {
                Draft::new(ProgramClaim::Optimal, ends.iter().cloned().map(Fact::Bound))
            }
            _ if !self.task.takes_any_lemma || regular.side() != side => return,
            _ if self.instance.is_ordinary() => {
                Draft { claim: ProgramClaim::Bounds, ..Draft::classified(side, borrowed, false) }
            }
            _ => Draft::classified(side, borrowed, false),
        };
        self.report().verdict = Some(verdict);
    }
}
