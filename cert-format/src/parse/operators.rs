//! The atoms that only a statement has: members of families, `min`, `max`, `diff`, and sums and
//! products over indices or permutations.
//!
//! ```text
//! operator = family "[" sum { "," sum } "]" | ("min" | "max" | "diff") "(" sum { "," sum } ")"
//!          | ("sum" | "prod" | "min" | "max") "(" (range { "," range } | orbit) "," sum ")"
//!          | ("\sum" | "\prod") "_{" (orbit "}" | name "=" sum "}^" atom) product
//! range    = name ("=" | "in") sum ".." sum
//! orbit    = ("cyc" | "sym") [ "(" name { "," name } ")" ]
//! ```

use super::ReadError;
use super::parser::Parser;
use super::spelling::RANGE;
use super::token::{Token, undeclared_family};
use super::tree::{Fold, Function, Join, Kind, Node, Orbit, Range};
use crate::malformed;

/// What a term is taken for.
enum Over<'a> {
    Indices(Vec<Range<'a>>),
    /// With the variables to permute, if they are named.
    Permutations(Orbit, Vec<Node<'a>>),
}

impl<'a> Over<'a> {
    fn fold(self, fold: Fold, term: Node<'a>) -> Kind<'a> {
        match self {
            Self::Indices(ranges) => Kind::Indexed(fold, ranges, term.into()),
            Self::Permutations(orbit, mut names) => {
                names.insert(0, term);
                Kind::Call(Function::Permuted(fold, orbit), names)
            }
        }
    }
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "sum" | "Sum" => Function::Fold(Fold::Sum),
        "prod" | "product" | "Product" => Function::Fold(Fold::Product),
        "min" | "Min" => Function::Fold(Fold::Min),
        "max" | "Max" => Function::Fold(Fold::Max),
        "diff" => Function::Derivative,
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub fn is_at_operator(&self) -> bool {
        let touches = |brackets: &[char]| self.lexer.rest.starts_with(brackets);
        self.dialect.has_logic
            && match &self.token {
                Token::Name(name) if name.ends_with('_') => touches(&['{', '(', '[']),
                Token::Name(name) if self.families.contains(name) => touches(&['[']),
                Token::Name(name) => {
                    function(name).is_some() && matches!(self.peek(), Token::Symbol('(' | '⦃'))
                }
                _ => self.is_at_symbol("∑∏"),
            }
    }

    /// Whether `min(a, b)` or the like starts so many tokens ahead. `max(x) + 1` is an objective.
    pub fn starts_min_or_max(&self, skipped: usize) -> bool {
        let mut ahead = self.ahead().skip(skipped);
        if !ahead.next().is_some_and(|(_, token)| token.is_one_of(&["min", "max"])) {
            return false;
        }
        let Some((outside, Token::Symbol('(' | '⦃'))) = ahead.next() else { return false };
        let mut inside = ahead.take_while(|&(depth, _)| depth > outside);
        inside.any(|next| next == (outside + 1, Token::Symbol(',')))
    }

    /// Whether `i = 1..n` starts so many tokens ahead. `all` may stand before it.
    pub fn starts_range(&self, skipped: usize) -> bool {
        let mut ahead = self.ahead().skip(skipped).skip_while(|next| next.1.is_one_of(&["all"]));
        let (Some((outside, Token::Name(_))), Some((_, sign))) = (ahead.next(), ahead.next())
        else {
            return false;
        };
        let is_end = |(depth, token): &(isize, Token)| {
            let is_separator =
                matches!(token, Token::Newline | Token::Symbol(',' | ';' | '=' | RANGE));
            *depth < outside || *depth == outside && (is_separator || self.is_stop(token))
        };
        (matches!(sign, Token::Symbol('=' | '∈')) || sign.is_one_of(&["in"]))
            && ahead.find(is_end) == Some((outside, Token::Symbol(RANGE)))
    }

    /// Reads ranges with commas between them. One must be next.
    pub fn ranges(&mut self) -> Result<Vec<Range<'a>>, ReadError> {
        let mut ranges = Vec::new();
        loop {
            self.keyword(&["all"])?;
            let index = self.new_name()?;
            self.advance()?;
            ranges.push(Range { index, ends: self.ends()? });
            self.limit(ranges.len(), super::limits::NESTING, "the number of indices")?;
            if !(self.is_at_symbol(",") && self.starts_range(1)) {
                return Ok(ranges);
            }
            self.advance()?;
        }
    }

    /// Reads `1..n`.
    pub fn ends(&mut self) -> Result<[Node<'a>; 2], ReadError> {
        let first = self.sum()?;
        if !self.eat(RANGE)? {
            return Err(self.expected("`..`"));
        }
        Ok([first, self.sum()?])
    }

    pub fn operator(&mut self) -> Result<Kind<'a>, ReadError> {
        let name = match self.advance()? {
            Token::Name(name) => name,
            sign => {
                if !self.eat('_')? {
                    return Err(self.expected("a range, such as `_{cyc}` or `_{i=1}^n`"));
                }
                return self.big(if sign == Token::Symbol('∑') {
                    Fold::Sum
                } else {
                    Fold::Product
                });
            }
        };
        let family = name.trim_end_matches('_');
        let (open, close) = match self.token {
            Token::Symbol('[') => ('[', ']'),
            Token::Symbol('⦃') => ('⦃', '⦄'),
            _ => ('(', ')'),
        };
        match (function(&name), &*name) {
            _ if self.families.contains(family) => {
                Ok(Kind::Entry(family.to_owned(), self.between(open, close, Self::list)?))
            }
            (Some(Function::Fold(fold)), _) => match self.between(open, close, Self::folded)? {
                (Some(over), mut terms) => Ok(over.fold(fold, terms.remove(0))),
                (None, terms) if terms.len() > 1 && matches!(fold, Fold::Min | Fold::Max) => {
                    Ok(Kind::Call(Function::Fold(fold), terms))
                }
                _ => Err(self.refusal(malformed!(
                    "`{name}` does not say over what: write it like `sum(i = 1..n, x[i])`, `sum(cyc, a*b)` or `max(a, b)`"
                ))),
            },
            (Some(function), _) => Ok(Kind::Call(function, self.between(open, close, Self::list)?)),
            (None, "Σ_") => self.big(Fold::Sum),
            (None, "Π_") => self.big(Fold::Product),
            (None, _) => Err(self.refusal(undeclared_family())),
        }
    }

    /// Reads one term after what it is taken for, or else a list.
    fn folded(&mut self) -> Result<(Option<Over<'a>>, Vec<Node<'a>>), ReadError> {
        let over =
            if self.starts_range(0) { Some(Over::Indices(self.ranges()?)) } else { self.orbit()? };
        if over.is_none() {
            return Ok((None, self.list()?));
        }
        self.expect(',')?;
        Ok((over, vec![self.sum()?]))
    }

    fn orbit(&mut self) -> Result<Option<Over<'a>>, ReadError> {
        let orbit = if self.keyword(&["cyc", "cyclic"])? {
            Orbit::Cyclic
        } else if self.keyword(&["sym", "symmetric"])? {
            Orbit::Symmetric
        } else {
            return Ok(None);
        };
        let is_named = self.is_at_symbol("(");
        let names = if is_named { self.between('(', ')', Self::list)? } else { Vec::new() };
        Ok(Some(Over::Permutations(orbit, names)))
    }

    /// Reads what follows `\sum_` or `\prod_`. The sign covers one product.
    fn big(&mut self, fold: Fold) -> Result<Kind<'a>, ReadError> {
        let over = self.nested(Self::limits)?;
        let term = self.nested(Self::product)?;
        if let Kind::Product(factors) = &term.kind {
            let could_be_outside = |(join, factor): &(Join, Node)| {
                matches!(factor.kind, Kind::Indexed(..) | Kind::Call(Function::Permuted(..), _))
                    || fold == Fold::Product && *join != Join::Touching
            };
            if factors.iter().skip(1).any(could_be_outside) {
                let fault =
                    "may or may not be all that the sign before it covers: write parentheses";
                return Err(term.refused(fault));
            }
        }
        Ok(over.fold(fold, term))
    }

    /// Reads `{cyc}` or `{i = 1}^n`.
    fn limits(&mut self) -> Result<Over<'a>, ReadError> {
        if let Some(orbit) = self.orbit()? {
            return Ok(orbit);
        }
        self.expect('(')?;
        if let Some(orbit) = self.orbit()? {
            return self.expect(')').map(|()| orbit);
        }
        if self.peek() != Token::Symbol('=') {
            return Err(self.expected("`cyc`, `sym` or `i = 1`"));
        }
        let (index, _, first) = (self.new_name()?, self.advance()?, self.sum()?);
        self.expect(')')?;
        self.expect('^')?;
        let last = self.latex_argument()?;
        Ok(Over::Indices(vec![Range { index, ends: [first, last] }]))
    }
}
