//! One number that a text spells in several ways, as `0.33333333` and `0.333333333`.
//!
//! A matrix with such entries is not symmetric, so the text has no model in which to replace them.

use super::decimal::decimal_length;
use super::precision::LAST_PLACE;
use super::rounded::{LEAST_DIGITS, size, tolerance};
use num_rational::BigRational;
use sdpcert_format::read::number;
use std::collections::BTreeMap;

/// The text with each decimal replaced by the most precise number in it of which it is a rounding,
/// and a description of each change.
pub(super) fn unify(text: &str) -> (String, Vec<String>) {
    let words: BTreeMap<_, _> =
        pieces(text).filter_map(|word| Some((word, number(word).ok()?))).collect();
    let mut numbers: Vec<_> =
        words.iter().map(|(&word, value)| (value, error(word, value), word)).collect();
    numbers.sort_by_key(|&(value, ..)| value);
    let (mut better, mut changes) = (BTreeMap::new(), Vec::new());
    for close in numbers.chunk_by(|a, b| size(&(a.0 - b.0)) <= a.1 + b.1) {
        let Some(best) = close.iter().min_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        for &(value, error, word) in close {
            if value != best.0 && size(&(value - best.0)) <= error + best.1 {
                let new =
                    if best.2.contains('/') { format!("({})", best.2) } else { best.2.into() };
                changes.push(format!("{word} -> {}", best.2));
                better.insert(word, new);
            }
        }
    }
    (pieces(text).map(|word| better.get(word).map_or(word, String::as_str)).collect(), changes)
}

/// How far a number may be from what is meant.
fn error(word: &str, value: &BigRational) -> f64 {
    match decimal_length(value).filter(|_| !word.contains('/')) {
        Some((digits @ LEAST_DIGITS.., places @ 1..)) => {
            LAST_PLACE * tolerance(value, digits, places)
        }
        _ => 0.0,
    }
}

/// Splits the text into unsigned numbers, fractions of whole numbers, names, comments and single
/// characters.
fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    fn digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let after = match first {
            '#' => rest.trim_start_matches(|c| c != '\n'),
            '0'..='9' | '.' => {
                let whole = digits(rest);
                let bottom =
                    whole.strip_prefix('/').filter(|bottom| digits(bottom) != *bottom).map(digits);
                let mantissa = whole.strip_prefix('.').map_or(whole, digits);
                let exponent = mantissa
                    .strip_prefix(['e', 'E', 'd', 'D'])
                    .map(|text| text.trim_start_matches(['+', '-']));
                let exponent =
                    exponent.filter(|exponent| digits(exponent) != *exponent).map(digits);
                bottom.filter(|after| !after.starts_with('.')).or(exponent).unwrap_or(mantissa)
            }
            _ if first.is_alphabetic() => {
                rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_')
            }
            _ => &rest[first.len_utf8()..],
        };
        let piece = &rest[..rest.len() - after.len()];
        rest = after;
        Some(piece)
    })
}
