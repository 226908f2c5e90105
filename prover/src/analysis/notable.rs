//! The numbers at which inequalities tend to be sharp.

use super::cell::Side;
use super::ledger::Ledger;
use super::poly::{Poly, to_f64};
use crate::inequality::simplest_between;
use malachite::Rational;
use sdpcert_kernel::question::Elementary::{Exp, Log};
use sdpcert_kernel::question::Function;
use std::f64::consts::PI;

/// The greatest numerator and denominator of a notable fraction, and of one inside a function.
const LONGEST: u32 = 10_000;
const LONGEST_INSIDE: u32 = 12;
/// The most points that are made from notable coordinates.
const MOST_POINTS: usize = 300;

/// A constant, and roughly its value.
pub type Notable = (Poly, f64);

pub fn number(value: Rational) -> Notable {
    let near = to_f64(&value);
    (Poly::number(value), near)
}

/// The simplest fraction, multiple of π, power of e, logarithm and square root in an interval, and
/// those ends of a side that lie in it.
pub fn between(ledger: &mut Ledger, side: &Side, [lower, upper]: [f64; 2]) -> Vec<Notable> {
    let ends = side.0.iter().flatten().filter(|end| (lower..=upper).contains(&end.near));
    let mut all = Vec::from_iter(ends.map(|end| (end.value.clone(), end.near)));
    let short = |inverse: fn(f64) -> f64, longest: u32| {
        let is_short =
            |r: &Rational| *r.numerator_ref() <= longest && *r.denominator_ref() <= longest;
        simplest_between(inverse(lower.next_up()), inverse(upper.next_down()))
            .filter(is_short)
            .map(number)
    };
    let mut found = Vec::from_iter(short(|x| x, LONGEST));
    let pi = Poly::variable(ledger.pi());
    found.extend(short(|x| x / PI, LONGEST_INSIDE).map(|(r, near)| (&r * &pi, near * PI)));
    let mut applied = |function, r: Poly| Poly::variable(ledger.define(function, vec![r]));
    found.extend(
        short(f64::ln, LONGEST_INSIDE)
            .map(|(r, near)| (applied(Function::Elementary(Exp), r), near.exp())),
    );
    found.extend(
        short(f64::exp, LONGEST_INSIDE)
            .map(|(r, near)| (applied(Function::Elementary(Log), r), near.ln())),
    );
    found.extend(short(|x| x * x.abs(), LONGEST_INSIDE).map(|(r, near)| {
        let sign = Poly::number(if near < 0.0 { -1 } else { 1 });
        (&sign * &applied(Function::Root(2), &sign * &r), near.abs().sqrt().copysign(near))
    }));
    for each in found.into_iter().filter(|each| each.1.is_finite()) {
        if all.iter().all(|other| (other.1 - each.1).abs() > 4.0 * f64::EPSILON * each.1.abs()) {
            all.push(each);
        }
    }
    all
}

/// The first points that have each coordinate from its list.
pub fn points(lists: &[Vec<Notable>]) -> impl Iterator<Item = Vec<&Notable>> {
    let count = lists.iter().fold(1usize, |count, list| count.saturating_mul(list.len()));
    (0..count.min(MOST_POINTS)).map(move |mut index| {
        let digits = lists.iter().map(|list| {
            let chosen = &list[index % list.len()];
            index /= list.len();
            chosen
        });
        digits.collect()
    })
}

/// A point in floating point.
pub fn roughly(point: &[&Notable]) -> Vec<f64> {
    point.iter().map(|each| each.1).collect()
}
