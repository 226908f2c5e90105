//! A named scalar, vector or matrix of exact numbers, real or complex.

use super::markup::{Markup, add, grouped};
use super::notation::Notation;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_format::problem::Block;
use std::collections::BTreeMap;

/// How the entries of a table are laid out and named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    Column,
    Diagonal,
    /// Only the upper triangle is stored. The rest is its conjugate.
    Hermitian,
    General,
}

pub struct Table {
    /// The name, as a formula.
    pub name: String,
    pub shape: Shape,
    /// Whether its entries could be complex.
    pub is_complex: bool,
    pub rows: usize,
    pub columns: usize,
    /// The real and imaginary part of each entry that is listed. The others are 0.
    pub entries: BTreeMap<(usize, usize), [Number; 2]>,
}

impl Table {
    /// One block of a block-diagonal matrix.
    pub fn of_block(name: String, block: Block, values: &Symmetric) -> Self {
        let shape = if let Block::Psd(_) = block { Shape::Hermitian } else { Shape::Diagonal };
        let entries = values.0.iter().map(|(place, value)| (*place, [value.clone(), Number::ZERO]));
        Self {
            name,
            shape,
            is_complex: false,
            rows: block.size(),
            columns: block.size(),
            entries: entries.collect(),
        }
    }

    /// Whether it is drawn as a grid, where one fits.
    pub fn is_matrix(&self) -> bool {
        matches!(self.shape, Shape::Hermitian | Shape::General)
    }

    pub fn entry(&self, i: usize, j: usize) -> [Number; 2] {
        if self.shape == Shape::Hermitian && i > j {
            let [real, imaginary] = self.entry(j, i);
            return [real, -&imaginary];
        }
        self.entries.get(&(i, j)).cloned().unwrap_or_default()
    }

    /// An entry, with `write` for its real and imaginary part.
    pub fn cell(
        &self,
        (i, j): (usize, usize),
        markup: Markup,
        write: impl Fn(&Number) -> String,
    ) -> String {
        let [real, imaginary] = self.entry(i, j);
        let imaginary = (!imaginary.is_zero()).then(|| match write(&imaginary).as_str() {
            one @ ("1" | "-1") => one.replace('1', "i"),
            factor => markup.product([grouped(factor.to_owned()), "i".to_owned()]),
        });
        add((!real.is_zero()).then(|| write(&real)).into_iter().chain(imaginary))
    }

    /// A formula for each entry that is listed, with its decimals.
    pub fn listed<'a>(&'a self, notation: &'a Notation) -> impl Iterator<Item = String> + 'a {
        let (name, markup) = (&self.name, notation.markup);
        self.entries.iter().map(move |(&(i, j), [real, imaginary])| {
            let value = if imaginary.is_zero() {
                notation.with_decimal(real)
            } else {
                let exact = self.cell((i, j), markup, |part| notation.number(part));
                let decimal = self.cell((i, j), markup, |part| markup.decimal(part));
                if exact == decimal {
                    exact
                } else {
                    format!("{exact} {} {decimal}", markup.pick("~", "\\approx"))
                }
            };
            let index = match self.shape {
                Shape::Scalar => return format!("{name} = {value}"),
                Shape::Column => (i + 1).to_string(),
                _ => format!("{},{}", i + 1, j + 1),
            };
            markup
                .pick(format!("{name}[{index}] = {value}"), format!("{name}_{{{index}}} = {value}"))
        })
    }
}
