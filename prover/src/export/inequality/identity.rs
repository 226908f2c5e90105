//! One Positivstellensatz identity, with its numbers.

use super::math;
use super::scribe::{polynomial, sum};
use super::term::{Equation, Term};
use crate::export::ExportError;
use crate::export::error::reader;
use crate::export::markup::Markup;
use crate::export::notation::Notation;
use crate::export::squares::squares;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Symmetric, Vector, bridge, combine};
use sdpcert_format::certificate::{Rur, Values};
use sdpcert_format::problem::Position;
use sdpcert_kernel::proof::{Condition, Fact, Summand};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::sync::Arc;

/// An identity with its coefficients.
pub struct Leaf {
    strict: Vec<usize>,
    summands: Vec<Summand>,
    field: Arc<Field>,
    blocks: Vec<Symmetric>,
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

    /// Names each fact by the index that is listed for it.
    pub fn renumber(&mut self, indices: &[usize]) {
        let factors = self.summands.iter_mut().flat_map(|summand| &mut summand.facts);
        factors.chain(&mut self.strict).for_each(|k| *k = indices[*k]);
    }

    /// Each fact that it rests on, and whether as one that is not 0.
    pub fn needs(&self) -> impl Iterator<Item = (usize, bool)> {
        let factors = self.summands.iter().flat_map(|summand| &summand.facts);
        factors.map(|&k| (k, false)).chain(self.strict.iter().map(|&k| (k, true)))
    }

    /// How its numbers are written. None gets a name that is `taken`.
    pub fn notation(&self, markup: Markup, taken: &[String]) -> Notation {
        Notation::new(markup, &self.field, taken)
    }

    /// Words on its field to follow a conjunction, unless the numbers speak for themselves.
    pub fn over(&self, notation: &Notation) -> String {
        let in_text = notation
            .markup
            .pick::<fn(String) -> String>(|text| text, |text| math(Markup::Latex, text));
        let words = || format!(" over {},", notation.field(in_text));
        (self.field.degree() > 2).then(words).unwrap_or_default()
    }

    /// Its terms. A fact that is only not 0 gives way to one that has its sign, so that the two can cancel.
    pub fn equation(&self, facts: &[Fact]) -> Equation {
        let is_signed = |&k: &usize| facts[k].condition.is_signed();
        let signed: BTreeSet<_> = self.needs().map(|need| need.0).filter(is_signed).collect();
        let with_sign = |k: usize| {
            if is_signed(&k) {
                return k;
            }
            let both = [facts[k].polynomial.clone(), facts[k].polynomial.clone().negated()];
            signed.iter().copied().find(|&j| both.contains(&facts[j].polynomial)).unwrap_or(k)
        };
        let positive = self.positive(facts).into_iter().map(with_sign).collect();
        Equation::new(Term::product(Number::ONE, positive), self.terms(facts).collect())
    }

    /// It as one JSON object.
    pub fn to_json(&self, facts: &[Fact], names: &[String], taken: &[String]) -> Value {
        let notation = self.notation(Markup::Plain, taken);
        let texts = |indices: &[usize]| -> Value {
            indices
                .iter()
                .map(|&k| polynomial(Markup::Plain, names, &facts[k].polynomial, false))
                .collect()
        };
        let terms = self.terms(facts).map(|term| {
            json!({
                "coefficient": notation.number(&term.coefficient),
                "facts": texts(&term.facts),
                (if term.is_square { "square" } else { "multiplier" }): sum(&notation, names, &term.polynomial),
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
    fn terms(&self, facts: &[Fact]) -> impl Iterator<Item = Term> {
        self.summands.iter().zip(&self.blocks).flat_map(move |(summand, values)| {
            let is_square = summand.facts.iter().all(|&k| facts[k].condition != Condition::Zero);
            let diagonal =
                || (Number::ONE, values.0.iter().map(|((i, _), c)| (*i, c.clone())).collect());
            let multiple = (!is_square && !values.0.is_empty()).then(diagonal);
            let squares =
                is_square.then(|| squares(values, summand.basis.len())).into_iter().flatten();
            squares.chain(multiple).map(move |(coefficient, vector): (Number, Vector)| {
                let terms = vector.iter().flat_map(|(i, c)| {
                    let terms = summand.basis[*i].0.iter();
                    terms.map(move |(m, d)| (m, c * &bridge::integer(d).into()))
                });
                let terms = combine(terms.collect()).into_iter().map(|(m, c)| (m.clone(), c));
                Term::new(coefficient, summand.facts.clone(), terms.collect(), is_square)
            })
        })
    }
}
