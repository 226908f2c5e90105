//! An inequality with its hypotheses, or a question of extremum.
//!
//! ```text
//! find k
//! maximise k
//! a^2 + b^2 >= k*a*b
//! given a, b > 0
//! ```

use super::chain::Chain;
use super::expansion::Expander;
use super::formula::Translator;
use super::names::Written;
use super::parser::{Dialect, Origin, Parser, within};
use super::token::Token;
use super::tree::Node;
use super::{Cause, ReadError, decode, letters, limits, lists};
use crate::expression::Expression;
use crate::malformed;
use crate::statement::{Comparison, Relation, Sense, Statement};

const GIVEN: [&str; 6] = ["given", "assuming", "where", "when", "if", "for"];

#[rustfmt::skip]
pub(super) const DIALECT: Dialect = Dialect {
    keywords: &["variables", "min", "max"],
    stops: &[
        "given", "assuming", "where", "when", "if", "for", "subject", "such", "prove", "then",
        "find", "minimise", "minimize", "maximise", "maximize",
    ],
    informal: true,
};

pub(super) fn read(text: &str, given: &[String]) -> Result<Statement, ReadError> {
    let given: Vec<_> =
        given.iter().map(|text| decode(text.as_bytes())).collect::<Result<_, _>>()?;
    let mut draft = Draft::default();
    draft.parse(text, None)?;
    for text in &given {
        draft.parse(text, Some(text)).map_err(within(Some(text)))?;
    }
    let statement = draft.translate()?;
    statement.validate()?;
    Ok(statement)
}

pub(super) fn constant(text: &str) -> Result<Expression, ReadError> {
    let mut parser = Parser::new(text, &DIALECT);
    parser.next_statement()?;
    let tree = parser.sum()?;
    if parser.next_statement()? {
        return Err(parser.expected("the end of the number"));
    }
    let expression = Translator::default().expression(&tree)?;
    expression.validate(0)?;
    Ok(expression)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Goal,
    Hypothesis,
}

/// The trees of a statement.
#[derive(Default)]
struct Draft<'a> {
    variables: Option<Vec<String>>,
    unknowns: Option<Vec<String>>,
    objective: Option<(Sense, Node<'a>)>,
    /// Each run of chains with commas between them.
    runs: Vec<(Role, Vec<Chain<'a>>, Origin<'a>)>,
    /// The names in `for all x, y`, which says no more than that they are variables.
    quantified: Vec<Node<'a>>,
    has_goal: bool,
    /// Whether a goal had no keyword before it.
    has_bare_goal: bool,
    /// Whether a hypothesis has followed a goal.
    goals_ended: bool,
}

impl<'a> Draft<'a> {
    fn parse(&mut self, text: &'a str, origin: Origin<'a>) -> Result<(), ReadError> {
        Cause::limit(text.len(), limits::STATEMENT_BYTES, "the length of a statement")?;
        let parser = &mut Parser::new(text, &DIALECT);
        // The role that the last keyword gave, and whether that keyword had a line to itself.
        let (mut role, mut is_heading) = (None, false);
        while parser.next_statement()? {
            let separators = parser.separators;
            // After a hypothesis, `for all x` could bind `x` in that alone.
            let is_quantifier = parser.is_at(&["for"])
                && parser.peek().is_one_of(&["all"])
                && self.runs.last().is_none_or(|run| run.0 == Role::Goal);
            if let Some(word) = self.role_keyword(parser)? {
                (role, is_heading) = (Some(word), parser.token == Token::Newline);
                while parser.token == Token::Newline {
                    parser.advance()?;
                }
            } else if self.declaration(parser, origin)? {
                (role, is_heading) = (None, false);
                continue;
            } else if separators.such_that {
                (role, is_heading) = (Some(Role::Hypothesis), separators.heading);
            } else if separators.line_end && !separators.joining && !is_heading {
                role = None;
            }
            let (chains, is_bare) = (parser.chains()?, role.is_none());
            if is_quantifier && chains.iter().all(Chain::is_name) {
                self.quantified.extend(chains.into_iter().map(|chain| chain.first));
                (role, is_heading) = (None, false);
                continue;
            }
            let role = if origin.is_some() {
                Role::Hypothesis
            } else {
                role.unwrap_or(self.default_role())
            };
            if role == Role::Goal && self.goals_ended {
                return Err(chains[0].refused(
                    "could be a goal or a hypothesis: put it above the hypotheses, or after `given`",
                ));
            }
            let mut relations = chains.iter().filter(|chain| !chain.links.is_empty());
            if is_bare
                && role == Role::Goal
                && self.unknowns.is_none()
                && let Some(second) = relations.nth(1)
            {
                return Err(second
                    .refused("could be a goal or a hypothesis: write `and` or `given` before it"));
            }
            self.has_bare_goal |= is_bare && role == Role::Goal;
            self.goals_ended |= role == Role::Hypothesis && self.has_goal;
            self.has_goal |= role == Role::Goal;
            self.runs.push((role, chains, origin));
        }
        Ok(())
    }

    /// An extremum has no goals, so whatever follows its objective is given.
    fn default_role(&self) -> Role {
        if self.objective.is_some() && self.unknowns.is_none() {
            Role::Hypothesis
        } else {
            Role::Goal
        }
    }

    fn role_keyword(&self, parser: &mut Parser) -> Result<Option<Role>, ReadError> {
        if parser.is_at(&["then"]) && self.has_goal
            || parser.is_at(&["prove"]) && self.has_bare_goal
        {
            let fault =
                "follows what could be a goal or a hypothesis: write `given` before a hypothesis";
            return Err(parser.refusal(malformed!("`{}` {fault}", parser.written())));
        }
        let role = if parser.keyword(&GIVEN)? {
            Role::Hypothesis
        } else if parser.keyword(&["prove", "then"])? {
            Role::Goal
        } else if parser.keyword(&["such"])? {
            let follows_find =
                self.unknowns.is_some() && self.runs.is_empty() && self.quantified.is_empty();
            if follows_find { Role::Goal } else { Role::Hypothesis }
        } else {
            return Ok(None);
        };
        let is_universal = parser.is_at(&["all"]);
        parser.keyword(&["that", "all"])?;
        if is_universal && matches!(parser.peek(), Token::Name(_)) {
            parser.keyword(&["real"])?;
        }
        Ok(Some(role))
    }

    /// Reads the variables, the unknowns or the objective, if one of them is next.
    fn declaration(&mut self, parser: &mut Parser<'a>, origin: Origin) -> Result<bool, ReadError> {
        let (is_second, what) = if origin.is_some() {
            return Ok(false);
        } else if parser.keyword(&["variables"])? {
            (self.variables.replace(parser.new_names()?).is_some(), "list of variables")
        } else if parser.keyword(&["find"])? {
            if !self.runs.is_empty() && self.objective.is_some() {
                return Err(parser.refusal(malformed!("`find` must come first")));
            }
            (self.unknowns.replace(parser.new_names()?).is_some(), "list of unknowns")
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

    fn translate(&self) -> Result<Statement, ReadError> {
        let mut written = Written::default();
        let members = self.runs.iter().flat_map(|run| &run.1).flat_map(Chain::members);
        members
            .chain(self.objective.iter().map(|(_, tree)| tree))
            .for_each(|tree| written.add(tree));
        let unknowns = self.unknowns.clone().unwrap_or_default();
        let (variables, meanings) =
            letters::resolve(&written, self.variables.as_deref(), &unknowns)?;
        let is_variable = |node: &Node| variables.iter().any(|name| node.name() == Some(name));
        if let Some(node) = self.quantified.iter().find(|node| !is_variable(node)) {
            return Err(node.refused("follows `for all`, and is no variable of the statement"));
        }
        let mut statement = Statement { variables, unknowns, ..Statement::default() };
        let is_keyword = |name: &&String| {
            DIALECT
                .keywords
                .iter()
                .chain(DIALECT.stops)
                .chain(&["that", "all"])
                .any(|word| name.eq_ignore_ascii_case(word))
        };
        if let Some(name) = statement.names().iter().find(is_keyword) {
            return Err(malformed!("`{name}` cannot be the name of a variable").into());
        }

        let mut translator = Translator { meanings, expander: Expander::default() };
        let mut bytes = 0;
        for (role, chains, origin) in &self.runs {
            for (left, relation, right) in lists::comparisons(chains).map_err(within(*origin))? {
                // A list copies the sides that its items share.
                bytes += left.text.len() + right.text.len();
                Cause::limit(bytes, limits::STATEMENT_BYTES, "the length of the comparisons")?;
                let [left_side, right_side] =
                    [left, right].map(|side| translator.expression(side).map_err(within(*origin)));
                let comparison = Comparison {
                    left: left_side?,
                    relation: relation_of(relation),
                    right: right_side?,
                };
                if *role == Role::Goal {
                    statement.goals.push(comparison);
                } else if binds_only_unknowns(&comparison, statement.variables.len()) {
                    let fault = "is bound by a hypothesis, which any bad value would make void: state it as a goal";
                    return Err(within(*origin)(
                        if left.has_names() { left } else { right }.refused(fault),
                    ));
                } else {
                    statement.hypotheses.push(comparison);
                }
            }
        }
        if let Some((sense, tree)) = &self.objective {
            statement.objective = Some((*sense, translator.expression(tree)?));
        }
        Ok(statement)
    }
}

fn relation_of(symbol: char) -> Relation {
    match symbol {
        '<' => Relation::Less,
        '≤' => Relation::AtMost,
        '≠' => Relation::Unequal,
        '≥' => Relation::AtLeast,
        '>' => Relation::Greater,
        _ => Relation::Equal,
    }
}

/// Whether a comparison has an unknown in it, and no variable.
fn binds_only_unknowns(comparison: &Comparison, variables: usize) -> bool {
    fn least(expression: &Expression) -> Option<usize> {
        match expression {
            Expression::Variable(index) => Some(*index),
            _ => expression.operands().iter().filter_map(least).min(),
        }
    }
    let sides = [&comparison.left, &comparison.right];
    sides.into_iter().filter_map(least).min().is_some_and(|index| index >= variables)
}
