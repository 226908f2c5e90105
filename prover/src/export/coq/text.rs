//! Lists, numerals and sums in Coq's syntax.

use crate::export::join;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// Longer data are written in hexadecimal, which Coq reads in linear time.
const LONGEST_DECIMAL_BITS: u64 = 32;
const TERMS_PER_LINE: usize = 6;

/// A sum of multiples of products, where an empty product is 1.
///
/// The library's `spell` must rebuild it from the data, letter by letter.
pub fn sum(terms: impl IntoIterator<Item = (BigRational, String)>) -> String {
    let term = |c: &BigRational, factors: &str| match factors {
        "" => c.to_string(),
        _ if c.is_one() => factors.to_owned(),
        _ if (-c).is_one() => format!("- {factors}"),
        _ => format!("{c} * {factors}"),
    };
    let mut terms = terms.into_iter().filter(|(c, _)| !c.is_zero());
    let mut text = terms.next().map_or("0".to_owned(), |(c, factors)| term(&c, &factors));
    for (count, (c, factors)) in (1..).zip(terms) {
        text += if count % TERMS_PER_LINE == 0 { "\n      " } else { " " };
        text += if c.is_negative() { "- " } else { "+ " };
        text += &term(&c.abs(), &factors);
    }
    text
}

/// A product of powers of the variables.
pub fn monomial(names: &[String], exponents: &[u32]) -> String {
    let powers = names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
    join(powers.map(|(x, &e)| if e == 1 { x.clone() } else { format!("{x}^{e}") }), " * ")
}

/// The conjunction of the conditions.
pub fn all(conditions: &[String]) -> String {
    if conditions.is_empty() { "True".to_owned() } else { conditions.join(" /\\\n    ") }
}

/// A Coq list.
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, "; "))
}

/// A Coq list with an item on each line.
pub fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ";\n   "))
}

pub fn integer(value: &BigInt) -> String {
    if value.bits() > LONGEST_DECIMAL_BITS { format!("{value:#x}") } else { value.to_string() }
}

/// Text that can neither end a comment nor open a string in it.
pub fn comment(text: &str) -> String {
    text.replace(|c: char| !(c.is_alphanumeric() || "_^ ".contains(c)), " ")
}
