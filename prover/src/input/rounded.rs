//! Data that look rounded, and the simple fractions that they may stand for.

use super::decimal::{decimal_length, spelled};
use super::terms::{self, terms};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};
use sdpcert_format::problem::{Position, Problem};
use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

/// The fewest significant digits that can be a rounding: C's `%g` prints six.
pub(super) const LEAST_DIGITS: usize = 6;
/// The significant digits of a double that is printed in full.
pub(super) const DOUBLE_DIGITS: RangeInclusive<usize> = 15..=20;
/// The relative error of a short computation in doubles. A smaller difference is deliberate.
pub(super) const NOISE: RangeInclusive<f64> = 1e-20..=1e-12;
/// A fraction is taken to be meant only if the probability is at most this that a random number
/// lies as near to one as simple.
const CHANCE: f64 = 1e-3;

/// A number that [`rationalize`] replaced.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The constraint, counted from 0, or else the objective.
    pub constraint: Option<usize>,
    /// The entry of its matrix, or else its right side or constant.
    pub position: Option<Position>,
    /// The number as it was read.
    pub old: BigRational,
    /// The number that replaces it.
    pub new: BigRational,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.place(), spelled(&self.old), self.new)
    }
}

impl Change {
    pub(super) fn place(&self) -> String {
        match (self.constraint, self.position) {
            (Some(k), Some(position)) => format!("constraint {}, {position}", k + 1),
            (Some(k), None) => format!("constraint {}, right side", k + 1),
            (None, Some(position)) => format!("objective, {position}"),
            (None, None) => "objective, constant".into(),
        }
    }
}

/// Replaces each number that looks like a rounded simple fraction by that fraction, and what looks
/// like rounding noise by 0. The result is another problem, which may have another answer.
pub fn rationalize(problem: &mut Problem) -> Vec<Change> {
    let suspects = data(problem).filter_map(|datum| datum.suspect());
    let changes: Vec<_> = suspects.filter(|change| change.new != change.old).collect();
    let difference =
        |change: &Change| ((change.constraint, change.position), &change.new - &change.old);
    terms::add(problem, changes.iter().map(difference));
    changes
}

/// A number of a problem that is not whole.
pub(super) struct Datum<'a> {
    pub constraint: Option<usize>,
    pub position: Option<Position>,
    pub value: &'a BigRational,
    /// The largest number of its constraint.
    scale: f64,
}

/// The numbers of each constraint, and then of the objective.
pub(super) fn data(problem: &Problem) -> impl Iterator<Item = Datum<'_>> {
    /// No solver prints more, and finding the digits takes quadratic time.
    const MOST_BITS: u64 = 2000;
    let is_short_fraction =
        |(_, value): &(_, &BigRational)| (2..=MOST_BITS).contains(&value.denom().bits());
    let mut last = None;
    terms(problem).filter(is_short_fraction).map(move |((constraint, position), value)| {
        let (_, scale) = match last {
            Some(row @ (k, _)) if k == constraint => row,
            _ => *last.insert((constraint, largest(problem, constraint))),
        };
        Datum { constraint, position, value, scale }
    })
}

impl Datum<'_> {
    /// How the number may have been written, and as which multiple: a coefficient of `x12` is
    /// stored halved, which adds a digit.
    pub fn spellings(&self) -> impl Iterator<Item = (Cow<'_, BigRational>, u8)> {
        let is_halved = self.position.is_some_and(|at| at.row != at.column);
        let doubled = is_halved.then_some(self.value).into_iter().map(|value| {
            // This needs no gcd.
            let (top, bottom) = value.clone().into_raw();
            let (top, bottom) = if bottom.bit(0) { (top << 1, bottom) } else { (top, bottom >> 1) };
            (Cow::Owned(BigRational::new_raw(top, bottom)), 2)
        });
        [(Cow::Borrowed(self.value), 1)].into_iter().chain(doubled)
    }

    pub fn change(&self, new: BigRational) -> Change {
        Change {
            constraint: self.constraint,
            position: self.position,
            old: self.value.clone(),
            new,
        }
    }

    /// Whether it looks like what rounding has left of 0.
    pub fn is_noise(&self) -> bool {
        size(self.value) <= NOISE.end() * self.scale
            && self.suspect().is_some_and(|change| change.new.is_zero())
    }

    /// If the number looks rounded: what it stands for, or itself if that is unknown.
    pub fn suspect(&self) -> Option<Change> {
        // A denominator below 1024 leaves too few decimals to tell.
        if self.value.denom().bits() <= 10 {
            return None;
        }
        let meant =
            |(value, copies): (Cow<_>, u8)| Some(meant(&value, self.scale)? / BigInt::from(copies));
        self.spellings().find_map(meant).map(|new| self.change(new))
    }
}

/// The absolute value, to a few units in a double's last place.
pub(super) fn size(value: &BigRational) -> f64 {
    let quick =
        value.numer().to_f64().zip(value.denom().to_f64()).map(|(top, bottom)| top / bottom);
    quick.filter(|size| size.is_normal()).or_else(|| value.to_f64()).map_or(0.0, f64::abs)
}

fn largest(problem: &Problem, constraint: Option<usize>) -> f64 {
    let (matrix, scalar) = match constraint.map(|k| &problem.constraints[k]) {
        Some(row) => (&row.matrix, &row.rhs),
        None => (&problem.objective.matrix, &problem.objective.constant),
    };
    matrix.iter().map(|(_, value)| size(value)).fold(size(scalar), f64::max)
}

/// What a decimal stands for if it looks rounded, among numbers as large as `scale`.
fn meant(value: &BigRational, scale: f64) -> Option<BigRational> {
    let (digits, places) = decimal_length(value)?;
    let magnitude = size(value);
    if digits > 1 && magnitude <= NOISE.end() * scale.min(1e2) {
        return Some(BigRational::zero());
    }
    if digits < LEAST_DIGITS {
        return None;
    }
    let simple = simple_fraction(magnitude, tolerance(value, digits, places), CHANCE);
    let explains = |fraction: &BigRational| {
        let distance = (value - fraction).abs();
        let is_noise =
            digits >= *DOUBLE_DIGITS.start() && NOISE.contains(&(size(&distance) / magnitude));
        is_noise || size(&(distance * BigInt::from(10).pow(places))) < 1.0
    };
    let simple = simple.map(|fraction| if value.is_negative() { -fraction } else { fraction });
    match simple.filter(explains) {
        Some(fraction) => (fraction != *value).then_some(fraction),
        None => DOUBLE_DIGITS.contains(&digits).then(|| value.clone()),
    }
}

/// A unit in the last place, or the noise of doubles if the decimal is as long as one.
pub(super) fn tolerance(value: &BigRational, digits: usize, places: usize) -> f64 {
    let noise = if digits >= *DOUBLE_DIGITS.start() { NOISE.end() * size(value) } else { 0.0 };
    noise.max(0.1f64.powi(places as i32))
}

/// The first convergent of `x` within the tolerance, unless it is so long that this could be chance.
pub(super) fn simple_fraction(x: f64, tolerance: f64, chance: f64) -> Option<BigRational> {
    let (mut before, mut last, mut rest) = ((0.0, 1.0), (1.0, 0.0), x);
    loop {
        let whole = rest.floor();
        let (p, q): (f64, f64) = (whole * last.0 + before.0, whole * last.1 + before.1);
        if !(p.is_finite() && q * q * tolerance <= chance) {
            return None;
        } else if (x - p / q).abs() <= tolerance {
            return Some(BigRational::from_float(p)? / BigRational::from_float(q)?);
        }
        (before, last, rest) = (last, (p, q), 1.0 / (rest - whole));
    }
}
