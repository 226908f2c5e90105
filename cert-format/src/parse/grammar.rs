//! The grammar of expressions, which all kinds of text share.
//!
//! ```text
//! sum     = signs product { ("+" | "-") signs product }
//! product = power { power | ("*" | ".*" | "/") signs power }
//! power   = atom [ "'" ] [ "^" signs atom ]
//! atom    = number | name | function "(" sum { "," sum } ")" | "(" sum ")" | "|" sum "|"
//!         | "[" row { ";" row } "]" | "√" atom | "\frac" atom atom
//! row     = sum { "," sum } | sum { " " sum }
//! ```

use super::chain::is_label;
use super::parser::Parser;
use super::spelling::{FRACTION, SUPERSCRIPTS, is_word};
use super::token::Token;
use super::tree::{Function, Join, Kind, Node, Sign};
use super::{Cause, ReadError, limits};
use crate::malformed;
use crate::message::quoted;

pub(super) type Parsed<'a> = Result<Node<'a>, ReadError>;

/// Functions that nobody means as a product of their letters.
#[rustfmt::skip]
pub(super) const OTHER_FUNCTIONS: [&str; 17] = [
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arctan", "exp", "log", "ln",
    "min", "max", "sum", "pow", "floor", "sign",
];

impl<'a> Parser<'a> {
    pub fn sum(&mut self) -> Parsed<'a> {
        let (place, is_signed) = (self.place(), self.is_at_sign());
        let first = (self.signs()?, self.product()?);
        if !is_signed && !self.is_at_term() {
            return Ok(first.1);
        }
        let mut terms = vec![first];
        while self.is_at_term() {
            if !self.in_bars && terms.last().is_some_and(|(_, term)| term.text.ends_with('|')) {
                self.sign_after_bar = Some(self.lexer.start);
            }
            terms.push((self.signs()?, self.product()?));
        }
        Ok(self.node(place, Kind::Sum(terms)))
    }

    pub fn is_at_sign(&self) -> bool {
        matches!(self.token, Token::Symbol('+' | '-'))
    }

    /// Whether a sign is next that continues a sum.
    fn is_at_term(&self) -> bool {
        self.is_at_sign() && !(self.spaces_separate && self.leans())
    }

    /// Whether the next token has a space before it and none after it.
    fn leans(&self) -> bool {
        self.is_after_space() && !self.lexer.rest.starts_with([' ', '\t', '\n'])
    }

    fn signs(&mut self) -> Result<Sign, ReadError> {
        let (leans, mut negative) = (self.leans(), false);
        while self.is_at_sign() {
            negative ^= self.advance()? == Token::Symbol('-');
        }
        Ok(Sign { negative, leans })
    }

    pub fn signed(&mut self, operand: fn(&mut Self) -> Parsed<'a>) -> Parsed<'a> {
        if !self.is_at_sign() {
            return operand(self);
        }
        let (place, term) = (self.place(), (self.signs()?, operand(self)?));
        Ok(self.node(place, Kind::Sum(vec![term])))
    }

    pub fn product(&mut self) -> Parsed<'a> {
        let (place, first) = (self.place(), self.power()?);
        let Some(second) = self.next_factor(&first)? else { return Ok(first) };
        let mut factors = vec![(Join::Times, first), second];
        while let Some((_, last)) = factors.last()
            && let Some(factor) = self.next_factor(last)?
        {
            factors.push(factor);
        }
        Ok(self.node(place, Kind::Product(factors)))
    }

    fn next_factor(&mut self, last: &Node) -> Result<Option<(Join, Node<'a>)>, ReadError> {
        let join = if self.is_after_space() { Join::Spaced } else { Join::Touching };
        match self.token {
            Token::Symbol(symbol @ ('*' | '⊙' | '/')) => {
                self.advance()?;
                let join = match symbol {
                    '*' => Join::Times,
                    '⊙' => Join::Entrywise,
                    _ => Join::Over,
                };
                return Ok(Some((join, self.signed(Self::power)?)));
            }
            _ if join == Join::Spaced && self.spaces_separate => return Ok(None),
            Token::Symbol('|') if self.in_bars => return Ok(None),
            Token::Symbol('|') if self.factor_after_bar => {
                return Err(self.refusal(malformed!("the bars pair in two ways: write `abs(…)`")));
            }
            Token::Symbol('|') => self.doubt_bars(),
            Token::Symbol('√')
                if join == Join::Touching && last.text.ends_with(|c| SUPERSCRIPTS.contains(c)) =>
            {
                return Err(last.refused(
                    "could end in a power or in the index of the root: write `*`, or `root(x, 3)`",
                ));
            }
            Token::Symbol('[') if join == Join::Spaced && !self.dialect.informal => {
                return Ok(None);
            }
            Token::Name(_) if self.is_stop(&self.token) => return Ok(None),
            Token::Name(_) | Token::Symbol('(' | '[' | '√' | '∛' | '∜' | '∑' | '∏' | FRACTION) =>
            {
                self.factor_after_bar |= last.text.ends_with('|');
            }
            _ => return Ok(None),
        }
        let factor = self.power()?;
        // `x = 1 (2)` may be an equation with its number.
        let is_label = |node: &&Node| is_label(node.text);
        if join == Join::Spaced
            && let Some(label) = [last, &factor].into_iter().find(is_label)
        {
            let doubt = label.refused("could be a label or a factor: write `#` or `*`");
            self.doubts.tolerate(doubt, "a factor")?;
        }
        if join == Join::Touching {
            self.doubt_period(last, &factor)?;
        }
        if last.number().is_some()
            && factor.text.starts_with('\\')
            && matches!(factor.kind, Kind::Group(_))
            && !factor.has_names()
        {
            return Err(
                factor.refused("after a number could be added or multiplied: write `+` or `*`")
            );
        }
        Ok(Some((join, factor)))
    }

    fn power(&mut self) -> Parsed<'a> {
        let (place, mut base) = (self.place(), self.atom()?);
        self.doubt_brackets(&base);
        if let Token::Symbol(mark @ ('ᵀ' | '†')) = self.token {
            self.advance()?;
            let function = if mark == '†' { Function::Adjoint } else { Function::Transpose };
            base = self.node(place, Kind::Call(function, vec![base]));
        }
        let exponent = if matches!(self.token, Token::Power(_)) {
            self.leaf()?
        } else if self.eat('^')? {
            self.signed(Self::atom)?
        } else {
            return Ok(base);
        };
        Ok(self.node(place, Kind::Power(Box::new([base, exponent]))))
    }

    pub fn atom(&mut self) -> Parsed<'a> {
        let place = self.place();
        let kind = match &self.token {
            Token::Number(_) => return self.leaf(),
            _ if let Some(function) = self.transcendental() => self.applied(function)?,
            _ if self.is_at_operator() => self.operator()?,
            // A polynomial need not declare its names, and one may be `and`.
            Token::Name(_)
                if !self.is_stop(&self.token) || !self.dialect.informal && self.is_at(&["and"]) =>
            {
                return self.name_or_call();
            }
            Token::Symbol('(') => Kind::Group(Box::new(self.between('(', ')', Self::sum)?)),
            Token::Symbol('[') if self.dialect.informal => {
                let inner = self.between('[', ']', Self::sum)?;
                if inner.name().is_some() {
                    return Err(inner.refused(
                        "in square brackets could be its integer part, which is not read",
                    ));
                }
                Kind::Group(Box::new(inner))
            }
            Token::Symbol('[') => self.between('[', ']', Self::rows)?,
            Token::Symbol('|') => {
                Kind::Call(Function::Abs, vec![self.between('|', '|', Self::sum)?])
            }
            Token::Symbol('√' | '∛' | '∜') => self.nested(Self::radical)?,
            &Token::Symbol(FRACTION) => self.nested(Self::fraction)?,
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        Ok(self.node(place, kind))
    }

    pub fn leaf(&mut self) -> Parsed<'a> {
        let place = self.place();
        let kind = match self.advance()? {
            Token::Number(value) | Token::Power(value) => Kind::Number(Box::new(value)),
            Token::Name(name) => Kind::Name(name),
            _ => return Err(self.expected("a number or a name")),
        };
        Ok(self.node(place, kind))
    }

    fn name_or_call(&mut self) -> Parsed<'a> {
        if self.is_at(&["nan", "inf", "infinity"]) {
            return Err(self.refusal(malformed!("{} is not a number", quoted(self.written()))));
        }
        let may_be_product = self.dialect.informal && !self.is_at(&OTHER_FUNCTIONS);
        let (place, node) = (self.place(), self.leaf()?);
        let Some(name) = node.name().filter(|name| is_word(name) && self.is_at_symbol("(")) else {
            return Ok(node);
        };
        let norm = (self.dialect.is_model && name == "norm").then_some(Function::Norm);
        let expect = (self.dialect.has_operators && name == "expect").then_some(Function::Expect);
        match Function::named(name).or(norm).or(expect) {
            Some(function) => {
                let arguments = self.between('(', ')', Self::list)?;
                Ok(self.node(place, Kind::Call(function, arguments)))
            }
            None if may_be_product => Ok(node),
            None => Err(self.refusal(Cause::Unsupported(format!(
                "functions such as {} (write `*` for a product)",
                quoted(node.text)
            )))),
        }
    }

    pub fn list(&mut self) -> Result<Vec<Node<'a>>, ReadError> {
        let mut items = vec![self.sum()?];
        while self.eat(',')? && !self.is_at_symbol("]") {
            items.push(self.sum()?);
        }
        Ok(items)
    }

    pub fn between<T>(
        &mut self,
        open: char,
        close: char,
        inside: fn(&mut Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        self.expect(open)?;
        let outer = (self.in_bars, self.spaces_separate);
        (self.in_bars, self.spaces_separate) = (open == '|', false);
        let value = self.nested(inside)?;
        (self.in_bars, self.spaces_separate) = outer;
        self.expect(close).map(|()| value)
    }

    /// Every recursion of the grammar passes through here, so that trees have a bounded depth.
    pub fn nested<T>(
        &mut self,
        inside: fn(&mut Self) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        self.depth = self.limit(self.depth + 1, limits::NESTING, "the depth of parentheses")?;
        let value = inside(self)?;
        self.depth -= 1;
        Ok(value)
    }
}
