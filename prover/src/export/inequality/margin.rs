//! The fact of a goal as a multiple of the difference of its sides, which is far shorter than its expansion.

use super::formula;
use super::scribe::{Scribe, label, polynomial};
use super::term::as_variable;
use crate::export::markup::{Markup, add, grouped};
use malachite::Rational;
use sdpcert_engine::exact::bridge;
use sdpcert_format::derive::Translated;
use sdpcert_kernel::polynomial::Polynomial;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::Comparison;

/// A side with more characters than this is called `[LHS]` or `[RHS]`.
const LONGEST_SIDE: usize = 16;

/// `coefficient · prod p^k · (left - right)`.
#[derive(Clone)]
pub struct Margin {
    coefficient: Rational,
    /// The divisors come first.
    factors: Vec<(Polynomial, i64)>,
    divisors: usize,
}

impl Margin {
    /// That of the negation of a goal.
    pub fn against(goal: &Comparison, translated: &Translated) -> Self {
        let (coefficient, mut factors) = translated.multiplier();
        factors.reverse();
        let (sign, _, condition) = Condition::oriented(1, goal.relation, -1);
        let sign = Rational::from(if condition.is_signed() { -sign } else { sign });
        Self {
            coefficient: bridge::rational(&coefficient) * sign,
            divisors: factors.len(),
            factors,
        }
    }

    pub fn scale(&mut self, factor: &Rational) {
        self.coefficient *= factor;
    }

    /// Multiplies it by a power of a polynomial, which keeps its sign in the product.
    pub fn multiply(&mut self, p: &Polynomial, exponent: i64) {
        let negative = p.clone().negated();
        match self.factors.iter_mut().find(|(q, _)| q == p || *q == negative) {
            Some((q, k)) => {
                if q != p && *k % 2 != 0 {
                    self.coefficient *= Rational::from(-1);
                }
                (*q, *k) = (p.clone(), *k + exponent);
            }
            None => self.factors.push((p.clone(), exponent)),
        }
    }

    /// Whether its factors are divisors, which are never 0.
    pub fn has_only_divisors(&self) -> bool {
        self.factors[self.divisors..].iter().all(|factor| factor.1 == 0)
    }

    /// It or its negative, with the greater side of the difference first.
    pub fn written(&self, scribe: &Scribe, goal: &Comparison, is_negated: bool) -> String {
        let Scribe { markup, names, facts, labels, .. } = *scribe;
        let mut sides = [(&goal.left, "LHS"), (&goal.right, "RHS")].map(|(side, name)| {
            let is_short = formula::expression(Markup::Plain, side, names).len() <= LONGEST_SIDE;
            if is_short { formula::expression(markup, side, names) } else { label(markup, name) }
        });
        if (self.coefficient < 0) != is_negated {
            sides.reverse();
        }
        let [first, second] = sides;
        let second = markup.factor(second);
        let difference =
            add([first, format!("-{second}")].into_iter().filter(|it| it != "0" && it != "-0"));
        let powers = |sign: i64| {
            let factors = self.factors.iter().filter(move |factor| factor.1 * sign > 0);
            let power = move |(p, k): &(Polynomial, i64)| {
                let mut labelled =
                    facts.iter().zip(labels).filter(|(fact, _)| fact.polynomial == *p);
                let base = labelled.find_map(|(_, label)| label.clone()).unwrap_or_else(|| {
                    let text = polynomial(markup, names, p, false);
                    if as_variable(p).is_some() { text } else { format!("({text})") }
                });
                markup.power(&base, k.unsigned_abs() as usize)
            };
            markup.product(factors.map(power))
        };
        let size = if self.coefficient < 0 { -&self.coefficient } else { self.coefficient.clone() };
        let [size, above, below] =
            [if size == 1 { String::new() } else { markup.rational(&size) }, powers(1), powers(-1)];
        let (sign, difference) = match difference.strip_prefix('-') {
            _ if [&size, &above, &below].iter().all(|it| it.is_empty()) => return difference,
            Some(rest) if grouped(difference.clone()) == difference => ("-", rest.to_owned()),
            _ => ("", markup.factor(difference)),
        };
        let whole = format!("{sign}{}", markup.product([size, above, difference]));
        if below.is_empty() { whole } else { format!("{whole}/({below})") }
    }
}
