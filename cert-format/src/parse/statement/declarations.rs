//! The lines of a statement that are no formulas: `variables`, `operators`, `find`, `let` and the objective.

use super::words::{DECLARING, PLAIN};
use crate::malformed;
use crate::parse::parser::Parser;
use crate::parse::token::Token;
use crate::parse::tree::Node;
use crate::parse::{ReadError, limits};
use crate::print::operators::keyword;
use sdpcert_kernel::question::{Kind, Sense};
use std::collections::BTreeSet;

/// The families that `qubits` declares.
pub(super) const PAULIS: [&str; 3] = ["X", "Y", "Z"];

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub variables: Option<Vec<Declared<'a>>>,
    pub unknowns: Option<Vec<Declared<'a>>>,
    /// What `let` names, in the order of the text.
    pub definitions: Vec<(String, Node<'a>)>,
    pub objective: Option<(Sense, Node<'a>)>,
    /// The number of qubits.
    pub qubits: Option<Node<'a>>,
    /// The groups of other operators.
    pub groups: Vec<Vec<(Kind, Declared<'a>)>>,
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
        let all = all.chain(self.groups.iter().flatten().map(|each| &each.1));
        let families = all.filter(|each| matches!(each.shape, Shape::Family(_)));
        let paulis = self.qubits.iter().flat_map(|_| PAULIS).map(String::from);
        families.map(|each| each.name.clone()).chain(paulis).collect()
    }

    /// Reads `observables A1, A2 | B1, B2`. Another such word may stand before any name.
    fn operators(&mut self, parser: &mut Parser<'a>) -> Result<(), ReadError> {
        let is_second = self.qubits.is_some() || !self.groups.is_empty();
        let (mut kind, mut group) = (None, Vec::new());
        loop {
            if parser.keyword(&["qubits"])? {
                let number = parser.atom()?;
                if self.qubits.replace(number).is_some() || !group.is_empty() {
                    return Err(parser
                        .refusal(malformed!("`qubits` must stand once, as a group of its own")));
                }
                parser.families.extend(PAULIS.map(String::from));
                kind = None;
            } else {
                let kinds = [Kind::Free, Kind::Observable, Kind::Projector];
                if let Some(named) = kinds.into_iter().find(|&kind| parser.is_at(&[keyword(kind)]))
                {
                    parser.keyword(&DECLARING)?;
                    kind = Some(named);
                }
                let kind = kind
                    .ok_or_else(|| parser.expected("`operators`, `observables` or `projectors`"))?;
                let listed = names(parser, false)?;
                if listed.is_empty() {
                    return Err(parser.expected("the name of an operator"));
                }
                group.extend(listed.into_iter().map(|name| (kind, name)));
                if parser.is_at(&DECLARING) {
                    continue;
                }
                self.groups.push(std::mem::take(&mut group));
            }
            if !parser.eat('|')? {
                break;
            }
            while parser.token == Token::Newline {
                parser.advance()?;
            }
        }
        if is_second {
            return Err(parser.refusal(malformed!(
                "these operators could commute with those before, or not: declare all on one line, \
                 as in `observables A, projectors P` or `observables A | projectors P`"
            )));
        }
        Ok(())
    }

    /// Reads a declaration, if one is next.
    pub fn read(&mut self, parser: &mut Parser<'a>, has_formulas: bool) -> Result<bool, ReadError> {
        let has_logic = parser.dialect.has_logic;
        let (is_second, what) = if parser.dialect.has_operators && parser.is_at(&DECLARING) {
            return self.operators(parser).map(|()| true);
        } else if parser.keyword(&["variables"])? {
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
        let is_listed = parser.eat(',')?;
        while parser.dialect.has_operators && is_listed && parser.token == Token::Newline {
            parser.advance()?;
        }
        // In `operators x, y commute`, the last word is no name.
        let goes_on = matches!(parser.token, Token::Name(_)) && !parser.is_stop(&parser.token);
        if parser.dialect.has_operators && goes_on && !is_listed {
            return Err(
                parser.expected("a comma, `|` or the end of the line (relations follow `given`)")
            );
        }
    }
    if parser.is_at(parser.dialect.stops) && !parser.is_at(PLAIN.stops) && !parser.is_at(&DECLARING)
    {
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
