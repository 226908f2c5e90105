//! The grammar of formulas.
//!
//! ```text
//! clause  = formula { "," formula } [ "for" range { "," range } ]
//! formula = operand { ("and" | "or" | "implies" | "iff") operand }
//! operand = { "not" } ( list | list "integer" | "True" | "False" | "(" clause ")" )
//! ```
//!
//! The connectives bind ever more loosely in that order. A list is a chain with the single
//! expressions beside it, as in `0 <= a, b, c <= 1`.

use crate::malformed;
use crate::message::quoted;
use crate::parse::chain::Chain;
use crate::parse::parser::{Outline, Parser};
use crate::parse::token::Token;
use crate::parse::tree::{Node, Range};
use crate::parse::{ReadError, limits};

/// The syntax tree of a formula.
pub(super) enum Logic<'a> {
    List(Vec<Chain<'a>>),
    Truth(bool),
    /// That these variables are integers.
    Integers(Vec<Node<'a>>),
    Not(Box<Self>),
    Joined(Connective, Vec<Self>),
    /// Formulas in parentheses, which all hold.
    Group(Vec<Self>),
    /// Formulas that hold for all values of some indices.
    Family(Vec<Range<'a>>, Vec<Self>),
}

/// What joins formulas, from the tightest to the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Comma,
}

/// A piece of the text, and the line on which it starts.
pub(super) type Quote<'a> = (&'a str, usize);

pub(super) fn refused((text, line): Quote, fault: &str) -> ReadError {
    malformed!("{} {fault}", quoted(text)).at(line)
}

/// Formulas that all hold.
pub(super) struct Clause<'a> {
    pub items: Vec<Logic<'a>>,
    pub place: Quote<'a>,
    /// The first relation that has only a comma between it and another.
    pub second: Option<Quote<'a>>,
    /// Whether a connective that is looser than `and` stands outside all parentheses.
    pub is_loose: bool,
}

/// Operands, each with what stands before it.
type Sequence<'a> = Vec<(Connective, Logic<'a>)>;

impl<'a> Logic<'a> {
    /// Its chains, if it is a list.
    pub fn chains(&self) -> &[Chain<'a>] {
        if let Self::List(chains) = self { chains } else { &[] }
    }

    pub fn into_chains(self) -> Vec<Chain<'a>> {
        if let Self::List(chains) = self { chains } else { Vec::new() }
    }

    /// Whether it is a list of names, with no relation.
    pub fn is_names(&self) -> bool {
        matches!(self, Self::List(chains) if chains.iter().all(Chain::is_name))
    }

    /// How many claims it shows outside parentheses.
    pub fn relations(&self) -> usize {
        match self {
            Self::List(chains) => chains.iter().filter(|chain| !chain.links.is_empty()).count(),
            Self::Joined(_, all) | Self::Family(_, all) => all.iter().map(Self::relations).sum(),
            _ => 1,
        }
    }

    /// Calls `act` on each of its expressions, in the order of the text.
    pub fn visit<'n>(&'n self, act: &mut impl FnMut(&'n Node<'n>)) {
        match self {
            Self::List(chains) => chains.iter().flat_map(Chain::members).for_each(act),
            Self::Truth(_) => {}
            Self::Integers(names) => names.iter().for_each(act),
            Self::Not(operand) => operand.visit(act),
            Self::Joined(_, all) | Self::Group(all) | Self::Family(_, all) => {
                all.iter().for_each(|each| each.visit(act));
            }
        }
    }

    fn looser_than_and(&self) -> Option<Connective> {
        let Self::Joined(connective, _) = self else { return None };
        Some(*connective).filter(|&connective| connective > Connective::And)
    }
}

fn connective(token: &Token) -> Option<Connective> {
    use Connective::{And, Iff, Implies, Or};
    let spellings =
        [(And, '∧', "and"), (Or, '∨', "or"), (Implies, '⇒', "implies"), (Iff, '⇔', "iff")];
    let is_it = |(_, symbol, word): &(_, char, &str)| is(token, *symbol, word);
    spellings.into_iter().find(is_it).map(|spelling| spelling.0)
}

fn is(token: &Token, symbol: char, word: &str) -> bool {
    *token == Token::Symbol(symbol) || token.is_one_of(&[word])
}

fn truth(token: &Token) -> Option<bool> {
    [(true, '⊤', "true"), (false, '⊥', "false")]
        .into_iter()
        .find_map(|(value, symbol, word)| is(token, symbol, word).then_some(value))
}

/// Whether a token is `not`, `True` or `False`.
fn opens_operand(token: &Token) -> bool {
    is(token, '¬', "not") || truth(token).is_some()
}

impl<'a> Parser<'a> {
    pub(super) fn clause(&mut self) -> Result<Clause<'a>, ReadError> {
        let (start, line) = self.place();
        let (mut sequence, mut second, mut before) = (Sequence::new(), None, Connective::Comma);
        loop {
            let ((start, line), is_listed) =
                (self.place(), before == Connective::Comma && !sequence.is_empty());
            let within = self.operands(before, &mut sequence)?;
            second =
                second.or(is_listed.then(|| (self.lexer.text(start, self.end), line))).or(within);
            let Some(next) = self.next_connective()? else { break };
            (before, self.previous) = (next, None);
        }
        let place = (self.lexer.text(start, self.end), line);
        let mut items = split(sequence, Connective::Comma, place)?;
        check_commas(&items, place)?;
        let is_loose = items.iter().any(|item| item.looser_than_and().is_some());
        if self.dialect.has_logic {
            while self.is_at(&["for"]) && self.starts_range(1) {
                self.advance()?;
                items = vec![Logic::Family(self.ranges()?, items)];
                self.limit(nesting(&items) + self.depth, limits::NESTING, "the number of `for`s")?;
            }
            if opens_operand(&self.token)
                || self.is_at(&["or", "implies", "iff", "integer", "integers"])
            {
                return Err(self.expected("an operator or the end of the line"));
            }
        }
        let previous = self.previous.filter(|outline| outline.end == self.end);
        self.previous = previous.or(Some(Outline::closed(self.end)));
        Ok(Clause { items, place, second, is_loose })
    }

    /// Reads one operand, or several lists with commas between them. Returns any second relation.
    fn operands(
        &mut self,
        before: Connective,
        sequence: &mut Sequence<'a>,
    ) -> Result<Option<Quote<'a>>, ReadError> {
        let has_logic = self.dialect.has_logic;
        let (mut negations, mut second) = (0, None);
        while has_logic && is(&self.token, '¬', "not") {
            negations = self.limit(negations + 1, limits::NESTING, "the number of negations")?;
            self.previous = None;
            self.advance()?;
        }
        let operands = if let Some(value) = truth(&self.token).filter(|_| has_logic) {
            self.advance().map(|_| vec![Logic::Truth(value)])?
        } else if has_logic && self.starts_logic(0) {
            self.previous = None;
            vec![Logic::Group(self.between('(', ')', Self::clause)?.items)]
        } else {
            let mut chains = self.chains()?;
            let mut relations = chains.iter().filter(|chain| !chain.links.is_empty());
            second = relations.nth(1).map(|chain| (chain.text, chain.first.line));
            let integers = self.integers(&mut chains)?;
            lists(chains).into_iter().map(Logic::List).chain(integers).collect()
        };
        let mut operands = operands.into_iter();
        if let Some(first) = operands.next() {
            if let ([chain, _, ..], 1..) = (first.chains(), negations) {
                return Err(chain.refused("could be all that `not` covers: write parentheses"));
            }
            sequence.push((before, (0..negations).fold(first, |all, _| Logic::Not(all.into()))));
        }
        sequence.extend(operands.map(|operand| (Connective::Comma, operand)));
        Ok(second)
    }

    /// If `integer` or `∈ ℤ` is next, takes the names before it from the end of the chains.
    fn integers(&mut self, chains: &mut Vec<Chain<'a>>) -> Result<Option<Logic<'a>>, ReadError> {
        if !self.dialect.has_logic
            || !self.is_at_symbol("∈") && !self.is_at(&["integer", "integers"])
        {
            return Ok(None);
        }
        let word = self.advance()?;
        if word == Token::Symbol('∈') && !self.eat('ℤ')? {
            return Err(self.expected("`ℤ` (write an interval as `0 <= x <= 1`)"));
        }
        let first = chains.iter().rposition(|chain| !chain.links.is_empty()).map_or(0, |n| n + 1);
        let names = chains.split_off(first);
        match (chains.last(), &names[..]) {
            (Some(last), []) => Err(last.refused("is no list of names: write `n integer` apart")),
            (Some(last), [name, _, ..]) if last.last().has_names() => Err(name
                .refused("could be an integer, or belong to the relation before it: write `and`")),
            _ => Ok(Some(Logic::Integers(names.into_iter().map(|chain| chain.first).collect()))),
        }
    }

    /// Moves past a connective, if one continues the clause. A line may start with any but `and`,
    /// which there starts a new clause.
    fn next_connective(&mut self) -> Result<Option<Connective>, ReadError> {
        if !self.dialect.has_logic {
            return Ok(None);
        }
        let mut ahead =
            self.ahead().map(|(_, token)| token).filter(|token| *token != Token::Newline);
        let (Some(token), next) = (ahead.next(), ahead.next()) else { return Ok(None) };
        let is_new_line = self.token == Token::Newline;
        let goes_on = |next: &Token| opens_operand(next) || !self.is_stop(next);
        let found = match connective(&token) {
            Some(Connective::And) if is_new_line || !next.as_ref().is_some_and(goes_on) => None,
            None if self.is_at_symbol(",") && self.is_before_operand() => Some(Connective::Comma),
            found => found,
        };
        if found.is_some() {
            while self.advance()? == Token::Newline {}
            while self.token == Token::Newline {
                self.advance()?;
            }
        }
        Ok(found)
    }

    fn is_before_operand(&self) -> bool {
        self.starts_logic(1) || self.is_before_chain()
    }

    /// Whether, so many tokens ahead, an operand starts that is no list. Parentheses hold a formula
    /// if a relation or a truth value stands in them, outside the arguments of functions.
    pub(in crate::parse) fn starts_logic(&self, skipped: usize) -> bool {
        let mut ahead = self.ahead().skip(skipped);
        let outside = match ahead.next() {
            Some((depth, Token::Symbol('('))) => depth,
            other => return other.is_some_and(|(_, token)| opens_operand(&token)),
        };
        // Formulas can only stand in the parentheses that open at the very start.
        let mut innermost = outside + 1;
        let mut is_at_start = true;
        for (depth, token) in ahead.take_while(|&(depth, _)| depth > outside) {
            is_at_start &= token == Token::Symbol('(');
            innermost = if is_at_start { depth + 1 } else { innermost.min(depth) };
            let is_relation = matches!(token, Token::Symbol(c) if "=≠<>≤≥∈".contains(c));
            if depth == innermost
                && (is_relation || opens_operand(&token) || token.is_one_of(&["integer"]))
            {
                return true;
            }
        }
        false
    }
}

/// How many families stand directly in one another.
fn nesting(items: &[Logic]) -> usize {
    if let [Logic::Family(_, inner)] = items { 1 + nesting(inner) } else { 0 }
}

/// Parts chains at each comma that has a relation on both sides.
fn lists(chains: Vec<Chain>) -> Vec<Vec<Chain>> {
    let mut lists: Vec<Vec<Chain>> = Vec::new();
    for chain in chains {
        let is_single = |chain: &Chain| chain.links.is_empty();
        match lists.last_mut() {
            Some(list) if is_single(&chain) || list.last().is_some_and(is_single) => {
                list.push(chain)
            }
            _ => lists.push(vec![chain]),
        }
    }
    lists
}

/// The formulas that a connective joins, in a sequence that has no looser one.
fn split<'a>(
    sequence: Sequence<'a>,
    at: Connective,
    place: Quote,
) -> Result<Vec<Logic<'a>>, ReadError> {
    let mut parts: Vec<Sequence> = Vec::new();
    for (before, operand) in sequence {
        match parts.last_mut() {
            Some(part) if before != at => part.push((before, operand)),
            _ => parts.push(vec![(before, operand)]),
        }
    }
    if parts.len() > 2 && matches!(at, Connective::Implies | Connective::Iff) {
        return Err(refused(place, "could be a chain of steps, or nested: write parentheses"));
    }
    let joined = |mut part: Sequence<'a>| match part.iter().skip(1).map(|each| each.0).max() {
        Some(loosest) => Ok(Logic::Joined(loosest, split(part, loosest, place)?)),
        None => Ok(part.remove(0).1),
    };
    parts.into_iter().map(joined).collect()
}

/// Refuses `A, B implies C` and `A, B or C, D`, where a comma could bind as tightly as `and`.
fn check_commas(items: &[Logic], place: Quote) -> Result<(), ReadError> {
    let loose = Vec::from_iter(items.iter().map(Logic::looser_than_and));
    let is_balanced = loose.len() > 1
        && loose.iter().flatten().count() == 1
        && loose.len() % 2 == 1
        && loose[loose.len() / 2].is_some();
    let is_premise =
        |[a, b]: &[Option<Connective>; 2]| a.min(b).is_none() && *a.max(b) > Some(Connective::Or);
    if is_balanced || loose.array_windows().any(is_premise) {
        return Err(refused(place, "has a comma that could bind in two ways: write parentheses"));
    }
    Ok(())
}
