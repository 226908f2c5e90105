//! Lists and matrices for a terminal.

use super::markup::Markup;
use super::notation::Notation;
use super::put;
use super::table::Table;
use sdpcert_engine::exact::Number;

/// A matrix is drawn as a grid if that has at most this many columns of text.
const WIDEST_GRID: usize = 140;
/// An abridged list ends once it has this many lines or characters.
pub const MOST_LINES: usize = 60;
const MOST_CHARACTERS: usize = 40_000;

pub struct Page {
    /// Whether nothing is abridged.
    pub full: bool,
    pub text: String,
}

impl Page {
    /// A page that starts with the checker's sentence.
    pub fn new(sentence: &str, full: bool) -> Self {
        Self { full, text: format!("{sentence}\n\n") }
    }

    /// Writes the lines, or as many as a person would read.
    pub fn list(&mut self, lines: impl IntoIterator<Item = String>) {
        let start = self.text.len();
        for (count, line) in lines.into_iter().enumerate() {
            if !self.full && (count == MOST_LINES || self.text.len() - start > MOST_CHARACTERS) {
                return put!(self.text, "  ... (--full prints the rest)");
            }
            put!(self.text, "  {line}");
        }
    }

    /// Writes a grid, exact and in decimals, or else a list of entries.
    pub fn table(&mut self, notation: &Notation, table: &Table) {
        let exact = grid(table, |value| notation.number(value));
        let decimal = grid(table, |value| Markup::Plain.decimal(value));
        match &exact {
            Some(grid) => put!(self.text, "{grid}"),
            None if table.entries.is_empty() => put!(self.text, "  0"),
            None => self.list(table.listed(notation)),
        }
        if let Some(grid) = decimal.filter(|grid| Some(grid) != exact.as_ref()) {
            put!(self.text, "in decimals:\n{grid}");
        }
    }
}

/// The matrix in aligned columns, if it fits.
fn grid(table: &Table, write: impl Fn(&Number) -> String) -> Option<String> {
    if !table.is_matrix() || table.rows > WIDEST_GRID {
        return None;
    }
    let mut rows = vec![String::new(); table.rows];
    for j in 0..table.columns {
        let column: Vec<_> =
            (0..table.rows).map(|i| table.cell((i, j), Markup::Plain, &write)).collect();
        let width = column.iter().map(String::len).max()? + 2;
        if rows[0].len() + width > WIDEST_GRID {
            return None;
        }
        rows.iter_mut()
            .zip(column)
            .for_each(|(row, cell)| row.push_str(&format!("{cell:>width$}")));
    }
    Some(rows.join("\n"))
}
