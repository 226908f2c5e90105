//! The expressions and formulas of a statement, in plain text or LaTeX.

use crate::export::join;
use crate::export::markup::{Markup, add};
use sdpcert_engine::exact::bridge;
use sdpcert_format::print;
use sdpcert_kernel::question::{self, Comparison, Expression, Formula, Relation};

/// The sign of a relation.
pub fn relation(markup: Markup, relation: Relation) -> String {
    match (markup, relation) {
        (Markup::Latex, Relation::AtMost) => "\\leq".into(),
        (Markup::Latex, Relation::AtLeast) => "\\geq".into(),
        (Markup::Latex, Relation::Unequal) => "\\neq".into(),
        _ => print::relation(relation).into(),
    }
}

/// An expression, with these names for its variables.
pub fn expression(markup: Markup, expression: &Expression, names: &[String]) -> String {
    match markup {
        Markup::Plain => print::expression(expression, names),
        Markup::Latex => latex(expression, names),
    }
}

fn latex(expression: &Expression, names: &[String]) -> String {
    use Expression::{
        Abs, Elementary, Isolated, Max, Min, Negation, Number, Pi, Power, Product, Reciprocal,
        Root, Sum, Variable,
    };
    let (markup, inner) = (Markup::Latex, |e: &Expression| latex(e, names));
    let enclosed = |e: &Expression| format!("({})", inner(e));
    let factor = |e: &Expression| match inner(e) {
        text if matches!(e, Sum(_)) || text.starts_with('-') => format!("({text})"),
        text => text,
    };
    let product = |factors: &[&Expression]| match factors {
        [] => "1".to_owned(),
        [alone] => inner(alone),
        _ => markup.product(factors.iter().map(|e| factor(e))),
    };
    match expression {
        Number(value) => markup.rational(&bridge::rational(value)),
        Isolated(root) => {
            let polynomial =
                markup.univariate("t", bridge::polynomial(&root.polynomial).coefficients_asc());
            let ends = [&root.interval.lower, &root.interval.upper];
            let [lower, upper] = ends.map(|end| markup.bound(&bridge::rational(end)));
            format!(
                "\\operatorname{{root}}({polynomial},\\allowbreak {lower},\\allowbreak {upper})"
            )
        }
        Variable(index) => markup.variable(&names[*index]),
        Sum(terms) => {
            add(terms.iter().map(|e| if matches!(e, Sum(_)) { enclosed(e) } else { inner(e) }))
        }
        Product(factors) => {
            let (below, above): (Vec<_>, Vec<_>) =
                factors.iter().partition(|e| matches!(e, Reciprocal(_)));
            let below: Vec<_> = below.iter().flat_map(|e| e.operands()).collect();
            match &above[..] {
                [alone] if below.is_empty() => factor(alone),
                _ if below.is_empty() => product(&above),
                _ => format!("\\frac{{{}}}{{{}}}", product(&above), product(&below)),
            }
        }
        Negation(e) => format!("-{}", factor(e)),
        Reciprocal(e) => format!("\\frac{{1}}{{{}}}", inner(e)),
        Power(e, k) if matches!(**e, Variable(_) | Abs(_)) => format!("{}^{{{k}}}", inner(e)),
        Power(e, k) => format!("{}^{{{k}}}", enclosed(e)),
        Root(e, 2) => format!("\\sqrt{{{}}}", inner(e)),
        Root(e, k) => format!("\\sqrt[{k}]{{{}}}", inner(e)),
        Abs(e) => format!("\\lvert {} \\rvert", inner(e)),
        Min(all) => format!("\\min({})", join(all.iter().map(inner), ", ")),
        Max(all) => format!("\\max({})", join(all.iter().map(inner), ", ")),
        Pi => "{\\pi}".to_owned(),
        Elementary(question::Elementary::Atan, e) => format!("\\arctan({})", inner(e)),
        Elementary(f, e) => format!("\\{}({})", print::elementary(*f), inner(e)),
    }
}

/// A comparison, with these names for its variables.
pub fn comparison(markup: Markup, comparison: &Comparison, names: &[String]) -> String {
    let [left, right] =
        [&comparison.left, &comparison.right].map(|side| expression(markup, side, names));
    format!("{left} {} {right}", relation(markup, comparison.relation))
}

/// A formula, with these names for its variables.
pub fn formula(markup: Markup, whole: &Formula, names: &[String]) -> String {
    let operand = |each: &Formula| match formula(markup, each, names) {
        text if each.operands().len() > 1 => format!("({text})"),
        text => text,
    };
    let joined = |word| join(whole.operands().iter().map(operand), &words(markup, word));
    match whole {
        _ if markup == Markup::Plain => print::formula(whole, names),
        Formula::Comparison(each) => comparison(markup, each, names),
        Formula::Not(each) => format!("\\lnot ({})", formula(markup, each, names)),
        Formula::And(all) if all.is_empty() => words(markup, "true"),
        Formula::Or(all) if all.is_empty() => words(markup, "false"),
        Formula::And(_) => joined(" and "),
        Formula::Or(_) => joined(" or "),
        Formula::Implies(_) => joined(" implies "),
        Formula::Iff(_) => joined(" if and only if "),
    }
}

/// Words inside a formula.
pub fn words(markup: Markup, text: &str) -> String {
    markup.pick(text.to_owned(), format!("\\text{{{text}}}\\allowbreak "))
}
