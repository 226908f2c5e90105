//! A certificate's numbers for a terminal.

use super::markup::Markup;
use super::notation::Notation;
use super::page::{MOST_LINES, Page};
use super::table::Table;
use super::{Evaluated, join, put, squares};
use sdpcert_engine::exact::{Symmetric, dense};
use sdpcert_format::certificate::Direction;
use sdpcert_format::gram::Role;
use sdpcert_format::problem::{Block, Side};

/// The claim, the field, the points or squares, and the steps. Long lists are cut unless `full`.
pub fn show(evaluated: &Evaluated, full: bool) -> String {
    let notation = Notation::new(Markup::Plain, evaluated.field());
    let mut page = Page::new(evaluated.verified.sentence(), full);
    put!(page.text, "Field: {}", notation.field(|formula| formula));
    let mut parts = Parts { evaluated, notation: &notation, page };
    parts.squares();
    if evaluated.sos.is_none() || full {
        parts.points();
    }
    parts.steps();
    parts.page.text
}

/// A description of each block of a side's point, such as "3 x 3, rank 2".
fn block_sizes(evaluated: &Evaluated, side: Side, matrix: &[Symmetric]) -> Vec<String> {
    let mut ranks = evaluated.witnesses(side).iter().map(|witness| witness.pivots.len());
    let describe = |(block, values): (&Block, &Symmetric)| match block {
        Block::Psd(n) => format!("{n} by {n}, rank {}", ranks.next().unwrap_or_default()),
        Block::Nonnegative(n) => format!("diagonal, {} of {n} positive", values.0.len()),
        Block::Free(_) if side == Side::Lmi => "equations".to_owned(),
        Block::Free(n) => format!("diagonal, {n} free"),
    };
    evaluated.problem.blocks.iter().zip(matrix).map(describe).collect()
}

struct Parts<'a> {
    evaluated: &'a Evaluated<'a>,
    notation: &'a Notation,
    page: Page,
}

impl Parts<'_> {
    fn squares(&mut self) {
        let evaluated = self.evaluated;
        let (Some((sos, gram)), Some(x)) = (&evaluated.sos, &evaluated.x) else { return };
        let identity =
            squares::identity(self.notation, sos, &gram.blocks, evaluated.sos_bound().as_ref());
        put!(self.page.text, "\n{identity}");
        let sizes = block_sizes(evaluated, Side::Matrix, x);
        for ((block, values), size) in gram.blocks.iter().zip(x).zip(sizes) {
            if let Some((symbol, terms)) = squares::summand(self.notation, sos, block, values) {
                let is_gram = !matches!(block.role, Role::Equality(_));
                let note = if is_gram { format!(" (Gram matrix {size})") } else { String::new() };
                put!(self.page.text, "\n{symbol}{note} =");
                let signs = ["  "].into_iter().chain(std::iter::repeat("+ "));
                let zero = values.0.is_empty() && is_gram;
                let terms = terms.chain(zero.then(|| "0".to_owned()));
                self.page.list(signs.zip(terms).map(|(sign, term)| format!("{sign}{term}")));
            }
        }
    }

    fn points(&mut self) {
        let (evaluated, notation) = (self.evaluated, self.notation);
        for (side, name) in [(Side::Matrix, "X"), (Side::Lmi, "Z")] {
            let Some(matrix) = evaluated.matrix(side) else { continue };
            if let (Side::Lmi, Some(y)) = (side, &evaluated.y) {
                put!(self.page.text, "\ny, with Z = sum y_k A_k - C:");
                let y = dense(y, evaluated.problem.constraints.len());
                self.page.list(
                    (1..).zip(&y).map(|(k, y)| format!("y[{k}] = {}", notation.with_decimal(y))),
                );
            }
            let sizes = block_sizes(evaluated, side, &matrix);
            let shown = if self.page.full { usize::MAX } else { MOST_LINES };
            for (b, size) in sizes.iter().enumerate().take(shown) {
                let place =
                    if sizes.len() > 1 { format!(", block {}", b + 1) } else { String::new() };
                put!(self.page.text, "\n{name}{place} ({size}):");
                self.page.table(
                    notation,
                    &Table::of_block(name.into(), evaluated.problem.blocks[b], &matrix[b]),
                );
            }
            if sizes.len() > shown {
                put!(self.page.text, "\n... (--full prints all {} blocks)", sizes.len());
            }
            let value = evaluated.value(side).unwrap_or_default();
            if !evaluated.problem.objective.matrix.is_empty() || !value.is_zero() {
                put!(self.page.text, "\nObjective value: {}", notation.with_decimal(&value));
            }
        }
    }

    fn steps(&mut self) {
        let (evaluated, notation) = (self.evaluated, self.notation);
        if evaluated.certificate.steps.is_empty() {
            return;
        }
        put!(self.page.text, "\nReducing steps (each S is PSD on the kernel of those before it):");
        self.page.list((1..).zip(&evaluated.certificate.steps).map(|(n, step)| {
            let (s, product) = evaluated.step(step);
            let product = notation.number(&product);
            if let Direction::Multipliers(values) = &step.direction {
                return format!(
                    "{n}. <S, X> = {product} for S = {}",
                    notation.multipliers(&evaluated.numbers(values))
                );
            }
            let entries = (1..).zip(&s).flat_map(|(b, block)| {
                block.0.iter().map(move |((i, j), value)| {
                    format!("S{b}[{},{}] = {}", i + 1, j + 1, notation.number(value))
                })
            });
            format!("{n}. <S, Z> = {product} for {}", join(entries, ", "))
        }));
    }
}
