//! What an account is written on: a terminal, or the body of a LaTeX document.

use crate::export::markup::Markup;
use crate::export::notation::Notation;
use crate::export::page::Page;
use crate::export::table::Table;
use crate::export::{document, paragraph, put};
use sdpcert_format::message::printable;

/// A line of the user's file in a weighted sum.
pub struct Weighted<'a> {
    pub line: usize,
    /// As prose.
    pub weight: String,
    pub text: Option<&'a str>,
}

pub trait Sheet {
    const MARKUP: Markup;
    /// A formula within prose.
    fn math(formula: String) -> String;
    fn heading(&mut self, title: &str, prose: &str);
    fn say(&mut self, prose: &str);
    fn formulas(&mut self, formulas: impl Iterator<Item = String>);
    fn weighted<'a>(&mut self, lines: impl Iterator<Item = Weighted<'a>>);
    /// A table, with words that say what it is unless its entries do.
    fn table(&mut self, notation: &Notation, table: &Table, about: Option<String>);
    /// Whether the reader asked for all that there is.
    fn is_full(&self) -> bool;
}

impl Sheet for Page {
    const MARKUP: Markup = Markup::Plain;

    fn math(formula: String) -> String {
        formula
    }

    fn heading(&mut self, title: &str, prose: &str) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
        put!(self.text, "{title}: {prose}");
    }

    fn say(&mut self, prose: &str) {
        put!(self.text, "\n{}", paragraph(prose, ""));
    }

    fn formulas(&mut self, formulas: impl Iterator<Item = String>) {
        self.list(formulas);
    }

    fn weighted<'a>(&mut self, lines: impl Iterator<Item = Weighted<'a>>) {
        self.list(lines.map(|Weighted { line, weight, text }| {
            let text = text.map(|text| format!("   for   {}", printable(text)));
            format!("line {line}: {weight}{}", text.unwrap_or_default())
        }));
    }

    fn table(&mut self, notation: &Notation, table: &Table, about: Option<String>) {
        if let Some(about) = about {
            put!(self.text, "{} ({about}):", table.name);
        }
        self.table(notation, table);
    }

    fn is_full(&self) -> bool {
        self.full
    }
}

pub struct Body(pub String);

impl Sheet for Body {
    const MARKUP: Markup = Markup::Latex;

    fn math(formula: String) -> String {
        document::inline(formula)
    }

    fn heading(&mut self, title: &str, prose: &str) {
        put!(self.0, "\\paragraph{{{title}:}} {prose}\n");
    }

    fn say(&mut self, prose: &str) {
        put!(self.0, "{prose}\n");
    }

    fn formulas(&mut self, formulas: impl Iterator<Item = String>) {
        put!(self.0, "{}", document::formulas(formulas));
    }

    fn weighted<'a>(&mut self, lines: impl Iterator<Item = Weighted<'a>>) {
        self.0 += &document::listing(lines.map(|Weighted { line, weight, text }| {
            let text = text.map(|text| format!(" for\\newline {}", document::quoted(text)));
            (format!("line {line}"), weight + &text.unwrap_or_default())
        }));
    }

    fn table(&mut self, notation: &Notation, table: &Table, about: Option<String>) {
        if let Some(about) = about {
            self.say(&format!("{} ({about}):", Self::math(table.name.clone())));
        }
        let formulas = document::table(notation, table);
        let zero = formulas.is_empty().then(|| format!("{} = 0", table.name));
        self.formulas(formulas.into_iter().chain(zero));
    }

    fn is_full(&self) -> bool {
        false
    }
}
