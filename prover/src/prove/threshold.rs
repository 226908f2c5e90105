//! One inequality for the optimal value, at a number that the user names. It may be sharp.

use super::bounds::Wanted;
use super::bracket::{beats, places};
use super::driver::Driver;
use super::effort::SEARCH_BITS;
use super::feasibility::solve;
use super::record::Draft;
use super::regular::Regular;
use super::task::DEFAULT_TOLERANCE;
use super::transform::{Standing, Transform};
use crate::note::{Matter, Note, Threshold};
use crate::program::{Point, Program};
use crate::witness::{Bound, Fact, Reason};
use sdpcert_engine::face::{Aim, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;
use std::sync::Arc;

impl Driver<'_> {
    /// Proves that the optimal value obeys each threshold; or else bounds that show that it does not.
    pub fn thresholds(&mut self) -> Result<(), Stop> {
        let (values, mut proved) = (self.instance.further.iter(), Vec::new());
        for (value, (_, is_lower)) in values.zip(self.task.thresholds()) {
            let threshold = Threshold { value: value.clone(), is_lower };
            let bound = if proved.is_empty() {
                Some(self.reach(&threshold)?)
            } else {
                self.settle(Matter::Threshold, |driver| driver.reach(&threshold))?
            };
            match bound {
                Some(Some(bound)) => proved.push(Fact::Bound(bound)),
                Some(None) => return self.refute(threshold),
                None => return Ok(()),
            }
            self.report().verdict = Some(Draft::new(ProgramClaim::Bounds, proved.clone()));
        }
        Ok(())
    }

    /// The side whose points could reach a threshold.
    fn side_for(&self, threshold: &Threshold) -> Side {
        let maximising = self.instance.program.maximising();
        if threshold.is_lower { maximising } else { maximising.other() }
    }

    /// A point of a program whose value is at least as good as a threshold.
    fn point_at(
        &mut self,
        threshold: &Threshold,
        program: &Program,
        side: Side,
        aim: Aim,
    ) -> Result<Option<Point>, Stop> {
        let bound = program.unreported(&threshold.value);
        Ok(solve(self.search, program, side, Some(&bound), aim)?.point)
    }

    /// The threshold as a bound. A point is the simplest proof, and needs no reduction of the side.
    /// Across a duality gap, or at a value that is not attained, only the regular program has one.
    fn reach(&mut self, threshold: &Threshold) -> Result<Option<Bound>, Stop> {
        let (instance, side) = (self.instance, self.side_for(threshold));
        let (aim, value) = (instance.aim(side), threshold.value.clone());
        let budget = self.search.budget.extended();
        let is_on_boundary = match self.point_at(threshold, &instance.program, side, aim)? {
            Some(solution) if instance.admits(&solution, &budget)? => {
                return Ok(Some(Bound { value, solution, reason: Reason::Attains }));
            }
            point => point.is_some(),
        };
        if !self.task.takes_any_lemma {
            return Ok(None);
        }
        let regular = self.attempt(|driver| driver.regular(driver.side, SEARCH_BITS))?;
        let is_other_program = |regular: &Arc<Regular>| {
            !Arc::ptr_eq(regular.chain.program(), &instance.program) || is_on_boundary
        };
        let Some(regular) = regular.ok().flatten().filter(is_other_program) else {
            return Ok(None);
        };
        let Some(point) = self.point_at(threshold, regular.chain.program(), side, aim)? else {
            return Ok(None);
        };
        Ok(Some(Bound { value, ..regular.bound(point, Standing::Feasible, instance, &budget)? }))
    }

    /// Finds bounds that leave out a threshold which nothing reaches, if any do.
    fn refute(&mut self, threshold: Threshold) -> Result<(), Stop> {
        let (side, maximising) = (self.side_for(&threshold), self.instance.program.maximising());
        let is_refuted_by = |bound: &Bound| beats(bound, &threshold.value, maximising);
        let is_refuted = |driver: &Self| {
            driver.record.ends(driver.task).0[side.other()].is_some_and(is_refuted_by)
        };
        let mut outcome = self.enclose(DEFAULT_TOLERANCE, Wanted::Points);
        if self.has_no_value() && self.record.unbounded.is_none() {
            self.record.verdict.take_if(|verdict| verdict.claim != ProgramClaim::Infeasible);
            return outcome;
        }
        if outcome.is_ok() && !is_refuted(self) {
            outcome = self.attempt(|driver| driver.exceed(&threshold, side.other())).map(drop);
        }
        // Whatever has stopped the work, the bracket may be enough already.
        let (record, mut places) = (&self.record, places(DEFAULT_TOLERANCE));
        let mut ends = record.ends(self.task);
        if !is_refuted(self) && self.task.takes_any_lemma {
            ends = record.bracket.tightest();
        }
        let note = match ends.0[side.other()].filter(|end| is_refuted_by(end)) {
            Some(end) => {
                while !is_refuted_by(&record.bracket.rounded(end, places)) {
                    places += 1 + places / 4;
                }
                Note::Refuted { threshold, is_unbounded: record.unbounded.is_some() }
            }
            None if outcome.is_err() => Note::Open(Matter::Threshold, Undecided::OutOfTime),
            None => Note::Unreached(side, threshold),
        };
        if let Some(draft) = record.decimals(self.task, ends, places) {
            self.record.notes.clear();
            self.report().verdict = Some(Draft { notes: vec![note], ..draft });
        }
        outcome
    }

    /// Offers a bound from this side that lies strictly beyond a threshold, however near the optimal
    /// value is to that. A point of maximum rank has a positive margin if any point has.
    fn exceed(&mut self, threshold: &Threshold, side: Side) -> Result<(), Stop> {
        let (instance, budget) = (self.instance, self.search.budget.extended());
        let regular = self.regular[self.side].clone().filter(|_| self.task.takes_any_lemma);
        let program = regular.as_ref().map_or(&instance.program, |regular| regular.chain.program());
        let Some(solution) = self.point_at(threshold, program, side, Aim::MaximumRank)? else {
            return Ok(());
        };
        let bound = match &regular {
            Some(regular) => regular.bound(solution, Standing::Feasible, instance, &budget)?,
            None if instance.admits(&solution, &budget)? => Bound {
                value: program.reported_value(&solution)?,
                solution,
                reason: Reason::Attains,
            },
            None => return Ok(()),
        };
        self.offer(bound);
        Ok(())
    }
}
