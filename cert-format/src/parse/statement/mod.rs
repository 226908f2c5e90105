//! An inequality with its hypotheses, or a question of extremum.
//!
//! ```text
//! find k
//! maximise k
//! a^2 + b^2 >= k*a*b
//! given a, b > 0
//! ```

mod algebra;
mod declarations;
mod indices;
mod logic;
mod scopes;
mod template;
mod translate;
mod words;

pub use words::check_plain_words;
pub(crate) use words::{check_letters, check_words, is_reserved};

use super::chain::Chain;
use super::formula::Translator;
use super::parser::{Dialect, Origin, Parser, Separators, within};
use super::token::Token;
use super::tree::Node;
use super::{Cause, Doubts, ReadError, decode_with, limits};
use crate::malformed;
use declarations::Declarations;
use logic::Logic;
use sdpcert_kernel::question::{Expression, Question};
use words::{FULL, GIVEN, OPERATORS, PLAIN};

/// Text that the plain dialect reads has that reading, so the words of logic are not reserved.
pub(crate) fn read(
    text: &str,
    given: &[String],
    doubts: &mut Doubts,
) -> Result<Question, ReadError> {
    let given: Vec<_> =
        given.iter().map(|text| decode_with(text.as_bytes(), doubts)).collect::<Result<_, _>>()?;
    let given: Vec<&str> = given.iter().map(|text| &**text).collect();
    let mut unread = doubts.clone();
    let Ok(statement) = read_in(&PLAIN, text, &given, doubts) else {
        *doubts = unread;
        let dialect = if words::declares_operators(text) { &OPERATORS } else { &FULL };
        return read_in(dialect, text, &given, doubts);
    };
    if let Some(word) = [text].iter().chain(&given).find_map(|text| words::find_new(text))
        && read_in(&FULL, text, &given, &mut unread).is_ok_and(|other| other != statement)
    {
        let fault =
            "could be a keyword, or stand for variables: rename those, or write `*` beside it";
        doubts.warn(malformed!("`{word}` {fault}").into(), "variables");
    }
    if [text].iter().chain(&given).any(|text| text.contains("atan(")) {
        let fault =
            "could be the function, or stand for variables: rename those, or write `*` after it";
        doubts.warn(malformed!("`atan` {fault}").into(), "variables");
    }
    Ok(statement)
}

fn read_in(
    dialect: &'static Dialect,
    text: &str,
    given: &[&str],
    doubts: &mut Doubts,
) -> Result<Question, ReadError> {
    let mut draft = Draft::default();
    doubts.absorb(draft.parse(dialect, text, None)?, false);
    for &text in given {
        doubts.absorb(draft.parse(dialect, text, Some(text)).map_err(within(Some(text)))?, true);
    }
    if dialect.has_operators {
        let statement = draft.translate_operators(doubts)?;
        return Ok(statement.validate().map(|()| Question::Operators(statement))?);
    }
    let statement = draft.translate(dialect, doubts)?;
    Ok(statement.validate().map(|()| Question::Statement(statement))?)
}

pub(crate) fn constant(text: &str) -> Result<Expression, ReadError> {
    let mut parser = Parser::new(text, &PLAIN);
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

/// Formulas that stood together, and have one role.
struct Run<'a> {
    role: Role,
    items: Vec<Logic<'a>>,
    /// Their text, and the line on which it starts.
    place: (&'a str, usize),
    /// The number of their line, if a list of hypotheses that is continued counts as one line.
    row: usize,
    /// The word of [`GIVEN`] that was read last.
    opening: &'a str,
    origin: Origin<'a>,
}

impl Run<'_> {
    fn refused(&self, fault: &str) -> ReadError {
        logic::refused(self.place, fault)
    }
}

/// The trees of a statement.
#[derive(Default)]
struct Draft<'a> {
    declared: Declarations<'a>,
    runs: Vec<Run<'a>>,
    /// The names in `for all x, y`, which says no more than that they are variables.
    quantified: Vec<Node<'a>>,
    has_goal: bool,
    /// Whether a goal had no keyword before it.
    has_bare_goal: bool,
    /// Whether a hypothesis has followed a goal.
    goals_ended: bool,
}

impl<'a> Draft<'a> {
    fn parse(
        &mut self,
        dialect: &'static Dialect,
        text: &'a str,
        origin: Origin<'a>,
    ) -> Result<Doubts, ReadError> {
        Cause::limit(text.len(), limits::STATEMENT_BYTES, "the length of a statement")?;
        let parser = &mut Parser::new(text, dialect);
        parser.families = self.declared.families();
        // The role that the last keyword gave, and whether that keyword had a line to itself.
        let (mut role, mut is_heading) = (None, false);
        let mut opening = Opening::default();
        // The first of the runs since the last word that opened hypotheses.
        let mut opened = self.runs.len();
        let (mut row, mut was_loose) = (self.runs.last().map_or(0, |run| run.row + 1), false);
        while parser.next_statement()? {
            let separators = parser.separators;
            let is_continued = separators.joining && role == Some(Role::Hypothesis);
            row += usize::from(separators.line_end && (!is_continued || parser.is_at(&GIVEN)));
            let is_after_and = separators.and && !parser.is_at(&GIVEN);
            // After a hypothesis, `for all x` could bind `x` in that alone.
            let is_quantifier = parser.is_at(&["for"])
                && parser.peek().is_one_of(&["all"])
                && self.runs.last().is_none_or(|run| run.role == Role::Goal);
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
            } else if origin.is_none() && self.declared.read(parser, !self.runs.is_empty())? {
                (role, is_heading) = (None, false);
                continue;
            } else if separators.such_that {
                (role, is_heading) = (Some(Role::Hypothesis), separators.heading);
            } else if separators.line_end && !separators.joining && !is_heading {
                role = None;
            }
            let (clause, is_bare) = (parser.clause()?, role.is_none());
            if is_after_and && (clause.is_loose || was_loose) {
                let fault = "is joined by an `and` that could bind in two ways: write parentheses";
                return Err(logic::refused(clause.place, fault));
            }
            was_loose = clause.is_loose;
            if is_quantifier && clause.items.iter().all(Logic::is_names) {
                let chains = clause.items.into_iter().flat_map(Logic::into_chains);
                self.quantified.extend(chains.map(|chain| chain.first));
                (role, is_heading) = (None, false);
                continue;
            }
            let role = if origin.is_some() {
                Role::Hypothesis
            } else {
                role.unwrap_or(self.default_role())
            };
            if role == Role::Goal && separators.line_end && dialect.has_logic {
                opening = Opening::default();
            }
            opening.relations += clause.items.iter().map(Logic::relations).sum::<usize>();
            if let Some(second) = clause.second
                && is_bare
                && role == Role::Goal
                && self.declared.unknowns.is_none()
            {
                let fault = "could be a goal or a hypothesis: write `and` or `given` before it";
                return Err(logic::refused(second, fault));
            }
            self.has_bare_goal |= is_bare && role == Role::Goal;
            self.goals_ended |= role == Role::Hypothesis && self.has_goal;
            self.has_goal |= role == Role::Goal;
            let (items, place) = (clause.items, clause.place);
            self.runs.push(Run { role, items, place, row, opening: opening.word, origin });
        }
        Ok(std::mem::take(&mut parser.doubts))
    }

    /// At the `if` of `A for x > 0 and B if x < 0`, where `B` is a hypothesis and looks like a goal.
    /// It does not in `A for x > 0, y > 0 such that x + y = 1`, where it repeats the bound before it.
    fn doubt_second_claim(&self, parser: &mut Parser, opened: usize) {
        let runs =
            self.runs.iter().skip(opened).rev().take_while(|run| run.role == Role::Hypothesis);
        let items = runs.flat_map(|run| run.items.iter().rev());
        let mut relations = items
            .flat_map(|item| item.chains().iter().rev())
            .filter(|chain| !chain.links.is_empty());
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
        if self.declared.objective.is_some() && self.declared.unknowns.is_none() {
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
            let follows_find = self.declared.unknowns.is_some()
                && self.runs.is_empty()
                && self.quantified.is_empty();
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
}
