//! The terms of one Positivstellensatz identity.

use crate::export::ExportError;
use crate::export::error::reader;
use crate::export::markup::{Markup, add, grouped};
use crate::export::notation::Notation;
use crate::export::squares::squares;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Symmetric, Vector, bridge, combine, make_primitive};
use sdpcert_format::inequality::Contradiction;
use sdpcert_format::semialgebraic::{Condition, Fact, Identity, Multivariate, Summand};
use std::sync::Arc;

/// An identity with its coefficients.
pub struct Leaf<'a> {
    pub identity: &'a Identity,
    pub field: Arc<Field>,
    blocks: Vec<Symmetric>,
}

/// `coefficient · prod facts · polynomial`, or with the square of the polynomial.
pub struct Term<'a> {
    pub coefficient: Number,
    pub facts: &'a [usize],
    /// The highest term comes first.
    pub polynomial: Vec<(&'a Vec<u32>, Number)>,
    pub is_square: bool,
}

impl<'a> Leaf<'a> {
    pub fn new(contradiction: &'a Contradiction, budget: &Budget) -> Result<Self, ExportError> {
        let Contradiction { identity, field, gram } = contradiction;
        let reader = reader(&field.rur, budget)?;
        let mut blocks = vec![Symmetric::default(); identity.summands.len()];
        for (at, value) in reader.numbers(&gram.values) {
            blocks[at.block].0.push(((at.row, at.column), value));
        }
        Ok(Self { identity, field: reader.field, blocks })
    }

    /// All terms but the product of strict facts, in a case with these facts.
    pub fn terms(&self, facts: &[Fact]) -> impl Iterator<Item = Term<'a>> {
        self.identity.summands.iter().zip(&self.blocks).flat_map(move |(summand, values)| {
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
            summand.basis[*i].iter().map(move |(m, d)| (m, c * &bridge::integer(d).into()))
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

    pub fn polynomial(&self, notation: &Notation, names: &[String]) -> String {
        add(self
            .polynomial
            .iter()
            .map(|(m, c)| notation.multiple(c, notation.markup.monomial(names, m))))
    }

    /// The term, after the product of its facts has been written.
    pub fn text(&self, notation: &Notation, names: &[String], facts: String) -> String {
        let markup = notation.markup;
        let own = match (&self.polynomial[..], self.is_square) {
            ([(m, c)], _) if *c == Number::ONE => markup.monomial(
                names,
                &m.iter().map(|k| k << u32::from(self.is_square)).collect::<Vec<_>>(),
            ),
            (_, true) => markup.power(&format!("({})", self.polynomial(notation, names)), 2),
            (_, false) => grouped(self.polynomial(notation, names)),
        };
        notation.multiple(&self.coefficient, markup.product([facts, own]))
    }
}

/// A polynomial of a fact, or its negative, with the highest term first.
pub fn polynomial(markup: Markup, names: &[String], p: &Multivariate, is_negated: bool) -> String {
    let term = |(m, c): &(Vec<u32>, _)| {
        let c = bridge::integer(c);
        ((if is_negated { -c } else { c }).into(), markup.monomial(names, m))
    };
    markup.sum(p.iter().rev().map(term))
}
