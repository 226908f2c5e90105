//! The answer to a statement, as the theorem of a LaTeX page.

use super::formula;
use crate::export::document::{algebraic, inline, listed};
use crate::export::markup::Markup::Latex;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem};
use sdpcert_format::statement::{Comparison, Sense, Statement};

pub fn theorem(InequalityTheorem { statement, claim, .. }: &InequalityTheorem) -> String {
    let names = statement.names();
    let all = |comparisons: &[Comparison]| {
        listed(comparisons.iter().map(|each| inline(formula::comparison(Latex, each, &names))))
    };
    let given = after(" with ", all(&statement.hypotheses));
    let at = |point: &[Algebraic]| after(" at ", assignment(&statement.variables, point));
    match claim {
        InequalityClaim::Holds { found, .. } => format!(
            "We have {}{}{}.",
            all(&statement.goals),
            domain(statement, &given),
            after(", where ", assignment(&statement.unknowns, found))
        ),
        InequalityClaim::Fails { goal, point } => format!(
            "The claim {} is false{}{}.",
            all(&statement.goals[*goal..=*goal]),
            at(&point.names),
            after(", although ", all(&statement.hypotheses))
        ),
        InequalityClaim::Extremum { bound, best } => {
            let Some((sense, objective)) = &statement.objective else { return String::new() };
            let [extremum, limit, holds, reaches] = match sense {
                Sense::Minimise => ["minimum", "infimum", "at least", "at most"],
                Sense::Maximise => ["maximum", "supremum", "at most", "at least"],
            };
            let objective = inline(formula::expression(Latex, objective, &names));
            let of = format!("of {objective}{}", domain(statement, &given));
            match (bound, best) {
                (Some((bound, _)), Some((value, point))) if bound == value => format!(
                    "The {extremum} {of} is {}, and is attained{}.",
                    algebraic(value),
                    at(&point.names)
                ),
                _ => {
                    let bound =
                        bound.iter().map(|(bound, _)| format!("{holds} {}", algebraic(bound)));
                    let best = best.iter().map(|(value, point)| {
                        let (value, at) = (algebraic(value), at(&point.names));
                        format!("{reaches} {value}, as the value{at} shows")
                    });
                    format!("The {limit} {of} is {}.", listed(bound.chain(best)))
                }
            }
        }
    }
}

/// The text after some words, unless it is empty.
fn after(words: &str, text: String) -> String {
    if text.is_empty() { text } else { format!("{words}{text}") }
}

/// The points that a claim is about, given the words for the hypotheses.
fn domain(statement: &Statement, given: &str) -> String {
    let variables = statement.variables.iter().map(|name| inline(Latex.variable(name)));
    let is_partial = statement.expressions().any(can_be_undefined);
    let defined = if is_partial { " (wherever all these expressions are defined)" } else { "" };
    format!("{}{given}{defined}", after(" for all real ", listed(variables)))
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

/// Whether it has a division by anything but a fraction, or a root.
fn can_be_undefined(expression: &Expression) -> bool {
    match expression {
        Expression::Reciprocal(divisor) => !matches!(**divisor, Expression::Number(_)),
        Expression::Root(..) => true,
        _ => expression.operands().iter().any(can_be_undefined),
    }
}
