//! Polynomial expressions, expanded as they are read.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { ["*"] factor | "/" factor }
//! factor  = { "+" | "-" } atom [ "^" { "+" | "-" } atom ]
//! atom    = number | name | "(" sum ")"
//! ```

use super::limits::bits;
use super::token::{Lexer, Token, is_word};
use super::{Cause, limits};
use crate::malformed;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Nonzero terms. A monomial is the sorted list of its variables, each as often as its exponent.
pub(super) type Expression = BTreeMap<Vec<Rc<str>>, BigRational>;

/// How an expression compares with zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Zero,
    Nonnegative,
}

pub(super) fn constant(value: BigRational) -> Expression {
    let term = (!value.is_zero()).then(|| (Vec::new(), value));
    term.into_iter().collect()
}

pub(super) fn negated(mut expression: Expression) -> Expression {
    for value in expression.values_mut() {
        *value = -std::mem::take(value);
    }
    expression
}

fn as_constant(expression: &Expression) -> Option<BigRational> {
    let is_constant = expression.keys().all(Vec::is_empty);
    is_constant.then(|| expression.values().next().cloned().unwrap_or_default())
}

/// The bits of a computed number, if they are within the limit.
pub(super) fn length(value: &BigRational) -> Result<usize, Cause> {
    Cause::limit(bits(value), limits::BITS, BITS)
}

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    /// The next token.
    pub token: Token,
    /// Whether more than line ends came before the current statement.
    pub after_separator: bool,
    depth: usize,
    work: usize,
}

impl<'a> Parser<'a> {
    /// A parser that stands on an empty line before the text.
    pub fn new(text: &'a str) -> Self {
        let lexer = Lexer::new(text);
        Self { lexer, token: Token::Newline, after_separator: false, depth: 0, work: 0 }
    }

    /// Returns the next token and moves past it.
    pub fn advance(&mut self) -> Result<Token, Cause> {
        let (before, next) = (self.lexer.rest.len(), self.lexer.next()?);
        let forgiven = limits::EXPANSION_PER_BYTE.saturating_mul(before - self.lexer.rest.len());
        self.work = self.work.saturating_sub(forgiven);
        Ok(std::mem::replace(&mut self.token, next))
    }

    pub fn eat(&mut self, symbol: char) -> Result<bool, Cause> {
        Ok(self.token == Token::Symbol(symbol) && self.advance().map(|_| true)?)
    }

    pub fn expect(&mut self, symbol: char) -> Result<(), Cause> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn expected(&self, what: &str) -> Cause {
        malformed!("expected {what}, found {}", self.token)
    }

    pub fn is_at(&self, words: &[&str]) -> bool {
        matches!(&self.token, Token::Name(name) if words.iter().any(|word| name.eq_ignore_ascii_case(word)))
    }

    /// Moves past one of the words, in any case, and a colon after it.
    pub fn keyword(&mut self, words: &[&str]) -> Result<bool, Cause> {
        let found = self.is_at(words);
        if found {
            self.advance()?;
            self.eat(':')?;
        }
        Ok(found)
    }

    pub fn name(&mut self) -> Result<String, Cause> {
        let Token::Name(name) = self.token.clone() else {
            return Err(self.expected("a name"));
        };
        self.advance().map(|_| name)
    }

    /// Reads a whole number, if one is next.
    pub fn count(&mut self, limit: usize, what: &'static str) -> Result<Option<usize>, Cause> {
        let count = match &self.token {
            Token::Number(value) if value.is_integer() => value.numer().to_usize(),
            _ => return Ok(None),
        };
        let count = Cause::limit(count.unwrap_or(usize::MAX), limit, what)?;
        self.advance().map(|_| Some(count))
    }

    /// Moves past the separators and any `subject to` before a statement, and says if there is one.
    pub fn next_statement(&mut self) -> Result<bool, Cause> {
        let mut separated = false;
        self.after_separator = false;
        loop {
            let is_newline = self.token == Token::Newline;
            if self.keyword(&["subject"])? {
                if !self.keyword(&["to"])? {
                    return Err(self.expected("`to`"));
                }
            } else if matches!(self.token, Token::Newline | Token::Symbol(',' | ';' | ':')) {
                self.advance()?;
            } else if separated || self.token == Token::End {
                return Ok(self.token != Token::End);
            } else {
                return Err(self.expected("an operator or the end of the line"));
            }
            separated = true;
            self.after_separator |= !is_newline;
        }
    }

    /// Reads `a = b`, `a >= b`, `a <= b` or a chain of them, as comparisons with zero.
    pub fn comparisons(&mut self) -> Result<Vec<(Expression, Relation)>, Cause> {
        let (mut left, mut comparisons) = (self.sum()?, Vec::new());
        while let Token::Symbol(symbol @ ('=' | '≥' | '≤')) = self.token {
            self.advance()?;
            let right = self.sum()?;
            self.add(&mut left, negated(right.clone()))?;
            comparisons.push(match symbol {
                '=' => (left, Relation::Zero),
                '≥' => (left, Relation::Nonnegative),
                _ => (negated(left), Relation::Nonnegative),
            });
            left = right;
        }
        if comparisons.is_empty() {
            return Err(
                self.expected("`=`, `>=` or `<=` (to continue a line, end it with an operator)")
            );
        }
        Ok(comparisons)
    }

    pub fn sum(&mut self) -> Result<Expression, Cause> {
        let mut sum = self.product()?;
        while self.is_at_sign() {
            let term = self.product()?;
            self.add(&mut sum, term)?;
        }
        Ok(sum)
    }

    pub fn is_at_sign(&self) -> bool {
        matches!(self.token, Token::Symbol('+' | '-'))
    }

    fn product(&mut self) -> Result<Expression, Cause> {
        let mut product = self.signed(Self::power)?;
        loop {
            let juxtaposed = matches!(self.token, Token::Name(_) | Token::Symbol('('))
                && !self.is_at(&["subject"]);
            let factor = if juxtaposed || self.eat('*')? {
                self.signed(Self::power)?
            } else if self.eat('/')? {
                reciprocal(&self.signed(Self::power)?)?
            } else {
                return Ok(product);
            };
            product = self.multiply(&product, &factor)?;
        }
    }

    fn signed(
        &mut self,
        operand: fn(&mut Self) -> Result<Expression, Cause>,
    ) -> Result<Expression, Cause> {
        let mut negative = false;
        while self.is_at_sign() {
            negative ^= self.advance()? == Token::Symbol('-');
        }
        operand(self).map(|value| if negative { negated(value) } else { value })
    }

    fn power(&mut self) -> Result<Expression, Cause> {
        let base = self.atom()?;
        let exponent = if let Token::Power(exponent) = self.token.clone() {
            self.advance().map(|_| Some(exponent))?
        } else if self.eat('^')? {
            as_constant(&self.signed(Self::atom)?)
        } else {
            return Ok(base);
        };
        let Some(exponent) = exponent.filter(BigRational::is_integer) else {
            return Err(malformed!("an exponent must be a whole number"));
        };
        let base = if exponent.is_negative() { reciprocal(&base)? } else { base };
        self.raise(&base, exponent.numer().magnitude().to_usize().unwrap_or(usize::MAX))
    }

    fn atom(&mut self) -> Result<Expression, Cause> {
        if let Token::Number(value) = self.token.clone() {
            return self.advance().map(|_| constant(value));
        }
        if self.eat('(')? {
            self.depth = Cause::limit(self.depth + 1, limits::NESTING, "the depth of parentheses")?;
            let inner = self.sum()?;
            self.depth -= 1;
            return self.expect(')').map(|()| inner);
        }
        if !matches!(self.token, Token::Name(_)) {
            return Err(self.expected("a number, a name or `(`"));
        }
        let mut name = self.name()?;
        if ["nan", "inf", "infinity"].contains(&name.to_lowercase().as_str()) {
            return Err(malformed!("`{name}` is not a number"));
        }
        if is_word(&name) && self.eat('(')? {
            if name != "trace" && name != "tr" {
                return Err(Cause::Unsupported(format!(
                    "functions such as `{name}` (write `*` for a product)"
                )));
            }
            name = format!("trace({})", self.name()?);
            self.expect(')')?;
        }
        Ok(Expression::from([(vec![name.into()], BigRational::one())]))
    }

    fn raise(&mut self, base: &Expression, exponent: usize) -> Result<Expression, Cause> {
        if let Some(value) = as_constant(base) {
            // A numerator or denominator of `b` bits is at least `2^(b - 1)`.
            let least = bits(&value).saturating_sub(2).saturating_mul(exponent);
            Cause::limit(least.max(exponent), limits::BITS, BITS)?;
            let power = value.pow(exponent);
            self.charge(0, length(&power)?)?;
            return Ok(constant(power));
        }
        Cause::limit(exponent, limits::DEGREE, "the degree")?;
        let Some(half) = (exponent > 0).then(|| self.raise(base, exponent / 2)).transpose()? else {
            return Ok(constant(BigRational::one()));
        };
        // Squaring is quicker for one term, and repeated multiplication for many.
        let (mut power, done) = match base.len() {
            1 => (self.multiply(&half, &half)?, exponent / 2 * 2),
            _ => (half, exponent / 2),
        };
        for _ in done..exponent {
            power = self.multiply(&power, base)?;
        }
        Ok(power)
    }

    fn multiply(&mut self, left: &Expression, right: &Expression) -> Result<Expression, Cause> {
        let mut product = Expression::new();
        for (monomial, a) in left {
            for (other, b) in right {
                let mut monomial = [monomial.as_slice(), other].concat();
                let degree = Cause::limit(monomial.len(), limits::DEGREE, "the degree")?;
                monomial.sort();
                self.charge(degree, bits(a) + bits(b))?;
                let value = if b.is_one() { a.clone() } else { a * b };
                self.add_term(&mut product, monomial, value)?;
            }
        }
        Ok(product)
    }

    pub fn add(&mut self, sum: &mut Expression, terms: Expression) -> Result<(), Cause> {
        terms.into_iter().try_for_each(|(monomial, value)| self.add_term(sum, monomial, value))
    }

    fn add_term(
        &mut self,
        sum: &mut Expression,
        monomial: Vec<Rc<str>>,
        mut value: BigRational,
    ) -> Result<(), Cause> {
        if let Some(earlier) = sum.remove(&monomial) {
            self.charge(0, bits(&earlier) + bits(&value))?;
            value += earlier;
        }
        length(&value)?;
        if !value.is_zero() {
            sum.insert(monomial, value);
        }
        Cause::limit(sum.len(), limits::ENTRIES, "the number of terms").map(drop)
    }

    /// Counts the work of one operation on terms. Its gcd takes time quadratic in the bits.
    pub fn charge(&mut self, degree: usize, bits: usize) -> Result<(), Cause> {
        const PER_TERM: usize = 16;
        let cost = (bits / 64).saturating_pow(2).saturating_add(PER_TERM + degree);
        let what = "the work of expanding products";
        self.work = Cause::limit(self.work.saturating_add(cost), limits::EXPANSION, what)?;
        Ok(())
    }
}

const BITS: &str = "a computed number's length in bits";

fn reciprocal(expression: &Expression) -> Result<Expression, Cause> {
    match as_constant(expression) {
        Some(value) if value.is_zero() => Err(malformed!("division by zero")),
        Some(value) => Ok(constant(value.recip())),
        None => Err(malformed!("a variable stands in a denominator or under a negative exponent")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limit on expansion decides which stored files open, so the count may not drift.
    #[test]
    fn the_work_of_an_expansion_is_counted_exactly() -> Result<(), Cause> {
        let mut parser = Parser::new("(2^700*x/3^90 + 3^400*y + 1)^5 + (x*y)^9 - (1/3)^500");
        parser.advance()?;
        parser.sum()?;
        assert_eq!((parser.work, parser.depth), (287_578, 0));
        Ok(())
    }
}
