//! The matrices and the state of a strategy.

use super::theorem::field_remark;
use crate::export::error::reader;
use crate::export::inequality::{Step, math};
use crate::export::markup::Markup;
use crate::export::notation::Notation;
use crate::export::table::{Shape, Table};
use crate::export::{ExportError, document, join};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Vector, dense};
use sdpcert_format::lower::Raise;
use sdpcert_format::print::operators::letters;
use sdpcert_kernel::proof;
use sdpcert_kernel::question::OperatorStatement;
use serde_json::{Value, json};
use std::sync::Arc;

/// A larger matrix is written as the list of its entries.
const MOST_ROWS: usize = 16;

pub struct Strategy {
    names: Vec<String>,
    field: Arc<Field>,
    weights: Vector,
    matrices: Vec<Vec<((usize, usize), Number)>>,
    state: Vector,
}

impl Strategy {
    pub fn new(
        statement: &OperatorStatement,
        strategy: &proof::Strategy,
        budget: &Budget,
    ) -> Result<Self, ExportError> {
        let unwritten = || ExportError::Numbers("they have no encoding".into());
        let reader =
            reader(&Raise::raise(strategy.numbers.rur.clone()).ok_or_else(unwritten)?, budget)?;
        let [weights, state] = [&strategy.weights, &strategy.state]
            .map(|values| Some(reader.numbers(&Raise::raise(values.clone())?)));
        let matrices = strategy
            .matrices
            .iter()
            .map(|values| Some(reader.numbers(&Raise::raise(values.clone())?)));
        let ((weights, state), matrices) =
            weights.zip(state).zip(matrices.collect()).ok_or_else(unwritten)?;
        Ok(Self { names: letters(statement), field: reader.field, weights, matrices, state })
    }

    pub fn step(&self, markup: Markup) -> Step {
        let (notation, size) =
            (&Notation::new(markup, &self.field, &self.names), self.weights.len());
        let vector = |name: &str, entries: &Vector| {
            let entries = dense(entries, size).into_iter().map(|x| notation.number(&x));
            format!("{name} = ({})", join(entries, markup.pick(", ", ",\\allowbreak ")))
        };
        let is_weighted = self.weights.iter().any(|weight| weight.1 != Number::ONE);
        let product = math(markup, markup.pick("sum w_k x_k y_k", "\\sum_k w_k x_k y_k").into());
        let text = format!(
            "The strategy has real matrices of {size} rows{}{}. The state is a multiple of {}.{}",
            if is_weighted { format!(", for the inner product {product}") } else { String::new() },
            if self.matrices.len() == self.names.len() {
                ", and the last one makes their space complex"
            } else {
                ""
            },
            math(markup, markup.pick("psi", "\\psi").into()),
            field_remark(notation, &self.field),
        );
        let mut formulas = Vec::from_iter(is_weighted.then(|| vector("w", &self.weights)));
        formulas.push(vector(markup.pick("psi", "\\psi"), &self.state));
        for (name, entries) in self.names.iter().zip(&self.matrices) {
            let entries =
                entries.iter().map(|(place, x)| (*place, [x.clone(), Number::ZERO])).collect();
            let table = Table {
                name: markup.variable(name),
                shape: Shape::General,
                is_complex: false,
                rows: size,
                columns: size,
                entries,
            };
            let row = |j| {
                join((0..size).map(|k| table.cell((j, k), markup, |x| notation.number(x))), ", ")
            };
            match markup {
                Markup::Latex => formulas.extend(document::table(notation, &table)),
                _ if size <= MOST_ROWS => {
                    formulas.push(format!("{name} = [{}]", join((0..size).map(row), "; ")))
                }
                _ => formulas.extend(table.listed(notation)),
            }
        }
        Step { depth: 0, text, formulas }
    }

    /// Each matrix is the list of its nonzero entries, with their rows and columns from 1.
    pub fn to_json(&self) -> Value {
        let notation = Notation::new(Markup::Plain, &self.field, &self.names);
        let vector = |entries| {
            Value::from_iter(dense(entries, self.weights.len()).iter().map(|x| notation.number(x)))
        };
        let matrix = |entries: &Vec<((usize, usize), Number)>| {
            Value::from_iter(
                entries.iter().map(|((j, k), x)| json!([j + 1, k + 1, notation.number(x)])),
            )
        };
        let matrices = Value::from_iter(self.names.iter().zip(self.matrices.iter().map(matrix)));
        json!({ "field": notation.field(|text| text), "weights": vector(&self.weights), "state": vector(&self.state), "matrices": matrices })
    }
}
