//! Encloses an extremum between the value at a good point and a bound just beyond it.

use super::Report;
use super::turn::{Candidate, Turn, Wanted};
use crate::inequality::simplest_between;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Pow};
use sdpcert_engine::exact::bridge;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derive::unlimited;
use sdpcert_kernel::proof::{Answer, Derivation, Place};
use sdpcert_kernel::question::{Algebraic, Sense, Statement};
use sdpcert_kernel::statement::bound;

/// A value within this of a fraction with so small a denominator may well be that fraction.
const COINCIDENCE: f64 = 1e-11;
const SIMPLE: u32 = 1000;
/// The gaps that are tried if the tolerance is not reached, so that some bound is known.
const WIDER_GAPS: [f64; 2] = [1e-3, 1e-1];

/// What is proved so far. Values are negated for a maximum, so that less is better.
pub struct Enclosure<'s> {
    statement: &'s Statement,
    tolerance: f64,
    report: &'s Report<'s>,
    bound: Option<(Rational, Derivation)>,
    best: Option<(Rational, Place)>,
    /// A point at which a proof stuck.
    lead: Option<Candidate>,
}

impl<'s> Enclosure<'s> {
    pub fn new(statement: &'s Statement, tolerance: f64, report: &'s Report<'s>) -> Self {
        Self { statement, tolerance, report, bound: None, best: None, lead: None }
    }

    /// Reports what one turn adds, and tells whether the tolerance is reached.
    pub fn advance(&mut self, turn: &Turn) -> Result<bool, Undecided> {
        let wanted = Wanted::Best((self.tolerance / 16.0).min(COINCIDENCE));
        let zero = self.goal(&Rational::from(0), false)?;
        let candidates = turn.explore(&zero, wanted).into_iter().chain(self.lead.take());
        let best = candidates
            .filter(|each| each.margin.is_finite())
            .max_by(|a, b| a.margin.total_cmp(&b.margin));
        let Some(Candidate { coordinates, margin, .. }) = best else { return Ok(false) };
        let (value, unit) = (-margin, margin.abs().max(1.0));
        let simple = simplest_between(value - COINCIDENCE * unit, value + COINCIDENCE * unit);
        let simple =
            simple.filter(|value| *value.denominator_ref() <= SIMPLE && unit < f64::from(SIMPLE));
        let gap = self.tolerance * unit;

        for reached in simple.iter().cloned().chain(decimal_above(value + gap / 16.0, gap)) {
            if self.best.as_ref().is_none_or(|best| reached < best.0)
                && let Some(place) = turn.place(&self.goal(&reached, true)?, 0, &coordinates)
            {
                self.best = Some((reached, place));
                self.report()?;
            }
        }
        let gaps = [self.tolerance]
            .into_iter()
            .chain(WIDER_GAPS.into_iter().filter(|gap| *gap > self.tolerance));
        let below = gaps.filter_map(|gap| decimal_above(value - 0.8 * gap * unit, gap * unit));
        for target in simple.into_iter().filter(|_| turn.number == 0).chain(below) {
            if self.bound.as_ref().is_some_and(|bound| bound.0 >= target) {
                break;
            }
            match turn.prove(&self.goal(&target, false)?, wanted) {
                Ok(derivation) => {
                    self.bound = Some((target, derivation));
                    self.report()?;
                }
                Err(Some(lead)) if lead.margin > 0.0 => {
                    let margin = lead.margin - super::poly::to_f64(&target);
                    self.lead = Some(Candidate { margin, ..lead });
                }
                Err(_) => {}
            }
        }
        let ends = self.bound.as_ref().zip(self.best.as_ref());
        Ok(ends.is_some_and(|(bound, best)| &best.0 - &bound.0 <= gap))
    }

    fn named(&self, value: &Rational) -> Algebraic {
        let is_maximum = matches!(self.statement.objective, Some((Sense::Maximise, _)));
        Algebraic::Rational(bridge::big_rational(&if is_maximum { -value } else { value.clone() }))
    }

    /// The statement that a value is a bound.
    fn goal(&self, value: &Rational, is_strict: bool) -> Result<Statement, Undecided> {
        let goal = bound(self.statement, &self.named(value), is_strict, &unlimited());
        goal.map_err(|cause| Undecided::Invalid(cause.to_string()))
    }

    fn report(&self) -> Result<(), Undecided> {
        let bound = self.bound.as_ref().map(|(value, proof)| (self.named(value), proof.clone()));
        (self.report)(match &self.best {
            Some((value, place)) => {
                Answer::Enclosed { bound, best: (self.named(value), place.clone()) }
            }
            None => Answer::Extremum { bound, best: None },
        })
    }
}

/// The next decimal above a value, by less than a tenth of a gap.
fn decimal_above(value: f64, gap: f64) -> Option<Rational> {
    let step = Rational::from(10).pow((gap / 10.0).log10().floor().max(-300.0) as i64);
    Some(Rational::from((Rational::try_from(value).ok()? / &step).ceiling()) * step)
}
