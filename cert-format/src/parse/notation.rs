//! The atoms that have a notation of their own: radical signs, `\frac`, and the rows of a matrix.

use super::grammar::Parsed;
use super::parser::Parser;
use super::token::Token;
use super::tree::{Function, Join, Kind, Node};
use super::{ReadError, number};
use crate::malformed;

impl<'a> Parser<'a> {
    /// Reads `√2`, `∛(x + 1)` or `\sqrt[3]{x}`.
    pub fn radical(&mut self) -> Result<Kind<'a>, ReadError> {
        let is_latex = self.written().starts_with('\\');
        let index = match self.advance()? {
            Token::Symbol('∛') => 3,
            Token::Symbol('∜') => 4,
            _ => 2,
        };
        if is_latex && self.is_at_symbol("[") {
            let index = self.between('[', ']', Self::sum)?;
            return Ok(Kind::Call(Function::Root, vec![self.latex_argument()?, index]));
        }
        let radicand = if is_latex { self.latex_argument()? } else { self.atom()? };
        // Does the sign in `√2x`, `√ab` or `√x²` cover all that follows?
        let goes_on =
            matches!(self.token, Token::Name(_) | Token::Power(_)) || self.is_at_symbol("(^");
        let is_open = !matches!(radicand.kind, Kind::Group(_)) && !is_latex;
        if is_open
            && (goes_on && !self.is_after_space()
                || radicand.name().is_some_and(super::could_be_product))
        {
            return Err(
                radicand.refused("may or may not be all that is under the root: write `sqrt(…)`")
            );
        }
        Ok(Kind::Call(Function::Radical(index), vec![radicand]))
    }

    /// Reads `\frac{a}{b}` or `\frac12`.
    pub fn fraction(&mut self) -> Result<Kind<'a>, ReadError> {
        self.advance()?;
        let (place, written) = (self.place(), self.written());
        let [top, bottom] = if written.len() == 2 && number::all_digits(written) {
            self.advance()?;
            let digit = |text: &'a str| -> Parsed<'a> {
                Ok(Node { kind: Kind::Number(Box::new(number(text)?)), text, line: place.1 })
            };
            [digit(&written[..1])?, digit(&written[1..])?]
        } else {
            [self.latex_argument()?, self.latex_argument()?]
        };
        let quotient = Kind::Product(vec![(Join::Times, top), (Join::Over, bottom)]);
        Ok(Kind::Group(Box::new(self.node(place, quotient))))
    }

    /// Reads an expression in braces, or a single letter or digit.
    fn latex_argument(&mut self) -> Parsed<'a> {
        let is_single = matches!(self.token, Token::Name(_) | Token::Number(_))
            && self.written().chars().count() == 1;
        if is_single || self.written() == "{" { self.atom() } else { Err(self.expected("`{`")) }
    }

    /// Reads `a, b; c, d`, or `[a, b], [c, d]`, which is the same.
    pub fn rows(&mut self) -> Result<Vec<Vec<Node<'a>>>, ReadError> {
        let is_row = |entry: &Node| matches!(&entry.kind, Kind::Matrix(rows) if rows.len() == 1);
        let (mut rows, mut has_list, mut has_semicolon) = (Vec::new(), false, false);
        loop {
            let row = if self.is_at_numbers() { self.numbers()? } else { self.list()? };
            if row.iter().all(is_row) {
                has_list |= row.len() > 1;
                for entry in row {
                    if let Kind::Matrix(inner) = entry.kind {
                        rows.extend(inner);
                    }
                }
            } else {
                rows.push(row);
            }
            if !self.eat(';')? || self.is_at_symbol("]") {
                break;
            }
            has_semicolon = true;
        }
        // MATLAB sets `[a], [b]; [c], [d]` side by side. Only a square shows that rows were meant.
        if has_list && has_semicolon && rows.iter().any(|row| row.len() != rows.len()) {
            return Err(self.refusal(malformed!(
                "rows in brackets could stand side by side or one below another: write `[a, b; c, d]`"
            )));
        }
        Ok(rows)
    }

    /// Whether the row is like `1 -2.5 3e-2`: signed numbers, on one line, with only spaces between.
    fn is_at_numbers(&self) -> bool {
        let rest = self.lexer.text(self.lexer.start, self.lexer.end() + self.lexer.rest.len());
        let after = rest.trim_start_matches(|c| "0123456789.+-eE \t".contains(c));
        let mut words = rest.strip_suffix(after).unwrap_or_default().split_whitespace();
        after.trim_start().starts_with([';', ']'])
            && words.clone().count() > 1
            && words.all(|word| number(word).is_ok())
    }

    fn numbers(&mut self) -> Result<Vec<Node<'a>>, ReadError> {
        let mut row = Vec::new();
        while !self.is_at_symbol(";]") {
            row.push(self.signed(Self::atom)?);
        }
        Ok(row)
    }
}
