//! The answer to a statement, as the theorem of a LaTeX page.

use super::formula;
use crate::export::document::{self, inline, listed};
use crate::export::markup::Markup::Latex;
use sdpcert_format::lower::Raise;
use sdpcert_format::print;
use sdpcert_kernel::proof::{Answer, Place};
use sdpcert_kernel::question::{Algebraic, Formula, Sense, Statement};
use std::ops::Range;

/// Hypotheses with this many characters in all are displayed after the sentence. Fewer fit into it, and
/// more than a page or two of them are not read one by one.
const DISPLAYED: Range<usize> = 250..4_000;

pub fn theorem(statement: &Statement, answer: &Answer) -> String {
    let names = print::names(statement);
    let hypotheses = statement.hypotheses.iter().map(|each| formula::formula(Latex, each, &names));
    let hypotheses: Vec<_> = hypotheses.collect();
    if !DISPLAYED.contains(&hypotheses.iter().map(String::len).sum::<usize>()) {
        return sentence(statement, answer, false);
    }
    let numbered =
        hypotheses.iter().zip(1..).map(|(each, n)| format!("(\\mathrm{{H{n}}})\\quad {each}"));
    let lines: String = numbered.map(|line| document::formulas([line])).collect();
    format!("{}\n\n{lines}\n", sentence(statement, answer, true))
}

fn sentence(statement: &Statement, answer: &Answer, is_displayed: bool) -> String {
    let names = print::names(statement);
    let all = |formulas: &[Formula]| {
        listed(formulas.iter().map(|each| match formula::formula(Latex, each, &names) {
            text if each.operands().len() > 1 && formulas.len() > 1 => inline(format!("({text})")),
            text => inline(text),
        }))
    };
    let hypotheses =
        if is_displayed { "the hypotheses below".into() } else { all(&statement.hypotheses) };
    let given = after(" with ", hypotheses.clone());
    let at = |point: &[Algebraic]| after(" at ", assignment(&statement.variables, point));
    let at_place = |point: &Place| {
        let equations = statement.variables.iter().zip(&point.coordinates).map(|(name, term)| {
            inline(format!("{} = {}", Latex.variable(name), formula::expression(Latex, term, &[])))
        });
        after(" at ", listed(equations))
    };
    let failure = |goal: usize, at: String| {
        let although =
            after(if is_displayed { ", despite " } else { ", although " }, hypotheses.clone());
        format!("The claim {} is false{at}{although}.", all(&statement.goals[goal..=goal]))
    };
    match answer {
        Answer::Holds { found, .. } | Answer::Best { found, .. } => format!(
            "We have {}{}{}.{}",
            all(&statement.goals),
            domain(statement, &given),
            after(", where ", assignment(&statement.unknowns, found)),
            if matches!(answer, Answer::Best { .. }) {
                " No other values give a better objective."
            } else {
                ""
            }
        ),
        Answer::Impossible(_) => format!(
            "No choice of {} gives {}{}.",
            listed(statement.unknowns.iter().map(|name| inline(Latex.variable(name)))),
            all(&statement.goals),
            domain(statement, &given)
        ),
        Answer::Unbounded(_) => {
            let Some((sense, objective)) = &statement.objective else { return String::new() };
            let side = if *sense == Sense::Minimise { "lower" } else { "upper" };
            let objective = inline(formula::expression(Latex, objective, &names));
            format!("There is no {side} bound on {objective}{}.", domain(statement, &given))
        }
        Answer::Fails { goal, point } => failure(*goal, at(&point.names)),
        Answer::FailsAt { goal, point } => failure(*goal, at_place(point)),
        Answer::Extremum { bound, best } => {
            let best = best.as_ref().map(|(value, point)| (value, at(&point.names)));
            extremum(statement, &given, bound.as_ref().map(|bound| &bound.0), best)
        }
        Answer::Enclosed { bound, best: (value, point) } => {
            let best = Some((value, at_place(point)));
            extremum(statement, &given, bound.as_ref().map(|bound| &bound.0), best)
        }
    }
}

/// What is known of an extremum: a bound, and a value with the words for its point.
fn extremum(
    statement: &Statement,
    given: &str,
    bound: Option<&Algebraic>,
    best: Option<(&Algebraic, String)>,
) -> String {
    let Some((sense, objective)) = &statement.objective else { return String::new() };
    let [extremum, limit, holds, reaches] = match sense {
        Sense::Minimise => ["minimum", "infimum", "at least", "at most"],
        Sense::Maximise => ["maximum", "supremum", "at most", "at least"],
    };
    let objective = inline(formula::expression(Latex, objective, &print::names(statement)));
    let of = format!("of {objective}{}", domain(statement, given));
    match &best {
        Some((value, at)) if bound == Some(value) => {
            format!("The {extremum} {of} is {}, and is attained{at}.", algebraic(value))
        }
        _ => {
            let bound = bound.iter().map(|bound| format!("{holds} {}", algebraic(bound)));
            let best = best.iter().map(|(value, at)| {
                format!("{reaches} {}, as the value{at} shows", algebraic(value))
            });
            format!("The {limit} {of} is {}.", listed(bound.chain(best)))
        }
    }
}

/// The text after some words, unless it is empty.
fn after(words: &str, text: String) -> String {
    if text.is_empty() { text } else { format!("{words}{text}") }
}

/// The points that a claim is about, given the words for the hypotheses.
fn domain(statement: &Statement, given: &str) -> String {
    let of_kind = |(kind, is_integer)| {
        let all = statement.variables.iter().enumerate();
        let all = all.filter(|(n, _)| statement.integers.binary_search(n).is_ok() == is_integer);
        after(kind, listed(all.map(|(_, name)| inline(Latex.variable(name)))))
    };
    let kinds = [("all real ", false), ("all integer ", true)].map(of_kind);
    let variables = listed(kinds.into_iter().filter(|text| !text.is_empty()));
    let defined = print::proviso(statement);
    format!("{}{given}{defined}", after(" for ", variables))
}

fn algebraic(value: &Algebraic) -> String {
    Raise::raise(value.clone()).map(|value| document::algebraic(&value)).unwrap_or_default()
}

fn assignment(names: &[String], values: &[Algebraic]) -> String {
    listed(names.iter().zip(values).map(|(name, value)| {
        let name = Latex.variable(name);
        match value {
            Algebraic::Rational(_) => {
                let value = formula::expression(Latex, &value.clone().into(), &[]);
                inline(format!("{name} = {value}"))
            }
            Algebraic::Isolated(_) => format!("{} equal to {}", inline(name), algebraic(value)),
        }
    }))
}
