//! An inequality with its hypotheses, or a question of extremum.
//!
//! ```text
//! find k
//! maximise k
//! a^2 + b^2 >= k*a*b
//! given a, b > 0
//! ```

mod translate;

use super::chain::Chain;
use super::formula::Translator;
use super::parser::{Dialect, Origin, Parser, Separators, within};
use super::token::Token;
use super::tree::Node;
use super::{Cause, Doubts, ReadError, decode_with, limits};
use crate::malformed;
use sdpcert_kernel::question::{Expression, Sense, Statement};

const GIVEN: [&str; 6] = ["given", "assuming", "where", "when", "if", "for"];

#[rustfmt::skip]
pub(super) const DIALECT: Dialect = Dialect {
    keywords: &["variables", "min", "max"],
    stops: &[
        "given", "assuming", "where", "when", "if", "for", "subject", "such", "prove", "then",
        "find", "minimise", "minimize", "maximise", "maximize",
    ],
    informal: true,
    is_model: false,
};

pub(crate) fn read(
    text: &str,
    given: &[String],
    doubts: &mut Doubts,
) -> Result<Statement, ReadError> {
    let given: Vec<_> =
        given.iter().map(|text| decode_with(text.as_bytes(), doubts)).collect::<Result<_, _>>()?;
    let mut draft = Draft::default();
    doubts.absorb(draft.parse(text, None)?, false);
    for text in &given {
        doubts.absorb(draft.parse(text, Some(text)).map_err(within(Some(text)))?, true);
    }
    let statement = draft.translate(doubts)?;
    statement.validate()?;
    Ok(statement)
}

pub(crate) fn constant(text: &str) -> Result<Expression, ReadError> {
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

/// The word of [`GIVEN`] that was read last, and the relations since then.
#[derive(Default)]
struct Opening<'a> {
    word: &'a str,
    relations: usize,
}

impl<'a> Opening<'a> {
    /// Refuses the second `for` in `A for x > 0 and B for x < 0`, where `B` would be a hypothesis.
    fn check(&mut self, parser: &Parser<'a>) -> Result<(), ReadError> {
        if !parser.is_at(&GIVEN) {
            return Ok(());
        }
        let Separators { line_end, joining, visible, .. } = parser.separators;
        if parser.is_at(&[self.word]) && self.relations > 1 && !line_end && (joining || !visible) {
            let fault =
                "could belong to a second claim, or add a hypothesis: state one claim at a time";
            return Err(parser.refusal(malformed!("the second `{}` {fault}", self.word)));
        }
        *self = Self { word: parser.written(), relations: 0 };
        Ok(())
    }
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
    fn parse(&mut self, text: &'a str, origin: Origin<'a>) -> Result<Doubts, ReadError> {
        Cause::limit(text.len(), limits::STATEMENT_BYTES, "the length of a statement")?;
        let parser = &mut Parser::new(text, &DIALECT);
        // The role that the last keyword gave, and whether that keyword had a line to itself.
        let (mut role, mut is_heading) = (None, false);
        let mut opening = Opening::default();
        // The first of the runs since the last word that opened hypotheses.
        let mut opened = self.runs.len();
        while parser.next_statement()? {
            let separators = parser.separators;
            // After a hypothesis, `for all x` could bind `x` in that alone.
            let is_quantifier = parser.is_at(&["for"])
                && parser.peek().is_one_of(&["all"])
                && self.runs.last().is_none_or(|run| run.0 == Role::Goal);
            opening.check(parser)?;
            if separators.such_that || parser.is_at(&GIVEN) || parser.is_at(&["such"]) {
                if origin.is_none() {
                    self.doubt_second_claim(parser, opened);
                }
                opened = self.runs.len();
            }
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
            opening.relations += relations.clone().count();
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
        Ok(std::mem::take(&mut parser.doubts))
    }

    /// At the `if` of `A for x > 0 and B if x < 0`, where `B` is a hypothesis and looks like a goal.
    /// It does not in `A for x > 0, y > 0 such that x + y = 1`, where it repeats the bound before it.
    fn doubt_second_claim(&self, parser: &mut Parser, opened: usize) {
        let runs = self.runs.iter().skip(opened).rev().take_while(|run| run.0 == Role::Hypothesis);
        let mut relations =
            runs.flat_map(|run| run.1.iter().rev()).filter(|chain| !chain.links.is_empty());
        let (Some(last), Some(before)) = (relations.next(), relations.next()) else { return };
        let bound =
            |chain: &Chain<'a>| chain.first.name().and(chain.text.strip_prefix(chain.first.text));
        let is_repeated = bound(last).is_some() && bound(last) == bound(before);
        if self.goals_ended && !parser.separators.line_end && !is_repeated {
            let fault = "could be a hypothesis, or a second goal with hypotheses of its own: state one claim at a time, or join all hypotheses by `and`";
            parser.doubts.warn(last.refused(fault), "a hypothesis");
        }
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
}
