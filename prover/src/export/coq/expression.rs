//! Expressions and constraints, each written twice: for a reader, and as data for the library.
//!
//! The library's `denote` and `holds` must rebuild the first from the second, letter by letter.

use crate::export::join;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use sdpcert_engine::exact::bridge::numerator;
use sdpcert_engine::exact::{Number, clear_denominators};

/// Longer data are written in hexadecimal, which Coq reads in linear time.
const LONGEST_DECIMAL_BITS: u64 = 32;

/// A rational multiple of a variable or a monomial.
pub struct Term {
    pub coefficient: Rational,
    /// The variable's indices or the monomial's exponents; empty for 1.
    pub key: Vec<usize>,
    /// The same for a reader.
    pub factors: Vec<String>,
}

impl Term {
    /// A multiple of the variable with these indices, which start at 0.
    pub fn variable(coefficient: Rational, name: &str, indices: &[usize]) -> Self {
        let key: Vec<usize> = indices.iter().map(|index| index + 1).collect();
        Self { coefficient, factors: vec![format!("{name} {}", join(&key, " "))], key }
    }

    /// A multiple of a monomial.
    pub fn monomial(coefficient: Rational, names: &[String], key: Vec<usize>) -> Self {
        let powers = names.iter().zip(&key).filter(|(_, exponent)| **exponent > 0);
        let factors =
            powers.map(|(x, &e)| if e == 1 { x.clone() } else { format!("{x}^{e}") }).collect();
        Self { coefficient, key, factors }
    }

    pub fn constant(coefficient: Rational) -> Self {
        Self { coefficient, key: Vec::new(), factors: Vec::new() }
    }

    fn text(&self, coefficient: &Rational) -> String {
        let factors = self.factors.join(" * ");
        match () {
            () if factors.is_empty() => coefficient.to_string(),
            () if *coefficient == 1 => factors,
            () if *coefficient == -1 => format!("- {factors}"),
            () => format!("{coefficient} * {factors}"),
        }
    }
}

/// A piece of the statement, and the data from which the library rebuilds it.
pub struct Twin {
    pub text: String,
    pub data: String,
}

/// A sum of terms.
pub fn sum(terms: impl IntoIterator<Item = Term>) -> Twin {
    const TERMS_PER_LINE: usize = 6;
    let terms: Vec<Term> = terms.into_iter().filter(|term| term.coefficient != 0).collect();
    let mut text = terms.first().map_or("0".to_owned(), |term| term.text(&term.coefficient));
    for (count, term) in terms.iter().enumerate().skip(1) {
        text += if count % TERMS_PER_LINE == 0 { "\n      " } else { " " };
        text += if term.coefficient < 0 { "- " } else { "+ " };
        text += &term.text(&(&term.coefficient).abs());
    }
    let data =
        terms.iter().map(|term| format!("T {} {}", fraction(&term.coefficient), list(&term.key)));
    Twin { text, data: list(data) }
}

pub fn equal(left: &Twin, right: &Rational) -> Twin {
    Twin {
        text: format!("{} = {right}", left.text),
        data: format!("Equal {} {}", left.data, fraction(right)),
    }
}

pub fn nonnegative(value: &Twin) -> Twin {
    Twin { text: format!("0 <= {}", value.text), data: format!("Nonnegative {}", value.data) }
}

/// The conjunction of the constraints.
pub fn all(constraints: &[Twin]) -> Twin {
    let text = join(constraints.iter().map(|constraint| &constraint.text), " /\\\n    ");
    let data = lines(constraints.iter().map(|constraint| &constraint.data));
    Twin { text: if text.is_empty() { "True".to_owned() } else { text }, data }
}

/// A Coq list.
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, "; "))
}

/// A Coq list with an item on each line.
pub fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ";\n   "))
}

pub fn integer(value: &Integer) -> String {
    if value.significant_bits() > LONGEST_DECIMAL_BITS {
        format!("{value:#x}")
    } else {
        value.to_string()
    }
}

/// A numerator and a denominator, as two arguments.
pub fn fraction(value: &Rational) -> String {
    let numerator = integer(&numerator(value));
    let numerator = if *value < 0 { format!("({numerator})") } else { numerator };
    format!("{numerator} {}", integer(&value.denominator_ref().into()))
}

/// The coefficients of a number whose denominator is 1.
pub fn whole(value: &Number) -> String {
    if value.is_zero() { "[]".to_owned() } else { list(value.numerators().iter().map(integer)) }
}

/// A list of such numbers, without the zeros at its end.
pub fn wholes(values: &[Number]) -> String {
    let length = values.iter().rposition(|value| !value.is_zero()).map_or(0, |last| last + 1);
    list(values[..length].iter().map(whole))
}

pub fn number(value: &Number) -> String {
    format!(
        "(over {} {}%Z)",
        integer(&value.denominator().into()),
        list(value.numerators().iter().map(integer))
    )
}

pub fn numbers(mut values: Vec<Number>) -> String {
    let denominator = clear_denominators(&mut values);
    format!("(map (over {}) {}%Z)", integer(&denominator), wholes(&values))
}
