//! The least or greatest value of an objective: a point, and the inequality that nothing beats it.

use super::argument::Argument;
use super::best::Best;
use super::inquiry::{Inquiry, system};
use super::note::Note;
use super::point::{self, Lowest, Record, simplest};
use super::search::Effort;
use super::typed;
use crate::program::constants::name;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::inequality::{InequalityClaim, Refutation, Solution};
use sdpcert_format::statement::Sense;

/// The relative gaps at which a bound is sought, until the best value itself is proved to be one.
const GAPS: [f64; 6] = [1e-9, CLOSE, 1e-4, 1e-3, 1e-1, 1e1];
/// Each bound is the simplest fraction between this share of its gap and the whole, since an extremum
/// that is only approached is often the simplest fraction just beyond the best value.
const NEAREST: f64 = 5e-4;
/// A bound that is asked for is sought at this share of the tolerance, which leaves room for rounding.
const SHARE_OF_TOLERANCE: f64 = 0.9;
/// The least effort with which the points are sought. Proofs are wasted on a poor point.
const EFFORT_FOR_POINTS: f64 = 1e7;
/// The first bound, and the best value itself or else a close bound, get this much more effort than the others.
const PREFERENCE: f64 = 30.0;
/// Once the gap is below this, the search gets only so many more turns, and none above this effort.
const CLOSE: f64 = 1e-6;
const PATIENCE: usize = 3;
pub const EFFORT_IF_CLOSE: f64 = 1e8;
/// A value with more bits than this is taken for that of a rounded point, and so not for the extremum.
const MOST_BITS: u64 = 512;
/// Such a value is reported as a short fraction that is worse by about this, relatively.
const ROUNDING: f64 = 1e-13;
/// A tolerance of at least this leaves room for rounded points, and for rounding a value of more bits than a word.
const COARSE: f64 = 1e-10;

/// A value that may be a bound.
struct Target {
    value: Number,
    name: Algebraic,
    inquiry: Inquiry,
    /// By how much its effort is less than that of the turn.
    reluctance: f64,
}

/// The two ends of the search.
struct Enclosure<'a> {
    best: &'a Best,
    budget: &'a Budget,
    sense: Sense,
    /// The scale of the objective.
    unit: f64,
    bound: Option<(Number, (Algebraic, Refutation))>,
    point: Option<(Number, (Algebraic, Solution))>,
    /// Values that would improve the bound, the strongest first.
    targets: Vec<Target>,
}

/// Reports the extremum and a point that attains it; or else ever better points and bounds.
///
/// If the ends are still apart when the turns grow dear, a `rival` search gets one try, and says
/// whether it has brought them together.
pub fn extremum(
    objective: &(Sense, Expression),
    limit: Effort,
    best: &Best,
    rival: &dyn Fn() -> Result<bool, Undecided>,
) -> Result<(), Undecided> {
    let (budget, sense) = (limit.budget, objective.0);
    let mut lowest = Lowest::new(&best.statement, objective, budget)?;
    lowest.prefers_fractions = is_coarse(best);
    let mut emptiness = Inquiry::of_domain(&best.statement, budget)?;
    let (bound, point, targets) = Default::default();
    let mut ends = Enclosure { best, budget, sense, unit: lowest.unit, bound, point, targets };
    let plain = typed::bound(objective);
    ends.aim_at([(plain.clone().unwrap_or_default(), 1.0)]);
    if plain.is_some() {
        // As typed, it takes no effort.
        ends.advance(&limit.over(f64::INFINITY))?;
    }
    let (mut waited, mut rival) = (0, Some(rival));
    for effort in limit.turns() {
        let is_dear = effort.most > EFFORT_IF_CLOSE && ends.point.is_some() && !ends.is_close();
        if is_dear && rival.take().map_or(Ok(false), |rival| rival())? {
            break;
        }
        for stage in [Lowest::try_simple_points, Lowest::try_local_minima] {
            if !ends.is_closed()
                && stage(
                    &mut lowest,
                    &Effort { most: effort.most.max(EFFORT_FOR_POINTS), ..effort },
                )
                && let Some(record) = &lowest.best
            {
                ends.take_point(record)?;
            }
        }
        if lowest.best.is_none()
            && let Some(argument) = emptiness.advance(&effort)
        {
            if let Some(target) = ends.targets.pop() {
                ends.take_bound(target, &argument)?;
            }
            best.remark(Note::Vacuous);
            return Ok(());
        }
        ends.advance(&effort)?;
        waited += usize::from(ends.is_close());
        let is_tired = waited > PATIENCE || (waited > 0 && effort.most > EFFORT_IF_CLOSE);
        let is_enough = best.tolerance.map_or(is_tired, |gap| ends.is_within(gap));
        if is_enough || (ends.gap().is_some() && ends.targets.is_empty()) {
            break;
        }
    }
    match (&ends.bound, &ends.point) {
        (None, None) => Err(limit.undecided("no point at which the hypotheses hold was found")),
        _ => Ok(()),
    }
}

fn is_coarse(best: &Best) -> bool {
    best.tolerance.is_some_and(|gap| gap >= COARSE)
}

impl Enclosure<'_> {
    /// The bound minus the value at the point.
    fn gap(&self) -> Option<f64> {
        Some(self.bound.as_ref()?.0.to_f64() - self.point.as_ref()?.0.to_f64())
    }

    fn is_closed(&self) -> bool {
        matches!((&self.bound, &self.point), (Some((_, (a, _))), Some((_, (b, _)))) if a == b)
    }

    fn is_close(&self) -> bool {
        let ends = self.gap().zip(self.point.as_ref());
        ends.is_some_and(|(gap, (value, _))| gap.abs() <= CLOSE * self.size(value))
    }

    /// Whether the ends are within a tolerance, which is relative, or absolute for a value below 1.
    fn is_within(&self, tolerance: f64) -> bool {
        let ends = self.gap().zip(self.point.as_ref());
        ends.is_some_and(|(gap, (value, _))| gap.abs() <= tolerance * value.to_f64().abs().max(1.0))
    }

    /// What a distance from a value is relative to.
    fn size(&self, value: &Number) -> f64 {
        value.to_f64().abs().max(self.unit)
    }

    /// The simplest fraction that is better than a value by between two relative distances.
    fn beyond(&self, value: &Number, [near, far]: [f64; 2]) -> Option<Number> {
        let step = self.size(value) * if self.sense == Sense::Minimise { -0.5 } else { 0.5 };
        simplest(value.to_f64() + step * (near + far), (step * (far - near)).abs())
    }

    /// Reports a better point, and aims at its value and at simple fractions ever further beyond.
    fn take_point(&mut self, record: &Record) -> Result<(), Undecided> {
        let (statement, budget) = (&self.best.statement, self.budget);
        let most_bits = if is_coarse(self.best) { u64::BITS.into() } else { MOST_BITS };
        let rounded = (record.value.height() > most_bits)
            .then(|| self.beyond(&record.value, [-ROUNDING / 2.0, -ROUNDING]))
            .flatten();
        let value = rounded.as_ref().unwrap_or(&record.value);
        let Ok(name) = name(value, budget) else { return Ok(()) };
        let Some(reaches) = statement.reaches(&name) else { return Ok(()) };
        let system = system(statement, &reaches)?;
        if let Ok(Some(solution)) =
            point::solution(statement, &reaches, &system, record.point.clone(), budget)
        {
            self.point = Some((value.clone(), (name, solution)));
            self.report()?;
        }
        // Arithmetic in a number field costs about the square of its degree.
        let degree = value.field().map_or(1, |field| field.degree());
        let itself =
            rounded.is_none().then(|| (value.clone(), (degree.pow(2) as f64 / 4.0).max(1.0)));
        // A tolerance takes the place of the finer gaps, and gets the full effort.
        let scale = value.to_f64().abs().max(1.0) / self.size(value);
        let asked = self.best.tolerance.map(|gap| SHARE_OF_TOLERANCE * gap * scale);
        let gaps = asked.into_iter().chain(GAPS.into_iter().filter(|&gap| Some(gap) > asked));
        let preferred = asked.or(itself.is_none().then_some(CLOSE));
        let weaker = gaps.map(|gap| {
            let reluctance = if Some(gap) == preferred { 1.0 } else { PREFERENCE };
            Some((self.beyond(value, [NEAREST * gap, gap])?, reluctance))
        });
        let weaker: Vec<_> = weaker.flatten().collect();
        self.aim_at(itself.into_iter().chain(weaker));
        Ok(())
    }

    /// Makes targets of those values, each with its reluctance, that would improve the bound.
    fn aim_at(&mut self, values: impl IntoIterator<Item = (Number, f64)>) {
        let (statement, mut earlier) = (&self.best.statement, std::mem::take(&mut self.targets));
        let mut values: Vec<_> =
            values.into_iter().filter(|value| self.would_improve(&value.0)).collect();
        values.dedup_by(|a, b| a.0 == b.0);
        let target = |(value, reluctance): (Number, f64)| {
            let name = name(&value, self.budget).ok()?;
            let inquiry = match earlier.iter().position(|target| target.name == name) {
                Some(place) => earlier.remove(place).inquiry,
                None => Inquiry::new(statement, &statement.beats(&name)?, self.budget).ok()?,
            };
            Some(Target { value, name, inquiry, reluctance })
        };
        self.targets = values.into_iter().filter_map(target).collect();
    }

    fn would_improve(&self, value: &Number) -> bool {
        self.bound.as_ref().is_none_or(|(_, (bound, _))| {
            // A fraction can be compared with a value of any field.
            let gain = (value - &Number::from(bound.bounds().0)).sign();
            if self.sense == Sense::Minimise { gain.is_gt() } else { gain.is_lt() }
        })
    }

    /// Gives each target a turn, until one is proved. While there is no bound, the weakest comes first.
    fn advance(&mut self, effort: &Effort) -> Result<(), Undecided> {
        if self.bound.is_none()
            && let Some(last) = self.targets.len().checked_sub(1)
        {
            self.attempt(last, effort)?;
        }
        let mut index = 0;
        while let Some(target) = self.targets.get(index) {
            self.attempt(index, &effort.over(target.reluctance))?;
            index += 1;
        }
        Ok(())
    }

    fn attempt(&mut self, index: usize, effort: &Effort) -> Result<(), Undecided> {
        let Some(argument) = self.targets[index].inquiry.advance(effort) else { return Ok(()) };
        self.targets.truncate(index + 1);
        let target = self.targets.remove(index);
        self.take_bound(target, &argument)
    }

    /// Reports a better bound, unless its proof is too large to write.
    fn take_bound(&mut self, target: Target, argument: &Argument) -> Result<(), Undecided> {
        let Ok(proof) = target.inquiry.written(argument, self.budget) else { return Ok(()) };
        self.bound = Some((target.value, (target.name, proof)));
        self.report()
    }

    fn report(&self) -> Result<(), Undecided> {
        let bound = self.bound.as_ref().map(|end| end.1.clone());
        let notes = Vec::from_iter(bound.is_none().then_some(Note::NoBound(self.sense)));
        let best = self.point.as_ref().map(|end| end.1.clone());
        self.best.improve(InequalityClaim::Extremum { bound, best }, notes, self.budget)
    }
}
