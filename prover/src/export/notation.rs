//! The numbers of one field, as people read them.

use super::markup::{Markup, add, grouped};
use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::FromSciString;
use malachite::base::polynomial::Evaluate;
use malachite::{Integer, Rational};
use sdpcert_engine::exact::{Field, Number, Vector, bridge};
use std::collections::HashSet;
use std::sync::Arc;

/// Squares of numbers below this are taken out of a radical. Larger ones may stay, harmlessly.
const LARGEST_EXTRACTED: u32 = 10_000;

/// Names for the generator of a field, each with its Greek letter.
const GENERATORS: [(&str, &str); 4] =
    [("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("theta", "θ")];

/// Writes them in radicals for degree 2, and otherwise in powers of the generator α.
pub struct Notation {
    pub markup: Markup,
    field: Arc<Field>,
    /// What α is called.
    symbol: String,
    /// `(u, v, d)` with `α = u + v √d`.
    radical: Option<(Rational, Rational, Integer)>,
}

impl Notation {
    /// The generator gets none of the names that are `taken`.
    pub fn new(markup: Markup, field: &Arc<Field>, taken: &[String]) -> Self {
        let radical = <&[Integer; 3]>::try_from(field.polynomial().coefficients_asc()).ok();
        let radical = radical.map(|[c, b, a]| {
            let (mut d, mut root) = (b * b - ((a * c) << 2u32), Integer::ONE);
            for factor in (2..LARGEST_EXTRACTED).map(Integer::from) {
                let square = &factor * &factor;
                while (&d).divisible_by(&square) {
                    (d, root) = (d / &square, root * &factor);
                }
            }
            // `a` is positive, so `q` rises through the larger root and falls through the smaller.
            let is_larger =
                field.polynomial().evaluate(&bridge::rational(&field.interval().upper)) > 0;
            let half = |n: Integer| Rational::from_integers(n, a << 1u32);
            (half(-b), half(if is_larger { root } else { -root }), d)
        });
        Self { markup, field: field.clone(), symbol: symbol(markup, taken), radical }
    }

    /// The name of the field's generator: α, or a square root.
    fn generator(&self) -> String {
        match &self.radical {
            Some((_, _, d)) => self.markup.pick(format!("sqrt({d})"), format!("\\sqrt{{{d}}}")),
            None => self.symbol.clone(),
        }
    }

    /// The field in words, with `math` to set each formula.
    pub fn field(&self, math: fn(String) -> String) -> String {
        let Self { field, markup, .. } = self;
        let rationals = markup.pick("Q", "\\mathbb{Q}");
        let name = math(format!("{rationals}({})", self.generator()));
        match field.degree() {
            1 => format!("{}, the rational numbers", math(rationals.to_owned())),
            2 => format!("{name}, of degree 2"),
            degree => {
                let interval = field.interval();
                let ends = [interval.lower, interval.upper].map(|end| self.number(&(&end).into()));
                format!(
                    "{name}, of degree {degree}, where {} is the only root of {} in {}",
                    math(self.with_decimal(&Number::generator(field))),
                    math(markup.univariate("t", field.polynomial().coefficients_asc())),
                    math(format!("[{}]", ends.join(", "))),
                )
            }
        }
    }

    /// `sum y_k A_k`.
    pub fn multipliers(&self, y: &Vector) -> String {
        let matrix = |k: usize| self.markup.variable(&format!("A_{}", k + 1));
        add(y.iter().map(|(k, y)| self.multiple(y, matrix(*k))))
    }

    /// The exact number.
    pub fn number(&self, value: &Number) -> String {
        if let Some(value) = value.to_rational() {
            return self.markup.rational(&value);
        }
        let mut p: Vec<Rational> = value.numerators().iter().map(Rational::from).collect();
        if let Some((u, v, _)) = &self.radical {
            p = vec![&p[0] + &p[1] * u, &p[1] * v];
        }
        let share = Rational::from(value.denominator());
        let mut p: Vec<Number> = p.into_iter().map(|c| (c / &share).into()).collect();
        let denominator =
            sdpcert_engine::exact::clear_denominators(&mut p).unsigned_abs_ref().clone();
        let p: Vec<Rational> = p.iter().map(|c| c.approximate(0)).collect();
        let is_negative = p.iter().all(|c| *c <= Rational::ZERO);
        let terms = p.into_iter().enumerate().map(|(e, c)| {
            (if is_negative { c.abs() } else { c }, self.markup.power(&self.generator(), e))
        });
        let size = self.markup.quotient(self.markup.sum(terms), &denominator);
        if is_negative { format!("-{}", grouped(size)) } else { size }
    }

    /// The exact number, followed by its decimal unless it is a short integer.
    pub fn with_decimal(&self, value: &Number) -> String {
        let (exact, decimal) = (self.number(value), self.markup.decimal(value));
        let is_exact = value.to_rational().is_some_and(|value| {
            Rational::from_sci_string(&Markup::Plain.decimal(&value.clone().into())) == Some(value)
        });
        let about = if is_exact { "=" } else { self.markup.pick("~", "\\approx") };
        if exact == decimal { exact } else { format!("{exact} {about} {decimal}") }
    }

    /// `value · factor`, where an empty factor stands for 1.
    pub fn multiple(&self, value: &Number, factor: String) -> String {
        match value.to_rational() {
            Some(value) => self.markup.sum([(value, factor)]),
            None => self.markup.product([grouped(self.number(value)), factor]),
        }
    }
}

/// The first Greek letter that is not taken in either spelling, or else α with an index.
fn symbol(markup: Markup, taken: &[String]) -> String {
    let taken: HashSet<&str> = taken.iter().map(String::as_str).collect();
    let is_free = |word: &str, letter: &str| !taken.contains(word) && !taken.contains(letter);
    if let Some((word, _)) = GENERATORS.iter().find(|(word, letter)| is_free(word, letter)) {
        return markup.pick(word.to_string(), format!("\\{word}"));
    }
    let index = (0..).find(|k| is_free(&format!("alpha_{k}"), &format!("α_{k}"))).unwrap_or(0);
    markup.pick(format!("alpha_{index}"), format!("\\alpha_{{{index}}}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use malachite::base::polynomial::Polynomial;
    use malachite::integer_polynomial::IntegerPolynomial;

    fn written(q: &[i64], [lower, upper]: [i64; 2], p: &[i64], markup: Markup) -> String {
        let polynomial = |p: &[i64]| {
            IntegerPolynomial::from_coefficients_asc(p.iter().map(|&c| c.into()).collect())
        };
        let field = Field::new(polynomial(q), lower.into(), upper.into());
        Notation::new(markup, &field, &[]).with_decimal(&Number::new(&field, polynomial(p)))
    }

    #[test]
    fn quadratic_numbers_are_written_with_the_right_root() {
        let golden = |interval, markup| written(&[-1, -1, 1], interval, &[0, 1], markup);
        assert_eq!(golden([1, 2], Markup::Plain), "(1 + sqrt(5))/2 ~ 1.61803398875");
        assert_eq!(
            golden([-1, 0], Markup::Latex),
            r"\frac{1 - \sqrt{5}}{2} \approx -0.61803398875"
        );
        let minus = written(&[-8, 0, 9], [-1, 0], &[-1, 1], Markup::Plain);
        assert_eq!(minus, "-(3 + 2*sqrt(2))/3 ~ -1.94280904158");
    }

    #[test]
    fn other_numbers_are_written_in_powers_of_alpha() {
        let cubic = |p| written(&[-2, 0, 0, 1], [1, 2], p, Markup::Plain);
        assert_eq!(cubic(&[-1, 0, -1]), "-(1 + alpha^2) ~ -2.58740105197");
        assert_eq!(cubic(&[1, 0, 0, 1]), "3");
        assert_eq!(written(&[-1, 4], [0, 1], &[0, 1], Markup::Plain), "1/4 = 0.25");
    }
}
