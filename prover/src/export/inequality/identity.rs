//! The terms of one Positivstellensatz identity.

use super::{formula, math};
use crate::export::ExportError;
use crate::export::error::reader;
use crate::export::markup::{Markup, add, grouped};
use crate::export::notation::Notation;
use crate::export::squares::squares;
use num_traits::One;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Symmetric, Vector, bridge, combine, make_primitive};
use sdpcert_format::certificate::{Rur, Values};
use sdpcert_format::problem::Position;
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Fact, Summand};
use sdpcert_kernel::question::Relation;
use serde_json::{Value, json};
use std::sync::Arc;

/// A fact with more terms than this gets a name, by which the identities call it.
const LONGEST_UNNAMED: usize = 3;

/// An identity with its coefficients.
pub struct Leaf {
    strict: Vec<usize>,
    summands: Vec<Summand>,
    field: Arc<Field>,
    blocks: Vec<Symmetric>,
}

/// The facts that an identity names by index, and the name of each long one.
type Labelled<'a> = (&'a [Fact], &'a [Option<String>]);

/// `coefficient · prod facts · polynomial`, or with the square of the polynomial.
struct Term<'a> {
    coefficient: Number,
    facts: &'a [usize],
    /// The highest term comes first.
    polynomial: Vec<(&'a Monomial, Number)>,
    is_square: bool,
}

impl Leaf {
    pub fn new(
        (strict, summands): (Vec<usize>, Vec<Summand>),
        rur: &Rur,
        coefficients: &Values<Position>,
        budget: &Budget,
    ) -> Result<Self, ExportError> {
        let reader = reader(rur, budget)?;
        let mut blocks = vec![Symmetric::default(); summands.len()];
        for (at, value) in reader.numbers(coefficients) {
            blocks[at.block].0.push(((at.row, at.column), value));
        }
        Ok(Self { strict, summands, field: reader.field, blocks })
    }

    /// Why it is a contradiction, to end a sentence; and `-m = sum of the other terms`, one term to a
    /// line. No number gets a name that is `taken`.
    pub fn written(
        &self,
        markup: Markup,
        labelled: Labelled,
        names: &[String],
        taken: &[String],
    ) -> (String, Vec<String>) {
        let ((facts, labels), notation) = (labelled, Notation::new(markup, &self.field, taken));
        let left = match &self.positive(facts)[..] {
            [] => "-1".to_owned(),
            &[k] if labels[k].is_none() => polynomial(markup, names, &facts[k].polynomial, true),
            strict => format!("-{}", product(markup, names, labelled, strict)),
        };
        let terms = self
            .terms(facts)
            .map(|term| term.text(&notation, names, product(markup, names, labelled, term.facts)));
        let line = |(k, term): (usize, String)| match (k, term.strip_prefix('-')) {
            (0, _) => format!("{left} = {term}"),
            (_, Some(size)) => format!("{}- {size}", markup.pick("    ", "\\qquad {} ")),
            (_, None) => format!("{}+ {term}", markup.pick("    ", "\\qquad {} ")),
        };
        let mut formulas: Vec<String> = terms.enumerate().map(line).collect();
        formulas.extend(formulas.is_empty().then(|| format!("{left} = 0")));
        let in_text =
            markup.pick::<fn(String) -> String>(|text| text, |text| math(Markup::Latex, text));
        let field = if self.field.degree() > 2 {
            format!(" over {},", notation.field(in_text))
        } else {
            String::new()
        };
        let why = format!(
            "since in this identity{field} the left side is negative and no term on the right is:"
        );
        (why, formulas)
    }

    /// The same as one JSON object.
    pub fn to_json(&self, facts: &[Fact], names: &[String], taken: &[String]) -> Value {
        let notation = Notation::new(Markup::Plain, &self.field, taken);
        let texts = |indices: &[usize]| -> Value {
            indices
                .iter()
                .map(|&k| polynomial(Markup::Plain, names, &facts[k].polynomial, false))
                .collect()
        };
        let terms = self.terms(facts).map(|term| {
            json!({
                "coefficient": notation.number(&term.coefficient),
                "facts": texts(term.facts),
                (if term.is_square { "square" } else { "multiplier" }): term.polynomial(&notation, names),
            })
        });
        let (positive, field) = (texts(&self.positive(facts)), notation.field(|formula| formula));
        json!({ "positive": positive, "terms": terms.collect::<Value>(), "field": field })
    }

    /// The factors of `m`.
    fn positive(&self, facts: &[Fact]) -> Vec<usize> {
        let twice =
            |&k: &usize| vec![k; if facts[k].condition == Condition::Nonzero { 2 } else { 1 }];
        self.strict.iter().flat_map(twice).collect()
    }

    /// All terms but `m`.
    fn terms(&self, facts: &[Fact]) -> impl Iterator<Item = Term<'_>> {
        self.summands.iter().zip(&self.blocks).flat_map(move |(summand, values)| {
            let is_square = summand.facts.iter().all(|&k| facts[k].condition != Condition::Zero);
            let diagonal =
                || (Number::ONE, values.0.iter().map(|((i, _), c)| (*i, c.clone())).collect());
            let multiple = (!is_square && !values.0.is_empty()).then(diagonal);
            let squares =
                is_square.then(|| squares(values, summand.basis.len())).into_iter().flatten();
            squares.chain(multiple).map(move |(coefficient, vector)| {
                Term::new(coefficient, &vector, summand, is_square)
            })
        })
    }
}

impl<'a> Term<'a> {
    /// The polynomial gets coprime whole coefficients, the first of them positive.
    fn new(coefficient: Number, vector: &Vector, summand: &'a Summand, is_square: bool) -> Self {
        let terms = vector.iter().flat_map(|(i, c)| {
            summand.basis[*i].0.iter().map(move |(m, d)| (m, c * &bridge::integer(d).into()))
        });
        let mut polynomial = combine(terms.collect());
        polynomial.reverse();
        let mut share =
            Number::from(make_primitive(&mut polynomial)).inverse().unwrap_or(Number::ONE);
        if polynomial.first().is_some_and(|term| term.1.sign().is_lt()) {
            polynomial.iter_mut().for_each(|term| term.1 = -&term.1);
            share = -&share;
        }
        let share = if is_square { &share * &share } else { share };
        Self { coefficient: &coefficient * &share, facts: &summand.facts, polynomial, is_square }
    }

    fn polynomial(&self, notation: &Notation, names: &[String]) -> String {
        add(self
            .polynomial
            .iter()
            .map(|(m, c)| notation.multiple(c, monomial(notation.markup, names, m, 1))))
    }

    /// The term, after the product of its facts has been written.
    fn text(&self, notation: &Notation, names: &[String], facts: String) -> String {
        let markup = notation.markup;
        let own = match (&self.polynomial[..], self.is_square) {
            ([(m, c)], _) if *c == Number::ONE => {
                monomial(markup, names, m, 1 + usize::from(self.is_square))
            }
            (_, true) => markup.power(&format!("({})", self.polynomial(notation, names)), 2),
            (_, false) => grouped(self.polynomial(notation, names)),
        };
        notation.multiple(&self.coefficient, markup.product([facts, own]))
    }
}

/// A polynomial of a fact, or its negative, with the highest term first.
pub fn polynomial(markup: Markup, names: &[String], p: &Polynomial, is_negated: bool) -> String {
    let term = |(m, c): &(Monomial, _)| {
        let c = bridge::integer(c);
        ((if is_negated { -c } else { c }).into(), monomial(markup, names, m, 1))
    };
    markup.sum(p.0.iter().rev().map(term))
}

/// A fact.
pub fn stated(markup: Markup, names: &[String], fact: &Fact) -> String {
    let relation = match fact.condition {
        Condition::Positive => Relation::Greater,
        Condition::Nonnegative => Relation::AtLeast,
        Condition::Zero => Relation::Equal,
        Condition::Nonzero => Relation::Unequal,
    };
    format!(
        "{} {} 0",
        polynomial(markup, names, &fact.polynomial, false),
        formula::relation(markup, relation)
    )
}

/// The name that a fact gets if it is long, and the fact with that name.
pub fn labelled(
    markup: Markup,
    names: &[String],
    fact: &Fact,
    unused: &mut dyn Iterator<Item = String>,
) -> (Option<String>, String) {
    let label = if fact.polynomial.0.len() > LONGEST_UNNAMED { unused.next() } else { None };
    let label = label.map(|label| markup.variable(&label));
    let named = label.as_ref().map(|label| format!("{label} = ")).unwrap_or_default();
    (label, named + &stated(markup, names, fact))
}

/// A monomial, to a power.
fn monomial(
    markup: Markup,
    names: &[String],
    Monomial(powers): &Monomial,
    exponent: usize,
) -> String {
    markup.product(
        powers
            .iter()
            .map(|&(v, k)| markup.power(&markup.variable(&names[v]), exponent * k as usize)),
    )
}

/// A product of facts, each by its name or written out.
fn product(
    markup: Markup,
    names: &[String],
    (facts, labels): Labelled,
    factors: &[usize],
) -> String {
    let mut factors = factors.to_vec();
    factors.sort_unstable();
    let power = |same: &[usize]| {
        let base = labels[same[0]].clone().unwrap_or_else(|| {
            let p = &facts[same[0]].polynomial;
            let text = polynomial(markup, names, p, false);
            let is_variable = matches!(&p.0[..], [(m, c)] if c.is_one() && m.degree() == 1);
            if is_variable { text } else { format!("({text})") }
        });
        markup.power(&base, same.len())
    };
    markup.product(factors.chunk_by(|a, b| a == b).map(power))
}
