//! The atoms that have a notation of their own: radical signs and `\frac`, and the second
//! readings of bars, brackets and decimals.

use super::chain::is_label;
use super::grammar::Parsed;
use super::parser::Parser;
use super::spelling::is_letter;
use super::token::Token;
use super::tree::{Function, Join, Kind, Node};
use super::{ReadError, number};
use crate::malformed;
use crate::message::quoted;
use num_traits::Zero;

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
        let has_power = matches!(self.token, Token::Power(_)) || self.is_at_symbol("^");
        let has_factor = matches!(self.token, Token::Name(_)) && !self.is_stop(&self.token)
            || self.is_at_symbol("([")
            || self.is_at_symbol("|") && !self.in_bars;
        // `√2 x` is a coefficient before its variable.
        let is_apart = self.is_after_space() && (self.spaces_separate || !radicand.has_names());
        if !is_latex && (has_power || has_factor && !is_apart) {
            let what = if has_power { "power" } else { "factor" };
            let fault =
                format!("could have the {what} after it under the root too: write `sqrt(…)`");
            self.doubts.warn(radicand.refused(fault), "all that is under the root");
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
    pub fn latex_argument(&mut self) -> Parsed<'a> {
        let is_single = matches!(self.token, Token::Name(_) | Token::Number(_))
            && self.written().chars().count() == 1;
        if is_single || self.written() == "{" { self.atom() } else { Err(self.expected("`{`")) }
    }

    /// At a bar that opens after a factor: in `|2|-x|-1|` it could close instead, around `-x`.
    /// Nobody means that in `|x| - y|z|` or in `|x|-2|y|`.
    pub fn doubt_bars(&mut self) {
        let Some(sign) = self.sign_after_bar.filter(|_| self.written() == "|") else { return };
        let between = self.lexer.text(sign, self.lexer.start);
        let is_negation = between.strip_prefix('-').is_some_and(|rest| !rest.starts_with(' '));
        if is_negation && between.contains(is_letter)
            || self.lexer.rest.trim_start().starts_with(['+', '-'])
        {
            let doubt = malformed!(
                "the bars around {} could be nested in others, or end one pair and start the next: write `abs(…)`",
                quoted(between)
            );
            self.doubts.warn(self.refusal(doubt), "pairs side by side");
        }
    }

    /// `0.1(6)` is also a way to write 1/6. Nobody means a product by `0.(3)` or `0.0(3)`.
    pub fn doubt_period(&mut self, number: &Node, factor: &Node) -> Result<(), ReadError> {
        let Some(value) = number.number().filter(|_| number.text.contains('.')) else {
            return Ok(());
        };
        let period = factor.text.split_inclusive(')').next().unwrap_or_default();
        if !period.starts_with('(') || !is_label(period) {
            return Ok(());
        }
        let fault = "could be a repeating decimal or a product: write a fraction, or `*`";
        let doubt =
            malformed!("{} {fault}", quoted(&[number.text, period].concat())).at(number.line);
        if value.is_zero() || number.text.ends_with('.') {
            return Err(doubt);
        }
        self.doubts.warn(doubt, "a product");
        Ok(())
    }

    /// `[x/2]` is also the integer part, and `{x}` the fractional part. Brackets around a sum that
    /// has parentheses in it, and no quotient, only tell the pairs apart.
    pub fn doubt_brackets(&mut self, atom: &Node) {
        let Kind::Group(inner) = &atom.kind else { return };
        let has_quotient = inner.text.contains('/') || inner.text.contains("frac");
        if !self.dialect.informal || inner.text.contains('(') && !has_quotient {
            return;
        }
        let part = match atom.text.chars().next() {
            Some('[') => "integer",
            // LaTeX groups a command or the base of a power.
            Some('{') if !inner.text.starts_with('\\') && !self.is_at_symbol("^") => "fractional",
            _ => return,
        };
        let fault =
            format!("could be the {part} part, which is not supported: write `(…)` to group");
        self.doubts.warn(atom.refused(fault), "parentheses");
    }
}
