//! The least or greatest value of an objective, under logic and over the integers.
//!
//! Around a point, some comparisons keep the hypotheses true: its *cell*. The search of version 2
//! finds the extremum there. That is either a bound everywhere, or beaten at a point of another cell.

use super::exclude::unbounded;
use super::note::Note;
use super::point::{At, Point, counterexample, number, point_of};
use super::record::Record;
use super::sparsity;
use super::stage::{Verdict, decide};
use super::theory::plain_extremum;
use crate::inequality::{self, Effort, simplest};
use crate::program::constants::name;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_format::lower::Lower;
use sdpcert_kernel::proof::{Answer, Derivation, Solution};
use sdpcert_kernel::question::{
    Algebraic, Comparison, Expression, Formula, Relation, Sense, Statement,
};
use sdpcert_kernel::statement::bound;

/// The effort for the proof that a curve leaves every bound behind.
const EFFORT_FOR_CURVES: f64 = 1e7;
/// The least effort for a cell, since a poor extremum there wastes the rest of the turn.
const EFFORT_FOR_CELLS: f64 = 1e7;
/// The values that one turn tries.
const ROUNDS: usize = 24;
/// The search ends when the extremum is enclosed this closely, relatively.
const CLOSE: f64 = 1e-9;

/// The two ends of the search, with doubles in which less is better.
struct Enclosure<'a> {
    record: &'a Record,
    objective: &'a Expression,
    /// 1 for a minimum, and -1 for a maximum.
    sign: f64,
    bound: Option<(f64, (Algebraic, Derivation))>,
    best: Option<(f64, (Algebraic, Solution))>,
}

/// Reports that the objective is unbounded; or else ever better points and bounds.
pub fn extremum(
    objective: &(Sense, Expression),
    record: &Record,
    limit: Effort,
) -> Result<(), Undecided> {
    let (statement, budget) = (&record.statement, limit.budget);
    let Some(most) = sparsity::first(record, limit)? else { return Ok(()) };
    let limit = Effort { most, ..limit };
    if let Some(answer) =
        unbounded(statement, Effort { most: EFFORT_FOR_CURVES.min(limit.most), ..limit })
    {
        return record.report(answer, budget);
    }
    if let Some(best) = &record.plain
        && let Some(objective) = &best.statement.objective
    {
        return inequality::extremum(objective, limit, best, &|| sparsity::later(record, limit));
    }
    let sign = if objective.0 == Sense::Minimise { 1.0 } else { -1.0 };
    let mut ends = Enclosure { record, objective: &objective.1, sign, bound: None, best: None };
    let [left, right] = [(); 2].map(|()| objective.1.clone());
    let goals = vec![Formula::Comparison(Comparison { left, relation: Relation::Less, right })];
    match decide(&Statement { goals, objective: None, ..statement.clone() }, limit) {
        Some(Verdict::Fails(_, point)) => ends.take_point(&point.names, limit)?,
        Some(Verdict::Holds(_)) => {
            ends.attempt(Algebraic::Rational(Default::default()), limit)?;
            record.remark(&Note::Plain(inequality::Note::Vacuous));
        }
        None => {}
    }
    let mut stride = 1.0;
    for effort in limit.turns() {
        for round in 0..ROUNDS {
            let Some((value, (own, point))) = ends.best.clone() else { break };
            let aim = ends.polish(&point.names, effort)?;
            let is_final = aim.is_some();
            let outcome = ends.attempt(
                aim.or(ends.best.as_ref().map(|best| best.1.0.clone())).unwrap_or(own),
                effort,
            )?;
            let gap =
                ends.bound.as_ref().zip(ends.best.as_ref()).map(|(bound, best)| best.0 - bound.0);
            let close =
                record.tolerance.map_or(CLOSE * value.abs(), |gap| gap * value.abs().max(1.0));
            let is_close = gap.is_some_and(|gap| gap <= close);
            if outcome == Some(true) && is_final || is_close && outcome != Some(false) {
                return Ok(());
            }
            // Cells may be many, or the value too hard to prove. Strides and halvings get on regardless.
            if round > 0 || outcome.is_none() {
                let value = ends.best.as_ref().map_or(value, |best| best.0);
                let step = gap.map_or(stride * value.abs().max(1.0), |gap| gap / 2.0);
                stride = (2.0 * stride).min(1e3);
                let aim = simplest(sign * (value - step), step / 4.0)
                    .and_then(|aim| name(&aim, budget).ok());
                if aim.map(|aim| ends.attempt(aim.lower(), effort)).transpose()?.flatten().is_none()
                {
                    break;
                }
            }
        }
    }
    Err(limit.undecided("no point at which the hypotheses hold was found"))
}

impl Enclosure<'_> {
    /// Tries a value as a bound, and takes the proof or the point that beats it. Tells which it was.
    fn attempt(&mut self, value: Algebraic, effort: Effort) -> Result<Option<bool>, Undecided> {
        let claim = bound(&self.record.statement, &value, false, &unlimited()).ok();
        Ok(match claim.and_then(|claim| decide(&claim, effort)) {
            Some(Verdict::Holds(derivation)) => {
                let rounded = self.rounded(&value, effort);
                if self.bound.as_ref().is_none_or(|old| old.0 <= rounded) {
                    self.bound = Some((rounded, (value, derivation)));
                    self.report(effort)?;
                }
                Some(true)
            }
            Some(Verdict::Fails(_, point)) => {
                self.take_point(&point.names, effort).map(|()| false).map(Some)?
            }
            None => None,
        })
    }

    fn rounded(&self, value: &Algebraic, effort: Effort) -> f64 {
        number(value, effort.budget).map_or(f64::NAN, |value| self.sign * value.to_f64())
    }

    /// Reports a point, unless it is worse than the last.
    fn take_point(&mut self, names: &[Algebraic], effort: Effort) -> Result<(), Undecided> {
        let (statement, budget) = (&self.record.statement, effort.budget);
        let reached = |point: Point| {
            let value = At::new(&point, names.len(), budget)?.value(self.objective)?;
            let own = name(&value, budget).ok()?.lower();
            let (_, solution) =
                counterexample(&bound(statement, &own, true, &unlimited()).ok()?, &point, budget)?;
            Some((self.sign * value.to_f64(), (own, solution)))
        };
        let new = point_of(names, budget).and_then(reached);
        let is_better =
            |new: &(f64, _)| self.best.as_ref().is_none_or(|old| new.0 <= old.0 && new.1 != old.1);
        let Some(new) = new.filter(is_better) else { return Ok(()) };
        self.best = Some(new);
        self.report(effort)
    }

    /// Takes the best point in the cell of one, and returns the bound that is proved there.
    fn polish(
        &mut self,
        names: &[Algebraic],
        effort: Effort,
    ) -> Result<Option<Algebraic>, Undecided> {
        let (statement, budget) = (&self.record.statement, effort.budget);
        let at = point_of(names, budget).and_then(|point| At::new(&point, names.len(), budget));
        let Some(cell) = at.and_then(|at| at.cell(statement, names)) else { return Ok(None) };
        let limit = Effort { most: effort.most.max(EFFORT_FOR_CELLS), ..effort };
        let (bound, best) = plain_extremum(cell, limit).unwrap_or_default();
        best.iter().try_for_each(|(_, point)| self.take_point(point, effort))?;
        Ok(bound)
    }

    fn report(&self, effort: Effort) -> Result<(), Undecided> {
        let (bound, best) =
            (self.bound.clone().map(|end| end.1), self.best.clone().map(|end| end.1));
        self.record.report(Answer::Extremum { bound, best }, effort.budget)?;
        let sense = if self.sign > 0.0 {
            sdpcert_format::statement::Sense::Minimise
        } else {
            sdpcert_format::statement::Sense::Maximise
        };
        self.bound
            .is_none()
            .then(|| self.record.remark(&Note::Plain(inequality::Note::NoBound(sense))));
        Ok(())
    }
}
