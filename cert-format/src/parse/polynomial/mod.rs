//! A polynomial, and the options of the question whether it is a sum of squares.
//!
//! ```text
//! variables x, y
//! x^4 - x*y + 1
//! multiplier x^2 + y^2
//! subject to 1 - x^2 >= 0, x*y = 1
//! degree 6
//! lower bound
//! ```

mod evaluate;

use super::chain::{Chain, check_numbering};
use super::names::{self, Written, check_names, pieces};
use super::parser::{Dialect, Origin, Parser, within};
use super::token::Token;
use super::tree::Node;
use super::{Cause, Doubts, ReadError, decode, limits};
use crate::malformed;
use sdpcert_kernel::question::SosProblem;
use std::collections::BTreeSet;

const DIALECT: Dialect = Dialect {
    keywords: &["variables", "multiplier", "degree", "lower"],
    stops: &["subject"],
    informal: false,
    is_model: false,
    has_logic: false,
    has_operators: false,
};

/// Words that nobody means as a factor, where no operator ties them in.
const PROSE: &str = "all and are assuming for given if in integer is nonnegative not on or over \
                     positive prove real sos such that then when where with";

pub(crate) fn read(
    text: &str,
    options: &[String],
    doubts: &mut Doubts,
) -> Result<SosProblem, ReadError> {
    let options: Vec<_> =
        options.iter().map(|option| decode(option.as_bytes())).collect::<Result<_, _>>()?;
    let mut question = Question::default();
    doubts.absorb(question.parse(text, None)?, false);
    for option in &options {
        doubts.absorb(question.parse(option, Some(option)).map_err(within(Some(option)))?, true);
    }
    question.evaluate(doubts)
}

#[derive(Default)]
struct Question<'a> {
    variables: Option<Vec<String>>,
    /// The lines of the polynomial. A long one may be broken before a sign.
    polynomial: Vec<(Node<'a>, Origin<'a>)>,
    multiplier: Option<(Node<'a>, Origin<'a>)>,
    constraints: Vec<(Chain<'a>, Origin<'a>)>,
    degree: Option<usize>,
    lower_bound: bool,
}

impl<'a> Question<'a> {
    fn parse(&mut self, text: &'a str, origin: Origin<'a>) -> Result<Doubts, ReadError> {
        let (mut parser, mut was_polynomial) = (Parser::new(text, &DIALECT), false);
        parser.and_is_a_name = self.variables.iter().flatten().any(|name| name == "and");
        while parser.next_statement()? {
            let goes_on = was_polynomial && parser.is_at_sign() && !parser.separators.visible;
            was_polynomial =
                goes_on || self.polynomial.is_empty() && !parser.is_at(DIALECT.keywords);
            if !was_polynomial {
                self.option(&mut parser, origin)?;
            } else if self.variables.is_none() && is_at_objective(&parser) {
                return Err(parser.refusal(no_objective()));
            } else {
                let line = parser.sum()?;
                check_numbering(&line, [&line].into_iter(), &mut parser.doubts)?;
                self.polynomial.push((line, origin));
                if parser.is_at_symbol("=≠<>≤≥") {
                    return Err(parser
                        .expected("an operator (to prove a relation, use `sdpcert inequality`)"));
                }
            }
        }
        Ok(parser.doubts)
    }

    fn option(&mut self, parser: &mut Parser<'a>, origin: Origin<'a>) -> Result<(), ReadError> {
        let (is_second, what) = if parser.keyword(&["variables"])? {
            (self.variables.replace(parser.new_names()?).is_some(), "list of variables")
        } else if parser.keyword(&["multiplier"])? {
            (self.multiplier.replace((parser.sum()?, origin)).is_some(), "multiplier")
        } else if parser.keyword(&["degree"])? {
            let degree = parser.count(limits::DEGREE, "the degree")?;
            let degree = degree.ok_or_else(|| parser.expected("a whole number"))?;
            (self.degree.replace(degree).is_some(), "degree")
        } else if parser.keyword(&["lower"])? {
            self.lower_bound = parser.keyword(&["bound"])?;
            return if self.lower_bound { Ok(()) } else { Err(parser.expected("`bound`")) };
        } else {
            self.constraints.extend(parser.chains()?.into_iter().map(|chain| (chain, origin)));
            return Ok(());
        };
        if is_second { Err(parser.refusal(malformed!("there is a second {what}"))) } else { Ok(()) }
    }

    /// The listed variables, or else the names that are `left` after expansion.
    fn variables(
        &self,
        left: &BTreeSet<&str>,
        doubts: &mut Doubts,
    ) -> Result<Vec<String>, ReadError> {
        let mut written = Written::default();
        self.polynomial.iter().chain(&self.multiplier).for_each(|(tree, _)| written.add(tree));
        let members = self.constraints.iter().flat_map(|(chain, _)| chain.members());
        members.for_each(|tree| written.add(tree));
        let variables = self.variables.clone().unwrap_or_else(|| {
            let mut names: Vec<_> = left.iter().map(|&name| name.to_owned()).collect();
            names::sort(&mut names);
            names
        });
        super::limits::variables(variables.len())?;
        check_names(&variables)?;
        written.check_exponents(&variables, self.variables.is_some(), doubts)?;
        for (&name, node) in &written.names {
            if self.variables.is_none() {
                self.check_undeclared((name, node), &written, left, doubts)?;
            } else if !variables.iter().any(|listed| listed == name) {
                let doubt = node.refused("is not in the list of variables");
                if left.contains(name) || written.is_stray(name) {
                    return Err(doubt);
                }
                doubts.tolerate(doubt, "a variable that cancels")?;
            }
        }
        if self.variables.is_none() {
            written.doubt_e(&variables, doubts);
        }
        Ok(variables)
    }

    /// Doubts a name that could be something else than a variable, and refuses one that surely is.
    fn check_undeclared(
        &self,
        (name, node): (&str, &Node),
        written: &Written,
        left: &BTreeSet<&str>,
        doubts: &mut Doubts,
    ) -> Result<(), ReadError> {
        let (pieces, is_gone) = (pieces(name), !left.contains(name));
        let is_product = |is_known: &dyn Fn(&str) -> bool| {
            pieces.len() > 1
                && 2 * pieces.iter().filter(|piece| is_known(piece)).count() >= pieces.len()
        };
        let (doubt, is_sure) = if is_product(&|piece| written.count(piece) > 0) {
            let is_plain = is_product(&|piece| left.contains(piece) && name.contains(piece));
            (names::run_together(node), is_plain && !is_gone)
        } else if self.is_objective(node, written) {
            let is_term = |(tree, _): &(Node, _)| {
                tree.text.split(' ').nth(1).is_some_and(|sign| sign.len() == 1)
            };
            let doubt = node.refused(
                "could be a variable or an objective: for a minimum, ask for a `lower bound`",
            );
            match self.polynomial.first().is_some_and(is_term) {
                true => (doubt, false),
                false => (no_objective().at(node.line), true),
            }
        } else if written.is_stray(name) {
            let fault = "could be a variable or a stray word: remove it, or write `*` beside it";
            match is_gone || PROSE.split(' ').any(|word| name.eq_ignore_ascii_case(word)) {
                true => (names::stray(node), true),
                false => (node.refused(fault), false),
            }
        } else if written.is_surely_function(name) {
            (names::function(node), name.starts_with(names::BIG_OPERATORS))
        } else if is_gone && pieces.len() > 1 {
            // No sentence would name it, and as a product it might not cancel: `(ab)^2 - ab^2`.
            (names::run_together(node), false)
        } else {
            return Ok(());
        };
        if is_sure { Err(doubt) } else { doubts.tolerate(doubt, "one variable") }
    }

    /// Whether the name is the first word of `min - x + x^2`, and not of `max - min`.
    fn is_objective(&self, node: &Node, written: &Written) -> bool {
        let is_extremum =
            |name: &str| ["min", "max"].iter().any(|word| name.eq_ignore_ascii_case(word));
        let uses =
            written.names.keys().filter(|name| is_extremum(name)).map(|name| written.count(name));
        let is_first = self.polynomial.first().is_some_and(|(tree, _)| {
            let rest = tree.text.strip_prefix(node.text);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t', '-']))
        });
        is_first && is_extremum(node.text) && uses.sum::<usize>() == 1
    }
}

/// Whether the text goes on like `minimise x^2`, which would otherwise be read as a product.
fn is_at_objective(parser: &Parser) -> bool {
    parser.is_at(&["minimise", "minimize", "maximise", "maximize"])
        || parser.is_at(&["min", "max"])
            && matches!(parser.peek(), Token::Name(_) | Token::Number(_) | Token::Symbol('('))
}

fn no_objective() -> Cause {
    malformed!("a polynomial has no objective: write it alone, and ask for a `lower bound`")
}
