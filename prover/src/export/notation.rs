//! Writes numbers and polynomials as people read them, in plain text or LaTeX.

use super::join;
use crate::exact::{Field, Number, bridge};
use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{FromSciString, ToSci};
use malachite::base::polynomial::Evaluate;
use malachite::{Integer, Natural, Rational};
use sdpcert_format::sos::Terms;

/// The significant digits of a decimal, and enough bits for them.
const DIGITS: u64 = 12;
const BITS: u64 = 64;
/// Squares of numbers below this are taken out of a radical. Larger ones may stay, harmlessly.
const LARGEST_EXTRACTED: u32 = 10_000;
/// A fraction with more characters than this is set on one line, where TeX can break it.
const LONGEST_STACKED: usize = 90;

/// The language of a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Latex,
}

impl Markup {
    /// `plain` or `latex`, as this markup needs.
    pub fn pick<T>(self, plain: T, latex: T) -> T {
        if self == Self::Plain { plain } else { latex }
    }

    /// A product, in which an empty factor stands for 1.
    pub fn product(self, factors: impl IntoIterator<Item = String>) -> String {
        join(factors.into_iter().filter(|factor| !factor.is_empty()), self.pick("*", " "))
    }

    /// `base^exponent`, which is empty for the exponent 0.
    pub fn power(self, base: &str, exponent: usize) -> String {
        match exponent {
            0 => String::new(),
            1 => base.to_owned(),
            _ => self.pick(format!("{base}^{exponent}"), format!("{base}^{{{exponent}}}")),
        }
    }

    /// A variable from the user's file. In LaTeX, final digits become a subscript.
    pub fn variable(self, name: &str) -> String {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (stem, index) = (stem.strip_suffix('_').unwrap_or(stem), &name[stem.len()..]);
        let is_letter = stem.len() == 1 && stem.starts_with(|c: char| c.is_ascii_alphabetic());
        match self {
            Self::Plain => name.to_owned(),
            Self::Latex if is_letter && name.len() == 1 => name.to_owned(),
            Self::Latex if is_letter && !index.is_empty() => format!("{stem}_{{{index}}}"),
            Self::Latex => format!("\\,\\textit{{{}}}\\,", super::latex::escape(name)),
        }
    }

    /// A product of powers of the variables.
    pub fn monomial(self, names: &[String], exponents: &[u32]) -> String {
        let powers = names.iter().zip(exponents);
        self.product(powers.map(|(name, &e)| self.power(&self.variable(name), e as usize)))
    }

    /// A polynomial in several variables, highest term first.
    pub fn polynomial(self, names: &[String], terms: &Terms) -> String {
        let terms = terms.iter().rev();
        self.sum(terms.map(|(monomial, c)| (bridge::rational(c), self.monomial(names, monomial))))
    }

    /// A polynomial in one variable, highest term first.
    pub fn univariate(self, name: &str, coefficients: &[Integer]) -> String {
        let terms = coefficients.iter().enumerate().rev();
        self.sum(terms.map(|(e, c)| (c.into(), self.power(name, e))))
    }

    /// A sum of rational multiples of formulas.
    pub fn sum(self, terms: impl IntoIterator<Item = (Rational, String)>) -> String {
        let term = |(c, factor): (Rational, String)| match factor.is_empty() {
            false if c == 1 => factor,
            false if c == -1 => format!("-{factor}"),
            _ => self.product([self.rational(&c), factor]),
        };
        add(terms.into_iter().filter(|(c, _)| *c != 0).map(term))
    }

    pub fn rational(self, value: &Rational) -> String {
        let sign = if *value < 0 { "-" } else { "" };
        sign.to_owned() + &self.quotient(value.numerator_ref().to_string(), value.denominator_ref())
    }

    fn quotient(self, numerator: String, denominator: &Natural) -> String {
        let stacked = format!("\\frac{{{numerator}}}{{{denominator}}}");
        match self {
            _ if *denominator == 1 => numerator,
            Self::Latex if stacked.len() <= LONGEST_STACKED => stacked,
            _ => format!("{}/{denominator}", grouped(numerator)),
        }
    }

    /// The number rounded to [`DIGITS`] digits.
    pub fn decimal(self, value: &Number) -> String {
        let mut options = ToSciOptions::default();
        options.set_precision(DIGITS);
        let text = value.approximate(BITS).to_sci_with_options(options).to_string();
        match text.split_once('e') {
            Some((digits, e)) if self == Self::Latex => format!("{digits} \\cdot 10^{{{e}}}"),
            _ => text,
        }
    }
}

/// Joins terms that carry their own minus signs.
pub fn add(terms: impl IntoIterator<Item = String>) -> String {
    let mut terms = terms.into_iter();
    let first = terms.next().unwrap_or_else(|| "0".to_owned());
    terms.fold(first, |sum, term| match term.strip_prefix('-') {
        Some(size) => sum + " - " + size,
        None => sum + " + " + &term,
    })
}

/// The formula, in parentheses if it is a sum.
pub fn grouped(formula: String) -> String {
    let mut depth = 0;
    let is_sum = formula.chars().skip_while(|&c| c == '-').any(|c| {
        depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
        depth == 0 && "+-".contains(c)
    });
    if is_sum { format!("({formula})") } else { formula }
}

/// Writes the numbers of one field: in radicals for degree 2, and otherwise in powers of α.
pub struct Notation {
    pub markup: Markup,
    /// `(u, v, d)` with `α = u + v √d`.
    radical: Option<(Rational, Rational, Integer)>,
}

impl Notation {
    pub fn new(markup: Markup, field: &Field) -> Self {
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
        Self { markup, radical }
    }

    /// The name of the field's generator: α, or a square root.
    pub fn generator(&self) -> String {
        match &self.radical {
            Some((_, _, d)) => self.markup.pick(format!("sqrt({d})"), format!("\\sqrt{{{d}}}")),
            None => self.markup.pick("alpha", "\\alpha").to_owned(),
        }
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
        let denominator = crate::exact::clear_denominators(&mut p).unsigned_abs_ref().clone();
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
        Notation::new(markup, &field).with_decimal(&Number::new(&field, polynomial(p)))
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

    #[test]
    fn only_sums_are_grouped() {
        assert_eq!(grouped("1 - x".into()), "(1 - x)");
        assert_eq!(grouped("-(1 + x)/2".into()), "-(1 + x)/2");
    }
}
