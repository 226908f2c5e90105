//! Constraints: chains such as `0 <= x <= 1`, and where one ends and the next begins.
//!
//! A product needs no sign, and a chain may be of any length. So two constraints that lose their
//! separator, or one that is broken in two, can still be good grammar. Such text is found here.

use super::number::all_digits;
use super::parser::{Outline, Parser};
use super::token::Token;
use super::tree::{Kind, Node};
use super::{Doubts, ReadError};
use crate::malformed;
use crate::message::quoted;
use std::collections::BTreeMap;

/// Expressions with a relation between each and the next. An item of a list has no relation.
pub(super) struct Chain<'a> {
    pub first: Node<'a>,
    /// Each relation, one of `= ≠ < > ≤ ≥`, and the expression after it.
    pub links: Vec<(char, Node<'a>)>,
    pub text: &'a str,
}

impl Outline {
    /// That of a formula which ends there, and in no chain.
    pub fn closed(end: usize) -> Self {
        Self { end, column: usize::MAX, direction: 0, starts_constant: false, ends_constant: true }
    }
}

/// 1 for a rising relation, -1 for a falling one, and otherwise 0.
pub(super) fn direction(relation: char) -> i8 {
    i8::from("<≤".contains(relation)) - i8::from(">≥".contains(relation))
}

impl<'a> Chain<'a> {
    pub fn members(&self) -> impl Iterator<Item = &Node<'a>> {
        std::iter::once(&self.first).chain(self.links.iter().map(|(_, member)| member))
    }

    pub fn last(&self) -> &Node<'a> {
        self.links.last().map_or(&self.first, |(_, member)| member)
    }

    /// Whether it is one name, with no relation.
    pub fn is_name(&self) -> bool {
        self.links.is_empty() && self.first.name().is_some()
    }

    /// Each relation, between its two sides.
    pub fn comparisons(&self) -> impl Iterator<Item = (&Node<'a>, char, &Node<'a>)> {
        self.members().zip(&self.links).map(|(left, (relation, right))| (left, *relation, right))
    }

    pub fn refused(&self, fault: &str) -> ReadError {
        malformed!("{} {fault}", quoted(self.text)).at(self.first.line)
    }

    /// Doubts `x >= 2 y >= 0`. The range `0 <= x + 2 y <= 1` has only coefficients before its gaps.
    /// Nobody means one chain by `x >= 0 y >= 0` or `x >= 1 y >= 0`.
    fn check_members(&self, doubts: &mut Doubts) -> Result<(), ReadError> {
        for ((left, before, middle), (after, _)) in
            self.comparisons().zip(self.links.iter().skip(1))
        {
            let is_range = direction(before) * direction(*after) == 1 && !left.has_names();
            let is_coefficient = |node: &Node| is_range && node.number().is_some();
            if let Some([a, b]) = middle.gaps().into_iter().find(|[a, _]| !is_coefficient(a)) {
                if [a, b].iter().any(|node| node.text.eq_ignore_ascii_case("or")) {
                    return Err(self.refused("has `or`, which is not read: state each case apart"));
                }
                let doubt = self.refused(&format!(
                    "could be one constraint or two, between {} and {}: write a comma, or an operator",
                    quoted(a.text),
                    quoted(b.text)
                ));
                if a.text == "0" || a.text == "1" && matches!(middle.kind, Kind::Product(_)) {
                    return Err(doubt);
                }
                doubts.tolerate(doubt, "one chain")?;
            }
        }
        Ok(())
    }

    /// Whether this chain, at the start of a line, reads as the rest of the one above.
    fn could_continue(&self, column: usize, above: Outline) -> bool {
        let agreement = self.links.first().map_or(0, |link| direction(link.0)) * above.direction;
        let ends_constant = !self.last().has_names();
        let completes_range = agreement == 1 && above.starts_constant && ends_constant;
        let is_indented = column > above.column;
        let Some(after_sign) = self.text.strip_prefix(['+', '-']) else {
            return completes_range && is_indented;
        };
        // In a list of constraints with constant right sides, `+ x` and `- x` may start a line.
        let is_operator = self.text.starts_with('+') || after_sign.starts_with([' ', '\t']);
        let is_listed = above.ends_constant && ends_constant;
        agreement >= 0 && (completes_range || is_indented || is_operator && !is_listed)
    }
}

impl<'a> Parser<'a> {
    /// Reads chains with commas between them.
    pub fn chains(&mut self) -> Result<Vec<Chain<'a>>, ReadError> {
        let (column, first) = (self.lexer.column, self.chain(false)?);
        if self.previous.is_some_and(|above| first.could_continue(column, above)) {
            let doubt = first.refused(
                "could continue the line above or be a new constraint: end that line with the operator, or with `;`",
            );
            self.doubts.tolerate(doubt, "a new constraint")?;
        }
        check_numbering(&first.first, first.members(), &mut self.doubts)?;
        let mut chains = vec![first];
        while self.is_at_symbol(",") && self.is_before_chain() {
            self.advance()?;
            chains.push(self.chain(true)?);
        }
        check_pairs(&chains, &mut self.doubts)?;
        self.previous = chains.last().map(|last| Outline {
            end: self.end,
            column,
            direction: last.links.last().map_or(0, |link| direction(link.0)),
            starts_constant: !last.first.has_names(),
            ends_constant: !last.last().has_names(),
        });
        Ok(chains)
    }

    /// Whether a chain starts after the next token.
    pub fn is_before_chain(&self) -> bool {
        let token = &self.peek();
        match token {
            _ if self.dialect.has_logic && self.starts_logic(1) => false,
            _ if self.dialect.has_logic && self.starts_min_or_max(1) => true,
            Token::Newline | Token::End => false,
            Token::Symbol(symbol) => {
                !",;:∧".contains(*symbol) && *symbol != super::spelling::SUCH_THAT
            }
            _ => !token.is_one_of(self.dialect.keywords) && !self.is_stop(token),
        }
    }

    fn member(&mut self) -> Result<Node<'a>, ReadError> {
        (self.factor_after_bar, self.sign_after_bar) = (false, None);
        self.sum()
    }

    fn chain(&mut self, is_after_comma: bool) -> Result<Chain<'a>, ReadError> {
        let (start, first, mut links) = (self.lexer.start, self.member()?, Vec::new());
        while let Token::Symbol(relation @ ('=' | '≠' | '<' | '>' | '≤' | '≥')) = self.token {
            self.advance()?;
            links.push((relation, self.member()?));
        }
        let is_listed = self.dialect.is_model && (is_after_comma || self.is_at_symbol(","));
        if links.is_empty() && !self.dialect.informal && !is_listed {
            let what = "`=`, `>=` or `<=` (to continue a line, end it with an operator)";
            return Err(self.expected(what));
        }
        let chain = Chain { first, links, text: self.lexer.text(start, self.end) };
        chain.check_members(&mut self.doubts).map(|()| chain)
    }
}

/// Doubts a statement whose start could be its number, as in `2. t <= 4` and `(2) -t <= 4`. Where
/// other numbers end in a point too, a program printed them all.
pub(super) fn check_numbering<'n>(
    first: &Node,
    all: impl Iterator<Item = &'n Node<'n>>,
    doubts: &mut Doubts,
) -> Result<(), ReadError> {
    let Some((label, rest)) = first.text.split_once([' ', '\t']) else { return Ok(()) };
    let is_pointed = label.strip_suffix('.').is_some_and(all_digits);
    let rest = rest.trim_start();
    let is_operator =
        rest.starts_with(['*', '/', '^']) || rest.starts_with("+ ") || rest.starts_with("- ");
    if is_operator || !is_pointed && !is_label(label) {
        return Ok(());
    }
    let mut pointed = 0;
    for tree in all {
        tree.visit(&mut |node| {
            pointed += usize::from(node.number().is_some() && node.text.ends_with('.'))
        });
    }
    if is_pointed && pointed > 1 {
        return Ok(());
    }
    let doubt = malformed!(
        "{} could be a label or a number: remove it, or write an operator and a space after it",
        quoted(label)
    );
    doubts.tolerate(doubt.at(first.line), "a number")
}

/// Whether a text is like `(2)` or `[2]`.
pub(super) fn is_label(text: &str) -> bool {
    text.strip_prefix(['(', '['])
        .and_then(|text| text.strip_suffix([')', ']']))
        .is_some_and(all_digits)
}

/// Doubts `0 <= x, y <= 1`, unless `x` or `y` has another constant bound beside it; and `-r <= x, y <= r`.
fn check_pairs(chains: &[Chain], doubts: &mut Doubts) -> Result<(), ReadError> {
    let mut bounds = BTreeMap::new();
    for (left, _, right) in chains.iter().filter(|_| chains.len() > 1).flat_map(Chain::comparisons)
    {
        for (side, other) in [(left, right), (right, left)] {
            if let Some(name) = side.variable().filter(|_| !other.has_names()) {
                *bounds.entry(name).or_insert(0) += 1;
            }
        }
    }
    let bounds = |node: &Node| node.variable().map(|name| bounds.get(name).copied().unwrap_or(0));
    let are_only_bounds = |[start, x, y, end]: [&Node; 4]| {
        !start.has_names()
            && (bounds(x), bounds(y)) == (Some(1), Some(usize::from(!end.has_names())))
            && x.variable() != end.variable()
    };
    for [a, b] in chains.array_windows() {
        if let ([(before, x)], [(after, end)]) = (&a.links[..], &b.links[..])
            && direction(*before) * direction(*after) == 1
            && (are_only_bounds([&a.first, x, &b.first, end])
                || are_opposite(&a.first, end) && x.text != b.first.text)
        {
            let doubt = a.refused(&format!(
                "and {} could be two bounds, or one range for both: write `and`, or each range in full",
                quoted(b.text)
            ));
            doubts.tolerate(doubt, "two bounds")?;
        }
    }
    Ok(())
}

/// Whether the two are a name and its negative.
fn are_opposite(a: &Node, b: &Node) -> bool {
    let negates =
        |a: &Node, b: &Node| b.name().is_some() && a.text.strip_prefix('-') == Some(b.text);
    negates(a, b) || negates(b, a)
}
