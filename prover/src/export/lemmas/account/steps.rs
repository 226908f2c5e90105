//! Reducing steps, with the lines that they rest on.

use super::{Account, size};
use crate::export::lemmas::names::phrase;
use crate::export::lemmas::sheet::Sheet;
use crate::export::page::MOST_LINES;
use crate::export::table::Table;
use sdpcert_engine::exact::Symmetric;
use sdpcert_engine::face::Element;
use sdpcert_format::problem::Side;

impl<S: Sheet> Account<'_, S> {
    /// Reducing steps of the lemma's side, numbered from `first`.
    pub fn steps(&mut self, steps: &[Element], first: usize) {
        let (program, s) = (&self.fact.program, Self::symbol("S"));
        if steps.is_empty() {
            return;
        }
        let point = if self.fact.lemma.side == Side::Matrix { "X" } else { "Z" };
        let strict = if self.lemmas.model.strict_blocks(self.fact.lemma.side).next().is_some() {
            " So is a kernel that leaves out part of a strict block."
        } else {
            ""
        };
        self.sheet.heading(
            "Reducing steps",
            &format!("each {s} is PSD on the kernel of those before it."),
        );
        if self.lemmas.has_squares() {
            let (x, a) = (Self::symbol("X"), S::math(S::MARKUP.pick("A_k", "A_{k}").to_owned()));
            self.sheet
                .say(&format!("Here {x} is any Gram matrix, and {a} its equation for a monomial."));
        }
        self.sheet.say(&format!(
            "The equations fix its product with {}. A product of 0 confines all feasible points to its kernel, \
             and a negative one is a contradiction.{strict}",
            Self::symbol(point)
        ));
        let shown = if self.sheet.is_full() { usize::MAX } else { MOST_LINES };
        for (n, step) in (first..).zip(steps).take(shown) {
            let product = program.product(step);
            let product = self.notation.number(&if point == "X" { product } else { -&product });
            let product = Self::math(
                &format!("<S, {point}> = {product}"),
                &format!("\\langle S, {point}\\rangle = {product}"),
            );
            let lines = phrase(&self.lemmas.names.lines(program, step))
                .map(|lines| format!(" rests on {lines}, and"));
            self.sheet.say(&format!("Step {n}{} has {product}:", lines.unwrap_or_default()));
            if let Element::Span(y) = step {
                self.sheet.formulas([format!("S = {}", self.notation.multipliers(y))].into_iter());
            }
            let matrix = program.step_matrix(step);
            let blocks =
                program.split(&matrix).enumerate().filter(|(_, values)| !values.0.is_empty());
            let table = |(index, values): (usize, Symmetric)| {
                let table = Table::of_block("S".into(), program.blocks[index].0, &values);
                (self.origin(index).or_else(|| size(&table)), table)
            };
            let tables = blocks.map(table).collect();
            self.tables(tables);
        }
        if steps.len() > shown {
            self.sheet.say(&format!("... (all {} steps are in the full listing)", steps.len()));
        }
    }
}
