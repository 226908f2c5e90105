//! Decimals that look like rounded multiples of a square root.

use super::decimal::{decimal_length, spelled};
use super::rounded::{self, Change, Datum, LEAST_DIGITS, simple_fraction, size, tolerance};
use super::terms::{add, multiple_of_root, radicand};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use sdpcert_format::model::Model;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The largest number whose root is tried.
const LARGEST_RADICAND: u64 = 1000;
/// A multiple of `√d` is taken to be meant only if the probability is at most this, over `d`, that
/// a random number lies as near to one as simple. That is stricter than for a fraction, because
/// each root that is seen by mistake doubles the degree.
const CHANCE: f64 = 1e-5;

/// A number that stands for `change.new · √radicand`.
pub(super) struct Root {
    change: Change,
    radicand: u64,
}

impl Root {
    /// The number that is meant.
    pub fn meant(&self) -> String {
        let (top, bottom) = (self.change.new.numer(), self.change.new.denom());
        let top = format!("{top}*");
        let top = top.strip_suffix("1*").filter(|sign| ["", "-"].contains(sign)).unwrap_or(&top);
        format!("{top}sqrt({})/{bottom}", self.radicand).trim_end_matches("/1").to_owned()
    }
}

impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.change.place(), spelled(&self.change.old), self.meant())
    }
}

/// Replaces each number that looks like a multiple of a square root by that multiple.
pub(super) fn restore(model: &mut Model) -> Vec<Root> {
    let factors: BTreeSet<_> =
        model.parts.iter().filter_map(|part| radicand(&part.factor)).collect();
    let (mut roots, mut moves) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for outer in [1].into_iter().chain(factors.into_iter().filter(|&d| d > 1)) {
        for root in
            rounded::data(multiple_of_root(model, outer)).filter_map(|datum| recognise(&datum))
        {
            let Change { constraint, position, old, new } = &root.change;
            let (place, common) = ((*constraint, *position), outer.gcd(&root.radicand));
            moves.entry(outer).or_default().push((place, -old));
            let product = outer * root.radicand / (common * common);
            moves.entry(product).or_default().push((place, new * BigInt::from(common)));
            roots.push(root);
        }
    }
    moves.into_iter().for_each(|(d, terms)| add(multiple_of_root(model, d), terms));
    roots
}

/// The multiple of the least root that agrees with all the digits, if one is too simple for chance.
pub(super) fn recognise(datum: &Datum) -> Option<Root> {
    datum.spellings().find_map(|(value, copies)| {
        let (digits, places) = decimal_length(&value)?;
        let error =
            (digits >= LEAST_DIGITS && places > 0).then(|| tolerance(&value, digits, places))?;
        let magnitude = size(&value);
        let multiple = |d: u64| {
            let root = (d as f64).sqrt();
            let multiple = simple_fraction(magnitude / root, error / root, CHANCE / d as f64)?;
            let is_square_free = || (2..=d.isqrt()).all(|k| !d.is_multiple_of(k * k));
            (!multiple.is_zero() && is_square_free()).then_some((multiple, d))
        };
        let (multiple, radicand) =
            (1..=LARGEST_RADICAND).find_map(multiple).filter(|found| found.1 > 1)?;
        let multiple = multiple * BigRational::new(value.numer().signum(), copies.into());
        Some(Root { change: datum.change(multiple), radicand })
    })
}
