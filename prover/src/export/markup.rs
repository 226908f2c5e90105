//! Formulas as people read them, in plain text or LaTeX.

use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::ToSci;
use malachite::{Integer, Natural, Rational};
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_format::sos::Terms;

/// The significant digits of a decimal, and enough bits for them.
const DIGITS: u64 = 12;
const BITS: u64 = 64;
/// A fraction with more characters than this is set on one line, where TeX can break it.
const LONGEST_STACKED: usize = 90;
/// A line may break after this many digits or characters of a name.
const LONGEST_UNBROKEN: usize = 24;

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
    ///
    /// In LaTeX a dot comes before a numeral or a fraction, which would otherwise read as part of a
    /// longer numeral or of a mixed number.
    pub fn product(self, factors: impl IntoIterator<Item = String>) -> String {
        let factors = factors.into_iter().filter(|factor| !factor.is_empty());
        let product = factors.reduce(|product, factor| {
            let is_number =
                factor.starts_with(|c: char| c.is_ascii_digit()) || factor.starts_with("\\frac");
            product + self.pick("*", if is_number { " \\cdot " } else { " " }) + &factor
        });
        product.unwrap_or_default()
    }

    /// A short formula as a factor: in parentheses that fit it, if it is a sum or has a sign.
    pub fn factor(self, formula: String) -> String {
        if !formula.starts_with('-') && grouped(formula.clone()) == formula {
            return formula;
        }
        self.pick(format!("({formula})"), format!("\\left({formula}\\right)"))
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
            Self::Latex => format!("\\,\\textit{{{}}}\\,", escape(name)),
        }
    }

    /// A product of powers of the variables.
    pub fn monomial(self, names: &[String], exponents: &[u32]) -> String {
        let powers = names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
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

    /// A bound exactly: as a decimal if it is one, unless its fraction is shorter.
    pub fn bound(self, value: &Rational) -> String {
        let mut options = ToSciOptions::default();
        options.set_size_complete();
        options.set_neg_exp_threshold(i64::MIN);
        let decimal =
            value.fmt_sci_valid(options).then(|| value.to_sci_with_options(options).to_string());
        decimal
            .filter(|text| text.len() < value.to_string().len())
            .unwrap_or_else(|| self.rational(value))
    }

    /// A formula over a whole number.
    pub fn quotient(self, numerator: String, denominator: &Natural) -> String {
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

/// Lets TeX break long runs of digits.
pub fn breakable(formula: &str) -> String {
    let mut run = 0;
    let digit = |c: char| {
        run = if c.is_ascii_digit() { run + 1 } else { 0 };
        if run > 0 && run % LONGEST_UNBROKEN == 0 {
            format!("{c}\\allowbreak ")
        } else {
            c.to_string()
        }
    };
    formula.chars().map(digit).collect()
}

/// Text that TeX prints and does not act on. What its standard fonts lack is shown by number.
pub fn escape(text: &str) -> String {
    let character = |(index, c): (usize, char)| {
        let start = if index > 0 && index % LONGEST_UNBROKEN == 0 { "\\allowbreak{}" } else { "" };
        match c {
            _ if c.is_ascii_alphanumeric() || " .,:;()[]/+=*@!?".contains(c) => {
                format!("{start}{c}")
            }
            '-' => format!("{start}-{{}}"),
            _ if c.is_ascii_graphic() => format!("{start}\\texttt{{\\symbol{{{}}}}}", u32::from(c)),
            _ => format!("{start}[U+{:04X}]", u32::from(c)),
        }
    };
    text.chars().enumerate().map(character).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_sums_are_grouped() {
        assert_eq!(grouped("1 - x".into()), "(1 - x)");
        assert_eq!(grouped("-(1 + x)/2".into()), "-(1 + x)/2");
    }

    #[test]
    fn a_bound_is_exact_and_short() {
        let bound = |n, d| Markup::Plain.bound(&Rational::from_signeds(n, d));
        let expected = ["1/2", "1/3", "-0.00000001", "2.23606796", "100"];
        let found = [
            bound(1, 2),
            bound(1, 3),
            bound(-1, 100_000_000),
            bound(55_901_699, 25_000_000),
            bound(100, 1),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn special_characters_become_symbols() {
        assert_eq!(
            escape("a\\b%\né"),
            r"a\texttt{\symbol{92}}b\texttt{\symbol{37}}[U+000A][U+00E9]"
        );
    }
}
