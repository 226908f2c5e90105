//! The words of `.sdp` files, polynomials and statements.

use super::spelling::{
    COMMANDS, LAYOUT, SUBSCRIPTS, SUPERSCRIPTS, SYMBOLS, UPRIGHT, folded, is_greek, is_letter,
    is_word, lowered,
};
use super::transcendental::Transcendental;
use super::{Cause, limits, number};
use crate::malformed;
use crate::message::quoted;
use num_rational::BigRational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(BigRational),
    /// A name with its indices folded in: `x_1`, `x[1]` and `x₁` are `x1`; `X[1,2]` is `X1_2`.
    Name(String),
    /// An operator or bracket. `**` is `^`, `>=` is `≥`, and braces are parentheses.
    Symbol(char),
    /// An exponent in superscripts.
    Power(BigRational),
    /// The end of a line, unless a bracket is open or the line ends in an operator.
    Newline,
    End,
}

impl Token {
    /// Whether this is one of the words, in any case.
    pub fn is_one_of(&self, words: &[&str]) -> bool {
        matches!(self, Self::Name(name) if words.iter().any(|word| name.eq_ignore_ascii_case(word)))
    }
}

#[derive(Clone, Default)]
pub(super) struct Lexer<'a> {
    source: &'a str,
    pub rest: &'a str,
    /// Where the token returned last starts, in bytes.
    pub start: usize,
    /// The line of that token.
    pub line: usize,
    /// The bytes before that token on its line.
    pub column: usize,
    /// Whether `$` may stand around a formula.
    pub skips_dollars: bool,
    /// Whether `x_` may stand before an index that is a formula.
    pub has_formula_indices: bool,
    lines_ended: usize,
    line_start: usize,
    open_brackets: usize,
    after_operator: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, rest: source, line: 1, ..Self::default() }
    }

    /// Where the token returned last ends, in bytes.
    pub fn end(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    /// The user's own characters between two places.
    pub fn text(&self, start: usize, end: usize) -> &'a str {
        self.source.get(start..end).unwrap_or_default()
    }

    pub fn next(&mut self) -> Result<Token, Cause> {
        loop {
            self.skip_layout();
            self.start = self.end();
            if self.rest.is_empty() {
                return Ok(Token::End);
            }
            (self.line, self.column) = (self.lines_ended + 1, self.start - self.line_start);
            if !self.eat("\n") {
                break;
            }
            (self.lines_ended, self.line_start) = (self.line, self.end());
            if self.open_brackets == 0 && !self.after_operator {
                return Ok(Token::Newline);
            }
        }
        let token = self.word()?;
        self.after_operator = matches!(token, Token::Symbol(c) if "+-*⊙/^=≥≤<>≠".contains(c));
        match token {
            Token::Symbol('(' | '[' | '⦃') => self.open_brackets += 1,
            Token::Symbol(')' | ']' | '⦄') => {
                self.open_brackets = self.open_brackets.saturating_sub(1)
            }
            _ => {}
        }
        Ok(token)
    }

    /// Moves past spaces, a comment, and what only shapes a formula in LaTeX.
    fn skip_layout(&mut self) {
        let dollars = self.skips_dollars;
        loop {
            self.take(|c| c == ' ' || c == '\t' || c == '$' && dollars);
            match self.command() {
                Some((command, rest)) if LAYOUT.contains(&command) => self.rest = rest,
                _ => break,
            }
        }
        if self.eat("#") {
            self.take(|c| c != '\n');
        }
    }

    /// The name of the LaTeX command that is next, and the text after it.
    fn command(&self) -> Option<(&'a str, &'a str)> {
        let after = self.rest.strip_prefix('\\')?;
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        after.split_at_checked(letters.max(1))
    }

    fn word(&mut self) -> Result<Token, Cause> {
        if let Some(&(_, symbol)) = SYMBOLS.iter().find(|(spelling, _)| self.eat(spelling)) {
            return Ok(Token::Symbol(symbol));
        }
        if let Some((command, rest)) = self.command() {
            self.rest = rest;
            return match COMMANDS.iter().find(|(spelling, _)| *spelling == command) {
                Some(&(_, symbol)) => Ok(Token::Symbol(symbol)),
                None if let Some(word) = self.upright(command) => Ok(Token::Name(word.to_owned())),
                None if is_greek(command) => {
                    let index = self.latex_index();
                    self.with_indices([command, index].concat()).map(Token::Name)
                }
                None => Err(Cause::Unsupported(format!(
                    "LaTeX commands such as {}",
                    quoted(self.text(self.start, self.end()))
                ))),
            };
        }
        match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.number().map(Token::Number),
            Some(first) if is_letter(first) => {
                let inside = |c| matches!(c, '0'..='9' | '_') || SUBSCRIPTS.contains(c);
                let name = lowered(self.take(|c| is_letter(c) || inside(c)), SUBSCRIPTS);
                self.with_indices(name).map(Token::Name)
            }
            Some(first) if SUPERSCRIPTS.contains(first) => {
                let raised = self.take(|c| SUPERSCRIPTS.contains(c));
                number(&lowered(raised, SUPERSCRIPTS)).map(Token::Power)
            }
            _ => {
                let rest = self.take(|c| c != '\n');
                Err(malformed!("unexpected character at the start of {}", quoted(rest)))
            }
        }
    }

    /// Reads the rest of `\max` or `\text{ or }`, after the command.
    fn upright(&mut self, command: &'a str) -> Option<&'a str> {
        let (word, rest) = match command {
            "text" | "textrm" | "mathrm" | "operatorname" => {
                self.rest.strip_prefix('{')?.split_once('}')?
            }
            _ => (command, self.rest),
        };
        let word = Some(word.trim_matches(' '));
        // Only the dialect with indices has these functions.
        let is_function = |word| {
            self.has_formula_indices
                && (word == "e" && command != word || Transcendental::named(word).is_some())
        };
        let word = word.filter(|word| UPRIGHT.contains(word) || is_function(*word))?;
        self.rest = rest;
        Some(word)
    }

    /// Reads the `_1` or `_max` after a command. In `\lambda_1x`, the index ends with its digits.
    fn latex_index(&mut self) -> &'a str {
        let Some(index) = self.rest.strip_prefix('_') else { return "" };
        let is_word = index.starts_with(is_letter);
        self.take(|c| c == '_' || c.is_ascii_digit() || is_word && is_letter(c))
    }

    fn number(&mut self) -> Result<BigRational, Cause> {
        let (rest, run) = (self.rest, self.take(|c| c.is_ascii_digit() || c == '.'));
        let mantissa = run.split_once("..").map_or(run, |(before_range, _)| before_range);
        self.rest = &rest[mantissa.len()..];
        // `2d+1` is a polynomial in d, but `2.0d+01` is Fortran's 20.
        let marks = if mantissa.contains('.') { "eEdD" } else { "eE" };
        if let Some(after) = self.rest.strip_prefix(|c| marks.contains(c))
            && let digits = after.strip_prefix(['+', '-']).unwrap_or(after)
            && digits.starts_with(|c: char| c.is_ascii_digit())
        {
            self.rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        let after_comma = self.rest.strip_prefix(',').unwrap_or_default();
        if self.open_brackets == 0 && after_comma.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(malformed!(
                "a comma between digits: write decimals with a point, and a space after other commas"
            ));
        }
        number(self.text(self.start, self.end()))
    }

    fn with_indices(&mut self, mut name: String) -> Result<String, Cause> {
        // `x(1)` is an entry, but `sqrt(2)` is not.
        if !(is_word(&name) && self.rest.starts_with('('))
            && let Some(indices) = self.indices()
        {
            name = format!("{}_{indices}", name.trim_end_matches('_'));
        }
        if name.ends_with('_')
            && self.rest.starts_with(['{', '(', '['])
            && !self.has_formula_indices
        {
            return Err(undeclared_family());
        }
        Cause::limit(name.chars().count(), limits::NAME, "the length of a name")?;
        Ok(folded(name))
    }

    /// Reads `[1, 2]`, `(1, 2)` or `{1, 2}` as `1_2`.
    fn indices(&mut self) -> Option<String> {
        let inside = self.rest.strip_prefix(['[', '(', '{'])?;
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
        let indices: Vec<_> = inside.strip_suffix(after)?.split(',').map(str::trim).collect();
        if !indices.iter().all(|index| number::all_digits(index)) {
            return None;
        }
        self.rest = after.strip_prefix([']', ')', '}'])?;
        Some(indices.join("_"))
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }
}

/// The refusal of `x_{i}`, where `x` is no family.
pub(super) fn undeclared_family() -> Cause {
    malformed!(
        "an index in brackets must be a number: write `x_i` for `x_{{i}}`, or declare `variables x[1..n]`"
    )
}
