//! The lines of a statement that are no formulas: `variables`, `find`, `let` and the objective.

use super::words::PLAIN;
use crate::malformed;
use crate::parse::parser::Parser;
use crate::parse::token::Token;
use crate::parse::tree::Node;
use crate::parse::{ReadError, limits};
use sdpcert_kernel::question::Sense;
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub variables: Option<Vec<Declared<'a>>>,
    pub unknowns: Option<Vec<Declared<'a>>>,
    /// What `let` names, in the order of the text.
    pub definitions: Vec<(String, Node<'a>)>,
    pub objective: Option<(Sense, Node<'a>)>,
}

/// A name after `variables` or `find`.
pub(super) struct Declared<'a> {
    pub name: String,
    pub shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    Single,
    /// `x[1..n]`, with the first and the last value of each index.
    Family(Vec<[Node<'a>; 2]>),
    /// `V = polynomial(x, y, 4)`, with the variables and then the degree.
    Polynomial(Vec<Node<'a>>),
}

impl<'a> Declarations<'a> {
    /// The names that take indices.
    pub fn families(&self) -> BTreeSet<String> {
        let all = self.variables.iter().chain(&self.unknowns).flatten();
        let families = all.filter(|each| matches!(each.shape, Shape::Family(_)));
        families.map(|each| each.name.clone()).collect()
    }

    /// Reads a declaration, if one is next.
    pub fn read(&mut self, parser: &mut Parser<'a>, has_formulas: bool) -> Result<bool, ReadError> {
        let has_logic = parser.dialect.has_logic;
        let (is_second, what) = if parser.keyword(&["variables"])? {
            (self.variables.replace(names(parser, false)?).is_some(), "list of variables")
        } else if parser.keyword(&["find"])? {
            if has_formulas && self.objective.is_some() {
                return Err(parser.refusal(malformed!("`find` must come first")));
            }
            let unknowns = self.unknowns.get_or_insert_default();
            let is_second = !unknowns.is_empty() && !has_logic;
            unknowns.extend(names(parser, true)?);
            (is_second, "list of unknowns")
        } else if has_logic && parser.keyword(&["let"])? {
            return self.define(parser).map(|()| true);
        } else if has_logic && parser.starts_min_or_max(0) {
            return Ok(false);
        } else if let Some(sense) = parser.sense()? {
            (self.objective.replace((sense, parser.sum()?)).is_some(), "objective")
        } else {
            return Ok(false);
        };
        if is_second {
            Err(parser.refusal(malformed!("there is a second {what}")))
        } else {
            Ok(true)
        }
    }

    /// Reads `a = 1, b = 2`.
    fn define(&mut self, parser: &mut Parser<'a>) -> Result<(), ReadError> {
        loop {
            let name = parser.new_name()?;
            if !parser.eat('=')? {
                return Err(
                    parser.expected("`=` (`let` names one expression, and takes no arguments)")
                );
            }
            self.definitions.push((name, parser.sum()?));
            if !parser.is_at_symbol(",") {
                return Ok(());
            }
            parser.advance()?;
            while parser.token == Token::Newline {
                parser.advance()?;
            }
        }
    }
}

/// Reads names, with or without commas or `and`.
fn names<'a>(parser: &mut Parser<'a>, are_unknown: bool) -> Result<Vec<Declared<'a>>, ReadError> {
    let (mut names, has_logic) = (Vec::new(), parser.dialect.has_logic);
    while matches!(parser.token, Token::Name(_)) && !parser.is_at(parser.dialect.stops) {
        if parser.keyword(&["and"])? {
            continue;
        }
        let name = parser.new_name()?;
        let shape = if has_logic && parser.is_at_symbol("[") {
            parser.families.insert(name.clone());
            Shape::Family(parser.between('[', ']', all_ends)?)
        } else if has_logic && are_unknown && parser.eat('=')? {
            if !parser.keyword(&["polynomial"])? {
                return Err(parser.expected("`polynomial`"));
            }
            Shape::Polynomial(parser.between('(', ')', Parser::list)?)
        } else {
            Shape::Single
        };
        names.push(Declared { name, shape });
        limits::statement_variables(names.len()).map_err(|cause| parser.refusal(cause))?;
        parser.eat(',')?;
    }
    if parser.is_at(parser.dialect.stops) && !parser.is_at(PLAIN.stops) {
        return Err(parser.expected("a name that is no keyword"));
    }
    Ok(names)
}

fn all_ends<'a>(parser: &mut Parser<'a>) -> Result<Vec<[Node<'a>; 2]>, ReadError> {
    let mut all = vec![parser.ends()?];
    while parser.eat(',')? {
        all.push(parser.ends()?);
        parser.limit(all.len(), limits::NESTING, "the number of indices")?;
    }
    Ok(all)
}
