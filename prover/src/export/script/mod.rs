//! Scripts for SymPy and PARI/GP that define the exact solution and verify the claim again.
//!
//! Both are a fixed program and the same list of data, in nearly the same syntax. They use none
//! of the certificate's witnesses: exact elimination decides what is PSD.

mod data;

use super::lemmas::Lemmas;
use super::{ExportError, join, paragraph, put};
use sdpcert_engine::exact::{Number, Symmetric, dense};
use sdpcert_format::problem::{Block, Objective};

/// What differs between the two languages.
pub struct Language {
    program: &'static str,
    comment: &'static str,
    /// Around a fraction, which Python would otherwise round.
    quote: &'static str,
    /// The statement that gives a name its value, which may take several lines.
    definition: fn(&str, &str) -> String,
    last_lines: &'static str,
}

/// Python with SymPy.
pub const SYMPY: Language = Language {
    program: include_str!("verify.py"),
    comment: "# ",
    quote: "\"",
    definition: |name, value| format!("DATA[\"{name}\"] = {value}"),
    last_lines: "\nalpha, X, y = define(DATA)\nvariables = define_variables(DATA, alpha)\n\
        if __name__ == \"__main__\":\n    verify(DATA)\n",
};

/// PARI/GP.
pub const GP: Language = Language {
    program: include_str!("verify.gp"),
    comment: "\\\\ ",
    quote: "",
    definition: |name, value| format!("{{{name} = {value};}}"),
    last_lines: "\n[alpha, X, y] = define();\nvalue_of = define_variables();\n\
        iferr(verify(), failure, print(failure); quit(1));\n",
};

/// The text of the script: the sentence as a comment, the program, and the data.
pub fn script(lemmas: &Lemmas, language: &Language) -> Result<String, ExportError> {
    let Language { program, comment, definition, last_lines, .. } = language;
    let mut text = paragraph(lemmas.conclusion.sentence(), comment);
    put!(text, "\n{comment}Problem SHA-256: {}", lemmas.conclusion.problem_sha256());
    put!(text, "\n{program}\n");
    for (name, value) in data::data(lemmas, language)? {
        put!(text, "{}", definition(name, &value));
    }
    Ok(text + last_lines)
}

impl Language {
    fn vector(&self, y: &[(usize, Number)], length: usize) -> String {
        list(dense(y, length).iter().map(|y| self.number(y)))
    }

    fn fractions(&self, values: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
        list(values.into_iter().map(|value| format!("{0}{value}{0}", self.quote)))
    }

    fn number(&self, value: &Number) -> String {
        let denominator = malachite::Rational::from(value.denominator());
        self.fractions(
            value.numerators().iter().map(|c| malachite::Rational::from(c) / &denominator),
        )
    }

    fn matrix(&self, blocks: impl Iterator<Item = Symmetric>) -> String {
        lines(blocks.enumerate().flat_map(|(b, block)| {
            block.0.into_iter().map(move |((i, j), value)| entry([b, i, j], self.number(&value)))
        }))
    }
}

fn blocks(blocks: &[Block]) -> String {
    list(blocks.iter().map(|block| match block {
        Block::Psd(size) => format!("[\"psd\", {size}]"),
        Block::Nonnegative(size) => format!("[\"nonnegative\", {size}]"),
        Block::Free(size) => format!("[\"free\", {size}]"),
    }))
}

fn sense(objective: &Objective) -> &'static str {
    if objective.negated { "-1" } else { "1" }
}

fn entry(indices: [usize; 3], value: String) -> String {
    format!("[{}, {value}]", join(indices.map(|index| index + 1), ", "))
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ", "))
}

fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ",\n    "))
}
