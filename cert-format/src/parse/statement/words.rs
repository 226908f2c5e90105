//! The keywords of statements.

use crate::malformed;
use crate::parse::Cause;
use crate::parse::parser::Dialect;
use sdpcert_kernel::question::{Expression, Formula, Statement};

/// The words that open hypotheses.
pub(super) const GIVEN: [&str; 6] = ["given", "assuming", "where", "when", "if", "for"];

/// Comparisons with `and` between them. Its keywords are never names.
#[rustfmt::skip]
pub(super) const PLAIN: Dialect = Dialect {
    keywords: &["variables", "min", "max"],
    stops: &[
        "given", "assuming", "where", "when", "if", "for", "subject", "such", "prove", "then",
        "find", "minimise", "minimize", "maximise", "maximize",
    ],
    informal: true,
    is_model: false,
    has_logic: false,
    has_operators: false,
};

/// The same with logic and indices. Its further keywords are names in text that [`PLAIN`] reads.
#[rustfmt::skip]
pub(super) const FULL: Dialect = Dialect {
    keywords: &["variables", "min", "max", "let"],
    stops: &[
        "given", "assuming", "where", "when", "if", "for", "subject", "such", "prove", "then",
        "find", "minimise", "minimize", "maximise", "maximize",
        "or", "not", "implies", "iff", "true", "false", "integer", "integers",
    ],
    has_logic: true,
    ..PLAIN
};

/// The words that declare operators.
pub(super) const DECLARING: [&str; 4] = ["operators", "observables", "projectors", "qubits"];

/// The dialect of a text that declares operators.
#[rustfmt::skip]
pub(super) const OPERATORS: Dialect = Dialect {
    keywords: &["variables", "min", "max", "let", "expect"],
    stops: &[
        "given", "assuming", "where", "when", "if", "for", "subject", "such", "prove", "then",
        "find", "minimise", "minimize", "maximise", "maximize",
        "or", "not", "implies", "iff", "true", "false", "integer", "integers",
        "operators", "observables", "projectors", "qubits",
    ],
    has_operators: true,
    ..FULL
};

/// Whether a line or a part of one starts with a word of [`DECLARING`], and goes on with a name or a number.
pub(super) fn declares_operators(text: &str) -> bool {
    let parts =
        text.lines().flat_map(|line| line.split('#').take(1)).flat_map(|line| line.split(';'));
    parts.filter_map(|part| part.trim_start().split_once([' ', '\t', ':'])).any(|(word, rest)| {
        DECLARING.iter().any(|each| word.eq_ignore_ascii_case(each))
            && rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || c == '\\')
    })
}

/// Confirms that no operator is named like a keyword.
pub(crate) fn check_letters(names: &[String]) -> Result<(), Cause> {
    let reserved = names.iter().find(|name| is_keyword(&OPERATORS, name) || is_reserved(name));
    reserved.map_or(Ok(()), |name| Err(malformed!("`{name}` cannot be the name of an operator")))
}

pub(super) fn is_keyword(dialect: &Dialect, name: &str) -> bool {
    let mut words = dialect.keywords.iter().chain(dialect.stops).chain(&["that", "all"]);
    words.any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether a statement with logic cannot have a variable of this name.
pub(crate) fn is_reserved(name: &str) -> bool {
    is_keyword(&FULL, name) || name.eq_ignore_ascii_case("and")
}

/// The first word of a text that is a keyword in [`FULL`] alone.
pub(super) fn find_new(text: &str) -> Option<&str> {
    let mut words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 1);
    words.find(|word| is_keyword(&FULL, word) && !is_keyword(&PLAIN, word))
}

/// Confirms that no variable is named like a word that is a keyword in every text. Version 2 allows
/// that, and so its text need not read back.
pub fn check_plain_words(statement: &Statement) -> Result<(), Cause> {
    let words = || PLAIN.keywords.iter().chain(PLAIN.stops);
    let mut names = statement.variables.iter().chain(&statement.unknowns);
    match names.find(|name| words().any(|word| name.eq_ignore_ascii_case(word))) {
        Some(name) => Err(malformed!("`{name}` cannot be the name of a variable")),
        None => Ok(()),
    }
}

/// Confirms that a statement with logic has no variable that is named like a keyword.
pub(crate) fn check_words(statement: &Statement) -> Result<(), Cause> {
    let is_extreme = |e: &Expression| matches!(e, Expression::Min(_) | Expression::Max(_));
    let has_logic = || {
        !statement.integers.is_empty()
            || statement.formulas().any(|formula| !matches!(formula, Formula::Comparison(_)))
            || statement.expressions().any(|each| each.any(&is_extreme))
    };
    match statement.variables.iter().chain(&statement.unknowns).find(|name| is_reserved(name)) {
        Some(name) if has_logic() => Err(malformed!("`{name}` cannot be the name of a variable")),
        _ => Ok(()),
    }
}
