//! Decimals that look like rounded multiples of a square root, perhaps with a fraction added.

use super::decimal::{decimal_length, spelled};
use super::quadratic;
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

/// A number that stands for `shift + change.new · √radicand`.
pub(super) struct Root {
    change: Change,
    radicand: u64,
    shift: BigRational,
}

impl Root {
    /// The number that is meant.
    pub fn meant(&self) -> String {
        let (top, bottom) = (self.change.new.numer(), self.change.new.denom());
        let top = format!("{top}*");
        let top = top.strip_suffix("1*").filter(|sign| ["", "-"].contains(sign)).unwrap_or(&top);
        let root = format!("{top}sqrt({})/{bottom}", self.radicand);
        let root = root.trim_end_matches("/1");
        match root.strip_prefix('-') {
            _ if self.shift.is_zero() => root.to_owned(),
            Some(size) => format!("{} - {size}", self.shift),
            None => format!("{} + {root}", self.shift),
        }
    }
}

impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.change.place(), spelled(&self.change.old), self.meant())
    }
}

/// Replaces each number that looks like `a + b √d` by that.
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
            moves.entry(outer).or_default().push((place, &root.shift - old));
            let product = outer * root.radicand / (common * common);
            moves.entry(product).or_default().push((place, new * BigInt::from(common)));
            roots.push(root);
        }
    }
    moves.into_iter().for_each(|(d, terms)| add(multiple_of_root(model, d), terms));
    roots
}

/// The number `a + b √d` that agrees with all the digits, if one is too simple for chance.
pub(super) fn recognise(datum: &Datum) -> Option<Root> {
    multiple(datum).or_else(|| shifted(datum))
}

/// Any `a + b √d`, unless a fraction explains the digits.
fn shifted(datum: &Datum) -> Option<Root> {
    if datum.suspect().is_some_and(|change| change.new != change.old) {
        return None;
    }
    datum.spellings().find_map(|(value, copies)| {
        let (digits, places) = decimal_length(&value)
            .filter(|&(digits, places)| digits >= LEAST_DIGITS && places > 0)?;
        let (error, last_place) = (tolerance(&value, digits, places), 0.1f64.powi(places as i32));
        let found = quadratic::recognise(size(&value), error, last_place, CHANCE)?;
        let scale = BigRational::new(value.numer().signum(), copies.into());
        let (change, shift) = (datum.change(found.multiple * &scale), found.shift * scale);
        (found.radicand <= LARGEST_RADICAND).then_some(Root {
            change,
            radicand: found.radicand,
            shift,
        })
    })
}

/// The multiple of the least root.
fn multiple(datum: &Datum) -> Option<Root> {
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
        Some(Root { change: datum.change(multiple), radicand, shift: BigRational::zero() })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdpcert_format::read;

    fn meant(decimal: &str) -> Option<String> {
        let problem = read::problem(format!("free x; x = {decimal}").as_bytes()).unwrap();
        rounded::data(&problem).find_map(|datum| shifted(&datum)).map(|root| root.meant())
    }

    /// Seeded numbers below a bound, by Knuth's linear congruential generator.
    fn random(mut state: u64) -> impl FnMut(u64) -> u64 {
        move |bound| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 11) % bound
        }
    }

    #[test]
    fn a_double_near_a_simple_quadratic_irrational_is_recognised() {
        let mut below = random(1);
        for _ in 0..1000 {
            let (a, b, c) =
                (below(41) as i64 - 20, [-2, -1, 1, 3][below(4) as usize], 1 + below(12));
            let d = [2, 3, 5, 6, 7, 10, 13][below(7) as usize];
            let decimal = ((a as f64 + b as f64 * f64::from(d).sqrt()) / c as f64).to_string();
            let read =
                |text: &str| read::model(format!("free x; x = {text}").as_bytes()).unwrap().0;
            let exact = format!("({a} + {b}*sqrt({d}))/{c}");
            let mut model = read(&decimal);
            assert_eq!(restore(&mut model).len(), 1, "{exact}");
            assert_eq!(model.sha256(), read(&exact).sha256(), "{exact}");
        }
        assert_eq!(meant("0.207106781").as_deref(), Some("-1/2 + sqrt(2)/2"));
        assert_eq!(meant("-1.61803398875").as_deref(), Some("-1/2 - sqrt(5)/2"));
    }

    #[test]
    fn random_decimals_are_left_alone() {
        let mut below = random(2);
        for _ in 0..10_000 {
            let size =
                below(1 << 53) as f64 / (1u64 << 53) as f64 * [0.1, 1.0, 30.0][below(3) as usize];
            let decimal = format!("{size:.*}", 6 + below(12) as usize);
            assert_eq!(meant(&decimal), None, "{decimal}");
        }
    }
}
