//! Writes numbers and lists for people.

use super::radical::radical;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_format::print::isolated_polynomial;
use sdpcert_kernel::arithmetic::approximate;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::{Algebraic, Isolated};
use sdpcert_kernel::rejection::Result;

/// The digits after the point of an approximate value.
const ROUNDED_PLACES: u32 = 15;
/// A fraction is shown as a decimal if it has at most so many digits after the point.
const EXACT_PLACES: u32 = 60;
/// A fraction with a denominator below this reads better than its decimal.
const SHORT_DENOMINATOR: u32 = 1000;
/// The digits after the point of an irrational number in JSON.
const JSON_PLACES: u32 = 40;

/// The value exactly: as a decimal if it is a short one, and otherwise as a fraction.
fn exact(value: &BigRational) -> String {
    let is_enough = |&places: &u32| (BigInt::from(10).pow(places) % value.denom()).is_zero();
    (0..=EXACT_PLACES)
        .find(is_enough)
        .map_or_else(|| value.to_string(), |places| decimal(value, places))
}

/// An approximation.
pub fn rounded(value: &BigRational) -> String {
    decimal(value, ROUNDED_PLACES)
}

/// A root in words.
fn root(root: &Isolated) -> String {
    let [lower, upper] = [&root.interval.lower, &root.interval.upper].map(exact);
    format!("the only root v of {} between {lower} and {upper}", isolated_polynomial(root, "v"))
}

/// A number for the middle of a sentence. Bounds are mostly decimals, and values short fractions.
pub fn phrase(name: &Algebraic, budget: &Budget) -> Result<String> {
    let near = approximate(name, budget)?;
    Ok(match name {
        Algebraic::Rational(_) if *near.denom() < SHORT_DENOMINATOR.into() => near.to_string(),
        Algebraic::Rational(_) => exact(&near),
        Algebraic::Isolated(isolated) => format!("{} (about {})", root(isolated), rounded(&near)),
    })
}

/// A bound, as a decimal if it is one.
pub fn bound(name: &Algebraic, budget: &Budget) -> Result<String> {
    if let Algebraic::Rational(value) = name { Ok(exact(value)) } else { phrase(name, budget) }
}

/// A number, as the shorter of its decimal and its fraction.
fn shortest(name: &Algebraic, budget: &Budget) -> Result<String> {
    let Algebraic::Rational(value) = name else { return phrase(name, budget) };
    let (decimal, fraction) = (phrase(name, budget)?, value.to_string());
    Ok(if decimal.len() <= fraction.len() { decimal } else { fraction })
}

/// A number, with a square root if that is short, and else as the shorter of its decimal and its fraction.
pub fn familiar(name: &Algebraic, budget: &Budget) -> Result<String> {
    match if let Algebraic::Isolated(root) = name { radical(root) } else { None } {
        Some(radical) => Ok(format!("{radical} (about {})", rounded(&approximate(name, budget)?))),
        None => shortest(name, budget),
    }
}

/// An optimal value, for the end of a sentence.
pub fn optimum(name: &Algebraic, budget: &Budget) -> Result<String> {
    Ok(match name {
        Algebraic::Rational(value) => value.to_string(),
        Algebraic::Isolated(it) => {
            format!("{}, about {}", root(it), rounded(&approximate(name, budget)?))
        }
    })
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// A number for JSON: a fraction, or else a long decimal.
pub fn digits(name: &Algebraic, budget: &Budget) -> Result<String> {
    let near = approximate(name, budget)?;
    let is_exact = matches!(name, Algebraic::Rational(_));
    Ok(if is_exact { near.to_string() } else { decimal(&near, JSON_PLACES) })
}

/// The nearest decimal with so many digits after the point.
fn decimal(value: &BigRational, places: u32) -> String {
    let unit = BigInt::from(10).pow(places);
    let scaled = (value.numer().abs() * &unit + value.denom() / 2u8) / value.denom();
    let sign = if value.is_negative() && !scaled.is_zero() { "-" } else { "" };
    let (whole, fraction) = scaled.div_rem(&unit);
    if unit.is_one() {
        return format!("{sign}{whole}");
    }
    // The leading 1 keeps the zeros after the point.
    format!("{sign}{whole}.{}", &(unit + fraction).to_string()[1..])
}
